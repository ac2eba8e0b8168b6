//! The languages of a grammar, and what is worked out for each on first use.

use std::sync::OnceLock;

use rangeguide_runtime::base::budget::Limit;
use rangeguide_runtime::engines::incremental::Language;
use rangeguide_runtime::model::Model;
use rangeguide_runtime::model::pmcfg::syntax::{Concrete, Pmcfg};
use rangeguide_runtime::tables::{Tables, file};
use rangeguide_text::diagnostics::Diagnostic;

use super::Body;
use crate::{Error, Grammar, Options};

/// A PMCFG with all its languages.
pub(super) struct Multilingual {
    pmcfg: Pmcfg,
    prepared: Vec<Prepared>,
}

#[derive(Default)]
struct Prepared {
    left_to_right: OnceLock<Result<Language, Limit>>,
    guiding: OnceLock<Tables>,
}

/// A PMCFG in the language that is parsed.
#[derive(Clone, Copy)]
pub(crate) struct InLanguage<'a> {
    pub pmcfg: &'a Pmcfg,
    pub index: usize,
    prepared: &'a Prepared,
}

impl Multilingual {
    pub fn new(pmcfg: Pmcfg) -> Self {
        Self { prepared: pmcfg.concretes.iter().map(|_| Prepared::default()).collect(), pmcfg }
    }

    pub fn in_language(&self, index: usize) -> InLanguage<'_> {
        InLanguage { pmcfg: &self.pmcfg, index, prepared: &self.prepared[index] }
    }
}

impl<'a> InLanguage<'a> {
    pub fn concrete(self) -> &'a Concrete {
        &self.pmcfg.concretes[self.index]
    }

    pub fn left_to_right(self) -> Result<&'a Language, Error> {
        // This is a part of loading, so the limits of one sentence do not apply.
        let prepare =
            || Language::of_concrete(self.concrete(), self.pmcfg.start, &Options::new().budget());
        self.prepared.left_to_right.get_or_init(prepare).as_ref().map_err(Error::from_preparing)
    }

    /// The tables of its guiding grammar, which has no clauses if the language cannot be prepared.
    pub fn guiding_tables(self) -> &'a Tables {
        self.prepared.guiding.get_or_init(|| {
            let mut model = Model::default();
            let categories = &self.pmcfg.categories;
            match self.left_to_right() {
                Ok(language) => model.grammar = language.guiding_grammar(categories),
                Err(_) => {
                    _ = model
                        .grammar
                        .add_predicate(categories[self.pmcfg.start as usize].clone(), 1)
                }
            }
            rangeguide_compiler::derive(model)
        })
    }

    /// The tables remember the language.
    pub fn to_bytes(self) -> Vec<u8> {
        if self.pmcfg.language.unwrap_or(0) as usize == self.index {
            return file::encode_pmcfg(self.pmcfg);
        }
        file::encode_pmcfg(&Pmcfg { language: Some(self.index as u32), ..self.pmcfg.clone() })
    }
}

impl Grammar {
    /// The concrete syntaxes of a GF grammar or a PMCFG. Other grammars have none.
    pub fn languages(&self) -> impl Iterator<Item = &str> {
        let concretes = self.pmcfg().into_iter().flat_map(|chosen| &chosen.pmcfg.concretes);
        concretes.map(|concrete| concrete.name.as_str())
    }

    /// The one that it parses: the first, unless another was chosen.
    pub fn language(&self) -> Option<&str> {
        self.pmcfg().map(|chosen| chosen.concrete().name.as_str())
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

/// By its name or, as in `Eng` for `FoodsEng`, by an ending that only it has.
pub(crate) fn language_named(pmcfg: Option<&Pmcfg>, name: &str) -> Result<usize, Diagnostic> {
    let Some(pmcfg) = pmcfg else {
        let message =
            format!("there is no language `{name}`: only a GF grammar or a PMCFG has any");
        return Err(Diagnostic::error(message));
    };
    let names: Vec<&str> = pmcfg.concretes.iter().map(|own| own.name.as_str()).collect();
    let ending: Vec<usize> = (0..names.len()).filter(|&at| names[at].ends_with(name)).collect();
    let by_ending = ending.first().copied().filter(|_| ending.len() == 1 && name.len() > 2);
    names.iter().position(|&own| own == name).or(by_ending).ok_or_else(|| {
        Diagnostic::error(format!("the grammar has no language `{name}`"))
            .hint(format!("its languages are {}", names.join(", ")))
    })
}
