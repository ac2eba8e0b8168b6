//! A release of the XTAG Research Group's grammars: a folder with trees, morphology and lexicon.

mod constraints;
mod empty_anchors;
mod entries;
mod equations;
mod groups;
mod lexicon;
mod manifest;
mod morphology;
mod records;
mod tags;
mod trees;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::folder::{files, plain_or_gzipped};
use crate::tag::{Tag, Tree};
use entries::Entries;
use equations::Templates;
use groups::Groups;
use lexicon::Database;
use manifest::Manifest;
use morphology::Morphology;
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};
use rangeguide_text::source::{Encoding, Source, listing};

/// The files of a release that count.
pub struct Release {
    manifest: Manifest,
    trees: Vec<Arc<Source>>,
    templates: Vec<Arc<Source>>,
    entries: Vec<Arc<Source>>,
    defaults: Vec<Arc<Source>>,
    forms: Vec<Arc<Source>>,
    mapping: Arc<Source>,
    warnings: Vec<Diagnostic>,
}

impl Release {
    pub fn open(folder: &Path, encoding: Option<Encoding>) -> Result<Self, Diagnostic> {
        let open = |paths: Vec<PathBuf>| -> Result<Vec<_>, Diagnostic> {
            paths.iter().map(|path| Source::open(path, encoding)).collect()
        };
        let release = release_folder(folder)?;
        let manifest = Manifest(open(files(&release, "gram").unwrap_or_default())?);
        let (syntax, morphology) = (release.join("syntax"), release.join("morphology"));
        let mut warnings = Vec::new();
        let mut named =
            |key, usual| manifest.named_or_usual(key, syntax.join(usual), &mut warnings);
        let mut templates = named(":templates-files", "templates.lex");
        templates.retain(|path| path.exists());
        let defaults = named(":syntax-default", "syndefaults.dat");
        Ok(Self {
            templates: open(templates)?,
            entries: open(manifest.databases(":lexicon-files", &syntax, &mut warnings)?)?,
            defaults: open(defaults)?,
            forms: open(manifest.databases(":morphology-files", &morphology, &mut warnings)?)?,
            mapping: Source::open(
                &plain_or_gzipped(release.join("syntax_morph.mapping")),
                encoding,
            )?,
            trees: open(files(&release.join("grammar"), "trees")?)?,
            manifest,
            warnings,
        })
    }

    /// The linked files have lines of the lexicon and of the morphology.
    pub fn read(
        &self,
        linked: &[Arc<Source>],
        has_empty_anchors: bool,
    ) -> Result<Tag, Diagnostics> {
        let mut tag = Tag { warnings: self.warnings.clone(), ..Tag::default() };
        let errors = &mut Vec::new();
        let mut templates = Templates::default();
        errors.extend(self.templates.iter().filter_map(|source| templates.read(source).err()));
        let groups = Groups::read(&self.trees, &templates, &mut tag, errors);
        errors.extend(self.manifest.read_start_condition(&templates, &mut tag).err());
        errors.extend(tag.trees.iter().filter_map(Tree::fault));

        let mut entries = Entries::read([&self.entries, &self.defaults], &groups, errors);
        let mut morphology = Morphology::new(&self.mapping, &templates, errors);
        self.forms.iter().for_each(|source| morphology.read(source, &mut tag, errors));
        for source in linked {
            entries.link(source, &groups, errors);
            morphology.link(source, &mut tag, errors);
        }
        tag.warnings.extend(entries.unknown_groups.warning(
            "tree or family that entries name does not exist",
            "trees or families that entries name do not exist",
        ));
        tag.warnings.extend(morphology.unmapped.warning(
            "tag is not in syntax_morph.mapping, and stays as it is",
            "tags are not in syntax_morph.mapping, and stay as they are",
        ));
        tag.tags = tags::all(morphology.categories.into_iter());

        let database = Database::new(entries, &templates, has_empty_anchors, &mut tag);
        if let Some(database) = Diagnostics::gather(errors, database) {
            errors.extend(database.add_words(morphology.forms, &mut tag).err());
        }
        Diagnostics::unless_empty(std::mem::take(errors))?;
        tag.warnings.extend(templates.warning());
        Ok(tag)
    }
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
