//! Categories, and functions with their types.

use std::fmt;

use rangeguide_runtime::model::pmcfg::syntax::Pmcfg;

use crate::Grammar;

/// An abstract function. It prints as in GF: `Pred : Item -> Quality -> Comment`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Function {
    /// Its name.
    pub name: String,
    /// The categories of its arguments.
    pub arguments: Vec<String>,
    /// The category of its trees.
    pub category: String,
    /// The natural logarithm of its probability within that category, if the grammar has one.
    pub logprob: Option<f64>,
}

impl Function {
    pub(crate) fn of(pmcfg: &Pmcfg, function: usize) -> Self {
        let signature = &pmcfg.signatures[function];
        let name_of = |&category: &u32| pmcfg.categories[category as usize].clone();
        Self {
            name: pmcfg.functions[function].clone(),
            arguments: signature.arguments.iter().map(name_of).collect(),
            category: name_of(&signature.category),
            logprob: pmcfg.logprobs.as_ref().map(|all| all[function]),
        }
    }
}

impl fmt::Display for Function {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} : ", self.name)?;
        self.arguments.iter().try_for_each(|category| write!(out, "{category} -> "))?;
        out.write_str(&self.category)
    }
}

impl Grammar {
    /// The abstract categories of a GF grammar or a PMCFG. Other grammars have none.
    pub fn categories(&self) -> impl Iterator<Item = &str> {
        self.pmcfg().into_iter().flat_map(|chosen| &chosen.pmcfg.categories).map(String::as_str)
    }

    /// The one that a sentence has to be.
    pub fn start_category(&self) -> Option<&str> {
        self.pmcfg().map(|_| self.start_name())
    }

    /// The abstract functions of a GF grammar or a PMCFG. The text notation declares no types, so
    /// there each function has that of its first rule.
    pub fn functions(&self) -> impl Iterator<Item = Function> + '_ {
        let all = self.pmcfg().into_iter().map(|chosen| chosen.pmcfg);
        all.flat_map(|pmcfg| (0..pmcfg.functions.len()).map(|at| Function::of(pmcfg, at)))
    }

    /// The function of this name.
    ///
    /// ```
    /// let grammar = rangeguide::Grammar::load("reduplication")?;
    /// assert_eq!(grammar.function("Such").unwrap().to_string(), "Such : A -> CN -> CN");
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn function(&self, name: &str) -> Option<Function> {
        let chosen = self.pmcfg()?;
        Some(Function::of(chosen.pmcfg, chosen.function_named(name)? as usize))
    }

    /// Whether the grammar's language has a linearization of the function.
    pub fn has_linearization(&self, function: &str) -> bool {
        let has = || {
            let chosen = self.pmcfg()?;
            Some(chosen.linearizer().ok()?.has_function(chosen.function_named(function)?))
        };
        has() == Some(true)
    }
}
