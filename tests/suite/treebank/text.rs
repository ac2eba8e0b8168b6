//! Words and labels stay text in every output.

use rangeguide::treebank::{Entry, Extractor, Format};
use rangeguide::{Options, Sentence};
use serde_json::json;

use super::{conllu, entries, entry};
use crate::support::{Folder, assert_mentions, rcg, rcg_with_input};

const AWKWARD: [&str; 16] = [
    "(",
    ")",
    "a)(b",
    "#BOS",
    "#EOS",
    "#500",
    "\\#500",
    "%%",
    "--",
    "_",
    "#",
    "3=x",
    "\"",
    "\\",
    "<script>&amp;",
    "\\end{forest}$]",
];

fn forms(tree: &Entry) -> Vec<&str> {
    tree.words().map(|word| word.form).collect()
}

/// What a grammar that takes any words makes of these.
fn parsed(treebank: &str, words: &[&str], format: &str) -> String {
    let folder = Folder::new();
    let grammar = folder.path("grammar.rcg");
    Extractor::new()
        .extract(entries(treebank).into_iter().map(Ok))
        .unwrap()
        .save(&grammar)
        .unwrap();
    let line = json!({"tokens": words}).to_string();
    let run = rcg_with_input(&["parse", &grammar, "--input=jsonl", "--format", format], &line);
    assert_eq!(run.status, 0, "{run:?}");
    run.stdout
}

const PHRASES: &str = "(S (N a) (S (N b) (S (N c))))";

fn dependencies() -> String {
    conllu("a N 0 root; b N 1 dep; c N 2 dep")
}

#[test]
fn words_are_read_back_from_every_treebank_format() {
    for format in ["export", "export3", "discbracket", "penn"] {
        assert_eq!(forms(&entry(&parsed(PHRASES, &AWKWARD, format))), AWKWARD, "{format}");
    }
    assert_eq!(forms(&entry(&parsed(&dependencies(), &AWKWARD, "conllu"))), AWKWARD);
}

#[test]
fn no_word_ends_a_column_or_a_line() {
    let words = ["a b", "c\td", "e\nf", "g\rh", "i\u{2028}j"];
    for format in ["export", "discbracket", "penn"] {
        let tree = entry(&parsed(PHRASES, &words, format));
        assert_eq!(forms(&tree), ["a_b", "c_d", "e_f", "g_h", "i_j"], "{format}");
    }
    let tree = entry(&parsed(&dependencies(), &words, "conllu"));
    assert_eq!(forms(&tree), ["a b", "c d", "e f", "g h", "i j"]);
    let line = json!({"tokens": words}).to_string();
    let rejected = rcg_with_input(&["parse", "english", "--input=jsonl", "--format=conllu"], &line);
    assert_eq!(forms(&entry(&rejected.stdout)), forms(&tree));
}

#[test]
fn pictures_escape_their_markup() {
    let svg = parsed(PHRASES, &AWKWARD, "svg");
    assert_mentions(&svg, &[">&lt;script&gt;&amp;amp;</text>"]);
    assert!(!svg.contains("<script"));
    let latex = parsed(PHRASES, &AWKWARD, "latex");
    assert_mentions(&latex, &[r"\textit{\textbackslash{}end\{forest\}\$]}", r"\textit{\%\%}"]);
    assert_eq!(latex.matches(r"\end{forest}").count(), 1);
    assert!(!parsed(PHRASES, &["\u{1b}[2J", "b"], "text").contains('\u{1b}'));
}

#[test]
fn labels_and_words_survive_the_text_of_a_grammar() {
    let rows: String = (AWKWARD.iter().zip(0..))
        .map(|(text, at)| {
            let text = text.replace('&', "&amp;").replace('<', "&lt;");
            format!("<node begin='{at}' word='{text}' pos='T{text}'/>")
        })
        .collect();
    let tree = entry(&format!("<alpino_ds><node cat='&amp;s (x) %'>{rows}</node></alpino_ds>"));
    let grammar = Extractor::new().extract([Ok(tree.clone())]).unwrap().compile().unwrap();
    let parse = grammar.parser(Options::new()).parse(&Sentence::from_tokens(AWKWARD));
    assert_eq!(parse.best_entry().to_string(), tree.to_string());
    let again = entry(&tree.write(Format::Export).unwrap());
    assert_eq!(again.to_string(), tree.to_string());
}

#[test]
fn a_line_end_in_an_attribute_of_xml_is_a_space() {
    for end in ["\n", "&#10;", "&#13;"] {
        let word = format!("<node begin='0' word='a{end}b' pos='N{end}x'/>");
        let tree = entry(&format!("<alpino_ds><node cat='s{end}y'>{word}</node></alpino_ds>"));
        assert_eq!(tree.words().map(|word| word.form).collect::<Vec<_>>(), ["a b"]);
        let grammar = Extractor::new().extract([Ok(tree.clone())]).unwrap().compile().unwrap();
        let parse = grammar.parser(Options::new()).parse(&tree.sentence());
        assert_eq!(parse.best_entry().to_string(), "(ROOT (S_Y (N_x 0=a_b)))");
    }
}

#[test]
fn a_word_that_is_a_byte_order_mark_keeps_its_line_of_export() {
    let export = entry("(S (N \u{feff}) (V b))").write(Format::Export).unwrap();
    assert_eq!(entry(&export).words().map(|word| word.form).collect::<Vec<_>>(), ["_", "b"]);
}

#[test]
fn json_has_the_words_as_they_are() {
    let folder = Folder::new();
    let trees = folder.write("trees", parsed(PHRASES, &AWKWARD, "export"));
    assert_eq!(rcg(&["convert", &trees, "--format=json"]).objects()[0]["tokens"], json!(AWKWARD));
}
