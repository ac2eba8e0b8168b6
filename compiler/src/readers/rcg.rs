//! `.rcg` text: the notation of the SYNTAX system, and a few more spellings.

use std::sync::Arc;

use super::scanner::Scanner;
use super::written::{Module, WrittenCall, WrittenClause, WrittenSymbol};
use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::source::Source;

const ARROWS: [&str; 4] = ["-->", "->", "→", "="];

pub fn read(source: &Arc<Source>) -> Result<Module, Diagnostics> {
    let mut reader = Reader { scanner: Scanner::new(source) };
    let (mut clauses, mut errors) = (Vec::new(), Vec::new());
    loop {
        match reader.next_clause() {
            Ok(Some(clause)) => clauses.push(clause),
            Ok(None) => break,
            Err(error) => {
                errors.push(error);
                reader.skip_to_next_clause();
            }
        }
    }
    Diagnostics::unless_empty(errors)?;
    Ok(Module { source: source.clone(), clauses, start: None })
}

struct Reader<'a> {
    scanner: Scanner<'a>,
}

impl Reader<'_> {
    fn next_clause(&mut self) -> Result<Option<WrittenClause>, Diagnostic> {
        self.skip_between_calls()?;
        if self.scanner.peek().is_none() {
            return Ok(None);
        }
        let head = self.call(false)?;
        self.skip_between_calls()?;
        if !self.eat_arrow() {
            return Err(self.scanner.expected("`-->`"));
        }
        let mut body: Vec<WrittenCall> = Vec::new();
        let mut ends = [self.scanner.clone(), self.scanner.clone()];
        loop {
            self.skip_between_calls()?;
            if self.scanner.eat(".") || self.scanner.eat(";") {
                break;
            }
            // A second arrow shows that the last call was the head of the next clause.
            let is_at_end = self.scanner.peek().is_none();
            if is_at_end || !body.is_empty() && self.eat_arrow() {
                let end = &ends[usize::from(is_at_end)];
                return Err(Diagnostic::error("this clause has no full stop")
                    .at(end.since(end))
                    .hint("add `.` here"));
            }
            if !self.scanner.eat(",") && !self.eat_epsilon() {
                let negated =
                    self.scanner.eat("!") || self.scanner.eat("-") || self.scanner.eat("¬");
                self.scanner.skip_spaces();
                body.push(self.call(negated)?);
                ends = [ends[1].clone(), self.scanner.clone()];
            }
        }
        // SYNTAX runs the C function of an `@action` on the finished forest.
        self.skip_between_calls()?;
        if self.scanner.eat("@") {
            self.scanner.take_while(|c| c.is_alphanumeric() || c == '_');
        }
        Ok(Some(WrittenClause { head, body, probability: None }))
    }

    fn eat_arrow(&mut self) -> bool {
        ARROWS.iter().any(|arrow| self.scanner.eat(arrow))
    }

    fn eat_epsilon(&mut self) -> bool {
        let after = self.scanner.rest().strip_prefix('ε');
        after.is_some_and(|after| after.trim_start().starts_with(['.', ';']))
            && self.scanner.eat("ε")
    }

    fn call(&mut self, negated: bool) -> Result<WrittenCall, Diagnostic> {
        let start = self.scanner.clone();
        let name = match self.scanner.peek() {
            Some('"') => self.scanner.quoted(true)?,
            Some(first) if first.is_alphanumeric() || "&_".contains(first) => {
                self.scanner.take_while(|c| !c.is_whitespace() && !"(),%\"".contains(c)).into()
            }
            _ => return Err(self.scanner.expected("the name of a predicate")),
        };
        let after_name = self.scanner.clone();
        self.scanner.skip_trivia(&["%"])?;
        let opened = self.scanner.clone();
        if !self.scanner.eat("(") {
            let error = Diagnostic::error(format!("`{name}` has no arguments in parentheses"));
            return Err(error.at(after_name.since(&start)).hint(format!("write `{name}(X)`")));
        }
        let mut arguments = vec![Vec::new()];
        loop {
            self.scanner.skip_trivia(&["%"])?;
            let last = arguments.len() - 1;
            if self.scanner.eat(")") {
                return Ok(WrittenCall {
                    name,
                    negated,
                    arguments,
                    place: self.scanner.since(&start),
                });
            } else if self.scanner.eat(",") {
                arguments.push(Vec::new());
            } else if matches!(self.scanner.peek(), None | Some('('))
                || self.scanner.rest().starts_with("-->")
            {
                return Err(opened.error("this `(` is never closed"));
            } else {
                arguments[last].extend(self.symbol()?);
            }
        }
    }

    /// `None` for ε.
    fn symbol(&mut self) -> Result<Option<WrittenSymbol>, Diagnostic> {
        if self.scanner.eat("...") {
            return Ok(Some(WrittenSymbol::Anything));
        }
        if self.scanner.peek() == Some('"') {
            return Ok(Some(WrittenSymbol::Terminal(self.scanner.quoted(true)?)));
        }
        if self.scanner.eat("\\") {
            let escaped =
                self.scanner.next_char().ok_or_else(|| self.scanner.expected("a character"))?;
            return Ok(Some(WrittenSymbol::Terminal(escaped.into())));
        }
        let run =
            self.scanner.clone().take_while(|c| !c.is_whitespace() && !"(),%\"\\".contains(c));
        let word = self.scanner.take(run.find("...").unwrap_or(run.len()));
        Ok(match word {
            "ε" => None,
            _ if word.starts_with(char::is_uppercase) => Some(WrittenSymbol::Variable(word.into())),
            _ => Some(WrittenSymbol::Terminal(word.into())),
        })
    }

    /// SYNTAX also passes over Prolog goals in braces, and terms in a second pair of parentheses.
    fn skip_between_calls(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.scanner.skip_trivia(&["%"])?;
            let (open, close) = match self.scanner.peek() {
                Some('{') => ('{', '}'),
                Some('(') if self.scanner.follows(')') => ('(', ')'),
                _ => return Ok(()),
            };
            let opened = self.scanner.clone();
            let mut depth = 0usize;
            loop {
                match self.scanner.next_char() {
                    None => return Err(opened.error(format!("this `{open}` is never closed"))),
                    Some('\\') => drop(self.scanner.next_char()),
                    Some(next) if next == open => depth += 1,
                    Some(next) if next == close && depth == 1 => break,
                    Some(next) if next == close => depth -= 1,
                    Some(_) => {}
                }
            }
        }
    }

    /// Goes to the next line that has an arrow and is not indented.
    fn skip_to_next_clause(&mut self) {
        loop {
            self.scanner.skip_line();
            self.scanner.next_char();
            let line = self.scanner.clone().take_while(|c| c != '\n');
            let is_head = line.starts_with(char::is_alphabetic)
                && ARROWS.iter().any(|arrow| line.contains(arrow));
            if is_head || self.scanner.peek().is_none() {
                return;
            }
        }
    }
}
