//! Narrows the domain of a boundary by gaps, equations and rows.

use super::Task;
use super::program::{ActiveStage, Program, Row, Staged};
use crate::base::ids::Position;
use crate::base::rows::bit;
use crate::tables::shape::Equation;

/// What is left of a boundary's domain: `bits` in this word, and the later words up to `last`.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    pub bits: u64,
    pub word: u32,
    pub last: Position,
}

pub struct Domains<'a> {
    pub program: &'a Program,
    pub task: &'a Task<'a>,
}

impl Domains<'_> {
    #[inline(always)]
    fn word(&self, row: &Row, word: usize, values: &[u32]) -> u64 {
        self.program.words[row.at.first_word(values) + word * row.plane as usize]
    }

    fn equations(&self, rule: &Staged, stage: usize) -> &[Equation] {
        &self.task.tables.derived.plan.shapes[rule.shape.index()].stages[stage].equations
    }

    #[inline(always)]
    pub fn admits_head(&self, rule: &Staged, stage: &ActiveStage, values: &[u32]) -> bool {
        let value = |boundary: u16| i64::from(values[usize::from(boundary)]);
        let in_row = |row: &Row| {
            let position = values[usize::from(row.boundary)] as usize;
            self.word(row, position / 64, values) & bit(position) != 0
        };
        let balances = |equation: &Equation| {
            equation.terms.iter().map(|&(at, factor)| value(at) * i64::from(factor)).sum::<i64>()
                == -i64::from(equation.constant)
        };
        // Nearly all heads that get past the gate are admitted, so that no test is worth a branch.
        let mut is_admitted = true;
        for row in stage.rows.of(&self.program.rows) {
            is_admitted &= in_row(row);
        }
        for gap in stage.lower.of(&self.program.gaps) {
            is_admitted &= value(gap.to) - value(gap.from) >= gap.least.into();
        }
        is_admitted && (!stage.has_equations || self.equations(rule, 0).iter().all(balances))
    }

    #[inline(always)]
    pub fn open(&self, rule: &Staged, stage: &ActiveStage, index: usize, values: &[u32]) -> Cursor {
        let value = |boundary: u16| i64::from(values[usize::from(boundary)]);
        let (mut first, mut last) = (0, i64::from(self.task.input.lattice.end()));
        for gap in stage.lower.of(&self.program.gaps) {
            first = first.max(value(gap.from) + i64::from(gap.least));
        }
        for gap in stage.upper.of(&self.program.gaps) {
            last = last.min(value(gap.to) - i64::from(gap.least));
        }
        if stage.has_equations {
            for equation in self.equations(rule, index) {
                // The last term is this stage's boundary.
                let Some((&(_, factor), known)) = equation.terms.split_last() else { continue };
                let terms = known.iter().map(|&(at, factor)| value(at) * i64::from(factor));
                let rest = terms.sum::<i64>() + i64::from(equation.constant);
                if rest % i64::from(factor) != 0 {
                    return Cursor::default();
                }
                let solution = -rest / i64::from(factor);
                (first, last) = (first.max(solution), last.min(solution));
            }
        }
        if first > last {
            return Cursor::default();
        }
        let mut cursor = Cursor { bits: 0, word: first as u32 / 64, last: last as Position };
        cursor.bits = self.bits(&cursor, stage, values) & u64::MAX << (first % 64);
        cursor
    }

    #[inline(always)]
    fn bits(&self, cursor: &Cursor, stage: &ActiveStage, values: &[u32]) -> u64 {
        let is_last = cursor.word == cursor.last / 64;
        let in_interval = if is_last { u64::MAX >> (63 - cursor.last % 64) } else { u64::MAX };
        let rows = stage.rows.of(&self.program.rows).iter();
        rows.fold(in_interval, |bits, row| bits & self.word(row, cursor.word as usize, values))
    }

    #[inline(always)]
    pub fn next(
        &self,
        cursor: &mut Cursor,
        stage: &ActiveStage,
        values: &[u32],
    ) -> Option<Position> {
        while cursor.bits == 0 {
            if cursor.word >= cursor.last / 64 {
                return None;
            }
            cursor.word += 1;
            cursor.bits = self.bits(cursor, stage, values);
        }
        let lowest = cursor.bits.trailing_zeros();
        cursor.bits &= cursor.bits - 1;
        Some(cursor.word * 64 + lowest)
    }
}
