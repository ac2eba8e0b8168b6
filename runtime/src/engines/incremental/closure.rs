//! The deduction rules for one column: predict, scan, complete and combine (Angelov 2009).
//!
//! On a simple RCG these are also the rules of Kallmeyer and Maier (2009). A fresh category is a
//! predicate with the ranges found so far, completing suspends, and predicting it resumes.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::chart::{Category, Column, Goal, Item, NONE, Ref, Specialized, Waiter, Wanted};
use super::corners::Around;
use super::filters::Filters;
use super::graph::Node;
use super::machine::{Machine, Next, Start};
use super::narrowing::Narrowing;
use super::set::Set;
use super::shortcuts::{self, Chains, SHORTCUT};
use super::terminal::Terminal;
use crate::base::budget::{Budget, Limit};

/// What can come next at one position.
#[derive(Default)]
pub struct Lookahead {
    pub terminals: Vec<Terminal>,
    pub terminal_set: Set,
    pub around: Around,
}

/// The memory for working on a column.
#[derive(Default)]
pub struct Workspace {
    pub open: Column,
    pub agenda: Vec<Item>,
    pub lookahead: Lookahead,
    pub narrowing: Narrowing,
    /// The items that have read a terminal, each with the node that it has come to.
    pub scanned: Vec<(u32, Item)>,
    pub wanted: Vec<Wanted>,
    pub items: usize,
    pub chains: Chains,
    /// While it is kept, the constituents of fresh categories that have been asked for.
    pub asked: Option<Vec<u32>>,
    /// The goals of this column for original categories, by constituent. Stale entries do no harm.
    original_goals: Vec<u32>,
    /// Those for categories of earlier columns.
    resumed_goals: FxHashMap<(Ref, u32), u32>,
    /// The fresh category for each goal of an earlier column.
    completed: FxHashMap<Ref, u32>,
}

pub struct Closure<'a> {
    pub machine: &'a Machine,
    pub filters: &'a Filters<'a>,
    pub closed: &'a [Arc<Column>],
    pub node: &'a Node,
    pub node_index: u32,
    pub work: &'a mut Workspace,
}

impl Closure<'_> {
    /// Fills the open column from the items that have come to its node. The result is the category
    /// of the trees for all input so far, if there is any.
    pub fn run(
        mut self,
        kernel: &[Item],
        stops_at_wanted: bool,
        budget: &Budget,
    ) -> Result<Option<Ref>, Limit> {
        let work = &mut *self.work;
        work.open.clear();
        work.open.position = self.node.position;
        work.open.bytes_before = self.closed.last().map_or(0, |last| last.bytes());
        work.agenda.clear();
        work.wanted.clear();
        work.resumed_goals.clear();
        work.completed.clear();
        work.narrowing.begin_column(self.machine.constituents.len());
        if work.original_goals.len() < self.machine.constituents.len() {
            work.original_goals.resize(self.machine.constituents.len(), NONE);
        }
        if self.closed.is_empty() {
            self.goal(Ref::ORIGINAL, 0);
        }
        kernel.iter().for_each(|&item| self.offer(item));
        while let Some(item) = self.work.agenda.pop() {
            if stops_at_wanted && !self.work.wanted.is_empty() {
                break;
            }
            self.work.items += 1;
            if self.work.items.is_multiple_of(1024) {
                let waiting =
                    self.work.agenda.len() + self.work.scanned.len() + self.work.wanted.len();
                budget.check(self.work.open.bytes() * 2 + waiting * 2 * size_of::<Item>())?;
            }
            match self.machine.symbols[item.dot as usize] {
                Next::Call { constituent, argument, .. } => self.call(item, constituent, argument),
                Next::Terminal(terminal) => self.scan(item, terminal),
                Next::End { .. } => self.complete(item),
            }
        }
        let root = match self.closed {
            [] => self.work.open.goals[0].empty,
            _ => self.work.completed.get(&Ref::ROOT).copied().unwrap_or(NONE),
        };
        Ok((root != NONE).then(|| self.here(root)))
    }

    #[inline]
    fn here(&self, index: u32) -> Ref {
        Ref { column: self.closed.len() as u32, index }
    }

    #[inline]
    fn is_here(&self, place: Ref) -> bool {
        place.column as usize == self.closed.len()
    }

    #[inline]
    fn column(&self, of: Ref) -> &Column {
        self.closed.get(of.column as usize).map_or(&self.work.open, |column| column)
    }

    /// Whether an item could get past the next token, or to an end that it can follow.
    #[inline]
    fn is_viable(&self, dot: u32) -> bool {
        if self.node.is_open {
            return true;
        }
        let lookahead = &self.work.lookahead;
        self.filters.allows_dot(dot, self.node.position)
            && self.machine.symbols[dot as usize..].iter().find_map(|&next| match next {
                Next::Call { constituent, .. }
                    if lookahead.around.beginning.contains(constituent) =>
                {
                    Some(true)
                }
                Next::Terminal(terminal) if lookahead.terminal_set.contains(terminal.0) => {
                    Some(true)
                }
                // Without a terminal ahead, the input may be at its end.
                Next::End { constituent } => Some(
                    lookahead.terminals.is_empty() || lookahead.around.ending.contains(constituent),
                ),
                _ => self.machine.takes_text(next).then_some(false),
            }) == Some(true)
    }

    #[inline]
    fn offer(&mut self, item: Item) {
        if self.is_viable(item.dot) {
            self.work.agenda.push(item);
        }
    }

    fn scan(&mut self, item: Item, terminal: Terminal) {
        let text = item.arguments.as_literal();
        if self.node.is_open && !terminal.is_mark() {
            return self.work.wanted.push(Wanted { node: self.node_index, terminal, item });
        }
        for edge in self.node.edges_for(terminal) {
            let mut item = Item { dot: item.dot + 1, ..item };
            if terminal.as_literal().is_some() {
                // A copy has to repeat the text.
                if text.is_some_and(|text| text != edge.text) {
                    continue;
                }
                item.arguments = Ref::literal(edge.text);
            }
            if edge.to == self.node_index {
                self.work.agenda.push(item);
            } else {
                self.work.scanned.push((edge.to, item));
            }
        }
    }

    #[inline]
    fn call(&mut self, item: Item, constituent: u32, argument: u16) {
        if !self.filters.allows_start(constituent, self.node.position) {
            return;
        }
        let category = match item.arguments {
            Ref::ORIGINAL => Ref::ORIGINAL,
            all => self.column(all).arguments[all.index as usize + usize::from(argument)],
        };
        if self.is_known_empty(category, constituent) {
            return self.offer(Item { dot: item.dot + 1, ..item });
        }
        let goal = self.goal(category, constituent);
        let open = &mut self.work.open;
        let goal = &mut open.goals[goal as usize];
        open.waiters.push(Waiter { item, next: goal.first_waiter });
        goal.first_waiter = open.waiters.len() as u32 - 1;
        if goal.empty != NONE {
            let empty = goal.empty;
            self.combine(item, empty);
        }
    }

    /// Looking again for a copy of what has just been found empty could go on for ever.
    #[inline]
    fn is_known_empty(&self, mut category: Ref, constituent: u32) -> bool {
        let open = &self.work.open;
        while self.is_here(category) {
            let goal = open.categories[category.index as usize].goal;
            if !self.is_here(goal) {
                break;
            }
            let goal = &open.goals[goal.index as usize];
            if goal.constituent == constituent {
                return true;
            }
            category = goal.category;
        }
        false
    }

    /// Finds a goal of this column, or makes and predicts it.
    #[inline]
    fn goal(&mut self, category: Ref, constituent: u32) -> u32 {
        let is_here = self.is_here(category);
        let Workspace { open, original_goals, resumed_goals, .. } = self.work;
        let (new, mut next) = (open.goals.len() as u32, NONE);
        let is_it = |goal: &Goal| goal.constituent == constituent && goal.category == category;
        if category == Ref::ORIGINAL {
            let slot = &mut original_goals[constituent as usize];
            if open.goals.get(*slot as usize).is_some_and(is_it) {
                return *slot;
            }
            *slot = new;
        } else if is_here {
            let first = &mut open.categories[category.index as usize].first_goal;
            let mut known = *first;
            while let Some(goal) = open.goals.get(known as usize) {
                if is_it(goal) {
                    return known;
                }
                known = goal.next;
            }
            next = std::mem::replace(first, new);
        } else {
            let known = *resumed_goals.entry((category, constituent)).or_insert(new);
            if known != new {
                return known;
            }
        }
        open.goals.push(Goal { category, constituent, first_waiter: NONE, empty: NONE, next });
        if category == Ref::ORIGINAL {
            self.predict_original(new, constituent);
        } else {
            self.work.asked.iter_mut().for_each(|asked| asked.push(constituent));
            let mut next =
                self.column(category).categories[category.index as usize].first_production;
            while let Some(&found) = self.column(category).productions.get(next as usize) {
                self.resume(found, new, constituent);
                next = found.next;
            }
        }
        new
    }

    fn predict_original(&mut self, goal: u32, constituent: u32) {
        let goal = self.here(goal);
        let item = |&Start { production, dot }: &Start| Item {
            dot,
            production,
            goal,
            arguments: Ref::ORIGINAL,
        };
        for start in &self.machine.phrasal[constituent as usize] {
            self.offer(item(start));
        }
        let lexical = &self.machine.lexical[constituent as usize];
        let Workspace { agenda, lookahead, wanted, .. } = self.work;
        if self.node.is_open {
            let node = self.node_index;
            let waiting =
                |(first, start): &(_, Start)| Wanted { node, terminal: *first, item: item(start) };
            wanted.extend(lexical.iter().map(waiting));
        } else if lexical.len() <= 4 * lookahead.terminals.len() {
            let fitting =
                lexical.iter().filter(|(first, _)| lookahead.terminal_set.contains(first.0));
            agenda.extend(fitting.map(|(_, start)| item(start)));
        } else {
            for next in &lookahead.terminals {
                let later = &lexical[lexical.partition_point(|(first, _)| first < next)..];
                let fitting = later.iter().take_while(|(first, _)| first == next);
                agenda.extend(fitting.map(|(_, start)| item(start)));
            }
        }
    }

    #[inline]
    fn resume(
        &mut self,
        Specialized { production, arguments, .. }: Specialized,
        goal: u32,
        constituent: u32,
    ) {
        for &dot in self.machine.starts(constituent, production) {
            self.offer(Item { dot, production, goal: self.here(goal), arguments });
        }
    }

    #[inline]
    fn complete(&mut self, item: Item) {
        let origin = self.column(item.goal);
        let Goal { constituent, first_waiter, .. } = origin.goals[item.goal.index as usize];
        if !self.filters.allows_range(constituent, origin.position, self.node.position) {
            return;
        }
        let is_empty = self.is_here(item.goal);
        let Workspace { open, completed, narrowing, .. } = self.work;
        if narrowing.is_on() && !is_empty {
            let is_first = !completed.contains_key(&item.goal);
            // What began with the input is kept, since that is what may end the sentence.
            if !(is_first && item.goal.column == 0 || narrowing.admits(constituent, is_first)) {
                return;
            }
        }
        let slot = if is_empty {
            &mut open.goals[item.goal.index as usize].empty
        } else {
            completed.entry(item.goal).or_insert(NONE)
        };
        let found =
            Specialized { production: item.production, arguments: item.arguments, next: NONE };
        let place = open.productions.len() as u32;
        open.productions.push(found);
        if let Some(category) = open.categories.get_mut(*slot as usize) {
            open.productions[category.last_production as usize].next = place;
            category.last_production = place;
            // Its other constituents may have been asked for already.
            let mut next = category.first_goal;
            while let Some(&goal) = self.work.open.goals.get(next as usize) {
                self.resume(found, next, goal.constituent);
                next = goal.next;
            }
            return;
        }
        let category = open.categories.len() as u32;
        *slot = category;
        open.categories.push(Category {
            goal: item.goal,
            first_production: place,
            last_production: place,
            first_goal: NONE,
        });
        let may_skip = category as usize >= shortcuts::LEAST_CATEGORIES
            && !is_empty
            && !self.filters.is_whole.is_empty();
        if may_skip && self.takes_shortcut(item, category) {
            return;
        }
        let mut next = first_waiter;
        while let Some(&waiter) = self.column(item.goal).waiters.get(next as usize) {
            self.combine(waiter.item, category);
            next = waiter.next;
        }
    }

    /// Completes the top of the chain that the item's goal is in, unless that is the goal itself.
    #[inline(never)]
    fn takes_shortcut(&mut self, item: Item, category: u32) -> bool {
        let grammar = (self.machine, &self.filters.is_whole[..]);
        let top = self.work.chains.top(grammar, self.closed, item.goal);
        let Some(goal) = top.filter(|&top| top != item.goal) else { return false };
        let arguments = self.here(category);
        self.work.agenda.push(Item { production: SHORTCUT, goal, arguments, ..item });
        true
    }

    /// Moves the dot over a call, whose argument now has a fresh category of this column.
    #[inline]
    fn combine(&mut self, item: Item, category: u32) {
        let Next::Call { argument, arity, .. } = self.machine.symbols[item.dot as usize] else {
            return;
        };
        if !self.is_viable(item.dot + 1) {
            return;
        }
        let (category, all) =
            (self.here(category), self.here(self.work.open.arguments.len() as u32));
        for at in 0..arity {
            let kept = match item.arguments {
                _ if at == argument => category,
                Ref::ORIGINAL => Ref::ORIGINAL,
                old => self.column(old).arguments[old.index as usize + usize::from(at)],
            };
            self.work.open.arguments.push(kept);
        }
        self.work.agenda.push(Item { dot: item.dot + 1, arguments: all, ..item });
    }
}
