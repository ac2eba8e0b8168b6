//! Treebanks: their formats, extraction and scoring.

mod broken;
mod command;
mod corpora;
mod evalb;
mod extraction;
mod formats;
mod partial;
mod pictures;
mod random;
mod real_data;
mod saved;
mod scores;
mod supertags;
mod text;
mod transforms;

use rangeguide::treebank::{Entry, Treebank};

/// `is John rich`, whose `VP` has a gap.
const QUESTION: &str = "(ROOT (S (VP (V 0=is) (A 2=rich)) (N 1=John)))";

#[track_caller]
fn entries(text: &str) -> Vec<Entry> {
    let entries: Result<_, _> = Treebank::from_text(text).and_then(Iterator::collect);
    entries.unwrap_or_else(|error| panic!("{error}\nin\n{text}"))
}

#[track_caller]
fn entry(text: &str) -> Entry {
    let mut all = entries(text);
    assert_eq!(all.len(), 1, "{text}");
    all.remove(0)
}

/// Each tree in discbracket, or its error.
fn outcomes(text: &str) -> Vec<String> {
    let trees = Treebank::from_text(text).unwrap();
    trees.map(|tree| tree.map_or_else(|error| error.to_string(), |tree| tree.to_string())).collect()
}

/// Rows of `form tag head relation` as a sentence of CoNLL-U.
fn conllu(rows: &str) -> String {
    let line = |(row, id): (&str, usize)| {
        let [form, tag, head, relation] = row.split_whitespace().collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        format!("{id}\t{form}\t_\t{tag}\t_\t_\t{head}\t{relation}\t_\t_\n")
    };
    rows.split(';').zip(1..).map(line).collect::<String>() + "\n"
}
