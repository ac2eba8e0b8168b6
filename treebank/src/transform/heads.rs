//! Finds the head among the children of a phrase.

use rangeguide_text::source::{Line, ReadError};
use rustc_hash::FxHashMap;

use super::punctuation::is_punctuation;
use crate::{Error, Tree};

/// The edge labels of Alpino, NeGra and TIGER that mark what is most like a head in a phrase that
/// has no `hd`, best first: complementizers, relative and question words, and so on.
const HEAD_LIKE_EDGES: [&str; 10] =
    ["cmp", "rhd", "whd", "nucl", "crd", "ac", "nk", "cd", "cj", "cnj"];

/// Rules in disco-dop's format, such as `NP right-to-left NN NE`. Case does not count.
#[derive(Clone, Debug, Default)]
pub struct HeadRules(FxHashMap<String, Vec<Rule>>);

#[derive(Clone, Debug)]
struct Rule {
    from_right: bool,
    /// Whether the first child with any of the labels wins, and not the first label with any child.
    by_position: bool,
    labels: Vec<String>,
}

impl HeadRules {
    pub fn read(
        name: &str,
        lines: impl Iterator<Item = Result<Line, ReadError>>,
    ) -> Result<Self, Error> {
        let mut rules = Self::default();
        for line in lines {
            let line = line?;
            rules
                .add(&line.text.to_uppercase())
                .map_err(|cause| Error::showing(&line, cause).in_file(name))?;
        }
        Ok(rules)
    }

    fn add(&mut self, line: &str) -> Result<(), String> {
        let mut fields = line.split_whitespace();
        let Some(category) = fields.next().filter(|first| !first.starts_with('%')) else {
            return Ok(());
        };
        let direction = fields.next().unwrap_or_default();
        let labels: Vec<String> = fields.map(Into::into).collect();
        let rules = match direction {
            "LIKE" => {
                let other = labels.join(" ");
                self.0.get(&other).ok_or(format!("no earlier rule is for `{other}`"))?.clone()
            }
            "LEFT" | "LEFT-TO-RIGHT" | "LEFTDIS" | "RIGHT" | "RIGHT-TO-LEFT" | "RIGHTDIS" => {
                let (from_right, by_position) =
                    (direction.starts_with('R'), direction.ends_with("DIS"));
                vec![Rule { from_right, by_position, labels }]
            }
            _ => {
                return Err(
                    "expected left, right, leftdis, rightdis or like after the category".into()
                );
            }
        };
        let known = self.0.entry(category.into()).or_default();
        known.extend(rules);
        // A rule that is there already can never apply again, and `like` must not double them for ever.
        let mut seen = rustc_hash::FxHashSet::default();
        known.retain(|rule| seen.insert((rule.from_right, rule.by_position, rule.labels.clone())));
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// An index into `children`. The treebank's own mark comes first, then the rules, then the
    /// edges that are like a head, and last the outermost child that is no punctuation.
    pub fn head(&self, tree: &Tree, phrase: usize, children: &[usize]) -> usize {
        let node = |at: usize| &tree.nodes[children[at]];
        let has_edge = |at: usize, edge: &str| {
            let functions = node(at).label.split('-').skip(1);
            node(at)
                .edge
                .split('-')
                .chain(functions)
                .any(|function| function.eq_ignore_ascii_case(edge))
        };
        let is_word_like = |&at: &usize| {
            tree.words.get(children[at]).is_none_or(|word| !is_punctuation(&word.form))
        };
        let order = |from_right: bool| {
            (0..children.len()).map(move |at| if from_right { children.len() - 1 - at } else { at })
        };
        let rules_of = |label: &str| self.0.get(&label.to_uppercase());
        let parent = &tree.nodes[phrase];
        let rules = rules_of(&parent.label)
            .or_else(|| rules_of(parent.category()))
            .map_or(&[][..], Vec::as_slice);
        let by_rule = |rule: &Rule| {
            let is = |at: usize, label: &String| {
                let names =
                    [node(at).label.split('[').next().unwrap_or_default(), node(at).category()];
                names.iter().any(|name| name.to_uppercase() == *label)
            };
            match rule.by_position {
                _ if rule.labels.is_empty() => order(rule.from_right).find(is_word_like),
                true => {
                    order(rule.from_right).find(|&at| rule.labels.iter().any(|label| is(at, label)))
                }
                false => rule
                    .labels
                    .iter()
                    .find_map(|label| order(rule.from_right).find(|&at| is(at, label))),
            }
        };
        // Collins: in a coordination the head is the conjunct before the conjunction.
        let first_conjunct = |at: usize| {
            let is_coordinated = at >= 2 && ["CC", "CONJP"].contains(&node(at - 1).category());
            is_coordinated.then(|| (0..at - 1).rev().find(is_word_like)).flatten().unwrap_or(at)
        };
        let by_edge = |edge: &str| order(edge == "nk").find(|&at| has_edge(at, edge));
        by_edge("hd")
            .or_else(|| rules.iter().find_map(by_rule).map(first_conjunct))
            .or_else(|| HEAD_LIKE_EDGES.into_iter().find_map(by_edge))
            .or_else(|| order(rules.last().is_some_and(|rule| rule.from_right)).find(is_word_like))
            .unwrap_or(0)
    }
}
