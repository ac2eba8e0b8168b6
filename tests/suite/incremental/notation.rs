//! The text notation for PMCFG, with what random grammars do not reach.

use rangeguide::{Grammar, Loader, Options, Sentence, Status};

use super::{next, prefix, trees};
use crate::support::{assert_refused, count, grammar};

fn translate(from: &Grammar, sentence: &str, to: &str) -> String {
    from.parse(sentence).trees().next().unwrap().unwrap().linearize(to).unwrap()
}

#[test]
fn copying_gives_the_powers_of_two() {
    let powers = grammar("twice: S(X X) <-- S(X) .  one: S(a) <-- .");
    let lengths: Vec<usize> =
        (0..70).filter(|&n| powers.parse(&"a ".repeat(n)).is_accepted()).collect();
    assert_eq!(lengths, [1, 2, 4, 8, 16, 32, 64]);
    assert_eq!(trees(&powers.parse("a a a a")), ["twice (twice one)"]);
}

#[test]
fn copies_of_nothing_end() {
    let empty = grammar("twice: S(X X) <-- S(X) .  none: S() <-- .");
    assert_eq!(count(&empty.parse("")), "infinite");
    assert_eq!(empty.parse("").trees().take(5).filter(Result::is_ok).count(), 5);
}

#[test]
fn the_built_in_example_copies_erases_and_translates() {
    let indonesian = Grammar::load("reduplication").unwrap();
    let english = indonesian.in_language("English").unwrap();
    assert_eq!(
        trees(&indonesian.parse("melihat anak-anak kecil")),
        ["Elided ? see (Many (Such small child))"]
    );
    assert!(!indonesian.parse("melihat anak-guru").is_accepted());
    assert_eq!(translate(&indonesian, "guru-guru membeli telur", "English"), "teachers buy an egg");
    assert_eq!(
        translate(&english, "a child sees 12 old books", "Indonesian"),
        "anak melihat 12 buku tua"
    );
    assert_eq!(
        prefix(&indonesian, "melihat").next_starting_with("an").unwrap(),
        ["anak", "anak-anak"]
    );
}

#[test]
fn the_chosen_language_is_kept_in_tables() {
    let english = Grammar::load("reduplication").unwrap().in_language("English").unwrap();
    let loaded = Loader::new().load_bytes(&english.to_bytes()).unwrap();
    assert_eq!(loaded.language(), Some("English"));
    assert_eq!(translate(&loaded, "they see eggs", "Indonesian"), "melihat telur-telur");
    let nouns = Loader::new().language("Indonesian").start("NP").load_bytes(&english.to_bytes());
    assert_eq!(trees(&nouns.unwrap().parse("3 buku")), ["Counted 3 book"]);
}

#[test]
fn literals_are_read_copied_and_glued() {
    let literals = grammar(
        "echo: S(X says X) <-- String(X) .  nth: S(N &BIND th) <-- Int(N) .  f: S(F kg) <-- Float(F) .",
    );
    let parsed = |words: &str| trees(&literals.parser(Options::new()).parse(&Sentence::new(words)));
    assert_eq!(parsed("a\"b says a\"b"), ["echo \"a\\\"b\""]);
    assert!(
        parsed("Kim says Lee").is_empty()
            && parsed("x kg").is_empty()
            && parsed("1.5th").is_empty()
    );
    assert_eq!(
        [parsed("007th"), parsed("-2.50 kg"), parsed("3 kg")],
        [["nth 7"], ["f -2.5"], ["f 3.0"]]
    );
    assert_eq!(prefix(&literals, "").placeholders().unwrap(), ["Float", "Int", "String"]);
    assert_eq!(next(&literals, "Kim says"), ["Kim"]);
}

#[test]
fn endless_glue_is_cut_off_and_says_so() {
    let digits = grammar(
        "more: N(D &BIND N) <-- D(D) N(N) .  last: N(D) <-- D(D) .  o: D(0) <-- .  i: D(1) <-- .",
    );
    let start = prefix(&digits, "");
    assert_eq!(start.placeholders().unwrap(), ["longer"]);
    let long = "10".repeat(20);
    assert!(start.next_starting_with(&long).unwrap().contains(&format!("{long}11")));
}

#[test]
fn typed_letters_are_not_tried_in_each_way_to_cut_them() {
    let runs = grammar(
        "more: N(D &BIND N) <-- D(D) N(N) .  end: N(b) <-- .  one: D(a) <-- .  two: D(aa) <-- .",
    );
    let letters = "a".repeat(80);
    let offered = prefix(&runs, "").next_starting_with(&letters).unwrap();
    assert!(offered.contains(&format!("{letters}b")), "{offered:?}");
    let ordinals = grammar("nth: S(N &BIND th) <-- Int(N) .");
    assert_eq!(prefix(&ordinals, "").next_starting_with("12t").unwrap(), ["12th"]);
}

#[test]
fn a_missing_form_is_named_or_stood_in_for() {
    let partial = grammar(
        "language A . s: S(X) <-- V(X, _) .  go: V(go, gone) <-- .  be: V(be, been) <-- .  run: V(run, run) <-- .
         language B . s: S(X) <-- V(_, X) .  go: V(ire, itum) <-- .  be: V(esse, &nonExist) <-- .",
    );
    assert_eq!(
        [translate(&partial, "go", "B"), translate(&partial, "run", "B")],
        ["itum", "[run]"]
    );
    assert_eq!(next(&partial.in_language("B").unwrap(), ""), ["itum"]);
    let tree = partial.parse("be").trees().next().unwrap().unwrap();
    assert_eq!(tree.linearize("B").unwrap_err().to_string(), "B lacks a form that `s be` needs");
}

#[test]
fn a_dag_gives_the_trees_of_its_paths() {
    let dag = Sentence::from_lattice("( guru | guru-guru | guru-anak ) melihat buku").unwrap();
    let parse = Grammar::load("reduplication").unwrap().parser(Options::new()).parse(&dag);
    assert_eq!(
        trees(&parse),
        ["Clause (Many teacher) see (One book)", "Clause (One teacher) see (One book)"]
    );
}

#[test]
fn limits_hold() {
    let ambiguous = grammar("f: S(X Y) <-- S(X) S(Y) .  a: S(a) <-- .");
    assert_eq!(count(&ambiguous.parse(&"a ".repeat(10))), "4862");
    let parse =
        ambiguous.parser(Options::new().max_memory(2)).parse(&Sentence::new(&"a ".repeat(500)));
    assert_eq!(parse.status(), Status::Limit);
}

#[test]
fn all_mistakes_are_shown_in_one_run() {
    let text = "f: S(X Y) <-- A(X) .\nf: S(a) <-- .\nS(b, c) <-- Aa(X, X) .\ng: A(&BIN) <-- .\ng: A(&pre(a, b / c)) <-- .";
    assert_refused(
        Grammar::from_text(text),
        &[
            "no call has the variable `Y`",
            "`f` takes 1 arguments",
            "`S` has 1 constituents",
            "`X` stands twice",
            "did you mean `BIND`",
            "the last form",
            "<text>:5:",
        ],
    );
    assert_refused(
        Grammar::from_text("f: S(X) <-- Non(X) .  n: Noun(a) <-- ."),
        &["no rule defines `Non`", "`Noun`"],
    );
    assert_refused(Grammar::from_text("f: S(a) <-- .  S(a) <-- ."), &["needs a name"]);
    assert_refused(
        Loader::new().language("Dutch").load("reduplication"),
        &["`Dutch`", "Indonesian, English"],
    );
}
