//! Which constituents can begin with a terminal, and which terminals can come before a mark.
//! Both are worked out as if constituents were independent, so they may say yes wrongly.

use std::sync::OnceLock;

use super::machine::{Machine, Next, Terminal};
use crate::jagged::Jagged;
use crate::rows::bit;

/// For more terminals than this, one search is cheaper than keeping a set for each.
const MOST_SETS_TO_JOIN: usize = 4;

/// A set of constituents or of terminals.
#[derive(Clone, Default)]
pub struct Set(Vec<u64>);

impl Set {
    pub fn reset(&mut self, size: usize) {
        self.0.clear();
        self.0.resize(size.div_ceil(64), 0);
    }

    #[inline]
    pub fn contains(&self, member: u32) -> bool {
        self.0.get(member as usize / 64).is_some_and(|word| word & bit(member as usize) != 0)
    }

    /// Whether it is new.
    #[inline]
    pub fn insert(&mut self, member: u32) -> bool {
        let is_new = !self.contains(member);
        self.0[member as usize / 64] |= bit(member as usize);
        is_new
    }
}

#[derive(Default)]
pub struct Corners {
    /// For each constituent, those that can begin with it.
    above_constituent: Jagged<u32>,
    above_terminal: Jagged<u32>,
    /// For each terminal, all constituents that can begin with it.
    known: Vec<OnceLock<Set>>,
    used: Set,
}

impl Corners {
    pub fn of(machine: &Machine) -> Self {
        let (mut constituents, mut terminals) = (Vec::new(), Vec::new());
        for (own, sequence) in machine.sequences() {
            for &next in sequence {
                match next {
                    Next::Call { constituent, .. } => constituents.push((constituent, own)),
                    Next::Terminal(terminal) => terminals.push((terminal.0, own)),
                    Next::End => {}
                }
                if machine.length(next) > 0 {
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

    /// Fills `out` with the constituents that can begin with one of the terminals.
    pub fn beginning_with(&self, terminals: &[Terminal], out: &mut Set) {
        if terminals.is_empty() || terminals.len() > MOST_SETS_TO_JOIN {
            return self.search(terminals, out);
        }
        out.reset(self.above_constituent.len());
        for &terminal in terminals {
            let known = self.known[terminal.0 as usize].get_or_init(|| {
                let mut own = Set::default();
                self.search(&[terminal], &mut own);
                own
            });
            out.0.iter_mut().zip(&known.0).for_each(|(word, own)| *word |= own);
        }
    }

    fn search(&self, terminals: &[Terminal], out: &mut Set) {
        out.reset(self.above_constituent.len());
        let mut open: Vec<&[u32]> =
            terminals.iter().map(|terminal| &self.above_terminal[terminal.0 as usize]).collect();
        while let Some(above) = open.pop() {
            let new = above.iter().filter(|&&constituent| out.insert(constituent));
            open.extend(new.map(|&constituent| &self.above_constituent[constituent as usize]));
        }
    }
}

/// The terminals that the mark can follow, with no text between them.
pub fn before_mark(machine: &Machine, mark: Terminal) -> Set {
    let (mut beginning, mut followed, mut terminals) = <(Set, Set, Set)>::default();
    machine.corners.search(&[mark], &mut beginning);
    followed.reset(machine.constituents.len());
    terminals.reset(machine.corners.terminal_count());
    let all = if machine.corners.uses(mark) { machine.constituents.len() as u32 } else { 0 };
    let mut open: Vec<u32> = (0..all).collect();
    while let Some(own) = open.pop() {
        for sequence in machine.sequences_of(own) {
            let mut is_followed = followed.contains(own);
            for &next in sequence.iter().rev() {
                let begins = match next {
                    Next::Call { constituent, .. } => {
                        if is_followed && followed.insert(constituent) {
                            open.push(constituent);
                        }
                        beginning.contains(constituent)
                    }
                    Next::Terminal(terminal) => {
                        if is_followed {
                            terminals.insert(terminal.0);
                        }
                        terminal == mark
                    }
                    Next::End => false,
                };
                is_followed = begins || is_followed && machine.length(next) == 0;
            }
        }
    }
    terminals
}
