//! disco-dop's pairs of `.rules` and `.lex` files.

use rangeguide::{Error, Grammar};

use super::assert_probabilities;
use crate::support::{Folder, assert_refused};

const RULES: &str = "\
S\tVP_2\tVMFIN\t010\t3
S\tPROAV\tVMFIN\t01\t1
VP_2\tVP_2\tVAINF\t0,01\t1
VP_2\tPROAV\tVVPP\t0,1\t4
ROOT\tS\t0\t7
";
const LEXICON: &str = "\
darüber\tPROAV 1
muß\tVMFIN 1\tVAINF 1
nachgedacht\tVVPP 1
werden\tVAINF 3
";

fn load(rules: &str, lexicon: &str) -> Result<Grammar, Error> {
    let folder = Folder::new();
    folder.write("own.lex", lexicon);
    Grammar::load(folder.write("own.rules", rules))
}

#[test]
fn counts_become_relative_frequencies_and_root_is_the_start() {
    let parse = load(RULES, LEXICON).unwrap().parse("darüber muß nachgedacht werden");
    assert_probabilities(&parse, &[0.75 * 0.2 * 0.8 * 0.75]);
    let tree = parse.trees().next().unwrap().unwrap().to_string();
    assert_eq!(
        tree,
        "(ROOT (S (VP (VP (PROAV 0=darüber) (VVPP 2=nachgedacht)) (VAINF 3=werden)) (VMFIN 1=muß)))"
    );
}

#[test]
fn a_weight_may_be_a_fraction_or_a_hexadecimal_float() {
    let rules = "ROOT\tA\t0\t0x1.8p-1\nROOT\tB\t0\t1/8\nROOT\tC\t0\t0.0625\nROOT\tC\t0\t1/16\n";
    let parse = load(rules, "x\tA 1\tB 1\tC 1\n").unwrap().parse("x");
    assert_probabilities(&parse, &[0.75, 0.125, 0.125]);
}

#[test]
fn the_bitpar_format_has_its_weights_first() {
    let grammar = load("3\tTOP\tA\tB\n1\tTOP\tA\n", "a\tA 1\nb\tB 1\n").unwrap();
    assert_probabilities(&grammar.parse("a b"), &[0.75]);
}

#[test]
fn a_tag_stands_for_any_of_its_words() {
    assert_probabilities(&load(RULES, LEXICON).unwrap().parse("PROAV VMFIN"), &[0.25]);
}

#[test]
fn every_faulty_line_is_reported() {
    let rules = "ROOT\tA\t0\t1\nROOT\tA\tB\t02\t1\nROOT\tA\t0\t-3\nROOT\nROOT\tA\tB\t11\t1\n";
    let causes = ["own.rules:2", "yield function", "own.rules:3", "`-3`", "own.rules:4"];
    assert_refused(load(rules, "a\tA 1\n"), &causes);
    assert_refused(load(rules, "a\tA\n"), &["own.rules:5", "no range", "own.lex:1"]);
    assert_refused(load("", "a\tA 1\n"), &["no rules"]);
}

#[test]
fn a_missing_lexicon_is_named() {
    assert_refused(Grammar::load(Folder::new().write("own.rules", RULES)), &["own.lex"]);
}

#[test]
fn numbers_and_unknown_words_get_the_classes_of_the_lexicon() {
    let tag = |classes: &[&str], word: &str| {
        let tags = || classes.iter().zip('A'..);
        let rules: String = tags().map(|(_, tag)| format!("ROOT\t{tag}\t0\t1\n")).collect();
        let lexicon: String = tags().map(|(class, tag)| format!("{class}\t{tag} 1\n")).collect();
        let mut parser = load(&rules, &lexicon).unwrap().parser(rangeguide::Options::new());
        let best = parser.parse(&rangeguide::Sentence::new(word)).best_entry();
        let found = best.words().next().unwrap().tag.to_owned();
        tags().find(|(_, tag)| tag.to_string() == found).map(|(class, _)| class.to_string())
    };
    // The classes are those that disco-dop's definitions give.
    let four = [("_UNK-L-ng", "sing"), ("_UNK-SC-er", "Peter"), ("_UNK-AC-n-H", "B-52")];
    let six = [("_UNK-LC-ing", "singing"), ("_UNK-INITC-s", "Dogs"), ("_UNK-CAPS-NUM", "MP3")];
    let base = [("_UNK-c-ng", "sing"), ("_UNK-C", "Bo"), ("_UNK-c-P", ".")];
    let common = [("_UNK", "$$"), ("000", "42"), ("1970", "1984"), ("#LRB#", "(")];
    for model in [four, six, base] {
        let (classes, words): (Vec<_>, Vec<_>) = model.into_iter().chain(common).unzip();
        for (class, word) in classes.iter().zip(words).chain([(&"000", "3,5"), (&"000", "1884")]) {
            assert_eq!(tag(&classes, word).as_deref(), Some(*class), "{word}");
        }
    }
    // Without classes, these are words like any other.
    assert_eq!(tag(&["000", "1970"], "42"), None);
    let french = load("ROOT\tA\t0\t1\n", "_UNK-VB-PL\tA 1\n").unwrap();
    assert!(french.warnings()[0].contains("merged") && french.parse("x").is_accepted());
}
