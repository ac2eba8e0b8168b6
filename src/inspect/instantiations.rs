//! Lists the instantiations of one clause, by having the engine parse with that clause alone.

use std::ops::Range;

use rangeguide_runtime::base::ids::{ClauseId, PredicateId, VariableId};
use rangeguide_runtime::model::grammar::{self as rcg, Call, Clause, Symbol, Test};
use rangeguide_runtime::model::tag::Tag;
use rangeguide_runtime::model::{self, Formalism, Model};

use crate::grammar::Kind;
use crate::{Error, Grammar, GuideLevel, Options, Sentence};

/// Each variable of a clause with its range.
pub type Instantiation = Vec<(String, Range<usize>)>;

impl Grammar {
    /// Every way to give the variables of one clause their ranges in a sentence, so that terminals
    /// match, neighbours touch and built-ins hold. Whether its calls hold is not asked.
    ///
    /// Clauses are numbered from 1. A head with one argument covers the whole sentence, and one
    /// with several lies anywhere in it.
    ///
    /// ```
    /// use rangeguide::{Grammar, Options, Sentence};
    ///
    /// let grammar = Grammar::from_text("A(a X Y d Z) --> .")?;
    /// let found = grammar.instantiations(1, &Sentence::from_chars("abcdef"), Options::new())?;
    /// assert_eq!(found.len(), 3);
    /// assert_eq!(found[0], [("X".into(), 1..1), ("Y".into(), 1..3), ("Z".into(), 4..6)]);
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn instantiations(
        &self,
        clause: usize,
        sentence: &Sentence,
        options: Options,
    ) -> Result<Vec<Instantiation>, Error> {
        let Kind::Clauses(clauses) = self.kind() else {
            return Err(Error::Usage("a PMCFG has no clauses to instantiate".into()));
        };
        let model = &clauses.tables.model;
        let Some(written) =
            clause.checked_sub(1).and_then(|index| model.grammar.clauses.get(index))
        else {
            let count = model.grammar.clauses.len();
            return Err(Error::Usage(format!(
                "there is no clause {clause}: the grammar has {count}, numbered from 1"
            )));
        };
        let grammar = probe(&model.grammar, written);
        let kind = match &model.kind {
            // The lexicon still turns words into pre-terminals, but the clauses are no trees.
            model::Kind::Tag(tag, lexicon) => {
                let clauses = vec![None; grammar.clauses.len()];
                model::Kind::Tag(Box::new(Tag { clauses, ..(**tag).clone() }), lexicon.clone())
            }
            model::Kind::Rcg | model::Kind::Treebank(_) => model::Kind::Rcg,
        };
        let tables = rangeguide_compiler::derive(Model { grammar, probabilities: None, kind });
        let probe = Grammar::new(Formalism::Clauses(tables), clauses.externals.clone(), Vec::new());
        let options = options.guide(GuideLevel::Off).goal(crate::Goal::Forest).features(false);
        let parse = probe.parser(options).parse(sentence);
        let forest = parse.unfolded()?;
        let names: Vec<String> = (0..written.variable_count())
            .map(|index| written.variable_name(VariableId::new(index)))
            .collect();
        let range = |&item: &u32| {
            let boundaries = &forest.items[item as usize].boundaries;
            boundaries[0] as usize..boundaries[1] as usize
        };
        let steps = forest.steps.iter().filter(|step| step.clause == ClauseId(0));
        let mut found: Vec<Vec<_>> = steps
            .map(|step| names.iter().cloned().zip(step.calls.iter().map(range)).collect())
            .collect();
        found.sort_by_cached_key(|bindings| {
            bindings.iter().map(|(_, range)| (range.start, range.end)).collect::<Vec<_>>()
        });
        Ok(found)
    }
}

/// `Top(head) --> Any(X1) … Any(Xn) &True(the arguments of the calls) built-ins .` and `Any(X) --> .`
fn probe(grammar: &rcg::Grammar, written: &Clause) -> rcg::Grammar {
    let mut probe = rcg::Grammar {
        terminals: grammar.terminals.clone(),
        externals: grammar.externals.clone(),
        ..rcg::Grammar::default()
    };
    let (top, any) = (probe.add_predicate("Top".into(), 1), probe.add_predicate("Any".into(), 1));
    let call = |predicate: PredicateId, argument: &[Symbol]| Call {
        predicate,
        arguments: vec![argument.into()].into(),
    };
    let variable = |index: usize| [Symbol::Variable(VariableId::new(index))];
    let count = written.variable_count();
    let mut clause = Clause {
        calls: (0..count).map(|index| call(any, &variable(index))).collect(),
        ..Clause::default()
    };
    let is_built_in = |test: &Test| !matches!(test, Test::Call(_) | Test::Cut { .. });
    clause.conditions.extend(
        written.conditions.iter().filter(|condition| is_built_in(&condition.test)).cloned(),
    );
    clause.conditions.push(rcg::Condition {
        negated: false,
        test: Test::True,
        arguments: written.arguments().cloned().collect(),
    });
    clause.head = match &written.head.arguments[..] {
        [whole] => call(top, whole),
        several => {
            clause.calls.extend(several.iter().map(|argument| call(any, argument)));
            call(top, &variable(count))
        }
    };
    probe.clauses = vec![clause, Clause { head: call(any, &variable(0)), ..Clause::default() }];
    probe
}
