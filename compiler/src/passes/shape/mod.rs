//! Turns a rule into a constraint problem over its boundaries, and fixes the order of solving it:
//! first what lengths determine, then what most rows narrow.
//!
//! `S(X a Y) --> A(X) B(Y) .` has the boundaries 0 to 3, and its head gives 0 and 3. Boundary 1 is
//! searched for where a row of `A` ends and an `a` starts. Boundary 2 then follows from that token.

pub mod boundaries;
mod distances;
mod equations;

use rangeguide_runtime::model::grammar::{Clause, Condition, Symbol, Test, lone_variable};
use rangeguide_runtime::tables::plan::{Part, Piece, RuleCondition};
use rangeguide_runtime::tables::shape::{
    Boundary, Check, Equation, Gap, Link, LinkSource, Shape, Side, Stage,
};
use smallvec::SmallVec;

use super::lengths::{Lengths, UNBOUNDED, bounds_from};
use boundaries::{Boundaries, Ends};
use distances::Distances;
use equations::{Equations, Sum};

pub struct Solved {
    pub shape: Shape,
    pub parts: SmallVec<[Part; 2]>,
    pub conditions: Vec<RuleCondition>,
}

pub fn solve(clause: &Clause, lengths: &Lengths) -> Solved {
    let mut problem = Problem::new(clause, lengths);
    let mut stages = problem.choose_order();
    problem.add_gaps(&mut stages);
    problem.add_equations(&mut stages);
    problem.add_links(&mut stages);
    problem.add_checks(&mut stages);
    let visible = (0..problem.boundaries.count).filter(|&boundary| problem.is_visible[boundary]);
    let numbered = |ends: &Vec<Ends>| {
        ends.iter().flat_map(|&(from, to)| [problem.number(from), problem.number(to)]).collect()
    };
    let shape = Shape {
        head_boundaries: problem.given as Boundary,
        parts: problem.parts.iter().map(numbered).collect(),
        last_visible_stage: visible.map(|boundary| problem.stage_of(boundary)).max().unwrap_or(0)
            as u16,
        stages,
    };
    let terminals =
        problem.boundaries.terminals.iter().map(|&(terminal, _)| Part::Terminal(terminal));
    let parts =
        terminals.chain(clause.calls.iter().map(|call| Part::Call(call.predicate))).collect();
    Solved { shape, parts, conditions: problem.conditions() }
}

struct Problem<'a> {
    clause: &'a Clause,
    boundaries: Boundaries,
    /// How many boundaries the head has.
    given: usize,
    /// The ranges of each terminal, then of each call.
    parts: Vec<Vec<Ends>>,
    /// Whether steps that differ in a boundary are different steps.
    is_visible: Vec<bool>,
    /// What holds in any lattice, and what holds where lengths are distances.
    plain: Distances,
    measured: Distances,
    equations: Equations,
    /// The boundaries in the order of binding, and each one's place in that order.
    order: Vec<usize>,
    rank: Vec<usize>,
}

impl<'a> Problem<'a> {
    fn new(clause: &'a Clause, lengths: &Lengths) -> Self {
        let boundaries = Boundaries::of(clause);
        let (limits, equally_long) = length_constraints(clause, &boundaries, lengths);
        let (mut plain, mut measured) =
            (Distances::new(boundaries.count), Distances::new(boundaries.count));
        for (ends, least, greatest) in limits {
            plain.require(ends, least, if greatest == 0 { 0 } else { UNBOUNDED });
            measured.require(ends, least, greatest);
        }
        plain.close();
        measured.close();
        // In a simple clause, which may run on a lattice with many paths, the terminals count too.
        let mut is_visible = vec![clause.is_simple(); boundaries.count];
        for &(from, to) in boundaries.calls.iter().flatten() {
            (is_visible[from], is_visible[to]) = (true, true);
        }
        let terminals = boundaries.terminals.iter().map(|&(_, ends)| vec![ends]);
        let given = 2 * clause.head.arguments.len();
        Self {
            clause,
            given,
            parts: terminals.chain(boundaries.calls.iter().cloned()).collect(),
            is_visible,
            equations: Equations::new(&equally_long, boundaries.count, &measured),
            plain,
            measured,
            order: (0..given).collect(),
            rank: (0..boundaries.count).collect(),
            boundaries,
        }
    }

    fn number(&self, boundary: usize) -> Boundary {
        self.rank[boundary] as Boundary
    }

    fn stage_of(&self, boundary: usize) -> usize {
        (self.rank[boundary] + 1).saturating_sub(self.given)
    }

    fn stage_after(&self, ranges: impl IntoIterator<Item = Ends>) -> usize {
        ranges
            .into_iter()
            .map(|(from, to)| self.stage_of(from).max(self.stage_of(to)))
            .max()
            .unwrap_or(0)
    }

    fn choose_order(&mut self) -> Vec<Stage> {
        let mut is_bound: Vec<bool> =
            (0..self.boundaries.count).map(|boundary| boundary < self.given).collect();
        let mut stages = vec![Stage::default()];
        loop {
            self.equations.reduce(&is_bound);
            let merit = |boundary: usize| {
                let is_fixed =
                    self.order.iter().any(|&other| self.measured.fixed(other, boundary).is_some());
                let links = |&&(from, to): &&Ends| {
                    from == boundary && is_bound[to] || to == boundary && is_bound[from]
                };
                let searches = !is_fixed && !self.equations.solves(boundary, &is_bound);
                let unlinked = usize::MAX - self.parts.iter().flatten().filter(links).count();
                (searches, !self.is_visible[boundary], unlinked, boundary)
            };
            let unbound = (0..is_bound.len()).filter(|&boundary| !is_bound[boundary]);
            let Some((searches, .., boundary)) = unbound.map(merit).min() else { return stages };
            is_bound[boundary] = true;
            self.rank[boundary] = self.order.len();
            self.order.push(boundary);
            stages.push(Stage { searches, ..Stage::default() });
        }
    }

    fn add_gaps(&self, stages: &mut [Stage]) {
        if self.measured.is_contradictory() {
            let never = vec![Gap { from: 0, to: 0, least: 1 }];
            (stages[0].gaps, stages[0].measured_gaps) = (never.clone(), never);
            return;
        }
        for (rank, &boundary) in self.order.iter().enumerate() {
            let gaps = |distances: &Distances| {
                let needed = distances.needed(&self.order[..rank], boundary).into_iter();
                // No range of the head ends before it starts.
                let needed = needed.filter(|&(from, to, least)| {
                    !(to < self.given && from % 2 == 0 && to == from + 1 && least == 0)
                });
                let limit = i64::from(UNBOUNDED);
                let gap = |(from, to, least): (usize, usize, i64)| Gap {
                    from: self.number(from),
                    to: self.number(to),
                    least: least.clamp(-limit, limit) as i32,
                };
                needed.map(gap).collect::<Vec<_>>()
            };
            let stage = &mut stages[self.stage_of(boundary)];
            stage.gaps.extend(gaps(&self.plain));
            stage.measured_gaps.extend(gaps(&self.measured));
        }
    }

    fn add_equations(&self, stages: &mut [Stage]) {
        for row in &self.equations.rows {
            let mut unknowns = self.order.iter().filter(|&&boundary| row[boundary] != 0);
            let terms: Vec<_> = unknowns
                .clone()
                .map(|&boundary| (self.number(boundary), row[boundary] as i32))
                .collect();
            if let Some(&last) = unknowns.next_back() {
                stages[self.stage_of(last)]
                    .equations
                    .push(Equation { terms, constant: row[row.len() - 1] as i32 });
            }
        }
    }

    fn add_links(&self, stages: &mut [Stage]) {
        for (part, ranges) in self.parts.iter().enumerate() {
            let is_terminal = part < self.boundaries.terminals.len();
            for (argument, &(from, to)) in ranges.iter().enumerate() {
                let source = LinkSource::Part { part: part as u16, argument: argument as u16 };
                for (boundary, other, side) in [(from, to, Side::Start), (to, from, Side::End)] {
                    let stage = self.stage_of(boundary);
                    let is_known =
                        self.rank[other] < self.rank[boundary] || stage == 0 && other == boundary;
                    // At the head, a row whose other end is unbound would only repeat a later stage.
                    if stage > 0 || is_known || is_terminal {
                        let other = is_known.then(|| self.number(other));
                        stages[stage].links.push(Link {
                            boundary: self.number(boundary),
                            source,
                            side,
                            other,
                        });
                    }
                }
            }
        }
        for (index, (condition, ranges)) in
            self.clause.conditions.iter().zip(&self.boundaries.conditions).enumerate()
        {
            let is_one_range = condition
                .arguments
                .first()
                .is_some_and(|argument| lone_variable(argument).is_some());
            let (boundary, side) = match &condition.test {
                _ if condition.negated || !is_one_range => continue,
                Test::First(set) if !set.allows_empty => (ranges[0][0].0, Side::Start),
                Test::Last(set) if !set.allows_empty => (ranges[0][0].1, Side::End),
                _ => continue,
            };
            let source = LinkSource::Condition(index as u16);
            stages[self.stage_of(boundary)].links.push(Link {
                boundary: self.number(boundary),
                source,
                side,
                other: None,
            });
        }
    }

    /// Cheap checks come first: built-ins, then terminals, then calls, and negative calls last of all.
    fn add_checks(&self, stages: &mut [Stage]) {
        let conditions = || (0..).zip(&self.clause.conditions).zip(&self.boundaries.conditions);
        for ((index, condition), ranges) in conditions() {
            if !matches!(condition.test, Test::Call(_) | Test::Lex(_) | Test::True) {
                stages[self.stage_after(ranges.iter().flatten().copied())]
                    .checks
                    .push(Check::Condition(index));
            }
        }
        for (index, ranges) in (0..).zip(&self.parts) {
            let ready = self.stage_after(ranges.iter().copied());
            // Waiting for a boundary that has one value costs nothing, and its rows may spare an item.
            let stage =
                ready + stages[ready + 1..].iter().take_while(|stage| !stage.searches).count();
            stages[stage].checks.push(Check::Part(index));
        }
        let negative =
            conditions().filter(|((_, condition), _)| condition.negated_predicate().is_some());
        stages[stages.len() - 1]
            .checks
            .extend(negative.map(|((index, _), _)| Check::Condition(index)));
    }

    fn conditions(&self) -> Vec<RuleCondition> {
        let solved = |(condition, ranges): (&Condition, &Vec<Vec<Ends>>)| {
            let mut ranges = ranges
                .iter()
                .flatten()
                .map(|&(from, to)| Piece::Range(self.number(from), self.number(to)));
            let pieces = |argument: &[Symbol]| match condition.takes_texts() {
                true => argument
                    .iter()
                    .filter_map(|symbol| {
                        symbol.terminal().map(Piece::Text).or_else(|| ranges.next())
                    })
                    .collect(),
                false => ranges.next().into_iter().collect(),
            };
            let operands =
                condition.arguments.iter().map(|argument| &argument[..]).map(pieces).collect();
            RuleCondition { negated: condition.negated, test: condition.test.clone(), operands }
        };
        self.clause.conditions.iter().zip(&self.boundaries.conditions).map(solved).collect()
    }
}

/// A range, with its least and greatest length.
type Limits = (Ends, u32, u32);

/// The limits on single ranges, and the pairs of sums that are equal.
fn length_constraints(
    clause: &Clause,
    boundaries: &Boundaries,
    lengths: &Lengths,
) -> (Vec<Limits>, Vec<[Sum; 2]>) {
    let mut limits: Vec<Limits> = boundaries.coinciding.iter().map(|&ends| (ends, 0, 0)).collect();
    limits.extend(boundaries.variables.iter().map(|&ends| (ends, 0, UNBOUNDED)));
    limits.extend(boundaries.terminals.iter().map(|&(_, ends)| (ends, 1, 1)));
    let mut equally_long = Vec::new();
    for (call, ranges) in clause.calls.iter().zip(&boundaries.calls) {
        for (index, (&ends, length)) in
            ranges.iter().zip(&lengths[call.predicate.index()]).enumerate()
        {
            limits.push((ends, length.least, length.greatest));
            equally_long.extend((length.like != index).then(|| {
                [ends, ranges[length.like]].map(|ends| Sum { ranges: vec![ends], tokens: 0 })
            }));
        }
    }
    for (condition, ranges) in clause.conditions.iter().zip(&boundaries.conditions) {
        let sum = |index: usize| Sum {
            ranges: ranges[index].clone(),
            tokens: (condition.arguments[index].len() - ranges[index].len()) as u32,
        };
        match (&condition.test, bounds_from(&condition.test, condition.negated)) {
            (_, Some((least, greatest))) if lone_variable(&condition.arguments[0]).is_some() => {
                limits.push((ranges[0][0], least, greatest))
            }
            _ if condition.negated => {}
            (&Test::StrLen(tokens), _) => {
                equally_long.push([sum(0), Sum { ranges: Vec::new(), tokens }])
            }
            (Test::StrEq | Test::StrEqLen, _) => equally_long.push([sum(0), sum(1)]),
            _ => {}
        }
    }
    (limits, equally_long)
}
