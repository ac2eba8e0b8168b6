//! Expressions of the lambda calculus over first-order logic, and their reduction.
//!
//! A bound variable is the number of binders between it and its own (de Bruijn 1972). So no variable
//! is ever captured, and expressions that differ only in the names of such variables are equal.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// Values are handled by recursion.
pub const MOST_DEPTH: usize = 300;
/// So many parts may be made for one value.
const MOST_WORK: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Logic {
    /// A constant.
    Name(Arc<str>),
    Bound(u32),
    /// A variable of the production, as `?vp`, or a free variable.
    Hole(u32),
    Not(Box<Logic>),
    Pair(Operator, Box<[Logic; 2]>),
    Binds(Binder, Hint, Box<Logic>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operator {
    Apply,
    Equals,
    And,
    Or,
    Implies,
    Iff,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Binder {
    Lambda,
    Exists,
    All,
    Iota,
}

/// The name that a bound variable was written with. All hints are equal.
#[derive(Clone, Debug, Eq)]
pub struct Hint(pub Arc<str>);

impl PartialEq for Hint {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Ord for Hint {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl PartialOrd for Hint {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Hint {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Incomputable {
    #[error(
        "a value keeps growing: it is over {MOST_DEPTH} levels deep or takes over {MOST_WORK} steps"
    )]
    TooLarge,
    #[error("a variable of a logic expression is bound to something that is no expression")]
    NoExpression,
}

/// What is left for computing one value. A reduction need not end.
pub struct Fuel {
    depth: usize,
    work: usize,
}

impl Default for Fuel {
    fn default() -> Self {
        Self { depth: MOST_DEPTH, work: MOST_WORK }
    }
}

impl Fuel {
    pub fn spent(&self) -> usize {
        MOST_WORK - self.work
    }

    pub fn deeper<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Incomputable>,
    ) -> Result<T, Incomputable> {
        if self.depth == 0 || self.work == 0 {
            return Err(Incomputable::TooLarge);
        }
        (self.depth, self.work) = (self.depth - 1, self.work - 1);
        let result = work(self);
        self.depth += 1;
        result
    }
}

type Computed = Result<Logic, Incomputable>;

impl Logic {
    pub fn pair(operator: Operator, first: Self, second: Self) -> Self {
        Self::Pair(operator, Box::new([first, second]))
    }

    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match self {
            Self::Not(inner) | Self::Binds(_, _, inner) => inner.walk(visit),
            Self::Pair(_, pair) => pair.iter().for_each(|part| part.walk(visit)),
            Self::Name(_) | Self::Bound(_) | Self::Hole(_) => {}
        }
    }

    /// A copy in which `replace` has given each leaf, from the number of binders above it.
    fn with_leaves(
        &self,
        binders: u32,
        fuel: &mut Fuel,
        replace: &mut dyn FnMut(&Self, u32, &mut Fuel) -> Computed,
    ) -> Computed {
        fuel.deeper(|fuel| match self {
            Self::Not(inner) => Ok(Self::Not(inner.with_leaves(binders, fuel, replace)?.into())),
            Self::Pair(operator, pair) => {
                let first = pair[0].with_leaves(binders, fuel, replace)?;
                Ok(Self::pair(*operator, first, pair[1].with_leaves(binders, fuel, replace)?))
            }
            Self::Binds(binder, hint, body) => {
                let body = body.with_leaves(binders + 1, fuel, replace)?;
                Ok(Self::Binds(*binder, hint.clone(), body.into()))
            }
            leaf => replace(leaf, binders, fuel),
        })
    }

    /// With an expression in each hole.
    pub fn filled(
        &self,
        fuel: &mut Fuel,
        fill: &mut dyn FnMut(u32, &mut Fuel) -> Computed,
    ) -> Computed {
        self.with_leaves(0, fuel, &mut |leaf, _, fuel| match *leaf {
            Self::Hole(variable) => fill(variable, fuel),
            _ => Ok(leaf.clone()),
        })
    }

    /// The body of a lambda, with an argument for its variable.
    fn applied_to(&self, argument: &Self, fuel: &mut Fuel) -> Computed {
        self.with_leaves(0, fuel, &mut |leaf, binders, fuel| match *leaf {
            Self::Bound(index) if index == binders => argument.moved_under(binders, fuel),
            Self::Bound(index) if index > binders => Ok(Self::Bound(index - 1)),
            _ => Ok(leaf.clone()),
        })
    }

    fn moved_under(&self, more_binders: u32, fuel: &mut Fuel) -> Computed {
        self.with_leaves(0, fuel, &mut |leaf, binders, _| match *leaf {
            Self::Bound(index) if index >= binders => Ok(Self::Bound(index + more_binders)),
            _ => Ok(leaf.clone()),
        })
    }

    /// The normal form under beta reduction. Arguments are reduced first, as in NLTK.
    pub fn reduced(self, fuel: &mut Fuel) -> Computed {
        fuel.deeper(|fuel| match self {
            Self::Not(inner) => Ok(Self::Not(inner.reduced(fuel)?.into())),
            Self::Binds(binder, hint, body) => {
                Ok(Self::Binds(binder, hint, body.reduced(fuel)?.into()))
            }
            Self::Pair(operator, pair) => {
                let [first, second] = *pair;
                match (operator, first.reduced(fuel)?, second.reduced(fuel)?) {
                    (Operator::Apply, Self::Binds(Binder::Lambda, _, body), argument) => {
                        body.applied_to(&argument, fuel)?.reduced(fuel)
                    }
                    (_, first, second) => Ok(Self::pair(operator, first, second)),
                }
            }
            leaf => Ok(leaf),
        })
    }
}
