//! The tulipac text format for TAGs, as the Alto parser reads it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rangeguide_runtime::tables::tag::NodeKind;
use rustc_hash::FxHashMap;

use super::scanner::Scanner;
use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::source::{Place, Source};
use crate::tag::{Adjunction, Entry, Group, MOST_NODES, Node, Reading, Tag, Tree};

pub const KEYWORDS: [&str; 5] = ["tree", "family", "word", "lemma", "start"];

pub fn read(source: &Arc<Source>) -> Result<Tag, Diagnostics> {
    let mut declarations = Declarations::default();
    let mut sources = vec![source.clone()];
    let mut seen: Vec<PathBuf> = Path::new(&source.name).canonicalize().into_iter().collect();
    while let Some(source) = sources.pop() {
        let mut reader = Reader { scanner: Scanner::new(&source), declarations: &mut declarations };
        while let Some(include) = reader.read_to_include()? {
            let path = Path::new(&source.name).with_file_name(&include.text);
            let identity = path.canonicalize().unwrap_or_else(|_| path.clone());
            if !seen.contains(&identity) {
                seen.push(identity);
                sources.push(Source::read(&path).map_err(|error| error.at(include.place))?);
            }
        }
    }
    if declarations.trees.is_empty() {
        return Err(Diagnostic::error("this grammar has no trees").at(source.place(0..0)).into());
    }
    declarations.resolve()
}

struct Name {
    text: String,
    place: Place,
}

/// The words of a `word` or a `lemma`, and the tree or family that they anchor.
struct Anchoring {
    words: Vec<String>,
    target: Name,
    is_family: bool,
}

#[derive(Default)]
struct Declarations {
    trees: Vec<Tree>,
    families: Vec<(Name, Vec<Name>)>,
    anchorings: Vec<Anchoring>,
}

impl Declarations {
    fn resolve(self) -> Result<Tag, Diagnostics> {
        let mut tag = Tag::default();
        let (mut trees, mut families) = (Names::new("tree"), Names::new("family"));
        let mut errors = Vec::new();
        for (index, tree) in self.trees.iter().enumerate() {
            errors.extend(trees.define(&tree.name, &tree.place, index).err());
            tag.groups.push(Group { name: tree.name.clone(), trees: vec![index] });
        }
        for (name, members) in &self.families {
            errors.extend(families.define(&name.text, &name.place, tag.groups.len()).err());
            let members = members
                .iter()
                .filter_map(|member| trees.find(member).map_err(|error| errors.push(error)).ok());
            tag.groups.push(Group { name: name.text.clone(), trees: members.collect() });
        }
        for Anchoring { words, target, is_family } in self.anchorings {
            match if is_family { &families } else { &trees }.find(&target) {
                Ok(group) => {
                    let reading = Reading { entry: tag.entries.len(), anchor: 0, leads: true };
                    tag.entries.push(Entry { anchors: Vec::new(), groups: vec![group] });
                    for spelling in words {
                        let word = tag.words.entry(spelling).or_default();
                        word.as_written.push(reading);
                        word.with_capitals.push(reading);
                    }
                }
                Err(error) => errors.push(error),
            }
        }
        Diagnostics::unless_empty(errors)?;
        Ok(Tag { trees: self.trees, ..tag })
    }
}

struct Names<'a> {
    kind: &'static str,
    known: FxHashMap<&'a str, (usize, &'a Place)>,
}

impl<'a> Names<'a> {
    fn new(kind: &'static str) -> Self {
        Self { kind, known: FxHashMap::default() }
    }

    fn define(&mut self, name: &'a str, place: &'a Place, index: usize) -> Result<(), Diagnostic> {
        let Some((_, first)) = self.known.insert(name, (index, place)) else { return Ok(()) };
        let error = Diagnostic::error(format!("the {} `{name}` is defined twice", self.kind));
        Err(error.at(place.clone()).hint(format!(
            "also at line {} of {}",
            first.line(),
            first.source.name
        )))
    }

    fn find(&self, Name { text, place }: &Name) -> Result<usize, Diagnostic> {
        self.known.get(text.as_str()).map(|&(index, _)| index).ok_or_else(|| {
            let error = Diagnostic::error(format!("there is no {} named `{text}`", self.kind));
            error.at(place.clone()).suggest(text, self.known.keys().copied())
        })
    }
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    declarations: &'a mut Declarations,
}

impl Reader<'_> {
    /// Reads declarations up to the next `#include`, and returns the file that it names.
    fn read_to_include(&mut self) -> Result<Option<Name>, Diagnostic> {
        while self.peek()?.is_some() {
            if self.scanner.eat("#include") {
                return self.name().map(Some);
            }
            let start = self.scanner.clone();
            match self.scanner.take_while(is_name_character) {
                "tree" => self.tree()?,
                "family" => self.family()?,
                "start" => {
                    self.expect(":")?;
                    self.name()?;
                    self.skip_features()?;
                }
                "word" => self.word()?,
                "lemma" => self.lemma()?,
                other => {
                    return Err(start
                        .expected("`tree`, `family`, `word` or `lemma`")
                        .suggest(other, KEYWORDS));
                }
            }
        }
        Ok(None)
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
        let next = self.peek()?;
        let start = self.scanner.clone();
        let text = match next {
            Some('\'' | '"') => self.scanner.quoted(false)?,
            Some(first) if is_name_character(first) => {
                self.scanner.take_while(is_name_character).into()
            }
            _ => return Err(self.scanner.expected("a name")),
        };
        Ok(Name { text, place: self.scanner.since(&start) })
    }

    fn tree(&mut self) -> Result<(), Diagnostic> {
        let Name { text: name, place } = self.name()?;
        self.expect(":")?;
        let mut tree = Tree { name, nodes: Vec::new(), place };
        self.node(0, &mut tree.nodes)?;
        if let Some(second) = tree.anchors().nth(1) {
            let error = Diagnostic::error(format!("`{}` has more than one anchor", tree.name));
            return Err(error
                .at(second.place.clone())
                .hint("write a second word into the tree, as in `P { 'up' }`"));
        }
        self.declarations.trees.push(tree);
        Ok(())
    }

    fn node(&mut self, parent: usize, nodes: &mut Vec<Node>) -> Result<(), Diagnostic> {
        let Name { text: label, place } = self.name()?;
        let error = |message: String| Diagnostic::error(message).at(place.clone());
        if nodes.len() == MOST_NODES {
            return Err(error(format!(
                "this tree has more than {MOST_NODES} nodes, which is the limit"
            )));
        }
        let marked = match self.peek()? {
            Some('!') => Some(NodeKind::Substitution),
            Some('*') => Some(NodeKind::Foot),
            Some('+') => Some(NodeKind::Anchor),
            _ => None,
        };
        self.scanner.take(marked.map_or(0, |_| 1));
        let adjunction = self.annotation()?;
        self.skip_features()?;
        self.skip_features()?;
        let opened = self.peek().map(|_| self.scanner.clone())?;
        let has_children = self.scanner.eat("{");
        let kind = match marked {
            Some(_) if has_children => {
                return Err(error("a node marked `!`, `*` or `+` cannot have children".into()));
            }
            Some(kind) => kind,
            None if has_children => NodeKind::Inner,
            None if label.is_empty() || label == "ε" => NodeKind::Empty,
            None => NodeKind::Word,
        };
        let index = nodes.len();
        let label = if kind == NodeKind::Empty { "ε".into() } else { label };
        nodes.push(Node { name: label.clone(), label, kind, adjunction, parent, place });
        while has_children && !self.eat("}")? {
            if self.peek()?.is_none() || self.is_at_declaration() {
                return Err(opened.error("this `{` is never closed"));
            }
            self.node(index, nodes)?;
        }
        Ok(())
    }

    fn is_at_declaration(&self) -> bool {
        KEYWORDS.contains(&self.scanner.clone().take_while(is_name_character))
    }

    fn annotation(&mut self) -> Result<Adjunction, Diagnostic> {
        if !self.eat("@")? {
            return Ok(Adjunction::Optional);
        }
        let Name { text, place } = self.name()?;
        match text.to_ascii_uppercase().as_str() {
            "NA" => Ok(Adjunction::Never),
            "OA" => Ok(Adjunction::Obligatory),
            _ => Err(Diagnostic::error(format!("`@{text}` is no annotation"))
                .at(place)
                .hint("there are `@NA` and `@OA`")),
        }
    }

    fn skip_features(&mut self) -> Result<(), Diagnostic> {
        if self.eat("[")? {
            while !self.eat("]")? {
                self.name()?;
                self.expect("=")?;
                self.eat("?")?;
                self.name()?;
                while self.eat("|")? {
                    self.name()?;
                }
                self.eat(",")?;
            }
        }
        Ok(())
    }

    fn family(&mut self) -> Result<(), Diagnostic> {
        let name = self.name()?;
        self.expect(":")?;
        self.expect("{")?;
        let mut members = Vec::new();
        while !self.eat("}")? {
            members.push(self.name()?);
            self.eat(",")?;
        }
        self.declarations.families.push((name, members));
        Ok(())
    }

    /// `: tree [features]` or `: <family> [features]`
    fn anchoring(&mut self) -> Result<Anchoring, Diagnostic> {
        self.expect(":")?;
        let is_family = self.eat("<")?;
        let target = if is_family {
            let text = self.scanner.take_while(|c| c != '>' && c != '\n');
            self.scanner.expect(">")?;
            Name { text: text.trim().into(), place: self.scanner.place_of(text) }
        } else {
            self.name()?
        };
        self.skip_features()?;
        Ok(Anchoring { words: Vec::new(), target, is_family })
    }

    fn word(&mut self) -> Result<(), Diagnostic> {
        let words = vec![self.name()?.text];
        let anchoring = Anchoring { words, ..self.anchoring()? };
        self.declarations.anchorings.push(anchoring);
        Ok(())
    }

    fn lemma(&mut self) -> Result<(), Diagnostic> {
        self.name()?;
        let mut anchoring = self.anchoring()?;
        self.expect("{")?;
        while !self.eat("}")? {
            self.expect("word")?;
            anchoring.words.push(self.name()?.text);
            if self.eat(":")? {
                self.skip_features()?;
            }
        }
        self.declarations.anchorings.push(anchoring);
        Ok(())
    }
}

fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
