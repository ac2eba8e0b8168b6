//! Scores parsed trees against gold trees, as EVALB does, over sets of positions.

mod characters;
mod items;
mod pairs;
mod parameters;
mod side;
mod totals;
mod words;

use crate::formats::Located;
use crate::{Error, Kind, Tree};
use pairs::{Pairing, Pairs};
pub use parameters::Parameters;
use side::Side;
pub use side::Slot;
use totals::Comparison;
pub use totals::{Crossings, Tally, Totals};

/// Past so many sentences that are not scored, the others are only counted.
const MOST_REPORTED: usize = 20;

#[derive(Default)]
pub struct Scores {
    pub kind: Kind,
    pub all: Totals,
    /// Of the sentences that are no longer than the parameters' cutoff.
    pub short: Totals,
    /// About the first sentences that are not scored.
    pub warnings: Vec<String>,
}

/// Longer sentences than `max_length` are left out. Nothing, if there is no gold tree to score.
pub fn score<'a>(
    gold: impl Iterator<Item = Slot> + 'a,
    parsed: impl Iterator<Item = Slot> + 'a,
    parameters: &'a Parameters,
    max_length: Option<usize>,
) -> Result<Option<Scores>, Error> {
    let mut scores: Option<Scores> = None;
    let take = |pairing| scores.get_or_insert_default().add(pairing, parameters);
    Pairs::new([Side::new(gold), Side::new(parsed)], parameters, max_length, take).run()?;
    Ok(scores)
}

impl Scores {
    fn add(&mut self, pairing: Pairing, parameters: &Parameters) {
        match pairing {
            Pairing::Pair([gold, parsed]) => {
                let trees = [&gold.tree, &parsed.tree];
                let align = if parameters.follows_evalb {
                    words::by_both_tags
                } else {
                    words::by_gold_tags
                };
                match align(trees, parameters) {
                    Ok(words) => {
                        let comparison = Comparison::of(trees, &words, parameters);
                        let fallbacks = parsed.tree.is_fallback().into();
                        self.count(&[&gold.tree], parameters, |totals| {
                            totals.add(&comparison, 1, fallbacks)
                        });
                    }
                    Err(cause) => {
                        let error = pairs::against(&gold, &parsed, &cause);
                        self.add(Pairing::Mismatch(gold, error), parameters);
                    }
                }
            }
            Pairing::Retokenized(sides) => {
                let [gold, parsed] = sides.each_ref().map(|side| trees_of(side));
                let joined = [characters::joined(&gold), characters::joined(&parsed)];
                let words = characters::align(&gold, &parsed);
                let comparison = Comparison::of(joined.each_ref(), &words, parameters);
                let fallbacks = parsed.iter().filter(|tree| tree.is_fallback()).count();
                self.count(&gold, parameters, |totals| {
                    totals.add(&comparison, gold.len(), fallbacks.min(gold.len()))
                });
            }
            Pairing::Failed(gold) => {
                self.report(&gold.error("the parser gave no tree for this sentence"));
                self.count(&[&gold.tree], parameters, |totals| totals.skipped += 1);
            }
            Pairing::Mismatch(gold, error) => {
                self.report(&error);
                self.count(&[&gold.tree], parameters, |totals| totals.errors += 1);
            }
        }
    }

    fn count(&mut self, gold: &[&Tree], parameters: &Parameters, add: impl Fn(&mut Totals)) {
        let is_short = |tree: &&Tree| {
            let tags = tree.nodes[..tree.root()].iter();
            let counted = tags.filter(|tag| !parameters.deleted_for_length.contains(&tag.label));
            counted.count() <= parameters.cutoff
        };
        self.kind = gold[0].kind;
        add(&mut self.all);
        if gold.iter().all(is_short) {
            add(&mut self.short);
        }
    }

    fn report(&mut self, error: &Error) {
        match self.warnings.len() {
            ..MOST_REPORTED => self.warnings.push(format!("not scored: {error}")),
            MOST_REPORTED => self.warnings.push("more sentences are not scored".into()),
            _ => {}
        }
    }
}

fn trees_of(side: &[Located]) -> Vec<&Tree> {
    side.iter().map(|located| &located.tree).collect()
}
