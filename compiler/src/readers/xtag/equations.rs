//! XTAG's equations, such as `VP_r.b:<agr num> = V.t:<agr num>`, and the templates that name them.

use std::cell::RefCell;
use std::sync::Arc;

use rangeguide_runtime::features::graph::Cell;
use rustc_hash::FxHashMap;

use crate::readers::scanner::Scanner;
use crate::tag::{FeatureBuilder, Tally};
use rangeguide_text::diagnostics::Diagnostic;
use rangeguide_text::source::{Place, Source};

/// Deeper than this, a template must be using itself. It also bounds a path.
const MOST_NESTING: usize = 20;
/// In one tree or entry. Templates that each use several others multiply.
const MOST_TEMPLATE_USES: usize = 10_000;

/// The top or the bottom of a node, whose name is written without its underscore.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Half {
    pub node: String,
    pub is_bottom: bool,
}

/// The `@` templates of the morphology and the `#` templates of the lexicon, each as its text.
#[derive(Default)]
pub struct Templates<'a> {
    bodies: FxHashMap<&'a str, Scanner<'a>>,
    /// The `@` templates again, by their names in capitals.
    in_capitals: FxHashMap<String, Scanner<'a>>,
    undefined: RefCell<Tally>,
}

impl<'a> Templates<'a> {
    /// Each is a name, then equations between commas, then `!`.
    pub fn read(&mut self, source: &'a Arc<Source>) -> Result<(), Diagnostic> {
        let mut scanner = Scanner::new(source);
        loop {
            scanner.skip_trivia(&[";"])?;
            match scanner.peek() {
                None => return Ok(()),
                Some('@' | '#') => {}
                Some(_) => {
                    return Err(scanner.expected("a template, whose name begins with `@` or `#`"));
                }
            }
            let name = scanner.take_while(|c| !c.is_whitespace());
            let body = Scanner::over(source, scanner.take_while(|c| c != '!'));
            scanner.expect("!")?;
            if name.starts_with('@') {
                self.in_capitals.insert(name.to_uppercase(), body.clone());
            }
            self.bodies.insert(name, body);
        }
    }

    /// The name of an `@` template has no case: the morphology has `wh` for `@WH`, and `COMP` for `@comp`.
    pub fn get(&self, name: &str) -> Option<Scanner<'a>> {
        self.bodies.get(name).or_else(|| self.in_capitals.get(&name.to_uppercase())).cloned()
    }

    /// The same, but one that is missing is counted.
    fn used(&self, name: &str, place: impl FnOnce() -> Place) -> Option<Scanner<'a>> {
        let body = self.get(name);
        if body.is_none() {
            self.undefined.borrow_mut().add_distinct(name, &place());
        }
        body
    }

    pub fn warning(&self) -> Option<Diagnostic> {
        self.undefined.borrow().warning(
            "template is not defined, and constrains nothing",
            "templates are not defined, and constrain nothing",
        )
    }
}

/// Solves equations, and collects the halves of nodes that they name.
pub struct Solver<'a> {
    pub builder: &'a mut FeatureBuilder,
    templates: &'a Templates<'a>,
    pub halves: Vec<(Half, Cell)>,
    template_uses: usize,
}

impl<'a> Solver<'a> {
    pub fn new(builder: &'a mut FeatureBuilder, templates: &'a Templates<'a>) -> Self {
        Self { builder, templates, halves: Vec::new(), template_uses: 0 }
    }

    pub fn half(&mut self, half: Half) -> Cell {
        if let Some((_, known)) = self.halves.iter().find(|(known, _)| *known == half) {
            return *known;
        }
        let cell = self.builder.structure();
        self.halves.push((half, cell));
        cell
    }

    /// A path that names no node starts at `here`.
    pub fn solve(&mut self, text: Scanner<'_>, here: Cell) -> Result<(), Diagnostic> {
        self.solve_nested(text, here, 0).inspect_err(|_| self.builder.abandon())
    }

    /// Does nothing if there is no such template. The English release uses some that it lacks.
    pub fn apply(
        &mut self,
        template: &str,
        place: impl FnOnce() -> Place,
        here: Cell,
    ) -> Result<(), Diagnostic> {
        self.templates.used(template, place).map_or(Ok(()), |body| self.solve(body, here))
    }

    fn solve_nested(
        &mut self,
        mut text: Scanner<'_>,
        here: Cell,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        loop {
            text.take_while(|c| c.is_whitespace() || c == ',');
            match text.peek() {
                None => return Ok(()),
                Some(';') => text.skip_line(),
                Some('@' | '#') => self.template(&mut text, here, depth)?,
                Some(_) => self.equation(&mut text, here, depth)?,
            }
        }
    }

    fn template(
        &mut self,
        text: &mut Scanner<'_>,
        here: Cell,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        if depth == MOST_NESTING {
            return Err(text.error("this template is defined by itself"));
        }
        self.template_uses += 1;
        if self.template_uses > MOST_TEMPLATE_USES {
            return Err(text.error(format!(
                "templates are used more than {MOST_TEMPLATE_USES} times over, which is the limit"
            )));
        }
        let name = text.take_while(is_value_character);
        let body = self.templates.used(name, || text.place_of(name));
        body.map_or(Ok(()), |body| self.solve_nested(body, here, depth + 1))
    }

    fn equation(
        &mut self,
        text: &mut Scanner<'_>,
        here: Cell,
        depth: usize,
    ) -> Result<(), Diagnostic> {
        let left = self.path(text, here)?;
        text.skip_spaces();
        text.expect("=")?;
        text.skip_spaces();
        let mut after = text.clone();
        let word = after.take_while(|c| is_value_character(c) && c != ':');
        let right = match text.peek() {
            Some('@') => return self.template(text, left, depth),
            Some('<') => self.path(text, here)?,
            _ if after
                .rest()
                .trim_start_matches(|c: char| c.is_whitespace() && c != '\n')
                .starts_with(':') =>
            {
                self.path(text, here)?
            }
            _ if word.is_empty() => return Err(text.expected("a value")),
            _ => {
                let atoms = text.take(word.len()).split('/');
                for atom in atoms.clone() {
                    self.builder.written_values.add(atom, || text.place_of(atom));
                }
                self.builder.one_of(atoms)
            }
        };
        self.builder.unify(left, right);
        Ok(())
    }

    /// `S_r.b:<agr num>`. Without `.t` or `.b` it is the top.
    fn path(&mut self, text: &mut Scanner<'_>, here: Cell) -> Result<Cell, Diagnostic> {
        let node = text.take_while(|c| rangeguide_text::source::is_name_part(c) || c == '_');
        let mut cell = here;
        if !node.is_empty() {
            let is_bottom = !text.eat(".t") && text.eat(".b");
            text.skip_spaces();
            text.expect(":")?;
            text.skip_spaces();
            cell = self.half(Half { node: node.replace('_', ""), is_bottom });
        }
        text.expect("<")?;
        let features = text.take_while(|c| c != '>' && c != '\n').split_whitespace();
        if features.clone().count() > MOST_NESTING {
            return Err(text.error(format!(
                "this path has more than {MOST_NESTING} features, which is the limit"
            )));
        }
        text.expect(">")?;
        for name in features.clone() {
            self.builder.written_features.add(name, || text.place_of(name));
        }
        Ok(features.fold(cell, |cell, name| self.builder.feature(cell, name)))
    }
}

fn is_value_character(c: char) -> bool {
    !c.is_whitespace() && c != ','
}
