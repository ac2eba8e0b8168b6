//! A tree comes back unchanged from the grammar that was read off it.

use rangeguide::Options;
use rangeguide::treebank::{Entry, Extractor, Format};

use super::{entry, random};
use crate::generated::{Dice, seeds};

fn any_settings(dice: &mut Dice) -> Extractor {
    Extractor::new()
        .horizontal(dice.within(0..=3))
        .vertical(dice.within(1..=3))
        .move_punctuation(dice.one_in(2))
        .split_tags(dice.one_in(2))
        .split_words(dice.within(0..=3))
        .tags_only(dice.one_in(4))
        .supertags(dice.one_in(2))
}

/// No two nodes have the same label, so the grammar has no other tree for these tags.
fn reparsed(extractor: &Extractor, tree: &Entry) -> Entry {
    // Only a word that is not rare can get tags of its own.
    let extracted = extractor.extract(vec![Ok(tree.clone()); 4]).unwrap();
    extracted.compile().unwrap().parser(Options::new()).parse(&tree.sentence()).best_entry()
}

/// All but the line with the id.
fn body(tree: &Entry, format: Format) -> Vec<String> {
    let is_header = |line: &&str| ["#BOS", "#EOS"].iter().any(|mark| line.starts_with(mark));
    tree.write(format).unwrap().lines().filter(|line| !is_header(line)).map(Into::into).collect()
}

#[test]
fn phrases_come_back_with_their_labels_and_edges() {
    let mut crossing = 0;
    for seed in 0..5 * seeds() {
        let dice = &mut Dice::new(seed);
        let length = dice.within(1..=8);
        let tree = entry(&random::phrases(dice, length, random::unique_label).export);
        let extractor = any_settings(dice);
        assert_eq!(reparsed(&extractor, &tree).to_string(), tree.to_string(), "{extractor:?}");
        let with_edges = reparsed(&extractor.edge_labels(true), &tree);
        assert_eq!(body(&with_edges, Format::Export), body(&tree, Format::Export), "{seed}");
        crossing += u64::from(tree.root().to_string().contains("=w"));
    }
    assert!(crossing > seeds(), "only {crossing} trees have crossing branches");
}

#[test]
fn dependencies_come_back_with_their_heads_and_relations() {
    for seed in 0..5 * seeds() {
        let dice = &mut Dice::new(seed);
        let length = dice.within(1..=8);
        let tree = entry(&random::dependencies(dice, length));
        let parsed = reparsed(&any_settings(dice), &tree);
        assert_eq!(body(&parsed, Format::Conllu), body(&tree, Format::Conllu), "{seed}");
    }
}

#[test]
fn what_is_written_reads_as_the_same_tree() {
    for seed in 0..5 * seeds() {
        let dice = &mut Dice::new(seed);
        let length = dice.within(1..=12);
        let tree = entry(&random::phrases(dice, length, random::unique_label).export);
        for format in [Format::Export, Format::Export3, Format::Discbracket] {
            let written = tree.write(format).unwrap();
            assert_eq!(entry(&written).to_string(), tree.to_string(), "{written}");
            assert_eq!(entry(&written).write(format).unwrap(), written);
        }
        let text = random::dependencies(dice, length);
        assert!(entry(&text).write(Format::Conllu).unwrap().ends_with(&text), "{text}");
    }
}
