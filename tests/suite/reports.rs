//! What the compiler says about a grammar: its class, its lengths, and warnings.

use rangeguide::{Class, Form, Grammar};

use crate::support::{CATALAN, assert_mentions, grammar};

#[test]
fn the_class_is_the_narrowest_and_names_the_clause_to_blame() {
    for (clause, class, reason) in [
        ("A(X) --> A(X) A(X) .", Class::Positive, "non-linear"),
        ("A(X Y) --> A(X) .", Class::Positive, "erasing"),
        ("A(X Y) --> A(X Y) .", Class::Positive, "combinatorial"),
        ("A(X) --> A(X) &Lex(a) .", Class::Positive, "built-in"),
        ("A(X) --> !S(X) .", Class::Negative, "negative call"),
    ] {
        let report = grammar(&format!("S(X) --> A(X) .  {clause}  A(a) --> .")).report();
        assert_eq!(report.class, class, "{clause}");
        let [cause] = &report.class_causes[..] else { panic!("{:?}", report.class_causes) };
        assert_eq!((cause.number, cause.clause.as_str()), (2, clause));
        assert_mentions(&cause.reason, &[reason]);
    }
}

#[test]
fn a_clause_counts_for_the_class_only_if_it_derives_something() {
    let unproductive = "S(X) --> A(X) .  A(X Y) --> B(X, Y) .  A(a) --> .";
    assert_eq!(grammar(unproductive).report().class, Class::ContextFree);
    let report = grammar(&format!("{unproductive}  B(a, a) --> .")).report();
    assert_eq!((report.class, report.class_causes[0].number), (Class::Simple, 2));
    assert_mentions(&report.class_causes[0].reason, &["2 arguments"]);
}

#[test]
fn a_binary_context_free_grammar_has_degree_three() {
    let report = grammar(CATALAN).report();
    assert_eq!((report.class, report.fan_out, report.initial.degree), (Class::ContextFree, 1, 3));
    assert_eq!(report.degree_causes.iter().map(|cause| cause.number).collect::<Vec<_>>(), [1]);
}

/// The example of Barthélemy, Boullier, Deschamp and de la Clergerie (2001).
#[test]
fn the_guiding_grammar_has_a_clause_for_each_argument() {
    let copy = Grammar::load("copy").unwrap();
    let report = copy.report();
    assert_eq!((report.class, report.fan_out), (Class::Simple, 3));
    assert_eq!((report.initial.predicates, report.initial.clauses), (2, 4));
    assert_eq!((report.guiding.predicates, report.guiding.clauses), (4, 10));
    assert_mentions(
        &copy.to_rcg(Form::Guiding),
        &["S.1(X Y Z) --> A.1(X) A.2(Y) A.3(Z) .", "A.3(b Z) --> A.3(Z) ."],
    );
}

#[test]
fn lengths_are_least_greatest_and_equal() {
    let report = grammar(
        "S(W X Y Z) --> Fixed(W) Pair(X, Y) Short(Z) .
         Fixed(a b c) --> .
         Pair(a X, b Y) --> Pair(X, Y) .  Pair(a, b) --> .
         Short() --> .  Short(a X) --> Fixed(X) .",
    )
    .report();
    let lengths = report.lengths.iter();
    let found =
        lengths.map(|l| (l.predicate.as_str(), l.argument, l.least, l.greatest, l.equal_to));
    assert_eq!(
        found.collect::<Vec<_>>(),
        [
            ("S", 1, 5, None, None),
            ("Fixed", 1, 3, Some(3), None),
            ("Pair", 1, 1, None, None),
            ("Pair", 2, 1, None, Some(1)),
            ("Short", 1, 0, Some(4), None),
        ]
    );
}

#[track_caller]
fn assert_warns(text: &str, parts: &[&str]) {
    let grammar = grammar(text);
    let [warning] = grammar.warnings() else { panic!("{:#?}", grammar.warnings()) };
    assert_mentions(warning, parts);
}

#[test]
fn an_unreachable_predicate_gets_a_warning() {
    assert_warns("S(a) --> .\nLost(b) --> .", &["`Lost` is unreachable from `S`", ":2:1"]);
}

#[test]
fn an_unproductive_predicate_gets_a_warning() {
    assert_warns(
        "S(a) --> .  S(X) --> A(X) .\nA(a X) --> A(X) .",
        &["`A` is unproductive", ":2:1"],
    );
}

#[test]
fn a_misspelled_predicate_gets_a_suggestion() {
    let text = "S(X) --> Noun(X) .\nS(a X) --> Nuon(X) .\nNoun(b) --> .";
    assert_warns(text, &["`Nuon` is never defined", ":2:12", "did you mean `Noun`?"]);
}

#[test]
fn a_misspelled_variable_gets_a_suggestion() {
    assert_warns("S(a Rest) --> S(Rets) .  S() --> .", &["`Rets`", "did you mean `Rest`?"]);
}

#[test]
fn the_built_in_grammars_get_no_warning() {
    for name in Grammar::built_in_names() {
        assert_eq!(Grammar::load(name).unwrap().warnings(), [""; 0], "{name}");
    }
}
