//! The languages of a grammar, and what is worked out for each on first use.

use std::sync::OnceLock;

use rangeguide_runtime::base::budget::Limit;
use rangeguide_runtime::engines::incremental::Language;
use rangeguide_runtime::model::Model;
use rangeguide_runtime::model::pmcfg::linearize::Linearizer;
use rangeguide_runtime::model::pmcfg::morphology::Morphology;
use rangeguide_runtime::model::pmcfg::syntax::{Concrete, Pmcfg};
use rangeguide_runtime::tables::{Tables, file};
use rangeguide_text::diagnostics::Diagnostic;

use rustc_hash::FxHashMap;

use crate::{Error, Options};

/// A PMCFG with all its languages.
pub(super) struct Multilingual {
    pmcfg: Pmcfg,
    /// One for each language, and one if there is none.
    prepared: Vec<Prepared>,
    functions: OnceLock<FxHashMap<String, u32>>,
}

#[derive(Default)]
struct Prepared {
    left_to_right: OnceLock<Result<Language, Limit>>,
    guiding: OnceLock<Tables>,
    linearizer: OnceLock<Linearizer>,
    morphology: OnceLock<Morphology>,
}

/// A PMCFG in the language that is parsed.
#[derive(Clone, Copy)]
pub(crate) struct InLanguage<'a> {
    pub pmcfg: &'a Pmcfg,
    index: usize,
    all: &'a Multilingual,
}

impl Multilingual {
    pub fn new(pmcfg: Pmcfg) -> Self {
        let prepared = (0..pmcfg.concretes.len().max(1)).map(|_| Prepared::default()).collect();
        Self { pmcfg, prepared, functions: OnceLock::new() }
    }

    pub fn in_language(&self, index: usize) -> InLanguage<'_> {
        InLanguage { pmcfg: &self.pmcfg, index, all: self }
    }
}

impl<'a> InLanguage<'a> {
    pub fn concrete(self) -> Result<&'a Concrete, Error> {
        let refusal = "the grammar has an abstract syntax only, and so no sentences";
        self.pmcfg.concretes.get(self.index).ok_or_else(|| Error::Usage(refusal.into()))
    }

    /// The same grammar in another language.
    pub fn sibling(self, name: &str) -> Result<Self, Error> {
        let index = language_named(Some(self.pmcfg), name).map_err(Error::from_diagnostics)?;
        Ok(Self { index, ..self })
    }

    pub fn function_named(self, name: &str) -> Option<u32> {
        let number = || self.pmcfg.functions.iter().cloned().zip(0..).collect();
        self.all.functions.get_or_init(number).get(name).copied()
    }

    fn prepared(self) -> &'a Prepared {
        &self.all.prepared[self.index]
    }

    pub fn left_to_right(self) -> Result<&'a Language, Error> {
        let concrete = self.concrete()?;
        // This is a part of loading, so the limits of one sentence do not apply.
        let prepare =
            || Language::of_concrete(concrete, self.pmcfg.start, &Options::new().budget());
        self.prepared().left_to_right.get_or_init(prepare).as_ref().map_err(Error::from_preparing)
    }

    pub fn linearizer(self) -> Result<&'a Linearizer, Error> {
        let concrete = self.concrete()?;
        Ok(self.prepared().linearizer.get_or_init(|| Linearizer::new(self.pmcfg, concrete)))
    }

    pub fn morphology(self) -> Result<&'a Morphology, Error> {
        let concrete = self.concrete()?;
        Ok(self.prepared().morphology.get_or_init(|| Morphology::of(concrete)))
    }

    /// The tables of its guiding grammar, which has no clauses if the language cannot be prepared.
    pub fn guiding_tables(self) -> &'a Tables {
        self.prepared().guiding.get_or_init(|| {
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
    pub fn to_bytes(self, learnt: file::Learnt<'_>) -> Vec<u8> {
        if self.pmcfg.language.unwrap_or(0) as usize == self.index {
            return file::encode_pmcfg(self.pmcfg, learnt);
        }
        file::encode_pmcfg(
            &Pmcfg { language: Some(self.index as u32), ..self.pmcfg.clone() },
            learnt,
        )
    }
}

/// By its name or, as in `Eng` for `FoodsEng`, by an ending that only it has.
pub(crate) fn language_named(pmcfg: Option<&Pmcfg>, name: &str) -> Result<usize, Diagnostic> {
    let Some(pmcfg) = pmcfg else {
        let message =
            format!("there is no language `{name}`: only a GF grammar or a PMCFG has any");
        return Err(Diagnostic::error(message));
    };
    let names: Vec<&str> = pmcfg.concretes.iter().map(|concrete| concrete.name.as_str()).collect();
    let ending: Vec<usize> = (0..names.len()).filter(|&at| names[at].ends_with(name)).collect();
    let by_ending = ending.first().copied().filter(|_| ending.len() == 1 && name.len() > 2);
    names.iter().position(|&whole| whole == name).or(by_ending).ok_or_else(|| {
        Diagnostic::error(format!("the grammar has no language `{name}`")).hint(match names[..] {
            [] => "it has an abstract syntax only".into(),
            _ => format!("its languages are {}", names.join(", ")),
        })
    })
}
