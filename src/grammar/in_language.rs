//! Chooses among the languages of a grammar.

use super::Body;
use super::languages::language_named;
use crate::{Error, Grammar};

impl Grammar {
    /// The concrete syntaxes of a GF grammar or a PMCFG. Other grammars have none.
    pub fn languages(&self) -> impl Iterator<Item = &str> {
        let concretes = self.pmcfg().into_iter().flat_map(|chosen| &chosen.pmcfg.concretes);
        concretes.map(|concrete| concrete.name.as_str())
    }

    /// The one that it parses: the first, unless another was chosen.
    pub fn language(&self) -> Option<&str> {
        Some(&self.pmcfg()?.concrete().ok()?.name)
    }

    /// The same grammar in another of its languages. The two share their tables.
    ///
    /// ```
    /// let english = rangeguide::Grammar::load("reduplication")?.in_language("English")?;
    /// let tree = english.parse("an old teacher buys books").trees().next().unwrap()?;
    /// assert_eq!(tree.to_string(), "Clause (One (Such old teacher)) buy (Many book)");
    /// assert_eq!(tree.linearize("Indonesian")?, "guru tua membeli buku-buku");
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn in_language(&self, name: &str) -> Result<Self, Error> {
        let pmcfg = self.pmcfg().map(|chosen| chosen.pmcfg);
        let index = language_named(pmcfg, name).map_err(Error::from_diagnostics)?;
        let mut grammar = self.clone();
        if let Body::Pmcfg { language, .. } = &mut grammar.body {
            *language = index;
        }
        Ok(grammar)
    }
}
