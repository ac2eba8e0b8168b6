//! The structures of an elementary tree, once words have anchored it.

use smallvec::SmallVec;

use super::atoms::AtomSets;
use super::graph::{Cell, Clash, Graph};
use crate::base::ids::TokenId;
use crate::input::lattice::Lattice;
use crate::model::features::Target;
use crate::model::lexicon::{Lexicon, Reading};
use crate::model::tag::{ElementaryTree, NodeKind, Tag, TreeClause};

/// One way in which the lexicon puts some words into a tree.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Choice {
    pub constraint: u32,
    /// For each anchor, from left to right.
    inflections: SmallVec<[u32; 4]>,
}

impl Choice {
    /// With a word for the first anchor. Any others have no features.
    pub fn of(lexicon: &Lexicon, reading: &Reading) -> Self {
        let constraint = lexicon.constraints[reading.entry.index()];
        Self { constraint, inflections: smallvec::smallvec![reading.inflection] }
    }
}

/// All ways for the tokens to anchor the tree. A pre-terminal that the user gave has no features.
pub fn choices(
    lexicon: &Lexicon,
    lattice: &Lattice,
    tree: &ElementaryTree,
    tokens: &[TokenId],
) -> Vec<Choice> {
    let of_token = |&token: &TokenId| lexicon.readings_for(lattice.token(token)).collect();
    let readings: SmallVec<[Vec<&Reading>; 4]> = tokens.iter().map(of_token).collect();
    let without_words = |&constraint| Choice { constraint, ..Choice::default() };
    let mut choices: Vec<Choice> = tree.constraints.iter().map(without_words).collect();
    let mut entries: Vec<_> = readings.iter().take(1).flatten().map(|one| one.entry).collect();
    entries.dedup();
    for entry in entries {
        let selected = &lexicon.entries[entry.index()];
        let Some(selected) = selected.iter().find(|selected| Some(selected.class) == tree.class)
        else {
            continue;
        };
        let mut partial =
            vec![Choice { constraint: lexicon.constraints[entry.index()], ..Choice::default() }];
        for (readings, &anchor) in readings.iter().zip(&selected.anchors) {
            let fitting = readings
                .iter()
                .filter(|reading| (reading.entry, reading.anchor) == (entry, anchor));
            let longer = |choice: &Choice, inflection| Choice {
                inflections: choice.inflections.iter().copied().chain([inflection]).collect(),
                ..*choice
            };
            partial = fitting
                .flat_map(|reading| partial.iter().map(|choice| longer(choice, reading.inflection)))
                .collect();
        }
        choices.extend(partial);
    }
    choices.sort_unstable();
    choices.dedup();
    if choices.is_empty() { vec![Choice::default()] } else { choices }
}

/// Why a tree cannot be used, whatever attaches to it.
pub enum Misfit {
    /// The equations of the tree, or those of the entry, contradict each other.
    Contradictory,
    /// The lexicon clashes with the tree at this node.
    Lexicon(usize, Clash),
    /// Nothing can adjoin at this node, and its top clashes with its bottom.
    Closed(usize, Clash),
}

/// One copy of a tree's structures in a graph.
pub struct Anchored<'a> {
    tree: &'a ElementaryTree,
    clause: &'a TreeClause,
    cells: Vec<Cell>,
}

impl<'a> Anchored<'a> {
    pub fn new(
        tag: &'a Tag,
        clause: &'a TreeClause,
        choice: &Choice,
        graph: &mut Graph,
        sets: &mut AtomSets,
    ) -> Result<Self, Misfit> {
        Self::by(tag, clause, choice, graph, |graph, one, other| graph.unify(one, other, sets))
    }

    /// The same, by any kind of unification.
    pub fn by(
        tag: &'a Tag,
        clause: &'a TreeClause,
        choice: &Choice,
        graph: &mut Graph,
        mut unify: impl FnMut(&mut Graph, Cell, Cell) -> Result<(), Clash>,
    ) -> Result<Self, Misfit> {
        let (tree, features) = (tag.tree(clause.tree), &tag.features);
        let (structures, constraint) = (
            &features.trees[clause.tree.index()],
            &features.constraints[choice.constraint as usize],
        );
        if structures.is_empty() || constraint.structures.is_empty() {
            return Err(Misfit::Contradictory);
        }
        let mut anchored =
            Self { tree, clause, cells: Vec::with_capacity(2 * tree.nodes.len() + 1) };
        graph.thaw(structures, &mut anchored.cells);
        let mut added = Vec::new();
        for (node, &inflection) in tree.nodes_of_kind(NodeKind::Anchor).zip(&choice.inflections) {
            let structure = &features.inflections[inflection as usize];
            if structure.is_empty() {
                return Err(Misfit::Contradictory);
            }
            graph.thaw(structure, &mut added);
            added
                .drain(..)
                .try_for_each(|cell| unify(graph, anchored.bottom(node), cell))
                .map_err(|clash| Misfit::Lexicon(node, clash))?;
        }
        graph.thaw(&constraint.structures, &mut added);
        for (&target, cell) in constraint.targets.iter().zip(added) {
            let named = |name| tree.nodes.iter().position(|node| node.name == name);
            let place = match target {
                Target::Top(name) => named(name).map(|node| (node, anchored.top(node))),
                Target::Bottom(name) => named(name).map(|node| (node, anchored.bottom(node))),
                Target::Interface => Some((0, anchored.interface())),
            };
            if let Some((node, half)) = place {
                unify(graph, half, cell).map_err(|clash| Misfit::Lexicon(node, clash))?;
            }
        }
        for node in (0..tree.nodes.len()).filter(|&node| !anchored.is_adjunction_site(node)) {
            unify(graph, anchored.top(node), anchored.bottom(node))
                .map_err(|clash| Misfit::Closed(node, clash))?;
        }
        Ok(anchored)
    }

    pub fn top(&self, node: usize) -> Cell {
        self.cells[2 * node]
    }

    pub fn bottom(&self, node: usize) -> Cell {
        self.cells[2 * node + 1]
    }

    pub fn interface(&self) -> Cell {
        self.cells[2 * self.tree.nodes.len()]
    }

    fn is_adjunction_site(&self, node: usize) -> bool {
        self.tree.nodes[node].kind != NodeKind::Substitution
            && self.clause.sites.iter().flatten().any(|&site| usize::from(site) == node)
    }

    /// One cell for each argument of the head: the top of each root, and the bottom of its foot.
    pub fn head(&self) -> impl Iterator<Item = Cell> + '_ {
        self.tree.roots().flat_map(|root| {
            std::iter::once(self.top(root))
                .chain(self.tree.foot_under(root).map(|foot| self.bottom(foot)))
        })
    }

    /// One cell for each argument of a call, with its node: the top, and for adjunction the bottom.
    pub fn call(&self, call: usize) -> impl Iterator<Item = (usize, Cell)> + '_ {
        self.clause.sites[call].iter().flat_map(|&node| {
            let node = usize::from(node);
            let adjoins = self.tree.nodes[node].kind != NodeKind::Substitution;
            std::iter::once(self.top(node))
                .chain(adjoins.then(|| self.bottom(node)))
                .map(move |cell| (node, cell))
        })
    }
}
