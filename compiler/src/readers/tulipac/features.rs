//! Feature structures.

use rangeguide_runtime::features::frozen::MOST_DEPTH;
use rangeguide_runtime::features::graph::Cell;

use super::reader::{Reader, is_name_character};
use crate::readers::written::number;
use crate::tag::Name;
use rangeguide_text::diagnostics::Diagnostic;

impl<'a> Reader<'a> {
    pub fn finish_features(
        &mut self,
        roots: &[Cell],
        owner: &Name,
    ) -> Result<Vec<u32>, Diagnostic> {
        self.builder().finish(roots).map_err(|fault| {
            Diagnostic::error(format!("the features of `{}` are impossible: {fault}", owner.text))
                .at(owner.place.clone())
        })
    }

    /// The text between the next brackets, if it is meant as a number and not as features.
    fn next_number(&mut self) -> Result<Option<&'a str>, Diagnostic> {
        self.peek()?;
        let mut ahead = self.scanner.clone();
        let is_open = ahead.eat("[");
        let text = ahead.take_while(|c| c.is_ascii_digit() || " \t./eE+-".contains(c));
        let is_number = is_open && ahead.eat("]") && text.contains(|c: char| c.is_ascii_digit());
        Ok(is_number.then_some(text))
    }

    /// `[0.25]` or `[1/4]`, as its natural logarithm. It is 0 if there is none.
    pub fn weight(&mut self) -> Result<f64, Diagnostic> {
        let Some(text) = self.next_number()? else { return Ok(0.0) };
        self.scanner.take(text.len() + "[]".len());
        number(text).filter(|&weight| weight > 0.0).map(f64::ln).ok_or_else(|| {
            let error = Diagnostic::error("a weight is a number above 0");
            error.at(self.scanner.place_of(text)).hint("write it as `[0.25]` or `[1/4]`")
        })
    }

    /// An empty structure, if no features follow.
    pub fn structure(&mut self, depth: u32) -> Result<Cell, Diagnostic> {
        let structure = self.builder().structure();
        if self.next_number()?.is_none() && self.eat("[")? {
            if depth == MOST_DEPTH {
                return Err(self.scanner.error(format!(
                    "features nest more than {MOST_DEPTH} deep, which is the limit"
                )));
            }
            while !self.eat("]")? {
                let Name { text: name, place } = self.name_of(is_atom_character)?;
                self.builder().written_features.add(&name, || place);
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
        let mut atoms = vec![self.atom()?];
        while self.eat("|")? || self.scanner.eat("/") {
            atoms.push(self.atom()?);
        }
        Ok(self.builder().one_of(atoms.iter().map(String::as_str)))
    }

    fn atom(&mut self) -> Result<String, Diagnostic> {
        let Name { text, place } = self.name_of(is_atom_character)?;
        self.builder().written_values.add(&text, || place);
        Ok(text)
    }
}

fn is_atom_character(c: char) -> bool {
    is_name_character(c) || c == '+' || c == '-'
}
