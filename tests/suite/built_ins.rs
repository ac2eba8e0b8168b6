//! Built-in predicates, predicates of the user's own, and negation.

use rangeguide::{Grammar, Loader, Options, Sentence, Status};

use crate::support::{
    Folder, LEVELS, assert_counts, assert_language, assert_mentions, assert_refused, grammar,
    parse, rcg, words,
};

/// The call holds just where the test does, and its negation just where the test does not.
/// Both see the two sides of `X c Y`.
#[track_caller]
fn assert_means(call: &str, test: impl Fn(&str, &str) -> bool) {
    let sides = words("ab", 3);
    let inputs: Vec<_> =
        sides.iter().flat_map(|x| sides.iter().map(move |y| format!("{x}c{y}"))).collect();
    let holds = |input: &str| input.split_once('c').is_some_and(|(x, y)| test(x, y));
    assert_language(&grammar(&format!("S(X c Y) --> {call} .")), &inputs, holds);
    assert_language(&grammar(&format!("S(X c Y) --> !{call} .")), &inputs, |input| !holds(input));
}

#[test]
fn str_eq_compares_tokens() {
    assert_means("&StrEq(X, Y)", |x, y| x == y);
}

#[test]
fn str_eq_len_compares_lengths() {
    assert_means("&StrEqLen(X, Y)", |x, y| x.len() == y.len());
}

#[test]
fn str_len_fixes_a_length() {
    assert_means("&StrLen(2, X)", |x, _| x.len() == 2);
    assert_means("&StrLen(0, Y)", |_, y| y.is_empty());
    assert_means("&StrLen(3, X c Y)", |x, y| x.len() + y.len() == 2);
}

#[test]
fn the_symbols_of_an_argument_need_not_touch() {
    assert_means("&StrEq(a b, X Y)", |x, y| format!("{x}{y}") == "ab");
    assert_means("&StrEq(X a, Y)", |x, y| format!("{x}a") == y);
    assert_means("&StrEqLen(X X, Y b)", |x, y| 2 * x.len() == y.len() + 1);
    assert_means("&StrLen(3, Y X)", |x, y| x.len() + y.len() == 3);
    assert_means("&First(a, Y X)", |x, y| format!("{y}{x}").starts_with('a'));
}

#[test]
fn first_and_last_take_a_set_of_terminals() {
    assert_means("&First(a, X)", |x, _| x.starts_with('a'));
    assert_means("&First(a b, X)", |x, _| !x.is_empty());
    assert_means("&Last(b, Y)", |_, y| y.ends_with('b'));
}

#[test]
fn an_empty_terminal_in_the_set_allows_the_empty_range() {
    assert_means(r#"&First(a "", X)"#, |x, _| !x.starts_with('b'));
    assert_means(r#"&Last("", Y)"#, |_, y| y.is_empty());
}

#[test]
fn lex_wants_all_its_terminals_somewhere_in_the_input() {
    assert_means("&Lex(a b)", |x, y| "ab".chars().all(|c| x.contains(c) || y.contains(c)));
}

#[test]
fn an_argument_without_variables_is_a_constant_text() {
    assert_means("&StrEq(a b, X)", |x, _| x == "ab");
    assert_means("&StrEqLen(z z, Y)", |_, y| y.len() == 2);
}

#[test]
fn true_and_false_are_constant() {
    let constants = grammar(
        "S(a) --> &True() .  S(b) --> &False() .  S(c) --> !&True() .  S(d) --> !&False() .",
    );
    assert_counts(&constants, &[("a", 1), ("b", 0), ("c", 0), ("d", 1)]);
}

#[test]
fn conditions_add_no_derivations() {
    assert_counts(&grammar("S(X Y) --> !&StrLen(0, X) !A(Y) .  A(b) --> ."), &[("aaa", 1)]);
}

#[test]
fn cut_commits_to_the_leftmost_range_that_passes_what_stands_before_it() {
    let cut = grammar("S(W X Y) --> B(X) &Cut(X) A(Y) .  B(b) --> .  A(a) --> .");
    assert_counts(&cut, &[("aba", 1), ("bba", 0), ("baba", 0)]);
}

#[test]
fn cut_commits_to_the_shortest_of_ranges_that_start_together() {
    let cut = grammar("S(X c Y) --> &Cut(X) &StrEq(X, Y) .");
    assert_counts(&cut, &[("aca", 1), ("c", 1), ("acacaca", 0), ("ccc", 0)]);
}

#[test]
fn misused_built_ins_are_refused() {
    assert_refused(Grammar::from_text("S(X) --> !&Cut(X) ."), &["`&Cut` cannot be negated"]);
    assert_refused(Grammar::from_text("S(X) --> &StrLen(X, X) ."), &["`&StrLen(2, X)`"]);
    assert_refused(Grammar::from_text("S(X) --> &StrEq(X) ."), &["`&StrEq(X, Y)`"]);
    assert_refused(Grammar::from_text("&True(X) --> ."), &["`&True` is built in"]);
}

const MIRROR: &str = "S(X c Y) --> &Reverse(X, Y) .";

fn knowing_reverse() -> Loader {
    Loader::new().predicate("Reverse", |sides| sides[0].iter().eq(sides[1].iter().rev()))
}

fn assert_is_mirror_language(grammar: &Grammar) {
    assert_language(grammar, &words("abc", 5), |word| {
        word.len() % 2 == 1
            && word[word.len() / 2..].starts_with('c')
            && word.chars().eq(word.chars().rev())
    });
}

#[test]
fn a_registered_predicate_is_given_the_tokens_of_its_arguments() {
    assert_is_mirror_language(&knowing_reverse().load_text(MIRROR).unwrap());
    let negated = knowing_reverse().load_text("S(X c Y) --> !&Reverse(X, Y) .").unwrap();
    assert_counts(&negated, &[("abcba", 0), ("abcab", 1)]);
}

#[test]
fn tables_need_their_registered_predicates_again() {
    let folder = Folder::new();
    let tables = folder.path("mirror.rcgt");
    knowing_reverse().load_text(MIRROR).unwrap().save(&tables).unwrap();
    let with_another = knowing_reverse().predicate("Other", |_| true);
    assert_is_mirror_language(&with_another.load(&tables).unwrap());
    assert_refused(Grammar::load(&tables), &["`&Reverse`", "not been registered"]);
}

#[test]
fn an_unknown_predicate_is_named() {
    assert_refused(Grammar::from_text(MIRROR), &["`&Reverse` is not built in", ":1:14"]);
    assert_refused(Grammar::from_text("S(X) --> &StrLne(1, X) ."), &["did you mean `&StrLen`?"]);
}

#[test]
fn a_linked_file_shares_only_its_ampersand_predicates() {
    let folder = Folder::new();
    let main = folder.write("main.rcg", "S(X Y) --> &Pair(X) A(Y) .  A(c) --> .");
    let module = folder.write("pair.rcg", "&Pair(X Y) --> A(X) A(Y) .  A(a) --> .");
    let run =
        rcg(&["parse", &main, "--link", &module, "--format=json", "-sa a c", "-sa a a", "-sc c c"]);
    assert_eq!(run.column("status"), ["accepted", "rejected", "rejected"]);
    rcg(&["parse", &main, "-sa a c"]).assert_failed(&["`&Pair`", "link"]);
}

#[test]
fn circular_negation_is_an_error_that_shows_the_cycle() {
    let liar = grammar("S(X) --> A(X) .  A(X) --> B(X) .  B(a X) --> !A(a X) .  B(b) --> .");
    for level in LEVELS {
        let mut parser = liar.parser(Options::new().guide(level));
        let circular = parser.parse(&Sentence::new("a"));
        assert_eq!(circular.status(), Status::Error);
        assert_mentions(&circular.message().unwrap(), &["circular negation", "A(0..1)", "B(0..1)"]);
        assert_eq!(parser.parse(&Sentence::new("b")).status(), Status::Accepted);
    }
}

#[test]
fn a_predicate_may_negate_itself_on_other_ranges() {
    let even = grammar("Even() --> .  Even(a X) --> !Even(X) .");
    assert_language(&even, &words("a", 20), |word| word.len() % 2 == 0);
    assert_eq!(parse(&even, "aaaa").trees().count(), 1);
}
