//! The cubic form: a guiding grammar in which no clause has more than two calls.
//!
//! ```text
//! S(a X Y) --> A(X) B(Y) C(Y) .    becomes    S = a then H    H = A then K    K = B and C
//! ```

use rangeguide_runtime::base::ids::{CubicId, PredicateId, TerminalId};
use rangeguide_runtime::model::grammar::{Clause, Symbol};
use rangeguide_runtime::tables::cubic::{Body, Cubic, CubicClause};

use super::project::Guiding;
use rangeguide_runtime::base::closure::derivable;

pub fn binarize(guiding: &Guiding) -> Cubic {
    let offset = Cubic::terminal(TerminalId::new(guiding.grammar.terminals.len())).0;
    let mut binarizer = Binarizer {
        offset,
        next: offset + guiding.grammar.predicates.len() as u32,
        clauses: Vec::new(),
    };
    let first_argument = guiding.first_argument.iter().map(|&first| binarizer.id(first)).collect();
    let mut cubic = Cubic { first_argument, ..Cubic::default() };
    let mut clauses = guiding.grammar.clauses.iter();
    for origin in &guiding.origins {
        for (argument, clause) in (0..).zip(clauses.by_ref().take(origin.arity)) {
            let (head, body) = (binarizer.id(clause.head.predicate), binarizer.body(clause));
            binarizer.clauses.push(CubicClause { head, body, argument: Some(argument) });
        }
        cubic.clauses.push(binarizer.clauses.drain(..));
        cubic.dropped.push(origin.dropped.iter().map(|&predicate| binarizer.id(predicate)));
    }
    let empty = [Cubic::EMPTY, Cubic::ANY].map(|predicate| (predicate.0, Vec::new()));
    let rules = cubic.clauses.items().iter().map(|clause| (clause.head.0, callees(clause.body)));
    cubic.nullable = derivable(binarizer.next as usize, rules.chain(empty));
    cubic
}

/// For each predicate, whether it reaches a terminal.
pub fn lexical_predicates(cubic: &Cubic, terminals: usize) -> Vec<bool> {
    let terminals =
        (0..terminals).map(|terminal| (Cubic::terminal(TerminalId::new(terminal)).0, Vec::new()));
    let rules = cubic.clauses.items().iter().flat_map(|clause| {
        callees(clause.body).into_iter().map(|callee| (clause.head.0, vec![callee]))
    });
    derivable(cubic.predicate_count(), rules.chain(terminals))
}

fn callees(body: Body) -> Vec<u32> {
    match body {
        Body::One(only) => vec![only.0],
        Body::Concatenation(one, other) | Body::Conjunction(one, other) => {
            vec![one.0, other.0]
        }
    }
}

struct Binarizer {
    offset: u32,
    next: u32,
    clauses: Vec<CubicClause>,
}

impl Binarizer {
    fn id(&self, predicate: PredicateId) -> CubicId {
        CubicId(self.offset + predicate.0)
    }

    fn body(&mut self, clause: &Clause) -> Body {
        let mut elements = Vec::new();
        for symbol in clause.head.symbols() {
            elements.push(match symbol {
                Symbol::Terminal(terminal) => Body::One(Cubic::terminal(terminal)),
                Symbol::Variable(_) => {
                    let calls = clause.calls.iter().filter(|call| call.arguments[0][0] == symbol);
                    let calls = calls.map(|call| Body::One(self.id(call.predicate))).collect();
                    self.fold(calls, Body::Conjunction).unwrap_or(Body::One(Cubic::ANY))
                }
            });
        }
        elements.dedup_by(|a, b| matches!((a, b), (Body::One(Cubic::ANY), Body::One(Cubic::ANY))));
        self.fold(elements, Body::Concatenation).unwrap_or(Body::One(Cubic::EMPTY))
    }

    fn fold(&mut self, bodies: Vec<Body>, join: fn(CubicId, CubicId) -> Body) -> Option<Body> {
        bodies.into_iter().rev().reduce(|right, left| join(self.name(left), self.name(right)))
    }

    fn name(&mut self, body: Body) -> CubicId {
        if let Body::One(only) = body {
            return only;
        }
        let head = CubicId(self.next);
        self.next += 1;
        self.clauses.push(CubicClause { head, body, argument: None });
        head
    }
}
