//! Checks a PMCFG that comes from a file, so that nothing later has to.

use super::syntax::{
    Concrete, LEAST_LOGPROB, Label, MOST_VARIANTS, Pmcfg, Production, Signature, Symbol, is_blank,
};
use crate::tables::validate::{Checked, ensure};

impl Pmcfg {
    pub fn validate(&self) -> Checked {
        ensure((self.start as usize) < self.categories.len(), "the start is no category")?;
        let is_language = |language: u32| (language as usize) < self.concretes.len();
        ensure(self.language.is_none_or(is_language), "the language is no concrete syntax")?;
        let has_categories = |signature: &Signature| {
            let mut all = signature.arguments.iter().chain([&signature.category]);
            all.all(|&category| (category as usize) < self.categories.len())
        };
        ensure(
            self.signatures.len() == self.functions.len()
                && self.signatures.iter().all(has_categories),
            "a function's type has an unknown category",
        )?;
        let are_probabilities = |logprobs: &Vec<f64>| {
            logprobs.len() == self.functions.len()
                && logprobs.iter().all(|logprob| (LEAST_LOGPROB..=0.0).contains(logprob))
        };
        ensure(self.logprobs.iter().all(are_probabilities), "a probability is not from 0 to 1")?;
        self.validate_concretes()
    }

    /// All that [`Self::signatures_in_use`] relies on.
    pub(crate) fn validate_concretes(&self) -> Checked {
        self.concretes.iter().try_for_each(|concrete| self.check(concrete))
    }

    fn check(&self, concrete: &Concrete) -> Checked {
        let categories = concrete.productions.len();
        let all_below = |numbers: &[Option<u32>], end: usize| {
            numbers.iter().flatten().all(|&number| (number as usize) < end)
        };
        ensure(
            concrete.roots.len() == self.categories.len()
                && concrete.origins.len() == categories
                && all_below(&concrete.roots, categories)
                && all_below(&concrete.origins, self.categories.len()),
            "the categories do not match the abstract ones",
        )?;
        let is_token = |token: &String| is_blank(token) || !token.contains(char::is_whitespace);
        ensure(concrete.tokens.iter().all(is_token), "a token has a space")?;
        let arities = linearization_arities(concrete)?;
        let fits = |production: &Production| {
            let count = production.arguments.len();
            let label_fits = match (production.label, production.linearization) {
                (Label::Function(function), Some(_)) => (function as usize) < self.functions.len(),
                (Label::Transparent, _) => count == 1,
                (Label::Literal(_), None) => count == 0,
                _ => false,
            };
            let has_arguments =
                |list: u32| arities.get(list as usize).is_some_and(|&arity| arity <= count);
            label_fits
                && count <= usize::from(u16::MAX)
                && production.linearization.is_none_or(has_arguments)
                && production.arguments.iter().all(|&argument| (argument as usize) < categories)
        };
        let productions = concrete.productions.items();
        ensure(productions.iter().all(fits), "a production does not fit its function")
    }
}

/// How many arguments each linearization needs.
fn linearization_arities(concrete: &Concrete) -> Checked<Vec<usize>> {
    let is_simple = |symbol: &Symbol| match *symbol {
        Symbol::Token(token) => (token as usize) < concrete.tokens.len(),
        Symbol::Mark(_) | Symbol::Missing => true,
        Symbol::Argument { .. } | Symbol::Pre(_) => false,
    };
    let mut widths = Vec::new();
    for pre in &concrete.choices {
        let mut symbols = pre.forms.iter().flat_map(|(form, _)| form).chain(&pre.default);
        ensure(symbols.all(is_simple), "a form of `pre` has more than tokens")?;
        ensure(pre.forms.len() < MOST_VARIANTS, "a `pre` has too many forms")?;
        widths.push(pre.distinct_forms().len());
    }
    let mut arities = Vec::with_capacity(concrete.sequences.len());
    for sequence in concrete.sequences.iter() {
        let (mut arity, mut variants) = (0, 1);
        for symbol in sequence {
            match *symbol {
                Symbol::Argument { argument, .. } => arity = arity.max(usize::from(argument) + 1),
                Symbol::Pre(choice) if (choice as usize) < widths.len() => {
                    variants *= widths[choice as usize].max(1);
                }
                _ => ensure(is_simple(symbol), "a sequence has an unknown symbol")?,
            }
            ensure(variants <= MOST_VARIANTS, "a sequence has more than 4,096 variants by `pre`")?;
        }
        arities.push(arity);
    }
    let widest = |sequences: &[u32]| {
        sequences
            .iter()
            .try_fold(0, |most, &sequence| Some(most.max(*arities.get(sequence as usize)?)))
    };
    let arities: Option<_> = concrete.linearizations.iter().map(widest).collect();
    arities.ok_or("a function has an unknown sequence")
}
