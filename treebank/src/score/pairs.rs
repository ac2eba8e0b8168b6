//! Finds the parsed tree of each gold tree: by their order, or else by their ids or words.

use rustc_hash::FxHashMap;

use super::{Parameters, items};
use crate::formats::Located;
use crate::{Error, Tree};

pub struct Pair<'a> {
    pub gold: &'a Tree,
    pub parsed: &'a Tree,
    /// The positions of each word that counts, in the two trees.
    pub words: Vec<[usize; 2]>,
}

pub fn of<'a>(
    sides: &'a [Vec<Option<Located>>; 2],
    parameters: &Parameters,
    is_wanted: impl Fn(&Tree) -> bool,
) -> Result<Vec<Pair<'a>>, Error> {
    let [gold, parsed] =
        sides.each_ref().map(|side| side.iter().map(Option::as_ref).collect::<Vec<_>>());
    let wanted = |side: &[Option<&'a Located>]| -> Vec<_> {
        side.iter().copied().filter(|one| one.is_none_or(|one| is_wanted(&one.tree))).collect()
    };
    let (wanted_gold, wanted_parsed) = (wanted(&gold), wanted(&parsed));
    let mut pairs = if gold.len() == parsed.len() {
        by_order(&gold, &parsed, parameters)
    } else {
        by_order(&wanted_gold, &wanted_parsed, parameters)
    }
    .or_else(|error| by_id(&wanted_gold, &wanted_parsed, parameters).unwrap_or(Err(error)))
    .or_else(|error| past_fallbacks(&wanted_gold, &wanted_parsed, parameters).ok_or(error))?;
    pairs.retain(|pair| is_wanted(pair.gold));
    Ok(pairs)
}

fn pair<'a>(
    gold: &'a Located,
    parsed: &'a Located,
    parameters: &Parameters,
) -> Result<Pair<'a>, Error> {
    let words = if gold.tree.kind == parsed.tree.kind {
        items::align(&gold.tree, &parsed.tree, parameters)
    } else {
        Err("phrases and dependencies cannot be scored against each other".into())
    };
    let words = words
        .map_err(|cause| parsed.error(format!("{cause} ({}, line {})", gold.file, gold.line)))?;
    Ok(Pair { gold: &gold.tree, parsed: &parsed.tree, words })
}

fn by_order<'a>(
    gold: &[Option<&'a Located>],
    parsed: &[Option<&'a Located>],
    parameters: &Parameters,
) -> Result<Vec<Pair<'a>>, Error> {
    let both = gold.iter().zip(parsed).filter_map(|(gold, parsed)| gold.zip(*parsed));
    let pairs =
        both.map(|(gold, parsed)| pair(gold, parsed, parameters)).collect::<Result<Vec<_>, _>>();
    if gold.len() == parsed.len() {
        return pairs;
    }
    let counts = format!("there are {} gold trees and {} parsed ones", gold.len(), parsed.len());
    let mut rest = gold.iter().skip(parsed.len()).chain(parsed.iter().skip(gold.len())).flatten();
    match (pairs, rest.next()) {
        (Err(error), _) => Err(Error { cause: format!("{counts}, and {}", error.cause), ..error }),
        (Ok(_), Some(single)) => Err(single.error(format!("{counts}, so this one has no partner"))),
        (pairs, None) => pairs,
    }
}

/// Nothing, unless every gold tree has a partner, and only fallback trees are left over.
fn by_id<'a>(
    gold: &[Option<&'a Located>],
    parsed: &[Option<&'a Located>],
    parameters: &Parameters,
) -> Option<Result<Vec<Pair<'a>>, Error>> {
    let mut left = FxHashMap::default();
    for &one in parsed.iter().flatten() {
        if left.insert(&one.tree.id, one).is_some() {
            return None;
        }
    }
    let [lost_gold, lost_parsed] =
        [gold, parsed].map(|side| side.iter().filter(|one| one.is_none()).count());
    let partners = gold.iter().flatten().map(|&gold| Some((gold, left.remove(&gold.tree.id)?)));
    let (found, missing): (Vec<_>, Vec<_>) = partners.partition(Option::is_some);
    let extra = left.values().filter(|one| !one.tree.is_fallback()).count();
    (missing.len() <= lost_parsed && extra <= lost_gold).then(|| {
        found.into_iter().flatten().map(|(gold, parsed)| pair(gold, parsed, parameters)).collect()
    })
}

/// By their order, but a fallback tree with other words is passed over: it stands for a sentence
/// that the gold trees leave out.
fn past_fallbacks<'a>(
    gold: &[Option<&'a Located>],
    parsed: &[Option<&'a Located>],
    parameters: &Parameters,
) -> Option<Vec<Pair<'a>>> {
    let mut left = parsed.iter().flatten();
    let partner = |&gold| loop {
        let parsed = left.next()?;
        let found = pair(gold, parsed, parameters).ok();
        if found.is_some() || !parsed.tree.is_fallback() {
            break found;
        }
    };
    let pairs = gold.iter().flatten().map(partner).collect::<Option<_>>()?;
    left.all(|one| one.tree.is_fallback()).then_some(pairs)
}
