//! A sentence past a limit gets the status `limit`, and the run goes on.

use rangeguide::{Options, Order, Sentence};

use super::{line_of, with_grammar};
use crate::support::{CATALAN, assert_mentions, grammar};

/// The long input has more than 10¹⁰ steps, which no machine does within either limit.
fn assert_limit(option: &str, cause: &str) {
    let input = [3, 4000, 4].map(line_of).concat();
    for level in ["--guide=off", "--guide=forest"] {
        let options = ["--format=json", "--count", "--jobs=1", level, option];
        let run = with_grammar("parse", CATALAN, &options, &input);
        assert_eq!(run.column("status"), ["accepted", "limit", "accepted"], "{level}");
        assert_eq!(run.column("derivations"), ["2", "", "5"], "{level}");
        assert_mentions(&run.column("message")[1], &[cause]);
        assert_eq!(run.status, 1);
    }
}

#[test]
fn timeout_gives_up_on_one_sentence() {
    assert_limit("--timeout=0.5", "time limit of 0.5 s");
}

#[test]
fn max_memory_gives_up_on_one_sentence() {
    assert_limit("--max-memory=8", "memory limit of 8 MB");
}

#[test]
fn timeout_ends_an_endless_list_of_trees() {
    let options = ["--format=json", "--trees=1000000000", "--timeout=0.2"];
    let run = with_grammar("parse", "S(X) --> S(X) .  S(a) --> .", &options, "a");
    assert_eq!(run.column("status"), ["limit"]);
}

#[test]
fn max_memory_counts_the_trees_that_wait_to_be_written() {
    for format in ["--format=json", "--format=text", "--format=svg", "--format=export"] {
        let options = [format, "--trees=1000000000", "--max-memory=5"];
        let run = with_grammar("parse", CATALAN, &options, &line_of(30));
        assert!(run.stdout.len() < 5 << 20, "{format}");
        assert_mentions(&(run.stdout + &run.stderr), &["memory limit of 5 MB was reached after"]);
    }
}

/// The forest of 100 tokens has 166,750 steps, which fit in the limit until they are written.
#[test]
fn max_memory_holds_while_a_forest_is_written() {
    for forest in ["--forest=json", "--forest=dot", "--forest=rcg"] {
        let options = ["--format=json", "--max-memory=40", forest];
        let run = with_grammar("parse", CATALAN, &options, &[3, 100].map(line_of).concat());
        assert_eq!(run.column("status"), ["accepted", "limit"], "{forest}");
    }
}

/// The tree has 4,096 leaves, each of which has a name of 10,000 letters.
#[test]
fn max_memory_holds_while_a_tree_is_drawn() {
    let name = |level: usize| if level < 12 { format!("A{level}") } else { "L".repeat(10_000) };
    let doubling = |level| format!("{0}(X Y) --> {1}(X) {1}(Y) .\n", name(level), name(level + 1));
    let text = String::from_iter((0..12).map(doubling)) + &name(12) + "() --> .";
    for format in ["text", "json", "svg", "latex", "penn", "export"] {
        let run =
            with_grammar("parse", &text, &["--format", format, "--max-memory=20", "-s", ""], "");
        assert!(run.stdout.len() < 1000, "{format}");
        assert_mentions(&(run.stdout + &run.stderr), &["memory limit of 20 MB"]);
    }
}

#[test]
fn trees_count_towards_the_memory_limit_until_they_are_dropped() {
    let mut parser = grammar(CATALAN).parser(Options::new().max_memory(2).order(Order::Any));
    let parse = parser.parse(&Sentence::from_chars(&"a".repeat(15)));
    let kept = parse.trees().take(5000).collect::<Result<Vec<_>, _>>();
    assert_mentions(&kept.unwrap_err().to_string(), &["memory limit of 2 MB"]);
    assert_eq!(parse.trees().take(5000).filter(Result::is_ok).count(), 5000);
}
