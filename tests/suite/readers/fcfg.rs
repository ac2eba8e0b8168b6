//! NLTK's feature grammars. The Python tests compare whole trees with those of NLTK.

use std::time::Duration;

use rangeguide::{Engine, Grammar, Loader, Options, Sentence, Status};

use super::assert_error;
use crate::support::{Folder, assert_mentions, assert_sentences, count, grammar, rcg};

const AGREEMENT: &str = "
    S -> NP[AGR=?a] VP[AGR=?a]
    NP[AGR=?a] -> Det[AGR=?a] N[AGR=?a]
    Det[AGR=[NUM=sg]] -> 'this'
    Det[AGR=?any] -> 'the'
    N[AGR=[NUM=sg, PER=3]] -> 'dog'
    N[AGR=[NUM=pl, PER=3]] -> 'dogs'
    VP[AGR=[NUM=pl]] -> 'bark' | 'do' 'not' 'bark'";

/// The features of the root of the first tree.
fn features(grammar: &Grammar, sentence: &str) -> String {
    let tree = grammar.parse(sentence).trees().next().expect(sentence).unwrap().with_features();
    tree.picture().features().unwrap_or_default().into()
}

#[test]
fn nested_structures_and_variables_decide_the_language() {
    let expected = [
        ("the dogs bark", 1),
        ("the dogs do not bark", 1),
        ("this dogs bark", 0),
        ("the dog bark", 0),
    ];
    assert_sentences(&grammar(AGREEMENT), &expected);
}

#[test]
fn a_tree_shows_the_features_that_come_from_above() {
    let tree = grammar(AGREEMENT).parse("the dogs bark").trees().next().unwrap().unwrap();
    assert_eq!(tree.picture().to_string(), "(S (NP (Det the) (N dogs)) (VP bark))");
    let shown = tree.with_features().picture().to_string();
    assert_mentions(
        &shown,
        &["(Det[AGR=[NUM='pl',PER=3]] the)", "(VP[AGR=[NUM='pl',PER=3]] bark)"],
    );
}

#[test]
fn a_rejection_names_the_clash_only_if_features_are_its_cause() {
    let message = |sentence| grammar(AGREEMENT).parse(sentence).message().unwrap();
    let clash = "at NP of `S -> NP VP`: `AGR.NUM` is 'sg' in \"the dog\", but 'pl' is asked for";
    assert_mentions(&message("the dog bark"), &[clash]);
    assert!(!message("dog the bark").contains("features"));
    let start = grammar("% start S[+FIN]\nS[-FIN] -> 'go'").parse("go").message().unwrap();
    assert_mentions(&start, &["with the start category", "`FIN` is False"]);
}

#[test]
fn without_features_every_engine_parses_the_categories_alone() {
    let (grammar, sentence) = (grammar(AGREEMENT), Sentence::new("this dogs do not bark"));
    for engine in [Engine::Auto, Engine::Descent, Engine::Earley, Engine::Pmcfg] {
        let parse = grammar.parser(Options::new().features(false).engine(engine)).parse(&sentence);
        assert_eq!(count(&parse), "1");
    }
    let parse = grammar.parser(Options::new().engine(Engine::Earley)).parse(&sentence);
    assert_mentions(&parse.message().unwrap(), &["only `unifying` respects"]);
}

#[test]
fn a_category_without_a_slash_has_no_gap() {
    let text = "
        S -> NP VP | 'who' S/NP
        S/?x -> NP VP/?x
        VP -> 'like' NP
        VP/?x -> 'like' NP/?x
        NP -> 'you'
        NP/NP ->";
    let expected =
        [("you like you", 1), ("who you like", 1), ("you like", 0), ("who you like you", 0)];
    assert_sentences(&grammar(text), &expected);
}

#[test]
fn productions_that_become_the_same_give_one_tree() {
    let text = "
        % start NP
        NP[NUM=?n] -> N[NUM=?n] | 'all' 'the' N[NUM=?n] N[NUM=?n]
        NP[NUM=pl] -> N[NUM=pl] | 'all' 'the' N[NUM=pl] N[NUM=pl]
        N[NUM=pl] -> 'dogs' | 'dogs'
        N[NUM=sg] -> 'dog'
        N[] -> 'sheep'";
    // With "sheep" the first production keeps its variable, and so stays another.
    let expected = [("dogs", 1), ("dog", 1), ("sheep", 2), ("all the dogs sheep", 1)];
    assert_sentences(&grammar(text), &expected);
}

#[test]
fn concatenations_are_compared_once_they_are_bound() {
    let text = "
        S -> W[IS=?w] W[IS=?w]
        W[IS=(?first + ?rest)] -> L[IS=?first] W[IS=?rest]
        W[IS=()] ->
        L[IS=a] -> 'a'
        L[IS=b] -> 'b'";
    assert_sentences(&grammar(text), &[("a b b a b b", 1), ("a b b a", 0), ("", 1)]);
}

#[test]
fn expressions_are_reduced_without_capturing_a_variable() {
    let text = r"
        % start S
        S[SEM=<?np(?vp)>] -> NP[SEM=?np] VP[SEM=?vp]
        VP[SEM=<app(?v, ?np)>] -> V[SEM=?v] NP[SEM=?np]
        NP[SEM=<\P.all x.(dog(x) implies P(x))>] -> 'all'
        NP[SEM=<\P.not some x.(P(x) and x != y)>] -> 'none'
        V[SEM=<\X x.X(\y.see(x,y))>] -> 'see'";
    let expected = "[SEM=<all x.(dog(x) -> -exists z1.(see(x,z1) & -(z1 = y)))>]";
    assert_eq!(features(&grammar(text), "all see none"), expected);
}

#[test]
fn a_variable_of_an_expression_can_be_bound_from_above() {
    let text = "
        % start S
        S[SEM=?s] -> V[SEM=?s, WHO=<kim>] V[SEM=<walk(kim)>] | W[SEM=?s] V[SEM=<walk(kim)>]
        V[SEM=<walk(?who)>, WHO=?who] -> 'walks'
        V[SEM=<walk(kim)>] -> 'too'
        W[SEM=?s] -> U[SEM=?s]
        U[SEM=<rain(@e)>] -> 'rains'
        V[SEM=?s] -> 'so' W[SEM=?s]";
    assert_eq!(features(&grammar(text), "walks too"), "[SEM=<walk(kim)>]");
    assert_eq!(features(&grammar(text), "rains too"), "[SEM=<rain(@e)>]");
    assert_sentences(&grammar(text), &[("too walks", 0), ("so rains too", 1)]);
}

#[test]
fn expressions_that_differ_in_their_bound_variables_unify() {
    let text = r"
        S -> A[SEM=?s] A[SEM=?s]
        A[SEM=<\x.dog(x)>] -> 'a'
        A[SEM=<\y.dog(y)>] -> 'b'
        A[SEM=<\y.dog(x)>] -> 'c'";
    assert_sentences(&grammar(text), &[("a b", 1), ("a c", 0)]);
}

#[test]
fn sets_tuples_and_shared_structures_print_as_in_nltk() {
    let text = "
        % start S
        S[A={?a + ?b}, B=(?a, 'x y', -1), C=?c, D=?c, E=?e] -> W[V=?a, C=?c] W[V=?b]
        W[V={q, p}, C=[+K]] -> 'a'
        W[V={q, r}] -> 'b'";
    let expected = "[A={p, q, r}, B=({p, q}, x y, -1), C=(1)[+K], D->(1), E=?e]";
    assert_eq!(features(&grammar(text), "a b"), expected);
}

/// Each tree has a meaning of its own, so this needs items that leave the meaning out.
#[test]
fn meanings_that_are_only_handed_up_keep_the_forest_packed() {
    let text = "%start S\nS[SEM=<both(?a, ?b)>, N=?n] -> S[SEM=?a, N=?n] S[SEM=?b, N=?n]\nS[SEM=<one>, N=1] -> 'a'";
    let parse = grammar(text).parse(&"a ".repeat(20));
    assert_eq!(count(&parse), "1767263190", "the Catalan number of 19");
    assert!(parse.statistics().items_kept <= 20 * 20);
}

#[test]
fn what_grows_for_ever_ends_only_its_own_sentence() {
    let text = r"
        % start S
        S -> A | 'b'
        S[SEM=<?f(?f)>] -> F[SEM=?f]
        A[N=[UP=?n]] -> A[N=?n]
        S -> A[N=0]
        A[N=0] -> 'a'
        F[SEM=<\P.P(P)>] -> 'f'";
    let grammar = grammar(text);
    let mut parser = grammar.parser(Options::new().timeout(Duration::from_secs(60)));
    let endless = parser.parse(&Sentence::new("a"));
    assert_mentions(&endless.message().unwrap(), &["keeps growing"]);
    assert_eq!(parser.parse(&Sentence::new("b")).status(), Status::Accepted);
    assert_mentions(&features(&grammar, "f"), &["not shown", "keeps growing"]);
}

#[test]
fn a_cycle_of_equal_features_has_infinitely_many_trees() {
    let parse = grammar("S[A=?a] -> S[A=?a] E\nS[A=1] -> 'a'\nE ->").parse("a");
    assert_eq!(count(&parse), "infinite");
    assert_eq!(parse.trees().take(3).flatten().count(), 3);
}

#[test]
fn a_dag_keeps_the_paths_that_unify() {
    let folder = Folder::new();
    let path = folder.write("agreement.fcfg", AGREEMENT);
    let dag = r#"{"edges": [[0,1,"the",0.5], [0,1,"this",0.5], [1,2,"dog",0.9], [1,2,"dogs",0.1], [2,3,"bark",1]]}"#;
    let input = folder.write("dag.jsonl", dag);
    let run =
        rcg(&["parse", &path, &input, "--input", "jsonl", "--format", "penn", "--trees", "9"]);
    assert_eq!(run.stdout.trim(), "(S (NP (Det the) (N dogs)) (VP bark))");
}

#[test]
fn tables_keep_the_features_and_another_start_has_no_condition() {
    let text = "% start S[+FIN]\nS[FIN=?f] -> V[FIN=?f]\nV[+FIN] -> 'goes'\nV[-FIN] -> 'go'";
    let bytes = grammar(text).to_bytes();
    assert_sentences(&Loader::new().load_bytes(&bytes).unwrap(), &[("goes", 1), ("go", 0)]);
    assert_sentences(&Loader::new().start("V").load_bytes(&bytes).unwrap(), &[("go", 1)]);
}

#[test]
fn a_construct_that_is_not_read_gets_one_error_that_names_it() {
    for (line, construct) in [
        ("S[A=[a, b]] -> 'a'", "a list in square brackets"),
        ("S[A=(1)[B->(1)]] -> 'a'", "a structure that contains itself"),
        ("S[SEM=<DRS([x],[dog(x)])>] -> 'a'", "discourse representation structure"),
        ("S -> ?x[A=b]", "a variable for the name of a category"),
        ("S -> [A=b]", "a category without a name"),
        ("S -> A[SEM=<f(?x)>]", "on the right side"),
        ("S[*span*=1] -> 'a'", "a special feature"),
        ("S -> 'a' [0.5]", "a probability"),
        ("% include other.fcfg", "the directive `%include`"),
    ] {
        let error = Grammar::from_text(&format!("S[A=b] -> 'b'\n{line}\n{line}")).unwrap_err();
        assert_mentions(&error.to_string(), &[construct, "is not read", ":2:"]);
        assert_eq!(error.to_string().matches("is not read").count(), 1, "{error}");
    }
}

#[test]
fn errors_point_into_the_category() {
    assert_error("broken.fcfg", "S[A=b, A=c] -> 'a'", "1:8", "given twice");
    assert_error("broken.fcfg", "S -> A[B=c D=e]", "1:12", "expected `,` or `]`");
    assert_error("broken.fcfg", "S[SEM=<\\dog.f>] -> 'a'", "1:9", "expected a variable");
    assert_error("broken.fcfg", "S[SEM=<f(x] -> 'a'", "1:7", "never closed");
    assert_error("broken.fcfg", "S[A->(2)] -> 'a'", "1:6", "no structure before it");
    assert_error("broken.fcfg", &format!("S{} -> 'a'", "[A=".repeat(999)), "1:152", "levels");
}
