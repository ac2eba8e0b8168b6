//! The Alpino treebank, and its version in Universal Dependencies.

use rangeguide_treebank::extract::{Extractor, Settings};
use rangeguide_treebank::formats::{Format, Reader};
use rangeguide_treebank::transform::restore;
use rangeguide_treebank::{Kind, Tree};

use super::command::scores;
use crate::support::{Folder, data, rcg};

const UD_TRAINING: &str = "ud/nl_alpino-ud-dev.conllu";

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn scores_are_those_of_disco_dop() {
    let parsed = std::fs::read_to_string(data("alpino/parsed.export")).unwrap();
    for options in [&[][..], &["--params", &data("alpino/proper.prm")]] {
        let scores = scores(&data("alpino/gold.export"), &parsed, options);
        let found = ["precision", "recall", "f1", "exact"].map(|name| &scores[name]);
        assert_eq!(found, [64.72, 63.96, 64.34, 20.22]);
        assert_eq!([&scores["gold"], &scores["discontinuous"]["gold"]], [4065, 314]);
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_default_grammars_parse_well() {
    for (training, test, format, measure, least) in [
        ("alpino/train.export.gz", "alpino/gold.export", "export", "f1", 66.0),
        (UD_TRAINING, "ud/nl_alpino-ud-test.conllu", "conllu", "uas", 65.0),
    ] {
        let folder = Folder::new();
        let grammar = folder.path("grammar.rcg");
        assert_eq!(rcg(&["extract", &data(training), "-o", &grammar]).status, 0);
        let parsed = rcg(&["parse", &grammar, &data(test), "--format", format]).stdout;
        let scores = scores(&data(test), &parsed, &[]);
        assert!(scores[measure].as_f64().unwrap() >= least, "{scores}");
    }
}

/// Without what no grammar holds: secondary edges, and perhaps edge labels.
fn written(tree: &Tree, has_edges: bool) -> String {
    let mut tree = tree.clone();
    for node in &mut tree.nodes {
        node.secondary.clear();
        node.edge.truncate(if has_edges || tree.kind == Kind::Dependencies {
            usize::MAX
        } else {
            0
        });
    }
    let format = if tree.kind == Kind::Phrases { Format::Export } else { Format::Conllu };
    format.write(&tree).unwrap()
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn every_training_tree_survives_the_transforms() {
    let richest = Settings {
        horizontal: Some(2),
        vertical: Some(2),
        keeps_edges: Some(true),
        split_words: Some(50),
        ..Settings::default()
    };
    for (name, count) in [("alpino/train.export.gz", 6423), (UD_TRAINING, 718)] {
        for (settings, has_edges) in [
            (Settings::default(), false),
            (richest.clone(), true),
            (Settings { has_supertags: true, ..Settings::default() }, false),
            (Settings { has_supertags: true, ..richest.clone() }, true),
        ] {
            let mut extractor = Extractor::new(settings);
            let trees = Reader::open(data(name).as_ref(), None, None).unwrap();
            let trees: Vec<_> = trees.map(Result::unwrap).collect();
            trees.iter().for_each(|located| extractor.add(located.clone()).unwrap());
            assert_eq!(trees.len(), count);
            let transform = extractor.final_transform().unwrap();
            for tree in trees.iter().map(|located| &located.tree) {
                let restored = restore(transform.apply(tree), tree.kind);
                assert_eq!(written(&restored, true), written(tree, has_edges));
            }
        }
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn conllu_is_written_as_it_was_read() {
    let written = rcg(&["convert", &data(UD_TRAINING), "--format=conllu"]).stdout;
    assert!(written == std::fs::read_to_string(data(UD_TRAINING)).unwrap());
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_xml_of_alpino_gives_the_trees_of_its_export() {
    let trees = |name| rcg(&["convert", &data(name), "--format=discbracket"]).stdout;
    let (of_xml, of_export) =
        (trees("alpino/xml"), trees("alpino/train.export.gz") + &trees("alpino/test.export"));
    assert_eq!(of_xml.lines().filter(|tree| of_export.contains(tree)).count(), 10);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn gold_supertags_give_every_training_tree_back_as_the_only_parse() {
    for treebank in ["alpino/train.export.gz", UD_TRAINING].map(data) {
        let folder = Folder::new();
        let [grammar, gold] = ["grammar.rcg", "gold.jsonl"].map(|name| folder.path(name));
        let extract = ["extract", &treebank, "--supertags", "--tags-only", "-o"];
        rcg(&[&extract[..], &[&grammar]].concat());
        rcg(&[&extract[..], &[&gold, "--gold", &treebank]].concat());
        let parsed = rcg(&["parse", &grammar, &gold, "--input=jsonl", "--format=json", "--count"]);
        let trees = rcg(&["convert", &treebank, "--format=discbracket"]).stdout;
        let answers = parsed.objects();
        assert_eq!(answers.len(), trees.lines().count());
        for (answer, tree) in answers.iter().zip(trees.lines()) {
            assert_eq!([&answer["trees"][0], &answer["derivations"]], [tree, "1"]);
        }
    }
}
