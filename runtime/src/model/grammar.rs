//! A range concatenation grammar (Boullier 2000): what every reader produces.

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use crate::base::ids::{PredicateId, TerminalId, VariableId};

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub predicates: Vec<Predicate>,
    pub terminals: Vec<String>,
    pub clauses: Vec<Clause>,
    /// The predicates that the calling program has to supply.
    pub externals: Vec<String>,
    pub start: PredicateId,
}

#[derive(Clone, Debug)]
pub struct Predicate {
    pub name: String,
    pub arity: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Variable(VariableId),
    Terminal(TerminalId),
}

/// Symbols whose ranges touch. An empty argument is any empty range.
pub type Argument = SmallVec<[Symbol; 2]>;
pub type Arguments = SmallVec<[Argument; 2]>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Call {
    pub predicate: PredicateId,
    pub arguments: Arguments,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Clause {
    pub head: Call,
    /// The positive calls: the children of a step.
    pub calls: Vec<Call>,
    /// Negative calls and built-ins, which add no node to a derivation.
    pub conditions: Vec<Condition>,
    /// The names of the variables in order, between spaces. Empty if nobody named them.
    pub variable_names: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Condition {
    pub negated: bool,
    pub test: Test,
    pub arguments: Arguments,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Test {
    /// A predicate of the grammar. It is always negated, or it would be a call.
    Call(PredicateId),
    StrEq,
    StrEqLen,
    StrLen(u32),
    First(TokenSet),
    Last(TokenSet),
    /// All of these terminals occur somewhere in the input.
    Lex(Vec<TerminalId>),
    True,
    False,
    /// Commits to the first ranges of its arguments on which all that is written before it holds.
    Cut {
        calls_before: usize,
    },
    /// The first half of the arguments comes before the second, boundary by boundary.
    Before,
    /// An index into [`Grammar::externals`].
    External(usize),
}

/// The terminals that `&First` or `&Last` allows.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct TokenSet {
    pub terminals: Vec<TerminalId>,
    pub allows_empty: bool,
}

impl Symbol {
    pub fn variable(self) -> Option<VariableId> {
        match self {
            Self::Variable(variable) => Some(variable),
            Self::Terminal(_) => None,
        }
    }

    pub fn terminal(self) -> Option<TerminalId> {
        match self {
            Self::Terminal(terminal) => Some(terminal),
            Self::Variable(_) => None,
        }
    }
}

/// The variable that makes up a whole argument.
pub fn lone_variable(argument: &[Symbol]) -> Option<VariableId> {
    match argument {
        [symbol] => symbol.variable(),
        _ => None,
    }
}

impl Call {
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.arguments.iter().flatten().copied()
    }
}

impl Condition {
    /// Whether an argument stands for the text of its symbols, which then need not touch, and whose
    /// terminals need not occur in the input. That is how SYNTAX reads its built-ins.
    pub fn takes_texts(&self) -> bool {
        !matches!(self.test, Test::Call(_) | Test::True)
    }

    pub fn negated_predicate(&self) -> Option<PredicateId> {
        match self.test {
            Test::Call(predicate) => Some(predicate),
            _ => None,
        }
    }
}

impl Clause {
    /// The arguments of the head, then of the calls, then of the conditions.
    pub fn arguments(&self) -> impl Iterator<Item = &Argument> {
        let calls = self.calls.iter().flat_map(|call| &call.arguments);
        let conditions = self.conditions.iter().flat_map(|condition| &condition.arguments);
        self.head.arguments.iter().chain(calls).chain(conditions)
    }

    pub fn arguments_mut(&mut self) -> impl Iterator<Item = &mut Argument> {
        let calls = self.calls.iter_mut().flat_map(|call| &mut call.arguments);
        let conditions = self.conditions.iter_mut().flat_map(|condition| &mut condition.arguments);
        self.head.arguments.iter_mut().chain(calls).chain(conditions)
    }

    pub fn variable_name(&self, variable: VariableId) -> String {
        let given = self.variable_names.split_whitespace().nth(variable.index());
        given.map_or_else(|| format!("X{}", variable.0 + 1), Into::into)
    }

    /// One more than the highest variable.
    pub fn variable_count(&self) -> usize {
        let variables = self.arguments().flatten().filter_map(|symbol| symbol.variable());
        variables.map(|variable| variable.index() + 1).max().unwrap_or(0)
    }

    /// The predicates of the positive and of the negative calls.
    pub fn callees(&self) -> impl Iterator<Item = PredicateId> + '_ {
        let negative = self.conditions.iter().filter_map(Condition::negated_predicate);
        self.calls.iter().map(|call| call.predicate).chain(negative)
    }

    /// Whether a built-in rules the clause out. SYNTAX grammars list their terminals in such clauses.
    pub fn always_fails(&self) -> bool {
        self.conditions.iter().any(|condition| {
            matches!(
                (&condition.test, condition.negated),
                (Test::False, false) | (Test::True, true)
            )
        })
    }

    /// Whether each variable stands once in the head and once, alone, in a call, with no condition.
    pub fn is_simple(&self) -> bool {
        let mut uses = vec![(0, 0); self.variable_count()];
        for variable in self.head.symbols().filter_map(Symbol::variable) {
            uses[variable.index()].0 += 1;
        }
        for argument in self.calls.iter().flat_map(|call| &call.arguments) {
            match lone_variable(argument) {
                Some(variable) => uses[variable.index()].1 += 1,
                None => return false,
            }
        }
        self.conditions.is_empty() && uses.iter().all(|&used| matches!(used, (1, 1) | (0, 0)))
    }
}

impl Grammar {
    pub fn predicate(&self, id: PredicateId) -> &Predicate {
        &self.predicates[id.index()]
    }

    pub fn predicate_named(&self, name: &str) -> Option<PredicateId> {
        self.predicates.iter().position(|predicate| predicate.name == name).map(PredicateId::new)
    }

    pub fn add_predicate(&mut self, name: String, arity: usize) -> PredicateId {
        self.predicates.push(Predicate { name, arity });
        PredicateId::new(self.predicates.len() - 1)
    }
}
