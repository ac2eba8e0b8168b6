//! A sentence with the phrases that the nodes of its abstract tree have written.

use std::fmt;
use std::ops::Range;

use rangeguide_runtime::model::pmcfg::notation::label;
use rangeguide_runtime::model::pmcfg::spell::{Leaf, Words};
use rangeguide_runtime::model::pmcfg::syntax::{Concrete, Pmcfg, is_blank};
use rangeguide_runtime::model::pmcfg::term::{Head, Term};
use rangeguide_runtime::model::pmcfg::types;

/// A linearization with its brackets. It prints as `(NP:0 an (CN:1 egg))`, with `&+` where tokens
/// are glued.
///
/// The nodes of the abstract tree are numbered from 0, in the order in which it prints. They are the
/// same in each language, so two words translate each other if they share a node.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bracketed {
    /// The sentence.
    pub words: Vec<String>,
    /// For each word, the nodes that have written its tokens.
    pub alignment: Vec<Vec<usize>>,
    /// Each before those inside it. None is empty.
    pub brackets: Vec<Bracket>,
    text: String,
}

/// One field of one node. A node with a gap has several.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bracket {
    /// The number of the node.
    pub node: usize,
    /// Its function, or its literal.
    pub function: String,
    /// Its category, which is `_` for `?`.
    pub category: String,
    /// The name of the field.
    pub field: String,
    /// The words that it has a part in.
    pub words: Range<usize>,
    /// The place of the bracket around it.
    pub parent: Option<usize>,
}

impl fmt::Display for Bracketed {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.text.trim_start())
    }
}

pub(super) fn of(
    leaves: &[Leaf<'_>],
    term: &Term,
    pmcfg: &Pmcfg,
    concrete: &Concrete,
) -> Bracketed {
    let (mut made, mut joined) = (Bracketed::default(), Words::default());
    // A bracket waits for its first token, so that an empty one is never made.
    let (mut open, mut waiting) = (Vec::<usize>::new(), Vec::new());
    for leaf in leaves {
        if matches!(leaf, Leaf::Token(token) if is_blank(token)) {
            joined.end_word();
            continue;
        }
        let before = (joined.words.len(), joined.words.last().map_or(0, String::len));
        joined.push(leaf);
        let count = joined.words.len();
        match *leaf {
            Leaf::Open { node, constituent } => waiting.push((node as usize, constituent)),
            Leaf::Close { .. } if waiting.pop().is_some() => {}
            Leaf::Close { .. } => {
                open.pop().into_iter().for_each(|closed| made.brackets[closed].words.end = count);
                made.text.push(')');
            }
            Leaf::Mark(_) => {}
            Leaf::Token(_) => {
                let is_glued = count == before.0;
                made.text += if is_glued { " &+" } else { "" };
                for (node, constituent) in waiting.drain(..) {
                    let head = term.head(node);
                    let category = types::category(head, pmcfg).unwrap_or("_");
                    made.text += &format!(" ({category}:{node}");
                    made.brackets.push(Bracket {
                        node,
                        function: label(head, pmcfg),
                        category: category.into(),
                        field: field_name(pmcfg, concrete, head, constituent),
                        words: count - 1..count,
                        parent: open.last().copied(),
                    });
                    open.push(made.brackets.len() - 1);
                }
                made.text.push(' ');
                made.text += &joined.words[count - 1][if is_glued { before.1 } else { 0 }..];
                made.alignment.resize(count, Vec::new());
                // The tokens of a `linref` stand outside all brackets, and count for the root.
                let node = open.last().map_or(0, |&inner| made.brackets[inner].node);
                if !made.alignment[count - 1].contains(&node) {
                    made.alignment[count - 1].push(node);
                }
            }
        }
    }
    Bracketed { words: joined.words, ..made }
}

/// A field without a name in the grammar has its number, from 1.
pub(super) fn field_name(pmcfg: &Pmcfg, concrete: &Concrete, head: &Head, field: u32) -> String {
    let names = match head {
        Head::Function(function) => {
            concrete.fields.get(pmcfg.signatures[*function as usize].category as usize)
        }
        Head::Literal(..) | Head::Meta => None,
    };
    let name = names.and_then(|names| names.get(field as usize));
    name.cloned().unwrap_or_else(|| (u64::from(field) + 1).to_string())
}
