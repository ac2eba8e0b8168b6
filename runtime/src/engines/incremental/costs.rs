//! The probabilities of a PMCFG as costs, and the cheapest way to each item of a chart.

use super::chart::{Chart, Column, Item, Ref};
use super::machine::{Machine, Next};
use crate::base::closure;
use crate::model::pmcfg::syntax::{Concrete, Label, Production};

/// Costs are whole numbers, so that sums do not depend on their order.
const UNITS_PER_NAT: f64 = (1u64 << 36) as f64;

/// `logprobs` are those of the functions, if the grammar has any.
pub fn of_label(label: Label, logprobs: Option<&[f64]>) -> u64 {
    match (label, logprobs) {
        (Label::Function(function), Some(all)) => (-all[function as usize] * UNITS_PER_NAT) as u64,
        _ => 0,
    }
}

pub fn logprob(cost: u64) -> f64 {
    0.0 - cost as f64 / UNITS_PER_NAT
}

/// The cost of an item is that of the cheapest partial tree that has read the input up to it.
pub struct Forward<'a> {
    pub machine: &'a Machine,
    pub concrete: &'a Concrete,
    pub logprobs: Option<&'a [f64]>,
    pub columns: Vec<ColumnCosts>,
}

pub struct ColumnCosts {
    /// For each fresh category, the cost of its cheapest tree.
    inside: Vec<u64>,
    /// For each goal, the cost of the cheapest partial tree around it.
    outside: Vec<u64>,
}

impl<'a> Forward<'a> {
    /// Works out the columns that the chart has after the first `shared`, which are kept if known.
    pub fn follow(&mut self, chart: &Chart, shared: usize) {
        self.columns.truncate(shared);
        while let Some(column) = chart.columns.get(self.columns.len()) {
            let inside = self.inside_costs(chart, column);
            self.columns.push(ColumnCosts { inside, outside: Vec::new() });
            let (outside, last) = (self.outside_costs(chart, column), self.columns.len() - 1);
            self.columns[last].outside = outside;
        }
    }

    pub fn cost(&self, chart: &Chart, item: Item) -> u64 {
        let outside = self.columns[item.goal.column as usize].outside[item.goal.index as usize];
        outside.saturating_add(self.inside(chart, item, None))
    }

    pub fn production(&self, chart: &Chart, goal: Ref, production: u32) -> &'a Production {
        let constituent = chart.constituent(goal);
        self.concrete.production(self.machine.production(self.concrete, constituent, production))
    }

    /// The cost of an item's function and of its arguments so far, but for one of them.
    fn inside(&self, chart: &Chart, item: Item, except: Option<u16>) -> u64 {
        let production = self.production(chart, item.goal, item.production);
        let arguments = chart.arguments(item.arguments, production.arguments.len()).zip(0..);
        let counted = arguments.filter(|&(_, place)| Some(place) != except);
        let costs = counted.map(|(category, _)| self.known_inside(category));
        costs.fold(of_label(production.label, self.logprobs), u64::saturating_add)
    }

    /// It is 0 for an original category, and for one of the column that is being worked out.
    fn known_inside(&self, category: Ref) -> u64 {
        let column = self.columns.get(category.column as usize);
        column.map_or(0, |column| column.inside[category.index as usize])
    }

    fn inside_costs(&self, chart: &Chart, column: &Column) -> Vec<u64> {
        let here = self.columns.len() as u32;
        let rules = column.categories.iter().zip(0..).flat_map(|(fresh, category)| {
            column.productions_of(category).map(move |found| {
                let (goal, production, arguments) = (fresh.goal, found.production, found.arguments);
                let arity = self.production(chart, goal, production).arguments.len();
                let needs = chart.arguments(arguments, arity).filter(move |at| at.column == here);
                let cost = self.inside(chart, Item { dot: 0, production, goal, arguments }, None);
                (category, cost, needs.map(|argument| argument.index))
            })
        });
        least(column.categories.len(), rules)
    }

    fn outside_costs(&self, chart: &Chart, column: &Column) -> Vec<u64> {
        let here = self.columns.len() as u32 - 1;
        let rules = (0..column.goals.len() as u32).flat_map(|goal| {
            column.waiters_of(goal).map(move |item| {
                let called = match self.machine.symbols[item.dot as usize] {
                    Next::Call { argument, .. } => Some(argument),
                    Next::Terminal(_) | Next::End { .. } => None,
                };
                let (cost, Ref { column, index }) = (self.inside(chart, item, called), item.goal);
                if column == here {
                    return (goal, cost, Some(index));
                }
                let around = self.columns[column as usize].outside[index as usize];
                (goal, cost.saturating_add(around), None)
            })
        });
        least(column.goals.len(), rules.chain((here == 0).then_some((Ref::ROOT.index, 0, None))))
    }
}

fn least<Needs: IntoIterator<Item = u32>>(
    symbols: usize,
    rules: impl IntoIterator<Item = (u32, u64, Needs)>,
) -> Vec<u64> {
    let found = closure::cheapest(symbols, rules).into_iter();
    found.map(|found| found.map_or(u64::MAX, |found| found.cost)).collect()
}
