//! XTAG's morphology, which gives a word its lemmas, parts of speech and inflections.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::each_record;
use super::equations::{Solver, Templates};
use crate::tag::Tag;
use rangeguide_text::diagnostics::Diagnostic;
use rangeguide_text::source::Source;

/// The tags of the Penn Treebank, which most taggers give, by the labels of XTAG's anchors.
const PENN_TAGS: [(&str, &str); 12] = [
    ("N", "NN NNS NNP NNPS PRP WP WDT EX CD DT VBG"),
    ("V", "VB VBD VBG VBN VBP VBZ MD TO"),
    ("A", "JJ JJR JJS"),
    ("Ad", "RB RBR RBS WRB"),
    ("P", "IN TO"),
    ("PL", "RP"),
    ("D", "DT PDT WDT PRP$ WP$ CD"),
    ("Comp", "IN WDT"),
    ("Conj", "CC"),
    ("G", "POS"),
    ("I", "UH"),
    ("Punct", ". , : `` '' -LRB- -RRB-"),
];

#[derive(Clone, Copy)]
pub struct Analysis<'a> {
    pub lemma: &'a str,
    /// The part of speech, as the trees call it.
    pub category: &'a str,
    pub inflection: u32,
}

pub type Analyses<'a> = FxHashMap<&'a str, Vec<Analysis<'a>>>;

/// Lines such as `bridges  bridge N 3pl#bridge V 3sg PRES`.
pub fn read<'a>(
    sources: &'a [Arc<Source>],
    mapping: &'a Arc<Source>,
    templates: &Templates<'_>,
    tag: &mut Tag,
    errors: &mut Vec<Diagnostic>,
) -> Analyses<'a> {
    let categories = read_mapping(mapping, errors);
    let penn =
        PENN_TAGS.iter().flat_map(|(label, tags)| tags.split(' ').map(move |name| (name, *label)));
    tag.tags = categories
        .iter()
        .map(|(name, label)| (*name, *label))
        .chain(penn)
        .map(|(name, label)| (name.into(), label.into()))
        .collect();
    let mut analyses = Analyses::default();
    let mut inflections: FxHashMap<Vec<&str>, Vec<u32>> = FxHashMap::default();
    for source in sources {
        each_record(source, errors, |mut line| {
            let word = line.take_while(|c| !c.is_whitespace());
            for analysis in line.rest().split('#') {
                let fields: Vec<&str> = analysis.split_whitespace().collect();
                let [lemma, part, flags @ ..] = &fields[..] else {
                    return Err(Diagnostic::error("expected a lemma and a part of speech")
                        .at(line.place_of(analysis)));
                };
                let Some(&category) = categories.get(part) else { continue };
                if !inflections.contains_key(flags) {
                    inflections.insert(flags.to_vec(), inflections_of(flags, templates, tag)?);
                }
                let found = inflections[flags].iter().map(|&inflection| Analysis {
                    lemma,
                    category,
                    inflection,
                });
                analyses.entry(word).or_default().extend(found);
            }
            Ok(())
        });
    }
    analyses
}

/// `N -> N PropN Pron`: from the morphology's tags on the right to the category on the left.
fn read_mapping<'a>(
    source: &'a Arc<Source>,
    errors: &mut Vec<Diagnostic>,
) -> FxHashMap<&'a str, &'a str> {
    let mut categories = FxHashMap::default();
    each_record(source, errors, |mut line| {
        let category = line.take_while(|c| !c.is_whitespace());
        line.skip_spaces();
        line.expect("->")?;
        categories.extend(line.rest().split_whitespace().map(|tag| (tag, category)));
        Ok(())
    });
    categories
}

/// Each flag names a template. `INF` covers both the bare form and a present that is not third
/// person singular, which only the templates `BASE` and `IND` keep apart.
fn inflections_of(
    flags: &[&str],
    templates: &Templates<'_>,
    tag: &mut Tag,
) -> Result<Vec<u32>, Diagnostic> {
    let cases = ["@BASE", "@IND"].map(Some);
    let is_split =
        flags.contains(&"INF") && cases.iter().flatten().all(|name| templates.get(name).is_some());
    let inflection = |case: &Option<&str>| {
        let mut solver = Solver::new(&mut tag.features, templates);
        let word = solver.builder.structure();
        let names = flags.iter().map(|flag| format!("@{flag}")).chain(case.map(Into::into));
        names.into_iter().try_for_each(|name| solver.apply(&name, word))?;
        // Flags that contradict each other make a form that fits no tree.
        let frozen = tag.features.finish(&[word]).unwrap_or_default();
        Ok(tag.features.inflection(&frozen))
    };
    if is_split { &cases[..] } else { &[None] }.iter().map(inflection).collect()
}
