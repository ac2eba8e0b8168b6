//! A `.trees` file: for each tree a Lisp list with its name and properties, then one with its nodes.

use std::sync::Arc;

use rangeguide_runtime::model::tag::NodeKind;

use super::equations::{Half, Solver, Templates};
use crate::readers::scanner::Scanner;
use crate::tag::{self, Adjunction, FeatureBuilder, Name, Node, Tally, Tree};
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};
use rangeguide_text::source::Source;

/// What the name of an empty leaf, or of an empty anchor, begins with.
pub const EMPTY_MARK: char = '\u{6}';

/// A tree with an error in its equations is left out. After one in the lists, so is the rest.
/// `absent` counts the trees with equations for a node that they lack.
pub fn read(
    source: &Arc<Source>,
    templates: &Templates<'_>,
    builder: &mut FeatureBuilder,
    absent: &mut Tally,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Tree> {
    let mut lisp = Lisp(Scanner::new(source));
    let mut trees = Vec::new();
    while lisp.peek().is_some() {
        let Some((name, equations, nodes)) = Diagnostics::gather(errors, lists(&mut lisp)) else {
            break;
        };
        let equations = equations.map(|text| Scanner::over(source, text));
        let name = Name { text: spell(name), place: source.place_of(name) };
        let mut solver = Solver::new(builder, templates);
        let structures = Diagnostics::gather(errors, structures(&nodes, equations, &mut solver));
        if solver.halves.iter().any(|(half, _)| nodes.iter().all(|node| node.name != half.node)) {
            absent.add(&name.text, &name.place);
        }
        trees.extend(structures.map(|structures| Tree::new(name, nodes, structures)));
    }
    trees
}

/// Tree names begin with a control character for alpha or beta.
pub fn spell(name: &str) -> String {
    name.replace('\u{2}', "alpha").replace('\u{3}', "beta")
}

/// The name, the equations and the nodes of a tree.
fn lists<'a>(lisp: &mut Lisp<'a>) -> Result<(&'a str, Option<&'a str>, Vec<Node>), Diagnostic> {
    lisp.expect("(")?;
    let (name, properties) = (lisp.string()?, lisp.properties()?);
    let mut nodes = Vec::new();
    node(lisp, 0, &mut nodes)?;
    Ok((name, property(&properties, ":unification-equations"), nodes))
}

/// `None` if it is missing or `NIL`. Lisp reads symbols in either case.
fn property<'a>(properties: &[(&str, &'a str)], key: &str) -> Option<&'a str> {
    let (_, value) = properties.iter().find(|(name, _)| name.eq_ignore_ascii_case(key))?;
    Some(*value).filter(|value| !value.eq_ignore_ascii_case("nil"))
}

/// The English release has equations for nodes that their tree lacks. They constrain nothing.
fn structures(
    nodes: &[Node],
    equations: Option<Scanner<'_>>,
    solver: &mut Solver<'_>,
) -> Result<Vec<u32>, Diagnostic> {
    let mut cells = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        let is_first_of_name = nodes[..index].iter().all(|earlier| earlier.name != node.name);
        cells.extend([false, true].map(|is_bottom| {
            if is_first_of_name {
                solver.half(Half { node: node.name.clone(), is_bottom })
            } else {
                solver.builder.structure()
            }
        }));
    }
    let interface = solver.builder.structure();
    cells.push(interface);
    equations.map_or(Ok(()), |text| solver.solve(text, interface))?;
    Ok(solver.builder.finish(&cells).unwrap_or_default())
}

/// `(((("NP" . "0")) :substp T) children…)`
fn node(lisp: &mut Lisp<'_>, parent: usize, nodes: &mut Vec<Node>) -> Result<(), Diagnostic> {
    (0..4).try_for_each(|_| lisp.expect("("))?;
    let label = lisp.string()?;
    tag::check_size(nodes, &lisp.0.place_of(label))?;
    lisp.expect(".")?;
    let subscript = lisp.string()?;
    (0..2).try_for_each(|_| lisp.expect(")"))?;
    let properties = lisp.properties()?;
    let has = |key| property(&properties, key).is_some();
    let is_epsilon = label.starts_with(EMPTY_MARK);
    let kind = match () {
        _ if lisp.peek() == Some('(') => NodeKind::Inner,
        _ if has(":headp") => NodeKind::Anchor,
        _ if has(":substp") => NodeKind::Substitution,
        _ if has(":footp") => NodeKind::Foot,
        _ if is_epsilon || label == "PRO" || label.is_empty() => NodeKind::Empty,
        _ => NodeKind::Word,
    };
    let adjunction = match property(&properties, ":constraints").map(str::trim) {
        _ if kind == NodeKind::Word => Adjunction::null(),
        None | Some("") => Adjunction::default(),
        Some("NA") => Adjunction::null(),
        Some("OA") => Adjunction { is_obligatory: true, only: None },
        Some(other) => {
            let error = Diagnostic::error(format!("the constraint `{other}` is not supported"));
            return Err(error.at(lisp.0.place_of(other)).hint("there are `NA` and `OA`"));
        }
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
