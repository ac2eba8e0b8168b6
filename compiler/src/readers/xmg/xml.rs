//! Elements with their places, and XMG's feature structures.

use std::sync::Arc;

use rangeguide_runtime::features::graph::Cell;
use roxmltree::{Document, ParsingOptions};

use super::limits;
use crate::tag::FeatureBuilder;
use rangeguide_text::diagnostics::Diagnostic;
use rangeguide_text::source::{Place, Source};

#[derive(Clone, Copy)]
pub struct Element<'a> {
    node: roxmltree::Node<'a, 'a>,
    source: &'a Arc<Source>,
}

/// No external entity is loaded.
pub fn parse(source: &Arc<Source>) -> Result<Document<'_>, Diagnostic> {
    limits::check(source)?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(source.text.trim_end(), options).map_err(|error| {
        let text = source.text.trim_end();
        let (row, column) = (error.pos().row as usize, error.pos().col as usize);
        let end = &text[text.len()..];
        let line = match error {
            roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode => end,
            _ => text.split_inclusive('\n').nth(row - 1).unwrap_or(end),
        };
        let offset = line.char_indices().nth(column - 1).map_or(line.len(), |(offset, _)| offset);
        let is_entity = matches!(error, roxmltree::Error::UnknownEntityReference(..));
        let error = Diagnostic::error(format!("this is not well-formed XML: {error}"))
            .at(source.place_of(&line[offset..offset]));
        if is_entity { error.hint("external entities and DTDs are never loaded") } else { error }
    })
}

impl<'a> Element<'a> {
    pub fn root(document: &'a Document<'a>, source: &'a Arc<Source>) -> Self {
        Self { node: document.root_element(), source }
    }

    pub fn name(self) -> &'a str {
        self.node.tag_name().name()
    }

    pub fn elements(self) -> impl Iterator<Item = Self> {
        self.node.children().filter(|node| node.is_element()).map(move |node| Self { node, ..self })
    }

    pub fn children(self, name: &'a str) -> impl Iterator<Item = Self> {
        self.elements().filter(move |child| child.name() == name)
    }

    pub fn child(self, name: &'a str) -> Option<Self> {
        self.children(name).next()
    }

    pub fn descendants(self, name: &'a str) -> impl Iterator<Item = Self> {
        self.node
            .descendants()
            .filter(move |node| node.has_tag_name(name))
            .map(move |node| Self { node, ..self })
    }

    pub fn parent(self) -> Option<Self> {
        self.node.parent_element().map(|node| Self { node, ..self })
    }

    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.node.attribute(name).filter(|value| !value.is_empty())
    }

    pub fn required(self, name: &str) -> Result<&'a str, Diagnostic> {
        self.attribute(name)
            .ok_or_else(|| self.error(format!("this `{}` has no `{name}`", self.name())))
    }

    pub fn text(self) -> &'a str {
        self.node.text().unwrap_or_default().trim()
    }

    /// The element as the file has it.
    pub fn markup(self) -> &'a str {
        &self.source.text[self.node.range()]
    }

    pub fn place(self) -> Place {
        let markup = self.markup();
        self.source.place_of(&markup[..markup.find('>').map_or(0, |end| end + 1)])
    }

    pub fn error(self, message: String) -> Diagnostic {
        Diagnostic::error(message).at(self.place())
    }

    /// The features of an `fs`, each with the element of its value.
    pub fn features(self) -> impl Iterator<Item = (&'a str, Self)> {
        self.children("f")
            .filter_map(|feature| feature.attribute("name").zip(feature.elements().next()))
    }

    /// The value of a `sym`, a `vAlt` or an `fs`.
    pub fn value(self, builder: &mut FeatureBuilder) -> Cell {
        let atoms: Vec<&str> = self
            .children("sym")
            .chain([self])
            .filter_map(|symbol| symbol.attribute("value"))
            .collect();
        // A variable among alternatives allows any value.
        let is_open = self.children("sym").any(|symbol| symbol.attribute("value").is_none());
        let cell = if atoms.is_empty() || is_open { builder.free() } else { builder.one_of(atoms) };
        if let Some(name) = self.attribute("coref").or(self.attribute("varname")) {
            let shared = builder.variable(name);
            builder.unify(cell, shared);
        }
        self.features().for_each(|(name, value)| value.add_as(name, cell, builder));
        cell
    }

    /// Makes the element the value of a feature.
    pub fn add_as(self, feature: &str, structure: Cell, builder: &mut FeatureBuilder) {
        let (slot, value) = (builder.feature(structure, feature), self.value(builder));
        builder.unify(slot, value);
    }
}

/// The structure of the `fs` in an element, which may be missing.
pub fn structure_in(element: Option<Element<'_>>, builder: &mut FeatureBuilder) -> Cell {
    match element.and_then(|element| element.child("fs")) {
        Some(written) => structure_of(written, builder),
        None => builder.structure(),
    }
}

/// Unlike its value, this is never free.
pub fn structure_of(element: Element<'_>, builder: &mut FeatureBuilder) -> Cell {
    let (structure, written) = (builder.structure(), element.value(builder));
    builder.unify(structure, written);
    structure
}

/// The markup of those children that carry semantics and are not empty.
pub fn semantics(element: Element<'_>) -> String {
    let carriers =
        element.elements().filter(|child| ["semantics", "frame", "sem"].contains(&child.name()));
    carriers.filter(|child| child.elements().next().is_some()).map(Element::markup).collect()
}
