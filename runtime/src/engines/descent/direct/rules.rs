//! Tries the rules of one item.

use std::ops::Range;

use super::answers::{Answer, FAILS, Item};
use super::{Halt, Search, Values};
use crate::base::ids::Position;
use crate::base::rows::ones;
use crate::engines::descent::domains::Domains;
use crate::engines::descent::program::{ActiveCheck, ActiveRule, Callee, Gate, Split, Staged};
use crate::forest::push_step;

impl Search<'_> {
    #[inline(always)]
    pub(super) fn find_steps(&mut self, item: Item, callee: &Callee) -> Result<(), Halt> {
        let (program, layout) = (self.program, self.task.input.layout);
        let head @ [from, to, second_from, second_to] = item.boundaries();
        if callee.part.call().is_none() {
            let lattice = self.task.input.lattice;
            self.found_count += program.scan(callee, lattice, (from, to), &mut self.memory.found);
            return Ok(());
        }
        // Only damaged tables ask for a range that ends before it starts.
        if from > to || second_from > second_to {
            return Ok(());
        }
        let gates = callee.members.of(&program.gates);
        // The answer may take a new row of slots.
        self.spend((gates.len() / 8 + 4 * layout.words) as u32)?;
        let rules = gates.iter().zip(callee.members.of(&program.rules));
        if layout.words == 1 {
            return self.try_rules(rules, callee.width, &head, 0..1);
        }
        let words = match callee.width {
            2 => from as usize / 64..to as usize / 64 + 1,
            _ => 0..layout.words,
        };
        self.try_rules(rules, callee.width, &head, words)
    }

    /// `words` are those of a row in which a boundary can lie. Most rules fail at their gate.
    #[inline(always)]
    fn try_rules<'p>(
        &mut self,
        rules: impl Iterator<Item = (&'p Gate, &'p ActiveRule)>,
        width: u32,
        head: &[Position; 4],
        words: Range<usize>,
    ) -> Result<(), Halt> {
        let (program, stride) = (self.program, self.task.input.layout.stride);
        for (gate, rule) in rules {
            for word in words.clone() {
                let bits = program.passing(gate, head, word * stride);
                match rule {
                    _ if bits == 0 => {}
                    ActiveRule::Split(rule) => self.split(rule, [head[0], head[1]], word, bits)?,
                    ActiveRule::Staged(rule) => {
                        self.staged(rule, *head, width as usize)?;
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn count_step(&mut self) -> Result<(), Halt> {
        self.found_count += 1;
        if self.task.stops_at_first { Err(Halt::Enough) } else { Ok(()) }
    }

    /// `cuts` is one word of what passes the rule's gate.
    #[inline(always)]
    fn split(
        &mut self,
        rule: &Split,
        [from, to]: [Position; 2],
        word: usize,
        cuts: u64,
    ) -> Result<(), Halt> {
        if !rule.admits(self.program, self.task.input.layout, from, to) {
            return Ok(());
        }
        let [first, second] = rule.halves;
        if rule.part_count == 1 {
            let only = self.ask_unary(first.callee, from, to)?;
            if only == FAILS {
                return Ok(());
            }
            self.memory.found.extend_from_slice(&[rule.id.0, 1, only]);
            return self.count_step();
        }
        self.spend((to - from).min(64))?;
        for cut in ones(cuts).map(|cut| (64 * word + cut) as Position) {
            let [start, end] = first.range(from, cut, to);
            let one = self.ask_unary(first.callee, start, end)?;
            if one == FAILS {
                continue;
            }
            let [start, end] = second.range(from, cut, to);
            let other = self.ask_unary(second.callee, start, end)?;
            if other == FAILS {
                self.has_orphans = true;
                continue;
            }
            self.memory.found.extend_from_slice(&[rule.id.0, 2, one, other]);
            self.count_step()?;
        }
        Ok(())
    }

    #[inline(never)]
    fn staged(&mut self, rule: &Staged, head: [Position; 4], width: usize) -> Result<(), Halt> {
        let (program, task) = (self.program, self.task);
        let mut values = Values::default();
        values[..4].copy_from_slice(&head);
        let stages = rule.stages.of(&program.stages);
        if !(Domains { program, task }).admits_head(rule, &stages[0], &values) {
            return Ok(());
        }
        // With two calls at most, asking about one of them early would save little.
        let (first, last) = (stages[0].checks.start, stages[stages.len() - 1].checks.end);
        let parts = &program.checks[first as usize..last as usize];
        match stages.len() {
            1 => self.step(rule, parts, &mut values),
            _ => self.bind(rule, parts, 1, width, &mut values),
        }
    }

    /// Goes through the domain of one stage's boundary.
    fn bind(
        &mut self,
        rule: &Staged,
        parts: &[ActiveCheck],
        index: usize,
        boundary: usize,
        values: &mut Values,
    ) -> Result<(), Halt> {
        let domains = Domains { program: self.program, task: self.task };
        let stages = rule.stages.of(&self.program.stages);
        let mut cursor = domains.open(rule, &stages[index], index, values);
        while let Some(position) = domains.next(&mut cursor, &stages[index], values) {
            values[boundary] = position;
            self.spend(1)?;
            if index + 1 == stages.len() {
                self.step(rule, parts, values)?;
            } else {
                self.bind(rule, parts, index + 1, boundary + 1, values)?;
            }
        }
        Ok(())
    }

    /// Adds the step whose boundaries are all bound, if its parts hold.
    #[inline(always)]
    fn step(
        &mut self,
        rule: &Staged,
        parts: &[ActiveCheck],
        values: &mut Values,
    ) -> Result<(), Halt> {
        // Read back from `values` as one word, two children that were just stored would stall.
        if let [first, second] = parts {
            let (one, place) = self.ask(first, values)?;
            if one == FAILS {
                return Ok(());
            }
            let (other, _) = self.ask(second, values)?;
            if other == FAILS {
                self.has_orphans = true;
                return Ok(());
            }
            let [one, other] =
                if place == rule.children.start { [one, other] } else { [other, one] };
            self.memory.found.extend_from_slice(&[rule.id.0, 2, one, other]);
            return self.count_step();
        }
        for (index, part) in parts.iter().enumerate() {
            let (answer, place) = self.ask(part, values)?;
            if answer == FAILS {
                self.has_orphans |= index > 0;
                return Ok(());
            }
            values[usize::from(place)] = answer;
        }
        let children = &values[rule.children.start.into()..rule.children.end.into()];
        push_step(&mut self.memory.found, rule.id.0, children);
        self.count_step()
    }

    /// Also returns the part's place among the values.
    #[inline(always)]
    fn ask(&mut self, part: &ActiveCheck, values: &Values) -> Result<(Answer, u16), Halt> {
        let value = |boundary: u16| values[usize::from(boundary)];
        match *part {
            ActiveCheck::Dense { callee, ends: [from, to], child, .. } => {
                Ok((self.ask_unary(callee, value(from), value(to))?, child))
            }
            ActiveCheck::Binary { callee, ends: [a, b, c, d], child } => {
                let item = Item::binary(callee, [value(a), value(b), value(c), value(d)]);
                Ok((self.ask_binary(item)?, child))
            }
            _ => unreachable!("a simple plan has no conditions, and no check is wide"),
        }
    }
}
