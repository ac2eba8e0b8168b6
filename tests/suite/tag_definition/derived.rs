//! Builds the derived tree of a derivation, and unifies it for each choice of entries.

use std::collections::BTreeSet;

use super::derivations::Derivation;
use super::grammar::{Grammar, Group, Kind};
use super::unification::{Cells, Scoped};

/// What is known about one derivation.
pub struct Analysis {
    /// In Penn brackets.
    pub derived: String,
    /// The same with its final features, for each choice of entries that unifies.
    pub solutions: BTreeSet<String>,
    pub words: Vec<Word>,
}

pub struct Word {
    letter: char,
    /// The name of the tree or set that it belongs to.
    pub tree: String,
    pub is_anchor: bool,
    /// Numbers for this use of the tree, and for the one that it attaches to.
    pub step: usize,
    pub host: Option<usize>,
}

/// One use of a tree or set. Its number is the scope of its variables.
struct Step<'a> {
    derivation: &'a Derivation,
    host: Option<usize>,
    guests: Vec<usize>,
}

struct Derived<'a> {
    label: char,
    kind: Kind,
    step: usize,
    /// All tops and bottoms that have come together here.
    structures: Vec<Scoped<'a>>,
    children: Vec<Derived<'a>>,
}

struct Builder<'a> {
    grammar: &'a Grammar,
    steps: Vec<Step<'a>>,
}

impl Analysis {
    pub fn new(grammar: &Grammar, derivation: &Derivation) -> Self {
        let mut builder = Builder { grammar, steps: Vec::new() };
        builder.add_steps(derivation, None);
        let mut root = builder.build(0, 0, &mut None);
        root.structures.push((usize::MAX, &grammar.start));
        let solve = |entries: &Vec<Option<Scoped<'_>>>| {
            let (mut cells, mut nodes) = (Cells::default(), Vec::new());
            for node in root.preorder() {
                let entry = entries[node.step].filter(|_| node.kind == Kind::Anchor);
                nodes.push(cells.unify_all(&[&node.structures, entry.as_slice()].concat())?);
            }
            Some(builder.penn(&root, &mut nodes.into_iter().map(|node| cells.spell(node))))
        };
        Self {
            derived: builder.penn(&root, &mut std::iter::empty()),
            solutions: builder.choices_of_entries().iter().filter_map(solve).collect(),
            words: root.preorder().into_iter().filter_map(|node| builder.word(node)).collect(),
        }
    }

    pub fn sentence(&self) -> String {
        self.words.iter().map(|word| word.letter).collect()
    }
}

impl Derived<'_> {
    fn preorder(&self) -> Vec<&Self> {
        std::iter::once(self).chain(self.children.iter().flat_map(Self::preorder)).collect()
    }
}

impl<'a> Builder<'a> {
    fn add_steps(&mut self, derivation: &'a Derivation, host: Option<usize>) -> usize {
        let step = self.steps.len();
        self.steps.push(Step { derivation, host, guests: Vec::new() });
        self.steps[step].guests = derivation
            .attached
            .iter()
            .map(|(_, guest)| self.add_steps(guest, Some(step)))
            .collect();
        step
    }

    /// The step and the root that attach at a node.
    fn guest_at(&self, step: usize, node: usize) -> Option<(usize, usize)> {
        let Step { derivation, guests, .. } = &self.steps[step];
        derivation.attached.iter().zip(guests).find_map(|((sites, guest), &step)| {
            let component = sites.iter().position(|&site| site == node)?;
            Some((step, self.grammar.trees[guest.tree].roots()[component]))
        })
    }

    /// `excised` is what takes the place of the foot.
    fn build(&self, step: usize, index: usize, excised: &mut Option<Derived<'a>>) -> Derived<'a> {
        let tree = &self.grammar.trees[self.steps[step].derivation.tree];
        let (node, guest) = (&tree.nodes[index], self.guest_at(step, index));
        let mut lower = match (node.kind, guest) {
            (Kind::Foot, _) => excised.take().unwrap(),
            (Kind::Substitution, Some((guest, root))) => self.build(guest, root, &mut None),
            (kind, _) => {
                let children = tree.children(Some(index)).into_iter();
                let children = children.map(|child| self.build(step, child, excised)).collect();
                Derived { label: node.label, kind, step, structures: Vec::new(), children }
            }
        };
        lower.structures.push((step, &node.bottom));
        let mut upper = match guest.filter(|_| node.kind != Kind::Substitution) {
            Some((guest, root)) => self.build(guest, root, &mut Some(lower)),
            None => lower,
        };
        upper.structures.push((step, &node.top));
        upper
    }

    /// Each has the features of one entry for each anchored step.
    fn choices_of_entries(&self) -> Vec<Vec<Option<Scoped<'a>>>> {
        let mut choices = vec![Vec::new()];
        for (step, Step { derivation, .. }) in self.steps.iter().enumerate() {
            let scope = self.steps.len() + step;
            let options: Vec<_> = derivation.anchor.map_or(vec![None], |word| {
                let entries = self.grammar.entries_for(derivation.tree, word);
                entries.map(|entry| Some((scope, &entry.features))).collect()
            });
            for earlier in std::mem::take(&mut choices) {
                choices.extend(options.iter().map(|&option| [&earlier[..], &[option]].concat()));
            }
        }
        choices
    }

    fn word(&self, node: &Derived<'_>) -> Option<Word> {
        let (Step { derivation, host, .. }, is_anchor) =
            (&self.steps[node.step], node.kind == Kind::Anchor);
        let written = (node.kind == Kind::Word).then_some(node.label);
        let letter = if is_anchor { derivation.anchor } else { written }?;
        let tree = Group::Tree(derivation.tree).to_string();
        Some(Word { letter, tree, is_anchor, step: node.step, host: *host })
    }

    /// The features are those of the nodes in preorder.
    fn penn(
        &self,
        node: &Derived<'_>,
        features: &mut dyn Iterator<Item = Option<String>>,
    ) -> String {
        let structure = features.next().flatten().unwrap_or_default();
        let below = match node.kind {
            Kind::Word | Kind::Empty => return node.label.into(),
            Kind::Anchor => format!(" {}", self.steps[node.step].derivation.anchor.unwrap()),
            _ => node
                .children
                .iter()
                .map(|child| " ".to_owned() + &self.penn(child, features))
                .collect(),
        };
        format!("({}{structure}{below})", node.label)
    }
}
