//! XTAG on ordinary English, typed and tagged.

use std::collections::HashSet;
use std::sync::LazyLock;

use rangeguide::treebank::{Entry, Treebank};
use rangeguide::{Goal, Grammar, Loader, Options, Parse, Sentence};

use crate::support::{Folder, assert_mentions, data};

static XTAG: LazyLock<Grammar> = LazyLock::new(|| Grammar::load(data("xtag/english")).unwrap());

fn parse(sentence: &Sentence) -> Parse {
    XTAG.parser(Options::new()).parse(sentence)
}

fn tokens(parse: &Parse) -> String {
    Vec::from_iter(parse.sentence().tokens()).join(" ")
}

/// Some tree has all these parts, in its derived tree or its derivation tree.
#[track_caller]
fn assert_has_tree(parse: &Parse, parts: &[&str]) {
    let mut trees =
        parse.trees().map(Result::unwrap).map(|it| format!("{it} {}", it.derived().unwrap()));
    let is_found = trees.any(|tree| parts.iter().all(|part| tree.contains(part)));
    assert!(is_found, "no tree of {:?} has {parts:?}: {parse:?}", tokens(parse));
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_release_is_read_as_its_makers_read_it() {
    for (text, part) in [
        ("Will John sleep ?", "(V Will)"),
        ("Mark the box", "(V Mark)"),
        ("Beth Ann baked a biscuit for Dusty", "(N Dusty)"),
        ("John left the US", "(N US)"),
        ("John is bigger than Mary", "(A bigger)"),
        ("John is more tall than Mary", "(A tall)"),
        ("the bigger dog slept", "(A bigger)"),
        ("which dog barked", "(D which)"),
        ("a dog barked", "(NP (D a) (NP (N dog)))"),
        ("Mary not John slept", "(Conj ε)"),
        ("John left to see Mary", "betavxPs[]"),
        ("he arranged for a ride", "nx0VPnx1[arranged/2,for/3]"),
        ("he depends on Mary", "nx0VPnx1[depends/2,on/3]"),
        ("it consists of water", "nx0VPnx1[consists/2,of/3]"),
        ("John slept lazily", "(Ad lazily)"),
        ("I 'm happy", "(V 'm)"),
        ("I insist that he be here", "(V be)"),
        ("I demand that he leave", "nx0V[leave/5]"),
    ] {
        assert_has_tree(&parse(&Sentence::new(text)), &[part]);
    }
}

/// The entry is there, but the release's passive trees with PRO ask for `ger` or `inf`.
#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn a_bare_participial_adjunct_has_its_tree_without_features() {
    let sentence = Sentence::new("drawn recently the pictures are valuable");
    let sentence =
        sentence.with_tags(["V", "Ad", "D", "N", "V", "A"].map(|it| Some(it.into())).into());
    let parse = XTAG.parser(Options::new().features(false)).parse(&sentence.unwrap());
    assert_has_tree(&parse, &["betaPss[]", "alphanx1V-PRO[drawn/1]"]);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn a_genitive_of_the_full_morphology_is_a_determiner_or_else_a_contraction() {
    let folder = Folder::new();
    let forms = folder.write("more.flat", "John's \t\tJohn\tPropN 3sg GEN\n");
    let grammar = Loader::new().link(forms).load(data("xtag/english")).unwrap();
    assert_has_tree(&grammar.parse("John's dog barked"), &["(D John's)"]);
    assert_has_tree(&grammar.parse("John's happy."), &["(V 's)"]);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn stops_and_clitics_come_off() {
    for (text, expected, part) in [
        ("John ran quickly.", "John ran quickly .", "(Ad quickly)"),
        ("John thinks that Mary left.", "John thinks that Mary left .", "(V left)"),
        ("John is happy.", "John is happy .", "(A happy)"),
        ("John's dog sleeps.", "John 's dog sleeps .", "(G 's)"),
        ("John doesn't sleep.", "John does not sleep .", "betaNEGvx[not/3]"),
        ("John won't sleep.", "John will not sleep .", "betaNEGvx[not/3]"),
        ("I'm happy.", "I 'm happy .", "(V 'm)"),
        ("We 'll go .", "We 'll go .", "(V 'll)"),
        ("He's a real man.", "He 's a real man .", "(V 's)"),
        ("she's writing her dissertation", "she 's writing her dissertation", "(V 's)"),
        ("Mr. Smith saw a long-term plan.", "Mr Smith saw a long-term plan .", "(V saw)"),
        ("He said, “dogs bark.”", "He said , `` dogs bark . ''", "(V bark)"),
    ] {
        let parse = XTAG.parse(text);
        assert_eq!(tokens(&parse), expected);
        assert_has_tree(&parse, &[part]);
    }
    // The release has `rain` only as a transitive verb.
    assert_eq!(tokens(&XTAG.parse("It's raining.")), "It 's raining .");
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn a_typed_sentence_has_its_intended_tree_after_compiling() {
    let compiled = Loader::new().load_bytes(&XTAG.to_bytes()).unwrap();
    assert_has_tree(
        &compiled.parse("She didn't give the old man's book to Mary."),
        &[
            "(VP (V did) (VP (Ad not) (VP (V give) (NP (D (NP (D the) (NP (N (A old) (N man)))) (G 's)) \
           (NP (N book))) (VP (V ε) (PP (P to) (NP (N Mary)))))))",
        ],
    );
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn causes_are_those_of_the_most_plausible_reading() {
    for (text, parts) in [
        ("the boys sleeps .", ["alphanx0V[sleeps]", "`agr "]),
        ("him sleeps .", ["alphanx0V[sleeps]", "`case` is nom there, but acc"]),
        ("I saw she .", ["alphanx0Vnx1[saw]", "`case` is acc there, but nom"]),
        ("John has eat the apple .", ["alphanx0Vnx1[eat]", "ppart in betaVvx[has]"]),
        ("John depends .", ["\"depends\" (token 2) lacks its co-anchor", "\"on\""]),
        ("John relied .", ["\"relied\" (token 2) lacks its co-anchor", "\"on\""]),
    ] {
        assert_mentions(&XTAG.parse(text).message().unwrap_or_default(), &parts);
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn tags_and_trees_narrow_the_lexicon() {
    for text in [
        "which/Det dog/N barked/V",
        "a/Det dog/N barked/V",
        "Christy/PropN gave/V a/Det cannoli/N to/Prep Beth/PropN Ann/PropN",
        "John/NNP left/VBD to/TO see/VB Mary/NNP",
        "John/PROPN sleeps/VERB ./PUNCT",
    ] {
        assert_has_tree(&parse(&Sentence::from_tagged(text)), &[]);
    }
    let mut trees = vec![None; 6];
    trees[1] = Some(vec!["alphanx0Vnx1Pnx2".into()]);
    let sentence = Sentence::new("John gave the car to Mary").with_trees(trees).unwrap();
    assert_has_tree(&parse(&sentence), &["alphanx0Vnx1Pnx2[gave/2,to/5]"]);
}

fn web_treebank() -> impl Iterator<Item = Entry> {
    Treebank::open(data("ud/en_ewt-ud-dev.conllu")).unwrap().map(Result::unwrap)
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn every_tag_of_the_english_web_treebank_is_known() {
    for entry in web_treebank() {
        for sentence in [entry.sentence(), XTAG.sentence_of(&entry)] {
            assert_eq!(XTAG.unknown_tags(&sentence), [""; 0]);
        }
    }
    let text = std::fs::read_to_string(data("ud/en_ewt-ud-dev.conllu")).unwrap();
    let native = text.lines().filter_map(|line| line.split('\t').nth(4)).filter(|tag| *tag != "_");
    let tagged: Vec<String> =
        HashSet::<_>::from_iter(native).iter().map(|tag| format!("x/{tag}")).collect();
    assert_eq!(XTAG.unknown_tags(&Sentence::from_tagged(&tagged.join(" "))), [""; 0]);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn most_examples_of_the_report_parse_with_its_tags() {
    let text = std::fs::read_to_string(data("xtag/tagged.txt")).unwrap();
    let accepted = text.lines().filter(|line| parse(&Sentence::from_tagged(line)).is_accepted());
    assert!(accepted.count() >= 190);
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn no_token_of_typed_text_is_a_known_word_with_something_stuck_to_it() {
    let morphology = std::fs::read(data("xtag/english/morphology/trunc_morph.flat")).unwrap();
    let morphology = String::from_utf8_lossy(&morphology);
    let forms: HashSet<&str> =
        morphology.lines().filter_map(|line| line.split(' ').next()).collect();
    let is_known = |word: &str| forms.contains(word) || forms.contains(&word.to_lowercase()[..]);
    let treebank = std::fs::read_to_string(data("ud/en_ewt-ud-dev.conllu")).unwrap();
    let texts = treebank.lines().filter_map(|line| line.strip_prefix("# text = "));
    let mut parser = XTAG.parser(Options::new().goal(Goal::FirstTree).features(false));
    let mut stuck = Vec::new();
    for text in texts.filter(|text| text.split(' ').count() <= 15) {
        for token in parser.tokenize(text).tokens().filter(|token| !is_known(token)) {
            let clitics = ["n't", "'s", "'m", "'re", "'ve", "'ll", "'d"];
            let stem = clitics.iter().find_map(|clitic| token.strip_suffix(clitic));
            let core = stem.unwrap_or(token).trim_matches(|c: char| c.is_ascii_punctuation());
            stuck.extend((is_known(core) && !clitics.contains(&token)).then(|| token.to_owned()));
        }
    }
    assert_eq!(stuck, [""; 0]);
}
