//! The text notation for PMCFG, which `docs/pmcfg.md` describes.

pub(super) mod builder;
mod resolve;
mod statement;

use std::sync::Arc;

use rangeguide_runtime::model::pmcfg::syntax::Mark;

use super::scanner::Scanner;
use crate::Parsed;
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};
use rangeguide_text::source::{Source, is_name_part};
use statement::{Rule, Statement, Written};

const ARROWS: [&str; 2] = ["<--", "←"];
const MARKS: [(&str, Mark); 5] = [
    ("BIND", Mark::Bind),
    ("SOFT_BIND", Mark::SoftBind),
    ("SOFT_SPACE", Mark::SoftSpace),
    ("CAPIT", Mark::Capital),
    ("ALL_CAPIT", Mark::AllCapitals),
];

/// Whether the first statement is one of this notation.
pub fn looks_like_pmcfg(source: &Arc<Source>) -> bool {
    let mut reader = Reader(Scanner::new(source));
    let is_started = reader.trivia().is_ok();
    let line = reader.0.rest().lines().next().unwrap_or_default();
    let has_arrow =
        line.split('"').step_by(2).any(|part| ARROWS.iter().any(|arrow| part.contains(arrow)));
    is_started && (has_arrow && !line.contains("->") || reader.statement().is_ok())
}

pub fn read(source: &Arc<Source>) -> Result<Parsed, Diagnostics> {
    let mut reader = Reader(Scanner::new(source));
    let (mut statements, mut errors) = (Vec::new(), Vec::new());
    loop {
        reader.trivia()?;
        if reader.0.peek().is_none() {
            break;
        }
        match reader.statement() {
            Ok(statement) => statements.push(statement),
            Err(error) => {
                errors.push(error);
                reader.0.skip_line();
            }
        }
    }
    resolve::grammar(source, &statements, errors)
}

struct Reader<'a>(Scanner<'a>);

impl<'a> Reader<'a> {
    fn trivia(&mut self) -> Result<(), Diagnostic> {
        self.0.skip_trivia(&["%", "//"])
    }

    fn eat(&mut self, text: &str) -> Result<bool, Diagnostic> {
        self.trivia().map(|()| self.0.eat(text))
    }

    fn expect(&mut self, text: &str) -> Result<(), Diagnostic> {
        self.trivia().and_then(|()| self.0.expect(text))
    }

    fn name(&mut self, what: &str) -> Result<&'a str, Diagnostic> {
        self.trivia()?;
        let name = self.0.take_while(|next| is_name_part(next) || "_'".contains(next));
        if name.is_empty() { Err(self.0.expected(what)) } else { Ok(name) }
    }

    fn statement(&mut self) -> Result<Statement<'a>, Diagnostic> {
        let first = self.name("a function or a category")?;
        let function = self.eat(":")?.then_some(first);
        if (first, function) == ("language", None) && self.0.peek() != Some('(') {
            let name = self.name("the name of a language")?;
            return self.expect(".").map(|()| Statement::Language(name));
        }
        let category = if function.is_some() { self.name("a category")? } else { first };
        let constituents = self.listed(|reader| reader.sequence(false))?;
        self.trivia()?;
        if !ARROWS.iter().any(|arrow| self.0.eat(arrow)) {
            return Err(self.0.expected("`<--`"));
        }
        let mut calls = Vec::new();
        while !self.eat(".")? {
            let called = self.name("a category or the final `.`")?;
            calls.push((called, self.listed(|reader| reader.name("a variable or `_`"))?));
        }
        Ok(Statement::Rule(Rule { function, category, constituents, calls }))
    }

    /// In brackets, and between commas.
    fn listed<T>(
        &mut self,
        item: impl Fn(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<Vec<T>, Diagnostic> {
        self.expect("(")?;
        let mut items = vec![item(self)?];
        while self.eat(",")? {
            items.push(item(self)?);
        }
        self.expect(")").map(|()| items)
    }

    fn sequence(&mut self, is_in_pre: bool) -> Result<Vec<Written<'a>>, Diagnostic> {
        let mut symbols = Vec::new();
        loop {
            self.trivia()?;
            symbols.push(match self.0.peek() {
                Some(',' | ')' | '/') => return Ok(symbols),
                Some('"') => Written::Tokens(self.0.quoted(true)?),
                Some('&') => self.special(is_in_pre)?,
                _ => match self.name("a token, a variable or `)`")? {
                    "ε" => continue,
                    name if !name.starts_with(char::is_uppercase) => Written::Tokens(name.into()),
                    name if is_in_pre => {
                        let error = Diagnostic::error("`&pre` holds tokens, and no variable");
                        return Err(error.at(self.0.place_of(name)).hint("put a token in quotes"));
                    }
                    name => Written::Variable(name),
                },
            });
        }
    }

    fn special(&mut self, is_in_pre: bool) -> Result<Written<'a>, Diagnostic> {
        self.0.next_char();
        let name = self.name("the name of a mark")?;
        let error = |message: &str| Diagnostic::error(message).at(self.0.place_of(name));
        match (name, MARKS.iter().find(|(known, _)| *known == name)) {
            (_, Some(&(_, mark))) => Ok(Written::Mark(mark)),
            ("nonExist", _) => Ok(Written::Missing),
            ("pre", _) if is_in_pre => Err(error("a `&pre` cannot stand inside another")),
            ("pre", _) => {
                let mut forms = self.listed(Self::form)?;
                match forms.iter().position(|(_, beginnings)| beginnings.is_empty()) {
                    Some(at) if at + 1 == forms.len() => {
                        Ok(Written::Pre(forms.remove(at).0, forms))
                    }
                    _ => Err(Diagnostic::error(
                        "the last form of `&pre`, and no other, is the default",
                    )
                    .at(self.0.place_of(name))
                    .hint("as in &pre(an / a e i o, a)")),
                }
            }
            _ => {
                let known = MARKS.iter().map(|(known, _)| *known).chain(["nonExist", "pre"]);
                Err(error(&format!("there is no mark `&{name}`")).suggest(name, known))
            }
        }
    }

    fn form(&mut self) -> Result<(Vec<Written<'a>>, Vec<String>), Diagnostic> {
        let (form, mut beginnings) = (self.sequence(true)?, Vec::new());
        if self.eat("/")? {
            for written in self.sequence(true)? {
                let Written::Tokens(text) = written else {
                    return Err(self.0.error("only the beginnings of tokens can follow `/`"));
                };
                beginnings.push(text);
            }
        }
        Ok((form, beginnings))
    }
}
