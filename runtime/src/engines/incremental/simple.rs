//! Parses a whole input with a simple RCG, and fills the forest that `descent` would.

use super::chart::{Chart, Item, Ref};
use super::corners::Corners;
use super::filters::{self, EarleyFilters, Filters};
use super::graph::{Graph, Node};
use super::machine::Machine;
use super::packed::{Nodes, Packed};
use super::rules::{Meaning, Translation};
use super::run::Incremental;
use super::shortcuts;
use super::terminal::Terminal;
use crate::base::budget::Limit;
use crate::base::ids::Position;
use crate::base::jagged::Jagged;
use crate::engines::descent::Task;
use crate::engines::guide::Guide;
use crate::forest::{Forest, push_step, steps_in};
use crate::input::lexer::Scan;
use crate::model::pmcfg::syntax::{Concrete, Label};
use crate::tables::plan::Part;

impl Incremental {
    /// With filters this is the Earley engine, which orders the clauses for them. Without, it is
    /// the PMCFG engine, which takes them as they are.
    pub fn parse_simple(
        &mut self,
        task: Task<'_>,
        guide: &dyn Guide,
        earley: Option<EarleyFilters>,
    ) -> Result<Forest, Limit> {
        let Task { tables, input, selection, budget, .. } = task;
        let translation = Translation {
            tables,
            rules_of: &|predicate| {
                let selected = selection.rules_of(predicate).iter().copied();
                selected.filter(|&rule| guide.keeps(rule)).collect()
            },
            fillings: &|class| input.tuples.get(&class).map_or(0, Vec::len),
            is_ordered: earley.is_some(),
            tells_clauses: input.has_tree_sets(),
        };
        let (concrete, meanings) = translation.from(task.start, &budget)?;
        let machine = Machine::new(&concrete, 0, &budget)?;
        let scans: Jagged<Scan> = meanings.iter().map(|meaning| scans_of(&task, meaning)).collect();
        // Each position has a node of the graph, and a list of the items that come to it.
        let of_positions = input.layout.positions * (size_of::<Node>() + size_of::<Vec<Item>>());
        let budget = budget.beside(of_positions);
        budget.check(0)?;
        let mut graph = Graph::with_positions(input.layout.positions);
        for (list, category) in scans.iter().zip(0..) {
            list.iter().for_each(|scan| graph.add(scan.from, Terminal::token(category), scan.to));
        }
        let rows = machine.constituents.iter().map(|constituent| {
            let meaning = &meanings[constituent.category as usize];
            guide.rows(
                meaning.part.call()?,
                (*meaning.order.get(constituent.place as usize)?).into(),
            )
        });
        let deadlines = earley.map_or(Vec::new(), |on| {
            let productions = |category: u32| concrete.productions[category as usize].len();
            let occurrences = |category: u32| {
                meanings[category as usize].part.call().is_none().then(|| &scans[category as usize])
            };
            filters::deadlines(&machine, on, input.lattice.end(), productions, occurrences)
        });
        let is_whole = (machine.constituents.iter())
            .map(|constituent| meanings[constituent.category as usize].order.len() == 1)
            .collect();
        let filters = Filters { deadlines, rows: rows.collect(), layout: input.layout, is_whole };
        let grammar = (&machine, &Corners::of(&machine));
        let Some((mut chart, root)) = self.parse(grammar, &filters, &graph.sorted(), budget)?
        else {
            return Ok(Forest::default());
        };
        if self.has_shortcuts() {
            shortcuts::fill_in((&mut chart, root), (&machine, &concrete), &budget)?;
        }
        let packed = Packed::of((&chart, root), (&machine, &concrete), &budget)?;
        let reading =
            Reading { chart: &chart, machine: &machine, concrete: &concrete, meanings: &meanings };
        reading.nodes(&packed, &scans).forest(&[0], &budget.beside(chart.bytes()))
    }
}

fn scans_of(task: &Task<'_>, meaning: &Meaning) -> Vec<Scan> {
    let Part::Terminal(terminal) = meaning.part else { return Vec::new() };
    let anchor = task.tables.model.lexicon().and_then(|lexicon| lexicon.tied_anchor(terminal));
    let tuple =
        meaning.pin.and_then(|(class, way)| task.input.tuples.get(&class)?.get(way as usize));
    let fits = |scan: &&Scan| {
        let anchors = tuple.map_or(std::slice::from_ref(&scan.token), |tuple| tuple);
        anchor.is_none_or(|anchor| anchors.get(usize::from(anchor.place)) == Some(&scan.token))
            && meaning.clause.is_none_or(|clause| task.input.allows(clause, anchors))
    };
    task.input.scans[terminal.index()].iter().filter(fits).copied().collect()
}

/// Reads fresh categories as items of the plan.
struct Reading<'a> {
    chart: &'a Chart,
    machine: &'a Machine,
    concrete: &'a Concrete,
    meanings: &'a [Meaning],
}

impl Reading<'_> {
    fn nodes(&self, packed: &Packed, scans: &Jagged<Scan>) -> Nodes {
        let (mut nodes, mut steps) = (Nodes::default(), Vec::new());
        for (&fresh, found) in packed.categories.iter().zip(packed.steps.iter()) {
            let (category, boundaries) = self.item(fresh);
            let Meaning { part, pin, .. } = self.meanings[category];
            if part.call().is_some() {
                for step in steps_in(found) {
                    if let Label::Function(rule) = self.concrete.production(step.source).label {
                        push_step(&mut steps, rule, step.children);
                    }
                }
            } else {
                let all = &scans[category];
                let later = &all[all.partition_point(|scan| scan.from < boundaries[0])..];
                let tokens = later
                    .iter()
                    .take_while(|scan| [scan.from, scan.to] <= [boundaries[0], boundaries[1]]);
                for scan in tokens.filter(|scan| scan.to == boundaries[1]) {
                    push_step(&mut steps, scan.token.0, &[]);
                }
            }
            let tuple = pin.filter(|_| part.call().is_none()).map_or(0, |(_, way)| way as usize);
            nodes.parts.push((part, tuple));
            nodes.boundaries.push(boundaries);
            nodes.steps.push(steps.drain(..));
        }
        nodes
    }

    /// The original category, and the ranges that have been found for it.
    fn item(&self, mut fresh: Ref) -> (usize, smallvec::SmallVec<[Position; 8]>) {
        let (mut category, mut boundaries) = (0, smallvec::SmallVec::new());
        while fresh != Ref::ORIGINAL {
            let (origin, goal) = self.chart.goal_of(fresh);
            let constituent = self.machine.constituents[goal.constituent as usize];
            category = constituent.category as usize;
            let order = &self.meanings[category].order;
            let argument = usize::from(order[constituent.place as usize]);
            boundaries.resize(2 * order.len(), 0);
            boundaries[2 * argument] = self.chart.column(origin).position;
            boundaries[2 * argument + 1] = self.chart.column(fresh).position;
            fresh = goal.category;
        }
        (category, boundaries)
    }
}
