//! EVALB's parameter files, with disco-dop's additions.

use rangeguide_text::diagnostics::nearest;
use rangeguide_text::source::{Line, ReadError};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Error;

/// These only steer what the other programs print, or how they recover.
const WITHOUT_EFFECT: [&str; 5] = ["DEBUG", "MAX_ERROR", "LA", "TED", "DEP"];
/// A file with one of these is not for EVALB.
const OF_DISCO_DOP: [&str; 6] =
    ["DELETE_WORD", "DISC_ONLY", "DELETE_ROOT_PRETERMS", "LA", "TED", "DEP"];
const KEYS: [&str; 10] = [
    "QUOTE_LABEL",
    "CUTOFF_LEN",
    "LABELED",
    "DISC_ONLY",
    "DELETE_ROOT_PRETERMS",
    "DELETE_LABEL",
    "DELETE_WORD",
    "DELETE_LABEL_FOR_LENGTH",
    "EQ_LABEL",
    "EQ_WORD",
];

/// Roots and fallbacks, then the punctuation tags of NeGra, of Alpino and of the Penn Treebank.
const USUAL_LABELS: &str = "ROOT TOP VROOT NOPARSE  $, $( $[ $.  PUNCT punct LET let LET() let() LET[] let[]  , : `` '' . -NONE-";
const USUAL_WORDS: &str = ". .. ... , : ; ! !!! ? ?? ??? ' '' ` `` \" « » - ( ) / & $";

#[derive(Clone, Debug)]
pub struct Parameters {
    /// Sentences of up to so many words are also scored by themselves.
    pub cutoff: usize,
    pub is_labelled: bool,
    pub discontinuous_only: bool,
    /// Whether words and roots are deleted as in EVALB, and not as in disco-dop.
    pub follows_evalb: bool,
    pub(super) quote_labels: FxHashSet<String>,
    pub(super) deletes_root_words: bool,
    pub(super) deleted_labels: FxHashSet<String>,
    pub(super) deleted_words: FxHashSet<String>,
    pub(super) deleted_for_length: FxHashSet<String>,
    pub(super) equal_labels: Classes,
    pub(super) equal_words: Classes,
}

/// Each name that has equals, with the one that stands for them all.
#[derive(Clone, Debug, Default)]
pub struct Classes(FxHashMap<String, String>);

impl Classes {
    pub fn of<'a>(&'a self, name: &'a str) -> &'a str {
        self.0.get(name).map_or(name, String::as_str)
    }

    fn join(&mut self, one: &str, other: &str) {
        let [kept, dropped] = [one, other].map(|name| self.of(name).to_owned());
        self.0
            .values_mut()
            .filter(|class| **class == dropped)
            .for_each(|class| class.clone_from(&kept));
        self.0.insert(dropped, kept);
    }
}

impl Parameters {
    /// Those of work on discontinuous parsing: the root and punctuation do not count.
    pub fn usual() -> Self {
        let set = |names: &str| names.split_whitespace().map(Into::into).collect();
        let mut usual = Self {
            deleted_labels: set(USUAL_LABELS),
            deleted_words: set(USUAL_WORDS),
            deleted_for_length: set("-NONE-"),
            follows_evalb: false,
            ..Self::strict()
        };
        usual.equal_labels.join("ADVP", "PRT");
        usual
    }

    fn strict() -> Self {
        let mut equal_words = Classes::default();
        // Readers of brackets take the escapes for the words, so other formats must agree.
        equal_words.join("(", "-LRB-");
        equal_words.join(")", "-RRB-");
        Self {
            cutoff: 40,
            is_labelled: true,
            discontinuous_only: false,
            follows_evalb: true,
            quote_labels: FxHashSet::default(),
            deletes_root_words: false,
            deleted_labels: FxHashSet::default(),
            deleted_words: FxHashSet::default(),
            deleted_for_length: FxHashSet::default(),
            equal_labels: Classes::default(),
            equal_words,
        }
    }

    pub fn read(
        name: &str,
        lines: impl Iterator<Item = Result<Line, ReadError>>,
    ) -> Result<Self, Error> {
        let mut parameters = Self::strict();
        for line in lines {
            let line = line?;
            parameters
                .set(&line.text)
                .map_err(|cause| Error::showing(&line, cause).in_file(name))?;
        }
        Ok(parameters)
    }

    fn set(&mut self, line: &str) -> Result<(), String> {
        let fields: Vec<&str> = line.split_whitespace().collect();
        let number =
            |text: &str| text.parse::<usize>().map_err(|_| format!("`{text}` is no whole number"));
        self.follows_evalb &= fields.first().is_none_or(|key| !OF_DISCO_DOP.contains(key));
        match fields[..] {
            [] => {}
            [key, ..] if key.starts_with('#') || WITHOUT_EFFECT.contains(&key) => {}
            ["CUTOFF_LEN", value] => self.cutoff = number(value)?,
            ["LABELED", value] => self.is_labelled = number(value)? != 0,
            ["DISC_ONLY", value] => self.discontinuous_only = number(value)? != 0,
            ["DELETE_ROOT_PRETERMS", value] => self.deletes_root_words = number(value)? != 0,
            ["DELETE_LABEL", label] => self.deleted_labels.extend([label.into()]),
            ["QUOTE_LABEL", label] => self.quote_labels.extend([label.into()]),
            ["DELETE_WORD", word] => self.deleted_words.extend([word.into()]),
            ["DELETE_LABEL_FOR_LENGTH", label] => self.deleted_for_length.extend([label.into()]),
            ["EQ_LABEL", one, other] => self.equal_labels.join(one, other),
            ["EQ_WORD", one, other] => self.equal_words.join(one, other),
            [key @ ("EQ_LABEL" | "EQ_WORD"), ..] => return Err(format!("{key} takes two values")),
            [key, ..] if KEYS.contains(&key) => return Err(format!("{key} takes one value")),
            [key, ..] => {
                let hint = nearest(key, KEYS)
                    .map_or(String::new(), |near| format!("; did you mean {near}?"));
                return Err(format!("there is no parameter {key}{hint}"));
            }
        }
        Ok(())
    }

    pub(super) fn deletes_label(&self, label: &str) -> bool {
        let class = self.equal_labels.of(label);
        self.deleted_labels.contains(label)
            || self.equal_labels.0.iter().any(|(name, of)| {
                of == class
                    && (self.deleted_labels.contains(name) || self.deleted_labels.contains(of))
            })
    }
}
