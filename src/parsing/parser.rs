//! A parser for many sentences.

use std::fmt;
use std::time::Instant;

use super::filter;
use super::held::Held;
use super::outcome::{Outcome, Request, Scratch};
use crate::{Error, Filtered, Grammar, Options, Parse, Sentence, Statistics};

/// Parses sentences one after another, and keeps its memory for the next.
pub struct Parser {
    pub(crate) grammar: Grammar,
    pub(crate) options: Options,
    scratch: Scratch,
}

impl Grammar {
    /// Parses a sentence as people type it, with the default options. See [`Parser::parse_text`].
    pub fn parse(&self, sentence: &str) -> Parse {
        self.parser(Options::new()).parse_text(sentence)
    }

    /// A parser for many sentences. Each thread needs its own.
    pub fn parser(&self, options: Options) -> Parser {
        if let Some(language) = self.pmcfg() {
            // This is a part of loading, which no sentence is to pay for. A parse tells if it fails.
            _ = language.left_to_right();
            if options.guide.structure().is_some() {
                language.guiding_tables();
            }
        }
        Parser { grammar: self.clone(), options, scratch: Scratch::default() }
    }
}

impl Parser {
    /// Whatever goes wrong with a sentence is told by the status and the message of its parse.
    pub fn parse(&mut self, sentence: &Sentence) -> Parse {
        let Self { grammar, options, scratch } = self;
        let (began, mut statistics) = (Instant::now(), Statistics::default());
        let (mut sentence, budget) = (sentence.clone(), options.budget());
        let outcome = loop {
            // Only the last rejection is told, so no other needs its cause.
            let terse = sentence.holds_scores_back().then(|| options.clone().without_causes());
            let (options, lattice) = (terse.as_ref().unwrap_or(options), sentence.lattice());
            let outcome =
                Request { grammar, options, lattice, budget }.answer(scratch, &mut statistics);
            match matches!(outcome, Outcome::Rejected(_)).then(|| sentence.widened()).flatten() {
                Some(wider) => sentence = wider,
                None => break outcome,
            }
        };
        statistics.total = began.elapsed();
        let (grammar, options) = (grammar.clone(), options.clone());
        Parse {
            grammar,
            sentence,
            options,
            outcome,
            statistics,
            held: Held::default(),
            clock: None,
        }
    }

    /// The time since `began`, in which the sentence was read, counts towards its limit.
    pub(crate) fn parse_since(&mut self, began: Instant, sentence: &Sentence) -> Parse {
        let before = self.options.spent;
        self.options.spent += began.elapsed();
        let parse = self.parse(sentence);
        self.options.spent = before;
        parse
    }

    /// Runs the guide alone, in cubic time and without features.
    ///
    /// ```
    /// use rangeguide::{Grammar, Options, Sentence};
    ///
    /// let mut parser = Grammar::load("english")?.parser(Options::new());
    /// let filtered = parser.filter(&Sentence::new("the dog sleeps"))?;
    /// assert_eq!(filtered.kept, ["determiner", "intransitive", "noun"]);
    /// assert_eq!(filtered.chunks[0].to_string(), "[NP the dog]");
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn filter(&mut self, sentence: &Sentence) -> Result<Filtered, Error> {
        filter::run(
            &self.grammar,
            &mut self.scratch.fill.guide,
            sentence.lattice(),
            self.options.budget(),
        )
    }

    /// Also tells which ranges the guide and the engine `descent` have touched.
    #[cfg(feature = "cli")]
    pub(crate) fn trace(&mut self, sentence: &Sentence) -> (Parse, super::trace::Trace) {
        self.scratch.fill.trace = Some(Default::default());
        (self.parse(sentence), self.scratch.fill.trace.take().unwrap_or_default())
    }

    /// Spares the work of finding the best tree, or of saying why there is none.
    pub(crate) fn accepts(&mut self, sentence: &Sentence) -> bool {
        let (grammar, options) = (&self.grammar, &self.options.clone().for_status_alone());
        let request =
            Request { grammar, options, lattice: sentence.lattice(), budget: options.budget() };
        matches!(
            request.answer(&mut self.scratch, &mut Statistics::default()),
            Outcome::Filled { .. }
        )
    }
}

impl fmt::Debug for Parser {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Parser")
            .field("grammar", &self.grammar)
            .field("options", &self.options)
            .finish()
    }
}
