//! Gives each lemma the trees of its family that fit it, and makes its forms words of the grammar.

use std::collections::BTreeMap;

use rangeguide_runtime::model::features::Target;
use rangeguide_runtime::model::tag::NodeKind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::frames::{self, Classes};
use super::lexicon::{Form, Lemma, Lexicon};
use super::trees::{Families, Member};
use super::xml::{self, Element};
use crate::tag::{Entry, Reading, Tag, Tally, Tree};
use rangeguide_text::diagnostics::Diagnostic;

/// What an equation may call the node that the lemma anchors, and the interface.
const NAMES_OF_THE_ANCHOR: [&str; 2] = ["anchor", "anc"];
const INTERFACE: &str = "interface";

/// The spellings of each lemma and category, with their inflections.
type Forms<'a> = FxHashMap<(&'a str, &'a str), Vec<(&'a str, u32)>>;

/// The trees that one entry of the grammar selects have the same anchors.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Anchors {
    names: Vec<String>,
    /// The place of the one that the lemma itself fills.
    main: usize,
}

pub fn add<'a>(
    lexicon: &'a Lexicon<'a>,
    families: &'a Families<'a>,
    classes: &'a Classes<'a>,
    tag: &mut Tag,
    errors: &mut Vec<Diagnostic>,
) {
    let mut forms = Forms::default();
    errors.extend(lexicon.forms.iter().filter_map(|form| add_form(form, &mut forms, tag).err()));
    let (passing, used, unknown_families, unknown_classes) = Default::default();
    let mut anchorer = Anchorer {
        tag,
        families,
        classes,
        forms: &forms,
        passing,
        used,
        unknown_families,
        unknown_classes,
    };
    errors.extend(lexicon.lemmas.iter().filter_map(|lemma| anchorer.add(lemma).err()));

    let mut orphans = Tally::default();
    for form in lexicon.forms.iter().filter(|it| !anchorer.used.contains(&(it.lemma, it.category)))
    {
        orphans.add(form.spelling, &form.place);
    }
    let warnings = [
        anchorer.unknown_families.warning(
            "family that lemmas name has no tree",
            "families that lemmas name have no tree",
        ),
        anchorer.unknown_classes.warning(
            "semantic class that lemmas name is in no file of frames",
            "semantic classes that lemmas name are in no file of frames",
        ),
        orphans
            .warning("form has no lemma of its category", "forms have no lemma of their category"),
    ];
    tag.warnings.extend(lexicon.warnings.iter().cloned().chain(warnings.into_iter().flatten()));
}

fn add_form<'a>(form: &Form<'a>, forms: &mut Forms<'a>, tag: &mut Tag) -> Result<(), Diagnostic> {
    let structure = form.structure.build(&mut tag.features);
    let frozen = tag.features.finish(&[structure]).map_err(|fault| {
        Diagnostic::error(format!("these features are impossible: {fault}")).at(form.place.clone())
    })?;
    let inflected = (form.spelling, tag.features.inflection(&frozen));
    forms.entry((form.lemma, form.category)).or_default().push(inflected);
    Ok(())
}

struct Anchorer<'a, 'b> {
    tag: &'b mut Tag,
    families: &'a Families<'a>,
    classes: &'a Classes<'a>,
    forms: &'b Forms<'a>,
    /// The members of a family that a filter lets through. Many lemmas ask the same.
    passing: FxHashMap<(&'a str, &'a str), Vec<&'a Member>>,
    /// The lemmas and co-anchors that the lemma file has, with their categories.
    used: FxHashSet<(&'a str, &'a str)>,
    unknown_families: Tally,
    unknown_classes: Tally,
}

impl<'a> Anchorer<'a, '_> {
    /// A family that the grammar lacks selects nothing, since one lexicon often serves several grammars.
    fn add(&mut self, lemma: &'a Lemma<'a>) -> Result<(), Diagnostic> {
        self.used.insert((&lemma.name.text, lemma.category));
        for co_anchor in &lemma.co_anchors {
            self.used.extend(co_anchor.words.iter().map(|word| (*word, co_anchor.category)));
        }
        if !self.families.contains_key(lemma.family) {
            self.unknown_families.add_distinct(lemma.family, &lemma.name.place);
            return Ok(());
        }
        let names_the_anchor =
            lemma.equations.iter().any(|it| NAMES_OF_THE_ANCHOR.contains(&it.node));
        let mut by_anchors: BTreeMap<Anchors, Vec<usize>> = BTreeMap::new();
        for member in self.members(lemma) {
            let Some(mut anchors) = fitting_anchors(lemma, &self.tag.trees[member.tree], member)
            else {
                continue;
            };
            // Trees with one anchor can share an entry, whatever they call that node.
            if anchors.names.len() == 1 && !names_the_anchor {
                anchors.names.clear();
            }
            by_anchors.entry(anchors).or_default().push(member.tree);
        }
        if by_anchors.is_empty() && self.families[lemma.family].iter().any(|it| it.anchor.is_some())
        {
            // It is counted among the entries that select no tree.
            self.tag.add_entry(Entry::new(lemma.name.clone(), Vec::new()));
        }
        for frame in self.frames_of(lemma) {
            for (anchors, groups) in &by_anchors {
                let main = anchors.names.get(anchors.main).map(String::as_str);
                let constraint = self.constraint(lemma, main, frame)?;
                let entry = Entry { constraint, ..Entry::new(lemma.name.clone(), groups.clone()) };
                self.add_entry(lemma, anchors, entry);
            }
        }
        Ok(())
    }

    /// The entries of its semantic class, or else one `None`.
    fn frames_of(&mut self, lemma: &Lemma<'a>) -> Vec<Option<Element<'a>>> {
        match lemma.class.map(|class| (class, self.classes.named(class))) {
            Some((class, [])) if !lemma.arguments.has_features() => {
                self.unknown_classes.add_distinct(class, &lemma.name.place);
                vec![None]
            }
            None | Some((_, [])) => vec![None],
            Some((_, entries)) => entries.iter().copied().map(Some).collect(),
        }
    }

    fn add_entry(&mut self, lemma: &'a Lemma<'a>, anchors: &Anchors, entry: Entry) {
        let names = if anchors.names.len() > 1 { anchors.names.clone() } else { Vec::new() };
        let entry = self.tag.add_entry(Entry { anchors: names, ..entry });
        let main = Reading { anchor: anchors.main, ..Reading::of(entry) };
        self.add_forms(&lemma.name.text, lemma.category, main);
        for (anchor, node) in anchors.names.iter().enumerate().filter(|(at, _)| *at != anchors.main)
        {
            let reading = Reading { anchor, leads: false, ..Reading::of(entry) };
            for co_anchor in lemma.co_anchors.iter().filter(|it| it.node == node) {
                for word in &co_anchor.words {
                    self.tag.add_reading(word, reading);
                    self.add_forms(word, co_anchor.category, reading);
                }
            }
        }
    }

    fn add_forms(&mut self, lemma: &'a str, category: &'a str, reading: Reading) {
        for &(spelling, inflection) in self.forms.get(&(lemma, category)).into_iter().flatten() {
            self.tag.add_reading(spelling, Reading { inflection: Some(inflection), ..reading });
        }
    }

    fn members(&mut self, lemma: &Lemma<'a>) -> Vec<&'a Member> {
        let builder = &mut self.tag.features;
        let passes = |member: &&Member| {
            let asked = lemma.filter.build(builder);
            for interface in builder.copy(&member.interface) {
                builder.unify(asked, interface);
            }
            builder.finish(&[]).is_ok()
        };
        let members = || self.families[lemma.family].iter().filter(passes).collect();
        self.passing.entry((lemma.family, lemma.filter.text())).or_insert_with(members).clone()
    }

    /// The filter and the semantics go to the interface, and each equation to its node. `main` is
    /// the name of the lemma's own anchor, and `class` the entry with its frame.
    fn constraint(
        &mut self,
        lemma: &Lemma<'_>,
        main: Option<&str>,
        class: Option<Element<'_>>,
    ) -> Result<u32, Diagnostic> {
        let Tag { features, labels, .. } = &mut *self.tag;
        let (interface, arguments) =
            (lemma.filter.build(features), lemma.arguments.build(features));
        features.unify(interface, arguments);
        let of_class = xml::structure_in(class.and_then(|it| it.child("interface")), features);
        features.unify(interface, of_class);
        let frame = frames::read(class.as_slice(), interface, frames::OF_LEMMA, features);
        let (mut targets, mut cells) = (vec![Target::Interface], vec![interface]);
        for equation in &lemma.equations {
            let node = main.filter(|_| NAMES_OF_THE_ANCHOR.contains(&equation.node));
            targets.push(match node.unwrap_or(equation.node) {
                INTERFACE => Target::Interface,
                node if equation.is_top => Target::Top(labels.number(node)),
                node => Target::Bottom(labels.number(node)),
            });
            cells.push(equation.structure.build(features));
        }
        let structures = features.finish(&cells).map_err(|fault| {
            let error = Diagnostic::error(format!("these features are impossible: {fault}"));
            error.at(lemma.name.place.clone())
        })?;
        let markup = lemma.markup.clone() + &class.map_or(String::new(), xml::semantics);
        let constraint = features.constraint(targets, structures, markup);
        self.tag.frames.set_of_entry(constraint, frame?);
        Ok(constraint)
    }
}

/// `None` unless the lemma has a word for each anchor, and the tree each node that the lemma names.
fn fitting_anchors(lemma: &Lemma<'_>, tree: &Tree, member: &Member) -> Option<Anchors> {
    let main = member.anchor?;
    let has_word = |name: &str| lemma.co_anchors.iter().any(|it| it.node == name);
    let has_node = |name: &str| {
        NAMES_OF_THE_ANCHOR.contains(&name)
            || name == INTERFACE
            || tree.nodes.iter().any(|node| node.name == name)
    };
    let has_anchor =
        |name: &str| tree.nodes.iter().any(|it| it.kind == NodeKind::Anchor && it.name == name);
    let is_filled = tree.anchors().enumerate().all(|(place, node)| {
        if place == main { node.label == lemma.category } else { has_word(&node.name) }
    });
    let has_all = lemma.equations.iter().all(|equation| has_node(equation.node))
        && lemma.co_anchors.iter().all(|co_anchor| has_anchor(co_anchor.node));
    let names = || tree.anchors().map(|node| node.name.clone()).collect();
    (is_filled && has_all).then(|| Anchors { names: names(), main })
}
