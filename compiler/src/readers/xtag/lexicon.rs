//! XTAG's lexicon: the morphology gives a word its lemmas and parts of speech, and the syntactic
//! database gives those their trees.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Groups, files, spell};
use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::readers::scanner::Scanner;
use crate::source::Source;
use crate::tag::{Entry, Reading, Tag, Word};

/// The part of speech of a word that the morphology lacks.
const UNKNOWN: &str = "N";

/// A lemma and a part of speech, as the trees call it.
type Lemma<'a> = (&'a str, &'a str);

pub fn read(release: &Path, groups: &Groups, tag: &mut Tag) -> Result<(), Diagnostics> {
    let read_all = |folder: &str| {
        files(&release.join(folder), "flat")?.iter().map(|path| Source::read(path)).collect()
    };
    let (morphology, syntax): (Result<Vec<_>, Diagnostic>, Result<Vec<_>, Diagnostic>) =
        (read_all("morphology"), read_all("syntax"));
    let (morphology, syntax) = (morphology?, syntax?);
    let mapping = Source::read(&release.join("syntax_morph.mapping"))?;
    let defaults = Source::read(&release.join("syntax").join("syndefaults.dat"))?;

    let mut index = Index::default();
    for source in &syntax {
        Scanner::each_line(source, |line| index.add_entry(Line::read(line, groups)?, tag))?;
    }
    Scanner::each_line(&defaults, |line| index.add_default(Line::read(line, groups)?, tag))?;
    let categories = read_mapping(&mapping)?;
    let mut analyses: FxHashMap<&str, Vec<Lemma<'_>>> = FxHashMap::default();
    for source in &morphology {
        Scanner::each_line(source, |line| read_analyses(line, &categories, &mut analyses))?;
    }
    analyses.retain(|_, lemmas| !lemmas.is_empty());

    tag.unknown = index.readings(&[("", UNKNOWN)]);
    let nouns =
        index.leading.keys().filter(|(_, category)| *category == UNKNOWN).map(|(lemma, _)| lemma);
    let mut spellings: Vec<&str> =
        analyses.keys().chain(nouns).chain(index.by_spelling.keys()).copied().collect();
    spellings.sort_unstable();
    spellings.dedup();
    let word = |spelling: &str| {
        let own = analyses.get(spelling).map(|lemmas| index.readings(lemmas));
        let mut as_written =
            own.clone().unwrap_or_else(|| match analyses.get(spelling.to_lowercase().as_str()) {
                Some(lemmas) => index.readings(lemmas),
                None => index.readings(&[(spelling, UNKNOWN)]),
            });
        as_written.extend(index.by_spelling.get(spelling).into_iter().flatten());
        (spelling.to_owned(), Word { as_written, with_capitals: own.unwrap_or_default() })
    };
    tag.words = spellings.into_iter().map(word).collect();
    Ok(())
}

/// `N -> N PropN Pron`: from the morphology's tags on the right to the category on the left.
fn read_mapping(source: &Arc<Source>) -> Result<FxHashMap<&str, &str>, Diagnostics> {
    let mut categories = FxHashMap::default();
    Scanner::each_line(source, |mut line| {
        let category = line.take_while(|c| !c.is_whitespace());
        line.skip_spaces();
        line.expect("->")?;
        categories.extend(line.rest().split_whitespace().map(|tag| (tag, category)));
        Ok(())
    })?;
    Ok(categories)
}

/// `bridges  bridge N 3pl#bridge V 3sg PRES`
fn read_analyses<'a>(
    mut line: Scanner<'a>,
    categories: &FxHashMap<&str, &'a str>,
    analyses: &mut FxHashMap<&'a str, Vec<Lemma<'a>>>,
) -> Result<(), Diagnostic> {
    let lemmas = analyses.entry(line.take_while(|c| !c.is_whitespace())).or_default();
    for analysis in line.rest().split('#') {
        let mut fields = analysis.split_whitespace();
        let Some((lemma, tag)) = fields.next().zip(fields.next()) else {
            return Err(Diagnostic::error("expected a lemma and a part of speech")
                .at(line.place_of(analysis)));
        };
        lemmas.extend(categories.get(tag).map(|&category| (lemma, category)));
    }
    Ok(())
}

/// `<<INDEX>>keep<<ENTRY>>keep<<POS>>V<<ENTRY>>on<<POS>>P2<<FAMILY>>Tnx0VPnx1`
struct Line<'a> {
    index: &'a str,
    /// Each word with the name of the node that it anchors.
    anchors: Vec<(&'a str, &'a str)>,
    groups: Vec<usize>,
}

impl<'a> Line<'a> {
    /// Names of trees that the release lacks select nothing. The English release has some.
    fn read(mut scanner: Scanner<'a>, groups: &Groups) -> Result<Self, Diagnostic> {
        let start = scanner.clone();
        let mut line = Self { index: "", anchors: Vec::new(), groups: Vec::new() };
        let mut word = None;
        while scanner.peek().is_some() {
            scanner.expect("<<")?;
            let key = scanner.take_while(|c| c.is_ascii_alphabetic());
            scanner.expect(">>")?;
            let mut length = scanner.rest().find("<<").unwrap_or(scanner.rest().len());
            // The value may itself end in `<`.
            length += scanner.rest()[length..]
                .bytes()
                .take_while(|&byte| byte == b'<')
                .count()
                .saturating_sub(2);
            let value = scanner.take(length);
            let names = value.split_whitespace();
            match key {
                "INDEX" => line.index = value,
                "ENTRY" => word = Some(value),
                "POS" => line.anchors.extend(word.take().map(|word| (word, value.trim()))),
                "TREES" => {
                    line.groups.extend(names.filter_map(|name| groups.trees.get(&spell(name))))
                }
                "FAMILY" => line
                    .groups
                    .extend(names.filter_map(|name| groups.families.get(&name.to_lowercase()))),
                _ => {}
            }
        }
        if line.anchors.is_empty() || line.anchors.len() > usize::from(u8::MAX) {
            return Err(
                start.error("an entry needs from 1 to 255 pairs of `<<ENTRY>>` and `<<POS>>`")
            );
        }
        Ok(line)
    }

    fn into_entry(self, tag: &mut Tag) -> usize {
        tag.entries.push(Entry {
            anchors: self.anchors.iter().map(|(_, node)| (*node).into()).collect(),
            groups: self.groups,
        });
        tag.entries.len() - 1
    }
}

/// A node's name without the number that tells it from others of its category.
fn category(node: &str) -> &str {
    node.trim_end_matches(|c: char| c.is_ascii_digit())
}

#[derive(Default)]
struct Index<'a> {
    /// The entries that are listed under a lemma.
    leading: FxHashMap<Lemma<'a>, Vec<Reading>>,
    /// The other anchors of entries, which a word fills by its lemma or by its spelling.
    by_lemma: FxHashMap<Lemma<'a>, Vec<Reading>>,
    by_spelling: FxHashMap<&'a str, Vec<Reading>>,
    defaults: FxHashMap<&'a str, Vec<Reading>>,
}

impl<'a> Index<'a> {
    fn add_entry(&mut self, line: Line<'a>, tag: &mut Tag) -> Result<(), Diagnostic> {
        let (index, anchors) = (line.index, line.anchors.clone());
        let entry = line.into_entry(tag);
        for (anchor, &(word, node)) in anchors.iter().enumerate() {
            let reading = Reading { entry, anchor, leads: word == index };
            let by_lemma = if reading.leads { &mut self.leading } else { &mut self.by_lemma };
            by_lemma.entry((word, category(node))).or_default().push(reading);
            if anchors.len() > 1 {
                self.by_spelling.entry(word).or_default().push(Reading { leads: false, ..reading });
            }
        }
        Ok(())
    }

    fn add_default(&mut self, line: Line<'a>, tag: &mut Tag) -> Result<(), Diagnostic> {
        let readings = self.defaults.entry(line.anchors[0].1).or_default();
        readings.push(Reading { entry: line.into_entry(tag), anchor: 0, leads: true });
        Ok(())
    }

    /// A lemma without an entry for its part of speech takes the default trees of that part.
    fn readings(&self, lemmas: &[Lemma<'_>]) -> Vec<Reading> {
        let mut readings = Vec::new();
        for lemma in lemmas {
            readings.extend(
                self.leading.get(lemma).or(self.defaults.get(lemma.1)).into_iter().flatten(),
            );
            readings.extend(self.by_lemma.get(lemma).into_iter().flatten());
        }
        readings
    }
}
