//! Files as people save them, damaged files, limits, and runs that are cut short.

mod damage;
mod diagnostics;
mod encodings;
mod limits;
mod output;
#[cfg(unix)]
mod processes;
mod resume;
pub mod samples;
pub mod saved;
mod typed;

use serde_json::Value;

/// JSON lines without their times, and any other output as it is.
fn timeless(output: &str) -> String {
    let line = |line: &str| match serde_json::from_str(line) {
        Ok(Value::Object(mut object)) if line.ends_with('\n') => {
            object.remove("seconds");
            format!("{}\n", Value::Object(object))
        }
        _ => line.to_owned(),
    };
    output.split_inclusive('\n').map(line).collect()
}
