//! The lemma file, which gives lemmas their families, and the morph file, which gives them their forms.

use std::collections::BTreeMap;

use rangeguide_runtime::model::features::Target;
use rustc_hash::FxHashMap;

use super::trees::{Families, Member};
use super::xml::{self, Element};
use crate::tag::{Entry, Name, Reading, Tag};
use rangeguide_text::diagnostics::Diagnostic;

/// The forms of each lemma and category, with their inflections.
type Forms<'a> = FxHashMap<(&'a str, &'a str), Vec<(&'a str, u32)>>;

pub fn read<'a>(
    files: &[Element<'a>],
    families: &Families<'_>,
    tag: &mut Tag,
    errors: &mut Vec<Diagnostic>,
) {
    let mut forms = Forms::default();
    for morph in files.iter().flat_map(|file| file.descendants("morph")) {
        let mut references = morph.children("lemmaref");
        errors.extend(references.try_for_each(|own| add_form(morph, own, &mut forms, tag)).err());
    }
    let mut lexicon = Lexicon { tag, families, forms: &forms, passing: FxHashMap::default() };
    for lemma in files.iter().flat_map(|file| file.descendants("lemma")) {
        errors.extend(lemma.children("anchor").try_for_each(|own| lexicon.add(lemma, own)).err());
        lexicon.tag.features.abandon();
    }
}

fn add_form<'a>(
    morph: Element<'a>,
    reference: Element<'a>,
    forms: &mut Forms<'a>,
    tag: &mut Tag,
) -> Result<(), Diagnostic> {
    let structure = xml::structure_in(Some(reference), &mut tag.features);
    let impossible = |fault| reference.error(format!("these features are impossible: {fault}"));
    let frozen = tag.features.finish(&[structure]).map_err(impossible)?;
    let form = (morph.required("lex")?, tag.features.inflection(&frozen));
    forms.entry((reference.required("name")?, reference.required("cat")?)).or_default().push(form);
    Ok(())
}

struct Lexicon<'a> {
    tag: &'a mut Tag,
    families: &'a Families<'a>,
    forms: &'a Forms<'a>,
    /// The members of a family that a filter lets through. Many lemmas ask the same.
    passing: FxHashMap<(&'a str, &'a str), Vec<&'a Member>>,
}

impl<'a> Lexicon<'a> {
    /// A family that the grammar lacks selects nothing, since one lexicon often serves several grammars.
    fn add(&mut self, lemma: Element<'a>, anchor: Element<'a>) -> Result<(), Diagnostic> {
        let (name, category) = (lemma.required("name")?, lemma.required("cat")?);
        let family = anchor.required("tree_id")?;
        let family = family
            .split_once("name=")
            .map_or(family, |(_, rest)| rest.trim_matches([']', '\'', '"', ' ']));
        let constraint = self.constraint(anchor)?;
        let coanchor = |node: &str| {
            anchor.children("coanchor").find(|own| own.attribute("node_id") == Some(node))
        };
        // One entry for the trees that have the same anchors. The flag marks the lemma's own.
        let mut by_anchors: BTreeMap<Vec<(String, bool)>, Vec<usize>> = BTreeMap::new();
        for member in self.members(family, anchor.child("filter")) {
            let tree = &self.tag.trees[member.tree];
            let Some(main) =
                member.anchor.map(|node| &tree.nodes[node]).filter(|main| main.label == category)
            else {
                continue;
            };
            let anchors = tree.anchors().map(|node| (node.name.clone(), std::ptr::eq(node, main)));
            let anchors = if tree.anchors().count() == 1 { Vec::new() } else { anchors.collect() };
            if anchors.iter().all(|(node, is_main)| *is_main || coanchor(node).is_some()) {
                by_anchors.entry(anchors).or_default().push(member.tree);
            }
        }
        for (anchors, groups) in by_anchors {
            let entry = self.tag.add_entry(Entry {
                anchors: anchors.iter().map(|(node, _)| node.clone()).collect(),
                constraint,
                ..Entry::new(Name { text: name.into(), place: anchor.place() }, groups)
            });
            let main = anchors.iter().position(|(_, is_main)| *is_main).unwrap_or(0);
            self.add_forms(name, category, Reading { anchor: main, ..Reading::of(entry) });
            for (index, (node, _)) in anchors.iter().enumerate().filter(|(index, _)| *index != main)
            {
                let reading = Reading { anchor: index, leads: false, ..Reading::of(entry) };
                for (word, coanchor) in coanchor(node)
                    .into_iter()
                    .flat_map(|own| own.children("lex").map(move |word| (word.text(), own)))
                {
                    self.tag.add_reading(word, reading);
                    self.add_forms(word, coanchor.attribute("cat").unwrap_or_default(), reading);
                }
            }
        }
        Ok(())
    }

    fn add_forms(&mut self, lemma: &'a str, category: &'a str, reading: Reading) {
        for &(spelling, inflection) in self.forms.get(&(lemma, category)).into_iter().flatten() {
            self.tag.add_reading(spelling, Reading { inflection: Some(inflection), ..reading });
        }
    }

    fn members(&mut self, family: &'a str, filter: Option<Element<'a>>) -> Vec<&'a Member> {
        let builder = &mut self.tag.features;
        let passes = |member: &&Member| {
            let asked = xml::structure_in(filter, builder);
            builder
                .copy(&member.interface)
                .into_iter()
                .for_each(|interface| builder.unify(asked, interface));
            builder.finish(&[]).is_ok()
        };
        let members = || self.families.get(family).into_iter().flatten().filter(passes).collect();
        self.passing
            .entry((family, filter.map_or("", Element::markup)))
            .or_insert_with(members)
            .clone()
    }

    /// The filter goes to the interface, and each equation to its node.
    fn constraint(&mut self, anchor: Element<'_>) -> Result<u32, Diagnostic> {
        let Tag { features, labels, .. } = &mut *self.tag;
        let (mut targets, mut cells) =
            (vec![Target::Interface], vec![xml::structure_in(anchor.child("filter"), features)]);
        for equation in anchor.children("equation") {
            let node = equation.required("node_id")?;
            targets.push(match equation.attribute("type") {
                _ if node == "interface" => Target::Interface,
                Some("top") => Target::Top(labels.number(node)),
                _ => Target::Bottom(labels.number(node)),
            });
            cells.push(xml::structure_in(Some(equation), features));
        }
        let structures = features
            .finish(&cells)
            .map_err(|fault| anchor.error(format!("these features are impossible: {fault}")))?;
        Ok(features.constraint(targets, structures, xml::semantics(anchor)))
    }
}
