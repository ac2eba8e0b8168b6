//! Puts scores on tokens, from arrays or from dicts.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use rangeguide::Sentence;
use rangeguide::cli::embedded::Columns;

use super::array::{Array, Values};
use crate::errors::{InputError, UsageError, raise};

/// For each token, names with their scores.
type Lists = Vec<Option<Vec<(String, f64)>>>;

/// The scores are an array if there are names, and else a dict or `None` for each token.
pub fn lists(
    scores: Option<&Bound<'_, PyAny>>,
    tokens: usize,
    names: Option<&[String]>,
    top_k: Option<NonZeroUsize>,
) -> PyResult<Option<Lists>> {
    let misuse = || {
        UsageError::new_err("an array of scores needs `names`, and `names` and `top_k` need scores")
    };
    match (scores, names, top_k) {
        (None, None, None) => Ok(None),
        (Some(array), Some(names), _) => {
            let array = Array::of(array)?;
            array.check_shape(tokens, names.len()).map_err(InputError::new_err)?;
            let mut values = array.values.into_doubles().into_iter();
            let row = |_| Some(names.iter().cloned().zip(values.by_ref()).collect());
            Ok(Some((0..tokens).map(row).collect()))
        }
        (Some(dicts), None, _) => {
            let dicts: Vec<Option<BTreeMap<String, f64>>> =
                dicts.extract().map_err(|_| misuse())?;
            Ok(Some(dicts.into_iter().map(|dict| dict.map(Vec::from_iter)).collect()))
        }
        _ => Err(misuse()),
    }
}

/// Takes the scores that [`lists`] takes.
pub fn on_sequence(
    tokens: Vec<String>,
    scores: Option<&Bound<'_, PyAny>>,
    names: Option<Vec<String>>,
    top_k: Option<NonZeroUsize>,
) -> PyResult<Sentence> {
    match (scores, names) {
        (Some(array), Some(names)) => {
            Header::new(names, top_k).score(tokens, Array::of(array)?).map_err(InputError::new_err)
        }
        (scores, names) => {
            let lists = lists(scores, tokens.len(), names.as_deref(), top_k)?;
            let scored =
                lists.into_iter().try_fold(Sentence::from_tokens(tokens), Sentence::with_scores);
            Ok(top_k.into_iter().fold(scored.map_err(raise)?, Sentence::with_top_k))
        }
    }
}

/// `scores` is one padded array, or a list of arrays.
pub fn on_batch(
    sentences: Vec<Vec<String>>,
    scores: &Bound<'_, PyAny>,
    names: Vec<String>,
    top_k: Option<NonZeroUsize>,
) -> PyResult<Vec<Sentence>> {
    let wrong = |shape: &[usize]| {
        InputError::new_err(format!(
            "the scores have the shape {shape:?}, but there are {} sentences",
            sentences.len()
        ))
    };
    let arrays: Vec<Array> = if scores.is_instance_of::<PyList>()
        || scores.is_instance_of::<PyTuple>()
    {
        scores.try_iter()?.map(|array| Array::of(&array?)).collect::<PyResult<_>>()?
    } else {
        let padded = Array::of(scores)?;
        if padded.shape.len() != 3 || padded.shape[0] != sentences.len() {
            return Err(wrong(&padded.shape));
        }
        sentences.iter().enumerate().map(|(index, it)| padded.sentence(index, it.len())).collect()
    };
    if arrays.len() != sentences.len() {
        return Err(wrong(&[arrays.len()]));
    }
    let header = Header::new(names, top_k);
    let scored = |(index, (tokens, array))| {
        let in_sentence = |cause| InputError::new_err(format!("sentence {index}: {cause}"));
        header.score(tokens, array).map_err(in_sentence)
    };
    sentences.into_iter().zip(arrays).enumerate().map(scored).collect()
}

/// How the arrays of a batch are read.
struct Header {
    width: usize,
    columns: Columns,
    top_k: Option<NonZeroUsize>,
}

impl Header {
    fn new(names: Vec<String>, top_k: Option<NonZeroUsize>) -> Self {
        Self { width: names.len(), columns: Columns::new(names), top_k }
    }

    fn score(&self, tokens: Vec<String>, array: Array) -> Result<Sentence, String> {
        array.check_shape(tokens.len(), self.width)?;
        let sentence = Sentence::from_tokens(tokens);
        Ok(match array.values {
            Values::Singles(rows) => self.columns.score(sentence, rows, self.top_k),
            Values::Doubles(rows) => self.columns.score(sentence, rows, self.top_k),
        })
    }
}
