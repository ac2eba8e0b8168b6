//! The lemma file, which gives lemmas their families, and the morph file, which gives them their forms.

use super::lexicon::{CoAnchor, Equation, Form, Lemma, Lexicon, Written};
use super::xml::{self, Element};
use crate::tag::Name;
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};

pub fn read<'a>(file: Element<'a>, lexicon: &mut Lexicon<'a>, errors: &mut Vec<Diagnostic>) {
    for morph in file.descendants("morph") {
        let forms = morph.children("lemmaref").map(|reference| form(morph, reference));
        lexicon.forms.extend(forms.map_while(|form| Diagnostics::gather(errors, form)));
    }
    for element in file.descendants("lemma") {
        let lemmas = element.children("anchor").map(|anchor| lemma(element, anchor));
        lexicon.lemmas.extend(lemmas.map_while(|lemma| Diagnostics::gather(errors, lemma)));
    }
}

fn structure_in(element: Option<Element<'_>>) -> Written<'_> {
    element.and_then(|element| element.child("fs")).map_or(Written::Nothing, Written::Xml)
}

fn form<'a>(morph: Element<'a>, reference: Element<'a>) -> Result<Form<'a>, Diagnostic> {
    Ok(Form {
        spelling: morph.required("lex")?,
        lemma: reference.required("name")?,
        category: reference.required("cat")?,
        structure: structure_in(Some(reference)),
        place: reference.place(),
    })
}

fn lemma<'a>(lemma: Element<'a>, anchor: Element<'a>) -> Result<Lemma<'a>, Diagnostic> {
    let equation = |equation: Element<'a>| {
        let (node, is_top) =
            (equation.required("node_id")?, equation.attribute("type") == Some("top"));
        Ok(Equation { node, is_top, structure: structure_in(Some(equation)) })
    };
    let co_anchor = |co_anchor: Element<'a>| {
        let words = co_anchor.children("lex").map(Element::text).collect();
        let category = co_anchor.attribute("cat").unwrap_or_default();
        Ok(CoAnchor { node: co_anchor.required("node_id")?, category, words })
    };
    let name = Name { text: lemma.required("name")?.into(), place: anchor.place() };
    let (category, family) = (lemma.required("cat")?, anchor.required("tree_id")?);
    let class = anchor.child("sem").and_then(|semantics| semantics.child("semclass"));
    let arguments = class.and_then(|class| class.child("args"));
    Ok(Lemma {
        name,
        category,
        // It is written as `family[@name=verb]`.
        family: family
            .split_once("name=")
            .map_or(family, |(_, rest)| rest.trim_matches([']', '\'', '"', ' '])),
        filter: structure_in(anchor.child("filter")),
        equations: anchor.children("equation").map(equation).collect::<Result<_, Diagnostic>>()?,
        co_anchors: anchor
            .children("coanchor")
            .map(co_anchor)
            .collect::<Result<_, Diagnostic>>()?,
        class: class.and_then(|class| class.attribute("name")),
        arguments: arguments
            .map_or(Written::Nothing, |it| Written::Xml(it.child("fs").unwrap_or(it))),
        markup: xml::semantics(anchor),
    })
}
