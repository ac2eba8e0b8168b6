use super::assert_error;
use crate::support::{assert_language, assert_sentences, grammar, is_power, words};

#[test]
fn variables_terminals_and_eps_are_read() {
    let copy = grammar(
        "s([_X][_Y]) --> a([_X],[_Y])
a([a][_X],[a][_Y]) --> a([_X],[_Y])
a([b][_X],[b][_Y]) --> a([_X],[_Y])
a([Eps],[Eps]) --> [Eps]
",
    );
    assert_language(&copy, &words("ab", 6), |word| is_power(word, 2));
}

#[test]
fn a_terminal_may_start_with_a_capital() {
    assert_sentences(
        &grammar("s([John][_X]) --> v([_X])\nv([runs]) -->"),
        &[("John runs", 1), ("runs", 0)],
    );
}

#[test]
fn errors_give_their_place_and_cause() {
    let first = "s([_X]) --> a([_X])\n";
    assert_error("broken.txt", &format!("{first}a([b] c) --> [Eps]"), "2:7", "expected `[`");
    assert_error("broken.txt", &format!("{first}a([b],[c]) --> [Eps]"), "2:1", "takes 1 argument");
}

#[test]
fn a_comment_may_begin_with_the_word_start() {
    let text = "# start with the clauses\n#start\nb([b]) -->\nS([a]) --> [Eps] .";
    assert_sentences(&grammar(text), &[("a", 1), ("b", 0)]);
}
