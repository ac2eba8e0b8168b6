//! From the statements of a text to a PMCFG.

use std::sync::Arc;

use rangeguide_runtime::model::pmcfg::syntax::{
    Concrete, Label, Literal, Pmcfg, Pre, Production, Symbol,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::ConcreteBuilder;
use super::statement::{Rule, Statement, Written};
use crate::Parsed;
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};
use rangeguide_text::source::Source;

const MOST_CALLS: usize = 1000;

/// Names in the order of their first use, each with its number of arguments or constituents there.
#[derive(Default)]
struct Names<'a> {
    in_order: Vec<&'a str>,
    known: FxHashMap<&'a str, (u32, usize)>,
}

struct Resolver<'a> {
    source: &'a Arc<Source>,
    functions: Names<'a>,
    categories: Names<'a>,
    errors: Vec<Diagnostic>,
}

/// `errors` are those of the statements that could not be read.
pub fn grammar<'a>(
    source: &'a Arc<Source>,
    statements: &[Statement<'a>],
    errors: Vec<Diagnostic>,
) -> Result<Parsed, Diagnostics> {
    let mut languages: Vec<(&str, Vec<&Rule<'a>>)> = Vec::new();
    for statement in statements {
        match (statement, languages.last_mut()) {
            (Statement::Language(name), _) => languages.push((name, Vec::new())),
            (Statement::Rule(rule), Some((_, rules))) => rules.push(rule),
            (Statement::Rule(rule), None) => languages.push(("Main", vec![rule])),
        }
    }
    let is_whole = errors.is_empty();
    let (functions, categories) = Default::default();
    let mut resolver = Resolver { source, functions, categories, errors };
    for (name, rules) in &languages {
        // A rule that could not be read would make its category look undefined.
        resolver.check_categories(rules, is_whole);
        let same = languages.iter().find(|(other, _)| other == name).map(|(first, _)| *first);
        if same.is_some_and(|first| !std::ptr::eq(first, *name)) {
            resolver.report(name, format!("there is a language `{name}` already"));
        }
    }
    let concretes: Vec<_> =
        languages.iter().map(|(name, rules)| resolver.concrete(name, rules)).collect();
    let Resolver { functions, categories, mut errors, .. } = resolver;
    if categories.in_order.is_empty() && is_whole {
        errors.push(Diagnostic::error(format!("{} has no rules", source.name)));
    }
    Diagnostics::unless_empty(errors)?;
    let owned = |names: Names<'_>| names.in_order.into_iter().map(Into::into).collect();
    let (functions, categories) = (owned(functions), owned(categories));
    let mut pmcfg = Pmcfg { functions, categories, concretes, ..Pmcfg::default() };
    pmcfg.signatures = pmcfg.signatures_in_use();
    pmcfg.validate().map_err(|cause| Diagnostic::error(format!("{}: {cause}", source.name)))?;
    Ok(Parsed::Pmcfg { pmcfg: pmcfg.into(), warnings: Vec::new(), guessed_start: None })
}

impl<'a> Names<'a> {
    /// Its number, and its size at its first use.
    fn add(&mut self, name: &'a str, size: usize) -> (u32, usize) {
        *self.known.entry(name).or_insert_with(|| {
            self.in_order.push(name);
            (self.in_order.len() as u32 - 1, size)
        })
    }
}

fn literal_named(name: &str) -> Option<Literal> {
    Literal::ALL.into_iter().find(|kind| kind.name() == name)
}

impl<'a> Resolver<'a> {
    fn error(&self, at: &str, message: String) -> Diagnostic {
        Diagnostic::error(message).at(self.source.place_of(at))
    }

    fn report(&mut self, at: &str, message: String) {
        self.errors.push(self.error(at, message));
    }

    /// Languages share the names of categories, but not their constituents.
    fn check_categories(&mut self, rules: &[&Rule<'a>], is_whole: bool) {
        let mut defined = Names::default();
        rules.iter().for_each(|rule| _ = defined.add(rule.category, rule.constituents.len()));
        for rule in rules {
            let calls = rule.calls.iter().map(|(name, variables)| (*name, variables.len()));
            for (name, size) in [(rule.category, rule.constituents.len())].into_iter().chain(calls)
            {
                self.categories.add(name, 0);
                match defined
                    .known
                    .get(name)
                    .map(|&(_, first)| first)
                    .or(literal_named(name).map(|_| 1))
                {
                    Some(first) if first != size => self.report(
                        name,
                        format!("`{name}` has {first} constituents, but here it has {size}"),
                    ),
                    None if is_whole => {
                        let error = self.error(name, format!("no rule defines `{name}`"));
                        let near =
                            defined.in_order.iter().copied().filter(|_| self.errors.len() < 20);
                        self.errors.push(error.suggest(name, near));
                    }
                    _ => {}
                }
            }
        }
    }

    fn concrete(&mut self, name: &str, rules: &[&Rule<'a>]) -> Concrete {
        let mut builder = ConcreteBuilder::new(name.into());
        for rule in rules {
            let label = self.label(rule);
            let variables = self.variables(rule);
            let first = builder.concrete.sequences.len() as u32;
            for written in &rule.constituents {
                let symbols = self.symbols(written, &variables, &mut builder);
                builder.concrete.sequences.push(symbols);
            }
            let concrete = &mut builder.concrete;
            concrete.linearizations.push(first..concrete.sequences.len() as u32);
            let linearization = Some(concrete.linearizations.len() as u32 - 1);
            let arguments = rule.calls.iter().map(|(name, _)| builder.category(*name)).collect();
            let category = builder.category(rule.category);
            builder.add(category, Production { label, linearization, arguments });
        }
        let defined: FxHashSet<&str> = rules.iter().map(|rule| rule.category).collect();
        let root = |(&name, origin): (&&'a str, u32)| {
            if let Some(kind) = literal_named(name).filter(|_| !defined.contains(name)) {
                builder.add_literal(name, kind);
            }
            builder.set_origin(name, origin);
            Some(builder.category(name))
        };
        let roots = self.categories.in_order.iter().zip(0..).map(root).collect();
        builder.finish(roots)
    }

    fn label(&mut self, rule: &Rule<'a>) -> Label {
        let calls = rule.calls.len();
        let Some(name) = rule.function else {
            if calls != 1 {
                let error =
                    self.error(rule.category, "this rule needs a name for its function".into());
                self.errors.push(error.hint(format!(
                    "as in `name: {}(…`; only a rule with one call may lack one",
                    rule.category
                )));
            }
            return Label::Transparent;
        };
        let (function, arity) = self.functions.add(name, calls);
        if arity != calls {
            self.report(
                name,
                format!("`{name}` takes {arity} arguments, but this rule has {calls}"),
            );
        } else if calls > MOST_CALLS {
            self.report(
                name,
                format!("`{name}` has {calls} arguments, and the limit is {MOST_CALLS}"),
            );
        }
        Label::Function(function)
    }

    fn variables(&mut self, rule: &Rule<'a>) -> FxHashMap<&'a str, Symbol> {
        let mut variables = FxHashMap::default();
        for ((_, names), argument) in rule.calls.iter().zip(0..=u16::MAX) {
            for (&name, constituent) in names.iter().zip(0..).filter(|(name, _)| **name != "_") {
                if !name.starts_with(char::is_uppercase) {
                    self.report(name, format!("`{name}` is no variable, since it has no capital"));
                } else if variables
                    .insert(name, Symbol::Argument { argument, constituent })
                    .is_some()
                {
                    self.report(name, format!("`{name}` stands twice in the calls"));
                }
            }
        }
        variables
    }

    fn symbols(
        &mut self,
        written: &[Written<'a>],
        variables: &FxHashMap<&str, Symbol>,
        builder: &mut ConcreteBuilder<&'a str>,
    ) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        for next in written {
            match next {
                Written::Tokens(text) => {
                    symbols.extend(text.split_whitespace().map(|word| builder.token(word)))
                }
                Written::Mark(mark) => symbols.push(Symbol::Mark(*mark)),
                Written::Missing => symbols.push(Symbol::Missing),
                Written::Variable(name) => match variables.get(name) {
                    Some(&symbol) => symbols.push(symbol),
                    None => {
                        let error = self.error(name, format!("no call has the variable `{name}`"));
                        self.errors.push(error.hint("a token with a capital needs quotes"));
                    }
                },
                Written::Pre(default, forms) => {
                    let mut form = |written| self.symbols(written, variables, builder);
                    let default = form(default);
                    let forms = forms
                        .iter()
                        .map(|(listed, before)| (form(listed), before.clone()))
                        .collect();
                    symbols.push(builder.pre(Pre { default, forms }));
                }
            }
        }
        symbols
    }
}
