//! The guide on its own, as a selector of trees and as a shallow parser.

use std::collections::BTreeSet;
use std::ops::Range;

use rangeguide_guide::{GuidingParser, GuidingStructure, Level, Task, WholeGrammar};
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::base::ids::{ClauseId, TerminalId};
use rangeguide_runtime::engines::guide::Guide;
use rangeguide_runtime::input::lattice::Lattice;
use rangeguide_runtime::input::lexer::{self, Input};
use rangeguide_runtime::input::selection::{Selection, occur_in_order};
use rangeguide_runtime::model::grammar::Symbol;
use rangeguide_runtime::tables::Tables;

use crate::explain::rejection;
use crate::grammar::languages::InLanguage;
use crate::tree::tree_of_clause;
use crate::{Error, Grammar};

/// What the guide says about one sentence.
///
/// Trees are given by their names, and the clauses of an RCG by their numbers from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Filtered {
    /// Why the sentence can have no parse. `None` does not promise that it has one.
    pub rejection: Option<String>,
    /// The trees or clauses that the words select.
    pub selected: Vec<String>,
    /// Those of them that the guide keeps. They include all that a parse uses.
    pub kept: Vec<String>,
    /// For each token of a sentence of a TAG, the kept trees that it can anchor.
    pub supertags: Vec<Vec<String>>,
    /// The longest constituents from left to right, and the words between them.
    pub chunks: Vec<Chunk>,
}

/// A stretch of a shallow parse. It prints as `[NP the dog]`, or as a bare word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chunk {
    /// `None` for a word that begins no constituent.
    pub label: Option<String>,
    /// The positions that it lies between.
    pub range: Range<usize>,
    /// Its words. In a DAG they are those of one path.
    pub words: Vec<String>,
}

impl std::fmt::Display for Chunk {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.label {
            Some(label) => write!(out, "[{label} {}]", self.words.join(" ")),
            None => out.write_str(&self.words.join(" ")),
        }
    }
}

impl Chunk {
    pub(crate) fn new(tables: &Tables, lattice: &Lattice, chunk: rangeguide_guide::Chunk) -> Self {
        Self {
            label: chunk
                .predicate
                .map(|predicate| tables.model.grammar.predicate(predicate).name.clone()),
            range: chunk.from as usize..chunk.to as usize,
            words: lattice
                .path_between(chunk.from, chunk.to)
                .iter()
                .map(|token| token.word.clone())
                .collect(),
        }
    }
}

pub fn run(
    grammar: &Grammar,
    guide: &mut GuidingParser,
    words: &Lattice,
    budget: Budget,
) -> Result<Filtered, Error> {
    let language = grammar.pmcfg().map(InLanguage::left_to_right).transpose()?;
    let pieces = language.and_then(|language| Some(language.read(words)?.guiding_lattice()));
    let (tables, lattice) = (grammar.guiding_tables(), pieces.as_ref().unwrap_or(words));
    let (plan, start) = (&tables.derived.plan, tables.model.grammar.start);
    let input = lexer::lex(tables, lattice, &budget).map_err(Error::from_lexer)?;
    let selection = Selection::by_words(plan, &input, start);
    let task = Task { tables, input: &input, selection: &selection, start, budget };
    let clauses = (0..tables.model.grammar.clauses.len()).map(ClauseId::new);
    let selected: BTreeSet<ClauseId> =
        clauses.filter(|&clause| is_selected(tables, &input, clause)).collect();
    let mut filtered = Filtered { selected: names(tables, &selected), ..Filtered::default() };
    let structure = guide.parse(task, Level::Clauses).map_err(Error::from_limit)?;
    let kept_rules = selection.rules().iter().filter(|&&rule| structure.keeps(rule));
    let kept = kept_rules
        .filter_map(|&rule| plan.rule(rule).clause())
        .filter(|clause| selected.contains(clause))
        .collect();
    (filtered.kept, filtered.supertags) =
        (names(tables, &kept), supertags(tables, &input, &structure, &kept));
    let chunks = if structure.accepts() {
        structure.chunks(lattice)
    } else {
        filtered.rejection = Some(rejection::explain(grammar, guide, words, budget));
        let whole = &WholeGrammar::new(tables);
        guide.reach((tables, whole), &input, budget).map_err(Error::from_limit)?.chunks
    };
    filtered.chunks = chunks.into_iter().map(|chunk| Chunk::new(tables, lattice, chunk)).collect();
    Ok(filtered)
}

fn is_selected(tables: &Tables, input: &Input<'_>, clause: ClauseId) -> bool {
    let is_in_order = |argument: &[Symbol]| {
        let terminals: Vec<TerminalId> =
            argument.iter().filter_map(|symbol| symbol.terminal()).collect();
        occur_in_order(&terminals, input)
    };
    tables.model.grammar.clauses[clause.index()]
        .head
        .arguments
        .iter()
        .all(|argument| is_in_order(argument))
        && input.anchorings(clause).is_none_or(|mut anchorings| anchorings.next().is_some())
}

fn names(tables: &Tables, clauses: &BTreeSet<ClauseId>) -> Vec<String> {
    if tables.model.tag().is_none() {
        return clauses.iter().map(|clause| (clause.0 + 1).to_string()).collect();
    }
    let trees: BTreeSet<&String> =
        clauses.iter().filter_map(|&clause| Some(&tree_of_clause(tables, clause)?.name)).collect();
    trees.into_iter().cloned().collect()
}

fn supertags(
    tables: &Tables,
    input: &Input<'_>,
    structure: &GuidingStructure<'_>,
    kept: &BTreeSet<ClauseId>,
) -> Vec<Vec<String>> {
    let Some(lexicon) = tables.model.lexicon() else { return Vec::new() };
    let mut by_token = vec![BTreeSet::new(); input.lattice.tokens().len()];
    for &clause in kept {
        let Some(class) = tree_of_clause(tables, clause).and_then(|tree| tree.class) else {
            continue;
        };
        for anchors in input.anchorings(clause).into_iter().flatten() {
            let mut scans = lexicon.classes[class.index()].iter().zip(anchors);
            if scans.all(|(&terminal, &token)| structure.uses(terminal, input.lattice.token(token)))
            {
                anchors.iter().for_each(|token| _ = by_token[token.index()].insert(clause));
            }
        }
    }
    let mut tokens = by_token.into_iter();
    let of_word = |word: &[_]| names(tables, &tokens.by_ref().take(word.len()).flatten().collect());
    input.lattice.tokens_by_word().map(of_word).collect()
}
