//! Says what is wrong with single tokens: an unknown word or tag, or a missing co-anchor.

use rangeguide_runtime::input::lattice::Token;
use rangeguide_runtime::model::lexicon::{Lexicon, Reading};
use rangeguide_text::diagnostics::nearest;

use crate::Grammar;
use crate::sentence::did_you_mean;

const MOST_WORDS_NAMED: usize = 5;

/// `expected` is what could have stood in place of the first.
pub fn unknown(grammar: &Grammar, tokens: &[&Token], expected: &str) -> String {
    if let Some(cause) = tokens.iter().find_map(|token| unknown_tag(grammar, token)) {
        return cause;
    }
    let name = |token: &&Token| {
        let tag = token.tag.as_ref().map_or(String::new(), |tag| format!(" with the tag {tag}"));
        format!("\"{}\"{tag} (token {})", token.symbol(), token.from + 1)
    };
    let mut named: Vec<String> = tokens.iter().take(MOST_WORDS_NAMED).map(name).collect();
    named.extend(
        (tokens.len() > MOST_WORDS_NAMED)
            .then(|| format!("and {} more", tokens.len() - MOST_WORDS_NAMED)),
    );
    let kind = if tokens.iter().all(|token| token.preterminal.is_some()) {
        "pre-terminal"
    } else {
        "word"
    };
    let words = tokens.iter().take(MOST_WORDS_NAMED).map(|token| token.symbol());
    let (plural, hint) = (if tokens.len() == 1 { "" } else { "s" }, did_you_mean(grammar, words));
    // A near word says more than a list of all that could stand there.
    let advice = if hint.is_empty() { expected } else { &hint };
    format!("unknown {kind}{plural} {}{advice}", named.join(", "))
}

/// Only with a TAG does an unknown tag cost a word its readings.
fn unknown_tag(grammar: &Grammar, token: &Token) -> Option<String> {
    let lexicon = grammar.model()?.lexicon()?;
    let tag = token.tag.as_deref().filter(|tag| !grammar.knows_tag(tag))?;
    let near = nearest(tag, lexicon.tags.iter().map(|known| known.tag.as_str()));
    let hint = near.map_or(String::new(), |near| format!("; did you mean {near}?"));
    Some(format!("unknown tag {tag} on \"{}\" (token {}){hint}", token.word, token.from + 1))
}

/// For a word whose entries all have other anchors, which the input lacks.
pub fn lacks_co_anchor(lexicon: &Lexicon, token: &Token) -> String {
    let mut readings: Vec<&Reading> = lexicon.readings_for(token).collect();
    // A particle takes part in hundreds of entries, but those that a word calls up say most.
    if readings.iter().any(|reading| reading.leads) {
        readings.retain(|reading| reading.leads);
    }
    let mut partners: Vec<&str> = lexicon.partners(&readings).map(|(_, word)| word).collect();
    partners.dedup();
    let named = partners.iter().take(MOST_WORDS_NAMED).map(|word| format!("\"{word}\""));
    let more = (partners.len() > MOST_WORDS_NAMED).then(|| "others".into());
    let partners: Vec<String> = named.chain(more).collect();
    format!(
        "\"{}\" (token {}) lacks its co-anchor: the lexicon has it only together with {}",
        token.word,
        token.from + 1,
        if partners.is_empty() { "another word".into() } else { partners.join(" or ") }
    )
}
