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
fn a_missing_function_or_form_is_named() {
    let partial = grammar(
        "language A . s: S(X) <-- V(X, _) .  go: V(go, gone) <-- .  be: V(be, been) <-- .  run: V(run, run) <-- .
         language B . s: S(X) <-- V(_, X) .  go: V(ire, itum) <-- .  be: V(esse, &nonExist) <-- .",
    );
    assert_eq!(translate(&partial, "go", "B"), "itum");
    assert_eq!(next(&partial.in_language("B").unwrap(), ""), ["itum"]);
    let lack = |word| {
        partial.parse(word).trees().next().unwrap().unwrap().linearize("B").unwrap_err().to_string()
    };
    assert_eq!(lack("be"), "B lacks the form of `be` that this tree needs");
    assert_eq!(lack("run"), "B has no linearization of `run`");
}

/// `f` takes so many of `A`, in the given order of their places.
fn long_rule(order: impl Iterator<Item = usize>, rules_of_a: &str) -> Grammar {
    let head: Vec<String> = order.map(|place| format!("X{place}")).collect();
    let calls: String = (0..head.len()).map(|place| format!("A(X{place}) ")).collect();
    grammar(&format!("f: S({}) <-- {calls}.  {rules_of_a}", head.join(" ")))
}

#[test]
fn a_long_rule_costs_little_in_any_order() {
    let shuffled = (0..24).map(|place| place * 7 % 24);
    for long in [
        long_rule(0..24, "a: A(a) <-- .  e: A() <-- ."),
        long_rule(shuffled, "a: A(a) <-- .  e: A() <-- ."),
    ] {
        let mut parser = long.parser(Options::new().max_memory(4));
        let parse = parser.parse(&Sentence::new(&"a ".repeat(12)));
        // 24 choose 12
        assert_eq!(count(&parse), "2704156");
        let tree = parse.trees().next().unwrap().unwrap();
        assert_eq!(tree.to_string().split(' ').count(), 25);
        let mut start = parser.prefix().unwrap();
        assert!((0..24).all(|_| start.push("a").unwrap()) && start.next().unwrap().is_empty());
    }
}

#[test]
fn a_long_rule_keeps_its_arguments_in_their_places() {
    let words = "a: A(a) <-- .  b: A(b) <-- .  c: A(c) <-- .";
    let reversed = long_rule((0..6).rev(), words);
    assert_eq!(trees(&reversed.parse("a a b b b c")), ["f c b b b a a"]);
    let tree = reversed.random_trees(0, 6..=6).unwrap().next().unwrap().unwrap();
    assert_eq!(trees(&reversed.parse(&tree.linearize("Main").unwrap())), [tree.to_string()]);
    let erasing = grammar(&format!(
        "s: S(Y) <-- T(_, Y) .  t: S(X Y) <-- T(X, Y) .  u: S(Z) <-- U(_, Z) .
         f: T(P Q, T R and R) <-- A(P) A(Q) A(R) A(_) A(T) .
         g: U(P Q R S T, none) <-- A(P) A(Q) A(R) A(S) A(T) .  {words}"
    ));
    assert_eq!(trees(&erasing.parse("a b and b")), ["s (f ? ? b ? a)"]);
    assert_eq!(trees(&erasing.parse("c a a b and b")), ["t (f c a b ? a)"]);
    assert_eq!(trees(&erasing.parse("none")), ["u (g ? ? ? ? ?)"]);
    assert!(!erasing.parse("a b and c").is_accepted());
}

#[test]
fn completion_obeys_pre_and_parsing_does_not() {
    let english = Grammar::load("reduplication").unwrap().in_language("English").unwrap();
    assert_eq!(next(&english, "an"), ["egg", "old"]);
    assert_eq!(next(&english, "a"), ["book", "child", "small", "teacher"]);
    assert!(english.parse("an child sees a egg").is_accepted());
    let elided = grammar(
        "the: S(&pre(\"l'\" &BIND / a e, le) N) <-- N(N) .  a: N(ami) <-- .  c: N(chat) <-- .",
    );
    assert_eq!(next(&elided, ""), ["l'ami", "le"]);
    assert_eq!(next(&elided, "le"), ["chat"]);
    assert_eq!(prefix(&elided, "").next_starting_with("l'").unwrap(), ["l'ami"]);
}

#[test]
fn a_literal_stands_for_the_glued_words_that_it_covers() {
    let words = "c: S(X &BIND Y) <-- D(X) D(Y) .  d: S(X) <-- D(X) .  o: D(1) <-- .  x: D(x) <-- .";
    let with = |literal| grammar(&format!("{words}  l: S(X) <-- {literal}(X) ."));
    assert_eq!(next(&with("Int"), ""), ["1", "1x", "x", "x1", "xx"]);
    let any = prefix(&with("String"), "");
    assert_eq!(any.next().unwrap(), ["1", "x"]);
    assert_eq!(any.placeholders().unwrap(), ["String", "longer"]);
    assert_eq!(any.next_starting_with("x").unwrap(), ["x", "x1", "xx"]);
}

#[test]
fn stems_that_look_alike_keep_their_endings_apart() {
    let nouns = grammar(
        "s: S(Stem &BIND Ending) <-- N(Stem, Ending) .
         a: N(cat, s) <-- .  b: N(ox, en) <-- .  c: N(dog, s) <-- .  d: N(child, r &BIND en) <-- .",
    );
    assert_eq!(next(&nouns, ""), ["cats", "children", "dogs", "oxen"]);
}

#[test]
fn numerals_do_not_crowd_the_words_out_of_a_message() {
    let digits = grammar(
        "s: S(I want X) <-- I(I) N(X) .  me: I(we) <-- .  all: N(everything) <-- .  n: N(X) <-- Ds(X) .
         more: Ds(D &BIND N) <-- D(D) Ds(N) .  last: Ds(D) <-- D(D) .  o: D(0) <-- .  i: D(1) <-- .",
    );
    let message = digits.parse("we want we").message().unwrap();
    assert!(message.contains("expected \"everything\", \"0\""), "{message}");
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
