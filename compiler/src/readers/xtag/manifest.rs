//! The `.gram` file of a release, which says which files count and what a sentence is.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::equations::{Solver, Templates};
use crate::readers::folder::{files, plain_name, plain_or_gzipped};
use crate::readers::scanner::Scanner;
use crate::tag::Tag;
use rangeguide_text::diagnostics::Diagnostic;
use rangeguide_text::source::Source;

/// A release usually has one such file, and need not have any.
pub struct Manifest(pub Vec<Arc<Source>>);

impl Manifest {
    /// The strings that directly follow a key, as in `(:lexicon-files "a" "b" (…))`.
    fn strings(&self, key: &str) -> Vec<Scanner<'_>> {
        let mut strings = Vec::new();
        for source in &self.0 {
            let (mut text, mut is_after_key) = (Scanner::new(source), false);
            while let Some(next) = text.peek() {
                match next {
                    ';' => text.skip_line(),
                    '"' => {
                        text.next_char();
                        let string = Scanner::over(source, text.take_while(|c| c != '"'));
                        strings.extend(is_after_key.then_some(string));
                        text.next_char();
                    }
                    '(' | ')' => {
                        text.next_char();
                        is_after_key = false;
                    }
                    _ if next.is_whitespace() => text.skip_spaces(),
                    _ => {
                        let symbol =
                            text.take_while(|c| !c.is_whitespace() && !"();\"".contains(c));
                        is_after_key = symbol.eq_ignore_ascii_case(key);
                    }
                }
            }
        }
        strings
    }

    /// The files in a folder that a key names, each of which is to have the extension.
    fn named(
        &self,
        key: &str,
        (folder, extension): (&Path, &str),
        warnings: &mut Vec<Diagnostic>,
    ) -> Vec<PathBuf> {
        let present = files(folder, extension).unwrap_or_default();
        let mut named = Vec::new();
        for string in self.strings(key) {
            let name = string.rest();
            let file = format!("{}.{extension}", name.trim_end_matches(&format!(".{extension}")));
            match present.iter().find(|path| plain_name(path).eq_ignore_ascii_case(&file)) {
                Some(path) if named.contains(path) => {}
                Some(path) => named.push(path.clone()),
                None => warnings.push(
                    Diagnostic::warning(format!("{} has no file {file}", folder.display()))
                        .at(string.place_of(name)),
                ),
            }
        }
        named
    }

    /// The `.flat` files that a key names or, if it names none that exists, all in the folder.
    pub fn databases(
        &self,
        key: &str,
        folder: &Path,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<PathBuf>, Diagnostic> {
        let (all, named) = (files(folder, "flat")?, self.named(key, (folder, "flat"), warnings));
        if named.is_empty() {
            return Ok(all);
        }
        let others: Vec<String> =
            all.iter().filter(|path| !named.contains(path)).map(|path| plain_name(path)).collect();
        if !others.is_empty() {
            let (count, names) = (others.len(), others.join(", "));
            let are = if count == 1 { "file is" } else { "files are" };
            let message = format!("{count} {are} not read in {}: {names}", folder.display());
            let hint = format!("only those after `{key}` in the .gram file count");
            warnings.push(Diagnostic::warning(message).hint(hint));
        }
        Ok(named)
    }

    /// The files that a key names, or else the usual one, whether it exists or not.
    pub fn named_or_usual(
        &self,
        key: &str,
        usual: PathBuf,
        warnings: &mut Vec<Diagnostic>,
    ) -> Vec<PathBuf> {
        let extension = usual.extension().unwrap_or_default().to_string_lossy();
        let named = self.named(key, (usual.parent().unwrap_or(&usual), &extension), warnings);
        if named.is_empty() { vec![plain_or_gzipped(usual)] } else { named }
    }

    /// Reads `:start-feature "<mode> = ind/imp …"`, if it is there.
    pub fn read_start_condition(
        &self,
        templates: &Templates<'_>,
        tag: &mut Tag,
    ) -> Result<(), Diagnostic> {
        let Some(text) = self.strings(":start-feature").into_iter().next() else { return Ok(()) };
        let (root, place) = (tag.features.structure(), text.place_of(text.rest()));
        Solver::new(&mut tag.features, templates).solve(text, root)?;
        let impossible = |fault| {
            Diagnostic::error(format!("this start condition is impossible: {fault}")).at(place)
        };
        tag.start_condition = Some(tag.features.finish(&[root]).map_err(impossible)?);
        Ok(())
    }
}
