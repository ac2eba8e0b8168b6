//! Takes one word at a time, and says which can come next.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::chart::{Chart, Item};
use super::corners::Set;
use super::filters::Filters;
use super::graph::Graph;
use super::language::{Language, Spelling};
use super::machine::Terminal;
use super::pieces::{Ending, Pieces, Texts};
use super::run::{Incremental, Reached, Run};
use crate::budget::{Budget, Limit};
use crate::lattice::Token;
use crate::tables::Tables;

/// Glue can make endless words, as of digits. Past the letters given, words of up to
/// [`SURE_PIECES`] tokens are all listed, and longer ones while there are only so many beginnings.
const MOST_BEGINNINGS: usize = 256;
const SURE_PIECES: usize = 2;
const MOST_PIECES: usize = 16;

/// The words so far. Clones share all that has been worked out.
#[derive(Clone, Default)]
pub struct Prefix {
    chart: Chart,
    /// After each word, the number of columns and the items that have read it.
    frontiers: Vec<(usize, Arc<[Item]>)>,
    texts: Arc<Texts>,
}

/// What can come next.
#[derive(Default)]
pub struct Expected {
    /// Sorted.
    pub words: Vec<String>,
    /// The kinds of words that cannot be listed.
    pub placeholders: BTreeSet<&'static str>,
}

/// All that work on a prefix needs.
pub struct Predictor<'a> {
    pub tables: &'a Tables,
    pub language: &'a Language,
    pub scratch: &'a mut Incremental,
    pub budget: Budget,
}

impl Prefix {
    pub fn pop(&mut self) {
        self.frontiers.pop();
        self.forget_trial();
    }

    fn forget_trial(&mut self) {
        self.chart.columns.truncate(self.frontiers.last().map_or(0, |(columns, _)| *columns));
    }
}

impl Predictor<'_> {
    /// Whether some sentence goes on with the word. If not, the prefix stays as it was.
    pub fn push(&mut self, prefix: &mut Prefix, word: &Token) -> Result<bool, Limit> {
        let mut graph = self.graph(prefix, Some(word), Ending::Space);
        // What is expected after the word depends on the next one, and is left until that is known.
        while graph.nodes.iter().rev().nth(1).is_some_and(|node| node.is_open) {
            graph.nodes.pop();
        }
        let read = self.run(prefix, &graph, false);
        let kernel = read.inspect_err(|_| prefix.forget_trial())?.kernel;
        let is_read = !kernel.is_empty();
        prefix.frontiers.push((prefix.chart.columns.len(), kernel.into()));
        let goes_on = match &self.language.spelling {
            Spelling::Pieces(pieces) if is_read && may_need_glue(pieces, &graph) => {
                self.ends_word(prefix)
            }
            _ => Ok(is_read),
        };
        if goes_on != Ok(true) {
            prefix.pop();
        }
        goes_on
    }

    pub fn is_sentence(&mut self, prefix: &mut Prefix) -> Result<bool, Limit> {
        Ok(self.trial(prefix, None, Ending::Nothing)?.1.root.is_some())
    }

    /// The first `most` words, or a few more, that start with some letters.
    pub fn expected(
        &mut self,
        prefix: &mut Prefix,
        letters: &str,
        most: usize,
    ) -> Result<Expected, Limit> {
        let mut expected = Expected::default();
        match &self.language.spelling {
            Spelling::Pieces(pieces) => self.add_glued(pieces, prefix, letters, &mut expected)?,
            Spelling::Words(vocabulary) => {
                let mut tokens = Set::default();
                tokens.reset(vocabulary.token_count());
                let (_, reached) = self.trial(prefix, None, Ending::Space)?;
                for token in reached.expected.iter().filter_map(|(_, next, _)| next.as_token()) {
                    tokens.insert(token);
                }
                let words = vocabulary.words(self.tables, &tokens, letters);
                expected.words = words.take(most).map(Into::into).collect();
                expected
                    .placeholders
                    .extend(vocabulary.admits_unknown(self.tables, &tokens).then_some("unknown"));
            }
        }
        expected.words.sort();
        expected.words.dedup();
        Ok(expected)
    }

    /// Builds whole words, one token more in each round.
    fn add_glued(
        &mut self,
        pieces: &Pieces,
        prefix: &mut Prefix,
        letters: &str,
        expected: &mut Expected,
    ) -> Result<(), Limit> {
        let (mut beginnings, mut rounds) = (BTreeSet::from([String::new()]), 0);
        while !beginnings.is_empty() {
            rounds += usize::from(beginnings.iter().all(|own| own.len() >= letters.len()));
            if rounds > MOST_PIECES || rounds > SURE_PIECES && beginnings.len() > MOST_BEGINNINGS {
                expected.placeholders.insert("longer");
                break;
            }
            for beginning in std::mem::take(&mut beginnings) {
                for (text, terminal) in
                    self.pieces_after(pieces, prefix, &beginning, letters, expected)?
                {
                    let word = if beginning.is_empty() { text } else { beginning.clone() + &text };
                    let (is_wanted, is_typed) =
                        (word.starts_with(letters), letters.starts_with(&word));
                    let binds = pieces.before_bind.contains(terminal.0);
                    if binds && is_wanted
                        || is_typed && (binds || pieces.before_soft.contains(terminal.0))
                    {
                        beginnings.insert(word.clone());
                    }
                    if is_wanted && (!binds || self.can_push(prefix, &word)?) {
                        expected.words.push(word);
                    }
                }
                self.budget
                    .check(prefix.chart.bytes() + 64 * (expected.words.len() + beginnings.len()))?;
            }
        }
        Ok(())
    }

    /// The tokens that can go on with the beginning of a word, as they are written there.
    fn pieces_after(
        &mut self,
        pieces: &Pieces,
        prefix: &mut Prefix,
        beginning: &str,
        letters: &str,
        expected: &mut Expected,
    ) -> Result<Vec<(String, Terminal)>, Limit> {
        let (graph, mut reached) = match beginning {
            "" => self.trial(prefix, None, Ending::Space)?,
            _ => {
                let ending = Ending::Letters { softly: letters.starts_with(beginning) };
                self.trial(prefix, Some(&token(beginning)), ending)?
            }
        };
        reached.expected.sort_unstable();
        reached.expected.dedup();
        let written = |(node, terminal, copied): (u32, Terminal, Option<u32>)| {
            let case = pieces.case_at(&graph, node)?;
            let text = match (terminal.as_token(), copied) {
                (Some(token), _) => &self.language.syntax.concrete.tokens[token as usize],
                (None, Some(text)) => &prefix.texts.places[text as usize].0,
                (None, None) => {
                    expected.placeholders.extend(terminal.as_literal().map(|kind| kind.name()));
                    return None;
                }
            };
            Some((case.apply(text.clone()), terminal))
        };
        Ok(reached.expected.into_iter().filter_map(written).collect())
    }

    fn can_push(&mut self, prefix: &mut Prefix, word: &str) -> Result<bool, Limit> {
        self.push(prefix, &token(word)).inspect(|&is_pushed| {
            if is_pushed {
                prefix.pop();
            }
        })
    }

    /// Whether anything but more letters can follow.
    fn ends_word(&mut self, prefix: &mut Prefix) -> Result<bool, Limit> {
        Ok(!self.trial(prefix, None, Ending::Space)?.1.expected.is_empty()
            || self.is_sentence(prefix)?)
    }

    /// Reads on, and takes that back.
    fn trial(
        &mut self,
        prefix: &mut Prefix,
        word: Option<&Token>,
        ending: Ending,
    ) -> Result<(Graph, Reached), Limit> {
        let graph = self.graph(prefix, word, ending);
        let reached = self.run(prefix, &graph, true);
        prefix.forget_trial();
        Ok((graph, reached?))
    }

    fn run(
        &mut self,
        prefix: &mut Prefix,
        graph: &Graph,
        is_whole: bool,
    ) -> Result<Reached, Limit> {
        let kernel = prefix.frontiers.last().map_or(&[][..], |(_, kernel)| kernel);
        let (machine, filters) = (&self.language.machine, &Filters::default());
        let run = Run { machine, filters, graph, kernel, is_whole, budget: self.budget };
        self.scratch.run(&mut prefix.chart, &run)
    }

    fn graph(&self, prefix: &mut Prefix, word: Option<&Token>, ending: Ending) -> Graph {
        let end = u32::from(word.is_some());
        match &self.language.spelling {
            Spelling::Pieces(pieces) => {
                let tokens = Vec::from_iter(word.map(|word| token(word.symbol())));
                let texts =
                    &mut |text: &str, place| Arc::make_mut(&mut prefix.texts).number(text, place);
                pieces.graph((&tokens, end), prefix.frontiers.is_empty(), ending, texts)
            }
            Spelling::Words(vocabulary) => {
                let mut graph = Graph::with_positions(end as usize + 1);
                for token in word.into_iter().flat_map(|word| vocabulary.tokens(self.tables, word))
                {
                    graph.add(0, Terminal::token(token), 1);
                }
                graph.nodes[end as usize].is_open = ending != Ending::Nothing;
                graph.sorted()
            }
        }
    }
}

/// Whether `BIND` can follow the last token of a word.
fn may_need_glue(pieces: &Pieces, graph: &Graph) -> bool {
    let last = graph.nodes.len() as u32 - 1;
    let mut edges = graph.nodes.iter().flat_map(|node| &node.edges);
    edges.any(|edge| {
        edge.to == last && !edge.terminal.is_mark() && pieces.before_bind.contains(edge.terminal.0)
    })
}

/// The only token of a lattice.
fn token(word: &str) -> Token {
    Token { to: 1, word: word.into(), ..Token::default() }
}
