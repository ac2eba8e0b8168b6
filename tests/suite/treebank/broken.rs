//! A broken tree is reported with its line, and the next one is read.

use rangeguide::treebank::Treebank;

use super::{conllu, outcomes};
use crate::generated::Dice;
use crate::robustness::samples;
use crate::support::{Folder, assert_mentions, rcg};

/// Each broken text stands between two good ones. Its line is counted from its own start.
#[track_caller]
pub fn assert_reported(good: &str, cases: &[(&str, usize, &str)]) {
    let tree = &outcomes(good)[0];
    for (broken, line, cause) in cases {
        let found = outcomes(&format!("{good}{broken}{good}"));
        assert_eq!((found.len(), &found[0], found.last()), (3, tree, Some(tree)), "{found:?}");
        assert_mentions(&found[1], &[&format!("line {}:", good.lines().count() + line), cause]);
    }
}

#[test]
fn in_export() {
    assert_reported(
        "#BOS 1\na N -- -- 0\n#EOS 1\n",
        &[
            ("#BOS 2\na N -- 0\n#EOS 2\n", 2, "4 columns"),
            ("#BOS 2\na N -- -- x\n#EOS 2\n", 2, "number of a parent"),
            ("#BOS 2\na N -- -- 500\n#EOS 2\n", 2, "no phrase #500"),
            ("#BOS 2\na N -- -- 0 SB 507\n#EOS 2\n", 2, "no phrase #507"),
            ("#BOS 2\na N -- -- 500\n#500 S -- -- 500\n#EOS 2\n", 3, "its own ancestor"),
            ("#BOS 2\na N -- -- 500\n#500 S -- -- 0\n#500 S -- -- 0\n#EOS 2\n", 4, "another"),
            ("#BOS 2\na N -- -- 0\n", 1, "no `#EOS`"),
            ("a N -- -- 0\n#EOS 2\n", 1, "expected `#BOS`"),
            ("#BOS 2\n#EOS 2\n", 1, "no words"),
        ],
    );
}

#[test]
fn in_brackets() {
    let deep = format!("{}a{}\n", "(S ".repeat(5000), ")".repeat(5000));
    assert_reported(
        "(S (N a))\n",
        &[
            ("(S (N a)\n", 1, "lacks a closing bracket"),
            ("(S (N a)\n  (V b)))\n", 2, "bracket too many"),
            ("stray (S (N a))\n", 1, "outside the brackets"),
            ("(S (N 0=a) (V 0=b))\n", 1, "two words have the position 0"),
            ("(S (N 0=a) (V 2=b))\n", 1, "no word has the position 1"),
            ("(S (N 0=a) (N 1=a) (V b))\n", 1, "found `b`"),
            ("(S (N a\0))\n", 1, "has a NUL"),
            ("(S\0 (N a))\n", 1, "has a NUL"),
            (&deep, 1, "1000 levels deep"),
        ],
    );
    assert_reported(
        "  (S (N a))\n",
        &[("  (S (N a)))\n", 1, "too many"), ("  (S (N a)\n", 1, "lacks")],
    );
}

#[test]
fn in_conllu() {
    assert_reported(
        &conllu("a N 0 root"),
        &[
            ("1\ta\t_\tN\n\n", 1, "has 4"),
            (&conllu("a N 0 root; b N 3 dep"), 2, "the head is 3"),
            (&conllu("a\0 N 0 root"), 1, "has a NUL"),
            (&conllu("a N x root"), 1, "number of a head"),
            (&conllu("a N 2 dep; b N 1 dep"), 1, "its own ancestor"),
            (&conllu("a N 0 root").replacen('1', "2", 1), 1, "expected word 1"),
        ],
    );
}

#[test]
fn in_xml() {
    assert_reported(
        "<s id='1'><t id='a' word='a' pos='N'/></s>\n",
        &[
            ("<s id='2'>\n<t id='a' pos='N'/></s>\n", 2, "no `word`"),
            ("<s id='2'><nt id='n'>\n<edge idref='x'/></nt></s>\n", 2, "no node has the id `x`"),
            ("<s id='2'><nt id='n'>\n</s>\n", 2, "still open"),
            ("<s id='2'><t id='a' word='a'/>\n", 1, "no end"),
            ("<s id='2'><t id='a' word='R&D'/></s>\n", 1, "`&`"),
        ],
    );
    assert_reported(
        "<alpino_ds><node word='a' begin='0' pos='n'/></alpino_ds>\n",
        &[
            ("<alpino_ds>\n<node word='a' pos='n'/></alpino_ds>\n", 2, "no `begin`"),
            ("<alpino_ds><node cat='np'>\n<node index='3'/></node></alpino_ds>\n", 2, "index 3"),
        ],
    );
}

#[test]
fn no_external_entity_is_loaded() {
    let folder = Folder::new();
    let outside = folder.write("outside.txt", "<s id='2'><t id='a' word='LOADED' pos='N'/></s>");
    let doctype = format!("<!DOCTYPE corpus [<!ENTITY e SYSTEM 'file://{outside}'>]>\n");
    for (body, cause) in [
        ("<corpus><s id='1'><t id='a' word='&e;'/></s></corpus>", "none of XML's own entities"),
        ("<corpus><body>&e;</body></corpus>", "entities are not expanded"),
        (&format!("<corpus><subcorpus external='file:{outside}'/></corpus>"), "is not loaded"),
    ] {
        let run = rcg(&["convert", &folder.write("corpus.xml", format!("{doctype}{body}"))]);
        run.assert_failed(&["corpus.xml, line 2", cause]);
    }
    let comment = "<comments><comment>&e;</comment></comments>";
    let text = format!("{doctype}<alpino_ds><node word='a' begin='0'/>{comment}</alpino_ds>");
    let run = rcg(&["convert", &folder.write("corpus.xml", text), "--format=export"]);
    assert!(run.stdout.starts_with("#BOS 1 %% &e;\n"), "{run:?}");
}

#[test]
fn a_file_that_is_cut_short_or_holds_no_trees_is_refused() {
    let folder = Folder::new();
    let packed = crate::robustness::saved::gzip("(S (N a))\n".repeat(1000).as_bytes());
    for (content, cause) in [
        (&b"<corpus>\n<s id='1'><t id='a' word='a'/></s>\n"[..], "ends inside"),
        (b"<html></html>", "no `s` of TIGER"),
        (b"just some words\n", "starts no tree"),
        (b"", "no tree"),
        (&packed[..packed.len() - 12], "trees"),
    ] {
        rcg(&["extract", &folder.write("trees", content), "--skip-bad"]).assert_failed(&[cause]);
    }
}

#[test]
fn a_treebank_in_place_of_a_grammar_points_to_extraction() {
    let folder = Folder::new();
    let tiger = include_str!("../../samples/treebanks/tiger.xml");
    let alpino = include_str!("../../samples/treebanks/alpino.xml");
    for text in ["%% word\n#BOS 1\na N -- -- 0\n#EOS 1\n", "(S (N a))\n", tiger, alpino] {
        let run = rcg(&["parse", &folder.write("trees", text), "-s", "a"]);
        run.assert_failed(&["trees is a treebank", "rcg extract"]);
    }
    let broken = folder.write("broken.xml", "<?xml version='1.0'?>\n<grammar><entry></grammar>");
    rcg(&["parse", &broken, "-s", "a"]).assert_failed(&["broken.xml:2"]);
}

#[test]
fn damage_never_causes_a_panic_or_an_endless_read() {
    let dice = &mut Dice::new(1);
    let mut errors = 0;
    for (_, text) in samples::files("treebanks/") {
        for _ in 0..300 {
            let mut characters: Vec<char> = text.chars().collect();
            for _ in 0..dice.within(1..=3) {
                let (at, other) = (dice.below(characters.len()), dice.pick(&characters));
                characters[at] = other;
            }
            characters.truncate(dice.within(1..=3 * characters.len()));
            let Ok(trees) = Treebank::from_text(&String::from_iter(characters)) else { continue };
            let trees: Vec<_> = trees.take(50).collect();
            assert!(trees.len() < 50, "{trees:?}");
            errors += trees.iter().filter(|tree| tree.is_err()).count();
            for tree in trees.into_iter().flatten() {
                assert!(!tree.draw(80).is_empty() && tree.to_string().starts_with('('));
            }
        }
    }
    assert!(errors > 300, "only {errors} trees were broken");
}
