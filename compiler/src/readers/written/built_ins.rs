//! The calls of SYNTAX's built-in predicates. Their names are not case-sensitive.

use rangeguide_runtime::model::grammar::{Test, TokenSet};

use super::clauses::{WrittenCall, WrittenSymbol};
use crate::Draft;
use rangeguide_text::diagnostics::Diagnostic;

pub const NAMES: [&str; 9] =
    ["&StrEq", "&StrEqLen", "&StrLen", "&First", "&Last", "&True", "&False", "&Lex", "&Cut"];

/// No input has more tokens, and sums of such lengths still fit the tables.
const LONGEST: u32 = 100_000_000;

pub fn is_built_in(name: &str) -> bool {
    NAMES.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// The test, and those of the call's arguments that are ranges.
pub fn resolve<'a>(
    draft: &mut Draft,
    call: &'a WrittenCall,
    calls_before: usize,
) -> Result<(Test, &'a [Vec<WrittenSymbol>]), Diagnostic> {
    let misuse = |usage: &str| {
        let error = Diagnostic::error(format!("`{}` cannot take these arguments", call.name));
        error.at(call.place.clone()).hint(format!("write it as in {usage}"))
    };
    let all = &call.arguments[..];
    let none_if_empty = if matches!(all, [only] if only.is_empty()) { &[] } else { all };
    let (test, ranges) = match (call.name.to_ascii_lowercase().as_str(), all) {
        ("&streq", [_, _]) => (Test::StrEq, all),
        ("&streqlen", [_, _]) => (Test::StrEqLen, all),
        ("&streq" | "&streqlen", _) => return Err(misuse(&format!("`{}(X, Y)`", call.name))),
        ("&strlen", _) => {
            let length = number(&all[0]).filter(|_| all.len() == 2);
            let usage = || misuse(&format!("`&StrLen(2, X)`, with a number up to {LONGEST}"));
            (Test::StrLen(length.ok_or_else(usage)?), &all[1..])
        }
        (name @ ("&first" | "&last"), _) => {
            let set = token_set(draft, &all[0]).filter(|_| all.len() == 2);
            let set = set
                .ok_or_else(|| misuse(&format!("`{}(a b, X)`, with terminals first", call.name)))?;
            (if name == "&first" { Test::First(set) } else { Test::Last(set) }, &all[1..])
        }
        ("&lex", _) => {
            let set = token_set(draft, &all[0]).filter(|_| all.len() == 1);
            (
                Test::Lex(set.ok_or_else(|| misuse("`&Lex(a b)`, with terminals only"))?.terminals),
                &all[1..],
            )
        }
        ("&true", _) => (Test::True, none_if_empty),
        ("&false", _) => (Test::False, none_if_empty),
        _ if call.negated => {
            return Err(Diagnostic::error("`&Cut` cannot be negated").at(call.place.clone()));
        }
        _ => (Test::Cut { calls_before }, none_if_empty),
    };
    Ok((test, ranges))
}

fn number(argument: &[WrittenSymbol]) -> Option<u32> {
    match argument {
        [WrittenSymbol::Terminal(digits)] => {
            digits.parse().ok().filter(|&length| length <= LONGEST)
        }
        _ => None,
    }
}

fn token_set(draft: &mut Draft, written: &[WrittenSymbol]) -> Option<TokenSet> {
    let mut set = TokenSet::default();
    for symbol in written {
        match symbol {
            WrittenSymbol::Terminal(name) if name.is_empty() => set.allows_empty = true,
            WrittenSymbol::Terminal(name) => set.terminals.push(draft.terminal(name)),
            _ => return None,
        }
    }
    Some(set)
}
