//! The ranges that each pass has touched, for the playground's charts.

use std::collections::{BTreeMap, BTreeSet};

use rangeguide_runtime::base::ids::PredicateId;
use rangeguide_runtime::base::rows::bit;
use rangeguide_runtime::engines::descent::{Descent, Task};
use rangeguide_runtime::engines::guide::Guide;
use rangeguide_runtime::tables::plan::{Kind, Plan};

/// The cells are by their ranges, none of which is empty.
#[derive(Default)]
pub struct Trace {
    /// What the guide has kept. `None` if it has not run, or has rejected the sentence.
    pub guide: Option<Cells>,
    /// What the engine has asked about.
    pub engine: Cells,
    pub items: usize,
}

pub type Cells = BTreeMap<(usize, usize), Cell>;

#[derive(Default)]
pub struct Cell {
    /// The arguments that lie on the range, those of helpers included.
    pub count: usize,
    /// The user's predicates, each with the number of its argument if it has several.
    pub names: BTreeSet<String>,
}

impl Trace {
    pub(super) fn record_guide(&mut self, task: Task<'_>, guide: &dyn Guide) {
        let (plan, layout) = (&task.tables.derived.plan, task.input.layout);
        let cells = self.guide.insert(Cells::new());
        for predicate in (0..plan.predicates.len()).map(PredicateId::new) {
            let arguments = 0..plan.predicate(predicate).arity;
            for (argument, rows) in
                arguments.filter_map(|at| Some((at, guide.rows(predicate, at)?)))
            {
                for from in 0..layout.positions {
                    let ends = (from..layout.positions)
                        .filter(|&to| rows[layout.word_of(from, to)] & bit(to) != 0);
                    ends.for_each(|to| add(cells, plan, (predicate, argument), (from, to)));
                }
            }
        }
    }

    pub(super) fn record_engine(&mut self, plan: &Plan, engine: &Descent) {
        for (predicate, boundaries) in engine.visited() {
            self.items += 1;
            for (argument, ends) in boundaries.chunks(2).enumerate() {
                add(
                    &mut self.engine,
                    plan,
                    (predicate, argument),
                    (ends[0] as usize, ends[1] as usize),
                );
            }
        }
    }
}

fn add(
    cells: &mut Cells,
    plan: &Plan,
    (id, argument): (PredicateId, usize),
    range: (usize, usize),
) {
    if range.0 < range.1 {
        let (predicate, cell) = (plan.predicate(id), cells.entry(range).or_default());
        cell.count += 1;
        cell.names.extend((predicate.kind == Kind::User).then(|| match predicate.arity {
            1 => predicate.name.clone(),
            _ => format!("{}.{}", predicate.name, argument + 1),
        }));
    }
}
