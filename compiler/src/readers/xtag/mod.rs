//! A release of the XTAG Research Group's grammars: a folder with trees, morphology and lexicon.

mod equations;
mod lexicon;
mod morphology;
mod trees;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::folder::{files, plain_name, plain_or_gzipped};
use super::scanner::Scanner;
use crate::tag::{Name, Tag, Tree};
use equations::{Solver, Templates};
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};
use rangeguide_text::source::{Encoding, Source, listing};

/// What the lexicon may name, with its place in [`Tag::groups`].
#[derive(Default)]
struct Groups {
    trees: FxHashMap<String, usize>,
    /// In lower case, since the lexicon and the file names differ in case.
    families: FxHashMap<String, usize>,
}

pub fn read_release(folder: &Path, encoding: Option<Encoding>) -> Result<Tag, Diagnostics> {
    let open = |path: PathBuf| Source::open(&plain_or_gzipped(path), encoding);
    let read_all = |folder: &Path, extension| -> Result<Vec<_>, Diagnostic> {
        files(folder, extension)?.into_iter().map(open).collect()
    };
    let release = release_folder(folder)?;
    let (syntax, mut tag) = (release.join("syntax"), Tag::default());
    let template_file = Some(plain_or_gzipped(syntax.join("templates.lex")))
        .filter(|path| path.exists())
        .map(open)
        .transpose()?;
    let (entries, defaults) = (read_all(&syntax, "flat")?, open(syntax.join("syndefaults.dat"))?);
    let forms = read_all(&release.join("morphology"), "flat")?;
    let mapping = open(release.join("syntax_morph.mapping"))?;

    let errors = &mut Vec::new();
    let templates = template_file.as_ref().map(Templates::read);
    let templates =
        templates.and_then(|read| Diagnostics::gather(errors, read)).unwrap_or_default();
    let trees = read_all(&release.join("grammar"), "trees")?;
    let groups = read_trees(&trees, &templates, &mut tag, errors);
    for path in files(&release, "gram").unwrap_or_default() {
        errors.extend(read_start_condition(&open(path)?, &templates, &mut tag).err());
    }
    let database =
        lexicon::Database::read(&entries, &defaults, &groups, &templates, &mut tag, errors);
    let analyses = morphology::read(&forms, &mapping, &templates, &mut tag, errors);
    errors.extend(tag.trees.iter().filter_map(Tree::fault));
    Diagnostics::unless_empty(std::mem::take(errors))?;
    database.add_words(&analyses, &mut tag);
    Ok(tag)
}

/// Reads the lines of a database. One semicolon is a word, and two begin a comment.
fn each_record<'a>(
    source: &'a Arc<Source>,
    errors: &mut Vec<Diagnostic>,
    mut read: impl FnMut(Scanner<'a>) -> Result<(), Diagnostic>,
) {
    let record =
        |line: Scanner<'a>| if line.rest().starts_with(";;") { Ok(()) } else { read(line) };
    Diagnostics::gather(errors, Scanner::each_line(source, record));
}

fn read_trees(
    sources: &[Arc<Source>],
    templates: &Templates<'_>,
    tag: &mut Tag,
    errors: &mut Vec<Diagnostic>,
) -> Groups {
    let mut groups = Groups::default();
    for source in sources {
        let first = tag.trees.len();
        for tree in trees::read(source, templates, &mut tag.features, errors) {
            let Name { text, place } = &tree.name;
            let group = tag.add_group(text, vec![tag.trees.len()]);
            if groups.trees.insert(text.clone(), group).is_some() {
                let error = Diagnostic::error(format!("there are two trees named `{text}`"));
                errors.push(error.at(place.clone()));
            }
            tag.trees.push(tree);
        }
        let file = plain_name(Path::new(&source.name));
        let name = file.rsplit_once('.').map_or(&file[..], |(stem, _)| stem);
        let family = tag.add_group(name, (first..tag.trees.len()).collect());
        groups.families.insert(name.to_lowercase(), family);
    }
    groups
}

/// `:start-feature "<mode> = ind/imp …"` in the `.gram` file, if there is one.
fn read_start_condition(
    source: &Arc<Source>,
    templates: &Templates<'_>,
    tag: &mut Tag,
) -> Result<(), Diagnostic> {
    let is_live = |&(at, _): &(usize, &str)| {
        !source.text[..at].rsplit('\n').next().is_some_and(|line| line.contains(';'))
    };
    let key = source.text.match_indices(":start-feature").find(is_live);
    let after_key = key.map(|(at, key)| source.text[at + key.len()..].trim_start());
    let Some(text) = after_key.and_then(|rest| rest.strip_prefix('"')?.split('"').next()) else {
        return Ok(());
    };
    let root = tag.features.structure();
    Solver::new(&mut tag.features, templates).solve(Scanner::over(source, text), root)?;
    let impossible = |fault| {
        Diagnostic::error(format!("this start condition is impossible: {fault}"))
            .at(source.place_of(text))
    };
    tag.start_condition = Some(tag.features.finish(&[root]).map_err(impossible)?);
    Ok(())
}

pub fn is_release(folder: &Path) -> bool {
    folder.join("grammar").is_dir()
}

/// The folder itself or, as in a download, the one language inside it.
fn release_folder(folder: &Path) -> Result<PathBuf, Diagnostic> {
    if is_release(folder) {
        return Ok(folder.into());
    }
    match &listing(folder)?.into_iter().filter(|path| is_release(path)).collect::<Vec<_>>()[..] {
        [only] => Ok(only.clone()),
        _ => {
            let error = Diagnostic::error(format!(
                "{} is a folder, but not an XTAG release",
                folder.display()
            ));
            Err(error.hint("a release has the folders `grammar`, `morphology` and `syntax`, and an XMG grammar has XML files"))
        }
    }
}

/// Tree names begin with a control character for alpha or beta.
fn spell(name: &str) -> String {
    name.replace('\u{2}', "alpha").replace('\u{3}', "beta")
}
