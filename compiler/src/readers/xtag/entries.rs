//! The entries of XTAG's syntactic database as they are written, and those that a user links to it.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::groups::Groups;
use super::records::{each_record, is_entry};
use super::trees::spell;
use crate::readers::scanner::Scanner;
use crate::tag::{Name, Tally};
use rangeguide_text::diagnostics::Diagnostic;
use rangeguide_text::source::{Place, Source};

/// A lemma and its category.
pub type Lemma<'a> = (&'a str, &'a str);

/// `<<INDEX>>keep<<ENTRY>>keep<<POS>>V<<ENTRY>>on<<POS>>P2<<FAMILY>>Tnx0VPnx1<<FEATURES>>#p_acc`
#[derive(Clone)]
pub struct Line<'a> {
    /// The word under which the entry is listed.
    pub index: &'a str,
    /// Each word with the name of the node that it anchors.
    pub anchors: Vec<(&'a str, &'a str)>,
    pub groups: Vec<usize>,
    /// The names of its templates.
    pub features: &'a str,
    pub place: Place,
}

/// A number in a node's name tells it from others of its category.
pub fn category_of(node: &str) -> &str {
    node.trim_end_matches(|c: char| c.is_ascii_digit())
}

impl<'a> Line<'a> {
    /// The index, with each category that it has in the entry.
    pub fn lemmas(&self) -> impl Iterator<Item = Lemma<'a>> {
        let indexed = self.anchors.iter().filter(|(word, _)| *word == self.index);
        indexed.map(|&(word, node)| (word, category_of(node)))
    }

    pub fn name(&self) -> Name {
        Name { text: self.index.into(), place: self.place.clone() }
    }

    fn sorted_anchors(&self) -> Vec<(&'a str, &'a str)> {
        let mut anchors = self.anchors.clone();
        anchors.sort_unstable();
        anchors
    }

    /// `unknown` is told of each tree or family that the release lacks.
    fn read(
        mut scanner: Scanner<'a>,
        groups: &Groups,
        mut unknown: impl FnMut(Name) -> Result<(), Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let (start, place) = (scanner.clone(), scanner.place_of(scanner.rest()));

        let mut line =
            Self { index: "", anchors: Vec::new(), groups: Vec::new(), features: "", place };
        let mut word = None;
        while scanner.peek().is_some() {
            let (key, value) = field(&mut scanner)?;
            match key {
                "INDEX" => line.index = value,
                "ENTRY" => word = Some(value),
                "POS" => line.anchors.extend(word.take().map(|word| (word, value))),
                "TREES" | "FAMILY" => {
                    let known = if key == "TREES" { &groups.trees } else { &groups.families };
                    for written in value.split_whitespace() {
                        let text = spell(written);
                        match known.get(&text) {
                            Some(&group) => line.groups.push(group),
                            None => unknown(Name { text, place: scanner.place_of(written) })?,
                        }
                    }
                }
                "FEATURES" => line.features = value,
                _ => {}
            }
        }
        if line.anchors.is_empty() || line.anchors.len() > usize::from(u8::MAX) {
            return Err(
                start.error("an entry needs from 1 to 255 pairs of `<<ENTRY>>` and `<<POS>>`")
            );
        }
        if line.index.is_empty() {
            line.index = line.anchors[0].0;
        }
        Ok(line)
    }
}

/// `<<KEY>>value`
fn field<'a>(scanner: &mut Scanner<'a>) -> Result<(&'a str, &'a str), Diagnostic> {
    scanner.expect("<<")?;
    let key = scanner.take_while(|c| c.is_ascii_alphabetic());
    scanner.expect(">>")?;
    let length = scanner.rest().find("<<").unwrap_or(scanner.rest().len());
    // The value may itself end in `<`.
    let brackets = scanner.rest()[length..].bytes().take_while(|&byte| byte == b'<').count();
    Ok((key, scanner.take(length + brackets.saturating_sub(2)).trim()))
}

#[derive(Default)]
pub struct Entries<'a> {
    /// Those that were linked come first, so that a warning shows them before those of the release.
    pub lines: Vec<Line<'a>>,
    pub defaults: Vec<Line<'a>>,
    /// The lemmas of the linked entries.
    pub linked: Vec<Lemma<'a>>,
    /// The lemmas that do not take the default trees: the release lists them, or a link removed them.
    pub without_defaults: FxHashSet<Lemma<'a>>,
    pub unknown_groups: Tally,
}

impl<'a> Entries<'a> {
    pub fn read(
        [listed, defaults]: [&'a [Arc<Source>]; 2],
        groups: &Groups,
        errors: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut entries = Self::default();
        for (sources, lines) in [(listed, &mut entries.lines), (defaults, &mut entries.defaults)] {
            for source in sources {
                each_record(source, errors, |text| {
                    let unknown = |name: Name| {
                        entries.unknown_groups.add_distinct(&name.text, &name.place);
                        Ok(())
                    };
                    Line::read(text, groups, unknown).map(|line| lines.push(line))
                });
            }
        }
        entries.without_defaults = entries.lines.iter().flat_map(Line::lemmas).collect();
        entries
    }

    /// An entry takes its trees and families away from the earlier files' entries for the same
    /// anchors. One that names none takes all away, and the default trees too.
    pub fn link(&mut self, source: &'a Arc<Source>, groups: &Groups, errors: &mut Vec<Diagnostic>) {
        let unknown = |Name { text, place }| {
            let known = groups.trees.keys().chain(groups.families.keys()).map(String::as_str);
            let error = Diagnostic::error(format!(
                "`{text}` is not among the trees after `<<TREES>>`, or the families after `<<FAMILY>>`"
            ));
            Err(error.at(place).suggest(&text, known))
        };
        let mut added = Vec::new();
        each_record(source, errors, |text| {
            if is_entry(&text) {
                added.push(Line::read(text, groups, unknown)?);
            }
            Ok(())
        });
        let mut by_anchors = FxHashMap::<_, Vec<&Line<'_>>>::default();
        added
            .iter()
            .for_each(|line| by_anchors.entry(line.sorted_anchors()).or_default().push(line));
        self.lines.retain_mut(|earlier| {
            let Some(later) = by_anchors.get(&earlier.sorted_anchors()) else { return true };
            let takes =
                |line: &Line<'_>, group| line.groups.is_empty() || line.groups.contains(group);
            let kept =
                earlier.groups.iter().filter(|group| !later.iter().any(|it| takes(it, group)));
            earlier.groups = kept.copied().collect();
            !earlier.groups.is_empty()
        });
        let removals =
            added.iter().filter(|line| line.groups.is_empty() && line.anchors.len() == 1);
        self.without_defaults.extend(removals.flat_map(Line::lemmas));
        added.retain(|line| !line.groups.is_empty());
        self.linked.extend(added.iter().flat_map(Line::lemmas));
        self.lines.splice(..0, added);
    }
}
