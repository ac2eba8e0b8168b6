//! XTAG's syntactic database, which gives lemmas their trees, joined with the morphology.

use std::sync::Arc;

use rangeguide_runtime::model::features::Target;
use rustc_hash::FxHashMap;

use super::equations::{Half, Solver, Templates};
use super::morphology::{Analyses, Analysis};
use super::{Groups, each_record, spell};
use crate::readers::scanner::Scanner;
use crate::tag::{Entry, Reading, Tag, Word};
use rangeguide_text::diagnostics::Diagnostic;
use rangeguide_text::source::Source;

/// The part of speech of a word that the morphology lacks.
const UNKNOWN: &str = "N";

/// A lemma and its category.
type Lemma<'a> = (&'a str, &'a str);

pub struct Database<'a> {
    groups: &'a Groups,
    templates: &'a Templates<'a>,
    constraints: FxHashMap<&'a str, u32>,
    /// The entries that are listed under a lemma.
    leading: FxHashMap<Lemma<'a>, Vec<Reading>>,
    /// The other anchors of entries, which a word fills by its lemma or by its spelling.
    by_lemma: FxHashMap<Lemma<'a>, Vec<Reading>>,
    by_spelling: FxHashMap<&'a str, Vec<Reading>>,
    defaults: FxHashMap<&'a str, Vec<Reading>>,
}

impl<'a> Database<'a> {
    pub fn read(
        sources: &'a [Arc<Source>],
        defaults: &'a Arc<Source>,
        groups: &'a Groups,
        templates: &'a Templates<'a>,
        tag: &mut Tag,
        errors: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut database = Self {
            groups,
            templates,
            constraints: FxHashMap::default(),
            leading: FxHashMap::default(),
            by_lemma: FxHashMap::default(),
            by_spelling: FxHashMap::default(),
            defaults: FxHashMap::default(),
        };
        for source in sources {
            each_record(source, errors, |line| database.add_entry(line, tag));
        }
        each_record(defaults, errors, |line| database.add_default(line, tag));
        database
    }

    fn entry(
        &mut self,
        scanner: Scanner<'a>,
        tag: &mut Tag,
    ) -> Result<(usize, Line<'a>), Diagnostic> {
        let mut line = Line::read(scanner, self.groups)?;
        let constraint = match self.constraints.get(line.features) {
            Some(&known) => known,
            None => constraint(line.features, self.templates, tag)?,
        };
        self.constraints.insert(line.features, constraint);
        let anchors = line.anchors.iter().map(|(_, node)| (*node).into()).collect();
        Ok((
            tag.add_entry(Entry { anchors, groups: std::mem::take(&mut line.groups), constraint }),
            line,
        ))
    }

    fn add_entry(&mut self, scanner: Scanner<'a>, tag: &mut Tag) -> Result<(), Diagnostic> {
        let (entry, line) = self.entry(scanner, tag)?;
        for (anchor, &(word, node)) in line.anchors.iter().enumerate() {
            let reading = Reading { entry, anchor, leads: word == line.index, inflection: None };
            let by_lemma = if reading.leads { &mut self.leading } else { &mut self.by_lemma };
            // A number in a node's name tells it from others of its category.
            by_lemma
                .entry((word, node.trim_end_matches(|c: char| c.is_ascii_digit())))
                .or_default()
                .push(reading);
            if line.anchors.len() > 1 {
                self.by_spelling.entry(word).or_default().push(Reading { leads: false, ..reading });
            }
        }
        Ok(())
    }

    fn add_default(&mut self, scanner: Scanner<'a>, tag: &mut Tag) -> Result<(), Diagnostic> {
        let (entry, line) = self.entry(scanner, tag)?;
        let reading = Reading { entry, anchor: 0, leads: true, inflection: None };
        self.defaults.entry(line.anchors[0].1).or_default().push(reading);
        tag.guessed.push(reading);
        Ok(())
    }

    /// A lemma without an entry for its part of speech takes the default trees of that part.
    fn readings(&self, analyses: &[Analysis<'_>]) -> Vec<Reading> {
        let mut readings = Vec::new();
        for &Analysis { lemma, category, inflection } in analyses {
            let own = self.leading.get(&(lemma, category)).or(self.defaults.get(category));
            let all = own.into_iter().chain(self.by_lemma.get(&(lemma, category))).flatten();
            readings
                .extend(all.map(|reading| Reading { inflection: Some(inflection), ..*reading }));
        }
        readings
    }

    pub fn add_words(&self, analyses: &Analyses<'_>, tag: &mut Tag) {
        let as_unknown =
            |lemma: &str| self.readings(&[Analysis { lemma, category: UNKNOWN, inflection: 0 }]);
        let nouns = self
            .leading
            .keys()
            .filter(|(_, category)| *category == UNKNOWN)
            .map(|(lemma, _)| lemma);
        let mut spellings: Vec<&str> =
            analyses.keys().chain(nouns).chain(self.by_spelling.keys()).copied().collect();
        spellings.sort_unstable();
        spellings.dedup();
        let word = |spelling: &str| {
            let look_up = |spelling: &str| analyses.get(spelling).map(|found| self.readings(found));
            let own = look_up(spelling);
            let mut as_written = own
                .clone()
                .or_else(|| look_up(&spelling.to_lowercase()))
                .unwrap_or_else(|| as_unknown(spelling));
            as_written.extend(self.by_spelling.get(spelling).into_iter().flatten());
            (spelling.to_owned(), Word { as_written, with_capitals: own.unwrap_or_default() })
        };
        tag.words = spellings.into_iter().map(word).collect();
        tag.unknown = as_unknown("");
    }
}

/// The equations of the templates that an entry lists.
fn constraint(names: &str, templates: &Templates<'_>, tag: &mut Tag) -> Result<u32, Diagnostic> {
    let mut solver = Solver::new(&mut tag.features, templates);
    let nowhere = solver.builder.structure();
    names.split_whitespace().try_for_each(|name| solver.apply(name, nowhere))?;
    let (halves, cells): (Vec<Half>, Vec<_>) = solver.halves.into_iter().unzip();
    let target = |half: &Half| {
        (if half.is_bottom { Target::Bottom } else { Target::Top })(
            tag.labels.number(&half.node[..]),
        )
    };
    let targets = halves.iter().map(target).collect();
    let structures = tag.features.finish(&cells).unwrap_or_default();
    Ok(tag.features.constraint(targets, structures, String::new()))
}

/// `<<INDEX>>keep<<ENTRY>>keep<<POS>>V<<ENTRY>>on<<POS>>P2<<FAMILY>>Tnx0VPnx1<<FEATURES>>#p_acc`
#[derive(Default)]
struct Line<'a> {
    index: &'a str,
    /// Each word with the name of the node that it anchors.
    anchors: Vec<(&'a str, &'a str)>,
    groups: Vec<usize>,
    features: &'a str,
}

impl<'a> Line<'a> {
    /// Names of trees that the release lacks select nothing. The English release has some.
    fn read(mut scanner: Scanner<'a>, groups: &Groups) -> Result<Self, Diagnostic> {
        let start = scanner.clone();
        let (mut line, mut word) = (Self::default(), None);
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
                "INDEX" => line.index = value.trim(),
                "ENTRY" => word = Some(value.trim()),
                "POS" => line.anchors.extend(word.take().map(|word| (word, value.trim()))),
                "TREES" => {
                    line.groups.extend(names.filter_map(|name| groups.trees.get(&spell(name))))
                }
                "FAMILY" => line
                    .groups
                    .extend(names.filter_map(|name| groups.families.get(&name.to_lowercase()))),
                "FEATURES" => line.features = value,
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
}
