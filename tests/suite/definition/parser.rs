//! Tries every instantiation of every clause, and takes the least fixed point.

use std::collections::{BTreeMap, BTreeSet};

use super::forest::{Range, Steps};
use super::{Argument, BuiltIn, Clause, Forest, Grammar, Item, Literal, Step, Symbol};

/// Each letter of `input` is a token. A predicate that is negated, or called before a cut, must not
/// depend on the clause that does so.
pub fn parse(grammar: &Grammar, input: &str) -> Forest {
    let root =
        Item { predicate: grammar.clauses[0].head.predicate, ranges: vec![(0, input.len())] };
    let mut parser = Parser { grammar, input, settled: Steps::new() };
    parser.holds(&root);
    Forest::new(root, parser.settled)
}

struct Parser<'a> {
    grammar: &'a Grammar,
    input: &'a str,
    /// The true steps of each item that has been decided.
    settled: Steps,
}

/// A clause that is instantiated up to some literal.
#[derive(Clone, Default)]
struct Instance {
    variables: BTreeMap<usize, Range>,
    calls: Vec<Item>,
}

impl Parser<'_> {
    fn holds(&mut self, goal: &Item) -> bool {
        let (mut unproven, mut open) = (Steps::new(), vec![goal.clone()]);
        while let Some(item) = open.pop() {
            if !self.settled.contains_key(&item) && !unproven.contains_key(&item) {
                let steps = self.steps_of(&item);
                open.extend(steps.iter().flat_map(|step| step.calls.clone()));
                unproven.insert(item, steps);
            }
        }
        for item in unproven.keys() {
            self.settled.entry(item.clone()).or_default();
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (item, steps) in &mut unproven {
                let is_true = |step: &Step| step.calls.iter().all(|c| !self.settled[c].is_empty());
                let (proven, rest): (BTreeSet<_>, _) =
                    std::mem::take(steps).into_iter().partition(is_true);
                *steps = rest;
                has_grown |= !proven.is_empty();
                self.settled.get_mut(item).unwrap().extend(proven);
            }
        }
        !self.settled[goal].is_empty()
    }

    /// The steps with this head whose conditions hold. Their calls may or may not.
    fn steps_of(&mut self, item: &Item) -> BTreeSet<Step> {
        let mut steps = BTreeSet::new();
        for (Clause { head, body }, clause) in self.grammar.clauses.iter().zip(1..) {
            if head.predicate != item.predicate {
                continue;
            }
            let mut instances = vec![Instance::default()];
            for (argument, &range) in head.arguments.iter().zip(&item.ranges) {
                instances =
                    instances.into_iter().flat_map(|one| self.lay(argument, range, one)).collect();
            }
            for literal in body {
                instances = self.pass(literal, instances);
            }
            steps.extend(instances.into_iter().map(|one| Step { clause, calls: one.calls }));
        }
        steps
    }

    /// The instances that get past one literal of the body.
    fn pass(&mut self, literal: &Literal, mut instances: Vec<Instance>) -> Vec<Instance> {
        let mut passed = Vec::new();
        match literal {
            Literal::Positive(call) => {
                for (mut instance, ranges) in self.place(&call.arguments, instances) {
                    instance.calls.push(Item { predicate: call.predicate, ranges });
                    passed.push(instance);
                }
            }
            Literal::Negative(call) => {
                for (instance, ranges) in self.place(&call.arguments, instances) {
                    if !self.holds(&Item { predicate: call.predicate, ranges }) {
                        passed.push(instance);
                    }
                }
            }
            Literal::BuiltIn { negated, test, arguments } => {
                // An argument is a text, so only its variables need ranges, and they need not touch.
                let variables =
                    arguments.iter().flatten().filter(|s| matches!(s, Symbol::Variable(_)));
                let ranged: Vec<Argument> = variables.map(|&variable| vec![variable]).collect();
                for (instance, _) in self.place(&ranged, instances) {
                    let texts: Vec<_> = arguments.iter().map(|a| self.text(a, &instance)).collect();
                    if self.is_true(test, &texts) != *negated {
                        passed.push(instance);
                    }
                }
            }
            Literal::Cut(variable) => {
                instances.retain(|instance| instance.calls.iter().all(|call| self.holds(call)));
                let first = instances.iter().map(|instance| instance.variables[variable]).min();
                passed.extend(
                    instances.into_iter().filter(|one| Some(one.variables[variable]) == first),
                );
            }
        }
        passed
    }

    fn is_true(&self, test: &BuiltIn, texts: &[String]) -> bool {
        match test {
            BuiltIn::StrEq => texts[0] == texts[1],
            BuiltIn::StrEqLen => texts[0].len() == texts[1].len(),
            BuiltIn::StrLen(length) => texts[0].len() == *length,
            BuiltIn::First(set) => set.contains(&texts[0].chars().next()),
            BuiltIn::Last(set) => set.contains(&texts[0].chars().last()),
            BuiltIn::Lex(letters) => letters.iter().all(|&letter| self.input.contains(letter)),
            BuiltIn::True => true,
            BuiltIn::False => false,
        }
    }

    fn text(&self, argument: &[Symbol], instance: &Instance) -> String {
        let spell = |symbol: &Symbol| match symbol {
            Symbol::Terminal(letter) => letter.to_string(),
            Symbol::Variable(number) => {
                let (from, to) = instance.variables[number];
                self.input[from..to].into()
            }
        };
        argument.iter().map(spell).collect()
    }

    /// Every way to put the arguments anywhere in the input.
    fn place(
        &self,
        arguments: &[Argument],
        instances: Vec<Instance>,
    ) -> Vec<(Instance, Vec<Range>)> {
        let mut placed: Vec<_> = instances.into_iter().map(|one| (one, Vec::new())).collect();
        for argument in arguments {
            for (instance, ranges) in std::mem::take(&mut placed) {
                for range in self.ranges_to_try(argument, &instance) {
                    let laid = self.lay(argument, range, instance.clone());
                    placed.extend(
                        laid.into_iter().map(|one| (one, [&ranges[..], &[range]].concat())),
                    );
                }
            }
        }
        placed
    }

    fn ranges_to_try(&self, argument: &[Symbol], instance: &Instance) -> Vec<Range> {
        let end = self.input.len();
        match argument {
            [Symbol::Variable(only)] if instance.variables.contains_key(only) => {
                vec![instance.variables[only]]
            }
            _ => (0..=end).flat_map(|from| (from..=end).map(move |to| (from, to))).collect(),
        }
    }

    /// Every way to make the symbols cover just this range, each touching the next.
    fn lay(&self, symbols: &[Symbol], (from, to): Range, instance: Instance) -> Vec<Instance> {
        match symbols {
            [] if from == to => vec![instance],
            [Symbol::Terminal(letter), rest @ ..] if self.input[from..to].starts_with(*letter) => {
                self.lay(rest, (from + 1, to), instance)
            }
            [Symbol::Variable(number), rest @ ..] => {
                let known = instance.variables.get(number);
                let ends =
                    (from..=to).filter(|&end| known.is_none_or(|&range| range == (from, end)));
                let go_on = |end| {
                    let mut instance = instance.clone();
                    instance.variables.insert(*number, (from, end));
                    self.lay(rest, (end, to), instance)
                };
                ends.flat_map(go_on).collect()
            }
            _ => Vec::new(),
        }
    }
}
