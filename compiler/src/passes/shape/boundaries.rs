//! The distinct boundaries of a clause.

use petgraph::unionfind::UnionFind;
use rangeguide_runtime::base::ids::TerminalId;
use rangeguide_runtime::model::grammar::{Argument, Clause, Symbol};

/// The two boundaries of a range.
pub type Ends = (usize, usize);

/// Boundaries are numbered with those of the head first, two for each argument.
pub struct Boundaries {
    pub count: usize,
    /// Pairs of boundaries of the head that have to be the same position.
    pub coinciding: Vec<Ends>,
    /// Of every occurrence of a variable.
    pub variables: Vec<Ends>,
    pub terminals: Vec<(TerminalId, Ends)>,
    /// Of each argument of each call.
    pub calls: Vec<Vec<Ends>>,
    /// Of each argument of each condition: one range, or those of the variables in a text.
    pub conditions: Vec<Vec<Vec<Ends>>>,
}

impl Boundaries {
    pub fn of(clause: &Clause) -> Self {
        // First each place before, between or after symbols gets a slot of its own.
        let first_slot = 2 * clause.variable_count();
        let slots =
            first_slot + clause.arguments().map(|argument| 2 * argument.len() + 1).sum::<usize>();
        let mut same = UnionFind::<usize>::new(slots);
        let (mut variables, mut terminals, mut next) = (Vec::new(), Vec::new(), first_slot);
        let mut lay_out = |argument: &[Symbol]| {
            for (slot, symbol) in (next..).zip(argument) {
                match *symbol {
                    Symbol::Terminal(terminal) => terminals.push((terminal, (slot, slot + 1))),
                    Symbol::Variable(variable) => {
                        same.union(2 * variable.index(), slot);
                        same.union(2 * variable.index() + 1, slot + 1);
                        variables.push((slot, slot + 1));
                    }
                }
            }
            next += argument.len() + 1;
            (next - argument.len() - 1, next - 1)
        };
        let head: Vec<Ends> =
            clause.head.arguments.iter().map(|argument| lay_out(argument)).collect();
        let mut calls: Vec<Vec<Ends>> = Vec::new();
        for call in &clause.calls {
            calls.push(call.arguments.iter().map(|argument| lay_out(argument)).collect());
        }
        let mut conditions: Vec<Vec<Vec<Ends>>> = Vec::new();
        for condition in &clause.conditions {
            let ranges = |argument: &Argument| match condition.takes_texts() {
                true => argument
                    .chunks(1)
                    .filter(|one| one[0].variable().is_some())
                    .map(&mut lay_out)
                    .collect(),
                false => vec![lay_out(argument)],
            };
            conditions.push(condition.arguments.iter().map(ranges).collect());
        }

        let mut numbers = vec![None; slots];
        let mut coinciding = Vec::new();
        for (number, slot) in head.iter().flat_map(|&(from, to)| [from, to]).enumerate() {
            let first = *numbers[same.find(slot)].get_or_insert(number);
            coinciding.extend((first != number).then_some((first, number)));
        }
        let mut count = 2 * head.len();
        let all_ends = variables
            .iter_mut()
            .chain(terminals.iter_mut().map(|(_, ends)| ends))
            .chain(calls.iter_mut().flatten())
            .chain(conditions.iter_mut().flatten().flatten());
        for slot in all_ends.flat_map(|(from, to)| [from, to]) {
            *slot = *numbers[same.find(*slot)].get_or_insert_with(|| {
                count += 1;
                count - 1
            });
        }
        Self { count, coinciding, variables, terminals, calls, conditions }
    }

    /// The boundaries that can move on their own: the exponent in the cost of the clause.
    pub fn degree(&self) -> usize {
        let mut rigid = UnionFind::<usize>::new(self.count);
        let joints = self.coinciding.iter().chain(self.terminals.iter().map(|(_, ends)| ends));
        self.count - joints.filter(|&&(from, to)| rigid.union(from, to)).count()
    }
}
