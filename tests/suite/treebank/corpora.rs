//! What the files of real corpora hold, and what the readers say when they have to guess.

use rangeguide::treebank::{Format, Treebank};

use super::{conllu, entries, entry};
use crate::support::{Folder, assert_mentions, rcg};

/// The only tree as `word/TAG|…`, and the warnings.
#[track_caller]
fn read(text: &str) -> (String, String) {
    let mut trees = Treebank::from_text(text).unwrap();
    let found: Vec<_> = trees.by_ref().map(Result::unwrap).collect();
    assert_eq!(found.len(), 1, "{found:?}");
    let words: Vec<_> = found[0].words().map(|it| format!("{}/{}", it.form, it.tag)).collect();
    (words.join("|"), trees.take_warnings().join("\n"))
}

#[test]
fn brackets_may_be_words_and_parts_of_words() {
    for (text, words) in [
        (
            "(S (NP (NNP Bo) (PRN (( () (NNP Oslo) () )))) (VBD won))",
            "Bo/NNP|(/(|Oslo/NNP|)/)|won/VBD",
        ),
        ("(S (let () (N a) (let )))", "(/let|a/N|)/let"),
        ("(S ($( () (N a) ($( )))", "(/$(|a/N|)/$("),
        ("(S (-LRB- -LRB-) (N a) (-RRB- -RRB-))", "(/-LRB-|a/N|)/-RRB-"),
        (r"(S (P \() (N a\)b) (P \)))", "(/P|a)b/N|)/P"),
        ("(S (N word(s)) (SYM :-)) (N(pl) dogs))", "word(s)/N|:-)/SYM|dogs/N(pl)"),
        ("(S (N 1=a) (P 0=() (P 2=)))", "(/P|a/N|)/P"),
    ] {
        assert_eq!(read(text), (words.into(), String::new()), "{text}");
    }
}

#[test]
fn each_guess_is_told_with_its_place() {
    for (text, words, warning) in [
        ("(S (NP (N Rex)) (V barks) (.))", "Rex/N|barks/V|./", "`(.)` is read as a word"),
        ("(S (NP (PRP (Kami))) (VP (VB (tidur))))", "Kami/PRP|tidur/VB", "`(Kami)` is read as"),
        (
            "(S (sn (da Los el) (nc gatos gato)) (gv (vm duermen dormir)) (Fp . .))",
            "Los/da|gatos/nc|duermen/vm|./Fp",
            "`Los el` is read as a word and its lemma (4 such cases)",
        ),
        ("(S (NP (NNP Ann Lee)) (VP (VBD won)))", "Ann Lee/NNP|won/VBD", "read as one word"),
        ("(S (NP the dog) (VP barks))", "the/|dog/|barks/VP", "the word `the` has no tag"),
        ("(S (N a) (() (N b) ()) (.))", "a/N|(/|b/N|)/|./", "`(()` is read as a word (3 such"),
        (
            "(S (N (a)) (Z (()) (N (b c)) (N (d)) (Z ())))",
            "a/N|(/Z|b c/N|d/N|)/Z",
            "read as a word",
        ),
        ("(S (d El el) (P ( () (v es ser) (P ) )))", "El/d|(/P|es/v|)/P", "and its lemma"),
        ("(S ( (N a) (N b)))", "a/N|b/N", "a phrase has no label"),
        ("(S (NP ) (VP (V go)))", "go/V", "the node `NP` has no word"),
        ("(S (N a) (SYM :)))", "a/N|:)/SYM", "only then do the brackets balance"),
    ] {
        let (found, warnings) = read(&format!("\n{text}"));
        assert_eq!(found, words, "{text}");
        assert_mentions(&warnings, &["<text>, line 2: ", warning]);
    }
}

#[test]
fn a_file_that_gives_nothing_gets_a_warning() {
    let folder = Folder::new();
    let file = folder.write("trees", "#1:1.[0] S(agent:NP(Head:Nh:wo)|Head:VA:zou)#\n");
    for call in [&["convert", &file][..], &["parse", "anbncn", &file, "--input=treebank"]] {
        assert_mentions(&rcg(call).stderr, &["warning: ", "trees has no tree"]);
    }
    assert_eq!(rcg(&["convert", &folder.write("empty", "\n")]).stderr, "");
}

#[test]
fn dependencies_may_have_three_or_four_columns() {
    let found = entries("Rex\tNNP\t2\nbarks\tVBZ\t0\n\n\nGo\tVB\t0\tROOT\n");
    let rows = found.iter().map(|entry| entry.write(Format::Conllu).unwrap());
    let expected = [
        format!("# text = Rex barks\n{}", conllu("Rex NNP 2 _; barks VBZ 0 _")),
        format!("# text = Go\n{}", conllu("Go VB 0 ROOT")),
    ];
    assert_eq!(Vec::from_iter(rows), expected);
    assert_eq!(entry("Rex NNP 2\nbarks VBZ 0\n").to_string(), found[0].to_string());
    super::broken::assert_reported(
        "a\tN\t0\n\n",
        &[("a\tN\t2\n\n", 1, "the head is 2"), ("a\tN\t0\nb\tN\n\n", 2, "has 2 columns")],
    );
}

#[test]
fn the_text_of_a_sentence_has_its_multiword_tokens() {
    let range = "1-2\tim\t_\t_\t_\t_\t_\t_\t_\tSpaceAfter=No\n";
    let rows = conllu("in ADP 3 case; dem DET 3 det; Haus NOUN 0 root");
    let written = entry(&format!("{range}{rows}")).write(Format::Conllu).unwrap();
    assert_eq!(written, format!("# text = imHaus\n{range}{rows}"));
}
