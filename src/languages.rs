//! The languages of a grammar, and what is worked out for each on first use.

use std::sync::OnceLock;

use rangeguide_compiler::diagnostics::Diagnostic;
use rangeguide_runtime::budget::Limit;
use rangeguide_runtime::incremental::Language;
use rangeguide_runtime::tables::pmcfg::Pmcfg;
use rangeguide_runtime::tables::{Model, Tables};

use crate::{Error, Grammar, Options};

#[derive(Default)]
pub(crate) struct Prepared {
    left_to_right: OnceLock<Result<Language, Limit>>,
    guiding: OnceLock<Tables>,
}

impl Grammar {
    /// The concrete syntaxes of a GF grammar or a PMCFG. Other grammars have none.
    pub fn languages(&self) -> impl Iterator<Item = &str> {
        self.pmcfg().into_iter().flat_map(|pmcfg| &pmcfg.concretes).map(|own| own.name.as_str())
    }

    /// The one that it parses: the first, unless another was chosen.
    pub fn language(&self) -> Option<&str> {
        self.languages().nth(self.language_index())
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
        let index = language_named(self.pmcfg(), name).map_err(Error::from_diagnostics)?;
        Ok(self.with_language_index(index))
    }

    pub(crate) fn pmcfg(&self) -> Option<&Pmcfg> {
        self.tables().model.pmcfg.as_ref()
    }

    /// What prediction, generation and the parsing of a PMCFG work with.
    pub(crate) fn left_to_right(&self) -> Result<&Language, Error> {
        let tables = self.tables();
        if let Some(cause) = self.why_not_simple() {
            return Err(Error::Usage(format!(
                "prediction and generation need a simple RCG, a TAG or a PMCFG, but {cause}. Such a \
                 clause can look at any part of the input, so what may follow a prefix is undecidable"
            )));
        }
        // This is a part of loading, so the limits of one sentence do not apply.
        let prepare = || match self.pmcfg() {
            Some(pmcfg) => {
                let concrete = &pmcfg.concretes[self.language_index()];
                Language::of_concrete(concrete, pmcfg.start, &Options::new().budget())
            }
            None => Language::of_plan(tables, &Options::new().budget()),
        };
        let language = self.prepared().left_to_right.get_or_init(prepare).as_ref();
        language.map_err(|limit| Error::Limit(format!("{limit} while preparing the grammar")))
    }

    /// The tables that the guide runs on. For a PMCFG they are those of its guiding grammar.
    pub(crate) fn guiding_tables(&self) -> &Tables {
        let language = self.pmcfg().and_then(|pmcfg| Some((pmcfg, self.left_to_right().ok()?)));
        let Some((pmcfg, language)) = language else { return self.tables() };
        self.prepared().guiding.get_or_init(|| {
            let grammar = language.guiding_grammar(&pmcfg.categories);
            rangeguide_compiler::derive(Model { grammar, ..Model::default() })
        })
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
