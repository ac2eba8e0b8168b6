use rangeguide::{Goal, Grammar, Options, Sentence, Status};

use crate::generated::{Case, Kind, all_cases, cases};
use crate::support::{Folder, LEVELS, count_at_every_level, grammar};

/// The grammar is the case's own, or must mean the same.
pub fn assert_counts(grammar: &Grammar, case: &Case) {
    for level in LEVELS {
        // One parser for all inputs, so that what it keeps from one cannot spoil the next.
        let mut parser = grammar.parser(Options::new().guide(level));
        for (input, forest) in &case.inputs {
            let found = parser.parse(&Sentence::from_chars(input)).count();
            let found = found.map(|count| count.to_string());
            assert_eq!(found, Ok(forest.count().to_string()), "{input:?} at `{level}` with {case}");
        }
    }
}

fn assert_counts_of(kind: Kind) {
    cases(kind).iter().for_each(|case| assert_counts(&case.compiled, case));
}

#[test]
fn simple_grammars_count_as_defined() {
    assert_counts_of(Kind::Simple);
}

#[test]
fn non_linear_grammars_count_as_defined() {
    assert_counts_of(Kind::NonLinear);
}

#[test]
fn erasing_grammars_count_as_defined() {
    assert_counts_of(Kind::Erasing);
}

#[test]
fn combinatorial_grammars_count_as_defined() {
    assert_counts_of(Kind::Combinatorial);
}

#[test]
fn negative_grammars_count_as_defined() {
    assert_counts_of(Kind::Negative);
}

#[test]
fn saved_tables_count_as_defined() {
    let folder = Folder::new();
    let path = folder.path("saved.rcgt");
    for case in all_cases() {
        case.compiled.save(&path).unwrap();
        assert_counts(&Grammar::load(&path).unwrap(), case);
    }
}

#[test]
fn stopping_at_the_first_tree_keeps_the_status() {
    for (case, level) in all_cases().flat_map(|case| LEVELS.map(|level| (case, level))) {
        let mut parser = case.compiled.parser(Options::new().guide(level).goal(Goal::FirstTree));
        for (input, forest) in &case.inputs {
            let expected = if forest.is_accepted() { Status::Accepted } else { Status::Rejected };
            let status = parser.parse(&Sentence::from_chars(input)).status();
            assert_eq!(status, expected, "{input:?} at `{level}` with {case}");
        }
    }
}

/// A row has 64 positions to a word. Padding puts the input across the end of the first or second.
#[test]
fn counts_hold_where_rows_have_several_words() {
    for case in cases(Kind::Simple) {
        let padded = grammar(&format!(
            "Top(L X R) --> Pad(L) S(X) Pad(R) .  Pad(c X) --> Pad(X) .  Pad(d) --> .\n{}",
            case.written
        ));
        for ((input, forest), word_end) in case.inputs.iter().zip([64, 128].into_iter().cycle()) {
            let long = format!("{}d{input}cd", "c".repeat(word_end - 1 - input.len().div_ceil(2)));
            let found = count_at_every_level(&padded, &Sentence::from_chars(&long));
            assert_eq!(found, forest.count().to_string(), "{input:?} at {word_end} with {case}");
        }
    }
}
