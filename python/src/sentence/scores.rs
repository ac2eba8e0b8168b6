//! Reads arrays of scores, such as a neural tagger gives, without a loop in Python.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyTuple};

use crate::errors::{InputError, UsageError};

/// For each token, names with their scores.
pub type TokenScores = Vec<Option<Vec<(String, f64)>>>;

/// The scores of one sentence: an array if there are names, and else a dict or `None` for each token.
pub fn read(
    scores: Option<&Bound<'_, PyAny>>,
    tokens: usize,
    names: Option<&[String]>,
    top_k: Option<NonZeroUsize>,
) -> PyResult<Option<TokenScores>> {
    let misuse = || {
        UsageError::new_err(
            "an array of scores needs `names`, and only it takes `names` and `top_k`",
        )
    };
    match (scores, names, top_k) {
        (None, None, None) => Ok(None),
        (Some(array), Some(names), _) => {
            Array::of(array)?.named(tokens, names, top_k).map(Some).map_err(InputError::new_err)
        }
        (Some(dicts), None, None) => {
            let dicts: Vec<Option<BTreeMap<String, f64>>> =
                dicts.extract().map_err(|_| misuse())?;
            Ok(Some(dicts.into_iter().map(|dict| dict.map(Vec::from_iter)).collect()))
        }
        _ => Err(misuse()),
    }
}

/// `lengths` has the number of tokens of each sentence.
pub fn read_batch(
    scores: &Bound<'_, PyAny>,
    lengths: &[usize],
    names: &[String],
    top_k: Option<NonZeroUsize>,
) -> PyResult<Vec<TokenScores>> {
    let wrong = |shape: &[usize]| {
        InputError::new_err(format!(
            "the scores have the shape {shape:?}, but there are {} sentences",
            lengths.len()
        ))
    };
    let arrays: Vec<Array> = if scores.is_instance_of::<PyList>()
        || scores.is_instance_of::<PyTuple>()
    {
        scores.try_iter()?.map(|array| Array::of(&array?)).collect::<PyResult<_>>()?
    } else {
        let padded = Array::of(scores)?;
        if padded.shape.len() != 3 || padded.shape[0] != lengths.len() {
            return Err(wrong(&padded.shape));
        }
        lengths.iter().enumerate().map(|(index, &tokens)| padded.sentence(index, tokens)).collect()
    };
    if arrays.len() != lengths.len() {
        return Err(wrong(&[arrays.len()]));
    }
    let named = |(index, (array, &tokens)): (usize, (&Array, &usize))| {
        let in_sentence = |cause| InputError::new_err(format!("sentence {index}: {cause}"));
        array.named(tokens, names, top_k).map_err(in_sentence)
    };
    arrays.iter().zip(lengths).enumerate().map(named).collect()
}

/// Numbers in the order of C, with the last axis changing fastest.
struct Array {
    shape: Vec<usize>,
    values: Vec<f64>,
}

impl Array {
    /// From anything with the buffer protocol, a tensor of PyTorch, or nested lists.
    fn of(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        if object.hasattr("detach")? {
            let on_host = object.call_method0("detach")?.call_method0("cpu")?;
            return Self::of(&on_host.call_method0("double")?.call_method0("numpy")?);
        }
        let builtins = object.py().import("builtins")?;
        let Ok(view) = builtins.call_method1("memoryview", (object,)) else {
            return Self::of_lists(object);
        };
        let (shape, bytes) = (view.getattr("shape")?.extract()?, view.call_method0("tobytes")?);
        let bytes = bytes.cast::<PyBytes>()?.as_bytes();
        let values = match view.getattr("format")?.extract()? {
            "d" => bytes.as_chunks().0.iter().map(|&it| f64::from_ne_bytes(it)).collect(),
            "f" => bytes.as_chunks().0.iter().map(|&it| f32::from_ne_bytes(it).into()).collect(),
            _ => return Self::of_lists(&object.call_method0("tolist")?),
        };
        Ok(Self { shape, values })
    }

    fn of_lists(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        if let Ok(values) = object.extract::<Vec<f64>>() {
            return Ok(Self { shape: vec![values.len()], values });
        }
        let not_numbers = || InputError::new_err(format!("scores are numbers, and not {object:?}"));
        let rows: Vec<Bound<'_, PyAny>> = object.extract().map_err(|_| not_numbers())?;
        let rows = rows.iter().map(Self::of).collect::<PyResult<Vec<_>>>()?;
        if let Some(other) = rows.iter().find(|row| row.shape != rows[0].shape) {
            let (first, other) = (&rows[0].shape, &other.shape);
            return Err(InputError::new_err(format!(
                "the rows of scores have the shapes {first:?} and {other:?}"
            )));
        }
        let shape = [&[rows.len()], &rows[0].shape[..]].concat();
        Ok(Self { shape, values: rows.into_iter().flat_map(|row| row.values).collect() })
    }

    /// One sentence of a batch, without the rows that pad it. The array has three axes.
    fn sentence(&self, index: usize, tokens: usize) -> Self {
        let (rows, columns) = (tokens.min(self.shape[1]), self.shape[2]);
        let values = self.values[index * self.shape[1] * columns..][..rows * columns].to_vec();
        Self { shape: vec![rows, columns], values }
    }

    /// The best so many of each row, by the names of their columns.
    fn named(
        &self,
        tokens: usize,
        names: &[String],
        top_k: Option<NonZeroUsize>,
    ) -> Result<TokenScores, String> {
        if self.shape != [tokens, names.len()] && (tokens > 0 || self.shape != [0]) {
            return Err(format!(
                "the scores have the shape {:?}, but there are {tokens} tokens and {} names",
                self.shape,
                names.len()
            ));
        }
        let of_token = |token: usize| {
            let row = &self.values[token * names.len()..][..names.len()];
            // What is not a number counts as best, so that it is kept and then refused.
            let key = |&column: &usize| {
                if row[column].is_nan() { f64::NEG_INFINITY } else { -row[column] }
            };
            let mut columns = Vec::from_iter(0..names.len());
            if let Some(most) = top_k.map(NonZeroUsize::get).filter(|&most| most < names.len()) {
                columns
                    .select_nth_unstable_by(most, |a, b| key(a).total_cmp(&key(b)).then(a.cmp(b)));
                columns.truncate(most);
            }
            Some(columns.into_iter().map(|column| (names[column].clone(), row[column])).collect())
        };
        Ok((0..tokens).map(of_token).collect())
    }
}
