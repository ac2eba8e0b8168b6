//! XTAG's morphology, which gives a word its lemmas, parts of speech and inflections.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::equations::{Solver, Templates};
use super::records::{each_record, is_entry};
use crate::readers::scanner::Scanner;
use crate::tag::{Tag, Tally};
use rangeguide_text::diagnostics::Diagnostic;
use rangeguide_text::source::Source;

/// `INF` stands for each of these: a present that is not third person singular, the bare form, and
/// the subjunctive.
const USES_OF_INF: [&str; 3] = ["IND", "BASE", "SBJNCT"];
/// A noun in the genitive, such as `John's`, stands alone or determines another noun.
const GENITIVE_CATEGORIES: [&str; 2] = ["G", "D"];

#[derive(Clone, Copy)]
pub struct Analysis<'a> {
    pub lemma: &'a str,
    /// The part of speech, as the trees call it.
    pub category: &'a str,
    pub inflection: u32,
    pub kind: Kind,
}

/// The forms that take their entries in a way of their own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Ordinary,
    NameOrPronoun,
    ComparativeOrSuperlative,
    GenitiveNoun,
}

impl<'a> Analysis<'a> {
    /// Of a word whose form says nothing.
    pub fn bare(lemma: &'a str, category: &'a str) -> Self {
        Self { lemma, category, inflection: 0, kind: Kind::Ordinary }
    }
}

pub struct Morphology<'a> {
    pub forms: FxHashMap<&'a str, Vec<Analysis<'a>>>,
    /// The category of each tag that has been seen.
    pub categories: FxHashMap<&'a str, &'a str>,
    /// The tags that the mapping lacks.
    pub unmapped: Tally,
    templates: &'a Templates<'a>,
    inflections: FxHashMap<Vec<&'a str>, Vec<u32>>,
}

impl<'a> Morphology<'a> {
    /// A line of the mapping, `N -> N PropN Pron`, has a category and then its tags.
    pub fn new(
        mapping: &'a Arc<Source>,
        templates: &'a Templates<'a>,
        errors: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut categories = FxHashMap::default();
        each_record(mapping, errors, |mut line| {
            let category = line.take_while(|c| !c.is_whitespace());
            line.skip_spaces();
            line.expect("->")?;
            categories.extend(line.rest().split_whitespace().map(|tag| (tag, category)));
            Ok(())
        });
        let (forms, unmapped, inflections) = Default::default();
        Self { forms, categories, unmapped, templates, inflections }
    }

    pub fn read(&mut self, source: &'a Arc<Source>, tag: &mut Tag, errors: &mut Vec<Diagnostic>) {
        each_record(source, errors, |line| {
            let (form, analyses) = self.line(line, tag)?;
            self.forms.entry(form).or_default().extend(analyses);
            Ok(())
        });
    }

    /// A form's analyses replace those that earlier files give it for the same lemma and category.
    pub fn link(&mut self, source: &'a Arc<Source>, tag: &mut Tag, errors: &mut Vec<Diagnostic>) {
        let mut added = Vec::new();
        each_record(source, errors, |line| {
            if !is_entry(&line) {
                added.push(self.line(line, tag)?);
            }
            Ok(())
        });
        let key = |analysis: &Analysis<'a>| (analysis.lemma, analysis.category);
        for (form, later) in &added {
            let earlier = self.forms.entry(form).or_default();
            earlier.retain(|one| later.iter().all(|other| key(other) != key(one)));
        }
        added
            .into_iter()
            .for_each(|(form, later)| self.forms.entry(form).or_default().extend(later));
    }

    /// `bridges  bridge N 3pl#bridge V 3sg PRES`
    fn line(
        &mut self,
        mut line: Scanner<'a>,
        tag: &mut Tag,
    ) -> Result<(&'a str, Vec<Analysis<'a>>), Diagnostic> {
        let (form, mut analyses) = (line.take_while(|c| !c.is_whitespace()), Vec::new());
        for text in line.rest().split('#') {
            let fields: Vec<&str> = text.split_whitespace().collect();
            let [lemma, part, ref flags @ ..] = fields[..] else {
                let error = Diagnostic::error("expected a lemma and a part of speech");
                return Err(error.at(line.place_of(text)));
            };
            let category = *self.categories.entry(part).or_insert_with(|| {
                self.unmapped.add_distinct(part, &line.place_of(part));
                part
            });
            let kind = kind_of(part, flags);
            let (categories, flags) = match flags.iter().position(|flag| *flag == "GEN") {
                Some(at) if kind == Kind::GenitiveNoun => {
                    (&GENITIVE_CATEGORIES[..], &flags[at..=at])
                }
                _ => (std::slice::from_ref(&category), flags),
            };
            for &inflection in self.inflections(flags, &line, tag)? {
                let analysis = |&category| Analysis { lemma, category, inflection, kind };
                analyses.extend(categories.iter().map(analysis));
            }
        }
        Ok((form, analyses))
    }

    /// Each flag names a template.
    fn inflections(
        &mut self,
        flags: &[&'a str],
        line: &Scanner<'a>,
        tag: &mut Tag,
    ) -> Result<&[u32], Diagnostic> {
        if !self.inflections.contains_key(flags) {
            let is_defined = |name: &&str| self.templates.get(&format!("@{name}")).is_some();
            let mut uses: Vec<&str> = USES_OF_INF.into_iter().filter(is_defined).collect();
            if uses.len() < 2 || !flags.contains(&"INF") {
                uses = vec!["INF"];
            }
            let inflection = |infinitive: &str| {
                let mut solver = Solver::new(&mut tag.features, self.templates);
                let word = solver.builder.structure();
                for &flag in flags {
                    let name = format!("@{}", if flag == "INF" { infinitive } else { flag });
                    solver.apply(&name, || line.place_of(flag), word)?;
                }
                // Flags that contradict each other make a form that fits no tree.
                let frozen = tag.features.finish(&[word]).unwrap_or_default();
                Ok(tag.features.inflection(&frozen))
            };
            let inflections =
                uses.into_iter().map(inflection).collect::<Result<_, Diagnostic>>()?;
            self.inflections.insert(flags.to_vec(), inflections);
        }
        Ok(&self.inflections[flags])
    }
}

fn kind_of(part: &str, flags: &[&str]) -> Kind {
    match part {
        "N" | "PropN" if flags.contains(&"GEN") => Kind::GenitiveNoun,
        "PropN" | "Pron" => Kind::NameOrPronoun,
        _ if flags.contains(&"COMP") || flags.contains(&"SUPER") => Kind::ComparativeOrSuperlative,
        _ => Kind::Ordinary,
    }
}
