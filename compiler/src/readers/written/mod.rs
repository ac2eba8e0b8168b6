//! Clauses as they are written, by name, and their resolution to a grammar.

mod built_ins;
mod clauses;

use std::collections::BTreeMap;

use rangeguide_runtime::base::ids::{PredicateId, VariableId};
use rangeguide_runtime::model::Kind;
use rangeguide_runtime::model::grammar::{
    Argument, Arguments, Call, Clause, Condition, Symbol, Test,
};
use rangeguide_runtime::model::treebank::{LexicalPredicate, Reading, Treebank};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Draft;
pub use clauses::{Module, WrittenCall, WrittenClause, WrittenSymbol};
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics, nearest};
use rangeguide_text::source::is_name_part;

/// Finding the line of an error takes a pass over the text, and so can going on after one.
pub const MOST_ERRORS: usize = 1000;

pub fn too_many_errors() -> Diagnostic {
    Diagnostic::error(format!("the rest is not checked, after {MOST_ERRORS} errors"))
}

pub fn resolve(modules: &[Module], externals: &[&str]) -> Result<Draft, Diagnostics> {
    resolve_after(Vec::new(), modules, externals)
}

/// Adds to the errors of a reader those of the clauses that it could read.
pub fn resolve_after(
    mut errors: Vec<Diagnostic>,
    modules: &[Module],
    externals: &[&str],
) -> Result<Draft, Diagnostics> {
    let clauses = || modules.iter().flat_map(|module| &module.clauses);
    let mut resolver = Resolver {
        draft: Draft::default(),
        externals,
        defined: clauses().map(|clause| clause.head.name.as_str()).collect(),
        predicates: FxHashMap::default(),
        module: 0,
        variables: Vec::new(),
        variable_ids: FxHashMap::default(),
    };
    for (index, module) in modules.iter().enumerate() {
        resolver.module = index;
        if module.clauses.is_empty() && errors.is_empty() {
            errors.push(
                Diagnostic::error("this grammar has no clauses").at(module.source.place(0..0)),
            );
        }
        for clause in &module.clauses {
            if errors.len() < MOST_ERRORS {
                resolver.add(clause, &mut errors);
                errors.extend((errors.len() >= MOST_ERRORS).then(too_many_errors));
            }
        }
    }
    Diagnostics::unless_empty(errors)?;
    let mut draft = resolver.draft;
    if let Some((name, place)) = &modules[0].start {
        draft.set_start(name).map_err(|error| error.at(place.clone()))?;
    }
    draft.model.probabilities = clauses()
        .any(|clause| clause.probability.is_some())
        .then(|| clauses().map(|clause| clause.probability.unwrap_or(1.0)).collect());
    Ok(draft)
}

struct Resolver<'a> {
    pub draft: Draft,
    externals: &'a [&'a str],
    defined: FxHashSet<&'a str>,
    /// By name and, unless all modules share it, by module.
    predicates: FxHashMap<(&'a str, usize), PredicateId>,
    module: usize,
    /// Those of the current clause.
    variables: Vec<&'a WrittenSymbol>,
    variable_ids: FxHashMap<&'a str, usize>,
}

impl<'a> Resolver<'a> {
    fn add(&mut self, written: &'a WrittenClause, errors: &mut Vec<Diagnostic>) {
        self.variables.clear();
        self.variable_ids.clear();
        let mut clause = Clause::default();
        errors.extend(self.head(&written.head).map(|head| clause.head = head).err());
        let body = written.body.iter().filter_map(|call| self.add_call(call, &mut clause).err());
        errors.extend(body.take(MOST_ERRORS));
        clause.variable_names = self.variable_names();
        self.draft.warnings.extend(misspelled_variable(written));
        self.draft.add_clause(clause, written.head.place.clone());
    }

    fn head(&mut self, head: &'a WrittenCall) -> Result<Call, Diagnostic> {
        if built_ins::is_built_in(&head.name) {
            let message = format!("`{}` is built in, so no clause can define it", head.name);
            return Err(Diagnostic::error(message).at(head.place.clone()));
        }
        self.call(head)
    }

    fn add_call(&mut self, call: &'a WrittenCall, clause: &mut Clause) -> Result<(), Diagnostic> {
        let (test, arguments) = if built_ins::is_built_in(&call.name) {
            let (test, ranges) = built_ins::resolve(&mut self.draft, call, clause.calls.len())?;
            (test, self.arguments(ranges, call)?)
        } else if call.name.starts_with('&') && !self.defined.contains(call.name.as_str()) {
            (self.external(call)?, self.arguments(&call.arguments, call)?)
        } else if call.negated {
            let Call { predicate, arguments } = self.call(call)?;
            (Test::Call(predicate), arguments)
        } else {
            clause.calls.push(self.call(call)?);
            return Ok(());
        };
        clause.conditions.push(Condition { negated: call.negated, test, arguments });
        Ok(())
    }

    fn call(&mut self, call: &'a WrittenCall) -> Result<Call, Diagnostic> {
        let scope = if call.name.starts_with('&') { 0 } else { self.module };
        let found = call.arguments.len();
        let predicate = *self.predicates.entry((&call.name, scope)).or_insert_with(|| {
            let name =
                if scope == 0 { call.name.clone() } else { format!("{}~m{scope}", call.name) };
            self.draft.add_predicate(name, found, call.place.clone())
        });
        let arity = self.draft.model.grammar.predicate(predicate).arity;
        if arity != found {
            let line = self.draft.predicate_places[predicate.index()].line();
            let plural = if arity == 1 { "" } else { "s" };
            let message =
                format!("`{}` takes {arity} argument{plural}, but here it has {found}", call.name);
            let hint = format!("first used with {arity} at line {line}");
            return Err(Diagnostic::error(message).at(call.place.clone()).hint(hint));
        }
        Ok(Call { predicate, arguments: self.arguments(&call.arguments, call)? })
    }

    fn external(&mut self, call: &WrittenCall) -> Result<Test, Diagnostic> {
        let name = &call.name[1..];
        if !self.externals.contains(&name) {
            let message = format!("`{}` is not built in, and no clause defines it", call.name);
            let hint = "link the grammar that defines it, or register it in your program";
            let error = Diagnostic::error(message).at(call.place.clone()).hint(hint);
            let defined = self.defined.iter().copied().filter(|name| name.starts_with('&'));
            return Err(error.suggest(&call.name, defined.chain(built_ins::NAMES)));
        }
        let used = &mut self.draft.model.grammar.externals;
        Ok(Test::External(used.iter().position(|known| known == name).unwrap_or_else(|| {
            used.push(name.into());
            used.len() - 1
        })))
    }

    pub fn arguments(
        &mut self,
        written: &'a [Vec<WrittenSymbol>],
        call: &WrittenCall,
    ) -> Result<Arguments, Diagnostic> {
        if written.iter().flatten().any(|symbol| *symbol == WrittenSymbol::Terminal(String::new()))
        {
            let hint = "an empty argument is written as nothing, or as ε";
            return Err(Diagnostic::error("a terminal cannot be empty")
                .at(call.place.clone())
                .hint(hint));
        }
        Ok(written
            .iter()
            .map(|argument| argument.iter().map(|symbol| self.symbol(symbol)).collect::<Argument>())
            .collect())
    }

    fn symbol(&mut self, symbol: &'a WrittenSymbol) -> Symbol {
        let fresh = self.variables.len();
        let index = match symbol {
            WrittenSymbol::Terminal(name) => return Symbol::Terminal(self.draft.terminal(name)),
            WrittenSymbol::Variable(name) => *self.variable_ids.entry(name).or_insert(fresh),
            WrittenSymbol::Anything => fresh,
        };
        self.variables.extend((index == fresh).then_some(symbol));
        Symbol::Variable(VariableId::new(index))
    }

    /// The user's names, if `.rcg` text can spell them all.
    fn variable_names(&self) -> String {
        let name = |symbol: &&'a WrittenSymbol| match symbol {
            WrittenSymbol::Variable(name) => {
                let is_spellable = name.starts_with(char::is_uppercase)
                    && name.chars().all(|c| is_name_part(c) || "_'".contains(c));
                is_spellable.then_some(name.as_str())
            }
            _ => Some("..."),
        };
        self.variables.iter().map(name).collect::<Option<Vec<_>>>().unwrap_or_default().join(" ")
    }
}

/// A variable that stands once in the body, beside one like it that stands only in the head.
fn misspelled_variable(clause: &WrittenClause) -> Option<Diagnostic> {
    fn variables(call: &WrittenCall) -> impl Iterator<Item = &str> {
        call.arguments.iter().flatten().filter_map(|symbol| match symbol {
            WrittenSymbol::Variable(name) => Some(name.as_str()),
            _ => None,
        })
    }
    let mut uses: FxHashMap<&str, usize> = FxHashMap::default();
    for name in clause.body.iter().chain([&clause.head]).flat_map(variables) {
        *uses.entry(name).or_default() += 1;
    }
    let unused = || variables(&clause.head).filter(|name| uses[name] == 1);
    clause.body.iter().find_map(|call| {
        let mut lonely = variables(call).filter(|name| uses[name] == 1);
        let (name, meant) = lonely.find_map(|name| Some((name, nearest(name, unused())?)))?;
        let warning =
            Diagnostic::warning(format!("`{name}` stands only here, so it can be any range"));
        Some(warning.at(call.place.clone()).hint(format!("did you mean `{meant}`?")))
    })
}

/// A decimal or a fraction, finite and not negative.
pub fn number(text: &str) -> Option<f64> {
    let decimal =
        |text: &str| text.trim().parse().ok().filter(|value| (0.0..=f64::MAX).contains(value));
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    Some(decimal(numerator)? / decimal(denominator)?).filter(|value: &f64| value.is_finite())
}

/// The lexical clauses of a treebank grammar.
pub struct Lexicon {
    has_dependencies: bool,
    predicates: Vec<String>,
    words: BTreeMap<String, Vec<Reading>>,
}

impl Lexicon {
    /// Leaves one clause with a pre-terminal in place of all the lexical clauses of a predicate.
    pub fn take_from(module: &mut Module, has_dependencies: bool) -> Self {
        let mut lexicon = Self { has_dependencies, predicates: Vec::new(), words: BTreeMap::new() };
        let mut indexes: FxHashMap<String, u32> = FxHashMap::default();
        module.clauses.retain_mut(|clause| {
            let probability = clause.probability.unwrap_or(1.0);
            clause.probability = Some(probability);
            let Some((name, word)) = name_and_word(clause) else { return true };
            let known = indexes.get(name).copied();
            let predicate = known.unwrap_or(lexicon.predicates.len() as u32);
            let readings = lexicon.words.entry(std::mem::take(word)).or_default();
            match readings.iter_mut().find(|reading| reading.predicate == predicate) {
                Some(same) => same.probability = same.probability.max(probability),
                None => readings.push(Reading { predicate, probability }),
            }
            if known.is_none() {
                *word = preterminal(name);
                indexes.insert(name.into(), predicate);
                lexicon.predicates.push(name.into());
                clause.probability = Some(1.0);
            }
            known.is_none()
        });
        lexicon
    }

    pub fn add_to(self, draft: &mut Draft) {
        let lexical = |name: String| LexicalPredicate {
            preterminal: draft.terminal(&preterminal(&name)),
            name,
        };
        let lexical_predicates = self.predicates.into_iter().map(lexical).collect();
        draft.model.kind = Kind::Treebank(Treebank::new(
            self.has_dependencies,
            lexical_predicates,
            self.words.into_iter().collect(),
        ));
    }
}

/// With a space, which keeps it apart from any word of a text.
fn preterminal(predicate: &str) -> String {
    format!("<tag {predicate}>")
}

fn name_and_word(clause: &mut WrittenClause) -> Option<(&str, &mut String)> {
    let [argument] = &mut clause.head.arguments[..] else { return None };
    let [WrittenSymbol::Terminal(word)] = &mut argument[..] else { return None };
    (clause.body.is_empty() && !word.is_empty()).then_some((&clause.head.name, word))
}
