//! Lists the instantiations of one clause, by having the engine parse with that clause alone.

use std::cmp::Ordering;
use std::ops::Range;
use std::time::Instant;

use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::base::ids::{ClauseId, PredicateId, VariableId};
use rangeguide_runtime::model::grammar::{self as rcg, Call, Clause, Symbol, Test};
use rangeguide_runtime::model::tag::Tag;
use rangeguide_runtime::model::{self, Formalism, Model};

use crate::grammar::Kind;
use crate::grammar::clauses::Clauses;
use crate::{Error, Goal, Grammar, GuideLevel, Options, Sentence};

/// The memory for one part, and more for a long sentence, which each part has to read again.
const MEGABYTES_OF_PART: usize = 4;
const TOKENS_PER_MEGABYTE: usize = 500;
/// A variable's name with its range, and that range once more while the list is sorted.
const BYTES_PER_BINDING: usize = 88;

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
        let instantiations = Instantiations::new(self, clause, sentence, options)?;
        let (mut found, budget) = (Vec::new(), instantiations.budget);
        let names = instantiations.names.clone();
        let bytes_of_one = names.len() * BYTES_PER_BINDING + size_of::<Instantiation>();
        for part in instantiations {
            found.extend(part?);
            budget.check(found.len() * bytes_of_one).map_err(Error::from_limit)?;
        }
        found.sort_by(in_order);
        Ok(found.into_iter().map(|ranges| names.iter().cloned().zip(ranges).collect()).collect())
    }
}

/// The range of each variable.
type Ranges = Vec<Range<usize>>;

fn in_order(one: &Ranges, other: &Ranges) -> Ordering {
    let ends = |range: &Range<usize>| (range.start, range.end);
    one.iter().map(ends).cmp(other.iter().map(ends))
}

/// The instantiations of a clause in sorted parts, each of which takes little memory. A part that
/// turns out too large is divided by the length of one more variable.
pub(crate) struct Instantiations<'a> {
    pub names: Vec<String>,
    clauses: &'a Clauses,
    written: &'a Clause,
    sentence: &'a Sentence,
    options: Options,
    began: Instant,
    budget: Budget,
    /// The lengths that the first variables have in the next part. `None` after the last part.
    lengths: Option<Vec<u32>>,
}

impl<'a> Instantiations<'a> {
    pub fn new(
        grammar: &'a Grammar,
        clause: usize,
        sentence: &'a Sentence,
        options: Options,
    ) -> Result<Self, Error> {
        let Kind::Clauses(clauses) = grammar.kind() else {
            return Err(Error::Usage("a PMCFG has no clauses to instantiate".into()));
        };
        let all = &clauses.tables.model.grammar.clauses;
        let Some(written) = clause.checked_sub(1).and_then(|index| all.get(index)) else {
            let count = all.len();
            return Err(Error::Usage(format!(
                "there is no clause {clause}: the grammar has {count}, numbered from 1"
            )));
        };
        let name = |index| written.variable_name(VariableId::new(index));
        let names = (0..written.variable_count()).map(name).collect();
        let options = options.guide(GuideLevel::Off).goal(Goal::Forest).features(false);
        let (options, began) = (options.without_causes(), Instant::now());
        let (budget, lengths) = (options.budget(), Some(Vec::new()));
        Ok(Self { names, clauses, written, sentence, options, began, budget, lengths })
    }

    /// The part with these lengths or, if that is too large, its first part that is not.
    fn first_part(&self, lengths: &mut Vec<u32>) -> Result<Vec<Ranges>, Error> {
        let tokens = self.sentence.lattice().tokens().len();
        let small = (MEGABYTES_OF_PART + tokens / TOKENS_PER_MEGABYTE).min(self.options.megabytes);
        loop {
            self.budget.check(0).map_err(Error::from_limit)?;
            if lengths.len() == self.names.len() {
                return self.part(lengths, self.options.megabytes);
            }
            match self.part(lengths, small) {
                Err(Error::Limit(_)) => lengths.push(0),
                other => return other,
            }
        }
    }

    fn part(&self, lengths: &[u32], megabytes: usize) -> Result<Vec<Ranges>, Error> {
        let model = &self.clauses.tables.model;
        let grammar = probe(&model.grammar, self.written, lengths);
        let kind = match &model.kind {
            // The lexicon still turns words into pre-terminals, but the clauses are no trees.
            model::Kind::Tag(tag, lexicon) => {
                let clauses = vec![None; grammar.clauses.len()];
                model::Kind::Tag(Box::new(Tag { clauses, ..(**tag).clone() }), lexicon.clone())
            }
            model::Kind::Rcg | model::Kind::Fcfg(_) | model::Kind::Treebank(_) => model::Kind::Rcg,
        };
        let tables = rangeguide_compiler::derive(Model { grammar, probabilities: None, kind });
        let externals = self.clauses.externals.clone();
        let probe = Grammar::new(Formalism::Clauses(tables), externals, Vec::new());
        let options = Options { spent: self.began.elapsed(), megabytes, ..self.options.clone() };
        let forest = probe.parser(options).parse(self.sentence).unfolded()?;
        let range = |&item: &u32| {
            let boundaries = &forest.items[item as usize].boundaries;
            boundaries[0] as usize..boundaries[1] as usize
        };
        let steps = forest.steps.iter().filter(|step| step.clause == ClauseId(0));
        let mut found: Vec<Ranges> =
            steps.map(|step| step.calls[..self.names.len()].iter().map(range).collect()).collect();
        found.sort_by(in_order);
        Ok(found)
    }
}

/// Nothing follows an error.
impl Iterator for Instantiations<'_> {
    type Item = Result<Vec<Ranges>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut lengths = self.lengths.take()?;
        let part = self.first_part(&mut lengths);
        while part.is_ok()
            && let Some(last) = lengths.pop()
        {
            if last < self.sentence.lattice().end() {
                lengths.push(last + 1);
                self.lengths = Some(lengths);
                break;
            }
        }
        Some(part)
    }
}

/// `Top(head) --> Any(X1) … Any(Xn) &True(the arguments of the calls) built-ins .` and `Any(X) --> .`
/// The first variables must have the given lengths.
fn probe(grammar: &rcg::Grammar, written: &Clause, lengths: &[u32]) -> rcg::Grammar {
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
    clause.conditions.extend(lengths.iter().enumerate().map(|(index, &length)| rcg::Condition {
        negated: false,
        test: Test::StrLen(length),
        arguments: call(any, &variable(index)).arguments,
    }));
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
