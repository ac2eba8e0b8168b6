//! Cuts a piece in two, leaving as few boundaries open as can be found.

use petgraph::unionfind::UnionFind;
use rangeguide_runtime::model::grammar::{Argument, Arguments, Clause, Symbol};

use super::piece::{Piece, variable};

/// Beyond so many symbols only prefixes are tried, and the one nearest the middle wins.
const MOST_SYMBOLS_FOR_FULL_SEARCH: usize = 64;

/// The side is planned once for all clauses that have it. The spine goes on to the clause's anchor.
pub struct Split {
    /// The head, with one variable for each stretch of the side or of the spine.
    pub head: Arguments,
    pub side: Half,
    pub spine: Half,
}

pub struct Half {
    pub piece: Piece,
    /// What stands for each of its arguments in [`Split::head`].
    pub variables: Vec<Symbol>,
}

/// `anchor` is the place among the head's symbols that has to stay in the spine.
pub fn best(piece: &Piece, anchor: Option<usize>) -> Option<Split> {
    let units = Units::of(&piece.clause);
    let length = units.of_symbol.len();
    let rate = |mut in_side: Vec<bool>| {
        let size = in_side.iter().filter(|&&inside| inside).count();
        let swaps = anchor.map_or(2 * size > length, |anchor| in_side[anchor]);
        in_side.iter_mut().for_each(|inside| *inside ^= swaps);
        let size = if swaps { length - size } else { size };
        let (side, spine) = stretches(piece.arguments(), &in_side);
        // A small side leaves the most to share with other clauses.
        let size_cost =
            if length > MOST_SYMBOLS_FOR_FULL_SEARCH { (2 * size).abs_diff(length) } else { size };
        (size > 0).then_some(((side.max(spine), side + spine, side, size_cost), in_side))
    };
    let (_, in_side) = units.candidates().filter_map(rate).min_by_key(|(cost, _)| *cost)?;
    Some(divide(piece, &units, &in_side))
}

/// The first symbol of a context-free clause is the side, and all others are the spine.
pub fn after_first(piece: &Piece) -> Split {
    let units = Units::of(&piece.clause);
    divide(piece, &units, &Vec::from_iter((0..units.of_symbol.len()).map(|at| at == 0)))
}

/// The groups of symbols, calls and conditions that cannot be parted.
struct Units {
    of_symbol: Vec<usize>,
    /// Of each call, then of each condition.
    of_goal: Vec<usize>,
}

impl Units {
    fn of(clause: &Clause) -> Self {
        let symbols: Vec<Symbol> = clause.head.symbols().collect();
        let calls = clause.calls.iter().map(|call| &call.arguments);
        let goals: Vec<&Arguments> =
            calls.chain(clause.conditions.iter().map(|condition| &condition.arguments)).collect();
        let first_variable = symbols.len() + goals.len();
        let mut units = UnionFind::<usize>::new(first_variable + clause.variable_count());
        let in_goals = goals.iter().zip(symbols.len()..).flat_map(|(arguments, goal)| {
            arguments.iter().flatten().map(move |&symbol| (goal, symbol))
        });
        for (owner, symbol) in symbols.iter().copied().enumerate().chain(in_goals) {
            if let Some(variable) = symbol.variable() {
                units.union(owner, first_variable + variable.index());
            }
        }
        let mut start = 0;
        for argument in &clause.head.arguments {
            let is_firm = firm_boundaries(clause, argument);
            for inner in (1..argument.len()).filter(|&inner| !is_firm[inner]) {
                units.union(start + inner - 1, start + inner);
            }
            start += argument.len();
        }
        let labels = units.into_labeling();
        Self {
            of_symbol: labels[..symbols.len()].to_vec(),
            of_goal: labels[symbols.len()..first_variable].to_vec(),
        }
    }

    /// Each stretch of the head that holds whole units, then each unit on its own.
    fn candidates(&self) -> impl Iterator<Item = Vec<bool>> + '_ {
        let units = &self.of_symbol;
        let extent = |unit: &usize| {
            let is_it = |other: &usize| other == unit;
            (units.iter().position(is_it).unwrap_or(0), units.iter().rposition(is_it).unwrap_or(0))
        };
        let extents: Vec<(usize, usize)> = units.iter().map(extent).collect();
        let mut closed = Vec::new();
        for start in 0..if units.len() > MOST_SYMBOLS_FOR_FULL_SEARCH { 1 } else { units.len() } {
            let mut reach = start;
            for end in (start..units.len()).take_while(|&end| extents[end].0 >= start) {
                reach = reach.max(extents[end].1);
                closed.extend((reach == end).then_some(start..=end));
            }
        }
        let stretches = closed
            .into_iter()
            .map(|range| (0..units.len()).map(|at| range.contains(&at)).collect());
        let firsts = (0..units.len()).filter(move |&at| extents[at].0 == at);
        stretches
            .chain(firsts.map(|first| units.iter().map(|&unit| unit == units[first]).collect()))
    }
}

/// Which boundaries of an argument a step fixes. Cutting at another would count one step many times.
fn firm_boundaries(clause: &Clause, argument: &Argument) -> Vec<bool> {
    let called = || clause.calls.iter().flat_map(|call| &call.arguments);
    let is_called_edge = |at: usize| {
        let ends = argument[at - 1].variable().is_some()
            && called().any(|other| other.last() == Some(&argument[at - 1]));
        ends || argument[at].variable().is_some()
            && called().any(|other| other.first() == Some(&argument[at]))
    };
    let mut is_firm: Vec<bool> = (0..=argument.len())
        .map(|at| at == 0 || at == argument.len() || is_called_edge(at))
        .collect();
    let terminals = (0..argument.len()).filter(|&at| argument[at].terminal().is_some());
    for at in terminals.clone().chain(terminals.rev()) {
        let either = is_firm[at] || is_firm[at + 1];
        (is_firm[at], is_firm[at + 1]) = (either, either);
    }
    is_firm
}

/// How many arguments the side and the spine would have.
fn stretches(arguments: &Arguments, mut in_side: &[bool]) -> (usize, usize) {
    let mut counts = (0, 0);
    for argument in arguments {
        let of_argument;
        (of_argument, in_side) = in_side.split_at(argument.len());
        for stretch in of_argument.chunk_by(|a, b| a == b) {
            *(if stretch[0] { &mut counts.0 } else { &mut counts.1 }) += 1;
        }
    }
    counts
}

fn divide(piece: &Piece, units: &Units, in_side: &[bool]) -> Split {
    let empty = || Half { piece: Piece::whole(&Clause::default()), variables: Vec::new() };
    let mut halves = [empty(), empty()];
    let mut sides = in_side.iter().copied();
    let mut head = Arguments::new();
    let mut fresh = (0..).map(variable);
    for argument in piece.arguments() {
        let marked: Vec<(Symbol, bool)> = argument.iter().copied().zip(sides.by_ref()).collect();
        let mut pattern = Argument::new();
        for (stretch, stand_in) in marked.chunk_by(|a, b| a.1 == b.1).zip(fresh.by_ref()) {
            let half = &mut halves[usize::from(stretch[0].1)];
            half.piece
                .clause
                .head
                .arguments
                .push(stretch.iter().map(|&(symbol, _)| symbol).collect());
            half.variables.push(stand_in);
            pattern.push(stand_in);
        }
        head.push(pattern);
    }
    // A goal that shares nothing with the head stays in the spine.
    let half_of = |unit: &usize| {
        units
            .of_symbol
            .iter()
            .position(|other| other == unit)
            .map_or(0, |at| usize::from(in_side[at]))
    };
    let (of_call, of_condition) = units.of_goal.split_at(piece.clause.calls.len());
    for ((call, &number), unit) in piece.clause.calls.iter().zip(&piece.call_numbers).zip(of_call) {
        let half = &mut halves[half_of(unit)].piece;
        half.clause.calls.push(call.clone());
        half.call_numbers.push(number);
    }
    for (condition, unit) in piece.clause.conditions.iter().zip(of_condition) {
        halves[half_of(unit)].piece.clause.conditions.push(condition.clone());
    }
    let [spine, side] = halves;
    Split { head, side, spine }
}
