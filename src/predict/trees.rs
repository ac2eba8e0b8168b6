//! Random abstract trees.

use std::ops::RangeInclusive;

use fastrand::Rng;
use rangeguide_runtime::model::pmcfg::Syntax;
use rangeguide_runtime::model::pmcfg::generate;

use super::generator::{Generator, MOST_ATTEMPTS, aims};
use crate::{AbstractTree, Error, Grammar, Options};

type Trees = Box<dyn Iterator<Item = Result<AbstractTree, Error>> + Send>;

impl Grammar {
    /// An endless series of random trees of the start category, as for a parallel corpus. They are
    /// those of the sentences that [`Self::generator`] gives with this seed and these `lengths`. In
    /// a grammar without a language, the lengths count the nodes of a tree.
    ///
    /// ```
    /// let grammar = rangeguide::Grammar::load("reduplication")?;
    /// for tree in grammar.random_trees(7, 3..=6)?.take(3) {
    ///     let tree = tree?;
    ///     println!("{}\t{}", tree.linearize("English")?, tree.linearize("Indonesian")?);
    /// }
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn random_trees(
        &self,
        seed: u64,
        lengths: RangeInclusive<usize>,
    ) -> Result<impl Iterator<Item = Result<AbstractTree, Error>> + Send + use<>, Error> {
        random_trees(self, Options::new(), seed, lengths)
    }
}

pub fn random_trees(
    grammar: &Grammar,
    options: Options,
    seed: u64,
    lengths: RangeInclusive<usize>,
) -> Result<Trees, Error> {
    let pmcfg = grammar.with_abstract_syntax()?.pmcfg;
    if !pmcfg.concretes.is_empty() {
        let mut generator = Generator::new(grammar, options, seed)?.lengths(lengths);
        return Ok(Box::new(std::iter::repeat_with(move || generator.tree())));
    }
    let (grammar, syntax) = (grammar.clone(), Syntax::of_signatures(pmcfg));
    let generator = generate::Generator::new(&syntax).ok_or_else(|| {
        Error::Usage(format!("the category {} has no tree", grammar.start_name()))
    })?;
    let mut random = Rng::with_seed(seed);
    Ok(Box::new(std::iter::repeat_with(move || {
        let budget = options.budget();
        for _ in 0..if lengths.is_empty() { 0 } else { MOST_ATTEMPTS } {
            let size = u32::try_from(random.u64(aims(&lengths))).unwrap_or(u32::MAX);
            let tree = generator.tree(&syntax, size, &mut random, &budget);
            let term = tree.map_err(Error::from_limit)?.term(&syntax);
            if lengths.contains(&term.node_count()) {
                return Ok(AbstractTree::new(grammar.clone(), term, options.budget()));
            }
        }
        Err(Error::Limit("no tree with so many nodes was found".into()))
    })))
}
