//! A part of a clause that is being planned.

use rangeguide_runtime::base::ids::VariableId;
use rangeguide_runtime::model::grammar::{
    Argument, Arguments, Call, Clause, Symbol, lone_variable,
};
use smallvec::smallvec;

#[derive(Clone)]
pub struct Piece {
    /// The predicate of its head means nothing.
    pub clause: Clause,
    /// For each of its calls, the number that the call has in the whole.
    pub call_numbers: Vec<u16>,
}

pub fn variable(index: usize) -> Symbol {
    Symbol::Variable(VariableId::new(index))
}

/// One argument for each symbol.
pub fn singly(symbols: impl IntoIterator<Item = Symbol>) -> Arguments {
    symbols.into_iter().map(|symbol| smallvec![symbol]).collect()
}

/// Numbers the variables in order of appearance, so that clauses of the same form are equal.
pub fn canonical(mut clause: Clause) -> Clause {
    let mut numbers = vec![None; clause.variable_count()];
    let mut next = 0;
    for symbol in clause.arguments_mut().flatten() {
        if let Some(old) = symbol.variable() {
            *symbol = *numbers[old.index()].get_or_insert_with(|| {
                next += 1;
                variable(next - 1)
            });
        }
    }
    Clause { variable_names: String::new(), ..clause }
}

impl Piece {
    pub fn whole(clause: &Clause) -> Self {
        let head = Call { arguments: clause.head.arguments.clone(), ..Call::default() };
        Self {
            clause: Clause { head, ..clause.clone() },
            call_numbers: (0..clause.calls.len() as u16).collect(),
        }
    }

    pub fn arguments(&self) -> &Arguments {
        &self.clause.head.arguments
    }

    /// The binary call whose arguments are the very first and the very last symbol of the head.
    pub fn wrapping_call(&self) -> Option<usize> {
        let ends = [*self.arguments().first()?.first()?, *self.arguments().last()?.last()?];
        let wraps = |call: &Call| call.arguments.len() == 2 && call.symbols().eq(ends);
        self.clause.calls.iter().position(wraps)
    }

    /// Takes out that call with its variables, and returns its number.
    pub fn unwrap(&mut self, call: usize) -> u16 {
        let arguments = &mut self.clause.head.arguments;
        arguments[0].remove(0);
        arguments.last_mut().map(Argument::pop);
        self.clause.calls.remove(call);
        self.call_numbers.remove(call)
    }

    pub fn drop_empty_arguments(&mut self) {
        self.clause.head.arguments.retain(|argument| !argument.is_empty());
    }

    /// The call that the piece is no more than, with each variable renamed by its place in the head.
    pub fn as_plain_call(&self, renamed: &[Symbol]) -> Option<Call> {
        let [call] = &self.clause.calls[..] else { return None };
        if !self.clause.is_simple()
            || self.arguments().iter().any(|argument| lone_variable(argument).is_none())
        {
            return None;
        }
        let rename =
            |symbol| Some(renamed[self.clause.head.symbols().position(|other| other == symbol)?]);
        Some(Call {
            predicate: call.predicate,
            arguments: singly(call.symbols().filter_map(rename)),
        })
    }
}
