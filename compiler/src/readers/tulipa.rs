//! TuLiPA's RCG text, one clause a line: `a([a][_X],[Eps]) --> a([_X],[_Y])`.

use std::sync::Arc;

use super::scanner::Scanner;
use super::written::{self, Module, WrittenCall, WrittenClause, WrittenSymbol};
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};
use rangeguide_text::source::Source;

pub fn read(source: &Arc<Source>) -> Result<Module, Diagnostics> {
    let (mut clauses, mut start) = (Vec::new(), None);
    let read = Scanner::each_line(source, |mut line| {
        if line.eat("#") {
            // With no name or several words after it, `start` only begins a comment.
            let name = line.rest().trim().strip_prefix("start").map(str::trim);
            if let Some(name) = name.filter(|name| name.split_whitespace().count() == 1) {
                start = Some((name.to_owned(), line.place_of(name)));
            }
        } else if !line.eat("%") {
            clauses.push(clause(&mut line)?);
        }
        Ok(())
    });
    if let Err(errors) = read {
        let module = [Module { source: source.clone(), clauses, start: None }];
        return Err(written::resolve_after(errors.to_vec(), &module, &[]).err().unwrap_or(errors));
    }
    let default = clauses.iter().find(|clause| clause.head.name == "S");
    let start = start.or(default.map(|clause| ("S".into(), clause.head.place.clone())));
    Ok(Module { source: source.clone(), clauses, start })
}

fn clause(line: &mut Scanner<'_>) -> Result<WrittenClause, Diagnostic> {
    let head = call(line)?;
    line.skip_spaces();
    line.expect("-->")?;
    let mut body = Vec::new();
    loop {
        line.take_while(|c| c.is_whitespace() || c == ',');
        let rest = line.rest().trim_end_matches('.').trim_end();
        if ["", "[eps]", "eps"].iter().any(|end| rest.eq_ignore_ascii_case(end)) {
            return Ok(WrittenClause { head, body, probability: None });
        }
        body.push(call(line)?);
    }
}

fn call(line: &mut Scanner<'_>) -> Result<WrittenCall, Diagnostic> {
    let start = line.clone();
    let name = line.take_while(|c| c != '(' && !c.is_whitespace());
    if name.is_empty() {
        return Err(line.expected("the name of a predicate"));
    }
    line.skip_spaces();
    line.expect("(")?;
    let mut arguments = vec![Vec::new()];
    loop {
        line.skip_spaces();
        let last = arguments.len() - 1;
        if line.eat(")") {
            return Ok(WrittenCall {
                name: name.into(),
                negated: false,
                arguments,
                place: line.since(&start),
            });
        } else if line.eat(",") {
            arguments.push(Vec::new());
        } else if line.eat("[") {
            let text = line.take_while(|c| c != ']');
            line.expect("]")?;
            arguments[last].extend(match text.strip_prefix('_') {
                Some(variable) => Some(WrittenSymbol::Variable(variable.into())),
                None if text.eq_ignore_ascii_case("eps") => None,
                None => Some(WrittenSymbol::Terminal(text.into())),
            });
        } else {
            return Err(line.expected("`[`, `,` or `)`"));
        }
    }
}
