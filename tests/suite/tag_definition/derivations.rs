//! Lists derivations by their number of words. Every tree or set must have a word of its own, so
//! that all that attaches to it is shorter.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::grammar::{Grammar, Kind};

#[derive(Clone)]
pub struct Derivation {
    pub tree: usize,
    pub anchor: Option<char>,
    /// Each with the node for each of its components.
    pub attached: Vec<(Vec<usize>, Rc<Derivation>)>,
}

/// Those of every tree and set, whether or not it can start a sentence.
pub fn by_length(grammar: &Grammar, longest: usize, most: usize) -> Vec<Vec<Rc<Derivation>>> {
    let mut shorter = vec![Vec::new()];
    for length in 1..=longest {
        let mut found = Vec::new();
        for (tree, host) in grammar.trees.iter().enumerate() {
            let own_words = host.count(Kind::Anchor) + host.count(Kind::Word);
            let Some(words) = length.checked_sub(own_words) else { continue };
            let guests = 0..grammar.trees.len();
            let placements = guests.map(|guest| grammar.placements(guest, host)).collect();
            let search = Search { grammar, shorter: &shorter, placements, most };
            for anchor in anchors(grammar, tree) {
                search.complete(
                    Derivation { tree, anchor, attached: vec![] },
                    0,
                    words,
                    &mut found,
                );
            }
        }
        if found.len() > most {
            break;
        }
        shorter.push(found);
    }
    shorter
}

/// A word that selects the tree by several entries is there once.
fn anchors(grammar: &Grammar, tree: usize) -> BTreeSet<Option<char>> {
    if grammar.trees[tree].count(Kind::Anchor) == 0 {
        return BTreeSet::from([None]);
    }
    let selecting = grammar.entries.iter().filter(|entry| grammar.includes(entry.group, tree));
    selecting.map(|entry| Some(entry.word)).collect()
}

struct Search<'a> {
    grammar: &'a Grammar,
    shorter: &'a [Vec<Rc<Derivation>>],
    /// Of each tree and set in this host.
    placements: Vec<Vec<Vec<usize>>>,
    most: usize,
}

impl Search<'_> {
    /// Attaches exactly so many more words, at this node and the later ones.
    fn complete(
        &self,
        host: Derivation,
        node: usize,
        words: usize,
        found: &mut Vec<Rc<Derivation>>,
    ) {
        if found.len() > self.most {
            return;
        }
        let Some(site) = self.grammar.trees[host.tree].nodes.get(node) else {
            return found.extend((words == 0).then(|| Rc::new(host)));
        };
        let is_taken = |node: &usize| host.attached.iter().any(|(sites, _)| sites.contains(node));
        for length in 1..=words {
            for guest in &self.shorter[length] {
                for sites in &self.placements[guest.tree] {
                    // A set is placed at the first of its nodes, so that it is placed only once.
                    if sites.iter().min() == Some(&node) && !sites.iter().any(is_taken) {
                        let mut larger = host.clone();
                        larger.attached.push((sites.clone(), guest.clone()));
                        self.complete(larger, node + 1, words - length, found);
                    }
                }
            }
        }
        if is_taken(&node) || !(site.is_obligatory || site.kind == Kind::Substitution) {
            self.complete(host, node + 1, words, found);
        }
    }
}
