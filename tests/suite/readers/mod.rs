//! Each grammar format, and its errors.

mod any_notation;
mod fcfg;
mod nltk;
mod rcg;
mod tulipa;
mod tulipac;
mod xmg;
mod xmg_frames;
mod xtag;
mod xtag_features;

use rangeguide::Grammar;

use crate::support::{Folder, assert_refused};

/// A file of this name is refused, and the error gives the file, `line:column` and the cause.
#[track_caller]
fn assert_error(name: &str, text: &str, place: &str, cause: &str) {
    let folder = Folder::new();
    let path = folder.write(name, text);
    assert_refused(Grammar::load(&path), &[&format!("{path}:{place}\n"), cause]);
}
