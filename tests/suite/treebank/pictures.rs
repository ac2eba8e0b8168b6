//! Crossing branches in the terminal and in SVG.

use super::{QUESTION, entry, random};
use crate::generated::{Dice, seeds};

#[test]
fn a_branch_passes_through_the_bar_that_it_crosses() {
    let expected = "\
ROOT
 │
 S
 ├─────┐
 VP    │
 ├─────│─────┐
 V     N     A
 │     │     │
 is   John  rich";
    assert_eq!(entry(QUESTION).draw(80), expected);
}

#[test]
fn a_tree_that_is_too_wide_is_an_outline_with_positions() {
    let expected = "ROOT\n└─ S\n   ├─ VP\n   │  ├─ V  0=is\n   │  └─ A  2=rich\n   └─ N  1=John";
    assert_eq!(entry(QUESTION).draw(10), expected);
}

/// The place and the content of each `text` element.
fn texts(svg: &str) -> Vec<(usize, usize, &str)> {
    let lines = svg.lines().filter(|line| line.starts_with("<text"));
    let parts = lines.map(|line| line.split(['"', '>', '<']).collect::<Vec<_>>());
    parts
        .map(|part| (part[2].parse().unwrap(), part[4].parse().unwrap(), part[part.len() - 3]))
        .collect()
}

#[test]
fn every_label_is_shown_once_and_the_words_are_in_order() {
    for seed in 0..5 * seeds() {
        let dice = &mut Dice::new(seed);
        let length = dice.within(1..=9);
        let made = random::phrases(dice, length, |_, node| format!("X{node}"));
        let (tree, nodes) = (entry(&made.export), length + made.brackets.len());
        let words: Vec<String> = (0..length).map(|word| format!("w{word}")).collect();

        let picture = tree.draw(1000);
        assert_eq!(picture.lines().last().unwrap().split_whitespace().collect::<Vec<_>>(), words);
        let svg = tree.root().to_svg();
        let mut placed = texts(&svg);
        for label in (0..nodes).map(|node| format!("X{node}")) {
            let shown = picture.split_whitespace().filter(|text| *text == label).count();
            let written = placed.iter().filter(|(.., text)| *text == label).count();
            assert_eq!((shown, written), (1, 1), "{label} in\n{picture}");
        }
        assert_eq!(svg.matches("<polyline").count(), nodes + length);
        placed.sort_by_key(|&(x, y, _)| (y, x));
        assert!(placed.windows(2).all(|pair| (pair[0].0, pair[0].1) != (pair[1].0, pair[1].1)));
        let lowest: Vec<&str> = placed[placed.len() - length..].iter().map(|one| one.2).collect();
        assert_eq!(lowest, words, "{svg}");
    }
}
