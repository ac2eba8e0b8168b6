//! What the Penn Treebank has in its trees besides words and categories.

use crate::Tree;
use crate::tree::EMPTY_ELEMENT;

/// Takes out traces, the phrases that held nothing else, and the indices that pointed to them.
pub fn remove_empty_elements(tree: &mut Tree) {
    let count = tree.words.len();
    tree.remove(|index, node| index < count && node.label == EMPTY_ELEMENT);
    if tree.words.len() == count {
        return;
    }
    tree.remove_empty_phrases();
    for phrase in &mut tree.nodes[tree.words.len()..] {
        while let Some((rest, index)) = phrase.label.rsplit_once(['-', '='])
            && index.parse::<usize>().is_ok()
        {
            phrase.label.truncate(rest.len());
        }
    }
}

/// Makes `NP-SBJ` an `NP` with the edge label `SBJ`.
pub fn split_functions(tree: &mut Tree) {
    for phrase in &mut tree.nodes[tree.words.len()..] {
        let functions = phrase.label.split_off(phrase.category().len());
        let functions =
            functions.split(['-', '=']).filter(|tag| tag.starts_with(char::is_alphabetic));
        if phrase.edge.is_empty() {
            phrase.edge = functions.collect::<Vec<_>>().join("-");
        }
    }
}
