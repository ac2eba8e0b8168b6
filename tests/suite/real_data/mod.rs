//! Other people's grammars, against recorded answers and against their own comments.

mod alternations;
mod alvey;
mod context_free;
mod feature_grammars;
mod recorded_counts;
mod syntax_files;
mod syntax_languages;
mod xtag;
mod xtag_english;

use rangeguide::{Error, Grammar, Loader};

use crate::support::data;

const SYNTAX_FOLDER: &str = "syntax-rcg/grammars";

fn syntax_path(name: &str) -> String {
    data(&format!("{SYNTAX_FOLDER}/{name}.rcg"))
}

/// The first of SYNTAX's files, linked with the others.
fn link(loader: Loader, names: &[&str]) -> Result<Grammar, Error> {
    names[1..]
        .iter()
        .map(|name| syntax_path(name))
        .fold(loader, Loader::link)
        .load(syntax_path(names[0]))
}
