//! What the guide learns from a search that has found no parse.
//!
//! The guide is too hopeful where it takes the arguments of a predicate from different derivations.
//! A predicate with one argument is the same item in both grammars, so the search has either found
//! its true cost, or shown that it costs more than the bound left for it. Raising the guide's cost
//! to that **floor** mends all such places at once.

use rangeguide_runtime::base::budget::Limit;
use rangeguide_runtime::base::ids::Position;
use rangeguide_runtime::engines::best::{Chart, Cost, NAT};

use super::project::Node;
use super::weights::FREE;
use super::{Task, WeightedGuide};

/// Less is what rounding alone makes.
const LEAST_RISE: Cost = NAT / 8;

pub struct Floor {
    pub length: u32,
    pub node: Node,
    pub start: Position,
    pub cost: Cost,
}

impl WeightedGuide {
    /// Lets the wholes of this chart hold at their costs, though the grammar may lack their rules.
    /// None is empty, and the inside pass has yet to run.
    pub fn give(&mut self, task: &Task<'_>, chart: &Chart) {
        self.given.extend(chart.wholes().map(|(id, [start, end])| Floor {
            length: end - start,
            node: task.grammar.arguments[chart.predicate(id).index()][0],
            start,
            cost: chart.cost(id),
        }));
        self.given.sort_unstable_by_key(|given| (given.length, given.start));
    }

    /// The search keeps the wholes of this chart with their derivations, so later estimates leave
    /// out what lies under them.
    pub fn settle(&mut self, task: &Task<'_>, chart: &Chart) -> Result<(), Limit> {
        let budget = &task.budget.beside(self.inside.bytes() + self.through.bytes());
        self.settled.reset(task.grammar.node_count(), self.rows.size, budget)?;
        for (id, [start, end]) in chart.wholes() {
            let node = task.grammar.arguments[chart.predicate(id).index()][0];
            if !self.settled.has(node) {
                self.settled.add(node, budget)?;
            }
            let at = self.rows.starts[(end - start) as usize] + start;
            self.settled.of_mut(node)[at as usize] = 0;
        }
        Ok(())
    }

    /// The chart has all items that the last estimates allow within their bound. Returns a cost
    /// that no parse is below.
    pub fn learn(&mut self, task: &Task<'_>, chart: &Chart) -> Result<Cost, Limit> {
        let Some(unit) = self.unit.filter(|&unit| unit != FREE) else { return Ok(0) };
        let (end, mut floors) = (task.axioms.end, Vec::new());
        for (node, whole) in (0..).zip(&task.grammar.wholes) {
            let Some(predicate) = whole.filter(|_| self.through.has(node)) else { continue };
            let ranges =
                (0..=end).flat_map(|length| (0..=end - length).map(move |at| (length, at)));
            let known = self.through.of(node).iter().zip(self.inside.of(node));
            for ((length, start), (&through, &inside)) in ranges.zip(known).skip(end as usize + 1) {
                let Some(slack) = self.limit.checked_sub(through) else { continue };
                let guessed = Cost::from(inside) << unit;
                let found = chart.find(predicate, &[start, start + length]);
                let cost = found.map_or(guessed + (Cost::from(slack) << unit), |id| chart.cost(id));
                if cost >= guessed + LEAST_RISE {
                    floors.push(Floor { length, node, start, cost });
                }
            }
            task.budget.check(self.bytes() + size_of_val(&floors[..]))?;
        }
        self.floors.append(&mut floors);
        self.floors
            .sort_unstable_by_key(|floor| (floor.length, floor.start, floor.node, !floor.cost));
        self.floors.dedup_by_key(|floor| (floor.length, floor.start, floor.node));
        self.run_inside(task, unit)?;
        Ok(Cost::from(self.best) << unit)
    }
}
