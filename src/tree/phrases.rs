//! A derivation as a tree of phrases over the words, whose branches may cross.

use rangeguide_runtime::model::Model;
use rangeguide_treebank::transform::{dependencies, restore};
use rangeguide_treebank::{self as treebank, Kind, Shape};

use super::diagram::{Diagram, Node};
use super::{Reader, Tree, drawing, rcg};
use crate::Grammar;
use crate::treebank::Entry;

impl Grammar {
    /// Whether it was read off a treebank, so that its trees come back in that treebank's terms.
    pub fn is_from_treebank(&self) -> bool {
        self.model().and_then(Model::treebank).is_some() && self.has_phrases()
    }

    /// Whether each word of a sentence stands in one place of a tree.
    pub(crate) fn has_phrases(&self) -> bool {
        self.is_tag() || self.tables().is_some_and(|tables| tables.derived.plan.is_simple)
    }

    pub(crate) fn kind_of_trees(&self) -> Kind {
        let treebank = self.model().and_then(Model::treebank);
        if treebank.is_some_and(|treebank| treebank.has_dependencies) {
            Kind::Dependencies
        } else {
            Kind::Phrases
        }
    }
}

impl Tree {
    /// The root of the tree that a linguist would draw: the derived tree of a TAG, the treebank's
    /// tree, the predicates of a simple RCG over the words, or else predicates with their arguments.
    ///
    /// ```
    /// let grammar = rangeguide::Grammar::from_text(
    ///     "S(V N A) --> VP(V, A) NP(N) .  VP(is, rich) --> .  NP(john) --> .",
    /// )?;
    /// let tree = grammar.parse("is john rich").trees().next().unwrap()?;
    /// assert_eq!(tree.picture().to_string(), "(S (VP 0=is 2=rich) (NP 1=john))");
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn picture(&self) -> Node<'_> {
        self.picture_diagram().root()
    }

    /// The picture, unless that has more than the grammar's own labels: then the predicates alone,
    /// over the words that their clauses name.
    #[cfg(feature = "cli")]
    pub(crate) fn with_plain_labels(&self) -> Node<'_> {
        match self.grammar.model().filter(|_| !self.grammar.has_phrases()) {
            Some(model) => self.kept(&self.plain, || rcg::phrase_tree(self, &model.grammar)).root(),
            None => self.picture(),
        }
    }

    /// The same as a tree of a treebank, to be written or scored. There is none if the grammar may
    /// use a word twice or pass it by.
    pub fn to_entry(&self) -> Option<Entry> {
        let grammar = &self.grammar;
        let clauses = &grammar.model()?.grammar;
        let if_whole = |diagram: &Diagram| self.watch.goes_on().then(|| diagram.to_treebank());
        let tree = grammar.has_phrases().then(|| match self.derived_diagram() {
            Some(derived) => if_whole(derived),
            None => if_whole(&rcg::phrase_tree(self, clauses)),
        })??;
        if !grammar.is_from_treebank() {
            return Some(Entry::new(tree));
        }
        let (mut tree, lexicon) =
            (restore(tree, grammar.kind_of_trees()), grammar.model()?.treebank()?);
        // The edges of a tagger's lattice are `word/TAG`. A token that has a tag of its own is whole.
        let mut tokens = self.sentence.lattice().tokens().iter();
        if tokens.any(|token| token.tag.is_none() && token.preterminal.is_none()) {
            for (word, node) in tree.words.iter_mut().zip(&tree.nodes) {
                let parts = lexicon.word_and_tag(&word.form).filter(|(_, tag)| *tag == node.label);
                word.form.truncate(parts.map_or(usize::MAX, |(bare, _)| bare.len()));
            }
        }
        Some(Entry::new(tree))
    }

    fn picture_diagram(&self) -> &Diagram {
        self.derived_diagram().unwrap_or_else(|| {
            self.kept(&self.picture, || {
                match self.grammar.is_from_treebank().then(|| self.to_entry()).flatten() {
                    Some(entry) => Diagram::of_treebank(entry.tree()),
                    None => match self.grammar.model().filter(|_| self.grammar.has_phrases()) {
                        Some(model) => rcg::phrase_tree(self, &model.grammar),
                        None => self.derivation_for(Reader::Person),
                    },
                }
            })
        })
    }

    /// Nothing, where an outline with the arguments of each predicate reads better.
    pub(super) fn draw_phrases(&self, columns: usize) -> Option<String> {
        let diagram = self.grammar.has_phrases().then(|| self.picture_diagram())?;
        let has_gaps = self.steps.steps.iter().any(|step| step.boundaries.len() > 2);
        if has_gaps && !self.grammar.is_from_treebank() {
            drawing::picture(diagram, columns)
        } else {
            Some(diagram.draw(columns))
        }
    }
}

impl Diagram {
    pub(crate) fn draw(&self, columns: usize) -> String {
        drawing::draw(self, columns)
    }

    /// Dependencies are shown as phrases that are named for their relations.
    pub(crate) fn of_treebank(tree: &treebank::Tree) -> Self {
        if tree.kind == Kind::Dependencies {
            return Self::of_treebank(&dependencies::to_phrases(tree));
        }
        let (mut diagram, mut places) = (Self::default(), vec![0; tree.nodes.len()]);
        for index in Shape::of(tree).top_down {
            let (node, word) = (&tree.nodes[index], tree.words.get(index));
            let (mut parent, top) = (node.parent.map(|parent| places[parent]), diagram.nodes.len());
            if word.is_none() || !node.label.is_empty() {
                places[index] = diagram.add(parent, node.label.clone());
                parent = Some(places[index]);
            }
            word.into_iter().for_each(|word| diagram.add_word(parent, &word.form, Some(index)));
            diagram.nodes[top].edge = Some(node.edge.clone()).filter(|edge| !edge.is_empty());
        }
        diagram
    }

    /// A node over nothing but a word is its tag. What has no words is left out.
    fn to_treebank(&self) -> treebank::Tree {
        let mut words: Vec<_> = self.nodes.iter().filter(|node| node.position.is_some()).collect();
        words.sort_by_key(|word| word.position);
        let mut tree =
            treebank::Tree::flat(words.iter().map(|word| (word.label.clone(), String::new())));
        let mut open = vec![(0, tree.root())];
        while let Some((index, parent)) = open.pop() {
            let node = &self.nodes[index];
            let tagged =
                if let [only] = node.children[..] { self.nodes[only].position } else { None };
            match (node.position, tagged) {
                (Some(word), _) => tree.nodes[word].parent = Some(parent),
                (None, Some(word)) => {
                    tree.nodes[word] = treebank::Node::new(&node.label, Some(parent))
                }
                (None, None) => {
                    let phrase = if index == 0 { parent } else { tree.add("", Some(parent)) };
                    tree.nodes[phrase].label.clone_from(&node.label);
                    open.extend(node.children.iter().map(|&child| (child, phrase)));
                }
            }
        }
        tree.remove_empty_phrases();
        tree
    }
}
