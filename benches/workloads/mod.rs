//! The grammars and inputs that the benchmarks share.
#![allow(dead_code, reason = "each benchmark is a crate of its own, and uses a part of this")]

pub mod filter;
pub mod forms;
pub mod guide;
pub mod loading;
pub mod race;
pub mod xtag;

use std::hint::black_box;

use rangeguide::{Grammar, GuideLevel, Options, Parser, Sentence};

pub const FIXED_LEVELS: [GuideLevel; 4] =
    [GuideLevel::Off, GuideLevel::Clauses, GuideLevel::Heads, GuideLevel::Forest];

/// Every range of `a a a …` is a constituent in every way.
const CATALAN: &str = "S(X Y) --> S(X) S(Y) .  S(a) --> .";

const EXPRESSIONS: &str = r#"
    Sum(X + Y)          --> Sum(X) Product(Y) .
    Sum(X)              --> Product(X) .
    Product(X * Y)      --> Product(X) Factor(Y) .
    Product(X)          --> Factor(X) .
    Factor("(" X ")")   --> Sum(X) .
    Factor(n)           --> ."#;

const PRIMES: &str = "
    Prime(a a X)        --> !Composite(a a X) .
    Composite(a a X Y)  --> !&StrLen(0, Y) Divides(a a X, Y) .
    Divides(X, )        --> .
    Divides(X, Y Z)     --> &StrEqLen(X, Y) Divides(X, Z) .";

/// Sentences that the grammar accepts.
pub struct Workload {
    pub name: String,
    grammar: Grammar,
    options: Options,
    sentences: Vec<Sentence>,
}

impl Workload {
    fn new(name: &str, grammar: Grammar, sentences: impl IntoIterator<Item = Sentence>) -> Self {
        Self {
            name: name.into(),
            grammar,
            options: Options::new(),
            sentences: sentences.into_iter().collect(),
        }
    }

    fn of_words(built_in: &str, sentences: &[&str]) -> Self {
        Self::new(
            built_in,
            Grammar::load(built_in).unwrap(),
            sentences.iter().copied().map(Sentence::new),
        )
    }

    fn of_characters(name: &str, grammar: Grammar, input: &str) -> Self {
        Self::new(&format!("{name}-{}", input.len()), grammar, [Sentence::from_chars(input)])
    }

    pub fn parser(&self, level: GuideLevel) -> Parser {
        self.grammar.parser(self.options.clone().guide(level))
    }

    /// Parses and counts each sentence. The error says why one was not accepted.
    pub fn run(&self, parser: &mut Parser) -> Result<(), String> {
        self.sentences.iter().try_for_each(|sentence| {
            let parse = parser.parse(sentence);
            black_box(parse.count().map_err(|error| error.to_string())?);
            parse.message().map_or(Ok(()), Err)
        })
    }

    /// Counts each sentence with a new parser, which remembers no unification from an earlier run.
    /// Features may reject a sentence, but a limit or an error would spoil the time.
    pub fn count_afresh(&self, features: bool) {
        let mut parser = self.grammar.parser(self.options.clone().features(features));
        for sentence in &self.sentences {
            black_box(parser.parse(sentence).count().unwrap());
        }
    }
}

pub fn english() -> Workload {
    Workload::of_words(
        "english",
        &[
            "Mary sleeps",
            "who does Mary think John saw",
            "who does Mary think John thinks Mary thinks John saw",
            "the man who Mary saw thinks John saw the dog in the park with the telescope",
        ],
    )
}

pub fn swiss_german() -> Workload {
    let nested = format!(
        "das mer d'chind {}es huus lönd {}aastriiche",
        "em Hans de Hans ".repeat(4),
        "hälfe laa ".repeat(4)
    );
    Workload::of_words(
        "swiss-german",
        &["Jan säit das mer em Hans es huus hälfed aastriiche", &nested],
    )
}

/// Of about so many tokens. The copied word is the Thue-Morse sequence, which has no period.
pub fn copy(tokens: usize) -> Workload {
    let letter = |at: usize| if at.count_ones().is_multiple_of(2) { 'a' } else { 'b' };
    let word: String = (0..tokens / 3).map(letter).collect();
    Workload::of_characters("copy", Grammar::load("copy").unwrap(), &word.repeat(3))
}

/// Of about so many tokens.
pub fn anbncn(tokens: usize) -> Workload {
    let input = ["a", "b", "c"].map(|letter| letter.repeat(tokens / 3)).concat();
    Workload::of_characters("anbncn", Grammar::load("anbncn").unwrap(), &input)
}

/// Each at 10,000 and at 100,000 tokens.
pub fn linear_languages() -> [[Workload; 2]; 2] {
    [copy, anbncn].map(|language| [10_000, 100_000].map(language))
}

pub fn catalan() -> Workload {
    Workload::of_characters("catalan", Grammar::from_text(CATALAN).unwrap(), &"a".repeat(60))
}

pub fn expressions() -> Workload {
    let input = ["n*(n+n*(n+n))"; 8].join("+");
    Workload::of_characters("expressions", Grammar::from_text(EXPRESSIONS).unwrap(), &input)
}

pub fn primes() -> Workload {
    Workload::of_characters("primes", Grammar::from_text(PRIMES).unwrap(), &"a".repeat(199))
}
