//! `.rcg` text: the notation of the SYNTAX system, and a few more spellings.

use std::sync::Arc;

use super::Context;
use super::scanner::Scanner;
use super::written::{self, MOST_ERRORS, Module, WrittenCall, WrittenClause, WrittenSymbol};
use crate::Draft;
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};
use rangeguide_text::source::{Source, is_name_part};

const ARROWS: [&str; 4] = ["-->", "->", "→", "="];

/// A grammar with the modules that are linked to it.
pub fn read_grammar(source: &Arc<Source>, context: &Context<'_>) -> Result<Draft, Diagnostics> {
    let mut errors = Vec::new();
    let (mut main, has_dependencies) = read_module(source, &mut errors);
    let lexicon = has_dependencies.map(|kind| written::Lexicon::take_from(&mut main, kind));
    let linked = context.modules.iter().map(|linked| read_module(linked, &mut errors).0);
    let modules: Vec<Module> = std::iter::once(main).chain(linked).collect();
    let mut draft = written::resolve_after(errors, &modules, &context.externals)?;
    if let Some(lexicon) = lexicon {
        lexicon.add_to(&mut draft);
    }
    Ok(draft)
}

/// One module, to be linked to a grammar of another format.
pub fn read(source: &Arc<Source>) -> Result<Module, Diagnostics> {
    let mut errors = Vec::new();
    let (module, _) = read_module(source, &mut errors);
    Diagnostics::unless_empty(errors).map(|()| module)
}

/// The clauses that can be read and, for a treebank grammar, whether it has dependencies.
fn read_module(source: &Arc<Source>, errors: &mut Vec<Diagnostic>) -> (Module, Option<bool>) {
    let mut reader = Reader { scanner: Scanner::new(source), has_dependencies: None };
    let mut clauses = Vec::new();
    while errors.len() < MOST_ERRORS {
        let start = reader.scanner.clone();
        match reader.next_clause() {
            Ok(Some(clause)) => clauses.push(clause),
            Ok(None) => break,
            Err(error) => {
                errors.push(error);
                errors.extend((errors.len() == MOST_ERRORS).then(written::too_many_errors));
                reader.scanner = start;
                reader.skip_broken_clause();
            }
        }
    }
    (Module { source: source.clone(), clauses, start: None }, reader.has_dependencies)
}

#[derive(Clone)]
struct Reader<'a> {
    scanner: Scanner<'a>,
    has_dependencies: Option<bool>,
}

impl Reader<'_> {
    fn next_clause(&mut self) -> Result<Option<WrittenClause>, Diagnostic> {
        self.skip_between_calls()?;
        if self.has_dependencies.is_none() && self.scanner.eat("#treebank") {
            self.has_dependencies = Some(self.treebank_kind()?);
            self.skip_between_calls()?;
        }
        if self.scanner.peek().is_none() {
            return Ok(None);
        }
        let head = self.call(false)?;
        self.skip_between_calls()?;
        if !self.eat_arrow() {
            return Err(self.scanner.expected("`-->`"));
        }
        let (mut body, mut probability) = (Vec::new(), None);
        loop {
            let end = self.scanner.clone();
            let no_full_stop = || {
                let error = Diagnostic::error("this clause has no full stop");
                error.at(end.since(&end)).hint("add `.` here")
            };
            self.skip_between_calls()?;
            if self.scanner.eat(".") || self.scanner.eat(";") {
                break;
            } else if self.scanner.peek().is_none() || probability.is_some() {
                return Err(no_full_stop());
            } else if self.scanner.peek() == Some('[') {
                probability = Some(self.weight()?);
            } else if !self.scanner.eat(",") && !self.eat_epsilon() {
                let negated =
                    self.scanner.eat("!") || self.scanner.eat("-") || self.scanner.eat("¬");
                self.scanner.skip_spaces();
                body.push(self.call(negated)?);
                // A second arrow shows that this call is the head of the next clause.
                if self.clone().eat_next_arrow() {
                    return Err(no_full_stop());
                }
            }
        }
        // SYNTAX runs the C function of an `@action` on the finished forest.
        let mut ahead = self.clone();
        if ahead.skip_between_calls().is_ok() && ahead.scanner.eat("@") {
            ahead.scanner.take_while(|c| is_name_part(c) || c == '_');
            *self = ahead;
        }
        Ok(Some(WrittenClause { head, body, probability }))
    }

    /// Whether it is dependencies.
    fn treebank_kind(&mut self) -> Result<bool, Diagnostic> {
        self.scanner.take_while(|c| c.is_whitespace() && c != '\n');
        let mut ahead = self.scanner.clone();
        let has_dependencies = match ahead.take_while(char::is_alphanumeric) {
            "phrases" => false,
            "dependencies" => true,
            _ => return Err(self.scanner.expected("`phrases` or `dependencies`")),
        };
        self.scanner = ahead;
        Ok(has_dependencies)
    }

    fn weight(&mut self) -> Result<f64, Diagnostic> {
        self.scanner.expect("[")?;
        let text = self.scanner.take_while(|c| c != ']' && c != '\n');
        self.scanner.expect("]")?;
        written::number(text).filter(|&weight| weight <= 1.0).ok_or_else(|| {
            let error = Diagnostic::error("a weight is a probability from 0 to 1");
            error.at(self.scanner.place_of(text)).hint("write it as `[0.25]` or `[1/4]`")
        })
    }

    fn eat_next_arrow(&mut self) -> bool {
        self.skip_between_calls().is_ok() && self.eat_arrow()
    }

    fn eat_arrow(&mut self) -> bool {
        ARROWS.iter().any(|arrow| self.scanner.eat(arrow))
    }

    fn eat_epsilon(&mut self) -> bool {
        let after = self.scanner.rest().strip_prefix('ε');
        after.is_some_and(|after| after.trim_start().starts_with(['.', ';', '[']))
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
        let run = &run[..run.find("...").unwrap_or(run.len())];
        // In SYNTAX a terminal of digits ends at its last digit, so `0X` is `0` and then `X`.
        let digits = run.find(|c: char| !c.is_ascii_digit()).filter(|&digits| digits > 0);
        let before_variable =
            digits.filter(|&digits| run[digits..].starts_with(char::is_uppercase));
        let word = self.scanner.take(before_variable.unwrap_or(run.len()));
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
                    // A bracket that is closed only in a later clause would hide all between.
                    Some('\n') if self.is_at_clause() => {
                        let error = format!("this `{open}` is not closed before the next clause");
                        return Err(opened.error(error));
                    }
                    Some('\\') => drop(self.scanner.next_char()),
                    Some(next) if next == open => depth += 1,
                    Some(next) if next == close && depth == 1 => break,
                    Some(next) if next == close => depth -= 1,
                    Some(_) => {}
                }
            }
        }
    }

    /// Whether a head and an arrow come next on this line.
    fn is_at_clause(&self) -> bool {
        let mut ahead = self.clone();
        ahead.scanner.take_while(|c| c.is_whitespace() && c != '\n');
        ahead.call(false).is_ok() && {
            ahead.scanner.skip_spaces();
            ahead.eat_arrow()
        }
    }

    /// From the start of a clause to that of the next: past a full stop, or to a line with a head.
    fn skip_broken_clause(&mut self) {
        if self.scanner.skip_trivia(&["%"]).is_err() {
            // The comment that is never closed has been reported, and holds all the rest.
            self.scanner.take_while(|_| true);
        }
        let mut last = ' ';
        while let Some(next) = self.scanner.peek() {
            let mut ahead = self.scanner.clone();
            let is_skipped = match next {
                '"' => ahead.quoted(true).is_ok(),
                '%' => !ahead.take_while(|c| c != '\n').is_empty(),
                '/' => ahead.rest().starts_with("/*") && ahead.skip_trivia(&[]).is_ok(),
                _ => false,
            };
            if is_skipped {
                self.scanner = ahead;
                continue;
            }
            self.scanner.next_char();
            let is_past = match next {
                '.' | ';' => {
                    ")]>".contains(last) && self.scanner.peek().is_none_or(char::is_whitespace)
                }
                '\n' => {
                    let line = self.scanner.clone().take_while(|c| c != '\n');
                    let has_arrow = ARROWS.iter().any(|arrow| line.contains(arrow));
                    self.is_at_clause() || has_arrow && line.starts_with(char::is_alphabetic)
                }
                _ => false,
            };
            if is_past {
                return;
            }
            if !next.is_whitespace() {
                last = next;
            }
        }
    }
}
