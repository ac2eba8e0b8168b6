//! The full SX estimate (Kallmeyer and Maier 2010, section 4.1): the least outside cost of an item
//! by its predicate and all its boundaries, whatever the words are.
//!
//! Predicates with the same gaps form a **class**. The search lists the items and steps of the
//! classes once, and each of those stands for all the predicates or rules of its class.

use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_runtime::base::ids::{Position, PredicateId};
use rangeguide_runtime::engines::best::{
    Axioms, BinaryGrammar, Chart, Cost, Estimate, Gap, Joins, NoEstimate, Outside, Rule, Search,
    Source, Step, Task,
};
use rustc_hash::FxHashMap;

use super::by_lengths::{NEVER, estimate, lower, rounded};

/// The table for the inputs of one length.
pub struct ByBoundaries {
    /// For each predicate, its class and its place in that.
    members: Vec<(PredicateId, usize)>,
    chart: Chart,
    /// For each item of the chart, where the costs of its class begin.
    starts: Vec<usize>,
    costs: Vec<u32>,
}

struct Classes {
    grammar: BinaryGrammar,
    members: Vec<(PredicateId, usize)>,
    sizes: Vec<usize>,
    /// For each rule of `grammar`, those that it stands for.
    rules: Vec<Vec<Member>>,
}

/// A rule, by the places of its predicates in their classes.
struct Member {
    head: usize,
    calls: [usize; 2],
    cost: u32,
}

impl Classes {
    fn new(original: &BinaryGrammar) -> Self {
        let (mut predicates, mut members, mut sizes) = (Vec::new(), Vec::new(), Vec::new());
        let mut classes = FxHashMap::default();
        for predicate in &original.predicates {
            let class = *classes.entry(&predicate.gaps).or_insert_with(|| {
                predicates.push(predicate.clone());
                sizes.push(0);
                sizes.len() - 1
            });
            members.push((PredicateId::new(class), sizes[class]));
            sizes[class] += 1;
        }
        let (mut class_rules, mut rules, mut ids) = (Vec::new(), Vec::new(), FxHashMap::default());
        for rule in &original.rules {
            let class = |predicate: &PredicateId| members[predicate.index()].0;
            let calls = rule.calls.iter().map(class).collect();
            let class_rule = Rule { head: class(&rule.head), calls, cost: 0, ..rule.clone() };
            let id = *ids
                .entry((class_rule.head, class_rule.calls.clone(), class_rule.shape))
                .or_insert_with(|| {
                    class_rules.push(class_rule);
                    rules.push(Vec::new());
                    rules.len() - 1
                });
            let place = |predicate: PredicateId| members[predicate.index()].1;
            let calls = [place(rule.calls[0]), place(rule.calls[rule.calls.len() - 1])];
            rules[id].push(Member { head: place(rule.head), calls, cost: rounded(rule.cost) });
        }
        let grammar = BinaryGrammar::of_rules(predicates, class_rules, original.shapes.clone());
        Self { grammar, members, sizes, rules }
    }
}

/// In how many ways so many boundaries can lie in order.
fn placements(boundaries: usize, positions: usize) -> f64 {
    let factor = |taken: usize| positions.saturating_sub(taken) as f64 / (taken + 1) as f64;
    (0..boundaries).map(factor).product()
}

impl ByBoundaries {
    /// About the size of the table, and of what it is made from.
    pub fn bytes_for(grammar: &BinaryGrammar, length: usize) -> usize {
        let Classes { grammar: classes, sizes, .. } = Classes::new(grammar);
        let items = classes.predicates.iter().zip(sizes).map(|(class, size)| {
            let loose = class.gaps.iter().filter(|&&gap| gap != Gap::Filled).count();
            placements(2 * class.arity(), length + 1 + loose) * (8 * size + 200) as f64
        });
        let steps = classes.rules.iter().map(|rule| {
            let boundaries = classes.shape(rule).iter().map(|argument| argument.len() + 1).sum();
            placements(boundaries, length + 1) * 30.0
        });
        items.chain(steps).sum::<f64>() as usize
    }

    pub fn new(grammar: &BinaryGrammar, length: usize, budget: &Budget) -> Result<Self, Limit> {
        let classes = Classes::new(grammar);
        let (unary, start_place) = classes.members[grammar.start.index()];
        let mut axioms = Axioms { all: Vec::new(), end: length as Position };
        axioms.add_everywhere(unary, 1);
        grammar.empty.into_iter().for_each(|_| axioms.add_everywhere(unary, 0));
        let (joins, mut search) = (&Joins::new(&classes.grammar), Search::default());
        let (axioms, bound, budget) = (&axioms, Cost::MAX, *budget);
        let task =
            Task { grammar: &classes.grammar, joins, axioms, bound, is_exhaustive: true, budget };
        search.run(&task, &NoEstimate)?;
        let (chart, mut steps) = search.into_found();

        let (mut starts, mut lengths, mut size) = (Vec::new(), Vec::new(), 0);
        for item in 0..chart.item_count() as u32 {
            starts.push(size);
            size += classes.sizes[chart.predicate(item).index()];
            lengths
                .push(chart.boundaries(item).chunks(2).map(|ends| ends[1] - ends[0]).sum::<u32>());
        }
        let budget = budget.beside(chart.bytes() + size_of_val(&steps[..]) + 8 * size);
        budget.check(0)?;
        let (mut inside, mut outside) = (vec![NEVER; size], vec![NEVER; size]);
        for axiom in &axioms.all {
            let Some(item) = chart.find(unary, &axiom.range) else { continue };
            for (id, predicate) in grammar.predicates.iter().enumerate() {
                let is_empty = grammar.empty == Some(PredicateId::new(id));
                if if lengths[item as usize] == 0 { is_empty } else { predicate.is_lexical } {
                    inside[starts[item as usize] + classes.members[id].1] = 0;
                }
            }
        }
        if let Some(root) = chart.find(unary, &[0, axioms.end]) {
            outside[starts[root as usize] + start_place] = 0;
        }

        // A step with a call as long as its head may be part of a cycle, and has to be repeated.
        let rank = |step: &Step| {
            let length = lengths[step.head as usize];
            (length, step.source.calls().iter().any(|&call| lengths[call as usize] == length))
        };
        steps.sort_unstable_by_key(rank);
        let groups: Vec<&[Step]> = steps.chunk_by(|a, b| rank(a) == rank(b)).collect();
        let sweep = |group: &[Step], relax: &mut dyn FnMut(&Step) -> bool| loop {
            let mut is_changed = false;
            for some in group.chunks(1024) {
                is_changed =
                    some.iter().fold(is_changed, |is_changed, step| is_changed | relax(step));
                budget.check(0)?;
            }
            if !(is_changed && rank(&group[0]).1) {
                return Ok::<(), Limit>(());
            }
        };
        let table = Steps { rules: &classes.rules, starts: &starts };
        for group in &groups {
            sweep(group, &mut |step| table.pass_up(step, &mut inside))?;
        }
        for group in groups.iter().rev() {
            sweep(group, &mut |step| table.pass_down(step, &inside, &mut outside))?;
        }
        Ok(Self { members: classes.members, chart, starts, costs: outside })
    }

    pub fn bytes(&self) -> usize {
        self.chart.bytes() + size_of_val(&self.starts[..]) + size_of_val(&self.costs[..])
    }
}

struct Steps<'a> {
    rules: &'a [Vec<Member>],
    starts: &'a [usize],
}

impl Steps<'_> {
    /// Its rules, and where the costs of its head and of its calls begin.
    fn of(&self, step: &Step) -> (&[Member], usize, usize, Option<usize>) {
        let start = |item: u32| self.starts[item as usize];
        let (rules, first, second) = match step.source {
            Source::Axiom(_) => (&[][..], step.head, None),
            Source::Unary(rule, call) => (&self.rules[rule as usize][..], call, None),
            Source::Binary(rule, [a, b]) => (&self.rules[rule as usize][..], a, Some(b)),
        };
        (rules, start(step.head), start(first), second.map(start))
    }

    /// Returns whether some cost got lower.
    fn pass_up(&self, step: &Step, inside: &mut [u32]) -> bool {
        let (rules, head, first, second) = self.of(step);
        rules.iter().fold(false, |is_lower, rule| {
            let beside = second.map_or(0, |second| inside[second + rule.calls[1]]);
            let total =
                inside[first + rule.calls[0]].saturating_add(beside).saturating_add(rule.cost);
            is_lower | lower(&mut inside[head + rule.head], total)
        })
    }

    fn pass_down(&self, step: &Step, inside: &[u32], outside: &mut [u32]) -> bool {
        let (rules, head, first, second) = self.of(step);
        rules.iter().fold(false, |is_lower, rule| {
            let above = outside[head + rule.head].saturating_add(rule.cost);
            let (first, second) = (first + rule.calls[0], second.map(|at| at + rule.calls[1]));
            let Some(second) = second else { return is_lower | lower(&mut outside[first], above) };
            is_lower
                | lower(&mut outside[first], above.saturating_add(inside[second]))
                | lower(&mut outside[second], above.saturating_add(inside[first]))
        })
    }
}

impl Outside for ByBoundaries {
    fn estimate(&self, predicate: PredicateId, boundaries: &[Position]) -> Option<Estimate> {
        let (class, place) = self.members[predicate.index()];
        estimate(self.costs[self.starts[self.chart.find(class, boundaries)? as usize] + place])
    }
}
