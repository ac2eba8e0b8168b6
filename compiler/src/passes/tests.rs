//! Each pass on a clause or two.

use rangeguide_runtime::base::ids::ClauseId;
use rangeguide_runtime::engines::best::Gap;
use rangeguide_runtime::model::grammar::{Grammar, Test};
use rangeguide_runtime::model::{Model, notation};
use rangeguide_runtime::tables::cubic::Body;
use rangeguide_runtime::tables::plan::{Kind, Role};
use rangeguide_text::source::Source;

use super::lengths::UNBOUNDED;
use super::{binarize, cubic, cut, lengths, plan, project, prune, shape, simple};
use crate::Parsed;
use crate::readers::{Context, read_text};
use crate::report::{self, Class};

const ANBNCN: &str = "S(X Y Z) --> A(X, Y, Z) .  A(a X, b Y, c Z) --> A(X, Y, Z) .  A(, , ) --> .";

fn model(text: &str) -> Model {
    match read_text(Source::new("test.rcg", text), None, &Context::default()) {
        Ok(Parsed::Clauses(draft)) => draft.model,
        _ => panic!("{text}"),
    }
}

fn written(grammar: &Grammar) -> Vec<String> {
    grammar.clauses.iter().map(|clause| notation::clause(grammar, clause)).collect()
}

fn planned(text: &str) -> plan::Planned {
    let model = model(text);
    plan::clauses(&model, &model.grammar, &prune::productive_clauses(&model.grammar))
}

#[test]
fn a_clause_is_productive_if_all_that_it_calls_is() {
    let text = "S(X) --> A(X) .  S(X) --> B(X) .  A(a) --> .  B(X) --> B(X) .  A(b) --> &False() .";
    assert_eq!(prune::productive_clauses(&model(text).grammar), [true, false, true, false, false]);
}

#[test]
fn a_clause_that_is_never_used_leaves_a_grammar_simple_for_every_pass() {
    let unused = "S(a) --> .  S(X) --> B(X) B(X) .  B(X) --> B(X) .";
    let grammar = model(unused).grammar;
    assert_eq!(simple::first_exception(&grammar), None);
    assert!(planned(unused).is_simple);
    assert_eq!(report::classify(&grammar).class, Class::ContextFree);
    assert_eq!(binarize::for_search(&grammar, vec![0.0; 3]).rules.len(), 1);

    let used = format!("{unused}  B(b) --> .");
    assert_eq!(simple::first_exception(&model(&used).grammar), Some(ClauseId(1)));
    assert!(!planned(&used).is_simple);
    assert_eq!(report::classify(&model(&used).grammar).class, Class::Positive);
}

#[test]
fn a_cut_becomes_the_negation_of_an_earlier_choice() {
    let grammar = model("S(X Y) --> A(X) &Cut(X) A(Y) .  A(a) --> .").grammar;
    let result = cut::to_negation(&grammar);
    let tests = |clause: usize| {
        Vec::from_iter(result.clauses[clause].conditions.iter().map(|it| it.test.clone()))
    };
    assert_eq!((result.clauses.len(), result.clauses[0].calls.len()), (3, 2));
    assert_eq!(tests(0), [Test::Call(result.clauses[2].head.predicate)]);
    assert_eq!((tests(2), result.clauses[2].calls.len()), (vec![Test::Before], 1));
}

#[test]
fn each_argument_becomes_a_predicate_of_the_guiding_grammar() {
    let guiding =
        written(&project::to_unary(&model(ANBNCN).grammar).grammar).join("\n").replace('"', "");
    for clause in ["S.1(X Y Z) --> A.1(X) A.2(Y) A.3(Z) .", "A.2(b Y) --> A.2(Y) .", "A.3() --> ."]
    {
        assert!(guiding.contains(clause), "{guiding}");
    }
}

#[test]
fn the_cubic_form_joins_two_things_at_a_time_and_knows_what_can_be_empty() {
    let grammar = model("S(a X b Y) --> A(X) A(Y) .  A() --> .").grammar;
    let form = cubic::binarize(&project::to_unary(&grammar));
    let joins =
        form.clauses[0].iter().filter(|clause| matches!(clause.body, Body::Concatenation(..)));
    assert_eq!(joins.count(), 3);
    let is_nullable =
        |name| form.nullable[form.argument(grammar.predicate_named(name).unwrap(), 0).index()];
    assert_eq!((is_nullable("S"), is_nullable("A")), (false, true));
}

#[test]
fn lengths_are_bounded_and_seen_to_be_equal() {
    let all = lengths::of_arguments(&model(ANBNCN).grammar);
    assert!(all[1].iter().all(|it| (it.least, it.greatest, it.like) == (0, UNBOUNDED, 0)));
    let fixed =
        lengths::of_arguments(&model("S(X a) --> A(X) .  A(a) --> .  A(a b c) --> .").grammar);
    assert_eq!((fixed[0][0].least, fixed[0][0].greatest), (2, 4));
}

#[test]
fn equal_lengths_leave_no_boundary_to_search_for() {
    let searches = |text: &str| {
        let grammar = model(text).grammar;
        let solved = shape::solve(&grammar.clauses[0], &lengths::of_arguments(&grammar));
        solved.shape.stages.iter().filter(|stage| stage.searches).count()
    };
    assert_eq!(searches(ANBNCN), 0);
    assert_eq!(searches("S(X Y) --> S(X) S(Y) .  S(a) --> ."), 1);
}

#[test]
fn a_long_clause_is_cut_into_rules_of_which_one_completes_it() {
    let plan = planned("S(W X a Y Z) --> A(W) A(X) A(Y) A(Z) .  A(b) --> .");
    assert!(plan.grammar.clauses.iter().all(|rule| rule.calls.len() <= 2));
    let completed = plan.roles.iter().filter_map(|(role, _)| match role {
        Role::Completes(completion) => Some((completion.clause.0, completion.calls.len())),
        _ => None,
    });
    assert_eq!(std::collections::BTreeSet::from_iter(completed), [(0, 4), (1, 0)].into());
}

#[test]
fn a_predicate_that_wraps_itself_gets_no_rules_of_its_own() {
    let text = "S(L a R) --> P(L, R) .  P(, ) --> .  P(L X, R) --> P(L, R) B(X) .  B(b) --> .";
    let plan = planned(text);
    let wrapper = plan.grammar.predicate_named("P").unwrap();
    assert!(plan.grammar.clauses.iter().all(|rule| rule.head.predicate != wrapper));
    assert!(plan.roles.iter().any(|(role, _)| *role == Role::ExtendsWrap));
    assert!(plan.kinds.contains(&Kind::Heads));
}

#[test]
fn the_search_gets_rules_of_two_calls_and_knows_what_fills_a_gap() {
    let grammar = model("S(X a Y Z) --> A(X, Z) B(Y) .  A(b, c) --> .  B(d) --> .").grammar;
    let binary = binarize::for_search(&grammar, vec![-1.0, 0.0, 0.0]);
    assert!(binary.rules.iter().all(|rule| rule.calls.len() == 2));
    assert_eq!(binary.rules.iter().filter(|rule| rule.clause == Some(ClauseId(0))).count(), 1);
    assert_eq!(binary.predicate(grammar.predicate_named("A").unwrap()).gaps[..], [Gap::Filled]);
}
