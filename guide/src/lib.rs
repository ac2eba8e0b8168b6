//! The guiding parser: a cubic, bit-parallel parse of a superset of the language, whose result tells
//! an exact engine where to look (Barthélemy, Boullier, Deschamp and de la Clergerie 2001).
//!
//! This crate is a part of `rangeguide`, whose interface is the stable one.

mod bottom_up;
mod chart;
mod chunks;
pub mod costs;
mod kernel;
mod narrowed;
mod prefix;
mod structure;
mod top_down;
mod whole;

use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_runtime::base::ids::{Position, PredicateId};
use rangeguide_runtime::base::sparse::Sparse;
use rangeguide_runtime::input::lexer::Input;
use rangeguide_runtime::input::selection::Selection;
use rangeguide_runtime::tables::Tables;

pub use chunks::Chunk;
pub use kernel::Vectors;
pub use structure::{GuidingStructure, Level};
pub use whole::WholeGrammar;

use bottom_up::BottomUp;
use chart::Chart;
use kernel::{Kernel, Work};
use narrowed::Narrowed;

/// One input to guide.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub tables: &'a Tables,
    pub input: &'a Input<'a>,
    pub selection: &'a Selection,
    pub start: PredicateId,
    pub budget: Budget,
}

/// How far an input can be read in the guiding grammar. No true parse gets further.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reach {
    pub furthest: Position,
    pub accepts: bool,
    /// The longest constituents that were found.
    pub chunks: Vec<Chunk>,
}

/// The guide's memory, which one thread reuses from input to input.
#[derive(Default)]
pub struct GuidingParser {
    vectors: Vectors,
    grammar: Narrowed,
    /// What each predicate derives.
    derived: Chart,
    /// The part of that which a complete guiding parse uses.
    useful: Chart,
    /// For each clause of `grammar`, whether such a parse uses it.
    used: Vec<bool>,
    /// For each rule of the plan, whether it is selected and such a parse uses all its clauses.
    kept: Sparse<bool>,
}

impl GuidingParser {
    pub fn new(vectors: Vectors) -> Self {
        Self { vectors, ..Self::default() }
    }

    pub fn parse<'a>(
        &'a mut self,
        task: Task<'a>,
        level: Level,
    ) -> Result<GuidingStructure<'a>, Limit> {
        let Self { grammar, derived, useful, used, .. } = self;
        grammar.build(task);
        let (scans, budget) = (&grammar.scans(task.input, |_| &[]), task.budget);
        BottomUp { grammar, scans, derived, budget }.fill(self.vectors, task.input.layout, 2)?;
        self.vectors.run(top_down::TopDown { grammar, derived, useful, used, budget })?;
        self.kept.reset(task.tables.derived.plan.rule_count());
        task.selection.rules().iter().for_each(|rule| *self.kept.entry(rule.index()) = true);
        for ((rule, _), &is_used) in self.grammar.clauses.iter().zip(&self.used) {
            *self.kept.entry(rule.index()) &= is_used;
        }
        GuidingStructure::new(self, task, level)
    }

    /// For telling why an input was rejected. `whole` is made from these tables.
    pub fn reach(
        &mut self,
        (tables, whole): (&Tables, &WholeGrammar),
        input: &Input<'_>,
        budget: Budget,
    ) -> Result<Reach, Limit> {
        let (grammar, derived) = (&whole.phrasal, &mut self.derived);
        let scans = &whole.scans(input);
        BottomUp { grammar, scans, derived, budget }.fill(self.vectors, input.layout, 1)?;
        Ok(Reach {
            furthest: prefix::longest(grammar, derived),
            accepts: derived.holds(grammar.start, 0, input.layout.positions - 1),
            chunks: chunks::longest(tables, input.lattice, grammar, derived, None),
        })
    }

    fn accepts(&self) -> bool {
        self.derived.holds(self.grammar.start, 0, self.derived.layout.positions - 1)
    }
}

/// Everything but the kernel that the inner loops of a pass are compiled for.
trait Pass: Sized {
    /// `ONE_WORD` says that a row is one word long, which removes the loops over words.
    fn run<const ONE_WORD: bool>(self, kernel: impl Kernel) -> Result<(), Limit>;

    fn words(&self) -> usize;
}

impl<P: Pass> Work for P {
    type Output = Result<(), Limit>;

    #[inline(always)]
    fn with(self, kernel: impl Kernel) -> Self::Output {
        if self.words() == 1 { self.run::<true>(kernel) } else { self.run::<false>(kernel) }
    }
}
