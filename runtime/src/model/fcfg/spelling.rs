//! Values as NLTK prints them.

use std::fmt::{self, Write};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::logic::{Binder, Logic, Operator};
use super::production::{Names, SLASH, TYPE};
use super::value::{Arcs, Collection, Value};

/// Something to print, with the names that its numbers stand for.
pub struct Spelled<'a, T>(pub &'a T, pub &'a Names);

impl fmt::Display for Spelled<'_, Arcs> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let &Self(arcs, names) = self;
        let (mut features, mut gap) = (Vec::new(), None);
        for (feature, value) in arcs {
            match (*feature, value) {
                (TYPE, Value::Text(name)) => out.write_str(name)?,
                (TYPE, Value::Variable(_)) => Spelled(value, names).fmt(out)?,
                (SLASH, Value::Structure(_) | Value::Tagged(..)) => gap = Some(value),
                _ => features.push((&names.features[feature.index()], value)),
            }
        }
        features.sort_by_key(|&(name, _)| name);
        let spell = |(name, value): (&Arc<str>, &Value)| match value {
            Value::Truth(truth) => format!("{}{name}", if *truth { '+' } else { '-' }),
            Value::Reference(_) => format!("{name}{}", Spelled(value, names)),
            _ => format!("{name}={}", Spelled(value, names)),
        };
        write!(out, "[{}]", Vec::from_iter(features.into_iter().map(spell)).join(", "))?;
        gap.map_or(Ok(()), |gap| write!(out, "/{}", Spelled(gap, names)))
    }
}

impl fmt::Display for Spelled<'_, Value> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let &Self(value, names) = self;
        match value {
            Value::Variable(variable) => out.write_str(&names.variables[*variable as usize]),
            Value::Text(text) => {
                let quote = if text.contains('\'') && !text.contains('"') { "\"" } else { "'" };
                let escaped = text.replace('\\', "\\\\").replace(quote, &format!("\\{quote}"));
                write!(out, "{quote}{}{quote}", escaped.replace('\n', "\\n"))
            }
            Value::Integer(number) => write!(out, "{number}"),
            Value::Truth(truth) => out.write_str(if *truth { "True" } else { "False" }),
            Value::None => out.write_str("None"),
            Value::Structure(arcs) => Spelled(arcs, names).fmt(out),
            Value::Tagged(tag, inner) => write!(out, "({tag}){}", Spelled(&**inner, names)),
            Value::Reference(tag) => write!(out, "->({tag})"),
            Value::Logic(logic) => write!(out, "<{}>", Spelled(&**logic, names)),
            Value::Collection(Collection::Set, elements) if elements.is_empty() => {
                out.write_str("{/}")
            }
            Value::Collection(kind, elements) => {
                let spell = |element: &Value| match element {
                    Value::Text(text) => text.to_string(),
                    Value::Logic(logic) => Spelled(&**logic, names).to_string(),
                    _ => Spelled(element, names).to_string(),
                };
                let mut texts = Vec::from_iter(elements.iter().map(spell));
                if !kind.is_ordered() {
                    texts.sort();
                }
                match kind {
                    Collection::Tuple => write!(out, "({})", texts.join(", ")),
                    Collection::Concatenation => write!(out, "({})", texts.join("+")),
                    Collection::Set => write!(out, "{{{}}}", texts.join(", ")),
                    Collection::Union => write!(out, "{{{}}}", texts.join("+")),
                }
            }
        }
    }
}

impl fmt::Display for Spelled<'_, Logic> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Scope::of(self.0, self.1).write(self.0, out)
    }
}

impl Operator {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Apply => "",
            Self::Equals => "=",
            Self::And => "&",
            Self::Or => "|",
            Self::Implies => "->",
            Self::Iff => "<->",
        }
    }
}

impl Binder {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Lambda => "\\",
            Self::Exists => "exists ",
            Self::All => "all ",
            Self::Iota => "iota ",
        }
    }
}

/// Gives the variables of an expression names that capture nothing.
pub struct Scope<'a> {
    names: &'a Names,
    free: FxHashSet<&'a str>,
    bound: Vec<Arc<str>>,
}

impl<'a> Scope<'a> {
    pub fn of(whole: &'a Logic, names: &'a Names) -> Self {
        let mut free = FxHashSet::default();
        whole.walk(&mut |part| {
            free.extend(match part {
                Logic::Name(name) => Some(&**name),
                Logic::Hole(variable) => Some(&*names.variables[*variable as usize]),
                _ => None,
            })
        });
        Self { names, free, bound: Vec::new() }
    }

    /// The name of a binder's variable, which holds until [`Self::leave`].
    pub fn enter(&mut self, hint: &Arc<str>) -> Arc<str> {
        // NLTK tells individuals, functions and events apart by their first letter.
        let stem = match hint.chars().next() {
            Some('e') => "e0",
            Some('A'..='Z') => "F",
            _ => "z",
        };
        let (mut name, mut number) = (hint.clone(), 0);
        while self.free.contains(&*name) || self.bound.contains(&name) {
            number += 1;
            name = format!("{stem}{number}").into();
        }
        self.bound.push(name.clone());
        name
    }

    pub fn leave(&mut self) {
        self.bound.pop();
    }

    /// `None` if it has parts.
    pub fn name<'b>(&'b self, leaf: &'b Logic) -> Option<&'b str> {
        match leaf {
            Logic::Name(name) => Some(name),
            Logic::Bound(index) => self.bound.iter().rev().nth(*index as usize).map(|it| &**it),
            Logic::Hole(variable) => Some(&self.names.variables[*variable as usize]),
            Logic::Not(_) | Logic::Pair(..) | Logic::Binds(..) => None,
        }
    }

    fn write(&mut self, logic: &Logic, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match logic {
            Logic::Not(inner) => out.write_char('-').and_then(|()| self.write(inner, out)),
            Logic::Pair(Operator::Apply, _) => {
                self.write_call(logic, out).and_then(|()| out.write_char(')'))
            }
            Logic::Pair(operator, pair) => {
                out.write_char('(')?;
                self.write_operands(*operator, pair, out).and_then(|()| out.write_char(')'))
            }
            Logic::Binds(binder, ..) => {
                out.write_str(binder.symbol())?;
                self.write_bound(*binder, logic, "", out)
            }
            leaf => out.write_str(self.name(leaf).unwrap_or_default()),
        }
    }

    /// All of `f(a,b)` but its last bracket.
    fn write_call(&mut self, call: &Logic, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Logic::Pair(_, pair) = call else { return Ok(()) };
        let [function, argument] = &**pair;
        match function {
            Logic::Pair(Operator::Apply, _) => {
                self.write_call(function, out).and_then(|()| out.write_char(','))?
            }
            Logic::Not(_) | Logic::Binds(..) => {
                out.write_char('(')?;
                self.write(function, out).and_then(|()| out.write_str(")("))?
            }
            _ => self.write(function, out).and_then(|()| out.write_char('('))?,
        }
        self.write(argument, out)
    }

    fn write_operands(
        &mut self,
        operator: Operator,
        pair: &[Logic; 2],
        out: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        for (index, operand) in pair.iter().enumerate() {
            if index == 1 {
                write!(out, " {} ", operator.symbol())?;
            }
            match operand {
                Logic::Pair(same @ (Operator::And | Operator::Or), inner) if *same == operator => {
                    self.write_operands(operator, inner, out)?
                }
                _ => self.write(operand, out)?,
            }
        }
        Ok(())
    }

    /// The variables of a run of one binder, and then its body.
    fn write_bound(
        &mut self,
        binder: Binder,
        logic: &Logic,
        separator: &str,
        out: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        match logic {
            Logic::Binds(same, hint, body) if *same == binder => {
                write!(out, "{separator}{}", self.enter(&hint.0))?;
                self.write_bound(binder, body, " ", out)?;
                self.leave();
                Ok(())
            }
            body => out.write_char('.').and_then(|()| self.write(body, out)),
        }
    }
}
