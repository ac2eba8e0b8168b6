//! Cuts the clauses of a simple RCG into the rules of the engine `best`. Each derivation stays
//! exactly one derivation.
//!
//! ```text
//! S(X a Y Z) --> A(X, Z) B(Y) .    becomes    S(U Y Z)  --> H(U, Z) B(Y) .
//!                                             H(X T, Z) --> A(X, Z) Ta(T) .    Ta(a) --> .
//! ```

mod gaps;

use rangeguide_runtime::base::cost::signed_cost;
use rangeguide_runtime::base::ids::{ClauseId, PredicateId, ShapeId, TerminalId};
use rangeguide_runtime::base::jagged::Jagged;
use rangeguide_runtime::engines::best::{
    BinaryGrammar, Cost, Lexical, Predicate, Rule, Shape, Variable,
};
use rangeguide_runtime::model::grammar::{Clause, Grammar, Symbol};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

/// The grammar is [simple](super::simple), and no clause has a score above 0.
pub fn for_search(source: &Grammar, scores: Vec<f64>) -> BinaryGrammar {
    debug_assert!(super::simple::first_exception(source).is_none());
    debug_assert!(scores.len() == source.clauses.len() && scores.iter().all(|&score| score <= 0.0));
    let mut builder = Builder::default();
    for predicate in &source.predicates {
        builder.add_predicate(predicate.arity);
    }
    for ((id, clause), &score) in (0..).map(ClauseId).zip(&source.clauses).zip(&scores) {
        // One unit more for each clause lets the smaller of two equally likely trees come first.
        let cost = signed_cost(score) as Cost + 1;
        // Any other clause of a simple grammar can never be used.
        let order = clause.is_simple().then(|| builder.add_clause(id, clause, cost));
        builder.grammar.call_orders.push(order.unwrap_or_default());
    }
    let lexical = Jagged::grouped(source.terminals.len(), &builder.lexical);
    let mut grammar = BinaryGrammar { start: source.start, lexical, scores, ..builder.grammar };
    gaps::settle(&mut grammar);
    grammar
}

#[derive(Default)]
struct Builder {
    grammar: BinaryGrammar,
    lexical: Vec<(u32, Lexical)>,
    terminals: FxHashMap<TerminalId, PredicateId>,
    shapes: FxHashMap<Shape, ShapeId>,
    /// Clauses that join the same two parts in the same way share the helper.
    helpers: FxHashMap<([PredicateId; 2], ShapeId), PredicateId>,
}

/// A call, a terminal or an empty argument of a clause, or several of them under a helper.
struct Part {
    predicate: PredicateId,
    calls: Vec<u32>,
}

impl Builder {
    fn add_predicate(&mut self, arity: usize) -> PredicateId {
        let predicate = Predicate { nullable: smallvec![false; arity], ..Predicate::default() };
        self.grammar.predicates.push(predicate);
        PredicateId::new(self.grammar.predicates.len() - 1)
    }

    /// Returns the order of its calls.
    fn add_clause(&mut self, id: ClauseId, clause: &Clause, cost: Cost) -> Vec<u32> {
        let head = clause.head.predicate;
        if let [argument] = &clause.head.arguments[..]
            && let [Symbol::Terminal(terminal)] = argument[..]
        {
            self.add_lexical(terminal, Lexical { predicate: head, clause: Some(id), cost });
            return Vec::new();
        }
        let (mut parts, mut shape) = self.parts_of(clause);
        while parts.len() > 2 {
            let pair = self.cheapest_pair(&parts, &shape);
            self.join(pair, &mut parts, &mut shape);
        }
        let (calls, shape) = (parts.iter().map(|part| part.predicate).collect(), self.shape(shape));
        self.grammar.rules.push(Rule { head, calls, shape, cost, clause: Some(id) });
        parts.into_iter().flat_map(|part| part.calls).collect()
    }

    fn add_lexical(&mut self, terminal: TerminalId, lexical: Lexical) {
        self.grammar.predicates[lexical.predicate.index()].is_lexical = true;
        self.lexical.push((terminal.0, lexical));
    }

    fn parts_of(&mut self, clause: &Clause) -> (Vec<Part>, Shape) {
        let mut parts = Vec::new();
        let mut variables = FxHashMap::default();
        for (index, call) in clause.calls.iter().enumerate() {
            parts.push(Part { predicate: call.predicate, calls: vec![index as u32] });
            let places = (0..).map(|argument| Variable { call: index, argument });
            variables.extend(call.symbols().zip(places));
        }
        let mut leaf = |predicate| {
            parts.push(Part { predicate, calls: Vec::new() });
            Variable { call: parts.len() - 1, argument: 0 }
        };
        let mut shape = Shape::new();
        for argument in &clause.head.arguments {
            let variable = |symbol: &Symbol| match *symbol {
                Symbol::Variable(_) => variables[symbol],
                Symbol::Terminal(terminal) => leaf(self.terminal(terminal)),
            };
            let mut pieces: Vec<Variable> = argument.iter().map(variable).collect();
            pieces.extend(argument.is_empty().then(|| leaf(self.empty())));
            shape.push(pieces);
        }
        (parts, shape)
    }

    fn terminal(&mut self, terminal: TerminalId) -> PredicateId {
        self.terminals.get(&terminal).copied().unwrap_or_else(|| {
            let predicate = self.add_predicate(1);
            self.terminals.insert(terminal, predicate);
            self.add_lexical(terminal, Lexical { predicate, clause: None, cost: 0 });
            predicate
        })
    }

    fn empty(&mut self) -> PredicateId {
        let empty = self.grammar.empty.unwrap_or_else(|| self.add_predicate(1));
        *self.grammar.empty.insert(empty)
    }

    fn shape(&mut self, shape: Shape) -> ShapeId {
        *self.shapes.entry(shape).or_insert_with_key(|shape| {
            self.grammar.shapes.push(shape.clone());
            ShapeId::new(self.grammar.shapes.len() - 1)
        })
    }

    /// Of the parts that touch, the first two whose helper has the fewest arguments.
    fn cheapest_pair(&self, parts: &[Part], shape: &Shape) -> [usize; 2] {
        let arity = |part: usize| self.grammar.predicate(parts[part].predicate).arity();
        let mut pairs: FxHashMap<[usize; 2], (usize, usize)> = FxHashMap::default();
        for (place, pair) in shape.iter().flat_map(|argument| argument.windows(2)).enumerate() {
            let (low, high) = (pair[0].call.min(pair[1].call), pair[0].call.max(pair[1].call));
            if low != high {
                pairs.entry([low, high]).or_insert((arity(low) + arity(high), place)).0 -= 1;
            }
        }
        pairs.into_iter().min_by_key(|&(_, rank)| rank).map_or([0, 1], |(pair, _)| pair)
    }

    /// Puts a helper in the place of two parts. Each run of their variables is an argument of it.
    fn join(&mut self, [low, high]: [usize; 2], parts: &mut Vec<Part>, shape: &mut Shape) {
        let is_joined = |variable: &Variable| variable.call == low || variable.call == high;
        let mut inner = Shape::new();
        for argument in shape {
            let rewrite = |run: &[Variable]| {
                if !is_joined(&run[0]) {
                    let call = run[0].call - usize::from(run[0].call > high);
                    return Variable { call, ..run[0] };
                }
                let within =
                    |outer: &Variable| Variable { call: (outer.call == high).into(), ..*outer };
                inner.push(run.iter().map(within).collect());
                Variable { call: low, argument: inner.len() - 1 }
            };
            *argument =
                argument.chunk_by(|a, b| is_joined(a) && is_joined(b)).map(rewrite).collect();
        }
        let (calls, arity) = ([parts[low].predicate, parts[high].predicate], inner.len());
        let shape = self.shape(inner);
        let head = self.helpers.get(&(calls, shape)).copied().unwrap_or_else(|| {
            let head = self.add_predicate(arity);
            self.helpers.insert((calls, shape), head);
            let calls = SmallVec::from(calls);
            self.grammar.rules.push(Rule { head, calls, shape, cost: 0, clause: None });
            head
        });
        let second = parts.remove(high);
        parts[low].predicate = head;
        parts[low].calls.extend(second.calls);
    }
}
