//! Each limit of `docs/limits.md` is named when it is passed.

use std::sync::atomic::{AtomicUsize, Ordering};

use rangeguide::{Grammar, Options, Sentence, Status};

use super::samples;
use super::saved::gzip;
use crate::support::{CATALAN, Folder, assert_mentions, assert_refused, grammar, rcg};

#[test]
fn a_sentence_of_100_000_words_reaches_a_limit_and_the_rest_is_parsed() {
    let folder = Folder::new();
    let catalan = folder.write("catalan.rcg", CATALAN);
    let english = format!("Mary saw John{}.", " with the dog".repeat(33_333));
    for (grammar, short, long) in
        [("english", "Mary sleeps", english), (&catalan, "a a", "a ".repeat(100_000))]
    {
        let input = folder.write("input", format!("{short}\n{long}\n{short}\n"));
        let limits = ["--timeout=1", "--max-memory=500"];
        let run =
            rcg(&[&["parse", grammar, &input, "--format=json", "--count"], &limits[..]].concat());
        assert_eq!(run.column("status"), ["accepted", "limit", "accepted"], "{grammar}");
        assert_mentions(&run.column("message")[1], &["limit of"]);
    }
}

#[test]
fn a_translation_keeps_to_the_limits_of_its_parse() {
    let doubling = grammar(
        "language One .  More: S(X a) <-- S(X) .  Last: S(a) <-- .
         language Two .  More: S(X X) <-- S(X) .  Last: S(a) <-- .",
    );
    let translated = |length| {
        let parse = doubling.parser(Options::new().max_memory(5)).parse_text(&"a ".repeat(length));
        parse.trees().next().unwrap().unwrap().linearize("Two")
    };
    assert_eq!(translated(3).unwrap(), "a a a a");
    assert_mentions(&translated(40).unwrap_err().to_string(), &["memory limit of 5 MB"]);
}

#[test]
fn a_fallback_tree_tells_a_limit_from_a_rejection() {
    let catalan = grammar(CATALAN);
    let fallback = |options, text| {
        let entry = catalan.parser(options).parse_text(text).best_entry();
        entry.write(rangeguide::treebank::Format::Export).unwrap()
    };
    assert_mentions(&fallback(Options::new(), "b"), &["NOPARSE = rejected"]);
    assert_mentions(&fallback(Options::new().cancel_when(|| true), "a"), &["NOPARSE = limit"]);
}

#[test]
fn too_many_tokens_or_too_long_a_line_cost_only_their_line() {
    let folder = Folder::new();
    let megabyte = gzip(&[b'a'; 1 << 20]);
    for (long, options, status, cause) in [
        (megabyte.repeat(5), &["--input=chars"][..], "limit", "more than 5000000 tokens"),
        (megabyte.clone(), &["--input=chars", "--max-memory=50"], "limit", "memory limit of 50 MB"),
        (megabyte.repeat(66), &["--input=chars"], "error", "line 2 is longer than 64 MB"),
    ] {
        let input = folder.write("input", [gzip(b"abc\n"), long, gzip(b"\nabc\n")].concat());
        let run = rcg(&[&["parse", "anbncn", &input, "--format=json"], options].concat());
        assert_eq!(run.column("status"), ["accepted", status, "accepted"]);
        assert_mentions(&run.column("message")[1], &[cause]);
        assert_eq!(run.objects()[2]["id"], 3);
    }
}

#[test]
fn optional_words_that_make_too_many_edges_cost_only_their_line() {
    let folder = Folder::new();
    let input = folder.write("input", format!("a b c\n{}b\na b c\n", "(a|) ".repeat(3000)));
    for command in ["parse", "complete", "filter"] {
        let run = rcg(&[
            command,
            "anbncn",
            &input,
            "--input=lattice",
            "--max-memory=20",
            "--format=json",
        ]);
        assert_eq!(run.column("status"), ["accepted", "limit", "accepted"], "{command}");
        assert_mentions(&run.column("message")[1], &["memory limit of 20 MB"]);
    }
}

#[test]
fn too_large_a_file_is_refused_unread() {
    let folder = Folder::new();
    let path = folder.path("large.rcg");
    std::fs::File::create(&path).unwrap().set_len(2 << 30).unwrap();
    assert_refused(Grammar::load(path), &["large.rcg", "larger than 1024 MB"]);
}

#[test]
fn a_grammar_past_a_limit_is_refused_by_its_name() {
    let variables = |count, between: &str| {
        (0..count).map(|index| format!("X{index}")).collect::<Vec<_>>().join(between)
    };
    let deep = 100_000;
    for (text, cause) in [
        (format!("S({}) --> .", "a ".repeat(1001)), "1001 symbols, and the limit is 1000"),
        (format!("S({}) --> .", variables(501, " ")), "501 variables, and the limit is 500"),
        (
            format!("S(a) --> . A({}) --> .", variables(256, ",")),
            "256 arguments, and the limit is 255",
        ),
        (format!("tree t: {}", "S { ".repeat(deep)), "more than 200 nodes"),
        (format!("tree t: S {}", "[a=".repeat(deep)), "nest more than 200 deep"),
        (format!("tree t: S [{}=a]", variables(2001, "=a,")), "more than 2000 names"),
        ("<a><!-- </a> --><b c='/>'>".repeat(deep), "nest more than 300 deep"),
    ] {
        assert_refused(Grammar::from_text(&text), &[cause]);
    }
}

#[test]
fn templates_that_multiply_are_refused() {
    let folder = samples::copy("xtag");
    let level = |n: usize| format!("@t{n} {}!\n", format!("@t{}, ", n + 1).repeat(10));
    let levels: String = (0..15).map(level).collect();
    folder.write("xtag/syntax/templates.lex", format!("@3sg @t0!\n{levels}"));
    assert_refused(Grammar::load(folder.path("xtag")), &["more than 10000 times over"]);
}

#[test]
fn a_parse_can_be_cancelled_while_it_runs() {
    static ASKED: AtomicUsize = AtomicUsize::new(0);
    let options = Options::new().cancel_when(|| ASKED.fetch_add(1, Ordering::Relaxed) > 50);
    let parse = grammar(CATALAN).parser(options).parse(&Sentence::new(&"a ".repeat(4000)));
    assert_eq!(parse.status(), Status::Limit);
    assert_mentions(&parse.message().unwrap(), &["cancelled"]);
}
