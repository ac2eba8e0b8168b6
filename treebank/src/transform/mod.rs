//! From a treebank's tree to the derivation tree of its grammar, and back.
//!
//! The steps are those of Kallmeyer and Maier, "Data-Driven Parsing using Probabilistic Linear
//! Context-Free Rewriting Systems".

mod binarize;
pub mod dependencies;
mod heads;
pub mod labels;
pub mod penn;
pub mod punctuation;
mod supertags;

use rustc_hash::FxHashSet;

pub use heads::HeadRules;

use crate::{FALLBACK, Kind, Shape, Tree};

#[derive(Clone, Debug)]
pub struct Transform {
    pub lowers_punctuation: bool,
    pub head_rules: HeadRules,
    /// How many of its children a part of a phrase remembers.
    pub horizontal: usize,
    /// How many labels a phrase is named for: its own, and those of its ancestors.
    pub vertical: usize,
    /// Whether a tag is split by the phrase that it stands in, and by its edge label.
    pub splits_tags: bool,
    /// Whether edge labels are part of the names, and so come back in parses.
    pub keeps_edges: bool,
    /// In lower case. Each has tags of its own.
    pub split_words: FxHashSet<String>,
    /// Whether each clause gets one word, whose tag is then a supertag.
    pub lexicalizes: bool,
}

impl Transform {
    /// A tree with the names of predicates for labels. Its nodes have at most two children, besides
    /// the word of a lexicalized clause.
    pub fn apply(&self, original: &Tree) -> Tree {
        let mut tree = match original.kind {
            Kind::Phrases => original.clone(),
            Kind::Dependencies => dependencies::to_phrases(original),
        };
        let mut lowered =
            if self.lowers_punctuation { punctuation::lower(&mut tree) } else { Vec::new() };
        if self.lowers_punctuation {
            punctuation::join_pairs(&mut tree, &mut lowered);
        }
        let shape = Shape::of(&tree);
        let mut names: Vec<String> =
            (0..tree.nodes.len()).map(|node| self.name(&tree, node)).collect();
        lowered.into_iter().for_each(|word| names[word] += labels::LOWERED);
        binarize::head_outward(&mut tree, &shape, &mut names, self, original.kind);
        let shape = Shape::of(&tree);
        for (index, (node, name)) in tree.nodes.iter_mut().zip(names).enumerate() {
            node.label = labels::with_fan_out(&name, shape.fan_out(index));
            node.edge.clear();
        }
        if self.lexicalizes { supertags::lexicalize(&tree) } else { tree }
    }

    fn name(&self, tree: &Tree, index: usize) -> String {
        let (node, word) = (&tree.nodes[index], tree.words.get(index));
        let mut name = labels::name(&node.label);
        let count =
            if word.is_some() { self.splits_tags.into() } else { self.vertical.saturating_sub(1) };
        let ancestors = std::iter::successors(node.parent, |&above| tree.nodes[above].parent);
        let mut context: Vec<&str> =
            ancestors.take(count).map(|above| &tree.nodes[above].label[..]).collect();
        if self.keeps_edges && !node.edge.is_empty() {
            name += &labels::edge_note(&node.edge);
        } else if self.splits_tags && word.is_some() && !node.edge.is_empty() {
            context.push(&node.edge);
        }
        if !context.is_empty() {
            name += &labels::context_note(&context.join(","));
        }
        let form = word.map(|word| word.form.to_lowercase());
        if let Some(form) = form.filter(|form| self.split_words.contains(form)) {
            name += &labels::word_note(&form);
        }
        name
    }
}

/// The inverse of [`Transform::apply`], for any settings, and of disco-dop's binarization.
pub fn restore(derivation: Tree, kind: Kind) -> Tree {
    let mut tree = supertags::restore(&derivation).unwrap_or(derivation);
    let root = tree.root();
    // A start that only chooses among the treebank's roots gives way to its choice.
    let is_top = |node: &usize| tree.nodes[*node].parent == Some(root);
    if labels::is_part(&tree.nodes[root].label)
        && let Some(top) = (root..tree.nodes.len()).find(is_top)
    {
        let [above, below] =
            tree.nodes.get_disjoint_mut([root, top]).expect("a root has no parent");
        std::mem::swap(&mut above.label, &mut below.label);
    }
    // A word and its dependents hold together only in a phrase, which a partial parse may lack.
    for index in (root..tree.nodes.len()).filter(|_| kind == Kind::Dependencies) {
        let is_piece = tree.nodes[index].parent.is_some_and(|it| tree.nodes[it].label == FALLBACK);
        if is_piece && labels::is_part(&tree.nodes[index].label) {
            tree.nodes[index].label = dependencies::UNSPECIFIED.into();
        }
    }
    tree.remove(|index, node| index > root && labels::is_part(&node.label));
    for (index, node) in tree.nodes.iter_mut().enumerate() {
        let original = labels::original(&node.label, index < root);
        (node.label, node.edge) = (original.label, original.edge);
        if original.was_lowered && index < root {
            node.parent = Some(root);
        }
    }
    // A partial parse of a grammar with supertags may have a root of its own.
    let label_of_root = tree.has_virtual_root().then(|| tree.nodes[root].label.clone());
    let is_partial = tree.is_fallback();
    tree.remove(|index, node| {
        is_partial && index > root && Some(&node.label) == label_of_root.as_ref()
    });
    tree.remove_empty_phrases();
    match kind {
        Kind::Phrases => tree,
        Kind::Dependencies => dependencies::from_phrases(tree),
    }
}
