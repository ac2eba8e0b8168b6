//! Trees and sets of trees.

use rangeguide_runtime::features::graph::Cell;
use rangeguide_runtime::model::tag::NodeKind;

use super::reader::Reader;
use crate::tag::{self, Adjunction, Name, Node, Tree};
use rangeguide_text::diagnostics::Diagnostic;

/// The nodes of a tree or set so far, with the top and the bottom of each.
#[derive(Default)]
struct Growing {
    nodes: Vec<Node>,
    cells: Vec<Cell>,
}

impl Reader<'_> {
    pub fn tree(&mut self, is_set: bool) -> Result<(), Diagnostic> {
        let name = self.name()?;
        self.expect(":")?;
        let mut growing = Growing::default();
        let is_tree_local = is_set && self.locality(&name)?;
        if is_set {
            self.block(|reader| reader.node(growing.nodes.len(), &mut growing))?;
        } else {
            self.node(0, &mut growing)?;
        }
        growing.cells.push(self.builder().structure());
        let structures = self.finish_features(&growing.cells, &name)?;
        let weight = self.weight()?;
        let tree = Tree { is_tree_local, weight, ..Tree::new(name, growing.nodes, structures) };
        let error =
            |problem: &str| Diagnostic::error(format!("`{}` has {problem}", tree.name.text));
        if tree.nodes.is_empty() {
            return Err(error("no trees").at(tree.name.place.clone()));
        }
        if let Some(second) = tree.anchors().nth(1) {
            let hint = "write a second word into the tree, as in `P { 'up' }`";
            return Err(error("more than one anchor").at(second.place.clone()).hint(hint));
        }
        self.declarations.tag.trees.push(tree);
        Ok(())
    }

    /// Whether the set is tree-local.
    fn locality(&mut self, set: &Name) -> Result<bool, Diagnostic> {
        if self.eat("non-local")? {
            return Err(tag::non_local(set));
        }
        Ok(!self.scanner.eat("set-local") && self.scanner.eat("tree-local"))
    }

    fn node(&mut self, parent: usize, growing: &mut Growing) -> Result<(), Diagnostic> {
        let Name { text: label, place } = self.name()?;
        tag::check_size(&growing.nodes, &place)?;
        let marked = match self.peek()? {
            Some('!') => Some(NodeKind::Substitution),
            Some('*') => Some(NodeKind::Foot),
            Some('+') => Some(NodeKind::Anchor),
            _ => None,
        };
        self.scanner.take(marked.map_or(0, |_| 1));
        let adjunction = self.annotation()?;
        growing.cells.extend([self.structure(0)?, self.structure(0)?]);
        let has_children = self.peek()? == Some('{');
        let kind = match marked {
            Some(_) if has_children => {
                return Err(Diagnostic::error(
                    "a node marked `!`, `*` or `+` cannot have children",
                )
                .at(place));
            }
            Some(kind) => kind,
            None if has_children => NodeKind::Inner,
            None if label.is_empty() || label == "ε" => NodeKind::Empty,
            None => NodeKind::Word,
        };
        let index = growing.nodes.len();
        let label = if kind == NodeKind::Empty { "ε".into() } else { label };
        growing.nodes.push(Node { name: label.clone(), label, kind, adjunction, parent, place });
        if has_children { self.block(|reader| reader.node(index, growing)) } else { Ok(()) }
    }

    fn annotation(&mut self) -> Result<Adjunction, Diagnostic> {
        if !self.eat("@")? {
            return Ok(Adjunction::default());
        }
        let Name { text, place } = self.name()?;
        let mut only = None;
        if self.eat("(")? {
            let names: &mut Vec<Name> = only.insert(Vec::new());
            while !self.eat(")")? {
                names.push(self.group_name()?.0);
                self.eat(",")?;
            }
        }
        match (text.to_ascii_uppercase().as_str(), &only) {
            ("NA", None) => Ok(Adjunction::null()),
            ("OA", _) => Ok(Adjunction { is_obligatory: true, only }),
            ("SA", Some(_)) => Ok(Adjunction { is_obligatory: false, only }),
            _ => {
                let hint = "there are `@NA`, `@OA`, `@OA(trees)` and `@SA(trees)`";
                Err(Diagnostic::error(format!("`@{text}` is no annotation")).at(place).hint(hint))
            }
        }
    }
}
