//! Parses a whole input with a PMCFG, and supplies the guide with a grammar and an input for that.

use super::filters::Filters;
use super::graph::Graph;
use super::language::Language;
use super::machine::{Constituent, Next};
use super::packed::Packed;
use super::pieces::{Ending, Texts};
use super::run::Incremental;
use super::terminal::Terminal;
use super::terms::Terms;
use crate::base::budget::{Budget, Limit};
use crate::base::ids::{PredicateId, TerminalId, VariableId};
use crate::base::rows::Layout;
use crate::engines::guide::Guide;
use crate::forest::Forest;
use crate::input::lattice::{Lattice, Token};
use crate::model::grammar::{Argument, Call, Clause, Grammar, Symbol};

/// An input, cut into the tokens of a PMCFG.
pub struct Text<'a> {
    language: &'a Language,
    graph: Graph,
    texts: Texts,
}

/// Which trees the forest is to have.
#[derive(Clone, Copy)]
pub enum Trees<'a> {
    All,
    /// Only the most probable, by the probabilities of the functions if there are any.
    Best {
        logprobs: Option<&'a [f64]>,
    },
}

impl Language {
    /// `None` unless this is a PMCFG.
    pub fn read(&self, lattice: &Lattice) -> Option<Text<'_>> {
        let (pieces, mut texts) = (self.pieces()?, Texts::default());
        let words = (lattice.tokens(), lattice.end());
        let graph = pieces.graph(words, true, Ending::Nothing, &mut |text| texts.number(text));
        Some(Text { language: self, graph, texts })
    }

    /// The guiding grammar of a PMCFG: each constituent is a predicate, and marks are left out.
    pub fn guiding_grammar(&self, category_names: &[String]) -> Grammar {
        let (machine, mut grammar) = (&self.machine, Grammar::default());
        for &Constituent { category, place, .. } in &machine.constituents {
            let origin = self.syntax.concrete.origins[category as usize];
            let name = origin.map_or("Any", |origin| &category_names[origin as usize]);
            grammar.add_predicate(format!("{name}_{category}.{}", place + 1), 1);
        }
        let mut terminals = rustc_hash::FxHashMap::default();
        let mut seen = rustc_hash::FxHashSet::default();
        for (head, sequence) in machine.sequences() {
            let (mut argument, mut clause) = (Argument::new(), Clause::default());
            for &next in sequence {
                if let Next::Call { constituent, .. } = next {
                    let variable = Symbol::Variable(VariableId::new(clause.calls.len()));
                    argument.push(variable);
                    clause.calls.push(unary(constituent, [variable].into_iter().collect()));
                } else if let Next::Terminal(terminal) = next
                    && let Some(name) = self.terminal_name(terminal)
                {
                    argument.push(Symbol::Terminal(*terminals.entry(name).or_insert_with_key(
                        |name| {
                            grammar.terminals.push(name.clone());
                            TerminalId::new(grammar.terminals.len() - 1)
                        },
                    )));
                }
            }
            clause.head = unary(head, argument);
            if seen.insert(clause.clone()) {
                grammar.clauses.push(clause);
            }
        }
        grammar
    }

    fn terminal_name(&self, terminal: Terminal) -> Option<String> {
        let token =
            terminal.as_token().map(|token| self.syntax.concrete.tokens[token as usize].clone());
        token.or_else(|| Some(format!("<{}>", terminal.as_literal()?.name())))
    }
}

fn unary(predicate: u32, argument: Argument) -> Call {
    Call { predicate: PredicateId(predicate), arguments: [argument].into_iter().collect() }
}

impl Text<'_> {
    /// The input of the guiding grammar, with the same positions.
    pub fn guiding_lattice(&self) -> Lattice {
        let nodes = &self.graph.nodes;
        let pieces = nodes.iter().flat_map(|node| {
            node.edges.iter().filter_map(|edge| {
                let word = self.language.terminal_name(edge.terminal)?;
                let (from, to) = (node.position, nodes[edge.to as usize].position);
                Some(Token { from, to, word, ..Token::default() })
            })
        });
        let mut tokens: Vec<Token> = pieces.collect();
        tokens.dedup();
        // A token without a word leads on where no other does, so that no position is dropped.
        let mut is_joined = vec![false; self.end() as usize];
        tokens
            .iter()
            .for_each(|piece| is_joined[piece.from as usize] |= piece.to == piece.from + 1);
        let gaps = (0..self.end()).filter(|&from| !is_joined[from as usize]);
        tokens.extend(gaps.map(|from| Token { from, to: from + 1, ..Token::default() }));
        Lattice::from_graph(tokens).unwrap_or_default()
    }

    /// The last position.
    pub fn end(&self) -> u32 {
        self.graph.nodes.last().map_or(0, |last| last.position)
    }
}

impl Incremental {
    /// The forest of abstract trees, in which each has one derivation.
    pub fn parse_text(
        &mut self,
        text: &Text<'_>,
        guide: Option<&dyn Guide>,
        trees: Trees<'_>,
        budget: Budget,
    ) -> Result<Forest, Limit> {
        let (machine, concrete) = (&text.language.machine, &text.language.syntax.concrete);
        let predicates = (0..machine.constituents.len()).map(PredicateId::new);
        let filters = Filters {
            rows: guide.map_or(Vec::new(), |guide| {
                predicates.map(|predicate| guide.rows(predicate, 0)).collect()
            }),
            layout: Layout::new(text.end() as usize + 1),
            ..Filters::default()
        };
        let grammar = (machine, &text.language.corners);
        let Some((chart, root)) = self.parse(grammar, &filters, &text.graph, budget)? else {
            return Ok(Forest::default());
        };
        let mut packed = Packed::of((&chart, root), (machine, concrete), &budget)?;
        drop(chart);
        match trees {
            Trees::All => Terms::of(&packed, concrete, &text.texts).distinct(&budget),
            Trees::Best { logprobs } => {
                packed.keep_best(concrete, logprobs);
                Terms::of(&packed, concrete, &text.texts).only(&budget)
            }
        }
    }
}
