//! Parses a whole input with a PMCFG, and supplies the guide with a grammar and an input for that.

use super::filters::Filters;
use super::graph::Graph;
use super::language::{Language, Spelling};
use super::machine::{Next, Terminal};
use super::packed::Packed;
use super::pieces::{Ending, Texts};
use super::run::Incremental;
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

impl Language {
    /// `None` unless this is a PMCFG.
    pub fn read(&self, lattice: &Lattice) -> Option<Text<'_>> {
        let Spelling::Pieces(pieces) = &self.spelling else { return None };
        let mut texts = Texts::default();
        let words = (lattice.tokens(), lattice.end());
        let graph =
            pieces.graph(words, true, Ending::Nothing, &mut |text, at| texts.number(text, at));
        Some(Text { language: self, graph, texts })
    }

    /// The guiding grammar of a PMCFG: each constituent is a predicate, and marks are left out.
    pub fn guiding_grammar(&self, category_names: &[String]) -> Grammar {
        let (machine, mut grammar) = (&self.machine, Grammar::default());
        for own in &machine.constituents {
            let origin = self.syntax.concrete.origins[own.category as usize];
            let name = origin.map_or("Any", |origin| &category_names[origin as usize]);
            grammar.add_predicate(format!("{name}_{}.{}", own.category, own.place + 1), 1);
        }
        let mut terminals = rustc_hash::FxHashMap::default();
        let mut seen = rustc_hash::FxHashSet::default();
        for (own, sequence) in machine.sequences() {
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
            clause.head = unary(own, argument);
            if seen.insert(clause.clone()) {
                grammar.clauses.push(clause);
            }
        }
        grammar
    }

    fn terminal_name(&self, terminal: Terminal) -> Option<String> {
        let token =
            terminal.as_token().map(|own| self.syntax.concrete.tokens[own as usize].clone());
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
        tokens.iter().for_each(|own| is_joined[own.from as usize] |= own.to == own.from + 1);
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
        stops_at_first: bool,
        budget: Budget,
    ) -> Result<Forest, Limit> {
        let (machine, concrete) = (&text.language.machine, &text.language.syntax.concrete);
        let predicates = (0..machine.constituents.len()).map(PredicateId::new);
        let filters = Filters {
            rows: guide
                .map_or(Vec::new(), |guide| predicates.map(|own| guide.rows(own, 0)).collect()),
            layout: Layout::new(text.end() as usize + 1),
            ..Filters::default()
        };
        let Some((chart, root)) = self.parse(machine, &filters, &text.graph, budget)? else {
            return Ok(Forest::default());
        };
        let most_steps = if stops_at_first { 1 } else { usize::MAX };
        let packed = Packed::of((&chart, root), (machine, concrete), most_steps, &budget)?;
        drop(chart);
        let terms = Terms::of(&packed, concrete, &text.texts);
        if stops_at_first { terms.first(&budget) } else { terms.distinct(&budget) }
    }
}
