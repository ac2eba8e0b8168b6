//! Where each terminal occurs in one input. Its size does not depend on the grammar's.

use std::ops::Index;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Scan;
use crate::base::ids::TerminalId;

/// Indexed by a terminal, it gives the scans of that in order.
pub struct Scans {
    all: Vec<Scan>,
    terminals: Vec<TerminalId>,
    /// Where the scans of each terminal that occurs begin and end in `all`.
    spans: FxHashMap<TerminalId, (u32, u32)>,
}

impl Scans {
    pub fn new(mut found: Vec<(TerminalId, Scan)>) -> Self {
        found.sort_unstable();
        found.dedup();
        let groups = || found.chunk_by(|one, next| one.0 == next.0);
        let terminals: Vec<TerminalId> = groups().map(|group| group[0].0).collect();
        let mut spans = FxHashMap::with_capacity_and_hasher(terminals.len(), FxBuildHasher);
        let mut start = 0;
        for group in groups() {
            let end = start + group.len() as u32;
            spans.insert(group[0].0, (start, end));
            start = end;
        }
        Self { all: found.iter().map(|&(_, scan)| scan).collect(), terminals, spans }
    }

    /// Those of all terminals.
    pub fn items(&self) -> &[Scan] {
        &self.all
    }

    /// Those that occur, in order.
    pub fn terminals(&self) -> &[TerminalId] {
        &self.terminals
    }

    pub fn by_terminal(&self) -> impl Iterator<Item = (TerminalId, &[Scan])> {
        self.terminals.iter().map(|&terminal| (terminal, &self[terminal.index()]))
    }

    #[inline]
    pub fn has(&self, terminal: TerminalId) -> bool {
        self.spans.contains_key(&terminal)
    }
}

impl Index<usize> for Scans {
    type Output = [Scan];

    #[inline]
    fn index(&self, terminal: usize) -> &[Scan] {
        let span = self.spans.get(&TerminalId::new(terminal));
        span.map_or(&[], |&(start, end)| &self.all[start as usize..end as usize])
    }
}
