//! Predicts whole words where marks can glue the tokens of a PMCFG together.

use super::chart::{Chart, Item};
use super::machine::Terminal;
use super::pieces::{Ending, Pieces};
use super::prefix::{Expected, Predictor, Prefix, token};
use super::run::{Extent, Wanted};
use crate::base::budget::Limit;
use crate::model::pmcfg::syntax::Literal;

/// Glue can make endless words, as of digits. Past the letters given, words of up to
/// [`SURE_PIECES`] tokens are all listed, and longer ones while that has taken little work.
const MOST_WORDS_LOOKED_AT: usize = 256;
const MOST_ITEMS: usize = 100_000;
const SURE_PIECES: usize = 2;
const MOST_PIECES: usize = 16;

/// A word, or the beginning of one, with the items that have read it.
struct Reading {
    text: String,
    last: Terminal,
    /// Its chart, among those of its round.
    chart: usize,
    kernel: Vec<Item>,
}

/// All readings that have one token more than those of the round before.
#[derive(Default)]
struct Round {
    charts: Vec<Chart>,
    readings: Vec<Reading>,
    bytes: usize,
}

pub(super) struct Glue<'a, 'b> {
    pub predictor: &'a mut Predictor<'b>,
    pub pieces: &'a Pieces,
    pub prefix: &'a mut Prefix,
    /// Those with which the words have to start.
    pub letters: &'a str,
    pub expected: &'a mut Expected,
}

impl Glue<'_, '_> {
    pub fn add_words(mut self) -> Result<(), Limit> {
        let (mut round, mut looked_at) = (self.first_round()?, 0);
        let items_before = self.predictor.scratch.items_visited();
        for pieces in 1.. {
            looked_at += round.readings.len();
            let items = self.predictor.scratch.items_visited() - items_before;
            let is_costly = looked_at > MOST_WORDS_LOOKED_AT || items > MOST_ITEMS;
            if round.readings.is_empty() {
                break;
            } else if pieces > MOST_PIECES || pieces > SURE_PIECES && is_costly {
                self.expected.placeholders.insert("longer");
                break;
            }
            round = self.next_round(round)?;
        }
        Ok(())
    }

    /// The tokens that begin within the letters or right after them.
    fn first_round(&mut self) -> Result<Round, Limit> {
        let (letters, mut round) = (self.letters, Round::default());
        let earliest = letters.len().saturating_sub(self.pieces.reach()).max(1);
        let joints = (earliest..=letters.len()).filter(|&at| letters.is_char_boundary(at));
        let typed = joints.map(|at| &letters[..at]).filter(|typed| self.pieces.may_glue(typed));
        for typed in [""].into_iter().chain(typed.collect::<Vec<_>>()) {
            let graph = match typed {
                "" => self.predictor.graph(self.prefix, None, Ending::Space),
                _ => {
                    let ending = Ending::Letters { softly: true };
                    self.predictor.graph(self.prefix, Some(&token(typed)), ending)
                }
            };
            let mut chart = self.prefix.chart.clone();
            let reached =
                self.predictor.run(&mut chart, self.prefix.kernel(), &graph, Extent::Whole)?;
            self.add_readings(&mut round, typed, chart, graph.nodes.len(), reached.wanted)?;
        }
        Ok(round)
    }

    /// Takes the readings that are whole words, and goes on with those that can be glued to.
    fn next_round(&mut self, mut round: Round) -> Result<Round, Limit> {
        let mut next = Round { bytes: round.bytes, ..Round::default() };
        let joint = self.pieces.ending(Ending::Letters { softly: false });
        for Reading { text, last, chart, kernel } in round.readings {
            if !self.pieces.before_bind.contains(last.0) {
                self.expected.words.push(text);
                continue;
            }
            let before = &mut round.charts[chart];
            let columns = before.columns.len();
            let wanted = self.predictor.run(before, &kernel, &joint, Extent::Whole)?.wanted;
            let glued = (!wanted.is_empty()).then(|| before.clone());
            before.columns.truncate(columns);
            // Every item leads to a sentence, so if no glue follows, the word ends.
            let ends = glued.is_none() || self.predictor.ends_word(self.pieces, before, &kernel)?;
            // What follows the letters themselves was in the first round.
            if let Some(chart) = glued.filter(|_| text != self.letters) {
                self.add_readings(&mut next, &text, chart, joint.nodes.len(), wanted)?;
            }
            self.expected.words.extend(ends.then_some(text));
        }
        Ok(next)
    }

    /// `wanted` is what the last of so many `nodes` wait for, after the `beginning` of a word.
    fn add_readings(
        &mut self,
        round: &mut Round,
        beginning: &str,
        chart: Chart,
        nodes: usize,
        mut wanted: Vec<Wanted>,
    ) -> Result<(), Limit> {
        let key = |own: &Wanted| (own.node, own.terminal, own.item.arguments.as_literal());
        wanted.sort_unstable_by_key(key);
        for same in wanted.chunk_by(|one, other| key(one) == key(other)) {
            let (node, last, copied) = key(&same[0]);
            let piece = match (last.as_token(), copied) {
                (Some(own), _) => &self.predictor.language.syntax.concrete.tokens[own as usize],
                (None, Some(text)) => &self.prefix.texts.places[text as usize].0,
                (None, None) => {
                    let typed = self.letters.strip_prefix(beginning).unwrap_or_default();
                    let fits =
                        |kind: &Literal| kind.matches(typed) || kind.matches(&format!("{typed}1"));
                    self.expected
                        .placeholders
                        .extend(last.as_literal().filter(fits).map(Literal::name));
                    continue;
                }
            };
            let mut text = self.pieces.case_at(node, nodes).apply(piece.clone());
            text.insert_str(0, beginning);
            if text.starts_with(self.letters) {
                let read = |own: &Wanted| Item { dot: own.item.dot + 1, ..own.item };
                let may_glue = self.pieces.before_bind.contains(last.0);
                let kernel = if may_glue { same.iter().map(read).collect() } else { Vec::new() };
                round.bytes += 128 + text.len() + size_of_val(&kernel[..]);
                round.readings.push(Reading { text, last, chart: round.charts.len(), kernel });
            }
        }
        let last_columns = chart.columns.iter().rev().take(nodes);
        round.bytes += last_columns.map(|own| own.bytes() - own.bytes_before).sum::<usize>();
        round.bytes += size_of_val(&chart.columns[..]);
        round.charts.push(chart);
        self.predictor.budget.check(self.prefix.chart.bytes() + round.bytes)
    }
}
