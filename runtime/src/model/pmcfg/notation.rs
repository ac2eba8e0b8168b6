//! Abstract trees as text, in GF's notation: `Pred (That Fish) Fresh`.

use std::fmt::{self, Write};

use super::syntax::{Literal, Pmcfg};
use super::term::{Head, Term};

/// Why a text is no tree.
#[derive(Debug, PartialEq, Eq)]
pub struct Mistake {
    /// Counted in characters, from 1.
    pub column: usize,
    pub cause: Cause,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Cause {
    UnknownFunction(String),
    Malformed(&'static str),
}

pub fn label(head: &Head, pmcfg: &Pmcfg) -> String {
    match head {
        Head::Meta => "?".into(),
        Head::Function(function) => identifier(&pmcfg.functions[*function as usize]),
        Head::Literal(Literal::String, text) => quoted(text, '"'),
        Head::Literal(kind, text) => {
            let number = match kind {
                Literal::Int => text.parse::<i128>().ok().map(|number| number.to_string()),
                _ => text.parse::<f64>().ok().map(|number| format!("{number:?}")),
            };
            number.unwrap_or_else(|| text.to_string())
        }
    }
}

pub fn write(term: &Term, pmcfg: &Pmcfg, out: &mut impl Write) -> fmt::Result {
    // For each open bracket, the node before which it closes.
    let mut ends = Vec::new();
    for node in 0..term.node_count() {
        if node > 0 {
            let has_brackets = term.end(node) > node + 1;
            out.write_str(if has_brackets { " (" } else { " " })?;
            ends.extend(has_brackets.then(|| term.end(node)));
        }
        out.write_str(&label(term.head(node), pmcfg))?;
        while ends.pop_if(|end| *end == node + 1).is_some() {
            out.write_char(')')?;
        }
    }
    Ok(())
}

/// `function` finds the number for a name. Types are not checked.
pub fn read(text: &str, function: impl Fn(&str) -> Option<u32>) -> Result<Term, Mistake> {
    let mistake = |rest: &str, cause| Mistake {
        column: text[..text.len() - rest.len()].chars().count() + 1,
        cause,
    };
    let malformed = |rest, cause| mistake(rest, Cause::Malformed(cause));
    let mut heads: Vec<(Head, usize)> = Vec::new();
    // The node that takes the arguments in the innermost bracket, and those of the outer ones.
    let (mut applied, mut outer) = (None::<usize>, Vec::new());
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let (finished, after) = if let Some(after) = rest.strip_prefix('(') {
            outer.push((applied.take(), rest));
            (None, after)
        } else if let Some(after) = rest.strip_prefix(')') {
            let (around, _) =
                outer.pop().ok_or_else(|| malformed(rest, "this `)` closes nothing"))?;
            let inner = std::mem::replace(&mut applied, around);
            (Some(inner.ok_or_else(|| malformed(rest, "the brackets are empty"))?), after)
        } else {
            let (head, after) = read_head(rest, &function).map_err(|cause| mistake(rest, cause))?;
            heads.push((head, 0));
            (Some(heads.len() - 1), after)
        };
        match (finished, applied) {
            (None, _) => {}
            (Some(_), Some(parent)) => heads[parent].1 += 1,
            (Some(_), None) => applied = finished,
        }
        rest = after.trim_start();
    }
    match (outer.pop(), applied) {
        (Some((_, bracket)), _) => Err(malformed(bracket, "this `(` is never closed")),
        (None, None) => Err(malformed(rest, "there is no tree")),
        (None, Some(_)) => Ok(Term::from_preorder(heads)),
    }
}

fn read_head(text: &str, function: impl Fn(&str) -> Option<u32>) -> Result<(Head, &str), Cause> {
    let named = |name: &str| {
        function(name).map(Head::Function).ok_or_else(|| Cause::UnknownFunction(name.into()))
    };
    if let Some(inside) = text.strip_prefix('"') {
        let (string, after) = unquoted(inside, '"')?;
        return Ok((Head::Literal(Literal::String, string.into()), after));
    } else if let Some(inside) = text.strip_prefix('\'') {
        let (name, after) = unquoted(inside, '\'')?;
        return Ok((named(&name)?, after));
    }
    let end = text.find(|next: char| next.is_whitespace() || "()\"".contains(next));
    let (word, after) = text.split_at(end.unwrap_or(text.len()));
    let number = [Literal::Int, Literal::Float].into_iter().find(|kind| kind.matches(word));
    let head = match (word.strip_prefix('?'), number) {
        (Some(digits), _) if digits.bytes().all(|byte| byte.is_ascii_digit()) => Head::Meta,
        (_, Some(kind)) => Head::Literal(kind, word.into()),
        _ if word.starts_with(['\\', '<', '{']) => {
            let cause =
                "bound variables, type annotations and implicit arguments are not supported";
            return Err(Cause::Malformed(cause));
        }
        _ => named(word)?,
    };
    Ok((head, after))
}

/// The text up to the closing quote, and what follows that.
fn unquoted(inside: &str, quote: char) -> Result<(String, &str), Cause> {
    let (mut text, mut letters) = (String::new(), inside.chars());
    while let Some(letter) = letters.next() {
        match letter {
            _ if letter == quote => return Ok((text, letters.as_str())),
            '\\' => text.extend(letters.next().map(|escaped| match escaped {
                'n' => '\n',
                't' => '\t',
                other => other,
            })),
            _ => text.push(letter),
        }
    }
    Err(Cause::Malformed("this quote is never closed"))
}

fn identifier(name: &str) -> String {
    let is_letter = |letter: char| {
        letter == '_'
            || letter.is_ascii_alphabetic()
            || matches!(letter, 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ÿ')
    };
    let is_plain = name.starts_with(is_letter)
        && name.chars().all(|next| is_letter(next) || next.is_ascii_digit() || next == '\'');
    if is_plain { name.into() } else { quoted(name, '\'') }
}

fn quoted(text: &str, quote: char) -> String {
    let text = text.replace('\\', "\\\\").replace(quote, &format!("\\{quote}"));
    format!("{quote}{}{quote}", text.replace('\n', "\\n").replace('\t', "\\t"))
}
