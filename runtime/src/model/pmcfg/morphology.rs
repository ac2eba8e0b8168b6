//! The word forms of a language: each constituent of each function without arguments.

use super::spell::{Leaf, Words, composed};
use super::syntax::{Concrete, Label, Symbol, is_blank};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Form {
    /// In NFC, with one space between words.
    key: Box<str>,
    pub function: u32,
    pub constituent: u32,
    /// As the grammar spells it, where that differs from the key.
    spelling: Option<Box<str>>,
}

/// Sorted by their text.
pub struct Morphology(Vec<Form>);

impl Form {
    pub fn text(&self) -> &str {
        self.spelling.as_ref().unwrap_or(&self.key)
    }
}

impl Morphology {
    pub fn of(concrete: &Concrete) -> Self {
        let productions = concrete.productions.items().iter();
        let mut lexical: Vec<(u32, u32)> = productions
            .filter_map(|production| match (production.label, &production.arguments[..]) {
                (Label::Function(function), []) => Some((function, production.linearization?)),
                _ => None,
            })
            .collect();
        lexical.sort_unstable();
        lexical.dedup();
        let mut forms = Vec::new();
        for (function, list) in lexical {
            for (&sequence, constituent) in concrete.linearizations[list as usize].iter().zip(0..) {
                for text in texts(concrete, &concrete.sequences[sequence as usize]) {
                    let key: Box<str> = key_of(&text).into();
                    let spelling = (*key != *text).then(|| text.into());
                    forms.push(Form { key, function, constituent, spelling });
                }
            }
        }
        forms.sort_unstable();
        forms.dedup();
        Self(forms)
    }

    pub fn forms(&self) -> &[Form] {
        &self.0
    }

    /// The text may have several words.
    pub fn analyses(&self, text: &str) -> &[Form] {
        let key = key_of(text);
        let later = &self.0[self.0.partition_point(|form| *form.key < *key)..];
        &later[..later.partition_point(|form| *form.key == *key)]
    }
}

fn key_of(text: &str) -> String {
    composed(text).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// One for each way to choose the forms of `pre`, unless it is empty or missing.
fn texts(concrete: &Concrete, sequence: &[Symbol]) -> Vec<String> {
    let mut variants = vec![Vec::new()];
    for symbol in sequence {
        let forms = match symbol {
            Symbol::Pre(choice) => concrete.choices[*choice as usize].distinct_forms(),
            Symbol::Missing => Vec::new(),
            other => vec![std::slice::from_ref(other)],
        };
        let longer =
            |start: &Vec<Symbol>| Vec::from_iter(forms.iter().map(|form| [start, *form].concat()));
        variants = variants.iter().flat_map(longer).collect();
    }
    let leaf = |symbol: Symbol| match symbol {
        Symbol::Token(token) => Some(Leaf::Token(concrete.tokens[token as usize].as_str().into())),
        Symbol::Mark(mark) => Some(Leaf::Mark(mark)),
        _ => None,
    };
    let text = |symbols: Vec<Symbol>| {
        Words::of(&symbols.into_iter().filter_map(leaf).collect::<Vec<_>>()).join(" ")
    };
    variants.into_iter().map(text).filter(|text| !is_blank(text)).collect()
}
