//! Answers one input.

use std::num::NonZeroUsize;
use std::time::Instant;

use super::answer::Answer;
use super::output::Style;
use crate::cli::batch::Reply;
use crate::cli::inputs::{InputKind, Line};
use crate::parsing::options::Budget;
use crate::tree::Watch;
use crate::treebank::Entry;
use crate::{Error, Grammar, Options, Parse, Parser, Sentence, Status, Tree};

/// What is wanted for each input.
#[derive(Clone)]
pub struct Job {
    pub(super) grammar: Grammar,
    pub(super) options: Options,
    pub(super) input: InputKind,
    pub(super) trees: usize,
    /// If the trees are to be drawn at random.
    pub(super) seed: Option<u64>,
    pub(super) count: bool,
    pub(super) inside: bool,
    pub(super) marginals: bool,
    pub(super) max_length: Option<usize>,
    pub(super) ignore_tags: bool,
    pub(super) top_k: Option<NonZeroUsize>,
    pub(super) style: Style,
}

impl Job {
    /// Each thread needs its own.
    pub fn worker(&self) -> impl FnMut(&Line) -> Reply + Send + use<> {
        let (job, mut parser) = (self.clone(), self.grammar.parser(self.options.clone()));
        move |line: &Line| {
            let answer = job.answer(&mut parser, line);
            let (is_good, aside) = (answer.status == Status::Accepted, job.style.aside(&answer));
            Reply { text: job.style.write(answer), is_good, aside }
        }
    }

    /// For each line that has them, the words that a tagger is to score.
    pub fn words_of(&self, lines: impl Iterator<Item = Line>) -> Vec<Option<Vec<String>>> {
        let parser = self.grammar.parser(self.options.clone());
        let words = |line: Line| {
            let sentence = self.input.read_for_tagger(&line, &parser).ok()?;
            Some(sentence.tokens().map(String::from).collect())
        };
        lines.map(words).collect()
    }

    fn answer<'a>(&self, parser: &mut Parser, line: &'a Line) -> Answer<'a> {
        let began = Instant::now();
        let mut answer = Answer::new(line);
        let parse = self.parse(parser, line, &mut answer).map(Parse::on_one_clock);
        if let Err(error) = parse
            .as_ref()
            .map_err(Error::clone)
            .and_then(|parse| self.add_results(parse, &mut answer))
        {
            (answer.status, answer.message) = (error.status(), Some(error.to_string()));
        }
        if answer.is_without_trees() && self.trees > 0 {
            self.style.add_fallback(|answer| self.fallback(parse.ok(), answer), &mut answer);
        }
        answer.statistics.total = began.elapsed();
        answer
    }

    fn fallback(&self, parse: Option<Parse>, answer: &Answer) -> Entry {
        let flat = || match &answer.line.entry {
            // A sentence that was refused before it was read is known from its tree.
            Some(source) if answer.sentence.tokens().next().is_none() => {
                self.grammar.flat_fallback(&source.sentence(), answer.status)
            }
            _ => self.grammar.flat_fallback(&answer.sentence, answer.status),
        };
        parse.and_then(|parse| parse.partial_entry()).unwrap_or_else(flat)
    }

    fn parse(&self, parser: &mut Parser, line: &Line, answer: &mut Answer) -> Result<Parse, Error> {
        if self.max_length.is_none() && !self.ignore_tags && self.top_k.is_none() {
            return self.input.parse(line, parser);
        }
        let began = Instant::now();
        let read = if self.ignore_tags { InputKind::read_untagged } else { InputKind::read };
        let sentence = read(self.input, line, parser)?;
        answer.sentence = self.top_k.into_iter().fold(sentence, Sentence::with_top_k);
        let lattice = answer.sentence.lattice();
        match (lattice.path_between(0, lattice.end()).len(), self.max_length) {
            (length, Some(most)) if length > most => Err(Error::Limit(format!(
                "the sentence has {length} words, and --max-length is {most}"
            ))),
            _ => Ok(parser.parse_since(began, &answer.sentence)),
        }
    }

    fn add_results(&self, parse: &Parse, answer: &mut Answer) -> Result<(), Error> {
        (answer.status, answer.message) = (parse.status(), parse.message());
        (answer.sentence, answer.statistics) = (parse.sentence().clone(), parse.statistics());
        answer.logprob = parse.logprob();
        answer.is_unproven = answer.logprob.is_some() && !parse.is_proven_best();
        if self.count || parse.status() == Status::Rejected {
            answer.derivations = Some(parse.count()?.to_string());
        }
        if let Some(format) = self.style.forest {
            answer.forest = Some(parse.export(format)?);
        }
        // Those that are there stay when the next one would pass a limit.
        let written = parse.held.share();
        written.add(answer.forest.as_ref().map_or(0, String::len));
        for (found, tree) in self.trees_of(parse, answer.line.id).take(self.trees).enumerate() {
            let added = tree.and_then(|tree| {
                if found > 0 {
                    parse.budget().check(0).map_err(Error::from_limit)?;
                }
                self.add_tree(tree, parse.budget(), answer)
            });
            added.inspect_err(|_| answer.keep_trees(found)).map_err(|error| match error {
                Error::Limit(limit) if found > 0 => {
                    Error::Limit(format!("{limit} after {found} trees"))
                }
                other => other,
            })?;
            written.add(answer.bytes_of_last_tree());
        }
        if parse.is_accepted() {
            answer.inside = self.inside.then(|| parse.inside()).transpose()?;
            answer.marginals = self.marginals.then(|| parse.marginals()).transpose()?;
        }
        Ok(())
    }

    fn trees_of<'a>(
        &self,
        parse: &'a Parse,
        id: usize,
    ) -> Box<dyn Iterator<Item = Result<Tree, Error>> + 'a> {
        match self.seed {
            // Each input has a series of its own, whatever thread it is on.
            Some(seed) => {
                Box::new(parse.samples(seed ^ (id.saturating_sub(1) as u64).rotate_left(32)))
            }
            None if self.style.shows_treebank_trees() => Box::new(parse.distinct_trees()),
            None => Box::new(parse.trees()),
        }
    }

    fn add_tree(&self, tree: Tree, budget: Budget, answer: &mut Answer) -> Result<(), Error> {
        answer.logprobs.extend(tree.logprob());
        // A form that the language lacks spoils one translation, and not the parse.
        let translate = |language: &String| match tree.linearize(language) {
            Err(Error::Input(lack)) => Ok(Err(lack)),
            other => other.map(Ok),
        };
        if !self.style.targets.is_empty() {
            let translations = self.style.targets.iter().map(translate);
            answer.translations.push(translations.collect::<Result<_, _>>()?);
        }
        let watch = Watch::new(budget);
        self.style.add_tree(tree.watched(watch.clone()), answer);
        watch.reached().map(Error::from_limit).map_or(Ok(()), Err)
    }
}
