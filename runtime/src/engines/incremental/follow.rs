//! Which constituents a terminal can follow. Only those are worth completing before it, and so
//! right recursion costs a token no more than any other. It may say yes wrongly.

use super::machine::{Machine, Next};
use super::set::Set;
use super::terminal::Terminal;
use crate::base::jagged::Jagged;

/// Before a longer run of symbols that may be empty, a constituent is taken to admit anything.
const LONGEST_EMPTY_RUN: usize = 32;

#[derive(Default)]
pub struct Follow {
    /// For each constituent and each terminal, the constituents that can stand right before it.
    before_constituent: Jagged<u32>,
    before_terminal: Jagged<u32>,
    /// For each constituent, those with which it can end.
    last_in: Jagged<u32>,
    before_anything: Vec<u32>,
}

impl Follow {
    pub fn of(machine: &Machine, terminal_count: usize) -> Self {
        let (mut constituents, mut terminals) = (Vec::new(), Vec::new());
        let (mut last, mut before_anything) = (Vec::new(), Vec::new());
        for (head, sequence) in machine.sequences() {
            for (at, &next) in sequence.iter().enumerate() {
                let Next::Call { constituent: left, .. } = next else { continue };
                let rest =
                    sequence[at + 1..].iter().copied().chain([Next::End { constituent: head }]);
                for (right, distance) in rest.zip(0..) {
                    match right {
                        _ if distance == LONGEST_EMPTY_RUN => before_anything.push(left),
                        Next::Call { constituent, .. } => constituents.push((constituent, left)),
                        Next::Terminal(terminal) => terminals.push((terminal.0, left)),
                        Next::End { .. } => last.push((head, left)),
                    }
                    if distance == LONGEST_EMPTY_RUN || machine.takes_text(right) {
                        break;
                    }
                }
            }
        }
        // Sorting all pairs would take longer than all the rest.
        let distinct = |count, pairs: Vec<(u32, u32)>| {
            let mut last_list = vec![u32::MAX; machine.constituents.len()];
            let mut lists = Jagged::default();
            for (members, list) in Jagged::grouped(count, &pairs).iter().zip(0..) {
                let is_new =
                    |&at: &u32| std::mem::replace(&mut last_list[at as usize], list) != list;
                lists.push(members.iter().copied().filter(is_new));
            }
            lists
        };
        Self {
            before_constituent: distinct(machine.constituents.len(), constituents),
            before_terminal: distinct(terminal_count, terminals),
            last_in: distinct(machine.constituents.len(), last),
            before_anything,
        }
    }

    /// `beginning` has the constituents that can begin with one of the terminals.
    pub fn search(&self, terminals: &[Terminal], beginning: &Set, out: &mut Set) {
        out.reset(self.last_in.len());
        let mut open = vec![&self.before_anything[..]];
        open.extend(terminals.iter().map(|terminal| &self.before_terminal[terminal.0 as usize]));
        open.extend(beginning.members().map(|first| &self.before_constituent[first as usize]));
        out.spread(open, &self.last_in);
    }
}
