//! The chart: a column for each place in the input that some item has reached. A closed column
//! never changes, so that prefixes share theirs.

use std::sync::Arc;

use super::terminal::Terminal;

/// Ends a linked list.
pub const NONE: u32 = u32::MAX;

/// A place in one of the lists of one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ref {
    pub column: u32,
    pub index: u32,
}

impl Ref {
    /// The category that the syntax gives an argument or, for all arguments, those categories.
    pub const ORIGINAL: Self = Self { column: u32::MAX, index: 0 };
    /// The goal of parsing the whole input.
    pub const ROOT: Self = Self { column: 0, index: 0 };
    const LITERAL: u32 = u32::MAX - 1;

    /// Takes the place of the arguments of a literal, once it has been read.
    pub fn literal(text: u32) -> Self {
        Self { column: Self::LITERAL, index: text }
    }

    pub fn as_literal(self) -> Option<u32> {
        (self.column == Self::LITERAL).then_some(self.index)
    }
}

/// A production, with a dot in the sequence for its goal. Its arguments say all that it has read,
/// so no item is made twice and none has to be looked up.
#[derive(Clone, Copy)]
pub struct Item {
    pub dot: u32,
    /// Counted within the original category.
    pub production: u32,
    pub goal: Ref,
    /// The first of their categories.
    pub arguments: Ref,
}

/// An item that waits for a terminal at an open node.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub node: u32,
    pub terminal: Terminal,
    pub item: Item,
}

/// A constituent of a category, looked for from its column on.
#[derive(Clone, Copy)]
pub struct Goal {
    pub category: Ref,
    pub constituent: u32,
    pub first_waiter: u32,
    /// The fresh category for the empty range, once that has been found.
    pub empty: u32,
    /// The next goal for the same category, if that is of this column too.
    pub next: u32,
}

#[derive(Clone, Copy)]
pub struct Waiter {
    pub item: Item,
    pub next: u32,
}

/// The trees of a goal's category in which its constituent ends at this column.
#[derive(Clone, Copy)]
pub struct Category {
    pub goal: Ref,
    /// In the order in which they were found, so that the first has only older arguments.
    pub first_production: u32,
    pub last_production: u32,
    pub first_goal: u32,
}

/// A production of a fresh category. In an RCG, that is a suspended or passive item.
#[derive(Clone, Copy)]
pub struct Specialized {
    pub production: u32,
    pub arguments: Ref,
    pub next: u32,
}

#[derive(Clone, Default)]
pub struct Column {
    pub position: u32,
    pub goals: Vec<Goal>,
    pub waiters: Vec<Waiter>,
    pub categories: Vec<Category>,
    pub productions: Vec<Specialized>,
    pub arguments: Vec<Ref>,
    /// The bytes of all columns before this one.
    pub bytes_before: usize,
}

impl Column {
    pub fn clear(&mut self) {
        self.goals.clear();
        self.waiters.clear();
        self.categories.clear();
        self.productions.clear();
        self.arguments.clear();
    }

    /// Of this column and all before it.
    pub fn bytes(&self) -> usize {
        self.bytes_before
            + size_of::<Self>()
            + size_of_val(&self.goals[..])
            + size_of_val(&self.waiters[..])
            + size_of_val(&self.categories[..])
            + size_of_val(&self.productions[..])
            + size_of_val(&self.arguments[..])
    }

    pub fn productions_of(&self, category: u32) -> impl Iterator<Item = &Specialized> {
        let first =
            self.productions.get(self.categories[category as usize].first_production as usize);
        std::iter::successors(first, |found| self.productions.get(found.next as usize))
    }

    pub fn waiters_of(&self, goal: u32) -> impl Iterator<Item = Item> {
        let first = self.waiters.get(self.goals[goal as usize].first_waiter as usize);
        std::iter::successors(first, |waiter| self.waiters.get(waiter.next as usize))
            .map(|waiter| waiter.item)
    }
}

#[derive(Clone, Default)]
pub struct Chart {
    pub columns: Vec<Arc<Column>>,
}

impl Chart {
    pub fn column(&self, of: Ref) -> &Column {
        &self.columns[of.column as usize]
    }

    pub fn bytes(&self) -> usize {
        self.columns.last().map_or(0, |last| last.bytes())
    }

    /// The categories of an item's arguments. `first` is the place that the item keeps.
    pub fn arguments(&self, first: Ref, arity: usize) -> impl Iterator<Item = Ref> {
        (0..arity).map(move |at| match first {
            Ref::ORIGINAL => Ref::ORIGINAL,
            _ => self.column(first).arguments[first.index as usize + at],
        })
    }

    pub fn constituent(&self, goal: Ref) -> u32 {
        self.column(goal).goals[goal.index as usize].constituent
    }

    /// The goal that a fresh category answers.
    pub fn goal_of(&self, category: Ref) -> (Ref, Goal) {
        let goal = self.column(category).categories[category.index as usize].goal;
        (goal, self.column(goal).goals[goal.index as usize])
    }
}
