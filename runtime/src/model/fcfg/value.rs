//! The values of features.

use std::sync::Arc;

use super::logic::{Fuel, Incomputable, Logic};
use crate::base::ids::FeatureId;

/// Sorted by feature.
pub type Arcs = Vec<(FeatureId, Value)>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Variable(u32),
    /// A symbol, or a string in quotes. NLTK does not tell them apart.
    Text(Arc<str>),
    Integer(i64),
    Truth(bool),
    None,
    Structure(Arcs),
    /// A structure that a reference shares, as in `(1)[NUM=sg]`.
    Tagged(u32, Box<Value>),
    /// As in `AGR->(1)`.
    Reference(u32),
    Logic(Box<Logic>),
    Collection(Collection, Vec<Value>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Collection {
    Tuple,
    Set,
    /// As `(?a + ?b)`, which becomes a tuple once its variables are bound.
    Concatenation,
    /// As `{?a + ?b}`, which then becomes a set.
    Union,
}

impl Collection {
    pub fn is_ordered(self) -> bool {
        matches!(self, Self::Tuple | Self::Concatenation)
    }

    /// The collection of these elements, joined as far as their variables allow.
    pub fn of(mut self, mut elements: Vec<Value>) -> Value {
        if matches!(self, Self::Concatenation | Self::Union) {
            elements = self.ordered(self.spliced(elements));
            if !elements.iter().any(|element| matches!(element, Value::Variable(_))) {
                self = if self.is_ordered() { Self::Tuple } else { Self::Set };
                elements = self.spliced(elements);
            } else if elements.len() == 1 {
                return elements.swap_remove(0);
            }
        }
        Value::Collection(self, self.ordered(elements))
    }

    fn ordered(self, mut elements: Vec<Value>) -> Vec<Value> {
        if !self.is_ordered() {
            elements.sort();
            elements.dedup();
        }
        elements
    }

    fn spliced(self, elements: Vec<Value>) -> Vec<Value> {
        let parts = |element| match element {
            Value::Collection(kind, inner) if kind == self => inner,
            other => vec![other],
        };
        elements.into_iter().flat_map(parts).collect()
    }
}

impl Value {
    /// Calls `visit` on itself and on all values within, and so on each variable of an expression.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        match self {
            Self::Structure(arcs) => arcs.iter().for_each(|(_, value)| value.walk(visit)),
            Self::Tagged(_, value) => value.walk(visit),
            Self::Collection(_, elements) => elements.iter().for_each(|value| value.walk(visit)),
            Self::Logic(logic) => logic.walk(&mut |part| {
                if let Logic::Hole(variable) = *part {
                    visit(&Self::Variable(variable));
                }
            }),
            _ => {}
        }
    }

    pub fn any(&self, is_wanted: impl Fn(&Self) -> bool) -> bool {
        let mut is_found = false;
        self.walk(&mut |value| is_found |= is_wanted(value));
        is_found
    }

    /// Whether it is an expression or a collection that waits for a variable or holds a structure.
    pub fn is_open_term(&self) -> bool {
        matches!(self, Self::Logic(_) | Self::Collection(..))
            && self.any(|it| matches!(it, Self::Variable(_) | Self::Structure(_)))
    }

    /// An expression or a collection with other values in place of its variables and structures.
    /// Expressions are then reduced, and collections joined.
    pub fn filled(
        &self,
        fuel: &mut Fuel,
        fill: &mut impl FnMut(&Self, &mut Fuel) -> Result<Self, Incomputable>,
    ) -> Result<Self, Incomputable> {
        fuel.deeper(|fuel| match self {
            Self::Variable(_) | Self::Reference(_) | Self::Structure(_) | Self::Tagged(..) => {
                fill(self, fuel)
            }
            Self::Collection(kind, elements) => {
                let filled = elements.iter().map(|element| element.filled(fuel, fill));
                Ok(kind.of(filled.collect::<Result<_, _>>()?))
            }
            Self::Logic(logic) => {
                let filled = logic.filled(fuel, &mut |variable, fuel| {
                    fill(&Self::Variable(variable), fuel)?.into_logic()
                })?;
                Ok(Self::Logic(filled.reduced(fuel)?.into()))
            }
            Self::Text(_) | Self::Integer(_) | Self::Truth(_) | Self::None => Ok(self.clone()),
        })
    }

    /// NLTK fails on all that is no expression. Here a symbol or a number is a constant.
    fn into_logic(self) -> Result<Logic, Incomputable> {
        match self {
            Self::Logic(logic) => Ok(*logic),
            Self::Variable(variable) => Ok(Logic::Hole(variable)),
            Self::Text(text) => Ok(Logic::Name(text)),
            Self::Integer(number) => Ok(Logic::Name(number.to_string().into())),
            _ => Err(Incomputable::NoExpression),
        }
    }
}
