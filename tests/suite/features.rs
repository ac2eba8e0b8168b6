//! Feature structures: what a clash says, and structures or forests without end.

use rangeguide::{Grammar, Options, Sentence, Status};

use crate::support::{assert_counts, assert_mentions, count, grammar, parse};

#[track_caller]
fn rejection(grammar: &Grammar, sentence: &str) -> String {
    let parse = grammar.parse(sentence);
    assert_eq!(parse.status(), Status::Rejected, "{sentence:?}");
    parse.message().unwrap()
}

#[test]
fn a_clash_names_both_trees_the_node_the_feature_and_both_values() {
    let english = Grammar::load("english").unwrap();
    assert_eq!(count(&english.parse("the dogs sleep")), "1");
    assert_mentions(
        &rejection(&english, "the dogs sleeps"),
        &["features clash", "intransitive[sleeps]", "noun[dogs]", "NP (1)", "`agr`", "sg3", " pl "],
    );
    let mut without = english.parser(Options::new().features(false));
    assert_eq!(count(&without.parse(&Sentence::new("the dogs sleeps"))), "1");
}

#[test]
fn a_clash_says_what_is_on_its_other_side() {
    for (declarations, parts) in [
        ("tree t: S [f=x][f=y] { V+ }  word a: t", ["S (0)", "`f` is x", "y at the bottom"]),
        ("tree t: S { V+ [][f=x] }  word a: t [f=y]", ["V (1)", "`f` is x", "y in the lexicon"]),
        (
            "start: S [n=[f=y]]  tree t: S [n=[f=x]] { V+ }  word a: t",
            ["S (0)", "`n f` is x", "start condition asks for y"],
        ),
    ] {
        assert_mentions(&rejection(&grammar(declarations), "a"), &parts);
    }
}

#[test]
fn an_atom_clashes_with_a_structure() {
    let text = "tree t: S { V+ [f=[g=x]] }  word a: t [f=x]  word b: t [f=[g=x]]";
    assert_counts(&grammar(text), &[("a", 0), ("b", 1)]);
}

#[test]
fn a_rejection_without_a_clash_shows_the_longest_constituents() {
    let message = rejection(&Grammar::load("english").unwrap(), "the old dog the cat");
    assert_mentions(&message, &["longest constituents: [NP the old dog] [NP the cat]"]);
}

/// The sentence `a` ends in an error, and the same parser then accepts `b`.
#[track_caller]
fn assert_error(declarations: &str, cause: &str) {
    let grammar = grammar(&format!("{declarations}  tree harmless: S @NA {{ 'b' }}"));
    let mut parser = grammar.parser(Options::new());
    let parse = parser.parse(&Sentence::new("a"));
    assert_eq!(parse.status(), Status::Error, "{parse:?}");
    assert_mentions(&parse.message().unwrap(), &[cause]);
    assert_eq!(count(&parser.parse(&Sentence::new("b"))), "1");
}

#[test]
fn a_cyclic_structure_is_an_error() {
    assert_error(
        "tree host: S { A! [f=?x, g=[h=?x]] }  tree guest: A [f=?y, g=?y] { 'a' }",
        "cyclic",
    );
}

#[test]
fn a_structure_that_grows_without_end_is_an_error() {
    let host = "tree host: S { A [][n=zero] { 'a' } }";
    for larger in ["[next=?x]", "[left=?x, right=?x]"] {
        assert_error(&format!("{host}  tree more: A [][n={larger}] {{ A* [n=?x] }}"), "growing");
    }
}

#[test]
fn wordless_trees_repeat_as_often_as_their_features_allow() {
    let step = |from, to| format!("tree from_{from}: A [][n={to}] {{ A* [n={from}] }}\n");
    for (top, steps, expected) in [
        ("", step(0, 0), "infinite"),
        ("", step(0, 1) + &step(1, 2), "3"),
        ("n=2", step(0, 1) + &step(1, 2), "1"),
        ("n=1", step(0, 1) + &step(1, 0), "infinite"),
        ("n=2", step(0, 1) + &step(1, 0), "0"),
        // The loop can be entered, but never left with the value that the top asks for.
        ("n=0", step(0, 1) + &step(1, 1), "1"),
    ] {
        let text = format!("tree host: S {{ A [{top}][n=0] {{ 'a' }} }}\n{steps}");
        let grammar = grammar(&text);
        assert_eq!(count(&parse(&grammar, "a")), expected, "{text}");
        let trees = parse(&grammar, "a").trees().take(5).map(Result::unwrap).count();
        assert_eq!(trees, expected.parse().unwrap_or(5), "{text}");
        let mut without = grammar.parser(Options::new().features(false));
        assert_eq!(count(&without.parse(&Sentence::new("a"))), "infinite", "{text}");
    }
}

#[test]
fn unification_and_its_replay_keep_to_the_limits() {
    let slots = |form: &dyn Fn(usize) -> String| (0..40).map(form).collect::<Vec<_>>().join(" ");
    let text = format!(
        "tree t: S [][{}] {{ V+ {} }}  tree n: N [][f=?y] {{ W+ [f=?y] }}
         word v: t  word n: n [f=a]  word n: n [f=b]",
        slots(&|slot| format!("f{slot}=?x{slot}")),
        slots(&|slot| format!("N! [f=?x{slot}]")),
    );
    // The root would have 2⁴⁰ structures.
    let sentence = rangeguide::Sentence::new(&format!("v {}", slots(&|_| "n".into())));
    let options = rangeguide::Options::new().max_memory(20);
    let grammar = crate::support::grammar(&text);
    let parse = grammar.parser(options.clone()).parse(&sentence);
    assert_eq!(parse.status(), rangeguide::Status::Limit);
    let unchecked = grammar.parser(options.features(false)).parse(&sentence);
    let tree = unchecked.trees().next().unwrap().unwrap().with_features();
    assert_eq!(tree.derived().unwrap().features(), None);
}

#[test]
fn the_clash_that_is_named_is_that_of_the_simplest_reading() {
    let text = "
        tree order: S { NP { ε } V+ [mode=base] NP! }  tree statement: S { NP! [n=?n] V+ [n=?n] }
        tree noun: NP [][n=?n] { N+ [n=?n] }
        word fish: order [mode=fin]  word fish: noun [n=pl]
        word swims: statement [n=sg]  word swims: noun";
    let cause = crate::support::grammar(text).parse("fish swims").message().unwrap();
    assert!(cause.contains("statement[swims]: `n` is sg there, but pl"), "{cause}");
}
