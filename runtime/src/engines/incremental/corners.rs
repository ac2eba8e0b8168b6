//! Which constituents can begin with a terminal, and which terminals can come before a mark.
//! Both are worked out as if constituents were independent, so they may say yes wrongly.

use std::sync::OnceLock;

use super::follow::Follow;
use super::machine::{Machine, Next};
use super::set::Set;
use super::terminal::Terminal;
use crate::base::jagged::Jagged;

/// For more terminals than this, one search is cheaper than keeping a set for each.
const MOST_SETS_TO_JOIN: usize = 4;

/// The constituents that can begin with some terminals, and those that can end before them.
#[derive(Default)]
pub struct Around {
    pub beginning: Set,
    pub ending: Set,
}

#[derive(Default)]
pub struct Corners {
    /// For each constituent, those that can begin with it.
    above_constituent: Jagged<u32>,
    above_terminal: Jagged<u32>,
    follow: Follow,
    /// For each terminal.
    known: Vec<OnceLock<Around>>,
    used: Set,
}

impl Corners {
    pub fn of(machine: &Machine) -> Self {
        let (mut constituents, mut terminals) = (Vec::new(), Vec::new());
        for (head, sequence) in machine.sequences() {
            for &next in sequence {
                match next {
                    Next::Call { constituent, .. } => constituents.push((constituent, head)),
                    Next::Terminal(terminal) => terminals.push((terminal.0, head)),
                    Next::End { .. } => {}
                }
                if machine.takes_text(next) {
                    break;
                }
            }
        }
        constituents.dedup();
        let all = || {
            machine.symbols.iter().filter_map(|next| match next {
                Next::Terminal(terminal) => Some(terminal.0),
                _ => None,
            })
        };
        let count = all().fold(Terminal::token(0).0, u32::max) as usize + 1;
        let mut used = Set::default();
        used.reset(count);
        all().for_each(|terminal| _ = used.insert(terminal));
        Self {
            above_constituent: Jagged::grouped(machine.constituents.len(), &constituents),
            above_terminal: Jagged::grouped(count, &terminals),
            follow: Follow::of(machine, count),
            known: (0..count).map(|_| OnceLock::new()).collect(),
            used,
        }
    }

    pub fn terminal_count(&self) -> usize {
        self.known.len()
    }

    /// Whether some sequence has the terminal.
    pub fn uses(&self, terminal: Terminal) -> bool {
        self.used.contains(terminal.0)
    }

    pub fn fill(&self, terminals: &[Terminal], out: &mut Around) {
        if terminals.len() > MOST_SETS_TO_JOIN {
            return *out = self.around(terminals);
        }
        out.beginning.reset(self.above_constituent.len());
        out.ending.reset(self.above_constituent.len());
        for &terminal in terminals {
            let known = self.known[terminal.0 as usize].get_or_init(|| self.around(&[terminal]));
            out.beginning.join(&known.beginning);
            out.ending.join(&known.ending);
        }
    }

    fn around(&self, terminals: &[Terminal]) -> Around {
        let (beginning, mut ending) = (self.beginning(terminals), Set::default());
        self.follow.search(terminals, &beginning, &mut ending);
        Around { beginning, ending }
    }

    fn beginning(&self, terminals: &[Terminal]) -> Set {
        let mut found = Set::default();
        found.reset(self.above_constituent.len());
        let above = terminals.iter().map(|terminal| &self.above_terminal[terminal.0 as usize]);
        found.spread(above.collect(), &self.above_constituent);
        found
    }
}

/// The terminals that the mark can follow, with no text between them.
pub fn before_mark(machine: &Machine, corners: &Corners, mark: Terminal) -> Set {
    let mut terminals = Set::default();
    terminals.reset(corners.terminal_count());
    if !corners.uses(mark) {
        return terminals;
    }
    let Around { beginning, ending } = corners.around(&[mark]);
    for (head, sequence) in machine.sequences() {
        let mut is_followed = ending.contains(head);
        for &next in sequence.iter().rev() {
            let begins = match next {
                Next::Call { constituent, .. } => beginning.contains(constituent),
                Next::Terminal(terminal) => {
                    if is_followed {
                        terminals.insert(terminal.0);
                    }
                    terminal == mark
                }
                Next::End { .. } => false,
            };
            is_followed = begins || is_followed && !machine.takes_text(next);
        }
    }
    terminals
}
