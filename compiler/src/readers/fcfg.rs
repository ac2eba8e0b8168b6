//! NLTK's feature grammars: `S[SEM=<?vp(?np)>] -> NP[NUM=?n, SEM=?np] VP[NUM=?n, SEM=?vp]`.
//!
//! Each production becomes a clause over the names of its categories, with its features beside it.

use std::sync::Arc;

use rangeguide_runtime::model::Kind;
use rangeguide_runtime::model::fcfg::CategoryReader;
use rangeguide_runtime::model::fcfg::production::{Category, Fcfg};
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics, up_to_limit};
use rangeguide_text::source::{Place, Source, is_name_part};
use rustc_hash::FxHashSet;

use super::nltk::{ARROWS, at_line_end, printed_start, quoted, skip_rest_of_line};
use super::scanner::Scanner;
use super::written::{self, Module, WrittenCall, WrittenClause, WrittenSymbol};
use crate::Draft;

/// Whether a text whose first line is this has productions, and some category with features.
pub fn looks_like_fcfg(source: &Source, first_line: &str) -> bool {
    let after_name = first_line.trim_start_matches(|c| is_name_part(c) || "_-".contains(c));
    let is_production = (after_name.len() < first_line.len() || first_line.starts_with("[*type*"))
        && (first_line.contains("->") || first_line.ends_with('\\'))
        && after_name.trim_start().starts_with(['[', '/', '-', '>']);
    (is_production || printed_start(first_line).is_some()) && source.text.lines().any(has_features)
}

fn has_features(line: &str) -> bool {
    // Any text may stand in a word or in a comment.
    let mut outside = line.split('#').take(1).flat_map(|code| code.split(['\'', '"']).step_by(2));
    let is_feature = |inside: &str| match inside.trim_start().strip_prefix(['+', '-']) {
        Some(name) => name.starts_with(char::is_alphabetic),
        None => inside.split(']').next().is_some_and(|features| features.contains('=')),
    };
    outside.any(|text| {
        text.contains("/?") || text.contains("[] ->") || text.split('[').skip(1).any(is_feature)
    })
}

pub fn read(source: &Arc<Source>) -> Result<Draft, Diagnostics> {
    let mut reader = Reader::default();
    let mut scanner = Scanner::new(source);
    let lines = std::iter::from_fn(|| {
        scanner.peek().filter(|_| reader.refusal.is_none())?;
        let start = scanner.clone();
        let read = reader.line(&mut scanner);
        skip_rest_of_line(&mut scanner, read.is_err().then_some(start));
        Some(read)
    });
    let errors = up_to_limit(lines.filter_map(Result::err));
    // A construct is mostly used on many lines, and the first of those says it all.
    Diagnostics::unless_empty(reader.refusal.take().map_or(errors, |refusal| vec![refusal]))?;
    let Reader { categories, mut clauses, mut productions, start, .. } = reader;

    // NLTK finds a tree once, however often its productions are listed.
    let mut seen = FxHashSet::default();
    let is_new = Vec::from_iter(clauses.iter().zip(&productions).map(|(clause, production)| {
        let parts = Vec::from_iter(production.iter().map(|it| (&it.name, &it.features)));
        seen.insert((&clause.head.arguments, parts))
    }));
    let (mut of_clauses, mut of_productions) = (is_new.iter(), is_new.iter());
    clauses.retain(|_| of_clauses.next() == Some(&true));
    productions.retain(|_| of_productions.next() == Some(&true));

    let named = start.as_ref().map(|(category, place)| (category.name.to_string(), place.clone()));
    let mut draft =
        written::resolve(&[Module { source: source.clone(), clauses, start: named }], &[])?;
    let start = start.map_or_else(|| productions[0][0].clone(), |(category, _)| category);
    let start = Some((draft.model.grammar.start, start));
    draft.model.kind = Kind::Fcfg(Arc::new(Fcfg { names: categories.names, productions, start }));
    Ok(draft)
}

#[derive(Default)]
struct Reader {
    categories: CategoryReader,
    clauses: Vec<WrittenClause>,
    productions: Vec<Vec<Category>>,
    start: Option<(Category, Place)>,
    /// The first construct that is not read.
    refusal: Option<Diagnostic>,
}

impl Reader {
    fn refuse(&mut self, error: Diagnostic) -> Diagnostic {
        self.refusal.insert(error).clone()
    }

    fn line(&mut self, scanner: &mut Scanner<'_>) -> Result<(), Diagnostic> {
        if let Some(start) = printed_start(scanner.clone().take_while(|c| c != '\n')) {
            self.start = Some(self.category(&mut scanner.within(start), 0)?);
            return Ok(());
        }
        if at_line_end(scanner) {
            return Ok(());
        }
        if scanner.eat("%") {
            return self.directive(scanner);
        }
        let head = self.category(scanner, 0)?;
        at_line_end(scanner);
        if !ARROWS.iter().any(|arrow| scanner.eat(arrow)) {
            return Err(scanner.expected("`->`"));
        }
        loop {
            self.alternative(scanner, &head)?;
            if !scanner.eat("|") {
                return Ok(());
            }
        }
    }

    fn directive(&mut self, scanner: &mut Scanner<'_>) -> Result<(), Diagnostic> {
        at_line_end(scanner);
        match scanner.take_while(char::is_alphabetic) {
            "start" => {}
            "" => return Err(scanner.expected("`start`")),
            other => {
                let error = Diagnostic::error(format!("the directive `%{other}` is not read"));
                let hint = "NLTK has only `%start`; to include a file, copy its lines here";
                return Err(self.refuse(error.at(scanner.place_of(other)).hint(hint)));
            }
        }
        at_line_end(scanner);
        self.start = Some(self.category(scanner, 0)?);
        if at_line_end(scanner) { Ok(()) } else { Err(scanner.expected("one category")) }
    }

    fn alternative(
        &mut self,
        scanner: &mut Scanner<'_>,
        (head, place): &(Category, Place),
    ) -> Result<(), Diagnostic> {
        let call = |category: &Category, place, argument| WrittenCall {
            name: category.name.to_string(),
            negated: false,
            arguments: vec![argument],
            place,
        };
        let (mut symbols, mut body, mut production) = (Vec::new(), Vec::new(), vec![head.clone()]);
        while !at_line_end(scanner) && scanner.peek() != Some('|') {
            let in_brackets = scanner.rest().strip_prefix('[');
            if matches!(scanner.peek(), Some('\'' | '"')) {
                let word = quoted(scanner)?;
                symbols.extend((!word.is_empty()).then_some(WrittenSymbol::Terminal(word)));
            } else if in_brackets.is_some_and(|it| it.starts_with(|c: char| c.is_ascii_digit())) {
                let error = scanner.error("a probability in a feature grammar is not read");
                return Err(self.refuse(error.hint("give the weights with --weights")));
            } else {
                let variable = WrittenSymbol::Variable(format!("X{}", production.len()));
                let (category, place) = self.category(scanner, production.len())?;
                body.push(call(&category, place, vec![variable.clone()]));
                symbols.push(variable);
                production.push(category);
            }
        }
        let head = call(head, place.clone(), symbols);
        self.clauses.push(WrittenClause { head, body, probability: None });
        self.productions.push(production);
        Ok(())
    }

    fn category(
        &mut self,
        scanner: &mut Scanner<'_>,
        place: usize,
    ) -> Result<(Category, Place), Diagnostic> {
        let text = scanner.rest();
        let category = self.categories.read(text, place).map_err(|fault| {
            let error = Diagnostic::error(fault.message).at(scanner.place_of(&text[fault.range]));
            if fault.is_refusal { self.refuse(error) } else { error }
        })?;
        let written = scanner.take(category.text.len());
        let place = scanner.place_of(written);
        // Such a name is that of a built-in predicate.
        if category.name.starts_with('&') {
            let error = Diagnostic::error("a category whose name begins with `&` is not read");
            return Err(self.refuse(error.at(place)));
        }
        Ok((category, place))
    }
}
