//! A `.trees` file: for each tree a Lisp list with its name and properties, then one with its nodes.

use std::sync::Arc;

use rangeguide_runtime::tables::tag::NodeKind;

use crate::diagnostics::Diagnostic;
use crate::readers::scanner::Scanner;
use crate::source::Source;
use crate::tag::{Adjunction, MOST_NODES, Node, Tree};

pub fn read(source: &Arc<Source>) -> Result<Vec<Tree>, Diagnostic> {
    let mut lisp = Lisp(Scanner::new(source));
    let mut trees = Vec::new();
    while lisp.peek().is_some() {
        lisp.expect("(")?;
        let name = lisp.string()?;
        lisp.properties()?;
        let mut nodes = Vec::new();
        node(&mut lisp, 0, &mut nodes)?;
        trees.push(Tree { name: super::spell(name), nodes, place: source.place_of(name) });
    }
    Ok(trees)
}

/// `(((("NP" . "0")) :substp T) children…)`
fn node(lisp: &mut Lisp<'_>, parent: usize, nodes: &mut Vec<Node>) -> Result<(), Diagnostic> {
    if nodes.len() == MOST_NODES {
        return Err(lisp
            .0
            .error(format!("this tree has more than {MOST_NODES} nodes, which is the limit")));
    }
    (0..4).try_for_each(|_| lisp.expect("("))?;
    let label = lisp.string()?;
    lisp.expect(".")?;
    let subscript = lisp.string()?;
    (0..2).try_for_each(|_| lisp.expect(")"))?;
    let properties = lisp.properties()?;
    let has = |key: &str, value: &str| {
        properties.iter().any(|(own, is)| own.eq_ignore_ascii_case(key) && *is == value)
    };
    let is_epsilon = label.starts_with('\u{6}');
    let kind = match () {
        _ if lisp.peek() == Some('(') => NodeKind::Inner,
        _ if has(":headp", "T") => NodeKind::Anchor,
        _ if has(":substp", "T") => NodeKind::Substitution,
        _ if has(":footp", "T") => NodeKind::Foot,
        _ if is_epsilon || label == "PRO" || label.is_empty() => NodeKind::Empty,
        _ => NodeKind::Word,
    };
    let adjunction = match () {
        _ if has(":constraints", "NA") => Adjunction::Never,
        _ if has(":constraints", "OA") => Adjunction::Obligatory,
        _ => Adjunction::Optional,
    };
    let (index, place) = (nodes.len(), lisp.0.place_of(label));
    let name = format!("{label}{subscript}");
    nodes.push(Node {
        label: if is_epsilon { "ε" } else { label }.into(),
        name,
        kind,
        adjunction,
        parent,
        place,
    });
    while lisp.peek() == Some('(') {
        node(lisp, index, nodes)?;
    }
    lisp.expect(")")
}

struct Lisp<'a>(Scanner<'a>);

impl<'a> Lisp<'a> {
    fn peek(&mut self) -> Option<char> {
        self.0.skip_spaces();
        while self.0.peek() == Some(';') {
            self.0.skip_line();
            self.0.skip_spaces();
        }
        self.0.peek()
    }

    fn expect(&mut self, text: &str) -> Result<(), Diagnostic> {
        self.peek();
        self.0.expect(text)
    }

    /// What stands between the quotes, with its backslashes.
    fn string(&mut self) -> Result<&'a str, Diagnostic> {
        self.peek();
        let opened = self.0.clone();
        self.0.expect("\"")?;
        let mut is_escaped = false;
        let closes = |&byte: &u8| {
            let closes = byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            closes
        };
        let length = self.0.rest().as_bytes().iter().position(closes);
        let text = self.0.take(length.ok_or_else(|| opened.error("this quote is never closed"))?);
        self.0.next_char();
        Ok(text)
    }

    /// A string or a symbol. A list is passed over, and reads as empty.
    fn value(&mut self) -> Result<&'a str, Diagnostic> {
        let mut depth = 0usize;
        loop {
            let text = match self.peek() {
                Some('"') => self.string()?,
                Some('(') => {
                    depth += 1;
                    &self.0.take(1)[..0]
                }
                Some(')') if depth > 0 => {
                    depth -= 1;
                    &self.0.take(1)[..0]
                }
                Some(')') | None => return Err(self.0.expected("a value")),
                Some(_) => self.0.take_while(|c| !c.is_whitespace() && !"()\"".contains(c)),
            };
            if depth == 0 {
                return Ok(text);
            }
        }
    }

    /// Keys and values, up to and including the closing parenthesis.
    fn properties(&mut self) -> Result<Vec<(&'a str, &'a str)>, Diagnostic> {
        let mut properties = Vec::new();
        while self.peek() == Some(':') {
            properties.push((self.value()?, self.value()?));
        }
        self.expect(")")?;
        Ok(properties)
    }
}
