//! Parses the examples on all threads, and keeps a lesson for each that has a forest.

use std::sync::{Mutex, PoisonError};

use rayon::ThreadPool;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::agreement::{Gold, labels_of};
use super::features::Features;
use super::lesson::{Example, Lesson};
use super::progress::{Progress, Tally};
use crate::{Error, Grammar, Options, Parse, Parser, Sentence, Status};

/// So many examples are parsed between two reports.
const EXAMPLES_PER_BATCH: usize = 64;

pub struct Corpus {
    /// One for each example that has a forest.
    pub lessons: Vec<Lesson>,
    /// What the trees without a forest still teach about their words.
    pub of_words: Vec<Lesson>,
    pub features: Features,
    /// Whether the examples are a treebank's.
    pub has_trees: bool,
}

/// Why an example gives no lesson.
enum Loss {
    TooLong,
    Rejected,
    Failed(Error),
}

struct Reader<'a> {
    grammar: &'a Grammar,
    max_length: usize,
    /// All that the treebank has.
    labels: FxHashSet<String>,
}

pub fn read(
    grammar: &Grammar,
    examples: &[Example],
    (options, max_length): (&Options, usize),
    threads: &ThreadPool,
    report: &mut impl FnMut(Progress),
) -> Result<Corpus, Error> {
    let has_trees = check(grammar, examples)?;
    let labels = examples.iter().filter_map(tree_of).flat_map(labels_of).collect();
    let reader = Reader { grammar, max_length, labels };
    // Half of the memory is for the lessons, and the rest for the parses that make them.
    let for_lessons = options.megabytes / 2;
    let for_one = options.clone().without_weights().max_memory(options.megabytes.div_ceil(4));
    let parsers: Vec<Mutex<Parser>> = (0..threads.current_num_threads())
        .map(|_| grammar.parser(for_one.clone().without_causes()).into())
        .collect();
    let learn = |example| {
        let parser = &parsers[rayon::current_thread_index().unwrap_or(0)];
        reader.lesson(&mut parser.lock().unwrap_or_else(PoisonError::into_inner), example)
    };
    let mut corpus = Corpus {
        lessons: Vec::new(),
        of_words: Vec::new(),
        features: Features::default(),
        has_trees,
    };
    let (mut tally, mut bytes, mut done) = (Tally::default(), 0, 0);
    for batch in examples.chunks(EXAMPLES_PER_BATCH) {
        options.budget().check(0).map_err(Error::from_limit)?;
        let results: Vec<_> =
            threads.install(|| batch.par_iter().with_max_len(1).map(learn).collect());
        for (result, example) in results.into_iter().zip(batch) {
            if result.is_err()
                && (bytes + corpus.features.bytes()) >> 20 < for_lessons
                && let Some((mut lesson, features)) = reader.of_words(example)
            {
                lesson.numbers = corpus.features.absorb(features);
                bytes += lesson.bytes();
                corpus.of_words.push(lesson);
            }
            match result {
                Ok((lesson, _))
                    if (bytes + lesson.bytes() + corpus.features.bytes()) >> 20 >= for_lessons =>
                {
                    tally.past_limit += 1;
                }
                Ok((mut lesson, features)) => {
                    lesson.numbers = corpus.features.absorb(features);
                    bytes += lesson.bytes();
                    corpus.lessons.push(lesson);
                }
                Err(Loss::TooLong) => tally.too_long += 1,
                Err(Loss::Failed(Error::Limit(_))) => tally.past_limit += 1,
                Err(Loss::Failed(usage @ Error::Usage(_))) => return Err(usage),
                Err(Loss::Failed(error)) => {
                    tally.failed += 1;
                    tally.first_cause.get_or_insert((done, error.to_string()));
                }
                Err(Loss::Rejected) => {
                    tally.rejected += 1;
                    tally.first_cause.get_or_insert_with(|| {
                        let parse = reader.parse(&mut grammar.parser(for_one.clone()), example);
                        (done, parse.message().unwrap_or_default())
                    });
                }
            }
            done += 1;
        }
        report(Progress::Parsing { done });
    }
    tally.parsed = corpus.lessons.len();
    report(Progress::Parsed(tally));
    if corpus.lessons.is_empty() {
        return Err(Error::Input("no example has a parse to learn from".into()));
    }
    Ok(corpus)
}

fn tree_of(example: &Example) -> Option<&rangeguide_treebank::Tree> {
    match example {
        Example::Tree(entry) => Some(entry.tree()),
        Example::Text(_) | Example::Sentence(_) => None,
    }
}

/// Returns whether the examples are trees.
fn check(grammar: &Grammar, examples: &[Example]) -> Result<bool, Error> {
    let refuse = |cause: &str| Err(Error::Usage(cause.into()));
    match examples.iter().filter_map(tree_of).count() {
        0 => Ok(false),
        trees if trees < examples.len() => {
            refuse("some examples are trees and some are sentences; train on one kind at a time")
        }
        _ if grammar.tables().is_none() => refuse(
            "the trees of a PMCFG have no tags or brackets to compare with a treebank's; train it \
             on sentences",
        ),
        _ => Ok(true),
    }
}

impl Reader<'_> {
    fn lesson(&self, parser: &mut Parser, example: &Example) -> Result<(Lesson, Features), Loss> {
        let length = match example {
            Example::Text(text) => text.split_whitespace().count(),
            Example::Sentence(sentence) => {
                sentence.lattice().path_between(0, sentence.lattice().end()).len()
            }
            Example::Tree(entry) => entry.words().count(),
        };
        if length > self.max_length {
            return Err(Loss::TooLong);
        }
        let parse = self.parse(parser, example);
        let packed = parse.whole_forest().map_err(Loss::Failed)?.ok_or(Loss::Rejected)?;
        let gold = tree_of(example).map(|tree| Gold::new(tree, &self.labels));
        Lesson::new(
            self.grammar,
            (packed, parse.sentence().lattice()),
            gold.as_ref(),
            &parse.budget(),
        )
        .map_err(|limit| Loss::Failed(Error::from_limit(limit)))
    }

    fn of_words(&self, example: &Example) -> Option<(Lesson, Features)> {
        let Example::Tree(entry) = example else { return None };
        let words = Sentence::from_tokens(entry.sentence().tokens());
        Lesson::of_words(self.grammar, words.lattice(), &Gold::new(entry.tree(), &self.labels))
    }

    /// The weights are to find the tags of a tree, so those are given only if its words do not parse
    /// without them, as under a grammar whose terminals are tags.
    fn parse(&self, parser: &mut Parser, example: &Example) -> Parse {
        match example {
            Example::Text(text) => parser.parse_text(text),
            Example::Sentence(sentence) => parser.parse(sentence),
            Example::Tree(entry) => {
                let tagged = self.grammar.sentence_of(entry);
                let parse = parser.parse(&Sentence::from_tokens(tagged.tokens()));
                if parse.status() == Status::Rejected { parser.parse(&tagged) } else { parse }
            }
        }
    }
}
