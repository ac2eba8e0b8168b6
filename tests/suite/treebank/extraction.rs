//! The grammar that is read off trees.

use std::collections::HashMap;

use rangeguide::treebank::{Extracted, Extractor, Treebank};
use rangeguide::{Grammar, Options, Sentence};

use super::{QUESTION, conllu};
use crate::support::{Folder, assert_mentions, sorted};

fn extract(extractor: Extractor, trees: &str) -> Extracted {
    extractor.extract(Treebank::from_text(trees).unwrap()).unwrap()
}

/// Those that have calls, without the quotes around names.
fn clauses(extractor: Extractor, trees: &str) -> Vec<String> {
    let text = extract(extractor.tags_only(true), trees).to_string().replace('"', "");
    let has_calls = |line: &&str| line.contains("-->") && !line.contains("--> [");
    sorted(text.lines().filter(has_calls).map(Into::into))
}

#[test]
fn clauses_have_ranges_and_relative_frequencies() {
    let trees = format!("{QUESTION}\n{QUESTION}\n(ROOT (S (N John) (VP (V is) (A rich))))");
    let expected = [
        "ROOT(X) --> S(X) [3/3] .",
        "S(X Y) --> N(X) VP(Y) [1/3] .",
        "S(X1 Y X2) --> VP_2(X1, X2) N(Y) [2/3] .",
        "VP(X Y) --> V(X) A(Y) [1/1] .",
        "VP_2(X, Y) --> V(X) A(Y) [2/2] .",
    ];
    assert_eq!(clauses(Extractor::new(), &trees), expected);
    let grammar = extract(Extractor::new().tags_only(true), &trees).compile().unwrap();
    assert!((grammar.parse("V N A").logprob().unwrap() - (2.0_f64 / 3.0).ln()).abs() < 1e-9);
}

#[test]
fn binarization_goes_outward_from_the_head() {
    let tree = "(S (A a) (B b) (H-hd h) (C c) (D d))";
    let heads = |horizontal| -> Vec<String> {
        let all = clauses(Extractor::new().horizontal(horizontal), tree);
        all.iter().map(|clause| clause.split('(').next().unwrap().into()).collect()
    };
    assert_eq!(heads(0), ["S", "S|<l:>", "S|<l:>", "S|<r:>"]);
    assert_eq!(heads(1), ["S", "S|<l:A>", "S|<l:B>", "S|<r:C>"]);
    assert_eq!(heads(2), ["S", "S|<l:A,B>", "S|<l:B>", "S|<r:C,A>"]);
}

#[test]
fn head_rules_choose_as_in_disco_dop() {
    let folder = Folder::new();
    for (rules, innermost) in [
        ("s left c a", "B(X) C(Y)"),
        ("S leftdis C A", "A(X) B(Y)"),
        ("S right-to-left Z\nS rightdis A D", "C(X) D(Y)"),
        ("T right\nS like T", "C(X) D(Y)"),
    ] {
        let extractor = Extractor::new().head_rules(folder.write("rules", rules)).unwrap();
        assert_mentions(
            &clauses(extractor, "(S (A a) (B b) (C c) (D d))").join("\n"),
            &[innermost],
        );
    }
    let error = Extractor::new().head_rules(folder.write("rules", "%\nS up A")).unwrap_err();
    assert_mentions(&error.to_string(), &["line 2", "expected left, right"]);
}

#[test]
fn vertical_markovization_names_the_ancestors() {
    let all = clauses(Extractor::new().vertical(3), QUESTION);
    assert_eq!(all[2], "VP^<S,ROOT>_2(X, Y) --> V(X) A(Y) [1/1] .");
}

#[test]
fn moving_punctuation_closes_its_gaps() {
    let tree = "(ROOT (S (N 0=a) (V 2=b)) (P 1=,))";
    let has_gap =
        |moves| clauses(Extractor::new().move_punctuation(moves), tree).join("").contains("_2");
    assert_eq!((has_gap(true), has_gap(false)), (false, true));
}

#[test]
fn traces_go_and_functions_may() {
    let tree = "(S (NP-SBJ-1 (N a)) (VP (V b) (NP (-NONE- *-1))))";
    assert_eq!(clauses(Extractor::new(), tree)[1], "S(X Y) --> NP-SBJ(X) VP(Y) [1/1] .");
    let split = clauses(Extractor::new().split_functions(true), tree);
    assert_eq!(split[1..], ["S(X Y) --> NP(X) VP(Y) [1/1] .", "VP(X) --> V(X) [1/1] ."]);
}

#[test]
fn the_weights_of_each_predicate_sum_to_one() {
    for extractor in [Extractor::new(), Extractor::new().split_tags(false).split_words(5)] {
        let text = extractor.extract(Treebank::open("sample").unwrap()).unwrap().to_string();
        let mut sums: HashMap<&str, f64> = HashMap::new();
        for line in text.lines().filter(|line| line.contains("-->")) {
            let weight = line.rsplit_once('[').unwrap().1.trim_end_matches("] .");
            let (above, below) = weight.split_once('/').unwrap_or((weight, "1"));
            let weight = above.parse::<f64>().unwrap() / below.parse::<f64>().unwrap();
            *sums.entry(line.split('(').next().unwrap()).or_default() += weight;
        }
        assert!(sums.len() > 20 && sums.values().all(|sum| (sum - 1.0).abs() < 1e-4), "{sums:?}");
    }
}

#[test]
fn an_unknown_word_is_tagged_by_its_spelling_and_a_given_tag_wins() {
    let trees: String = ('a'..='l')
        .map(|c| format!("(S (V {c}{c}ing))\n(S (A {c}{c}ly))\n(S (NUM 1{}))\n", c as u8))
        .collect();
    let mut parser = extract(Extractor::new(), &trees).compile().unwrap().parser(Options::new());
    for (word, tag) in
        [("blorking", "V"), ("quizly", "A"), ("42", "NUM"), ("AAing", "V"), ("aaing/A", "A")]
    {
        let tree = parser.parse(&Sentence::from_tagged(word)).best_entry();
        assert_eq!(tree.words().next().unwrap().tag, tag, "{word}");
    }
}

#[test]
fn a_treebank_without_rare_words_gives_a_grammar() {
    let trees = conllu("a N 2 nsubj; b V 0 root").repeat(5);
    assert!(extract(Extractor::new(), &trees).compile().unwrap().parse("a b").is_accepted());
}

#[test]
fn trees_may_have_different_roots() {
    let grammar = extract(Extractor::new(), "(S (N a) (V b))\n(NP (N a))").compile().unwrap();
    assert_eq!(grammar.parse("a").best_entry().to_string(), "(NP (N 0=a))");
    assert_eq!(grammar.parse("a b").best_entry().to_string(), "(S (N 0=a) (V 1=b))");
}

#[test]
fn text_tables_and_the_files_of_disco_dop_parse_alike() {
    let (folder, trees) = (Folder::new(), Treebank::open("sample").unwrap());
    let extracted = Extractor::new().extract(trees).unwrap();
    let [text, tables, rules] = ["g.rcg", "g.rcgt", "g.rules"].map(|name| {
        extracted.save(folder.path(name)).unwrap();
        let parse = Grammar::load(folder.path(name)).unwrap().parse("What did the blicket see ?");
        (parse.best_entry().to_string(), format!("{:.3}", parse.logprob().unwrap()))
    });
    assert_eq!((&text, &text), (&tables, &rules));
    let of_arcs = extract(Extractor::new(), &conllu("a N 0 root")).save(folder.path("d.rules"));
    assert_mentions(&of_arcs.unwrap_err().to_string(), &["dependencies"]);
}

#[test]
fn a_grammar_of_disco_dop_takes_the_tags_of_negra() {
    let folder = Folder::new();
    folder.write("g.lex", "-\t$[ 1\n");
    let grammar = Grammar::load(folder.write("g.rules", "ROOT\t$[\t0\t1\n")).unwrap();
    assert!(grammar.parser(Options::new()).parse(&Sentence::from_tagged("«/$(")).is_accepted());
}

#[test]
fn what_gives_no_grammar_is_refused() {
    let comb: String = (0..80).map(|at| format!("w N -- -- {}\n", 500 + at % 2)).collect();
    for (trees, cause) in [
        (conllu("a N _ _"), "word 1 has no head"),
        ("(ROOT (NOPARSE (N a)))".into(), "fallback"),
        (format!("#BOS 1\n{comb}#500 A -- -- 0\n#501 B -- -- 0\n#EOS 1\n"), "the limit is 30"),
    ] {
        let error = Extractor::new().extract(Treebank::from_text(&trees).unwrap()).unwrap_err();
        assert_mentions(&error.to_string(), &["line 1", cause]);
    }
}

#[test]
fn the_parts_of_a_phrase_carry_its_vertical_context() {
    let all = clauses(Extractor::new().vertical(2), "(ROOT (X (S (A a) (B b) (C c) (D d))))");
    let parts: Vec<_> = all.iter().filter(|clause| clause.starts_with("S|<")).collect();
    assert!(parts.len() == 2 && parts.iter().all(|it| it.contains(">^<X>(X Y) -->")), "{all:?}");
}

#[test]
fn a_closing_mark_joins_the_phrase_that_holds_its_partner() {
    let tree = "(ROOT (S (NP (N 0=a) (N 2=b)) (V 4=c)) (L 1=[) (R 3=]))";
    let all = clauses(Extractor::new(), tree);
    let takes_mark = |clause: &&String| clause.contains(" R^<!>(");
    assert!(all.iter().find(takes_mark).unwrap().starts_with("NP("), "{all:?}");
}
