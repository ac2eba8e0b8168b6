//! Whatever tree a forest has, its [`Role`]s rebuild a derivation in the user's clauses.
//!
//! This is a type check of the postfix program: all rules of a predicate have to have one effect
//! on the stacks, and a clause has to find there just what it calls.

use smallvec::SmallVec;

use super::{Checked, MOST_SYMBOLS, ensure};
use crate::base::ids::{ClauseId, PredicateId};
use crate::model::grammar::{Clause, Grammar};
use crate::tables::plan::{Completion, Kind, Part, Plan, Role, Rule};

const MISFIT: &str = "the rules of the plan do not add up to the clauses";

/// What a side puts on the stacks, or what a spine takes off them.
#[derive(Clone, Default, PartialEq)]
struct Effect {
    calls: SmallVec<[PredicateId; 12]>,
    tokens: usize,
    /// For a spine, the derivation that it leaves instead.
    leaves: Option<PredicateId>,
}

#[derive(Clone)]
struct Helper {
    effect: Effect,
    /// The predicate whose derivation it may extend, and which has to be the newest for that.
    extends: Option<PredicateId>,
    /// How deep helpers nest below it. Unfolding a forest recurses so far.
    height: usize,
}

struct Checker<'a> {
    plan: &'a Plan,
    grammar: &'a Grammar,
    helpers: Vec<Option<Helper>>,
    /// Predicates whose rules are to be held to what their callers expect.
    expected: Vec<(PredicateId, Effect)>,
}

pub fn check(plan: &Plan, grammar: &Grammar) -> Checked {
    let users = (0..grammar.predicates.len()).map(PredicateId::new);
    let expected = users.map(|id| (id, Effect { leaves: Some(id), ..Effect::default() })).collect();
    let mut checker =
        Checker { plan, grammar, helpers: vec![None; plan.predicates.len()], expected };
    while let Some((predicate, effect)) = checker.expected.pop() {
        if plan.rules[predicate.index()].is_empty() {
            ensure(!plan.predicate(predicate).is_side, MISFIT)?;
            continue;
        }
        let found = checker.helper(predicate, 0)?;
        ensure(found.effect == effect && found.extends.is_none(), MISFIT)?;
    }
    Ok(())
}

impl Checker<'_> {
    fn helper(&mut self, predicate: PredicateId, depth: usize) -> Checked<&Helper> {
        // This also ends the search of a helper that calls itself.
        ensure(depth <= MOST_SYMBOLS, MISFIT)?;
        if self.helpers[predicate.index()].is_none() {
            self.helpers[predicate.index()] = Some(self.infer(predicate, depth)?);
        }
        self.helpers[predicate.index()].as_ref().ok_or(MISFIT)
    }

    fn infer(&mut self, predicate: PredicateId, depth: usize) -> Checked<Helper> {
        let plan = self.plan;
        let (mut effect, mut extends, mut height) = (None, None, 0);
        for rule in &plan.rules[predicate.index()] {
            if rule.role == Role::ExtendsWrap {
                ensure(extends.is_none_or(|known| self.wrapper_of(rule) == Ok(known)), MISFIT)?;
                extends = Some(self.extension(rule)?);
                continue;
            }
            let of_rule = self.effect(rule, depth, &mut height)?;
            ensure(effect.as_ref().is_none_or(|known| *known == of_rule), MISFIT)?;
            effect = Some(of_rule);
        }
        let effect = effect.ok_or(MISFIT)?;
        let is_side = plan.predicate(predicate).is_side;
        ensure(height <= MOST_SYMBOLS && is_side == effect.leaves.is_none(), MISFIT)?;
        Ok(Helper { effect, extends, height })
    }

    fn effect(&mut self, rule: &Rule, depth: usize, height: &mut usize) -> Checked<Effect> {
        let (mut pushed, mut parts, mut wrapper) = (Effect::default(), &rule.parts[..], None);
        if let Role::OpensWrap { wrapper: opened, empty_clause } = rule.role {
            parts = self.opening(rule, opened, empty_clause)?;
            pushed.calls.push(opened);
            wrapper = Some(opened);
        }
        let mut spine = None;
        for &part in parts {
            ensure(spine.is_none(), MISFIT)?;
            match part.call().map(|id| (id, self.plan.predicate(id).kind)) {
                None => pushed.tokens += 1,
                Some((user, Kind::User)) => pushed.calls.push(user),
                Some((_, Kind::Heads)) => return Err(MISFIT),
                Some((piece, _)) => {
                    let Helper { effect, extends, height: below } =
                        self.helper(piece, depth + 1)?;
                    ensure(extends.is_none() || *extends == wrapper, MISFIT)?;
                    *height = (below + 1).max(*height);
                    if effect.leaves.is_some() {
                        spine = Some(effect.clone());
                    } else {
                        pushed.calls.extend_from_slice(&effect.calls);
                        pushed.tokens += effect.tokens;
                    }
                }
            }
            ensure(pushed.calls.len() + pushed.tokens <= MOST_SYMBOLS, MISFIT)?;
        }
        if let Role::Completes(completion) = &rule.role {
            ensure(spine.replace(self.completion(completion)?).is_none(), MISFIT)?;
        }
        let Some(mut spine) = spine else { return Ok(pushed) };
        ensure(spine.calls.ends_with(&pushed.calls) && spine.tokens >= pushed.tokens, MISFIT)?;
        spine.calls.truncate(spine.calls.len() - pushed.calls.len());
        spine.tokens -= pushed.tokens;
        Ok(spine)
    }

    fn clause(&self, id: ClauseId) -> Checked<&Clause> {
        self.grammar.clauses.get(id.index()).ok_or(MISFIT)
    }

    fn completion(&self, completion: &Completion) -> Checked<Effect> {
        let clause = self.clause(completion.clause)?;
        let mut order = completion.calls.clone();
        order.sort_unstable();
        ensure(order.into_iter().map(usize::from).eq(0..clause.calls.len()), MISFIT)?;
        let calls = completion.calls.iter().map(|&call| clause.calls[usize::from(call)].predicate);
        let (tokens, leaves) = (completion.tokens.into(), Some(clause.head.predicate));
        Ok(Effect { calls: calls.collect(), tokens, leaves })
    }

    /// Returns the part that is wrapped.
    fn opening<'r>(
        &mut self,
        rule: &'r Rule,
        wrapper: PredicateId,
        empty_clause: Option<ClauseId>,
    ) -> Checked<&'r [Part]> {
        match (empty_clause, &rule.parts[..]) {
            (Some(clause), [_]) => {
                let clause = self.clause(clause)?;
                ensure(clause.head.predicate == wrapper && clause.calls.is_empty(), MISFIT)?;
            }
            (None, &[layer, _]) => self.expect_layer(layer, wrapper, &[])?,
            _ => return Err(MISFIT),
        }
        self.wraps(rule, wrapper)?;
        Ok(&rule.parts[rule.parts.len() - 1..])
    }

    /// Returns the wrapping predicate.
    fn extension(&mut self, rule: &Rule) -> Checked<PredicateId> {
        let wrapper = self.wrapper_of(rule)?;
        ensure(rule.parts[1] == Part::Call(rule.head), MISFIT)?;
        self.expect_layer(rule.parts[0], wrapper, &[wrapper])?;
        self.wraps(rule, wrapper)?;
        Ok(wrapper)
    }

    /// The head of some clause that the first of two parts completes.
    fn wrapper_of(&self, rule: &Rule) -> Checked<PredicateId> {
        let &[mut part, _] = &rule.parts[..] else { return Err(MISFIT) };
        for _ in 0..MOST_SYMBOLS {
            let rules = &self.plan.rules[part.call().ok_or(MISFIT)?.index()];
            let next = rules.iter().find(|rule| rule.role != Role::ExtendsWrap).ok_or(MISFIT)?;
            if let Role::Completes(completion) = &next.role {
                return Ok(self.clause(completion.clause)?.head.predicate);
            }
            part = *next.parts.last().ok_or(MISFIT)?;
        }
        Err(MISFIT)
    }

    fn expect_layer(&mut self, part: Part, wrapper: PredicateId, takes: &[PredicateId]) -> Checked {
        let heads = part.call().filter(|&id| self.plan.predicate(id).kind == Kind::Heads);
        let effect = Effect { calls: takes.into(), tokens: 0, leaves: Some(wrapper) };
        self.expected.push((heads.ok_or(MISFIT)?, effect));
        Ok(())
    }

    /// Checks that the last part is a piece, and that only the first lies between it and the ends
    /// of the head.
    fn wraps(&self, rule: &Rule, wrapper: PredicateId) -> Checked {
        let shape = self.plan.shape(rule);
        let (inner, layer) = shape.parts.split_last().ok_or(MISFIT)?;
        let touches = |from, to| {
            from == to
                || layer.iter().flat_map(|all| all.chunks(2)).any(|range| range == [from, to])
        };
        let is_piece = rule.parts[layer.len()]
            .call()
            .is_some_and(|inner| self.plan.predicate(inner).kind != Kind::User);
        ensure(
            self.grammar.predicates.get(wrapper.index()).is_some_and(|called| called.arity == 2)
                && is_piece
                && touches(0, inner[0])
                && touches(inner[inner.len() - 1], shape.head_boundaries - 1),
            MISFIT,
        )
    }
}
