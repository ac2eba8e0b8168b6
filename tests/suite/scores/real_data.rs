//! Scores with XTAG and with GF's resource library.

use rangeguide::training::{Example, Trainer};
use rangeguide::treebank::Treebank;
use rangeguide::{Edge, Grammar, Loader, Options, Sentence};

use super::enumerated::is_close;
use crate::support::{assert_mentions, count, data, recorded};

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn xtag_weighs_a_long_sentence_in_little_memory() {
    let xtag = Loader::new().empty_anchors(false).load(data("xtag/english")).unwrap();
    let mut parser = xtag.parser(Options::new().features(false).max_memory(100));
    for line in recorded("xtag/long.jsonl", 15) {
        let words = line["sentence"].as_str().unwrap().split(' ');
        let edges = words.zip(0..).map(|(word, at)| Edge::new(at, at + 1, word).weighted(0.9));
        let parse = parser.parse(&Sentence::from_edges(edges).unwrap());
        let of_edges = parse.sentence().tokens().count() as f64 * 0.9_f64.ln();
        assert!(is_close(parse.logprob().unwrap(), of_edges), "{parse:?}");
        let derivations: f64 = count(&parse).parse().unwrap();
        assert!(is_close(parse.inside().unwrap(), of_edges + derivations.ln()));
        let words = parse.marginals().unwrap().words;
        assert!(words.iter().all(|all| is_close(all.iter().map(|it| it.1).sum(), 1.0)));
    }
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn a_cyclic_gf_forest_reaches_its_other_readings() {
    let latin = Loader::new().language("ExemplumLat").load(data("gf/Exemplum.pgf")).unwrap();
    let parse = latin.parse("puella vinum habet");
    assert_eq!(count(&parse), "infinite");
    let trees: Vec<_> = parse.trees().take(30).map(Result::unwrap).collect();
    assert!(trees.iter().map(|tree| tree.logprob().unwrap()).is_sorted_by(|a, b| a + 1e-6 >= *b));
    assert!(
        trees.iter().any(|tree| tree
            .to_string()
            .contains("theSg_Det (useN puella_N)) (transV habere_V (detCN theSg_Det")),
        "{trees:?}"
    );
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn xtag_learns_from_universal_dependencies() {
    let xtag = Grammar::load(data("xtag/english")).unwrap();
    let trees = Treebank::open(data("ud/en_ewt-ud-dev.conllu")).unwrap();
    let examples: Vec<Example> = trees.map(|entry| Example::Tree(entry.unwrap().into())).collect();
    let trained = Trainer::new().max_length(9).rounds(3).train(&xtag, &examples, |_| {}).unwrap();
    let tree = trained.parse("the old man gave a book to Mary").trees().next().unwrap().unwrap();
    assert_mentions(
        &tree.derived().unwrap().to_string(),
        &["(A old)", "(N man)", "(V gave)", "(P to)"],
    );
}
