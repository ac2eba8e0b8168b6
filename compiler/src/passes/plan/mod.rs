//! Plans the clauses: cuts each into rules with at most two calls, where it can be cut.
//!
//! A clause is peeled from the outside in, towards its anchor or its rarest terminal. Clauses of one
//! predicate that peel alike share those rules, as words share a trie, and what is peeled off is
//! planned once for the whole grammar. Only the last rule tells which clause it was.
//!
//! ```text
//! S(X gives Y Z) --> NP(X) NP(Y) PP(Z) .    becomes    S(X U)          --> NP(X) Rest(U) .
//!                                                      Rest(gives Y Z) --> NP(Y) PP(Z) .
//! ```

mod piece;
mod split;
mod wraps;

use std::collections::VecDeque;

use rangeguide_runtime::base::ids::{ClassId, ClauseId, PredicateId, TerminalId};
use rangeguide_runtime::base::jagged::Jagged;
use rangeguide_runtime::model::Model;
use rangeguide_runtime::model::grammar::{Call, Clause, Grammar, Symbol};
use rangeguide_runtime::tables::plan::{Completion, Kind, Role};
use rustc_hash::FxHashMap;

use super::graph::CallGraph;
use super::shape::boundaries::Boundaries;
use super::simple;
use piece::{Piece, canonical, singly, variable};
use split::{Half, Split};

/// A rule with more terminals than this is cut too, to keep its constraint problem small.
const MOST_TERMINALS: usize = 8;

pub struct Planned {
    /// The rules as clauses, sorted by head. It has all predicates of the source, then the helpers.
    pub grammar: Grammar,
    pub kinds: Vec<Kind>,
    /// For each rule, its role and the class whose anchors it ties.
    pub roles: Vec<(Role, Option<ClassId>)>,
    pub is_simple: bool,
    pub is_stratified: bool,
}

/// Plans what some unary predicate reaches, since any of those can be the start.
pub fn clauses(model: &Model, source: &Grammar, productive: &[bool]) -> Planned {
    let mut planner = Planner::new(model, source, productive);
    for (index, predicate) in model.grammar.predicates.iter().enumerate() {
        if predicate.arity == 1 {
            planner.request(PredicateId::new(index));
        }
    }
    while let Some(job) = planner.jobs.pop_front() {
        planner.plan_clause(job);
    }
    let Planner { mut planned, mut rules, .. } = planner;
    rules.sort_by_key(|(clause, _)| clause.head.predicate);
    (planned.grammar.clauses, planned.roles) = rules.into_iter().unzip();
    planned
}

/// A clause to be planned under `head`.
struct Job {
    head: PredicateId,
    clause: ClauseId,
    piece: Piece,
    /// The call that has been taken out of a link, whose derivation is on the stack already.
    outer_call: Option<u16>,
}

struct Planner<'a> {
    model: &'a Model,
    source: &'a Grammar,
    clauses_of: Jagged<ClauseId>,
    is_chain: Vec<bool>,
    /// How many clauses have each terminal.
    frequency: Vec<usize>,
    planned: Planned,
    rules: Vec<(Clause, (Role, Option<ClassId>))>,
    jobs: VecDeque<Job>,
    is_requested: Vec<bool>,
    /// The trie: from a rule without its last callee to that callee.
    spines: FxHashMap<Clause, PredicateId>,
    /// What has been peeled off, with the order in which it visits its calls.
    sides: FxHashMap<Clause, (PredicateId, Vec<u16>)>,
    wraps: FxHashMap<(PredicateId, PredicateId), PredicateId>,
    layers: FxHashMap<PredicateId, Vec<wraps::Layer>>,
}

impl<'a> Planner<'a> {
    fn new(model: &'a Model, source: &'a Grammar, productive: &[bool]) -> Self {
        let clauses =
            || (0..).map(ClauseId).zip(&source.clauses).filter(|(id, _)| productive[id.index()]);
        let by_head: Vec<_> = clauses().map(|(id, clause)| (clause.head.predicate.0, id)).collect();
        let clauses_of = Jagged::grouped(source.predicates.len(), &by_head);
        let is_simple = simple::first_exception(&model.grammar).is_none();
        let is_chain = |(predicate, clauses): (usize, &[ClauseId])| {
            is_simple
                && source.predicates[predicate].arity == 2
                && wraps::is_chain(clauses.iter().map(|id| &source.clauses[id.index()]))
        };
        let mut frequency = vec![0; source.terminals.len()];
        for terminal in
            clauses().flat_map(|(_, clause)| clause.head.symbols()).filter_map(Symbol::terminal)
        {
            frequency[terminal.index()] += 1;
        }
        let kind = |predicate: usize| {
            if predicate < model.grammar.predicates.len() { Kind::User } else { Kind::Piece }
        };
        let planned = Planned {
            grammar: Grammar {
                predicates: source.predicates.clone(),
                terminals: source.terminals.clone(),
                start: source.start,
                ..Grammar::default()
            },
            kinds: (0..source.predicates.len()).map(kind).collect(),
            roles: Vec::new(),
            is_simple,
            is_stratified: CallGraph::new(source).is_stratified(source),
        };
        Self {
            model,
            source,
            is_chain: clauses_of.iter().enumerate().map(is_chain).collect(),
            clauses_of,
            frequency,
            planned,
            rules: Vec::new(),
            jobs: VecDeque::new(),
            is_requested: vec![false; source.predicates.len()],
            spines: FxHashMap::default(),
            sides: FxHashMap::default(),
            wraps: FxHashMap::default(),
            layers: FxHashMap::default(),
        }
    }

    /// Sees to it that a predicate of the source gets its rules.
    fn request(&mut self, head: PredicateId) {
        if self
            .is_requested
            .get_mut(head.index())
            .is_some_and(|known| !std::mem::replace(known, true))
        {
            for &clause in &self.clauses_of[head.index()] {
                let piece = Piece::whole(&self.source.clauses[clause.index()]);
                self.jobs.push_back(Job { head, clause, piece, outer_call: None });
            }
        }
    }

    fn helper(&mut self, parent: PredicateId, arity: usize, kind: Kind) -> PredicateId {
        let grammar = &mut self.planned.grammar;
        let stem = grammar.predicate(parent).name.split('~').next().unwrap_or_default();
        let name = format!("{stem}~{}", grammar.predicates.len());
        self.planned.kinds.push(kind);
        grammar.add_predicate(name, arity)
    }

    fn add_rule(&mut self, clause: Clause, role: Role) {
        clause.callees().for_each(|callee| self.request(callee));
        self.rules.push((canonical(clause), (role, None)));
    }

    /// Adds a rule that takes `piece` apart. If the piece still has all its anchors and a part of
    /// the rule has only some, this is where they are tied.
    fn add_rule_for(&mut self, piece: &Piece, clause: Clause, role: Role) {
        let is_tied =
            |predicate: PredicateId| self.planned.kinds[predicate.index()] == Kind::TiedPiece;
        let parts_them = self.anchors(&clause).next().is_some() || clause.callees().any(is_tied);
        let class = self.anchors(&piece.clause).next().map(|(_, class)| class);
        let tie = class.filter(|_| parts_them && !is_tied(clause.head.predicate));
        self.add_rule(clause, role);
        if let Some((_, (_, slot))) = self.rules.last_mut() {
            *slot = tie;
        }
    }

    /// The places in the head of the anchors that are tied to others, with their class.
    fn anchors(&self, clause: &Clause) -> impl Iterator<Item = (usize, ClassId)> {
        let class_of =
            |terminal: TerminalId| Some(self.model.lexicon()?.tied_anchor(terminal)?.class);
        clause
            .head
            .symbols()
            .enumerate()
            .filter_map(move |(at, symbol)| Some((at, class_of(symbol.terminal()?)?)))
    }

    fn kind_of(&self, piece: &Piece) -> Kind {
        let anchors: Vec<_> = self.anchors(&piece.clause).collect();
        match (anchors.first(), self.model.lexicon()) {
            (Some((_, class)), Some(lexicon))
                if anchors.len() < lexicon.classes[class.index()].len() =>
            {
                Kind::TiedPiece
            }
            _ => Kind::Piece,
        }
    }

    fn plan_clause(&mut self, Job { head, clause, piece, outer_call }: Job) {
        let tokens = Boundaries::of(&self.source.clauses[clause.index()]).terminals.len() as u16;
        let mut calls = Vec::from_iter(outer_call);
        let (piece, last_rule) = self.peel(head, piece, &mut calls);
        self.add_rule_for(
            &piece,
            last_rule,
            Role::Completes(Completion { clause, calls: calls.into(), tokens }),
        );
    }

    /// Adds all rules for a piece but the last, and returns that with what is left of the piece.
    /// `calls` gets the numbers of the calls in the order of visiting them.
    fn peel(
        &mut self,
        mut head: PredicateId,
        mut piece: Piece,
        calls: &mut Vec<u16>,
    ) -> (Piece, Clause) {
        loop {
            let chain_call =
                piece.wrapping_call().map(|call| (call, piece.clause.calls[call].predicate));
            if let Some((call, wrapper)) =
                chain_call.filter(|(_, wrapper)| self.is_chain[wrapper.index()])
            {
                calls.push(piece.unwrap(call));
                head = self.inside_wrap(head, wrapper, self.kind_of(&piece));
            } else if let Some((rule, spine)) = self.next_rule(head, &piece, calls) {
                head = self.spine(&piece, rule, &spine);
                piece = spine.piece;
            } else {
                calls.extend(&piece.call_numbers);
                let mut last_rule = piece.clause.clone();
                last_rule.head.predicate = head;
                return (piece, last_rule);
            }
        }
    }

    fn needs_cutting(&self, clause: &Clause) -> bool {
        // The engine that unifies finds one symbol after another, so that a rule has two at most.
        if self.model.fcfg().is_some() {
            return clause.head.symbols().count() > 2;
        }
        // A piece could meet a circular negation that the whole clause never gets to.
        let must_stay_whole = !self.planned.is_stratified
            && clause.conditions.iter().any(|one| one.negated_predicate().is_some());
        let is_large = clause.calls.len() > 2
            || clause.head.symbols().filter_map(Symbol::terminal).count() > MOST_TERMINALS;
        !must_stay_whole
            && (is_large || clause.calls.iter().any(|call| self.is_chain[call.predicate.index()]))
    }

    /// The next rule down the spine, still without its last call, and what that call has to cover.
    fn next_rule(
        &mut self,
        head: PredicateId,
        piece: &Piece,
        calls: &mut Vec<u16>,
    ) -> Option<(Clause, Half)> {
        if !self.needs_cutting(&piece.clause) {
            return None;
        }
        let mut rule =
            Clause { head: Call { predicate: head, ..Call::default() }, ..Clause::default() };
        let empty = piece.arguments().iter().filter(|argument| argument.is_empty()).count();
        if 0 < empty && empty < piece.arguments().len() {
            let stand_in = |(at, argument): (usize, &[Symbol])| {
                (!argument.is_empty()).then(|| variable(at)).into_iter().collect()
            };
            rule.head.arguments = piece
                .arguments()
                .iter()
                .map(|argument| &argument[..])
                .enumerate()
                .map(stand_in)
                .collect();
            let mut spine = Half { piece: piece.clone(), variables: rule.head.symbols().collect() };
            spine.piece.drop_empty_arguments();
            return Some((rule, spine));
        }
        let is_word = |terminal: TerminalId| {
            self.model.lexicon().is_none_or(|lexicon| lexicon.anchors[terminal.index()].is_none())
        };
        // The first anchor of a tree has to reach the last rule, where its features are looked up.
        let rank = |&(_, terminal): &(usize, TerminalId)| {
            is_word(terminal).then(|| self.frequency[terminal.index()])
        };
        let terminals = piece
            .clause
            .head
            .symbols()
            .enumerate()
            .filter_map(|(at, symbol)| Some((at, symbol.terminal()?)));
        let anchor = terminals.min_by_key(rank).map(|(at, _)| at);
        let Split { head: pattern, side, spine } = match self.model.fcfg() {
            Some(_) => split::after_first(piece),
            None => split::best(piece, anchor)?,
        };
        rule.head.arguments = pattern;
        self.add_side(&mut rule, side, calls);
        Some((rule, spine))
    }

    /// Puts the side into the rule: as it is if it is one call or one terminal, or else as a helper.
    fn add_side(
        &mut self,
        rule: &mut Clause,
        Half { piece, variables }: Half,
        calls: &mut Vec<u16>,
    ) {
        if let Some(call) = piece.as_plain_call(&variables) {
            rule.calls.push(call);
            return calls.extend(piece.call_numbers);
        }
        if let [terminal @ Symbol::Terminal(_)] =
            piece.clause.head.symbols().collect::<Vec<_>>()[..]
        {
            let stand_in =
                rule.head.arguments.iter_mut().flatten().filter(|symbol| **symbol == variables[0]);
            return stand_in.for_each(|symbol| *symbol = terminal);
        }
        let form = canonical(piece.clause.clone());
        if !self.sides.contains_key(&form) {
            let helper = self.helper(rule.head.predicate, variables.len(), self.kind_of(&piece));
            let mut order = Vec::new();
            let (rest, last_rule) = self.peel(helper, Piece::whole(&form), &mut order);
            self.add_rule_for(&rest, last_rule, Role::Passes);
            self.sides.insert(form.clone(), (helper, order));
        }
        let (predicate, order) = &self.sides[&form];
        calls.extend(order.iter().map(|&call| piece.call_numbers[usize::from(call)]));
        rule.calls.push(Call { predicate: *predicate, arguments: singly(variables) });
    }

    /// Follows the trie along a rule, which is added if it is new.
    fn spine(&mut self, piece: &Piece, mut rule: Clause, spine: &Half) -> PredicateId {
        let key = canonical(rule.clone());
        if let Some(&known) = self.spines.get(&key) {
            return known;
        }
        let predicate =
            self.helper(rule.head.predicate, spine.variables.len(), self.kind_of(&spine.piece));
        self.spines.insert(key, predicate);
        rule.calls.push(Call { predicate, arguments: singly(spine.variables.iter().copied()) });
        self.add_rule_for(piece, rule, Role::Passes);
        predicate
    }
}
