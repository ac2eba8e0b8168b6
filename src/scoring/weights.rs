//! Learnt weights by their names, and their text.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use crate::Error;

/// What training has learnt, or a program has set. Each weight is a natural logarithm.
///
/// A key says what the weight is on, such as `["tree", "noun"]`, and may go on with a condition, as
/// in `["category", "N", "ending", "ion"]`. As text, each line has a key and its weight, with tabs
/// between them. `docs/training.md` lists the keys.
///
/// ```
/// use rangeguide::{Grammar, Weights};
///
/// let grammar = Grammar::from_text("S(X) --> A(X) .  S(X) --> B(X) .  A(a) --> .  B(a) --> .")?;
/// let weights: Weights = "clause\t1\t-2\nclause\t2\t-0.5".parse()?;
/// assert_eq!(weights.get(&["clause", "1"]), Some(-2.0));
/// assert_eq!(grammar.with_weights(weights)?.parse("a").logprob(), Some(-0.5));
/// # Ok::<(), rangeguide::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Weights(BTreeMap<Vec<String>, f64>);

impl Weights {
    /// No weights.
    pub fn new() -> Self {
        Self::default()
    }

    /// The weight with this key.
    pub fn get(&self, key: &[&str]) -> Option<f64> {
        self.0.get(&owned(key)).copied()
    }

    /// Adds or replaces a weight. [`Grammar::with_weights`](crate::Grammar::with_weights) checks it.
    pub fn set(&mut self, key: &[&str], weight: f64) {
        self.0.insert(owned(key), weight);
    }

    /// In the order of the keys.
    pub fn iter(&self) -> impl Iterator<Item = (&[String], f64)> {
        self.0.iter().map(|(key, &weight)| (&key[..], weight))
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The error has the number of a line, and what is wrong with it.
    pub(crate) fn read(text: &str) -> Result<Self, (usize, String)> {
        let mut weights = Self::new();
        let is_blank = |line: &str| line.trim().is_empty() || line.starts_with('#');
        for (line, number) in text.lines().zip(1..).filter(|(line, _)| !is_blank(line)) {
            let Some((key, weight)) = line.trim_end().rsplit_once('\t') else {
                return Err((number, "expected a key and a weight, with tabs between them".into()));
            };
            let weight = (weight.trim().parse())
                .map_err(|_| (number, format!("the weight `{weight}` is not a number")))?;
            if weights.0.insert(key.split('\t').map(unescaped).collect(), weight).is_some() {
                return Err((number, format!("`{}` has a weight already", key.replace('\t', " "))));
            }
        }
        Ok(weights)
    }
}

fn owned(key: &[&str]) -> Vec<String> {
    key.iter().map(|&field| field.into()).collect()
}

const ESCAPES: [(char, char); 4] = [('\\', '\\'), ('\t', 't'), ('\n', 'n'), ('\r', 'r')];

fn unescaped(field: &str) -> String {
    let (mut text, mut rest) = (String::new(), field.chars().peekable());
    while let Some(next) = rest.next() {
        let escape = ESCAPES.iter().find(|(_, letter)| next == '\\' && rest.peek() == Some(letter));
        text.push(escape.inspect(|_| _ = rest.next()).map_or(next, |&(meant, _)| meant));
    }
    text
}

impl FromIterator<(Vec<String>, f64)> for Weights {
    fn from_iter<Pairs: IntoIterator<Item = (Vec<String>, f64)>>(pairs: Pairs) -> Self {
        Self(pairs.into_iter().collect())
    }
}

impl FromStr for Weights {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text).map_err(|(line, cause)| Error::Usage(format!("line {line}: {cause}")))
    }
}

impl fmt::Display for Weights {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (key, weight) in self.iter() {
            for field in key {
                let escape = |text: String, &(meant, letter): &(char, char)| {
                    text.replace(meant, &format!("\\{letter}"))
                };
                write!(out, "{}\t", ESCAPES.iter().fold(field.clone(), escape))?;
            }
            writeln!(out, "{weight}")?;
        }
        Ok(())
    }
}
