//! From an abstract tree to its sentences, one for each choice among free variants.

use smallvec::SmallVec;

use super::spell::{self, Content, Failure, Leaf, Productions};
use super::syntax::{Concrete, Label, Pmcfg};
use super::term::{Head, Term};
use super::ways::{Index, Way, Ways, with_category};
use crate::base::budget::{Budget, Limit};

/// What is prepared to linearize in one language.
pub struct Linearizer(Index);

/// One abstract tree, matched with the productions of one language.
pub struct Matched<'a> {
    pmcfg: &'a Pmcfg,
    concrete: &'a Concrete,
    term: &'a Term,
    ways: Ways,
}

/// Counts through the choices of productions like an odometer. A choice is made only when the output
/// gets to its node, so that the variants of an erased subtree cost nothing.
pub struct Variants<'a> {
    matched: &'a Matched<'a>,
    /// The ways that the root may take.
    tops: Vec<Way>,
    constituent: u32,
    /// In the order in which the output gets to them.
    choices: Vec<Choice>,
    /// How many of them the current attempt has met.
    met: usize,
    is_done: bool,
    /// The first node of the abstract tree that was found to lack a form.
    pub lacking: Option<usize>,
}

/// A node of the tree of productions.
struct Choice {
    /// That of the abstract tree. A coercion and its argument have the same.
    node: usize,
    parent: Option<u32>,
    /// The ways that are left, of which the first is chosen.
    left: std::ops::Range<usize>,
    children: SmallVec<[Option<u32>; 3]>,
    has_given_output: bool,
}

impl Linearizer {
    pub fn new(pmcfg: &Pmcfg, concrete: &Concrete) -> Self {
        Self(Index::of(concrete, pmcfg.functions.len()))
    }

    pub fn has_function(&self, function: u32) -> bool {
        self.0.has_function(function)
    }

    pub fn matched<'a>(
        &self,
        (pmcfg, concrete): (&'a Pmcfg, &'a Concrete),
        term: &'a Term,
        budget: &Budget,
    ) -> Result<Matched<'a>, Limit> {
        Ok(Matched { pmcfg, concrete, term, ways: self.0.ways(concrete, term, budget)? })
    }
}

impl Matched<'_> {
    /// The tree as a whole sentence: of the start category if it can be one, and else of its own.
    pub fn sentences(&self) -> Variants<'_> {
        let ways = self.ways.at(0);
        let category = match self.term.head(0) {
            Head::Function(function) => Some(self.pmcfg.signatures[*function as usize].category),
            Head::Literal(..) | Head::Meta => None,
        };
        let roots = [self.pmcfg.start].into_iter().chain(category);
        let tops = roots
            .filter_map(|category| self.concrete.roots[category as usize])
            .map(|root| ways[with_category(ways, root)].to_vec())
            .find(|tops| !tops.is_empty());
        self.variants(tops.unwrap_or_else(|| self.without_coercions()), 0)
    }

    /// Whether some production fits the node and its arguments.
    pub fn has_production(&self, node: usize) -> bool {
        !self.ways.at(node).is_empty()
    }

    /// The number of forms in the inflection table.
    pub fn field_count(&self) -> u32 {
        let top = self.without_coercions().first().map(|way| way.production);
        let list = top.and_then(|top| self.concrete.production(top).linearization);
        list.map_or(1, |list| self.concrete.linearizations[list as usize].len() as u32)
    }

    pub fn field(&self, constituent: u32) -> Variants<'_> {
        self.variants(self.without_coercions(), constituent)
    }

    fn without_coercions(&self) -> Vec<Way> {
        let adds_node =
            |way: &&Way| self.concrete.production(way.production).label != Label::Transparent;
        self.ways.at(0).iter().filter(adds_node).copied().collect()
    }

    fn variants(&self, tops: Vec<Way>, constituent: u32) -> Variants<'_> {
        let choices = Vec::new();
        Variants {
            matched: self,
            tops,
            constituent,
            choices,
            met: 0,
            is_done: false,
            lacking: None,
        }
    }
}

impl<'a> Variants<'a> {
    /// The next that has all its forms. Two of them may have the same words. Brackets name the
    /// nodes of the abstract tree.
    pub fn next(&mut self, budget: &Budget) -> Result<Option<Vec<Leaf<'a>>>, Limit> {
        let concrete = self.matched.concrete;
        while !self.is_done {
            self.met = 0;
            self.meet(0, None, 0..self.tops.len());
            let text_of = |token: u32| concrete.tokens[token as usize].as_str().into();
            match spell::leaves(concrete, self, self.constituent, text_of, budget) {
                Ok(mut leaves) => {
                    leaves.retain_mut(|leaf| self.rename(leaf));
                    self.choices.iter_mut().for_each(|choice| choice.has_given_output = true);
                    self.advance(self.choices.len() - 1);
                    return Ok(Some(leaves));
                }
                Err(Failure::Missing(choice)) => {
                    self.lacking.get_or_insert(self.choices[choice as usize].node);
                    self.advance(choice as usize);
                    budget.check(0)?;
                }
                Err(Failure::Limit(limit)) => return Err(limit),
            }
        }
        Ok(None)
    }

    /// Gives a bracket its node of the abstract tree. That of a coercion is not kept.
    fn rename(&self, leaf: &mut Leaf<'_>) -> bool {
        let (Leaf::Open { node, .. } | Leaf::Close { node }) = leaf else { return true };
        let way = self.way(*node);
        *node = self.choices[*node as usize].node as u32;
        way.is_none_or(|way| {
            self.matched.concrete.production(way.production).label != Label::Transparent
        })
    }

    /// Takes the next way at a choice or, if it has no more, at an earlier one.
    fn advance(&mut self, mut at: usize) {
        loop {
            self.choices.truncate(at + 1);
            let choice = &mut self.choices[at];
            choice.left.next();
            if !choice.left.is_empty() {
                return;
            }
            // Only its ancestors decide which forms a node needs. So if all its ways have failed,
            // the choices beside it cannot help.
            let earlier = match choice.has_given_output {
                true => at.checked_sub(1),
                false => choice.parent.map(|parent| parent as usize),
            };
            let Some(earlier) = earlier else { return self.is_done = true };
            at = earlier;
        }
    }

    /// Finds the choice that an earlier attempt has made here, or takes the first way.
    fn meet(&mut self, node: usize, parent: Option<u32>, left: std::ops::Range<usize>) -> u32 {
        match self.choices.get_mut(self.met) {
            Some(choice) => choice.children.clear(),
            None => {
                let children = SmallVec::new();
                self.choices.push(Choice { node, parent, left, children, has_given_output: false });
            }
        }
        self.met += 1;
        self.met as u32 - 1
    }

    fn way(&self, choice: u32) -> Option<Way> {
        let Choice { node, left, .. } = &self.choices[choice as usize];
        let ways = if choice == 0 { &self.tops } else { self.matched.ways.at(*node) };
        ways[left.clone()].first().copied()
    }
}

impl<'a> Productions<'a> for Variants<'a> {
    fn content(&self, choice: u32) -> Content<'a> {
        let Matched { concrete, term, .. } = self.matched;
        let is_literal =
            |way: Way| matches!(concrete.production(way.production).label, Label::Literal(_));
        match (self.way(choice), term.head(self.choices[choice as usize].node)) {
            (way, Head::Literal(_, text)) if way.is_none_or(is_literal) => Content::Text(text),
            (Some(way), _) => Content::Production(way.production),
            (None, Head::Meta) => Content::Text("?"),
            (None, _) => Content::Lacking,
        }
    }

    fn child(&mut self, choice: u32, argument: u16) -> u32 {
        let (Choice { node, children, .. }, at) = (&self.choices[choice as usize], argument.into());
        if let Some(&Some(known)) = children.get::<usize>(at) {
            return known;
        }
        let Matched { concrete, term, ways, .. } = self.matched;
        let way = self.way(choice).expect("only a production has arguments");
        let production = concrete.production(way.production);
        let node = match production.label {
            Label::Transparent => *node,
            _ => term.children(*node).nth(at).expect("a way has as many arguments as its node"),
        };
        let left = with_category(ways.at(node), production.arguments[at]);
        let child = self.meet(node, Some(choice), left);
        let children = &mut self.choices[choice as usize].children;
        children.resize(production.arguments.len(), None);
        children[at] = Some(child);
        child
    }
}
