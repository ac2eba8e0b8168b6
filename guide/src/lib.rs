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

use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_runtime::base::ids::{Position, PredicateId};
use rangeguide_runtime::input::lexer::Input;
use rangeguide_runtime::input::selection::Selection;
use rangeguide_runtime::tables::Tables;

pub use chunks::Chunk;
pub use kernel::Vectors;
pub use structure::{GuidingStructure, Level};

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
        self.derive(task, 2)?;
        let Self { grammar, derived, useful, used, .. } = self;
        self.vectors.run(top_down::TopDown {
            grammar,
            derived,
            useful,
            used,
            budget: task.budget,
        })?;
        GuidingStructure::new(self, task, level)
    }

    /// For telling why an input was rejected. The selection should hold all rules.
    pub fn reach(&mut self, task: Task<'_>) -> Result<Reach, Limit> {
        self.derive(task, 1)?;
        Ok(Reach {
            furthest: prefix::longest(&self.grammar, &self.derived),
            accepts: self.accepts(),
            chunks: chunks::longest(
                task.tables,
                task.input.lattice,
                &self.grammar,
                &self.derived,
                None,
            ),
        })
    }

    fn accepts(&self) -> bool {
        self.derived.holds(self.grammar.start, 0, self.derived.layout.positions - 1)
    }

    /// The bottom-up pass, if there is room for so many charts.
    fn derive(&mut self, task: Task<'_>, charts: usize) -> Result<(), Limit> {
        self.grammar.build(task);
        let bytes = Chart::bytes_for(task.input.layout, self.grammar.predicate_count());
        task.budget.check(bytes.saturating_mul(charts))?;
        self.derived.reset(task.input.layout, self.grammar.predicate_count());
        let Self { grammar, derived, .. } = self;
        self.vectors.run(bottom_up::BottomUp { grammar, derived, budget: task.budget })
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
