//! Long inputs of languages that need no search.

use rangeguide::{Goal, Grammar, Options, Parse, Sentence, Status};

use crate::support::{count, grammar};

/// Of each of the three parts.
const LONG: usize = 33_340;
/// Far too little for a frame per token.
const STACK_BYTES: usize = 256 << 10;

fn abc(length: usize) -> String {
    ["a", "b", "c"].map(|letter| letter.repeat(length)).concat()
}

fn three_copies(length: usize) -> String {
    let letter = |at: usize| if at.count_ones().is_multiple_of(2) { 'a' } else { 'b' };
    (0..length).map(letter).collect::<String>().repeat(3)
}

/// The built-in grammar, told that its three parts are equally long.
fn with_equal_lengths(name: &str) -> Grammar {
    let clauses = Grammar::load(name).unwrap().to_rcg(rangeguide::Form::Initial);
    grammar(&format!("Top(X Y Z) --> &StrEqLen(X, Y) &StrEqLen(X, Z) A(X, Y, Z) .\n{clauses}"))
}

fn assert_linear(grammar: Grammar, member: fn(usize) -> String) {
    let parse = move |input: &str, goal| -> Parse {
        grammar
            .parser(Options::new().max_memory(1000).goal(goal))
            .parse(&Sentence::from_chars(input))
    };
    let work = move || {
        let [short, long] = [LONG / 10, LONG].map(|length| parse(&member(length), Goal::Forest));
        assert_eq!(count(&long), "1");
        let [few, many] = [&short, &long].map(|parse| parse.statistics().items_visited);
        assert!(many >= LONG && many <= 11 * few, "{few} items, and then {many}");
        for parse in [long, parse(&member(LONG), Goal::FirstTree)] {
            let tree = parse.trees().next().unwrap().unwrap();
            assert_eq!(tree.to_string().matches("(A#").count(), LONG + 1);
        }
        let mut spoiled = member(LONG);
        let other = if spoiled[LONG * 3 / 2..].starts_with('a') { "b" } else { "a" };
        spoiled.replace_range(LONG * 3 / 2..=LONG * 3 / 2, other);
        assert_eq!(parse(&spoiled, Goal::Forest).status(), Status::Rejected);
    };
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work).unwrap().join().unwrap();
}

#[test]
fn anbncn_is_linear() {
    assert_linear(Grammar::load("anbncn").unwrap(), abc);
}

#[test]
fn anbncn_with_equal_lengths_is_linear() {
    assert_linear(with_equal_lengths("anbncn"), abc);
}

#[test]
fn the_copy_language_is_linear() {
    assert_linear(Grammar::load("copy").unwrap(), three_copies);
}

#[test]
fn the_copy_language_with_equal_lengths_is_linear() {
    assert_linear(with_equal_lengths("copy"), three_copies);
}
