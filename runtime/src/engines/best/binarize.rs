//! Cuts the clauses of a simple RCG into rules. Each derivation stays exactly one derivation.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::binary::{BinaryGrammar, Lexical, Predicate, Rule, Shape, Variable};
use super::{Cost, cost_of, gaps};
use crate::base::ids::{ClauseId, PredicateId, ShapeId, TerminalId};
use crate::base::jagged::Jagged;
use crate::model::Model;
use crate::model::grammar::{Clause, Symbol};

impl BinaryGrammar {
    /// The error is the first clause that is not simple.
    pub fn new(model: &Model) -> Result<Self, ClauseId> {
        let mut builder = Builder::default();
        for predicate in &model.grammar.predicates {
            builder.add_predicate(predicate.arity);
        }
        for (id, clause) in (0..).map(ClauseId).zip(&model.grammar.clauses) {
            let probability = model.probabilities.as_ref().map_or(1.0, |all| all[id.index()]);
            if !clause.is_simple() {
                return Err(id);
            }
            let order = builder.add_clause(id, clause, cost_of(probability));
            builder.grammar.call_orders.push(order);
        }
        let mut grammar = builder.grammar;
        grammar.start = model.grammar.start;
        grammar.lexical = Jagged::grouped(model.grammar.terminals.len(), &builder.lexical);
        gaps::settle(&mut grammar);
        Ok(grammar)
    }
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
            let own = (0..).map(|argument| Variable { call: index, argument });
            variables.extend(call.symbols().zip(own));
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
            let mut own: Vec<Variable> = argument.iter().map(variable).collect();
            own.extend(argument.is_empty().then(|| leaf(self.empty())));
            shape.push(own);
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
                let within = |own: &Variable| Variable { call: (own.call == high).into(), ..*own };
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
