use std::fmt;
use std::ops::RangeInclusive;

use fastrand::Rng;
use rangeguide_runtime::base::budget::Limit;
use rangeguide_runtime::engines::incremental::Drawn;
use rangeguide_runtime::model::pmcfg::generate::{self, Aim, RandomTree};

use super::odds;
use crate::{AbstractTree, Error, Goal, Grammar, Options, Parser, Sentence};

/// The lengths that are aimed at when any will do.
const USUAL_LENGTHS: RangeInclusive<usize> = 1..=16;
pub(super) const MOST_ATTEMPTS: usize = 20_000;
/// With weights, so many attempts follow them alone before any is steered towards a length.
const FREE_ATTEMPTS: usize = 1000;
/// What one attempt may take, for each word that it aims at.
const BYTES_PER_WORD: usize = 16 << 10;

/// An endless series of random sentences, drawn by the grammar's weights if it has any. The same
/// seed gives the same ones.
///
/// ```
/// let grammar = rangeguide::Grammar::load("english")?;
/// for sentence in grammar.generator(7)?.lengths(4..=6).take(3) {
///     let text = sentence?.tokens().collect::<Vec<_>>().join(" ");
///     assert!(grammar.parse(&text).is_accepted());
/// }
/// # Ok::<(), rangeguide::Error>(())
/// ```
pub struct Generator {
    parser: Parser,
    trees: generate::Generator,
    random: Rng,
    drawn: Drawn,
    lengths: RangeInclusive<usize>,
}

impl Grammar {
    /// It is an error unless the grammar is a simple RCG, a TAG or a PMCFG, and has a sentence.
    pub fn generator(&self, seed: u64) -> Result<Generator, Error> {
        Generator::new(self, Options::new(), seed)
    }
}

impl Generator {
    pub(crate) fn new(grammar: &Grammar, options: Options, seed: u64) -> Result<Self, Error> {
        let syntax = &grammar.left_to_right()?.syntax;
        let mut trees = generate::Generator::new(syntax)
            .ok_or_else(|| Error::Usage("the grammar has no sentence".into()))?;
        trees.odds = odds::of_productions(grammar, &syntax.concrete);
        let parser = grammar.parser(options.goal(Goal::FirstTree));
        let (random, drawn) = (Rng::with_seed(seed), Drawn::default());
        Ok(Self { parser, trees, random, drawn, lengths: 0..=usize::MAX })
    }

    /// Keeps to sentences of so many tokens.
    #[must_use]
    pub fn lengths(self, lengths: RangeInclusive<usize>) -> Self {
        Self { lengths, ..self }
    }

    /// The grammar has to be a PMCFG.
    pub(super) fn tree(&mut self) -> Result<AbstractTree, Error> {
        let ((tree, _), Parser { grammar, options, .. }) = (self.draw()?, &self.parser);
        let term = tree.term(&grammar.left_to_right()?.syntax);
        Ok(AbstractTree::new(grammar.clone(), term, options.budget()))
    }

    fn draw(&mut self) -> Result<(RandomTree, Sentence), Error> {
        let (grammar, budget) = (self.parser.grammar.clone(), self.parser.options.budget());
        let (tables, language) = (grammar.tables(), grammar.left_to_right()?);
        let (&least, &most) = (self.lengths.start(), self.lengths.end());
        let needs_unifying = self.parser.options.features && grammar.has_features();
        let mut aim = 0;
        for attempt in 0..if self.lengths.is_empty() { 0 } else { MOST_ATTEMPTS } {
            // Features refuse more of the long sentences, so a length is given several tries.
            if attempt % 200 == 0 {
                aim = self.random.u64(aims(&self.lengths)) as usize;
            }
            let Self { trees, random, drawn, .. } = self;
            let scores = |terminal, words: &[Box<str>]| {
                let score = odds::score_of_word(&grammar, terminal);
                words.iter().filter(|_| grammar.is_weighted()).map(|word| score(word)).collect()
            };
            let word_for = |token, random: &mut Rng| {
                language.random_word(tables, token, scores, drawn, random)
            };
            let is_free = trees.odds.is_some() && attempt < FREE_ATTEMPTS;
            let aim_now = if is_free { Aim::Free } else { Aim::Words(aim) };
            budget.check(0).map_err(Error::from_limit)?;
            let room_bytes = aim.saturating_add(16).saturating_mul(BYTES_PER_WORD);
            let room = budget.at_most(room_bytes);
            let (tree, words) =
                match trees.sentence(&language.syntax, aim_now, random, word_for, &room) {
                    // Copying has made it far too long.
                    Err(Limit::Memory(_)) if budget.has_room_for(room_bytes) => continue,
                    other => other.map_err(Error::from_limit)?,
                };
            if self.lengths.contains(&words.len()) {
                let sentence = Sentence::from_tokens(words);
                if !needs_unifying || self.parser.accepts(&sentence) {
                    return Ok((tree, sentence));
                }
            }
        }
        let lengths = match most {
            usize::MAX => format!("{least} or more"),
            _ => format!("{least} to {most}"),
        };
        let unifying = if needs_unifying { " whose features unify" } else { "" };
        Err(Error::Limit(format!("no sentence of {lengths} tokens{unifying} was found")))
    }
}

/// The lengths to aim at, of those that will do.
pub(super) fn aims(lengths: &RangeInclusive<usize>) -> RangeInclusive<u64> {
    let (&least, &most) = (lengths.start(), lengths.end());
    let usual = least.saturating_add(*USUAL_LENGTHS.end());
    let longest = if most == usize::MAX { usual } else { most };
    least.max(*USUAL_LENGTHS.start()).min(longest) as u64..=longest as u64
}

impl Iterator for Generator {
    type Item = Result<Sentence, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.draw().map(|(_, sentence)| sentence))
    }
}

impl fmt::Debug for Generator {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Generator").field("lengths", &self.lengths).finish_non_exhaustive()
    }
}
