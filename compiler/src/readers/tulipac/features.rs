//! Feature structures.

use rangeguide_runtime::features::frozen::MOST_DEPTH;
use rangeguide_runtime::features::graph::Cell;

use super::reader::{Reader, is_name_character};
use crate::tag::Name;
use rangeguide_text::diagnostics::Diagnostic;

impl Reader<'_> {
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

    /// An empty structure, if no `[` follows.
    pub fn structure(&mut self, depth: u32) -> Result<Cell, Diagnostic> {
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
}

fn is_atom_character(c: char) -> bool {
    is_name_character(c) || c == '+' || c == '-'
}
