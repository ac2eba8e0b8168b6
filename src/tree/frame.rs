//! The semantics of a derivation in a grammar from XMG.

use std::fmt;

use rangeguide_runtime::features::frames::{self, Meaning, MeaningNode};
use rangeguide_runtime::model::frames::Literal;
use serde_json::{Value, json};

use super::diagram::{Diagram, Node};
use super::{Tree, drawing};

/// The unified frames and the flat semantics of a [`Tree`]. It prints as an outline,
/// in which a number in brackets marks a value that stands in several places.
pub struct Frame {
    meaning: Meaning,
    diagram: Diagram,
}

impl Tree {
    /// Its semantics, if its grammar is one of XMG that gives it any. There are none if its frames
    /// do not unify, as may be after a parse without features.
    pub fn frame(&self) -> Option<Frame> {
        let view = self.as_tag().filter(|view| !view.tag.frames.is_empty())?;
        let (model, lattice) = (self.grammar.model()?, self.sentence.lattice());
        let meaning = frames::evaluate(model, view, lattice, &self.budget).ok()?.ok()?;
        (!meaning.nodes.is_empty())
            .then(|| Frame { diagram: Painter::new(&meaning).paint(), meaning })
    }
}

impl Frame {
    /// The root of its picture. A node has its attribute and its most specific types as its label.
    pub fn root(&self) -> Node<'_> {
        self.diagram.root()
    }

    /// An object with `nodes`, `roots` and `literals`. A node has all its `types`, and its
    /// `attributes`. Wherever a value stands, a string is an atom and a number is a place in `nodes`.
    pub fn to_json(&self) -> String {
        self.json().to_string()
    }

    pub(crate) fn json(&self) -> Value {
        let Meaning { nodes, roots, literals } = &self.meaning;
        let mut structures = 0..;
        let values: Vec<Value> = (nodes.iter())
            .map(|node| node.atom.as_ref().map_or_else(|| json!(structures.next()), |it| json!(it)))
            .collect();
        let value = |node: &u32| values[*node as usize].clone();
        let structure = |node: &MeaningNode| {
            let attributes = node.attributes.iter().map(|(name, node)| (name.clone(), value(node)));
            json!({"types": node.types, "attributes": Value::Object(attributes.collect())})
        };
        let literal = |literal: &Literal| {
            json!({
                "label": literal.label.as_ref().map(value), "predicate": value(&literal.predicate),
                "arguments": literal.arguments.iter().map(value).collect::<Value>(),
                "negated": literal.is_negated,
            })
        };
        json!({
            "nodes": nodes.iter().filter(|node| node.atom.is_none()).map(structure).collect::<Value>(),
            "roots": roots.iter().map(value).collect::<Value>(),
            "literals": literals.iter().map(literal).collect::<Value>(),
        })
    }
}

struct Painter<'a> {
    meaning: &'a Meaning,
    /// The number of each node that needs one.
    tags: Vec<Option<usize>>,
    is_drawn: Vec<bool>,
    diagram: Diagram,
}

impl<'a> Painter<'a> {
    fn new(meaning: &'a Meaning) -> Self {
        let mut uses = vec![0; meaning.nodes.len()];
        let values =
            meaning.nodes.iter().flat_map(|node| &node.attributes).map(|&(_, value)| value);
        values.chain(meaning.roots.iter().copied()).for_each(|node| uses[node as usize] += 1);
        // A literal has only the number to show.
        meaning
            .literals
            .iter()
            .flat_map(Literal::variables)
            .for_each(|node| uses[node as usize] += 2);
        let mut numbers = 1..;
        let tag = |(node, uses): (&MeaningNode, usize)| {
            (node.atom.is_none() && uses > 1).then(|| numbers.next()).flatten()
        };
        let tags = meaning.nodes.iter().zip(uses).map(tag).collect();
        Self {
            meaning,
            tags,
            is_drawn: vec![false; meaning.nodes.len()],
            diagram: Diagram::default(),
        }
    }

    fn paint(mut self) -> Diagram {
        let Meaning { nodes, roots, literals } = self.meaning;
        let has_one_part = roots.len() == 1 && literals.is_empty();
        let top = (!has_one_part).then(|| self.diagram.add(None, "semantics".into()));
        roots.iter().for_each(|&root| self.add(top, root));
        for literal in literals {
            let arguments: Vec<String> =
                literal.arguments.iter().map(|&it| self.name(it)).collect();
            let label = literal.label.map_or(String::new(), |label| self.name(label) + ": ");
            let (not, predicate) =
                (if literal.is_negated { "¬" } else { "" }, self.name(literal.predicate));
            self.diagram.add(top, format!("{label}{not}{predicate}({})", arguments.join(", ")));
        }
        for variable in literals.iter().flat_map(Literal::variables) {
            let MeaningNode { types, attributes, .. } = &nodes[variable as usize];
            if !self.is_drawn[variable as usize] && (!types.is_empty() || !attributes.is_empty()) {
                self.add(top, variable);
            }
        }
        self.diagram
    }

    /// Its atom or its number, if it has either.
    fn name(&self, node: u32) -> String {
        let tag = || self.tags[node as usize].map(|number| format!("[{number}]"));
        self.meaning.nodes[node as usize].atom.clone().or_else(tag).unwrap_or_default()
    }

    fn add(&mut self, parent: Option<usize>, root: u32) {
        let mut open = vec![(parent, String::new(), root)];
        while let Some((parent, attribute, node)) = open.pop() {
            let content = &self.meaning.nodes[node as usize];
            let is_new = !std::mem::replace(&mut self.is_drawn[node as usize], true);
            let types = if is_new { content.specific_types.join(" ∧ ") } else { String::new() };
            let value = format!("{} {types}", self.name(node));
            let value = if value.trim().is_empty() { "⊤" } else { value.trim() };
            let index = self.diagram.add(parent, attribute + value);
            let below = content.attributes.iter().rev().filter(|_| is_new);
            open.extend(below.map(|(name, value)| (Some(index), format!("{name}: "), *value)));
        }
    }
}

/// One that says nothing.
impl Default for Frame {
    fn default() -> Self {
        let meaning = Meaning::default();
        Self { diagram: Painter::new(&meaning).paint(), meaning }
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&drawing::outline(&self.diagram))
    }
}

impl fmt::Debug for Frame {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Frame({})", self.root())
    }
}
