//! Random trees, sets, families and words, as yet without features.

use crate::generated::Dice;
use crate::tag_definition::{Elementary, Entry, Grammar, Group, Kind, Node};

const LABELS: [char; 3] = ['S', 'S', 'A'];
const FAMILIES: usize = 2;
/// The clauses of a host grow exponentially with the ways in which sets fit into it.
const MOST_PLACEMENTS: usize = 30;

/// `None` if a set finds no host, or fits into one in too many ways.
pub fn grammar(dice: &mut Dice, with_sets: bool) -> Option<Grammar> {
    let mut grammar = Grammar::default();
    let singles = if with_sets { dice.within(2..=4) } else { dice.within(4..=6) };
    for number in 0..singles {
        let label = if number == 0 { 'S' } else { dice.pick(&LABELS) };
        let roots = [(label, number > 0 && !dice.one_in(3))];
        let is_anchored = number == 0 || !dice.one_in(5);
        grammar.trees.push(elementary(dice, &roots, is_anchored, singles));
    }
    for _ in 0..if with_sets { dice.within(1..=3) } else { 0 } {
        add_set(dice, &mut grammar)?;
    }
    add_lexicon(dice, &mut grammar);
    let sets = singles..grammar.trees.len();
    let ways = |host| sets.clone().map(|set| grammar.placements(set, host).len()).sum::<usize>();
    grammar.trees.iter().all(|host| ways(host) <= MOST_PLACEMENTS).then_some(grammar)
}

/// It is cut to fit some nodes of an earlier tree or set, so that it has room somewhere.
fn add_set(dice: &mut Dice, grammar: &mut Grammar) -> Option<()> {
    let number = grammar.trees.len();
    let host = if dice.one_in(2) { number - 1 } else { dice.below(number) };
    let (host, is_tree_local) = (&mut grammar.trees[host], dice.one_in(2));
    let component = dice.pick(&host.roots());
    let mut sites = Vec::new();
    for (index, node) in host.nodes.iter().enumerate() {
        let is_site = matches!(node.kind, Kind::Inner | Kind::Anchor | Kind::Substitution);
        if is_site && (!is_tree_local || host.root_of(index) == component) {
            dice.insert(&mut sites, index);
        }
    }
    let mut roots = Vec::new();
    // Three components are asked for more often, since they find room less often.
    for &site in sites.get(..dice.pick(&[2, 3, 3]))? {
        let node = &mut host.nodes[site];
        node.only.iter_mut().for_each(|only| only.push(Group::Tree(number)));
        roots.push((node.label, node.kind != Kind::Substitution));
    }
    let is_anchored = !dice.one_in(5);
    let set = elementary(dice, &roots, is_anchored, number + 1);
    grammar.trees.push(Elementary { is_tree_local, ..set });
    Some(())
}

fn add_lexicon(dice: &mut Dice, grammar: &mut Grammar) {
    let is_anchored = |tree: &usize| grammar.trees[*tree].count(Kind::Anchor) > 0;
    let anchored: Vec<usize> = (0..grammar.trees.len()).filter(is_anchored).collect();
    let mut groups: Vec<Group> = anchored.iter().map(|&tree| Group::Tree(tree)).collect();
    for family in 0..FAMILIES {
        let mut members = vec![dice.pick(&anchored), dice.pick(&anchored)];
        members.dedup();
        grammar.families.push(members);
        groups.extend(dice.one_in(2).then_some(Group::Family(family)));
    }
    for group in groups {
        for _ in 0..dice.pick(&[1, 1, 2]) {
            grammar.entries.push(Entry { word: dice.letter(), group, features: Vec::new() });
        }
    }
}

/// Each root is a label, and whether it has a foot. Constraints name the first `known` trees.
fn elementary(
    dice: &mut Dice,
    roots: &[(char, bool)],
    is_anchored: bool,
    known: usize,
) -> Elementary {
    let lexical = dice.below(roots.len());
    let mut growing = Growing { dice, tree: Elementary::default(), known, root: 'S' };
    for (component, &(label, has_foot)) in roots.iter().enumerate() {
        let dice = &mut *growing.dice;
        let mut leaves = Vec::from_iter(has_foot.then_some(Kind::Foot));
        if component == lexical {
            dice.insert(&mut leaves, if is_anchored { Kind::Anchor } else { Kind::Word });
        }
        let others = dice.pick(if roots.len() == 1 { &[0, 0, 1, 1, 2] } else { &[0, 0, 1] });
        for _ in 0..others.max(usize::from(leaves.is_empty())) {
            let kind = dice.pick(&[Kind::Substitution, Kind::Word, Kind::Empty]);
            dice.insert(&mut leaves, kind);
        }
        growing.root = label;
        if leaves == [Kind::Anchor] && dice.one_in(3) {
            growing.add(None, Kind::Anchor);
        } else {
            growing.add_above(None, &leaves, 2);
        }
    }
    growing.tree
}

struct Growing<'a> {
    dice: &'a mut Dice,
    tree: Elementary,
    known: usize,
    /// The label of the component that is being grown.
    root: char,
}

impl Growing<'_> {
    /// An inner node, with at most `depth` more of them on the way to each leaf.
    fn add_above(&mut self, parent: Option<usize>, mut leaves: &[Kind], depth: usize) {
        let node = Some(self.add(parent, Kind::Inner));
        while !leaves.is_empty() {
            let taken = if depth > 0 && self.dice.one_in(4) {
                let taken = self.dice.within(1..=leaves.len());
                self.add_above(node, &leaves[..taken], depth - 1);
                taken
            } else {
                self.add(node, leaves[0]);
                1
            };
            leaves = &leaves[taken..];
        }
    }

    fn add(&mut self, parent: Option<usize>, kind: Kind) -> usize {
        let label = match kind {
            Kind::Word => self.dice.letter(),
            Kind::Empty => 'ε',
            _ if kind == Kind::Foot || parent.is_none() => self.root,
            _ => self.dice.pick(&LABELS),
        };
        let is_open = matches!(kind, Kind::Inner | Kind::Anchor);
        let (is_obligatory, only) = if is_open { self.constraint() } else { (false, None) };
        let (top, bottom) = (Vec::new(), Vec::new());
        self.tree.nodes.push(Node { label, kind, parent, is_obligatory, only, top, bottom });
        self.tree.nodes.len() - 1
    }

    fn constraint(&mut self) -> (bool, Option<Vec<Group>>) {
        let mut some = vec![Group::Tree(self.dice.below(self.known))];
        some.extend(self.dice.one_in(2).then(|| Group::Family(self.dice.below(FAMILIES))));
        match self.dice.below(20) {
            0 => (true, None),
            1 => (true, Some(some)),
            2..=4 => (false, Some(some)),
            5..=9 => (false, Some(Vec::new())),
            _ => (false, None),
        }
    }
}
