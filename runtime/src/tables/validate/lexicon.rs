//! Words, entries and classes.

use super::{Checked, ensure};
use crate::base::ids::{ClassId, TerminalId};
use crate::model::grammar::Grammar;
use crate::model::lexicon::{Anchor, Lexicon, Selected};

pub fn check(lexicon: &Lexicon, grammar: &Grammar) -> Checked {
    words(lexicon)?;
    ensure(lexicon.weights.iter().all(|weight| weight.is_finite()), "a weight is no number")?;
    ensure(
        lexicon.constraints.len() == lexicon.entries.len()
            && lexicon.weights.len() == lexicon.entries.len()
            && lexicon.readings.items().iter().all(|one| one.entry.index() < lexicon.entries.len()),
        "an entry of the lexicon is missing",
    )?;
    let fills_its_class = |selected: &Selected| {
        lexicon.classes.get(selected.class.index()).map(<[_]>::len) == Some(selected.anchors.len())
    };
    ensure(lexicon.entries.items().iter().all(fills_its_class), "an entry does not fit its trees")?;
    ensure(
        lexicon.anchors.len() == grammar.terminals.len() && anchors_match_classes(lexicon),
        "the pre-terminals do not fit the trees",
    )
}

fn words(lexicon: &Lexicon) -> Checked {
    let lists = lexicon.readings.len();
    let mut start = 0;
    for word in &lexicon.words {
        ensure(
            start <= word.end
                && lexicon.spellings.is_char_boundary(word.end as usize)
                && (word.as_written.max(word.with_capitals) as usize) < lists,
            "a word has no spelling or no readings",
        )?;
        start = word.end;
    }
    ensure((lexicon.unknown.max(lexicon.guessed) as usize) < lists, "a word has no readings")
}

fn anchors_match_classes(lexicon: &Lexicon) -> bool {
    let is_anchor = |terminal: TerminalId, class: usize, place: usize| {
        let anchor: Option<Anchor> = lexicon.anchors.get(terminal.index()).copied().flatten();
        anchor.is_some_and(|anchor| {
            (anchor.class, anchor.place.into()) == (ClassId::new(class), place)
        })
    };
    let is_whole = |(class, terminals): (usize, &[TerminalId])| {
        (1..=u8::MAX.into()).contains(&terminals.len())
            && terminals.iter().zip(0..).all(|(&terminal, place)| is_anchor(terminal, class, place))
    };
    lexicon.classes.iter().enumerate().all(is_whole)
        && lexicon.anchors.iter().flatten().count() == lexicon.classes.items().len()
}
