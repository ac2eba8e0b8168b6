//! `rcg extract`, `rcg parse`, `rcg eval` and `rcg convert` together.

use serde_json::{Value, json};

use super::{QUESTION, conllu, entries};
use crate::support::{Folder, assert_mentions, list, rcg, rcg_with_input, sorted};

fn trained(treebank: &str) -> (Folder, String) {
    let folder = Folder::new();
    let grammar = folder.path("grammar.rcg");
    assert_eq!(rcg(&["extract", treebank, "-o", &grammar]).status, 0);
    (folder, grammar)
}

#[track_caller]
pub fn scores(gold: &str, parsed: &str, options: &[&str]) -> Value {
    let call = [&["eval", gold, "-", "--format=json"], options].concat();
    rcg_with_input(&call, parsed).objects().remove(0)
}

#[test]
fn the_sample_is_learned_with_and_without_tags() {
    let (_folder, grammar) = trained("sample");
    for options in [&["--format=export"][..], &["--format=discbracket", "--ignore-tags"]] {
        let parsed = rcg(&[&["parse", &grammar, "sample-test"], options].concat());
        assert_eq!(parsed.status, 0, "{parsed:?}");
        let scores = scores("sample-test", &parsed.stdout, &[]);
        for measure in ["precision", "recall", "f1", "exact", "discontinuous_f1"] {
            assert!(scores[measure].as_f64().unwrap() >= 70.0, "{scores}");
        }
    }
}

#[test]
fn json_has_distinct_trees_in_discbracket_best_first() {
    let (_folder, grammar) = trained("sample");
    let sentence = "Mary saw the cat in the garden near the river.";
    let run = rcg(&["parse", &grammar, "-s", sentence, "--trees=4", "--format=json"]);
    let answer = &run.objects()[0];
    let mut trees = sorted(list(&answer["trees"]).iter().map(|tree| tree.as_str().unwrap()));
    trees.dedup();
    assert_eq!(trees.len(), 4);
    assert!(trees.iter().all(|tree| tree.starts_with("(ROOT (S (NP") && !tree.contains('<')));
    let logprobs: Vec<f64> = list(&answer["logprobs"]).iter().filter_map(Value::as_f64).collect();
    assert!(logprobs.len() == 4 && logprobs.is_sorted_by(|a, b| a + 1e-6 >= *b), "{logprobs:?}");
    assert_eq!(answer["logprob"], answer["logprobs"][0]);
}

#[test]
fn the_scores_of_a_tagger_choose_among_tags() {
    let folder = Folder::new();
    let (_kept, grammar) = trained(&folder.write("trees", "(S (N walk))\n(S (V walk))"));
    for (noun, verb, tree) in [(0.9, 0.1, "(S (N 0=walk))\n"), (0.2, 0.8, "(S (V 0=walk))\n")] {
        let line = json!({"edges": [[0, 1, "walk/N", noun], [0, 1, "walk/V", verb]]});
        let call = ["parse", &grammar, "--input=jsonl", "--format=discbracket"];
        assert_eq!(rcg_with_input(&call, &line.to_string()).stdout, tree);
    }
}

#[test]
fn a_sentence_without_a_parse_gets_a_marked_tree() {
    let (_folder, grammar) = trained("sample");
    let call = ["parse", &grammar, "--input=tagged", "-s", "the/DT the/DT", "-s", "", "--format"];
    let run = |format| rcg(&[&call[..], &[format]].concat());
    let flat = "(ROOT (NOPARSE (DT 0=the) (DT 1=the)))";
    assert_eq!(run("discbracket").stdout, format!("{flat}\n(ROOT (NOPARSE (-- 0=--)))\n"));
    assert!(run("export").stdout.starts_with("#BOS 1 %% NOPARSE = rejected\n"));
    assert_mentions(&run("export").stderr, &["1: rejected"]);
    let answer = &run("json").objects()[0];
    assert_eq!((&answer["trees"], &answer["fallback"]), (&json!([flat]), &json!(true)));
    assert_eq!((&answer["status"], run("json").status), (&json!("rejected"), 1));
}

#[test]
fn long_sentences_keep_their_places_and_can_be_left_out_of_the_scores() {
    let (folder, grammar) = trained("sample");
    let short = folder.path("short.export");
    rcg(&["convert", "sample-test", "--max-length=6", "-o", &short]);
    for format in ["--format=export", "--format=discbracket"] {
        let parsed = rcg(&["parse", &grammar, "sample-test", "--max-length=6", format]);
        assert_mentions(&parsed.stderr, &["1: limit: the sentence has 7 words"]);
        let summary = |gold, options| {
            let scores = scores(gold, &parsed.stdout, options);
            [scores["sentences"].clone(), scores["fallbacks"].clone()]
        };
        assert_eq!(summary("sample-test", &[]), [10, 4]);
        assert_eq!(summary("sample-test", &["--max-length=6"]), [6, 0]);
        assert_eq!(summary(&short, &[]), [6, 0]);
    }
}

#[test]
fn dependencies_come_back_as_conllu_with_all_that_was_known() {
    let folder = Folder::new();
    let rows = conllu("what P 3 obj; did X 0 root; go V 2 comp");
    let (_kept, grammar) = trained(&folder.write("train.conllu", &rows));
    let header = "# sent_id = q\n# text = whatdid go\n";
    let range = "1-2\twhatdid\t_\t_\t_\t_\t_\t_\t_\t_\n";
    let bare = conllu("what P _ _; did X _ _; go V _ _").replace("go\t_", "go\tgaan");
    let input = format!("{header}{range}{bare}{}", conllu("go V _ _; go V _ _"));
    let parsed = rcg_with_input(&["parse", &grammar, "--format=conllu"], &input).stdout;
    let (comments, rest) = parsed.split_once("# logprob = ").unwrap();
    let expected = format!("{range}{}", rows.replace("go\t_", "go\tgaan"));
    assert!(
        comments == header && rest.split_once('\n').unwrap().1.starts_with(&expected),
        "{parsed}"
    );
    assert!(
        entries(&parsed)[1].is_fallback() && parsed.ends_with(&conllu("go V 0 root; go V 1 dep"))
    );
    let gold = folder.write("gold.conllu", rows + &conllu("go V 2 comp; go V 0 root"));
    let scores = scores(&gold, &parsed, &[]);
    assert_eq!([&scores["uas"], &scores["las"], &scores["exact"]], [60.0, 60.0, 50.0]);
}

#[test]
fn every_command_reports_a_broken_tree_and_can_skip_it() {
    let folder = Folder::new();
    let trees = folder.write("trees", format!("{QUESTION}\n(S (N a)\n{QUESTION}\n"));
    let (grammar, place) = (folder.write("grammar.rcg", "old"), "trees, line 2");
    for call in [
        &["extract", &trees, "-o", &grammar][..],
        &["convert", &trees, "-o", &grammar],
        &["eval", &trees, &trees],
    ] {
        rcg(call).assert_failed(&[place, "--skip-bad"]);
    }
    assert_eq!(std::fs::read_to_string(&grammar).unwrap(), "old");
    let skipping = |call: &[&str]| {
        let run = rcg(&[call, &["--skip-bad"]].concat());
        assert!(run.status == 0 && run.stderr.contains(place), "{run:?}");
        run.stdout
    };
    skipping(&["extract", &trees, "-o", &grammar]);
    let both = format!("{QUESTION}\n{QUESTION}\n");
    assert_eq!(skipping(&["convert", &trees, "--format=discbracket"]), both);
    assert_eq!(skipping(&["parse", &grammar, &trees, "--format=discbracket"]), both);

    let answers = rcg(&["parse", &grammar, &trees, "--format=json"]);
    assert_eq!(answers.column("status"), ["accepted", "error", "accepted"]);
    for parsed in [both, rcg(&["parse", &grammar, &trees, "--format=export"]).stdout] {
        let scores = scores(&trees, &parsed, &["--skip-bad"]);
        assert_eq!([&scores["sentences"], &scores["f1"]], [&json!(2), &json!(100.0)]);
    }
}

#[test]
fn any_simple_grammar_writes_treebank_formats() {
    let run = rcg(&["parse", "english", "-s", "Mary sleeps", "--format=discbracket"]);
    assert_eq!(run.stdout, "(S (NP (N 0=Mary)) (VP (V 1=sleeps)))\n");
}

#[test]
fn what_cannot_be_done_is_refused_before_any_work() {
    let (folder, grammar) = trained("sample");
    let trees = folder.write("trees.mrg", QUESTION);
    for (call, cause) in [
        (&["parse", &grammar, "--format=conllu"][..], "dependency treebank"),
        (&["parse", "reduplication", "--format=export"], "each word once"),
        (&["parse", "reduplication", "--forest=json"], "PMCFG"),
        (&["parse", "reduplication", "--to=English", "--format=svg"], "--to goes with"),
        (&["convert", &trees, "--format=conllu"], "not phrases"),
        (&["convert", &trees, "-o", &trees], "the treebank itself"),
        (&["convert", &trees, "-o", &folder.path("out.export.gz")], "gzip"),
        (&["extract", &trees, "-o", &trees], "the treebank itself"),
        (&["eval", "-", "-"], "only one"),
    ] {
        rcg(call).assert_failed(&[cause]);
    }
}

#[test]
fn statistics_are_added_when_asked_for() {
    let call = ["parse", "anbncn", "-s", "a b c", "--format=json", "--guide=off"];
    assert_eq!(rcg(&call).objects()[0].get("statistics"), None);
    let answer = rcg(&[&call[..], &["--statistics"]].concat()).objects().remove(0);
    let [visited, kept, steps] = ["items_visited", "items_kept", "steps"]
        .map(|name| answer["statistics"][name].as_u64().unwrap());
    assert!(visited > 0 && kept > 0 && steps >= kept, "{answer}");
    assert_eq!(answer["statistics"]["guide"], "off");
}
