//! `rcg complete`, `rcg generate`, and `rcg parse` with languages.

use serde_json::json;

use crate::support::{assert_mentions, rcg, rcg_with_input};

#[test]
fn an_empty_line_is_the_empty_prefix() {
    let run = rcg_with_input(&["complete", "anbncn", "--format=json"], "\na a b\na c\na b c\n");
    let answers = run.objects();
    let next: Vec<_> = answers.iter().map(|answer| answer["next"].clone()).collect();
    assert_eq!(next, [json!(["a"]), json!(["b"]), json!([]), json!([])]);
    assert_eq!(run.column("status"), ["accepted", "accepted", "rejected", "accepted"]);
    assert_eq!(answers[2]["message"], "stuck at token 2, \"c\"; expected \"a\" or \"b\"");
    assert_eq!(
        (&answers[1]["is_sentence"], &answers[3]["is_sentence"]),
        (&json!(false), &json!(true))
    );
    assert_eq!(run.status, 1);
}

#[test]
fn a_partial_word_narrows_the_list() {
    let arguments = ["complete", "reduplication", "--language=English", "--partial"];
    let run = rcg_with_input(&arguments, "they b\nThey \n");
    assert_eq!(run.stdout, "1: they\nnext: buy\n\n2: they\nnext: buy see\n\n");
}

#[test]
fn other_grammars_are_told_why_not() {
    let folder = crate::support::Folder::new();
    let path = folder.write("not.rcg", "S(X) --> !A(X) .  A(a) --> .");
    for (call, need) in [
        (&["complete", &path][..], "simple RCG"),
        (&["generate", &path], "simple RCG"),
        (&["parse", &path, "--engine=earley"], "it is not simple"),
    ] {
        rcg(call).assert_failed(&[need, "clause 1 has a negative call"]);
    }
    rcg(&["parse", "reduplication", "--engine=descent"]).assert_failed(&["PMCFG", "`pmcfg`"]);
    rcg(&["parse", "english", "--language=Dutch"]).assert_failed(&["only a GF grammar"]);
}

#[test]
fn a_seed_gives_the_same_sentences_and_they_parse() {
    for grammar in ["english", "german", "swiss-german", "copy", "reduplication"] {
        let generate = |seed| {
            rcg(&["generate", grammar, "-n12", "--min-length=4", "--max-length=12", "--seed", seed])
                .stdout
        };
        let sentences = generate("1");
        assert_eq!(sentences, generate("1"));
        assert_ne!(sentences, generate("2"));
        assert!(sentences.lines().all(|line| (4..=12).contains(&line.split(' ').count())));
        let statuses =
            rcg_with_input(&["parse", grammar, "--format=json"], &sentences).column("status");
        assert_eq!(statuses, ["accepted"; 12], "{sentences}");
    }
}

#[test]
fn a_length_that_no_sentence_has_is_an_error() {
    rcg(&["generate", "anbncn", "--min-length=4", "--max-length=5"])
        .assert_failed(&["no sentence of 4 to 5 tokens"]);
}

#[test]
fn parse_translates() {
    let call = [
        "parse",
        "reduplication",
        "--language=English",
        "--to=Indonesian",
        "-s",
        "children see a book",
    ];
    let answer = &rcg(&[&call[..], &["--format=json"]].concat()).objects()[0];
    assert_eq!(answer["trees"], json!(["Clause (Many child) see (One book)"]));
    assert_eq!(answer["translations"], json!(["anak-anak melihat buku"]));
    assert_mentions(
        &rcg(&call).stdout,
        &["Clause (Many child) see (One book)", "anak-anak melihat buku"],
    );
    rcg(&["parse", "reduplication", "--to=Dutch"]).assert_failed(&["no language `Dutch`"]);
}

#[test]
fn parse_translates_into_several_languages() {
    let call = ["parse", "reduplication", "--to=English", "--to=Indonesian", "-s", "melihat buku"];
    let answer = &rcg(&[&call[..], &["--format=json"]].concat()).objects()[0];
    assert_eq!(answer["translations"], json!(["they see a book"]));
    assert_eq!(
        answer["translations_by_language"],
        json!({"English": ["they see a book"], "Indonesian": ["melihat buku"]})
    );
    assert_mentions(&rcg(&call).stdout, &["English: they see a book\nIndonesian: melihat buku\n"]);
}

#[test]
fn linearize_keeps_the_line_of_a_tree_that_fails() {
    let call = ["linearize", "reduplication", "--to=English", "--to=Indonesian"];
    let run = rcg_with_input(&call, "Many book\nMany bok\nOne egg\n");
    assert_eq!((&run.stdout[..], run.status), ("books\tbuku-buku\n\t\nan egg\ttelur\n", 1));
    assert_mentions(&run.stderr, &["line 2: column 6", "`bok`; did you mean `book`?"]);
    let run = rcg_with_input(&[&call[..], &["--format=json", "--table"]].concat(), "egg\negg egg");
    assert_eq!(run.objects()[0]["linearizations"]["English"], json!({"1": "egg", "2": "eggs"}));
    assert_eq!(run.column("status"), ["accepted", "error"]);
    rcg(&["linearize", "english", "-s", "a"]).assert_failed(&["only a GF grammar"]);
}

#[test]
fn random_trees_are_those_of_the_random_sentences() {
    let trees = rcg(&["generate", "reduplication", "--seed=3", "--trees"]).stdout;
    let sentences = rcg_with_input(&["linearize", "reduplication"], &trees).stdout;
    assert_eq!(sentences, rcg(&["generate", "reduplication", "--seed=3"]).stdout);
    assert_eq!(sentences.lines().count(), 10);
}

#[test]
fn the_other_commands_take_a_pmcfg() {
    let sentence = ["reduplication", "-s", "guru melihat anak-anak"];
    let report = &rcg(&["inspect", "reduplication", "--format=json"]).objects()[0];
    assert_eq!((&report["class"], &report["cubic"]["degree"]), (&json!("PMCFG"), &json!(3)));
    assert_eq!(report["languages"], json!(["Indonesian", "English"]));
    assert_eq!(rcg(&[&["compare"][..], &sentence].concat()).status, 0);
    assert_eq!(
        rcg(&[&["filter", "--format=json"][..], &sentence].concat()).column("status"),
        ["accepted"]
    );
    assert_mentions(
        &rcg(&[&["parse"][..], &sentence].concat()).stderr,
        &["the language is Indonesian"],
    );
}
