//! Writes a forest for other programs.

use std::collections::HashMap;
use std::fmt;

use rangeguide_runtime::base::budget::{Budget, Limit};
use rangeguide_runtime::base::ids::{PredicateId, TokenId, VariableId};
use rangeguide_runtime::forest::{Unfolded, UnfoldedItem, UnfoldedStep};
use rangeguide_runtime::input::lattice::Lattice;
use rangeguide_runtime::model::grammar::{Call, Clause, Grammar, Predicate, Symbol};
use rangeguide_runtime::model::notation;
use rangeguide_runtime::tables::Tables;
use serde_json::{Value, json};

use crate::names::named;
use crate::tree::{ranges, tree_of_clause};

/// A way to write a forest. `docs/formats.md` describes each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ForestFormat {
    /// One object with `roots`, `items` and `steps`.
    Json,
    /// A graph for Graphviz.
    Dot,
    /// Instantiated clauses, which load as a grammar.
    Rcg,
}

named!(ForestFormat, "format": Json = "json", Dot = "dot" | "graphviz", Rcg = "rcg");

/// About what a step takes while its clause is copied and written.
const BYTES_PER_CLAUSE: usize = 1024;

pub fn write_within(
    tables: &Tables,
    lattice: &Lattice,
    forest: &Unfolded,
    format: ForestFormat,
    budget: Budget,
) -> Result<String, Limit> {
    let budget = budget.beside(size_of_val(&forest.steps[..]) + size_of_val(&forest.items[..]));
    let mut out = Text { text: String::new(), pieces: 0, budget };
    match format {
        ForestFormat::Json => to_json(tables, lattice, forest, &mut out)?,
        ForestFormat::Dot => to_dot(tables, lattice, forest, &mut out)?,
        ForestFormat::Rcg if forest.roots.is_empty() => {}
        ForestFormat::Rcg => {
            budget.check(forest.steps.len() * BYTES_PER_CLAUSE)?;
            let grammar = instantiated(&tables.model.grammar, forest);
            // The first clause names the start predicate.
            let (first, rest): (Vec<_>, Vec<_>) =
                grammar.clauses.iter().partition(|clause| clause.head.predicate == grammar.start);
            for clause in first.into_iter().chain(rest) {
                out.add(format_args!("{}\n", notation::clause(&grammar, clause)))?;
            }
        }
    }
    Ok(out.text)
}

/// Text that grows within a budget.
struct Text {
    text: String,
    pieces: usize,
    budget: Budget,
}

impl Text {
    fn add(&mut self, piece: impl fmt::Display) -> Result<(), Limit> {
        self.text += &piece.to_string();
        self.pieces += 1;
        // It is copied twice on its way out.
        if self.pieces.is_multiple_of(256) {
            self.budget.check(3 * self.text.len())
        } else {
            Ok(())
        }
    }

    fn add_list(&mut self, values: impl Iterator<Item = Value>) -> Result<(), Limit> {
        let comma = |index| if index == 0 { "" } else { "," };
        values
            .enumerate()
            .try_for_each(|(at, value)| self.add(format_args!("{}{value}", comma(at))))
    }
}

fn to_json(
    tables: &Tables,
    lattice: &Lattice,
    forest: &Unfolded,
    out: &mut Text,
) -> Result<(), Limit> {
    let item = |item: &UnfoldedItem| {
        let ranges: Vec<&[u32]> = item.boundaries.chunks(2).collect();
        json!({"predicate": tables.model.grammar.predicate(item.predicate).name, "ranges": ranges})
    };
    let token = |&id: &TokenId| {
        let token = lattice.token(id);
        json!([token.from, token.to, token.word])
    };
    let step = |step: &UnfoldedStep| {
        let tokens: Vec<_> = step.tokens.iter().map(token).collect();
        let mut object = json!({"head": step.head, "clause": step.clause.0 + 1, "calls": step.calls[..], "tokens": tokens});
        if let Some(tree) = tree_of_clause(tables, step.clause) {
            object["tree"] = json!(tree.name);
        }
        object
    };
    out.add(format_args!(r#"{{"roots":{},"items":["#, json!(forest.roots)))?;
    out.add_list(forest.items.iter().map(item))?;
    out.add(r#"],"steps":["#)?;
    out.add_list(forest.steps.iter().map(step))?;
    out.add("]}")
}

fn to_dot(
    tables: &Tables,
    lattice: &Lattice,
    forest: &Unfolded,
    out: &mut Text,
) -> Result<(), Limit> {
    out.add("digraph forest {\n  ordering=out;\n")?;
    for (index, item) in forest.items.iter().enumerate() {
        let name = &tables.model.grammar.predicate(item.predicate).name;
        let label = quoted(format!("{name}({})", ranges(&item.boundaries, ", ")));
        out.add(format_args!("  i{index} [label={label}];\n"))?;
    }
    for (index, step) in forest.steps.iter().enumerate() {
        let name = tree_of_clause(tables, step.clause)
            .map_or(format!("#{}", step.clause.0 + 1), |tree| tree.name.clone());
        let label =
            step.tokens.iter().fold(name, |label, &token| label + " " + &lattice.token(token).word);
        out.add(format_args!("  s{index} [shape=box, label={}];\n", quoted(label)))?;
        out.add(format_args!("  i{} -> s{index};\n", step.head))?;
        step.calls.iter().try_for_each(|call| out.add(format_args!("  s{index} -> i{call};\n")))?;
    }
    out.add("}\n")
}

/// Graphviz reads escapes and entities in a label. It ends one at a NUL, and refuses a long one.
fn quoted(label: String) -> String {
    const MOST_CHARACTERS: usize = 2000;
    let escaped = |c: char| match c {
        '\\' | '"' => format!("\\{c}"),
        '&' => "&amp;".into(),
        _ if c.is_control() => c.escape_default().to_string().replace('\\', "\\\\"),
        _ => c.into(),
    };
    let characters: Vec<String> = label.chars().map(escaped).collect();
    let pieces: Vec<String> = characters.chunks(MOST_CHARACTERS).map(<[_]>::concat).collect();
    format!("\"{}\"", pieces.join("\" + \""))
}

/// Each item becomes a predicate, and each step a copy of its clause.
fn instantiated(grammar: &Grammar, forest: &Unfolded) -> Grammar {
    let mut uses: HashMap<String, usize> = HashMap::new();
    let predicate = |item: &UnfoldedItem| {
        let Predicate { name, arity } = grammar.predicate(item.predicate);
        let name = format!("{}[{}]", name.trim_start_matches('&'), ranges(&item.boundaries, ","));
        // Different paths of a DAG can have items of the same name.
        let earlier = *uses.entry(name.clone()).and_modify(|count| *count += 1).or_default();
        Predicate {
            name: if earlier == 0 { name } else { format!("{name}{earlier}") },
            arity: *arity,
        }
    };
    let clause = |step: &UnfoldedStep| {
        let mut clause = grammar.clauses[step.clause.index()].clone();
        clause.head.predicate = PredicateId(step.head);
        clause
            .calls
            .iter_mut()
            .zip(&step.calls)
            .for_each(|(call, &item)| call.predicate = PredicateId(item));
        clause.conditions.retain(|condition| condition.negated_predicate().is_none());
        clause
    };
    let mut result = Grammar {
        predicates: forest.items.iter().map(predicate).collect(),
        terminals: grammar.terminals.clone(),
        clauses: forest.steps.iter().map(clause).collect(),
        externals: grammar.externals.clone(),
        start: PredicateId(forest.roots[0]),
    };
    if forest.roots.len() > 1 {
        result.start = result.add_predicate("Paths".into(), 1);
        let whole = |predicate| Call {
            predicate,
            arguments: vec![vec![Symbol::Variable(VariableId(0))].into()].into(),
        };
        let head = whole(result.start);
        let choice = |&root: &u32| Clause {
            head: head.clone(),
            calls: vec![whole(PredicateId(root))],
            ..Clause::default()
        };
        result.clauses.extend(forest.roots.iter().map(choice));
    }
    result
}
