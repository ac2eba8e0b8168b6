//! Finds the files of a grammar, and tells them apart by what they hold.

use std::path::Path;
use std::sync::Arc;

use crate::readers::folder;
use rangeguide_text::diagnostics::Diagnostic;
use rangeguide_text::source::{Encoding, Place, Source};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Grammar,
    Lemma,
    LemmaText,
    Morph,
    MorphText,
    Frames,
    Types,
}

impl Kind {
    const ALL: [Self; 7] = [
        Self::Lemma,
        Self::Morph,
        Self::Types,
        Self::Frames,
        Self::Grammar,
        Self::MorphText,
        Self::LemmaText,
    ];

    pub fn is_xml(self) -> bool {
        !matches!(self, Self::LemmaText | Self::MorphText)
    }

    /// What such a file is called, which is also its usual name.
    fn name(self) -> &'static str {
        match self {
            Self::Grammar => "grammar",
            Self::Lemma | Self::LemmaText => "lemma",
            Self::Morph | Self::MorphText => "morph",
            Self::Frames => "frame",
            Self::Types => "type",
        }
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::LemmaText => &["lex"],
            Self::MorphText => &["mph"],
            Self::Types => &["mac", "xml"],
            _ => &["xml"],
        }
    }

    /// One file can be of several kinds.
    fn fits(self, source: &Source) -> bool {
        let has = |text: &str| source.text.contains(text);
        let is_xml = source.text.trim_start().starts_with('<');
        match self {
            Self::Grammar => is_xml && has("<node"),
            Self::Lemma => is_xml && has("<lemmas"),
            Self::Morph => is_xml && has("<morphs"),
            Self::Frames => is_xml && (has("<frame") || has("<semantics")) && !has("<node"),
            Self::Types => is_xml && has("<hierarchy"),
            Self::LemmaText => !is_xml && has("*ENTRY"),
            Self::MorphText => folder::plain_name(Path::new(&source.name)).ends_with(".mph"),
        }
    }
}

pub fn has_files(folder: &Path) -> bool {
    folder::files(folder, "xml").is_ok()
}

/// The one grammar file in a folder.
pub fn grammar_of(folder: &Path, encoding: Option<Encoding>) -> Result<Arc<Source>, Diagnostic> {
    only(candidates(folder, Kind::Grammar, encoding)?, Kind::Grammar, Diagnostic::error)?
        .ok_or_else(|| Diagnostic::error(format!("no XML file in {} has trees", folder.display())))
}

/// The file of the usual name, or else all of the kind.
fn candidates(
    folder: &Path,
    kind: Kind,
    encoding: Option<Encoding>,
) -> Result<Vec<Arc<Source>>, Diagnostic> {
    let usual = folder.join(kind.name()).with_extension(kind.extensions()[0]);
    let usual = folder::plain_or_gzipped(usual);
    let with = |extension: &&str| folder::files(folder, extension).unwrap_or_default();
    let paths = if usual.is_file() {
        vec![usual]
    } else {
        kind.extensions().iter().flat_map(with).collect()
    };
    let mut sources =
        paths.iter().map(|path| Source::open(path, encoding)).collect::<Result<Vec<_>, _>>()?;
    sources.retain(|source| kind.fits(source));
    Ok(sources)
}

/// `complaint` makes the diagnostic if there are several.
fn only(
    mut sources: Vec<Arc<Source>>,
    kind: Kind,
    complaint: fn(String) -> Diagnostic,
) -> Result<Option<Arc<Source>>, Diagnostic> {
    if let [first, second, ..] = &sources[..] {
        let (first, second, kind) = (&first.name, &second.name, kind.name());
        let message = format!("both {first} and {second} could be the {kind} file");
        return Err(complaint(message).hint("name the grammar file itself, and link the others"));
    }
    Ok(sources.pop())
}

pub struct Files<'a> {
    grammar: &'a Arc<Source>,
    pub others: Vec<(Kind, Arc<Source>)>,
}

impl<'a> Files<'a> {
    pub fn new(grammar: &'a Arc<Source>, linked: &[Arc<Source>]) -> Result<Self, Diagnostic> {
        let with_kind = |source: &Arc<Source>| {
            let kind = Kind::ALL.into_iter().find(|kind| kind.fits(source));
            let unknown = || {
                let message = format!("{} has no lemmas, forms, frames or types", source.name);
                Diagnostic::error(message).hint("a text of forms needs the extension .mph")
            };
            Ok((kind.filter(|kind| *kind != Kind::Grammar).ok_or_else(unknown)?, source.clone()))
        };
        Ok(Self {
            grammar,
            others: linked.iter().map(with_kind).collect::<Result<_, Diagnostic>>()?,
        })
    }

    fn sources(&self) -> impl Iterator<Item = &Arc<Source>> {
        self.others.iter().map(|(_, source)| source).chain([self.grammar])
    }

    fn has(&self, kind: Kind) -> bool {
        self.sources().any(|source| kind.fits(source))
    }

    /// Adds the file of that kind beside the grammar, and tells whether there is one.
    fn add(&mut self, kind: Kind, complaint: fn(String) -> Diagnostic) -> Result<bool, Diagnostic> {
        let parent = Path::new(&self.grammar.name).parent();
        let folder = parent.filter(|parent| !parent.as_os_str().is_empty());
        let all = candidates(folder.unwrap_or(Path::new(".")), kind, self.grammar.encoding)?;
        let before = self.others.len();
        self.others.extend(only(all, kind, complaint)?.map(|source| (kind, source)));
        Ok(self.others.len() > before)
    }

    /// A file in XML goes before a text, from which it may have been made.
    pub fn add_lexicon(&mut self, anchor: &Place) -> Result<(), Diagnostic> {
        for [xml, text] in [[Kind::Lemma, Kind::LemmaText], [Kind::Morph, Kind::MorphText]] {
            let is_there = self.has(xml)
                || self.has(text)
                || self.add(xml, Diagnostic::error)?
                || self.add(text, Diagnostic::error)?;
            if !is_there {
                let kind = xml.name();
                let message =
                    format!("the grammar has anchors, but there is no {kind} file beside it");
                return Err(Diagnostic::error(message)
                    .at(anchor.clone())
                    .hint("put one there, or link it"));
            }
        }
        Ok(())
    }

    /// Frames are looked for if a lemma may name one, and types if a frame has any.
    pub fn add_semantics(&mut self, warnings: &mut Vec<Diagnostic>) {
        for (kind, signs) in
            [(Kind::Frames, &["<semclass", "*SEM"][..]), (Kind::Types, &["<ctype"])]
        {
            let is_needed =
                self.sources().any(|it| signs.iter().any(|sign| it.text.contains(sign)));
            if is_needed && !self.has(kind) {
                warnings.extend(self.add(kind, Diagnostic::warning).err());
            }
        }
    }
}
