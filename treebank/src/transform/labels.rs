//! The names of predicates, after disco-dop: `NP|<…>` is a part of an NP that binarization made,
//! `NP^<…>` an NP with a note on its context, and `NP_2` one with two ranges.

use rangeguide_runtime::model::treebank::{escaped, unescaped};

const PART: &str = "|<";
const NOTE: &str = "^<";

/// The note on a word that belongs directly under the root.
pub const LOWERED: &str = "^<!>";

/// The start of the note that makes a tag a supertag. It is the last note of its name.
pub const SUPERTAG: &str = "^<#";

/// How the name of the predicate over each partial parse begins.
pub const PIECE: &str = "NOPARSE|<piece>";

fn without_fan_out(name: &str) -> &str {
    let is_fan_out = |digits: &str| digits.parse::<usize>().is_ok_and(|count| count > 1);
    name.rsplit_once('_').filter(|(_, digits)| is_fan_out(digits)).map_or(name, |(rest, _)| rest)
}

/// A name that gives back exactly this label, whatever is appended to it.
pub fn name(label: &str) -> String {
    let needs_end = label.is_empty() || without_fan_out(label) != label;
    escaped(label) + if needs_end { "^<>" } else { "" }
}

pub fn context_note(context: &str) -> String {
    let guard = if context.starts_with(['@', '!', '=', '#']) { "\\" } else { "" };
    format!("{NOTE}{guard}{}>", escaped(context))
}

/// Unlike other notes, it comes back as the node's edge label.
pub fn edge_note(edge: &str) -> String {
    format!("{NOTE}@{}>", escaped(edge))
}

/// For a tag that only this word has.
pub fn word_note(word: &str) -> String {
    format!("{NOTE}={}>", escaped(word))
}

pub fn has_word_note(name: &str) -> bool {
    name.split(NOTE).skip(1).any(|note| note.starts_with('='))
}

pub fn part(of: &str, context: &str) -> String {
    format!("{}{PART}{}>", escaped(of), escaped(context))
}

pub fn with_fan_out(name: &str, fan_out: usize) -> String {
    if fan_out > 1 { format!("{name}_{fan_out}") } else { name.into() }
}

pub fn is_part(name: &str) -> bool {
    name.contains(PART)
}

pub fn without_notes(name: &str) -> &str {
    name.split(NOTE).next().unwrap_or(name)
}

/// What a name says of the treebank's node.
pub struct Original {
    pub label: String,
    pub edge: String,
    pub was_lowered: bool,
}

pub fn original(name: &str, is_tag: bool) -> Original {
    let name = if is_tag { name } else { without_fan_out(name) };
    let edge = name.split(NOTE).skip(1).find_map(|note| note.strip_prefix('@')?.strip_suffix('>'));
    Original {
        label: unescaped(without_notes(name)),
        edge: unescaped(edge.unwrap_or_default()),
        was_lowered: name.contains(LOWERED),
    }
}
