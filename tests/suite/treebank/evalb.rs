//! `rcg eval` where EVALB and the scorer of CoNLL 2018 set the standard.

use serde_json::{Value, json};

use super::command::scores;
use super::conllu;
use crate::support::{Folder, assert_mentions, data, rcg, rcg_with_input};

const GOLD: [&str; 3] = [
    "(TOP (S (NP (N a)) (VP (V b))))",
    "(TOP (S (NP (N c)) (VP (V d))))",
    "(TOP (S (NP (N e)) (VP (V f))))",
];

fn fields(scores: &Value, names: &str) -> Value {
    names.split(' ').map(|name| scores[name].clone()).collect()
}

#[test]
fn a_failed_parse_or_one_of_other_words_is_counted_and_the_rest_is_scored() {
    let folder = Folder::new();
    let gold = folder.write("gold.mrg", GOLD.join("\n"));
    let longer = "(TOP (S (NP (N c) (N x)) (VP (V d))))";
    for (stand_in, skipped, errors) in [("", 1, 0), ("(())", 1, 0), ("()", 1, 0), (longer, 0, 1)] {
        for place in 0..3 {
            let mut parsed = GOLD;
            parsed[place] = stand_in;
            let run =
                rcg_with_input(&["eval", &gold, "-", "--format=json"], &(parsed.join("\n") + "\n"));
            let found = fields(&run.objects()[0], "sentences skipped errors f1");
            assert_eq!(found, json!([2, skipped, errors, 100.0]), "{parsed:?}");
            assert_mentions(&run.stderr, &["not scored", &format!("gold.mrg, line {}", place + 1)]);
        }
    }
    let spaced = scores(&gold, &(GOLD.join("\n\n") + "\n\n"), &[]);
    assert_eq!(fields(&spaced, "sentences skipped"), json!([3, 0]));
}

#[test]
fn the_penn_brackets_of_a_cfg_have_its_labels_and_can_be_scored() {
    let folder = Folder::new();
    let rules = "TOP -> S\nS -> NP VP\nNP -> N\nVP -> V\nN -> 'a' | 'e'\nV -> 'b' | 'f'";
    let (grammar, gold) = (folder.write("g.cfg", rules), folder.write("gold.mrg", GOLD.join("\n")));
    let parsed = rcg(&["parse", &grammar, &gold, "--format=penn"]).stdout;
    assert_eq!(parsed, format!("{}\n\n{}\n", GOLD[0], GOLD[2]));
    assert_eq!(fields(&scores(&gold, &parsed, &[]), "sentences skipped f1"), json!([2, 1, 100.0]));
    let latex = rcg(&["parse", &grammar, "-sa b", "--format=latex"]).stdout;
    assert_mentions(&latex, &["[{TOP}", "[{NP}"]);
}

#[test]
fn the_penn_brackets_of_any_rcg_have_its_predicates() {
    let folder = Folder::new();
    for (clauses, tree) in [
        ("S(X b Y) --> A(X) B(Y) . A(a) --> . B() --> .", "(S (A a) b (B ))"),
        ("S(X Y Z) --> A(X, Z) B(Y) . A(a, ) --> . B(b) --> .", "(S (A a) (B b))"),
        ("S(X Y) --> A(X) B(Y) !A(Y) . A(a) --> . B(b) --> .", "(S (A a) (B b))"),
    ] {
        let run = rcg(&["parse", &folder.write("g.rcg", clauses), "-sa b", "--format=penn"]);
        assert_eq!(run.stdout.trim_end(), tree);
    }
}

#[test]
fn an_unlabelled_root_does_not_count_under_the_files_of_evalb() {
    let folder = Folder::new();
    let gold = folder.write("gold.mrg", "( (S (NP (N a) (N b)) (VP (V c))) )");
    let parameters = folder.write("top.prm", "LABELED 1\nDELETE_LABEL TOP\n");
    let found = scores(&gold, "(ROOT (S (NP (N a)) (VP (N b) (V c))))", &["--params", &parameters]);
    assert_eq!(fields(&found, "gold parsed matched"), json!([3, 3, 1]));
}

#[test]
fn a_quote_that_only_one_tree_would_lose_is_kept_by_quote_label() {
    let folder = Folder::new();
    let gold = folder.write("gold.mrg", "(S (N a))\n(S (NP (N dogs) (POS ')) (V bark))");
    let parsed = "(S (N a))\n(S (NP (N dogs)) ('' ') (V bark))";
    for (quotes, expected) in [("", [1, 1, 1]), ("QUOTE_LABEL ''\nQUOTE_LABEL POS", [2, 0, 2])] {
        let parameters = folder.write("p.prm", format!("DELETE_LABEL ''\n{quotes}"));
        let found = scores(&gold, parsed, &["--params", &parameters]);
        assert_eq!(fields(&found, "sentences errors matched"), json!(expected));
    }
}

#[test]
fn dependencies_in_other_tokens_and_sentences_are_aligned_by_their_characters() {
    let folder = Folder::new();
    let gold = folder.write("gold.conllu", conllu("3,5 NUM 2 nummod; km NOUN 0 root"));
    let split = conllu("3 NUM 4 nummod; , PUNCT 1 punct; 5 NUM 1 dep; km NOUN 0 root:x");
    // One word of two gold and four parsed ones is the same.
    let found = fields(&scores(&gold, &split, &[]), "words uas las las_without_subtypes");
    assert_eq!(found, json!([33.33, 33.33, 0.0, 33.33]));
    assert_mentions(&rcg_with_input(&["eval", &gold, "-"], &split).stdout, &["official LAS"]);
    let two = conllu("3,5 NUM 0 root") + &conllu("km NOUN 0 root");
    assert_eq!(fields(&scores(&gold, &two, &[]), "words uas"), json!([100.0, 50.0]));

    let range = "1-2\tim\t_\t_\t_\t_\t_\t_\t_\t_\n";
    let rows = conllu("in ADP 3 case; dem DET 3 det; Haus NOUN 0 root");
    let gold = folder.write("gold.conllu", format!("{range}{rows}"));
    let found = scores(&gold, &conllu("im ADP 2 case; Haus NOUN 0 root"), &[]);
    assert_eq!(fields(&found, "words las"), json!([40.0, 40.0]));
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_examples_of_evalb_get_its_recorded_figures() {
    const FIELDS: [(&str, &str); 11] = [
        ("Number of Error sentence", "errors"),
        ("Number of Skip  sentence", "skipped"),
        ("Number of Valid sentence", "sentences"),
        ("Bracketing Recall", "recall"),
        ("Bracketing Precision", "precision"),
        ("Bracketing FMeasure", "f1"),
        ("Complete match", "exact"),
        ("Average crossing", "average_crossing"),
        ("No crossing", "no_crossing"),
        ("2 or less crossing", "up_to_two_crossing"),
        ("Tagging accuracy", "tagging"),
    ];
    for files in [
        ["sample/sample.gld", "sample/sample.tst", "sample/sample.prm", "sample/sample.rsl"],
        ["bug/bug.gld", "bug/bug.tst", "new.prm", "bug/bug.rsl-new"],
        ["bug/bug.gld", "bug/bug.tst", "COLLINS.prm", "bug/bug.rsl-old"],
    ] {
        let [gold, parsed, parameters, recorded] = files.map(|name| data(&format!("evalb/{name}")));
        let run = rcg(&["eval", &gold, &parsed, "--params", &parameters, "--format=json"]);
        let (found, recorded) = (&run.objects()[0], std::fs::read_to_string(recorded).unwrap());
        let (all, short) = recorded.split_once("-- len<=40 --").unwrap();
        let mut compared = 0;
        for (summary, found) in [(all, found), (short, &found["cutoff"])] {
            for (name, figure) in summary.lines().filter_map(|line| line.split_once('=')) {
                let field = FIELDS.iter().find(|(known, _)| *known == name.trim());
                if let Some((_, field)) = field.filter(|_| figure.trim() != "nan") {
                    assert_eq!(
                        found[field].as_f64(),
                        figure.trim().parse().ok(),
                        "{files:?} {name}"
                    );
                    compared += 1;
                }
            }
        }
        assert!(compared >= 20, "{files:?}");
    }
}
