//! NLTK's CFG and PCFG text: `VP -> V NP [0.7] | 'sleeps' [0.3]`.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::scanner::Scanner;
use super::written::{Module, WrittenCall, WrittenClause, WrittenSymbol};
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics, up_to_limit};
use rangeguide_text::source::Source;

const NO_FEATURES: &str = "NLTK's feature grammars are not read";

pub fn read(source: &Arc<Source>) -> Result<Module, Diagnostics> {
    let mut module = Module { source: source.clone(), clauses: Vec::new(), start: None };
    let mut scanner = Scanner::new(source);
    let lines = std::iter::from_fn(|| {
        scanner.peek()?;
        let start = scanner.clone();
        let read = line(&mut scanner, &mut module);
        if read.is_err() {
            scanner = start;
        }
        // The lines that carry a broken one on have no head, which is no error of their own.
        while scanner.take_while(|c| c != '\n').trim_end().ends_with('\\') && read.is_err() {
            scanner.next_char();
        }
        scanner.next_char();
        Some(read)
    });
    let mut errors = up_to_limit(lines.filter_map(Result::err));
    if module.clauses.iter().any(|clause| clause.probability.is_some()) {
        let bare = module.clauses.iter().filter(|clause| clause.probability.is_none());
        errors.extend(bare.map(|clause| {
            let error = Diagnostic::error("this production has no probability, but others have");
            error.at(clause.head.place.clone()).hint("end each alternative with one, as in `[0.5]`")
        }));
    }
    Diagnostics::unless_empty(errors)?;
    module.clauses = without_repeats(module.clauses);
    Ok(module)
}

fn line(scanner: &mut Scanner<'_>, module: &mut Module) -> Result<(), Diagnostic> {
    if at_line_end(scanner) {
        return Ok(());
    }
    if scanner.eat("%") {
        at_line_end(scanner);
        scanner.expect("start")?;
        at_line_end(scanner);
        let name = category(scanner)?;
        module.start = Some((name.into(), scanner.place_of(name)));
        return if at_line_end(scanner) { Ok(()) } else { Err(scanner.expected("one category")) };
    }
    let head = category(scanner)?;
    at_line_end(scanner);
    if scanner.peek() == Some('[') {
        return Err(scanner.expected("`->`").hint(NO_FEATURES));
    }
    if !["->", "-->", "→"].iter().any(|arrow| scanner.eat(arrow)) {
        return Err(scanner.expected("`->`"));
    }
    loop {
        module.clauses.push(alternative(scanner, head)?);
        if !scanner.eat("|") {
            return Ok(());
        }
    }
}

fn alternative(scanner: &mut Scanner<'_>, head: &str) -> Result<WrittenClause, Diagnostic> {
    let call = |scanner: &Scanner<'_>, name: &str, argument| WrittenCall {
        name: name.into(),
        negated: false,
        arguments: vec![argument],
        place: scanner.place_of(name),
    };
    let (mut symbols, mut body, mut probability) = (Vec::new(), Vec::new(), None);
    while !at_line_end(scanner) && scanner.peek() != Some('|') {
        if matches!(scanner.peek(), Some('\'' | '"')) {
            let word = scanner.quoted(false)?;
            symbols.extend((!word.is_empty()).then_some(WrittenSymbol::Terminal(word)));
        } else if scanner.eat("[") {
            let text = scanner.take_while(|c| c != ']' && c != '\n');
            let value = text.trim().parse().ok().filter(|value| (0.0..=1.0).contains(value));
            let error = || {
                let error = Diagnostic::error("expected a probability from 0 to 1")
                    .at(scanner.place_of(text));
                error.hint(NO_FEATURES)
            };
            probability = Some(value.ok_or_else(error)?);
            scanner.expect("]")?;
        } else {
            let variable = WrittenSymbol::Variable(format!("X{}", body.len() + 1));
            let name = category(scanner)?;
            body.push(call(scanner, name, vec![variable.clone()]));
            symbols.push(variable);
        }
    }
    Ok(WrittenClause { head: call(scanner, head, symbols), body, probability })
}

fn category<'a>(scanner: &mut Scanner<'a>) -> Result<&'a str, Diagnostic> {
    let is_first = |c: char| c.is_alphanumeric() || "_/".contains(c);
    if !scanner.peek().is_some_and(is_first) {
        return Err(scanner.expected("a category or a quoted word"));
    }
    let run = scanner.clone().take_while(|c| is_first(c) || "^<>-".contains(c));
    let name = run.split_once("->").map_or(run, |(name, _)| name.strip_suffix('-').unwrap_or(name));
    Ok(scanner.take(name.len()))
}

/// Skips spaces, and line ends after a backslash.
fn at_line_end(scanner: &mut Scanner<'_>) -> bool {
    let is_space = |c: char| c.is_whitespace() && c != '\n';
    scanner.take_while(is_space);
    let ends_line =
        |rest: &str| matches!(rest.trim_start_matches(is_space).chars().next(), None | Some('\n'));
    while scanner.rest().strip_prefix('\\').is_some_and(ends_line) {
        scanner.skip_line();
        scanner.next_char();
        scanner.take_while(is_space);
    }
    matches!(scanner.peek(), None | Some('\n' | '#'))
}

/// NLTK finds a tree once, however often its productions are listed.
fn without_repeats(clauses: Vec<WrittenClause>) -> Vec<WrittenClause> {
    let mut places: FxHashMap<_, usize> = FxHashMap::default();
    let mut distinct: Vec<WrittenClause> = Vec::new();
    for clause in clauses {
        let names: Vec<String> =
            clause.body.iter().chain([&clause.head]).map(|call| call.name.clone()).collect();
        let at = *places.entry((names, clause.head.arguments.clone())).or_insert(distinct.len());
        match distinct.get_mut(at) {
            Some(first) if first.probability < clause.probability => {
                first.probability = clause.probability
            }
            Some(_) => {}
            None => distinct.push(clause),
        }
    }
    distinct
}
