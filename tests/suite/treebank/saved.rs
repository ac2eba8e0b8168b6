//! Each treebank format gives the clean file's result, however it is saved.

use rangeguide::treebank::{Extractor, Format, Scorer, Treebank};

use super::entries;
use crate::robustness::samples;
use crate::robustness::saved::forms;
use crate::support::{Folder, rcg};

const TREEBANKS: [&str; 6] = ["alpino", "indexed", "negra", "penn", "tiger", "ud"];

#[track_caller]
fn assert_same_in_every_form(name: &str, result: impl Fn(&str) -> String) {
    let (folder, text) = (Folder::new(), samples::files(&format!("treebanks/{name}")).remove(0).1);
    let clean = result(&folder.write("file", &text));
    let untabbed = ("spaces for tabs", text.replace('\t', "  ").into_bytes());
    for (form, bytes) in forms(&text).into_iter().chain([untabbed]) {
        assert_eq!(result(&folder.write("file", bytes)), clean, "{name} with {form}");
    }
}

#[test]
fn the_trees_are_the_same() {
    for name in TREEBANKS {
        let format = if name == "ud" { Format::Conllu } else { Format::Export };
        assert_same_in_every_form(name, |path| {
            Treebank::open(path).unwrap().map(|tree| tree.unwrap().write(format).unwrap()).collect()
        });
    }
}

#[test]
fn the_sentences_to_parse_are_the_same() {
    let folder = samples::copy("tulipac");
    for name in TREEBANKS {
        assert_same_in_every_form(name, |path| {
            let run = rcg(&["parse", &folder.path("tulipac.tag"), path, "--format=export"]);
            assert!(run.stdout.contains("\nZoë\t"), "{run:?}");
            run.stdout
        });
    }
}

#[test]
fn head_rules_are_the_same() {
    assert_same_in_every_form("heads", |path| {
        let trees = Treebank::from_text("(S (N a) (Adv b) (V c))").unwrap();
        let grammar =
            Extractor::new().head_rules(path).unwrap().extract(trees).unwrap().to_string();
        assert!(grammar.contains("S|<l:Adv>"), "{grammar}");
        grammar
    });
}

#[test]
fn parameters_are_the_same() {
    assert_same_in_every_form("scoring", |path| {
        let [gold, parsed] =
            ["(ROOT (S (N Zoë) (Adv spät)))", "(ROOT (VP (N cœur)) (Adv spät))"].map(entries);
        let scores = Scorer::new().parameters(path).unwrap().score(gold, parsed).unwrap();
        assert_eq!(scores.exact(), 100.0);
        format!("{scores:?}")
    });
}
