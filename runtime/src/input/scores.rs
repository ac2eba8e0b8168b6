//! What a token can be, and with which score, as far as the input itself says.

use smallvec::SmallVec;

use crate::base::ids::{Position, TerminalId, TreeId};
use crate::input::lattice::Token;
use crate::model::lexicon::Lexicon;
use crate::model::tag::Tag;
use crate::tables::Tables;

/// The terminals that a token can be, each with a natural logarithm.
pub type Readings = SmallVec<[(TerminalId, f64); 4]>;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("token {} has a score for `{name}`, but the grammar has no {expected} of that name", .position + 1)]
pub struct UnknownName {
    position: Position,
    name: String,
    expected: &'static str,
}

impl UnknownName {
    fn new(token: &Token, name: &str, expected: &'static str) -> Self {
        Self { position: token.from, name: name.into(), expected }
    }
}

/// For a grammar that is no TAG. The scores are those of a treebank's lexicon and those that the
/// token was given, without its weight as an edge.
pub fn readings(tables: &Tables, token: &Token) -> Result<Readings, UnknownName> {
    let treebank = tables.model.treebank();
    let logarithm = |(terminal, probability): (TerminalId, f64)| (terminal, probability.ln());
    let unscored = || -> Readings {
        let lexical = treebank.into_iter().flat_map(|treebank| treebank.preterminals(token));
        lexical.map(logarithm).chain(tables.terminal_of(token).zip(Some(0.0))).collect()
    };
    let Some(scores) = &token.scores else { return Ok(unscored()) };
    let mut found = Readings::with_capacity(scores.len());
    for (name, score) in scores.iter() {
        if let Some(terminal) = treebank.and_then(|treebank| treebank.annotated(name)) {
            found.push((terminal, *score));
            continue;
        }
        let lexical = treebank.into_iter().flat_map(|treebank| treebank.named(name, token));
        let mut named: Readings = lexical.map(logarithm).collect();
        if named.is_empty() {
            let expected = if treebank.is_some() { "tag" } else { "terminal" };
            let unknown = || UnknownName::new(token, name, expected);
            named.push((tables.terminal_named(name).ok_or_else(unknown)?, 0.0));
        }
        found.extend(named.into_iter().map(|(terminal, lexical)| (terminal, lexical + score)));
    }
    let allowed = (token.tag.is_some() || token.preterminal.is_some()).then(unscored);
    let is_allowed =
        |terminal| allowed.as_ref().is_none_or(|all| all.iter().any(|it| it.0 == terminal));
    found.retain(|&mut (terminal, _)| is_allowed(terminal));
    Ok(highest_of_each(found.into_vec()).into())
}

/// Sorted by key. A score of minus infinity rules its key out.
fn highest_of_each<Key: Ord + Copy>(mut scores: Vec<(Key, f64)>) -> Vec<(Key, f64)> {
    scores.retain(|&(_, score)| score > f64::NEG_INFINITY);
    scores.sort_by(|one, other| one.0.cmp(&other.0).then(other.1.total_cmp(&one.1)));
    scores.dedup_by_key(|&mut (key, _)| key);
    scores
}

/// The scores of one token as an anchor of a TAG.
#[derive(Clone, Debug)]
pub struct AnchorScores {
    trees: Vec<(TreeId, f64)>,
    /// By the label of the anchor.
    categories: Vec<(u32, f64)>,
}

impl AnchorScores {
    /// `None` if the token has no scores.
    pub fn of(tag: &Tag, lexicon: &Lexicon, token: &Token) -> Result<Option<Self>, UnknownName> {
        let Some(scores) = &token.scores else { return Ok(None) };
        let (mut trees, mut categories) = (Vec::new(), Vec::new());
        for &(ref name, score) in scores.iter() {
            let before = trees.len() + categories.len();
            trees.extend(tag.trees_named(name).map(|tree| (tree, score)));
            categories.extend(lexicon.labels_of(name).iter().map(|known| (known.label, score)));
            if trees.len() + categories.len() == before {
                return Err(UnknownName::new(token, name, "tree, family or tag"));
            }
        }
        Ok(Some(Self { trees: highest_of_each(trees), categories: highest_of_each(categories) }))
    }

    /// The highest score of the names that fit. `None` if the token may not be this anchor.
    pub fn get(&self, tree: TreeId, category: Option<u32>) -> Option<f64> {
        fn find<Key: Ord + Copy>(scores: &[(Key, f64)], key: Key) -> Option<f64> {
            scores.binary_search_by_key(&key, |&(known, _)| known).ok().map(|at| scores[at].1)
        }
        let by_category = category.and_then(|category| find(&self.categories, category));
        find(&self.trees, tree).into_iter().chain(by_category).reduce(f64::max)
    }
}
