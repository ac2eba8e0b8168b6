//! Reads the declarations of one file.

use std::sync::Arc;

use rangeguide_runtime::features::frozen::MOST_DEPTH;
use rangeguide_runtime::features::graph::Cell;
use rangeguide_runtime::tables::tag::NodeKind;

use super::KEYWORDS;
use super::names::{Anchoring, Declarations};
use crate::diagnostics::Diagnostic;
use crate::readers::scanner::Scanner;
use crate::source::Source;
use crate::tag::{self, Adjunction, FeatureBuilder, Name, Node, Tree};

pub struct Reader<'a> {
    scanner: Scanner<'a>,
    declarations: &'a mut Declarations,
}

/// The nodes of a tree or set so far, with the top and the bottom of each.
#[derive(Default)]
struct Growing {
    nodes: Vec<Node>,
    cells: Vec<Cell>,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a Arc<Source>, declarations: &'a mut Declarations) -> Self {
        Self { scanner: Scanner::new(source), declarations }
    }

    /// Reads declarations up to the next `#include`, and returns the file that it names.
    pub fn read_to_include(&mut self) -> Result<Option<Name>, Diagnostic> {
        while self.peek()?.is_some() {
            if self.scanner.eat("#include") {
                return self.name().map(Some);
            }
            let start = self.scanner.clone();
            match self.scanner.take_while(is_name_character) {
                keyword @ ("tree" | "set") => self.tree(keyword == "set")?,
                "family" => self.family()?,
                "word" => self.word()?,
                "lemma" => self.lemma()?,
                "start" => self.start()?,
                other => {
                    let error =
                        start.expected("`tree`, `set`, `family`, `word`, `lemma` or `start`");
                    return Err(error.suggest(other, KEYWORDS));
                }
            }
        }
        Ok(None)
    }

    fn builder(&mut self) -> &mut FeatureBuilder {
        &mut self.declarations.tag.features
    }

    fn peek(&mut self) -> Result<Option<char>, Diagnostic> {
        self.scanner.skip_trivia(&["//"])?;
        Ok(self.scanner.peek())
    }

    fn eat(&mut self, text: &str) -> Result<bool, Diagnostic> {
        self.peek()?;
        Ok(self.scanner.eat(text))
    }

    fn expect(&mut self, text: &str) -> Result<(), Diagnostic> {
        self.peek()?;
        self.scanner.expect(text)
    }

    fn name(&mut self) -> Result<Name, Diagnostic> {
        self.name_of(is_name_character)
    }

    /// In quotes, or made of these characters.
    fn name_of(&mut self, belongs: fn(char) -> bool) -> Result<Name, Diagnostic> {
        let next = self.peek()?;
        let start = self.scanner.clone();
        let text = match next {
            Some('\'' | '"') => self.scanner.quoted(false)?,
            Some(first) if belongs(first) => self.scanner.take_while(belongs).into(),
            _ => return Err(self.scanner.expected("a name")),
        };
        Ok(Name { text, place: self.scanner.since(&start) })
    }

    /// A tree's name, or a family's in angle brackets. Also returns whether it is a family's.
    fn group_name(&mut self) -> Result<(Name, bool), Diagnostic> {
        if !self.eat("<")? {
            return Ok((self.name()?, false));
        }
        let text = self.scanner.take_while(|c| c != '>' && c != '\n');
        self.scanner.expect(">")?;
        Ok((Name { text: text.trim().into(), place: self.scanner.place_of(text) }, true))
    }

    fn finish_features(&mut self, roots: &[Cell], owner: &Name) -> Result<Vec<u32>, Diagnostic> {
        self.builder().finish(roots).map_err(|fault| {
            Diagnostic::error(format!("the features of `{}` are impossible: {fault}", owner.text))
                .at(owner.place.clone())
        })
    }

    fn tree(&mut self, is_set: bool) -> Result<(), Diagnostic> {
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
        let tree = Tree {
            name,
            nodes: growing.nodes,
            is_tree_local,
            structures,
            semantics: String::new(),
        };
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

    /// `{ item … }`, with or without commas.
    fn block(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        self.peek()?;
        let opened = self.scanner.clone();
        self.scanner.expect("{")?;
        while !self.eat("}")? {
            if self.scanner.peek().is_none() || self.is_at_declaration() {
                return Err(opened.error("this `{` is never closed"));
            }
            item(self)?;
            self.eat(",")?;
        }
        Ok(())
    }

    /// Alto reserves only these words, so that the others may still be labels.
    fn is_at_declaration(&self) -> bool {
        ["tree", "family", "word", "lemma"]
            .contains(&self.scanner.clone().take_while(is_name_character))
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

    /// An empty structure, if no `[` follows.
    fn structure(&mut self, depth: u32) -> Result<Cell, Diagnostic> {
        let structure = self.builder().structure();
        if self.eat("[")? {
            if depth == MOST_DEPTH {
                return Err(self.scanner.error(format!(
                    "features nest more than {MOST_DEPTH} deep, which is the limit"
                )));
            }
            while !self.eat("]")? {
                let name = self.name_of(is_atom_character)?.text;
                self.expect("=")?;
                let (value, slot) = (self.value(depth)?, self.builder().feature(structure, &name));
                self.builder().unify(slot, value);
                self.eat(",")?;
            }
        }
        Ok(structure)
    }

    fn value(&mut self, depth: u32) -> Result<Cell, Diagnostic> {
        if self.peek()? == Some('[') {
            return self.structure(depth + 1);
        }
        if self.scanner.eat("?") {
            let name = self.name()?.text;
            return Ok(self.builder().variable(&name));
        }
        let mut atoms = vec![self.name_of(is_atom_character)?.text];
        while self.eat("|")? || self.scanner.eat("/") {
            atoms.push(self.name_of(is_atom_character)?.text);
        }
        Ok(self.builder().one_of(atoms.iter().map(String::as_str)))
    }

    fn family(&mut self) -> Result<(), Diagnostic> {
        let name = self.name()?;
        self.expect(":")?;
        let mut members = Vec::new();
        self.block(|reader| reader.name().map(|member| members.push(member)))?;
        self.declarations.families.push((name, members));
        Ok(())
    }

    fn start(&mut self) -> Result<(), Diagnostic> {
        self.expect(":")?;
        let (label, condition) = (self.name()?, self.structure(0)?);
        self.declarations.tag.start_condition = Some(self.finish_features(&[condition], &label)?);
        self.declarations.tag.start = Some(label);
        Ok(())
    }

    /// `: tree [features]` or `: <family> [features]`
    fn anchoring(&mut self, owner: &Name) -> Result<(Anchoring, Vec<u32>), Diagnostic> {
        self.expect(":")?;
        let ((target, is_family), features) = (self.group_name()?, self.structure(0)?);
        Ok((
            Anchoring { words: Vec::new(), target, is_family },
            self.finish_features(&[features], owner)?,
        ))
    }

    fn word(&mut self) -> Result<(), Diagnostic> {
        let word = self.name()?;
        let (mut anchoring, features) = self.anchoring(&word)?;
        anchoring.words.push((word.text, self.builder().inflection(&features)));
        self.declarations.anchorings.push(anchoring);
        Ok(())
    }

    fn lemma(&mut self) -> Result<(), Diagnostic> {
        let lemma = self.name()?;
        let (mut anchoring, shared) = self.anchoring(&lemma)?;
        self.expect("{")?;
        while !self.eat("}")? {
            self.expect("word")?;
            let word = self.name()?;
            self.eat(":")?;
            let own = self.structure(0)?;
            for cell in self.builder().copy(&shared) {
                self.builder().unify(own, cell);
            }
            let features = self.finish_features(&[own], &word)?;
            anchoring.words.push((word.text, self.builder().inflection(&features)));
        }
        self.declarations.anchorings.push(anchoring);
        Ok(())
    }
}

fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn is_atom_character(c: char) -> bool {
    is_name_character(c) || c == '+' || c == '-'
}
