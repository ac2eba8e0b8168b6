//! Predicts whole words where marks can glue the tokens of a PMCFG together.

use std::collections::BTreeSet;

use super::chart::{Chart, Item, Wanted};
use super::costs::Forward;
use super::graph::Graph;
use super::machine::Condition;
use super::pieces::{Ending, Pieces};
use super::prefix::{Predictor, Prefix, token};
use super::run::Extent;
use super::stems::{Likeness, grouped};
use super::terminal::Terminal;
use crate::base::budget::Limit;
use crate::model::pmcfg::spell::composed;
use crate::model::pmcfg::syntax::{Label, Literal};

/// Glue can make endless words, as of digits. Past the letters given, words of up to
/// [`SURE_PIECES`] tokens are all listed, and longer ones while that has taken little work.
const MOST_WORDS_LOOKED_AT: usize = 256;
const MOST_ITEMS: usize = 100_000;
const SURE_PIECES: usize = 2;
const MOST_PIECES: usize = 16;
const BYTES_PER_WORD: usize = 128;

/// A word that may come next, or the beginning of one.
#[derive(Clone, Default)]
pub(super) struct Word {
    pub text: String,
    /// That of the cheapest partial tree that ends with it, if words are ranked.
    pub cost: u64,
    /// The function that has written its longest piece, if words are ranked.
    pub function: Option<u32>,
    longest_piece: usize,
    /// In a round of [`Glue::endings`], the stem that it begins with.
    stem: usize,
}

/// What can be glued to a stem.
#[derive(Default)]
struct Endings {
    /// Each is a whole word, with the stem.
    words: Vec<Word>,
    /// The constituents of fresh categories that were asked for on the way.
    asked: Vec<u32>,
    /// How many stems are expected to share them.
    stems: usize,
}

/// The work on glued words so far, and what it may come to.
struct Effort {
    words: usize,
    items_before: usize,
    most_pieces: usize,
}

/// A word with the items that have read it.
#[derive(Clone)]
struct Reading {
    word: Word,
    last: Terminal,
    /// What the last token asks of the next, as a form of `pre`.
    condition: Option<Condition>,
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

/// A place where the next token may begin.
struct Joint<'a> {
    /// The part of the word that stands before it.
    beginning: &'a Word,
    condition: Option<Condition>,
    /// Its last nodes are open.
    graph: &'a Graph,
}

pub(super) struct Glue<'a, 'b> {
    pub predictor: &'a mut Predictor<'b>,
    pub pieces: &'a Pieces,
    pub prefix: &'a mut Prefix,
    /// Those with which the words have to start, in NFC.
    pub letters: &'a str,
    /// `None` unless words are ranked.
    pub forward: Option<Forward<'a>>,
    /// A word may be there several times.
    pub words: Vec<Word>,
    pub placeholders: BTreeSet<&'static str>,
}

impl Word {
    /// This stem in place of the first bytes of another word.
    fn with_ending(&self, other: &Self, bytes: usize) -> Self {
        let function = if other.longest_piece > self.longest_piece { other } else { self }.function;
        Self { text: [&self.text, &other.text[bytes..]].concat(), function, ..*other }
    }
}

impl Glue<'_, '_> {
    pub fn add_words(&mut self) -> Result<(), Limit> {
        let Round { charts, readings, bytes } = self.first_round()?;
        // Where any word may stand, a list of all that glue can make says nothing more.
        let takes_any =
            self.letters.is_empty() && self.placeholders.contains(Literal::String.name());
        let takes_integers = self.placeholders.contains(Literal::Int.name());
        let effort = &mut Effort {
            words: readings.len(),
            items_before: self.predictor.scratch.items_visited(),
            most_pieces: if takes_any { 1 } else { MOST_PIECES },
        };
        let may_glue = |reading: &Reading| self.pieces.before_bind.contains(reading.last.0);
        let (stems, whole): (Vec<_>, Vec<_>) = readings.into_iter().partition(may_glue);
        self.words.extend(whole.into_iter().map(|reading| reading.word));
        let language = self.predictor.language;
        let likeness = Likeness {
            machine: &language.machine,
            concrete: &language.syntax.concrete,
            logprobs: self.forward.as_ref().and_then(|forward| forward.logprobs),
        };
        let mut groups = grouped(stems, |Reading { word, condition, chart, kernel, .. }| {
            let is_typed = composed(&word.text) == self.letters;
            (*chart, *condition, is_typed, likeness.outline(&charts[*chart], kernel))
        });
        while !groups.is_empty() {
            let found = self.endings(&groups, (&charts, bytes), effort)?;
            let mut unlike = Vec::new();
            for (group, endings) in groups.into_iter().zip(found) {
                let tried = group[0].word.text.len();
                let answers =
                    |it: &Reading| likeness.answers(&charts[it.chart], &it.kernel, &endings.asked);
                let mut alike = grouped(group, answers).into_iter();
                for Reading { word: stem, .. } in alike.next().into_iter().flatten() {
                    self.words
                        .extend(endings.words.iter().map(|word| stem.with_ending(word, tried)));
                    if !self.predictor.budget.has_room_for(BYTES_PER_WORD * self.words.len()) {
                        break;
                    }
                }
                self.predictor.budget.check(BYTES_PER_WORD * self.words.len())?;
                unlike.extend(alike);
            }
            groups = unlike;
        }
        let is_glued = |text: &str| text != self.letters && !self.pieces.has_token(text);
        self.words.retain(|Word { text, .. }| {
            !(takes_integers && Literal::Int.matches(text) && is_glued(text))
        });
        Ok(())
    }

    /// Tries the first stem of each group. `bytes` are those of the charts.
    fn endings(
        &mut self,
        groups: &[Vec<Reading>],
        (charts, bytes): (&[Chart], usize),
        effort: &mut Effort,
    ) -> Result<Vec<Endings>, Limit> {
        let first = |(stem, group): (usize, &Vec<Reading>)| {
            let word = Word { stem, longest_piece: 0, ..group[0].word.clone() };
            Reading { word, ..group[0].clone() }
        };
        let readings = groups.iter().enumerate().map(first).collect();
        let mut round = Round { charts: charts.to_vec(), readings, bytes };
        let empty = |group: &Vec<Reading>| Endings { stems: group.len(), ..Endings::default() };
        let mut found: Vec<Endings> = groups.iter().map(empty).collect();
        for pieces in 2.. {
            round = self.next_round(round, &mut found)?;
            effort.words +=
                round.readings.iter().map(|it| found[it.word.stem].stems).sum::<usize>();
            let items = self.predictor.scratch.items_visited() - effort.items_before;
            let is_costly = effort.words > MOST_WORDS_LOOKED_AT || items > MOST_ITEMS;
            if round.readings.is_empty() {
                break;
            } else if pieces > effort.most_pieces || pieces > SURE_PIECES && is_costly {
                self.placeholders.insert("longer");
                break;
            }
        }
        for Endings { asked, .. } in &mut found {
            asked.sort_unstable();
            asked.dedup();
        }
        Ok(found)
    }

    /// The tokens that begin within the letters or right after them.
    fn first_round(&mut self) -> Result<Round, Limit> {
        let (letters, mut round) = (self.letters, Round::default());
        let earliest = letters.len().saturating_sub(self.pieces.reach()).max(1);
        let joints = (earliest..=letters.len()).filter(|&at| letters.is_char_boundary(at));
        let typed = joints.map(|at| &letters[..at]).filter(|typed| self.pieces.may_glue(typed));
        let typed: Vec<&str> = typed.collect();
        let space = self.predictor.graph(self.prefix, None, Ending::Space);
        for (condition, kernel) in self.by_condition(self.prefix.kernel()) {
            let joint = Joint { beginning: &Word::default(), condition, graph: &space };
            self.read_on(&mut round, &joint, self.prefix.chart.clone(), &kernel)?;
            for &typed in &typed {
                if self.admits(condition, letters) {
                    self.read_after(&mut round, typed, &kernel)?;
                }
            }
        }
        Ok(round)
    }

    /// Adds the tokens that can be glued to some typed letters.
    fn read_after(&mut self, round: &mut Round, typed: &str, kernel: &[Item]) -> Result<(), Limit> {
        let ending = Ending::Letters { softly: true };
        let after = self.pieces.ending(ending);
        let mut graph = self.predictor.graph(self.prefix, Some(&token(typed)), ending);
        graph.nodes.truncate(graph.nodes.len() - after.nodes.len() + 1);
        let mut chart = self.prefix.chart.clone();
        let read = self.predictor.run(&mut chart, kernel, &graph, Extent::ToLastNode)?.kernel;
        let beginning = &Word { text: typed.into(), ..Word::default() };
        for (condition, kernel) in self.by_condition(&read) {
            let joint = Joint { beginning, condition, graph: &after };
            self.read_on(round, &joint, chart.clone(), &kernel)?;
        }
        Ok(())
    }

    /// Takes the readings that are whole words, and goes on with those that can be glued to.
    fn next_round(&mut self, round: Round, found: &mut [Endings]) -> Result<Round, Limit> {
        let mut next = Round { bytes: round.bytes, ..Round::default() };
        let graph = &self.pieces.ending(Ending::Letters { softly: false });
        for Reading { word, last, condition, chart, kernel } in round.readings {
            if !self.pieces.before_bind.contains(last.0) {
                found[word.stem].words.push(word);
                continue;
            }
            self.predictor.scratch.note_asked();
            let mut glued = round.charts[chart].clone();
            let wanted = self.predictor.run(&mut glued, &kernel, graph, Extent::Whole)?.wanted;
            // Every item leads to a sentence, so if no glue follows, the word ends.
            let ends = wanted.is_empty()
                || self.predictor.ends_word(
                    self.pieces,
                    &mut round.charts[chart].clone(),
                    &kernel,
                )?;
            found[word.stem].asked.extend(self.predictor.scratch.take_asked());
            // What follows the letters themselves was in the first round.
            if !wanted.is_empty() && composed(&word.text) != self.letters {
                let joint = Joint { beginning: &word, condition, graph };
                self.add_readings(&mut next, &joint, glued, wanted)?;
            }
            found[word.stem].words.extend(ends.then_some(word));
        }
        Ok(next)
    }

    /// Without any item there is one empty group, which is what the empty prefix has.
    fn by_condition(&self, kernel: &[Item]) -> Vec<(Option<Condition>, Vec<Item>)> {
        let mut groups = std::collections::BTreeMap::<_, Vec<_>>::new();
        for &item in kernel {
            groups
                .entry(self.predictor.language.machine.condition(item.dot))
                .or_default()
                .push(item);
        }
        if groups.is_empty() { vec![(None, Vec::new())] } else { groups.into_iter().collect() }
    }

    fn admits(&self, condition: Option<Condition>, next: &str) -> bool {
        let concrete = &self.predictor.language.syntax.concrete;
        condition.is_none_or(|condition| condition.admits(concrete, next))
    }

    fn read_on(
        &mut self,
        round: &mut Round,
        joint: &Joint<'_>,
        mut chart: Chart,
        kernel: &[Item],
    ) -> Result<(), Limit> {
        let wanted = self.predictor.run(&mut chart, kernel, joint.graph, Extent::Whole)?.wanted;
        self.add_readings(round, joint, chart, wanted)
    }

    /// `wanted` is what the open nodes of the joint wait for.
    fn add_readings(
        &mut self,
        round: &mut Round,
        joint: &Joint<'_>,
        chart: Chart,
        mut wanted: Vec<Wanted>,
    ) -> Result<(), Limit> {
        let (language, nodes) = (self.predictor.language, joint.graph.nodes.len());
        if let Some(forward) = &mut self.forward {
            forward.follow(&chart, self.prefix.chart.columns.len());
        }
        let key = |next: &Wanted| (next.node, next.terminal, next.item.arguments.as_literal());
        // The goals are sorted too, so that the items of two stems can be compared in order.
        wanted.sort_unstable_by_key(|next| (key(next), next.item.goal));
        for same in wanted.chunk_by(|one, other| key(one) == key(other)) {
            let (node, last, copied) = key(&same[0]);
            let piece = match (last.as_token(), copied) {
                (Some(token), _) => &language.syntax.concrete.tokens[token as usize][..],
                (None, Some(text)) => self.prefix.texts.get(text),
                (None, None) => {
                    self.add_placeholder(&joint.beginning.text, last);
                    continue;
                }
            };
            let written = self.pieces.case_at(node, nodes).apply(piece);
            let text = [&joint.beginning.text[..], &written].concat();
            let fits = text.starts_with(self.letters) || composed(&text).starts_with(self.letters);
            if !fits || !self.admits(joint.condition, piece) {
                continue;
            }
            let word = self.ranked(Word { text, ..*joint.beginning }, piece.len(), &chart, same);
            round.bytes += BYTES_PER_WORD + word.text.len();
            if !self.pieces.before_bind.contains(last.0) {
                let (condition, chart, kernel) = (None, round.charts.len(), Vec::new());
                round.readings.push(Reading { word, last, condition, chart, kernel });
                continue;
            }
            let read: Vec<_> =
                same.iter().map(|at| Item { dot: at.item.dot + 1, ..at.item }).collect();
            round.bytes += size_of_val(&read[..]);
            for (condition, kernel) in self.by_condition(&read) {
                let (word, chart) = (word.clone(), round.charts.len());
                round.readings.push(Reading { word, last, condition, chart, kernel });
            }
        }
        let last_columns = chart.columns.iter().rev().take(nodes);
        round.bytes += last_columns.map(|last| last.bytes() - last.bytes_before).sum::<usize>();
        round.bytes += size_of_val(&chart.columns[..]);
        round.charts.push(chart);
        self.predictor.budget.check(self.prefix.chart.bytes() + round.bytes)
    }

    fn add_placeholder(&mut self, beginning: &str, literal: Terminal) {
        let typed = self.letters.strip_prefix(beginning).unwrap_or_default();
        let fits = |kind: &Literal| kind.matches(typed) || kind.matches(&format!("{typed}1"));
        self.placeholders.extend(literal.as_literal().filter(fits).map(Literal::name));
    }

    /// `wanted` are the items that wait for the word's last piece, which has so many bytes.
    fn ranked(&self, word: Word, piece: usize, chart: &Chart, wanted: &[Wanted]) -> Word {
        let Some(forward) = &self.forward else { return word };
        let costs = wanted.iter().map(|next| (forward.cost(chart, next.item), next.item));
        let Some((cost, item)) = costs.min_by_key(|&(cost, _)| cost) else { return word };
        match forward.production(chart, item.goal, item.production).label {
            Label::Function(function) if piece > word.longest_piece => {
                Word { cost, function: Some(function), longest_piece: piece, ..word }
            }
            _ => Word { cost, ..word },
        }
    }
}
