//! Between the words of a simple RCG or a TAG and its terminals, when the input is not yet known.
//!
//! The anchors of one tree must come from one entry. So each entry is one way to fill them.

use rustc_hash::FxHashMap;

use super::featured::{self, Fillers, SplitTokens};
use super::rules::{Meaning, Translation};
use super::set::Set;
use crate::base::budget::{Budget, Limit};
use crate::base::ids::{ClassId, EntryId, TerminalId};
use crate::base::jagged::Jagged;
use crate::features::{Choice, Failure};
use crate::input::lattice::Token;
use crate::model::lexicon::{Lexicon, Origin, Reading};
use crate::model::pmcfg::Syntax;
use crate::model::pmcfg::syntax::Concrete;
use crate::model::tag::Tag;
use crate::model::treebank;
use crate::tables::Tables;
use crate::tables::plan::Part;

#[derive(Default)]
pub struct Vocabulary {
    /// The token of each terminal that is not tied to others.
    untied: FxHashMap<TerminalId, u32>,
    /// The tokens for one anchor of an entry, each with whether the word has to lead.
    tied: FxHashMap<(EntryId, u8), Vec<(u32, bool)>>,
    /// With features, a first anchor has a token for each way to fill it.
    split: SplitTokens,
    token_count: usize,
}

struct Filling<'a> {
    entry: EntryId,
    anchors: &'a [u8],
    /// The anchor that calls up the entry, unless one always does.
    leader: Option<u8>,
}

impl Vocabulary {
    /// The syntax has only productions for which there are words.
    pub fn with_syntax(tables: &Tables, budget: &Budget) -> Result<(Self, Syntax), Limit> {
        let (vocabulary, concrete, _) = Self::with_concrete(tables, budget)?;
        Ok((vocabulary, Syntax::pruned(concrete, 0, budget)?))
    }

    /// The syntax has only derivations whose features unify. Those of co-anchors are left out.
    pub fn with_features(
        tables: &Tables,
        tag: &Tag,
        budget: &Budget,
    ) -> Result<(Self, Syntax), Failure> {
        let (mut vocabulary, concrete, meanings) = Self::with_concrete(tables, budget)?;
        let mut fillers = Fillers::new();
        if let Some(lexicon) = tables.model.lexicon() {
            let is_first_anchor = |token: &u32| match meanings[*token as usize].part {
                Part::Terminal(terminal) => {
                    lexicon.anchors[terminal.index()].is_some_and(|it| it.place == 0)
                }
                Part::Call(_) => false,
            };
            for reading in
                lists_in_use(lexicon).chain([&lexicon.readings[lexicon.guessed as usize]]).flatten()
            {
                for token in vocabulary.tokens_of(lexicon, reading).filter(is_first_anchor) {
                    fillers.entry(token).or_default().insert(Choice::of(lexicon, reading));
                }
            }
        }
        let (concrete, split) =
            featured::split((tables, tag), concrete, &meanings, &fillers, budget)?;
        vocabulary.token_count += split.len();
        Ok((Self { split, ..vocabulary }, Syntax::pruned(concrete, 0, budget)?))
    }

    fn with_concrete(
        tables: &Tables,
        budget: &Budget,
    ) -> Result<(Self, Concrete, Vec<Meaning>), Limit> {
        let lexicon = tables.model.lexicon();
        let readings = lexicon.map_or(Vec::new(), readings_in_use);
        let fillings = lexicon.map(|lexicon| fillings(lexicon, &readings)).unwrap_or_default();
        let translation = Translation {
            tables,
            rules_of: &|predicate| tables.derived.plan.rules_of(predicate).collect(),
            fillings: &|class| fillings.get(&class).map_or(0, Vec::len),
            is_ordered: false,
            tells_clauses: false,
        };
        let (mut concrete, meanings) = translation.from(tables.model.grammar.start, budget)?;
        let mut vocabulary = Self { token_count: meanings.len(), ..Self::default() };
        let mut is_spelled = vec![true; meanings.len()];
        for (Meaning { part, pin, .. }, token) in meanings.iter().zip(0..) {
            let &Part::Terminal(terminal) = part else { continue };
            let anchor = lexicon.and_then(|lexicon| lexicon.anchors[terminal.index()]);
            is_spelled[token as usize] = anchor.is_none();
            match (anchor, pin) {
                (Some(anchor), Some((class, way))) => {
                    let filling = &fillings[class][*way as usize];
                    let Some(&word) = filling.anchors.get(usize::from(anchor.place)) else {
                        continue;
                    };
                    let tokens = vocabulary.tied.entry((filling.entry, word)).or_default();
                    tokens.push((token, filling.leader == Some(word)));
                }
                _ => _ = vocabulary.untied.insert(terminal, token),
            }
        }
        for reading in &readings {
            let tokens =
                lexicon.into_iter().flat_map(|lexicon| vocabulary.tokens_of(lexicon, reading));
            tokens.for_each(|token| is_spelled[token as usize] = true);
        }
        let productions = concrete.productions.iter().zip(is_spelled);
        concrete.productions = productions
            .map(|(list, is_spelled)| list.iter().filter(move |_| is_spelled).cloned())
            .collect::<Jagged<_>>();
        Ok((vocabulary, concrete, meanings))
    }

    /// `None` for an anchor that is tied to others.
    pub fn terminal_of(&self, token: u32) -> Option<TerminalId> {
        self.untied.iter().find(|&(_, &known)| known == token).map(|(&terminal, _)| terminal)
    }

    pub fn token_count(&self) -> usize {
        self.token_count
    }

    fn tokens_of<'a>(
        &'a self,
        lexicon: &'a Lexicon,
        reading: &'a Reading,
    ) -> impl Iterator<Item = u32> + 'a {
        let untied =
            lexicon.preterminals(reading, None).filter_map(|terminal| self.untied.get(&terminal));
        let tied = self.tied.get(&(reading.entry, reading.anchor)).into_iter().flatten();
        let tied =
            tied.filter(|(_, must_lead)| reading.leads || !must_lead).map(|(token, _)| token);
        untied.chain(tied).map(move |&token| match self.split.is_empty() {
            true => token,
            false => *self.split.get(&(token, Choice::of(lexicon, reading))).unwrap_or(&token),
        })
    }

    /// The tokens of the syntax that a word can be.
    pub fn tokens(&self, tables: &Tables, word: &Token) -> Vec<u32> {
        let itself = tables.terminal_of(word).filter(|&terminal| is_word(tables, terminal));
        let mut tokens =
            Vec::from_iter(itself.and_then(|terminal| self.untied.get(&terminal)).copied());
        if let Some(treebank) = tables.model.treebank() {
            let preterminals = treebank.preterminals(word).into_iter();
            tokens.extend(preterminals.filter_map(|(terminal, _)| self.untied.get(&terminal)));
        }
        if let Some(lexicon) = tables.model.lexicon() {
            let readings = lexicon.readings_for(word);
            tokens.extend(readings.flat_map(|reading| self.tokens_of(lexicon, reading)));
        }
        tokens
    }

    /// The words that can be one of the tokens and start with some letters. They may repeat.
    pub fn words<'a>(
        &'a self,
        tables: &'a Tables,
        tokens: &'a Set,
        letters: &'a str,
    ) -> impl Iterator<Item = &'a str> {
        let names = &tables.model.grammar.terminals;
        let terminals = tables.derived.terminals_by_name.iter().filter(move |&&terminal| {
            names[terminal.index()].starts_with(letters)
                && is_word(tables, terminal)
                && self.untied.get(&terminal).is_some_and(|&token| tokens.contains(token))
        });
        let listed = tables.model.lexicon().into_iter().flat_map(move |lexicon| {
            // Many words share a list of readings.
            let mut fits = vec![None; lexicon.readings.len()];
            let words = lexicon.spellings().zip(&lexicon.words);
            // Tables of formats 1 and 2 list XTAG's mark for an empty anchor as a word.
            let is_wanted =
                move |word: &str| word.starts_with(letters) && !word.starts_with(char::is_control);
            words.filter(move |(spelling, _)| is_wanted(spelling)).filter_map(
                move |(spelling, word)| {
                    let list = word.as_written;
                    let fits =
                        fits[list as usize].get_or_insert_with(|| self.fits(lexicon, list, tokens));
                    fits.then_some(spelling)
                },
            )
        });
        let seen = self
            .seen(tables, tokens)
            .filter(move |word| word.starts_with(letters) && !is_signature(word));
        listed.chain(seen).chain(terminals.map(|terminal| names[terminal.index()].as_str()))
    }

    /// Whether a word that the lexicon lacks can be one of the tokens.
    pub fn admits_unknown(&self, tables: &Tables, tokens: &Set) -> bool {
        tables.model.lexicon().is_some_and(|lexicon| self.fits(lexicon, lexicon.unknown, tokens))
            || self.seen(tables, tokens).any(is_signature)
    }

    /// The words and signatures of a treebank that can be one of the tokens.
    fn seen<'a>(&'a self, tables: &'a Tables, tokens: &'a Set) -> impl Iterator<Item = &'a str> {
        tables.model.treebank().into_iter().flat_map(move |treebank| {
            let fits = move |reading: &treebank::Reading| {
                let preterminal =
                    treebank.lexical_predicates[reading.predicate as usize].preterminal;
                self.untied.get(&preterminal).is_some_and(|&token| tokens.contains(token))
            };
            let words =
                treebank.words.iter().filter(move |(_, readings)| readings.iter().any(fits));
            words.map(|(word, _)| word.as_str())
        })
    }

    fn fits(&self, lexicon: &Lexicon, list: u32, tokens: &Set) -> bool {
        let readings = lexicon.readings[list as usize].iter();
        readings
            .flat_map(|reading| self.tokens_of(lexicon, reading))
            .any(|token| tokens.contains(token))
    }
}

/// Whether a terminal stands for itself, and not for words of a lexicon.
fn is_word(tables: &Tables, terminal: TerminalId) -> bool {
    let mut lexical =
        tables.model.treebank().into_iter().flat_map(|treebank| &treebank.lexical_predicates);
    tables.model.lexicon().is_none_or(|lexicon| lexicon.anchors[terminal.index()].is_none())
        && lexical.all(|predicate| predicate.preterminal != terminal)
}

fn is_signature(word: &str) -> bool {
    word.starts_with(treebank::ANY_WORD.trim_end_matches('>'))
}

fn lists_in_use(lexicon: &Lexicon) -> impl Iterator<Item = &[Reading]> {
    let mut is_used = vec![false; lexicon.readings.len()];
    for list in lexicon.words.iter().map(|word| word.as_written).chain([lexicon.unknown]) {
        is_used[list as usize] = true;
    }
    lexicon.readings.iter().zip(is_used).filter_map(|(list, is_used)| is_used.then_some(list))
}

/// Each once, and sorted.
fn readings_in_use(lexicon: &Lexicon) -> Vec<Reading> {
    let plain = |reading: &Reading| Reading { inflection: 0, origin: Origin::Listed, ..*reading };
    let mut readings: Vec<Reading> = lists_in_use(lexicon).flatten().map(plain).collect();
    readings.sort_unstable();
    readings.dedup();
    readings
}

fn fillings<'a>(
    lexicon: &'a Lexicon,
    readings: &[Reading],
) -> FxHashMap<ClassId, Vec<Filling<'a>>> {
    let mut fillings = FxHashMap::<_, Vec<_>>::default();
    for of_entry in readings.chunk_by(|one, other| one.entry == other.entry) {
        let entry = of_entry[0].entry;
        let has = |anchor: u8, leads: bool| {
            of_entry.iter().any(|one| (one.anchor, one.leads) == (anchor, leads))
        };
        for selected in
            lexicon.entries[entry.index()].iter().filter(|selected| selected.anchors.len() > 1)
        {
            let anchors = &selected.anchors[..];
            let leaders: Vec<Option<u8>> = if anchors.iter().any(|&anchor| !has(anchor, false)) {
                vec![None]
            } else {
                anchors.iter().filter(|&&anchor| has(anchor, true)).copied().map(Some).collect()
            };
            let ways = leaders.into_iter().map(|leader| Filling { entry, anchors, leader });
            fillings.entry(selected.class).or_default().extend(ways);
        }
    }
    fillings
}
