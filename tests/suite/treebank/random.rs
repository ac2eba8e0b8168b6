//! Seeded random trees, written without the product's help.

use std::collections::BTreeSet;

use crate::generated::Dice;

/// They look like the marks that extraction puts on names.
const AWKWARD: [&str; 9] = ["", "_2", "|<a>", "^<b>", "^<@c>", "^<!>", "|", "^\\<", "^<=d>"];

pub struct Phrases {
    pub export: String,
    /// The label and the words of each phrase but the root.
    pub brackets: Vec<(String, BTreeSet<usize>)>,
}

/// A label that no other node has.
pub fn unique_label(dice: &mut Dice, node: usize) -> String {
    format!("X{node}{}", dice.pick(&AWKWARD))
}

pub fn phrases(dice: &mut Dice, length: usize, label: fn(&mut Dice, usize) -> String) -> Phrases {
    let mut below: Vec<BTreeSet<usize>> = (0..length).map(|word| [word].into()).collect();
    let mut parents = vec![0; length];
    for number in 500..500 + dice.within(0..=length) {
        let tops: Vec<usize> = (0..parents.len()).filter(|&node| parents[node] == 0).collect();
        let chosen = dice.pick(&tops);
        let mut words = BTreeSet::new();
        for top in tops.into_iter().filter(|&top| top == chosen || dice.one_in(3)) {
            parents[top] = number;
            words.extend(&below[top]);
        }
        below.push(words);
        parents.push(0);
    }
    let labels: Vec<String> = (0..parents.len()).map(|node| label(dice, node)).collect();
    let mut export = String::from("#BOS 1\n");
    for (node, (label, parent)) in labels.iter().zip(parents).enumerate() {
        let first =
            if node < length { format!("w{node}") } else { format!("#{}", 500 + node - length) };
        let edge = dice.pick(&["hd", "su", "--", "a^<b>"]);
        export += &format!("{first}\t{label}\t--\t{edge}\t{parent}\n");
    }
    let brackets = labels.into_iter().zip(below).skip(length).collect();
    Phrases { export: export + "#EOS 1\n", brackets }
}

/// In CoNLL-U. Any word may depend on any other, so most have crossing arcs.
pub fn dependencies(dice: &mut Dice, length: usize) -> String {
    let mut order = Vec::new();
    (1..=length).for_each(|word| dice.insert(&mut order, word));
    let row = |word: usize| {
        let earlier = &order[..order.iter().position(|&other| other == word).unwrap()];
        let head = if earlier.is_empty() { 0 } else { dice.pick(earlier) };
        format!("w{word} {} {head} {}", unique_label(dice, word), unique_label(dice, length + word))
    };
    super::conllu(&(1..=length).map(row).collect::<Vec<_>>().join(";"))
}
