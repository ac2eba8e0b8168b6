//! Cuts words into the tokens of a PMCFG, which marks can glue together and capitalize.

use std::ops::Range;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::corners::{Corners, before_mark};
use super::graph::{Edge, Graph, Node};
use super::machine::Machine;
use super::set::Set;
use super::terminal::Terminal;
use crate::input::lattice::Token;
use crate::model::pmcfg::spell::{Case, composed};
use crate::model::pmcfg::syntax::{Concrete, Literal};

/// In a longer word, a literal is not looked for between two glued tokens.
const MOST_BYTES_AROUND_LITERAL: usize = 64;

/// What comes after the words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Nothing,
    /// A space and any word.
    Space,
    /// More letters. They can follow at a soft joint too, if that is asked for.
    Letters {
        softly: bool,
    },
}

/// The texts of literals, numbered so that a copy is easy to check.
#[derive(Clone, Default)]
pub struct Texts(IndexSet<String, FxBuildHasher>);

pub struct Pieces {
    /// The tokens by how they are written in NFC, in each case that the syntax can ask for.
    by_case: Vec<IndexMap<String, SmallVec<[Terminal; 1]>, FxBuildHasher>>,
    longest: usize,
    literals: Vec<Literal>,
    glues: bool,
    pub before_bind: Set,
    pub before_soft: Set,
}

struct Piece {
    bytes: Range<usize>,
    case: usize,
    terminal: Terminal,
}

impl Pieces {
    pub fn new(concrete: &Concrete, machine: &Machine, corners: &Corners) -> Self {
        let uses = |terminal| corners.uses(terminal);
        let cases = if uses(Terminal::CAPITAL) || uses(Terminal::ALL_CAPITALS) { 3 } else { 1 };
        let spellings = |case: &Case| {
            let mut terminals = IndexMap::<_, SmallVec<_>, _>::default();
            for (token, terminal) in concrete.tokens.iter().zip((0..).map(Terminal::token)) {
                if uses(terminal) {
                    terminals
                        .entry(composed(&case.apply(token)).into())
                        .or_default()
                        .push(terminal);
                }
            }
            terminals
        };
        let by_case: Vec<_> = Case::ALL[..cases].iter().map(spellings).collect();
        Self {
            longest: by_case.iter().flat_map(IndexMap::keys).map(String::len).max().unwrap_or(0),
            by_case,
            literals: Literal::ALL
                .into_iter()
                .filter(|&kind| uses(Terminal::literal(kind)))
                .collect(),
            glues: uses(Terminal::BIND) || uses(Terminal::SOFT),
            before_bind: before_mark(machine, corners, Terminal::BIND),
            before_soft: before_mark(machine, corners, Terminal::SOFT),
        }
    }

    pub fn has_literals(&self) -> bool {
        !self.literals.is_empty()
    }

    /// The tokens that some sentence may have, in NFC.
    pub fn tokens(&self) -> impl Iterator<Item = &str> {
        self.by_case[Case::Plain as usize].keys().map(String::as_str)
    }

    pub fn has_token(&self, word: &str) -> bool {
        self.by_case[Case::Plain as usize].contains_key(word)
    }

    /// Whether tokens add up to the word.
    pub fn cover(&self, word: &str) -> bool {
        !self.cut(word).is_empty()
    }

    /// Whether tokens add up to the letters, and glue can follow the last of them.
    pub fn may_glue(&self, letters: &str) -> bool {
        let takes_glue =
            |last: u32| self.before_bind.contains(last) || self.before_soft.contains(last);
        let is_glued =
            |last: &Piece| last.bytes.end == letters.len() && takes_glue(last.terminal.0);
        self.glues && self.cut(letters).iter().any(is_glued)
    }

    /// The most bytes that a glued piece can have.
    pub fn reach(&self) -> usize {
        self.longest.max(MOST_BYTES_AROUND_LITERAL)
    }

    /// The case in which a token is written after an open node, which is one of the last.
    pub fn case_at(&self, node: u32, nodes: usize) -> Case {
        Case::ALL[node as usize + self.by_case.len() - nodes]
    }

    /// The graph for no word at all, after some token.
    pub fn ending(&self, ending: Ending) -> Graph {
        self.graph((&[], 0), false, ending, &mut |_| 0)
    }

    /// The pieces that take part in some way to cover the word, by where they start.
    fn cut(&self, word: &str) -> Vec<Piece> {
        let mut pieces = Vec::new();
        if !self.glues {
            self.add_pieces(word, 0..word.len(), &mut pieces);
            return pieces;
        }
        let mut is_joint: SmallVec<[bool; 32]> = smallvec::smallvec![false; word.len() + 1];
        is_joint[0] = true;
        let is_short = word.len() <= MOST_BYTES_AROUND_LITERAL;
        let reach = if self.has_literals() && is_short { word.len() } else { self.longest };
        for from in 0..word.len() {
            let known = pieces.len();
            if is_joint[from] {
                let ends = (from + 1..word.len().min(from + reach + 1)).chain([word.len()]);
                for to in ends.filter(|&to| word.is_char_boundary(to)) {
                    if is_short || from == 0 || to - from <= reach {
                        self.add_pieces(word, from..to, &mut pieces);
                    }
                }
            }
            pieces[known..].iter().for_each(|piece| is_joint[piece.bytes.end] = true);
        }
        is_joint[..word.len()].fill(false);
        pieces.reverse();
        pieces.retain(|piece| {
            is_joint[piece.bytes.start] |= is_joint[piece.bytes.end];
            is_joint[piece.bytes.end]
        });
        pieces.reverse();
        pieces
    }

    fn add_pieces(&self, word: &str, bytes: Range<usize>, pieces: &mut Vec<Piece>) {
        let text = &word[bytes.clone()];
        let is_in_reach = word.len() <= MOST_BYTES_AROUND_LITERAL || text.len() == word.len();
        for (case, spellings) in self.by_case.iter().enumerate() {
            let literals = self.literals.iter().filter(|kind| {
                is_in_reach
                    && !text.is_empty()
                    && kind.matches(text)
                    && Case::ALL[case].apply(text) == text
            });
            let tokens = spellings.get(text).into_iter().flatten().copied();
            let terminals = tokens.chain(literals.map(|&kind| Terminal::literal(kind)));
            pieces.extend(terminals.map(|terminal| Piece { bytes: bytes.clone(), case, terminal }));
        }
    }

    /// `tokens` are those of a lattice that ends at `end`. Each of its positions, and each joint in
    /// a word, is a position of the graph.
    pub fn graph(
        &self,
        (tokens, end): (&[Token], u32),
        begins_sentence: bool,
        ending: Ending,
        texts: &mut impl FnMut(&str) -> u32,
    ) -> Graph {
        let mut graph = Graph::default();
        let mut first_nodes = Vec::new();
        // These lead to a position of the lattice, whose nodes come later.
        let mut pending = Vec::new();
        let mut tokens = tokens.iter().peekable();
        for position in 0..=end {
            let first = graph.nodes.len() as u32;
            first_nodes.push(first);
            match ending {
                Ending::Nothing if position == end => self.add_end(&mut graph),
                Ending::Letters { softly } if position == end => self.add_joint(&mut graph, softly),
                _ => self.add_ready(&mut graph, true, begins_sentence && position == 0),
            }
            while let Some(token) = tokens.next_if(|token| token.from == position) {
                let (word, pieces) = (token.symbol(), self.cut(token.symbol()));
                let mut joints: Vec<usize> = pieces.iter().map(|piece| piece.bytes.start).collect();
                joints.dedup();
                let (inner, cases) = (graph.nodes.len() as u32, self.by_case.len() as u32);
                joints.iter().skip(1).for_each(|_| self.add_joint(&mut graph, true));
                let loose = |offset| {
                    inner + 2 * cases * (joints.partition_point(|&at| at < offset) as u32 - 1)
                };
                for Piece { bytes, case, terminal } in pieces {
                    let from = case as u32
                        + if bytes.start == 0 { first } else { loose(bytes.start) + cases };
                    let text = terminal.as_literal().map_or(0, |_| texts(&word[bytes.clone()]));
                    if bytes.end == word.len() {
                        pending.push((from, Edge { terminal, to: token.to, text }));
                    } else {
                        graph.nodes[from as usize].edges.push(Edge {
                            terminal,
                            to: loose(bytes.end),
                            text,
                        });
                    }
                }
            }
        }
        for (from, edge) in pending {
            graph.nodes[from as usize]
                .edges
                .push(Edge { to: first_nodes[edge.to as usize], ..edge });
        }
        if ending != Ending::Nothing {
            let ready = graph.nodes.iter_mut().rev().take(self.by_case.len());
            ready.for_each(|node| node.is_open = true);
        }
        graph.sorted()
    }

    /// One node for each case.
    fn add_cases(&self, graph: &mut Graph, is_new_position: bool) -> Range<u32> {
        let position =
            graph.nodes.last().map_or(0, |last| last.position + u32::from(is_new_position));
        let first = graph.nodes.len() as u32;
        graph.nodes.extend(self.by_case.iter().map(|_| Node { position, ..Node::default() }));
        let nodes = first..graph.nodes.len() as u32;
        for node in nodes.clone().filter(|_| self.by_case.len() > 1) {
            graph.add(node, Terminal::CAPITAL, node.max(first + 1));
            graph.add(node, Terminal::ALL_CAPITALS, first + 2);
        }
        nodes
    }

    /// The nodes from which a token can be read.
    fn add_ready(&self, graph: &mut Graph, is_new_position: bool, allows_bind: bool) {
        for node in self.add_cases(graph, is_new_position).filter(|_| self.glues) {
            graph.add(node, Terminal::SOFT, node);
            if allows_bind {
                graph.add(node, Terminal::BIND, node);
            }
        }
    }

    /// Inside a word, a mark has to come before the next token.
    fn add_joint(&self, graph: &mut Graph, softly: bool) {
        let cases = self.by_case.len() as u32;
        for node in self.add_cases(graph, true) {
            graph.add(node, Terminal::BIND, node + cases);
            graph.add(node, Terminal::SOFT, if softly { node + cases } else { node });
        }
        self.add_ready(graph, false, true);
    }

    /// After the last token, marks have no effect.
    fn add_end(&self, graph: &mut Graph) {
        let position = graph.nodes.last().map_or(0, |last| last.position + 1);
        let node = graph.nodes.len() as u32;
        graph.nodes.push(Node { position, ..Node::default() });
        for mark in [Terminal::BIND, Terminal::SOFT, Terminal::CAPITAL, Terminal::ALL_CAPITALS] {
            graph.add(node, mark, node);
        }
    }
}

impl Texts {
    pub fn number(&mut self, text: &str) -> u32 {
        self.0.insert_full(text.into()).0 as u32
    }

    pub fn get(&self, number: u32) -> &str {
        &self.0[number as usize]
    }
}
