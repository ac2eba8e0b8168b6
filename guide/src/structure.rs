//! The guiding structure: what the guide tells the engine, at each level.

use std::collections::BTreeMap;

use rangeguide_runtime::base::budget::Limit;
use rangeguide_runtime::base::ids::{PredicateId, RuleId, TerminalId};
use rangeguide_runtime::engines::guide::Guide;
use rangeguide_runtime::input::lattice::{Lattice, Token};
use rangeguide_runtime::tables::Tables;
use rangeguide_runtime::tables::cubic::{Body, Cubic, CubicClause};
use rangeguide_runtime::tables::plan::Kind;

use crate::chart::Chart;
use crate::kernel::Scalar;
use crate::{Chunk, GuidingParser, Task, chunks};

/// Each level knows all that the one before it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// The guiding clauses that are used anywhere.
    Clauses,
    /// Also the ranges of their heads.
    Heads,
    /// Also the ranges of every piece of them, which is the packed guiding forest.
    Forest,
}

pub struct GuidingStructure<'a> {
    parser: &'a GuidingParser,
    tables: &'a Tables,
    level: Level,
    /// Only at the level `heads`. At `forest`, the rows of the parts say more.
    head_rows: BTreeMap<(RuleId, usize), Vec<u64>>,
}

impl<'a> GuidingStructure<'a> {
    pub(crate) fn new(
        parser: &'a GuidingParser,
        task: Task<'a>,
        level: Level,
    ) -> Result<Self, Limit> {
        let plan = &task.tables.derived.plan;
        let mut structure = Self { parser, tables: task.tables, level, head_rows: BTreeMap::new() };
        if level == Level::Heads {
            for (rule, clause) in &parser.grammar.clauses {
                if let Some(argument) = clause.argument
                    && structure.keeps(*rule)
                    && structure.is_head(plan.rule(*rule).head)
                {
                    task.budget.check(structure.bytes())?;
                    structure.head_rows.insert((*rule, argument.into()), ranges_of(parser, clause));
                }
            }
        }
        Ok(structure)
    }

    /// Whether the input is in the guiding language. If not, it is not in the language either.
    pub fn accepts(&self) -> bool {
        self.parser.accepts()
    }

    /// Whether a guiding parse reads the token as this terminal.
    pub fn uses(&self, terminal: TerminalId, token: &Token) -> bool {
        let predicate = self.parser.grammar.number_of(Cubic::terminal(terminal));
        predicate.is_some_and(|predicate| {
            self.parser.useful.holds(predicate, token.from as usize, token.to as usize)
        })
    }

    /// The longest constituents of guiding parses. The start predicate would only cover everything.
    pub fn chunks(&self, lattice: &Lattice) -> Vec<Chunk> {
        let start = Some(self.tables.model.grammar.start);
        chunks::longest(self.tables, lattice, &self.parser.grammar, &self.parser.useful, start)
    }

    pub fn bytes(&self) -> usize {
        let predicates = 2 * self.parser.grammar.predicate_count() + self.head_rows.len();
        Chart::bytes_for(self.parser.derived.layout, predicates)
    }

    fn is_head(&self, predicate: PredicateId) -> bool {
        matches!(self.tables.derived.plan.predicate(predicate).kind, Kind::User | Kind::Heads)
    }
}

/// The useful ranges of a clause's head that this very clause derives.
fn ranges_of(parser: &GuidingParser, clause: &CubicClause) -> Vec<u64> {
    let (derived, layout) = (&parser.derived, parser.derived.layout);
    let mut rows = parser.useful.rows(clause.head).to_vec();
    let mut ends = vec![0; layout.words];
    for start in 0..layout.positions {
        let place = |word: usize| word * layout.stride + start;
        if (0..layout.words).all(|word| rows[place(word)] == 0) {
            continue;
        }
        ends.fill(0);
        for word in 0..layout.words {
            let derives = |predicate| derived.word::<false>(predicate, start, word);
            match clause.body {
                Body::One(only) => ends[word] = derives(only),
                Body::Conjunction(one, other) => ends[word] = derives(one) & derives(other),
                Body::Concatenation(left, right) => {
                    derived.gather::<false>(Scalar, right, word, derives(left), &mut ends);
                }
            }
        }
        (0..layout.words).for_each(|word| rows[place(word)] &= ends[word]);
    }
    rows
}

impl Guide for GuidingStructure<'_> {
    fn keeps(&self, rule: RuleId) -> bool {
        self.parser.kept.get(rule.index())
    }

    fn head_rows(&self, rule: RuleId, argument: usize) -> Option<&[u64]> {
        self.head_rows.get(&(rule, argument)).map(Vec::as_slice)
    }

    fn rows(&self, predicate: PredicateId, argument: usize) -> Option<&[u64]> {
        let is_known = match self.level {
            Level::Clauses => false,
            Level::Heads => self.is_head(predicate),
            Level::Forest => true,
        };
        let cubic = is_known.then(|| self.tables.derived.cubic.argument(predicate, argument))?;
        Some(self.parser.useful.rows(self.parser.grammar.number_of(cubic)?))
    }
}
