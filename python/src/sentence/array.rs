//! Reads arrays of numbers, such as a neural tagger gives, without a loop in Python.

use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::errors::InputError;

/// Numbers in the order of C, with the last axis changing fastest.
pub struct Array {
    pub shape: Vec<usize>,
    pub values: Values,
}

/// A sentence keeps its array, so numbers of four bytes stay that small.
pub enum Values {
    Singles(Vec<f32>),
    Doubles(Vec<f64>),
}

impl Values {
    pub fn into_doubles(self) -> Vec<f64> {
        match self {
            Self::Singles(values) => values.into_iter().map(f64::from).collect(),
            Self::Doubles(values) => values,
        }
    }
}

impl Array {
    /// From anything with the buffer protocol, a tensor of PyTorch, or nested lists.
    pub fn of(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        if object.hasattr("detach")? {
            let on_host = object.call_method0("detach")?.call_method0("cpu")?;
            let is_small =
                on_host.call_method0("element_size")?.extract::<usize>()? <= size_of::<f32>();
            let floats = on_host.call_method0(if is_small { "float" } else { "double" })?;
            return Self::of(&floats.call_method0("numpy")?);
        }
        let builtins = object.py().import("builtins")?;
        let Ok(view) = builtins.call_method1("memoryview", (object,)) else {
            return Self::of_lists(object);
        };
        let (shape, bytes) = (view.getattr("shape")?.extract()?, view.call_method0("tobytes")?);
        let bytes = bytes.cast::<PyBytes>()?.as_bytes();
        let values = match view.getattr("format")?.extract()? {
            "d" => Values::Doubles(
                bytes.as_chunks().0.iter().map(|&it| f64::from_ne_bytes(it)).collect(),
            ),
            "f" => Values::Singles(
                bytes.as_chunks().0.iter().map(|&it| f32::from_ne_bytes(it)).collect(),
            ),
            _ => return Self::of_lists(&object.call_method0("tolist")?),
        };
        Ok(Self { shape, values })
    }

    fn of_lists(object: &Bound<'_, PyAny>) -> PyResult<Self> {
        if let Ok(values) = object.extract::<Vec<f64>>() {
            return Ok(Self { shape: vec![values.len()], values: Values::Doubles(values) });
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
        let values = rows.into_iter().flat_map(|row| row.values.into_doubles()).collect();
        Ok(Self { shape, values: Values::Doubles(values) })
    }

    /// One sentence of a batch, without the rows that pad it. The array has three axes.
    pub fn sentence(&self, index: usize, tokens: usize) -> Self {
        let (rows, columns) = (tokens.min(self.shape[1]), self.shape[2]);
        let first = index * self.shape[1] * columns;
        let cells = first..first + rows * columns;
        let values = match &self.values {
            Values::Singles(all) => Values::Singles(all[cells].to_vec()),
            Values::Doubles(all) => Values::Doubles(all[cells].to_vec()),
        };
        Self { shape: vec![rows, columns], values }
    }

    pub fn check_shape(&self, tokens: usize, names: usize) -> Result<(), String> {
        if self.shape == [tokens, names] || tokens == 0 && self.shape == [0] {
            return Ok(());
        }
        Err(format!(
            "the scores have the shape {:?}, but there are {tokens} tokens and {names} names",
            self.shape
        ))
    }
}
