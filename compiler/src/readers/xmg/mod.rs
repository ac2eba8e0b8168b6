//! What XMG writes and TuLiPA reads: a grammar in XML and, beside it, its lemmas and forms, and
//! perhaps its frames and their types.

mod anchoring;
mod files;
mod frames;
mod hierarchy;
mod lexicon;
mod lexicon_text;
mod lexicon_xml;
mod limits;
mod sisters;
mod trees;
mod xml;

use std::sync::Arc;

use crate::tag::{Tag, Tree};
use files::{Files, Kind};
pub use files::{grammar_of, has_files};
use frames::Classes;
use lexicon::Lexicon;
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};
use rangeguide_text::source::Source;
use xml::Element;

/// The files that are not among `linked` are looked for beside the grammar.
pub fn read(source: &Arc<Source>, linked: &[Arc<Source>]) -> Result<Tag, Diagnostics> {
    let document = xml::parse(source)?;
    let root = Element::root(&document, source);
    let (mut tag, mut errors) = (Tag::default(), Vec::new());
    let anchor = trees::first_anchor(root);
    let mut files = Files::new(source, linked)?;
    if let Some(anchor) = anchor {
        files.add_lexicon(&anchor.place())?;
    }
    files.add_semantics(&mut tag.warnings);

    let in_xml = files.others.iter().filter(|(kind, _)| kind.is_xml());
    let parse = |(_, source)| Some((Diagnostics::gather(&mut errors, xml::parse(source))?, source));
    let documents: Vec<_> = in_xml.map(|(kind, source)| (kind, source)).filter_map(parse).collect();
    let mut roots: Vec<_> =
        documents.iter().map(|(it, source)| Element::root(it, source)).collect();
    roots.push(root);
    let mut lexicon = Lexicon::default();
    roots.iter().for_each(|&root| lexicon_xml::read(root, &mut lexicon, &mut errors));
    for (kind, source) in &files.others {
        match kind {
            Kind::LemmaText => lexicon_text::read_lemmas(source, &mut lexicon, &mut errors),
            Kind::MorphText => lexicon_text::read_forms(source, &mut lexicon, &mut errors),
            _ => {}
        }
    }
    errors.extend(roots.iter().filter_map(|&root| hierarchy::read(root, &mut tag.frames).err()));

    let classes = Classes::of(&roots);
    let selected = anchor.map(|_| lexicon.families());
    let families = trees::read(root, selected.as_ref(), &classes, &mut tag, &mut errors);
    if tag.trees.is_empty() && errors.is_empty() {
        return Err(no_trees(root, anchor.is_some()).into());
    }
    errors.extend(tag.trees.iter().filter_map(Tree::fault));
    errors.extend(sisters::add_places(&mut tag).err());
    anchoring::add(&lexicon, &families, &classes, &mut tag, &mut errors);
    Diagnostics::unless_empty(errors)?;
    Ok(tag)
}

fn no_trees(root: Element<'_>, is_anchored: bool) -> Diagnostic {
    if is_anchored {
        return root.error("no lemma selects a tree of this file".into());
    }
    root.error("this file has no `entry` with a tree".into())
        .hint("name XMG's grammar file, or its folder")
}
