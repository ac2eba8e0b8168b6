//! What a tagger can say of each token, or of each edge of a DAG.

use rangeguide_runtime::input::lattice::{Scores, Token};

use super::{Edge, Sentence, spelled};
use crate::Error;

fn stored(scores: impl IntoIterator<Item = (impl Into<String>, f64)>) -> Scores {
    scores.into_iter().map(|(name, score)| (spelled(name).into(), score)).collect()
}

/// Minus infinity is the logarithm of 0, and so is a score.
pub(crate) fn check(tokens: &[Token]) -> Result<(), Error> {
    for (token, number) in tokens.iter().map(|token| (token, token.from + 1)) {
        let mut scores = token.scores.iter().flat_map(|scores| scores.iter());
        if let Some((name, score)) =
            scores.find(|(_, score)| score.is_nan() || *score == f64::INFINITY)
        {
            let message =
                format!("the score of token {number} for `{name}` is not a number: {score}");
            return Err(Error::Input(message));
        }
    }
    Ok(())
}

impl Edge {
    /// Gives the token its part of speech.
    #[must_use]
    pub fn with_tag(self, tag: impl Into<String>) -> Self {
        Self(Token { tag: Some(spelled(tag)), ..self.0 })
    }

    /// As [`Sentence::with_trees`] does for a token of a sequence.
    #[must_use]
    pub fn with_trees(self, trees: Vec<String>) -> Self {
        Self(Token { trees: Some(trees), ..self.0 })
    }

    /// As [`Sentence::with_scores`] does for a token of a sequence.
    #[must_use]
    pub fn with_scores(self, scores: impl IntoIterator<Item = (String, f64)>) -> Self {
        Self(Token { scores: Some(stored(scores)), ..self.0 })
    }
}

impl Sentence {
    /// Gives each token of a sequence natural-log scores for some trees, families or tags, or leaves
    /// it free. A token then takes only what is named, with the highest score that fits. An unknown
    /// name, or a score that is not a number, gives its parse the status of an error.
    ///
    /// ```
    /// use rangeguide::{Grammar, Options, Sentence};
    ///
    /// let scores = vec![None, Some(vec![("intransitive".into(), -0.25)])];
    /// let sentence = Sentence::new("Mary sleeps").with_scores(scores)?;
    /// let parse = Grammar::load("english")?.parser(Options::new()).parse(&sentence);
    /// assert_eq!(parse.logprob(), Some(-0.25));
    /// # Ok::<(), rangeguide::Error>(())
    /// ```
    pub fn with_scores(self, scores: Vec<Option<Vec<(String, f64)>>>) -> Result<Self, Error> {
        let sentence = Self { reserve: None, ..self };
        sentence.annotated("sets of scores", scores, |token, all| token.scores = all.map(stored))
    }
}
