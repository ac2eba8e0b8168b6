//! Takes one word at a time.
use std::sync::Arc;

use super::chart::{Chart, Item};
use super::filters::Filters;
use super::graph::Graph;
use super::language::{Language, Spelling};
use super::narrowing::WIDTHS;
use super::pieces::{Ending, Pieces, Texts};
use super::run::{Extent, Incremental, Reached, Run};
use super::terminal::Terminal;
use crate::base::budget::{Budget, Limit};
use crate::input::lattice::Token;
use crate::model::pmcfg::spell::composed;
use crate::tables::Tables;

/// The words so far. Clones share all that has been worked out.
#[derive(Clone, Default)]
pub struct Prefix {
    pub(super) chart: Chart,
    /// After each word, the number of columns and the items that have read it.
    frontiers: Vec<(usize, Arc<[Item]>)>,
    pub(super) texts: Arc<Texts>,
    /// The words from the first whose column was [narrow](super::narrowing) and lost something.
    narrow: Vec<Arc<Token>>,
}

/// All that work on a prefix needs.
pub struct Predictor<'a> {
    /// Those that the language was made from. A PMCFG has none.
    pub tables: Option<&'a Tables>,
    pub language: &'a Language,
    pub scratch: &'a mut Incremental,
    pub budget: Budget,
    /// Whether to try narrow columns first. That pays only if nearly any word can follow any other.
    pub narrows: bool,
}

impl Prefix {
    pub fn pop(&mut self) {
        self.frontiers.pop();
        self.narrow.pop();
        self.forget_trial();
    }

    /// The items that have read the last word.
    pub(super) fn kernel(&self) -> &[Item] {
        self.frontiers.last().map_or(&[], |(_, kernel)| kernel)
    }

    fn forget_trial(&mut self) {
        self.chart.columns.truncate(self.frontiers.last().map_or(0, |(columns, _)| *columns));
    }
}

impl Predictor<'_> {
    /// Whether some sentence goes on with the word. If not, the prefix stays as it was.
    pub fn push(&mut self, prefix: &mut Prefix, word: &Token) -> Result<bool, Limit> {
        self.widening(prefix, |this, prefix| {
            let graph = this.graph(prefix, Some(word), Ending::Space);
            let is_unknown = graph.nodes[0].edges.is_empty();
            let goes_on = this.read(prefix, word, graph)?;
            Ok((goes_on, goes_on || is_unknown))
        })
    }

    /// Asks with ever wider columns, until nothing was dropped or the answer says that it is sure.
    pub(super) fn widening<T>(
        &mut self,
        prefix: &mut Prefix,
        mut ask: impl FnMut(&mut Self, &mut Prefix) -> Result<(T, bool), Limit>,
    ) -> Result<T, Limit> {
        let mut widths = WIDTHS.into_iter().take(if self.narrows { WIDTHS.len() } else { 0 });
        let mut width = widths.next();
        loop {
            self.scratch.work.narrowing.begin(width);
            let (answer, is_sure) = ask(self, prefix)?;
            if is_sure || self.is_whole(prefix) {
                return Ok(answer);
            }
            width = widths.next();
            while !self.read_again(prefix, width)? {
                width = widths.next();
            }
        }
    }

    /// Reads the words of the narrow columns at another width. If that loses one of them, or
    /// reaches a limit, the prefix stays as it was.
    fn read_again(&mut self, prefix: &mut Prefix, width: Option<u32>) -> Result<bool, Limit> {
        let mut wider = prefix.clone();
        prefix.narrow.iter().for_each(|_| wider.pop());
        self.scratch.work.narrowing.begin(width);
        for word in &prefix.narrow {
            let graph = self.graph(&mut wider, Some(word), Ending::Space);
            if !self.read(&mut wider, word, graph)? {
                assert!(width.is_some(), "the whole chart has all that a narrow one has");
                return Ok(false);
            }
        }
        *prefix = wider;
        Ok(true)
    }

    /// Whether neither the prefix nor the work on it since the width was set has lost anything.
    fn is_whole(&self, prefix: &Prefix) -> bool {
        prefix.narrow.is_empty() && !self.scratch.work.narrowing.has_dropped()
    }

    fn read(&mut self, prefix: &mut Prefix, word: &Token, mut graph: Graph) -> Result<bool, Limit> {
        // What is expected after the word depends on the next one, and is left until that is known.
        while graph.nodes.iter().rev().nth(1).is_some_and(|node| node.is_open) {
            graph.nodes.pop();
        }
        let before = prefix.frontiers.last().map_or(&[][..], |(_, kernel)| kernel);
        let read = self.run(&mut prefix.chart, before, &graph, Extent::ToLastNode);
        let kernel: Arc<[Item]> = read.inspect_err(|_| prefix.forget_trial())?.kernel.into();
        prefix.frontiers.push((prefix.chart.columns.len(), kernel.clone()));
        if !self.is_whole(prefix) {
            prefix.narrow.push(Arc::new(word.clone()));
        }
        let goes_on = match &self.language.spelling {
            Spelling::Pieces(pieces) if !kernel.is_empty() && may_need_glue(pieces, &graph) => {
                self.ends_word(pieces, &mut prefix.chart, &kernel)
            }
            _ => Ok(!kernel.is_empty()),
        };
        if goes_on != Ok(true) {
            prefix.pop();
        }
        goes_on
    }

    /// `None` if narrow columns leave it open. A parse of the words then costs less than wider ones.
    pub fn is_sentence(&mut self, prefix: &mut Prefix) -> Result<Option<bool>, Limit> {
        self.widening(prefix, |this, prefix| {
            let is_found = this.trial(prefix, Ending::Nothing)?.root.is_some();
            Ok(((is_found || this.is_whole(prefix)).then_some(is_found), true))
        })
    }

    /// Whether anything but more letters can follow the token that the kernel has read.
    pub(super) fn ends_word(
        &mut self,
        pieces: &Pieces,
        chart: &mut Chart,
        kernel: &[Item],
    ) -> Result<bool, Limit> {
        let columns = chart.columns.len();
        let mut trial = |ending, extent| {
            let reached = self.run(chart, kernel, &pieces.ending(ending), extent);
            chart.columns.truncate(columns);
            reached
        };
        Ok(!trial(Ending::Space, Extent::ToFirstWanted)?.wanted.is_empty()
            || trial(Ending::Nothing, Extent::Whole)?.root.is_some())
    }

    /// Reads on, and takes that back.
    pub(super) fn trial(&mut self, prefix: &mut Prefix, ending: Ending) -> Result<Reached, Limit> {
        let graph = self.graph(prefix, None, ending);
        let kernel = prefix.frontiers.last().map_or(&[][..], |(_, kernel)| kernel);
        let reached = self.run(&mut prefix.chart, kernel, &graph, Extent::Whole);
        prefix.forget_trial();
        reached
    }

    pub(super) fn run(
        &mut self,
        chart: &mut Chart,
        kernel: &[Item],
        graph: &Graph,
        extent: Extent,
    ) -> Result<Reached, Limit> {
        let (Language { machine, corners, .. }, filters) = (self.language, &Filters::default());
        let run = Run { machine, corners, filters, graph, kernel, extent, budget: self.budget };
        self.scratch.run(chart, &run)
    }

    pub(super) fn graph(&self, prefix: &mut Prefix, word: Option<&Token>, ending: Ending) -> Graph {
        let end = u32::from(word.is_some());
        match &self.language.spelling {
            Spelling::Pieces(pieces) => {
                let tokens = Vec::from_iter(word.map(|word| token(word.symbol())));
                let texts = &mut |text: &str| Arc::make_mut(&mut prefix.texts).number(text);
                pieces.graph((&tokens, end), prefix.frontiers.is_empty(), ending, texts)
            }
            Spelling::Words(vocabulary) => {
                let mut graph = Graph::with_positions(end as usize + 1);
                let tokens =
                    word.zip(self.tables).map(|(word, tables)| vocabulary.tokens(tables, word));
                for token in tokens.into_iter().flatten() {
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
pub(super) fn token(word: &str) -> Token {
    Token { to: 1, word: composed(word).into(), ..Token::default() }
}
