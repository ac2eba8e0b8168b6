//! The keyword arguments that say how to parse.

use std::num::NonZeroUsize;
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use rangeguide::Options;

use crate::errors::UsageError;
use crate::interrupt;
use crate::keywords::{self, named};

pub fn from_keywords(given: Option<&Bound<'_, PyDict>>) -> PyResult<Options> {
    let defaults = Options::new().cancel_when(interrupt::is_cancelled);
    keywords::apply(given, defaults, |options, name, value| {
        let too_low = || UsageError::new_err(format!("{name} must be above 0, and not {value}"));
        let positive = || Some(value.extract::<f64>()?).filter(|&it| it > 0.0).ok_or_else(too_low);
        Ok(match name {
            "guide" => options.guide(named(value.extract()?)?),
            "engine" => options.engine(named(value.extract()?)?),
            "estimate" => options.estimate(named(value.extract()?)?),
            "goal" => options.goal(named(value.extract()?)?),
            "order" => options.order(named(value.extract()?)?),
            "features" => options.features(value.extract()?),
            "beam" => options.beam(positive()?),
            "timeout" => {
                options.timeout(Duration::try_from_secs_f64(positive()?).unwrap_or(Duration::MAX))
            }
            "max_memory" => options.max_memory(positive()?.ceil() as usize),
            _ => return Err(keywords::unknown()),
        })
    })
}

pub fn threads(jobs: Option<isize>) -> PyResult<usize> {
    match jobs {
        None => Ok(std::thread::available_parallelism().map_or(1, NonZeroUsize::get)),
        Some(jobs @ 1..=1024) => Ok(jobs.unsigned_abs()),
        Some(jobs) => Err(UsageError::new_err(format!("jobs is from 1 to 1024, and not {jobs}"))),
    }
}
