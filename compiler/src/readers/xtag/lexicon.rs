//! Joins XTAG's entries, which give lemmas their trees, with its morphology.

use rangeguide_runtime::model::lexicon::Origin;
use rustc_hash::{FxHashMap, FxHashSet};

use super::constraints::Constraints;
use super::empty_anchors::{self, Copies};
use super::entries::{Entries, Lemma, Line, category_of};
use super::equations::Templates;
use super::morphology::{Analysis, Kind};
use crate::tag::{Entry, Reading, Tag, Word};
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics, up_to_limit};

/// The category of a word that the morphology lacks.
const UNKNOWN: &str = "N";
/// The default entry of nouns has this template, but XTAG's own parser gives it only to names and
/// pronouns. No other noun could take `a` or `which` with it.
const DEFINITE: &str = "#N_definite+";

type Forms<'a> = FxHashMap<&'a str, Vec<Analysis<'a>>>;

pub struct Database<'a> {
    constraints: Constraints<'a>,
    /// The line of each entry of the grammar, apart from the variants.
    lines: Vec<Line<'a>>,
    /// The entries that are listed under a lemma.
    leading: FxHashMap<Lemma<'a>, Vec<Reading>>,
    /// The other anchors of entries, which a word fills by its lemma or by its spelling.
    by_lemma: FxHashMap<Lemma<'a>, Vec<Reading>>,
    by_spelling: FxHashMap<&'a str, Vec<Reading>>,
    defaults: FxHashMap<&'a str, Vec<Reading>>,
    without_defaults: FxHashSet<Lemma<'a>>,
    linked: Vec<Lemma<'a>>,
    /// What an entry becomes for an inflection, with or without [`DEFINITE`].
    variants: FxHashMap<(usize, u32, bool), usize>,
}

impl<'a> Database<'a> {
    pub fn new(
        entries: Entries<'a>,
        templates: &'a Templates<'a>,
        has_empty_anchors: bool,
        tag: &mut Tag,
    ) -> Result<Self, Diagnostics> {
        let mut database = Self {
            constraints: Constraints::new(templates),
            lines: Vec::new(),
            leading: FxHashMap::default(),
            by_lemma: FxHashMap::default(),
            by_spelling: FxHashMap::default(),
            defaults: FxHashMap::default(),
            without_defaults: entries.without_defaults,
            linked: entries.linked,
            variants: FxHashMap::default(),
        };
        let (mut copies, mut errors) = (Copies::default(), Vec::new());
        for line in entries.lines {
            if has_empty_anchors || !empty_anchors::has_one(&line) {
                errors.extend(database.add_listed(line, &mut copies, tag).err());
            }
        }
        for line in entries.defaults {
            errors.extend(database.add_default(line, tag).err());
        }
        tag.warnings.extend(copies.wordless.warning(
            "tree would add no word with its anchor empty, and is not used so",
            "trees would add no word with their anchors empty, and are not used so",
        ));
        Diagnostics::unless_empty(up_to_limit(errors)).map(|()| database)
    }

    fn add_entry(&mut self, line: Line<'a>, constraint: u32, tag: &mut Tag) {
        let anchors = line.anchors.iter().map(|(_, node)| (*node).into()).collect();
        tag.add_entry(Entry {
            anchors,
            constraint,
            ..Entry::new(line.name(), line.groups.clone())
        });
        self.lines.push(line);
    }

    fn add_listed(
        &mut self,
        mut line: Line<'a>,
        copies: &mut Copies<'a>,
        tag: &mut Tag,
    ) -> Result<(), Diagnostic> {
        let constraint = self.constraints.of(&line, tag)?;
        if empty_anchors::has_one(&line) {
            copies.take_out(&mut line, constraint, tag);
            if line.anchors.is_empty() && !line.groups.is_empty() {
                return Ok(());
            }
        }
        for (anchor, &(word, node)) in line.anchors.iter().enumerate() {
            let leads = word == line.index;
            let reading = Reading { anchor, leads, ..Reading::of(self.lines.len()) };
            let by_lemma = if leads { &mut self.leading } else { &mut self.by_lemma };
            by_lemma.entry((word, category_of(node))).or_default().push(reading);
            if line.anchors.len() > 1 {
                self.by_spelling.entry(word).or_default().push(Reading { leads: false, ..reading });
            }
        }
        self.add_entry(line, constraint, tag);
        Ok(())
    }

    fn add_default(&mut self, mut line: Line<'a>, tag: &mut Tag) -> Result<(), Diagnostic> {
        let constraint = self.constraints.of(&line, tag)?;
        let reading = Reading { origin: Origin::Default, ..Reading::of(self.lines.len()) };
        self.defaults.entry(line.anchors[0].1).or_default().push(reading);
        line.index = line.anchors[0].1;
        self.add_entry(line, constraint, tag);
        Ok(())
    }

    /// The entry without the templates that contradict the form.
    fn variant(
        &mut self,
        entry: usize,
        analysis: &Analysis<'_>,
        tag: &mut Tag,
    ) -> Result<usize, Diagnostic> {
        let may_be_definite = analysis.kind != Kind::Ordinary;
        let key = (entry, analysis.inflection, may_be_definite);
        if let Some(&known) = self.variants.get(&key) {
            return Ok(known);
        }
        let (left_out, line) = ((!may_be_definite).then_some(DEFINITE), &self.lines[entry]);
        let constraint = self.constraints.yielding_to(analysis.inflection, left_out, line, tag)?;
        let variant = tag.add_entry(Entry { constraint, ..tag.entries[entry].clone() });
        self.variants.insert(key, variant);
        Ok(variant)
    }

    /// A lemma without an entry for its category takes the default trees of that category.
    fn readings(
        &mut self,
        analyses: &[Analysis<'_>],
        tag: &mut Tag,
    ) -> Result<Vec<Reading>, Diagnostic> {
        let mut readings = Vec::new();
        for analysis in analyses {
            let (first, lemma) = (readings.len(), (analysis.lemma, analysis.category));
            let is_genitive = analysis.kind == Kind::GenitiveNoun;
            if is_genitive || !self.without_defaults.contains(&lemma) {
                readings.extend(self.defaults.get(analysis.category).into_iter().flatten());
            }
            if !is_genitive {
                let listed = self.leading.get(&lemma).into_iter().chain(self.by_lemma.get(&lemma));
                readings.extend(listed.flatten());
            }
            for reading in &mut readings[first..] {
                let Reading { entry, origin, .. } = *reading;
                // The entries of an adjective are written for its plain form, and deny `compar`.
                let is_compared = analysis.kind == Kind::ComparativeOrSuperlative
                    && self.lines[entry].anchors.len() == 1;
                if origin == Origin::Default || is_compared {
                    reading.entry = self.variant(entry, analysis, tag)?;
                }
                reading.inflection = Some(analysis.inflection);
            }
        }
        Ok(readings)
    }

    fn guesses(
        &mut self,
        analysis: Analysis<'_>,
        tag: &mut Tag,
    ) -> Result<Vec<Reading>, Diagnostic> {
        let readings = self.readings(&[analysis], tag)?.into_iter();
        Ok(readings.map(|reading| Reading { origin: Origin::Guessed, ..reading }).collect())
    }

    /// An index that is neither a form nor a lemma of the morphology is a word with the categories
    /// of its entries. So is each linked one.
    fn add_indexes(&self, forms: &mut Forms<'a>) {
        let lemmas: FxHashSet<&str> = forms.values().flatten().map(|it| it.lemma).collect();
        let is_missing =
            |(index, _): &&Lemma<'_>| !lemmas.contains(index) && !forms.contains_key(index);
        let mut missing: Vec<Lemma<'a>> = self.leading.keys().filter(is_missing).copied().collect();
        missing.sort_unstable();
        for &(index, category) in missing.iter().chain(&self.linked) {
            let analyses = forms.entry(index).or_default();
            if analyses.iter().all(|known| (known.lemma, known.category) != (index, category)) {
                analyses.push(Analysis::bare(index, category));
            }
        }
    }

    pub fn add_words(mut self, mut forms: Forms<'a>, tag: &mut Tag) -> Result<(), Diagnostic> {
        self.add_indexes(&mut forms);
        let nouns = self.leading.keys().filter(|(_, category)| *category == UNKNOWN);
        let others = nouns.map(|(lemma, _)| lemma).chain(self.by_spelling.keys());
        let mut spellings: Vec<&str> = forms.keys().chain(others).copied().collect();
        spellings.sort_unstable();
        spellings.dedup();
        let mut words = Vec::with_capacity(spellings.len());
        for spelling in spellings {
            let with_capitals =
                self.readings(forms.get(spelling).map_or(&[], Vec::as_slice), tag)?;
            let is_listed = |lemma: Lemma<'_>| self.leading.contains_key(&lemma);
            let by_spelling = self.by_spelling.get(spelling).cloned().unwrap_or_default();
            let mut as_written = with_capitals.clone();
            if as_written.is_empty() {
                // A form without trees, such as `he's` with the tag NVC, is as good as unknown.
                if by_spelling.is_empty() && !is_listed((spelling, UNKNOWN)) {
                    continue;
                }
                as_written = self.guesses(Analysis::bare(spelling, UNKNOWN), tag)?;
            }
            as_written.extend(by_spelling);
            words.push((spelling.to_owned(), Word { as_written, with_capitals }));
        }
        tag.words = words.into_iter().collect();
        tag.unknown = self.guesses(Analysis::bare("", UNKNOWN), tag)?;
        let mut categories: Vec<&str> = self.defaults.keys().copied().collect();
        categories.sort_unstable();
        for category in categories {
            let guesses = self.guesses(Analysis::bare("", category), tag)?;
            tag.guessed.extend(guesses);
        }
        Ok(())
    }
}
