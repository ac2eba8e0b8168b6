//! Finds the words and tags among the leaves, which each corpus writes in its own way.
//!
//! | written | read |
//! | --- | --- |
//! | `(N dog)`, `(N 3=dog)`, `(N (dog))` | a tag and its word |
//! | `(N dogs dog)` | a tag, a word and a lemma |
//! | `(NNP Ann Lee)` | a tag and a word with a space |
//! | `(NP the dog)`, `(VP saw (NP …))`, `(.)` | words without tags |

use super::scanner::Scanned;
use super::tokens::{indexed, unescaped};
use crate::formats::draft::{Draft, Entry};
use crate::formats::input::Read;
use crate::formats::remarks::{Remark, Remarks};
use crate::transform::punctuation::is_punctuation;
use crate::tree::VIRTUAL_ROOTS;
use crate::{Error, ROOT, Word};

/// Several words under one of these are never one word with a space.
const PHRASES: &str = "S SBAR SBARQ SINV SQ NP VP PP AP DP CP IP TP QP ADJP ADVP CONJP WHNP WHPP \
    WHADJP WHADVP NX NAC NML PRN FRAG INTJ UCP X Nom";

/// What the trees of a file have shown so far. It decides where one tree leaves a doubt.
#[derive(Default)]
pub struct Habits {
    has_lemmas: bool,
    has_words_beside_phrases: bool,
}

struct Leaves<'a> {
    draft: Draft,
    children: Vec<Vec<usize>>,
    remarks: &'a mut Remarks,
}

pub fn finish(scanned: Scanned, habits: &mut Habits, remarks: &mut Remarks) -> Read {
    let Scanned { draft, lone_labels } = scanned;
    let mut children = vec![Vec::new(); draft.entries.len()];
    for (index, entry) in draft.entries.iter().enumerate() {
        entry.node.parent.into_iter().for_each(|parent| children[parent].push(index));
    }
    let mut leaves = Leaves { draft, children, remarks };
    if leaves.are_numbers_of_words() {
        leaves.look_up_words();
    } else if leaves.are_indexed() {
        leaves.join_unindexed_tails();
    } else {
        leaves.read_labels_as_words(&lone_labels);
        leaves.read_runs(habits);
    }
    leaves.place_words()?;
    leaves.give_tags();
    let mut draft = leaves.draft;
    if let Some(Entry { node: top, word: None, .. }) = draft.entries.first_mut() {
        draft.root = Some(0);
        if top.label.is_empty() {
            (top.label, draft.tree.has_unlabelled_root) = (ROOT.into(), true);
        }
    }
    draft.finish(remarks)
}

impl Leaves<'_> {
    fn form(&self, entry: usize) -> Option<&str> {
        self.draft.entries[entry].word.as_ref().map(|(_, word)| &word.form[..])
    }

    fn forms(&self) -> impl Iterator<Item = &str> {
        (0..self.children.len()).filter_map(|entry| self.form(entry))
    }

    fn words_mut(&mut self) -> impl Iterator<Item = &mut (usize, Word)> {
        self.draft.entries.iter_mut().filter_map(|entry| entry.word.as_mut())
    }

    /// The children of a node, if they are all leaves.
    fn run(&self, node: usize) -> Option<Vec<&str>> {
        let forms = self.children[node].iter().map(|&child| self.form(child));
        forms.collect::<Option<Vec<_>>>().filter(|forms| !forms.is_empty())
    }

    /// The nodes whose children are all leaves.
    fn runs(&self) -> Vec<usize> {
        (0..self.children.len()).filter(|&node| self.run(node).is_some()).collect()
    }

    fn remark(&mut self, remark: Remark, entry: usize, example: &str) {
        self.remarks.add(remark, self.draft.entries[entry].line, example);
    }

    /// Takes the leaves out of a node, and puts one word in their place.
    fn replace_run(&mut self, node: usize, word: Word) {
        for leaf in self.children[node].split_off(1) {
            self.draft.entries[leaf].word = None;
        }
        let first = self.children[node][0];
        self.draft.entries[first].word = Some((first, word));
    }

    /// An older form of discbracket has numbers for leaves, and the sentence after a tab.
    fn are_numbers_of_words(&self) -> bool {
        let Some(sentence) = self.draft.tree.comments.first() else { return false };
        let length = sentence.split_whitespace().count();
        self.forms().count() == length
            && self.forms().all(|form| form.parse().is_ok_and(|at: usize| at < length))
    }

    fn look_up_words(&mut self) {
        let sentence = std::mem::take(&mut self.draft.tree.comments).concat();
        let sentence: Vec<&str> = sentence.split_whitespace().collect();
        for (_, word) in self.words_mut() {
            let at: usize = word.form.parse().unwrap_or_default();
            word.form = format!("{at}={}", sentence[at]);
        }
    }

    /// A word of a Penn tree may look like `2=4`, so the first leaves of most nodes decide.
    fn are_indexed(&self) -> bool {
        let firsts = self.children.iter().filter_map(|children| {
            children.iter().find_map(|&child| self.form(child)).map(|form| indexed(form).is_some())
        });
        firsts.map(|is_indexed| if is_indexed { 1 } else { -1 }).sum::<isize>() > 0
    }

    /// In `(NNP 0=Ann Lee)`, the word has a space.
    fn join_unindexed_tails(&mut self) {
        for node in self.runs() {
            let run = self.run(node).unwrap_or_default();
            if run.len() > 1 && run[1..].iter().all(|form| indexed(form).is_none()) {
                self.join_run(node);
            }
        }
    }

    fn join_run(&mut self, node: usize) {
        let form = self.run(node).unwrap_or_default().join(" ");
        self.remark(Remark::WordWithSpace, node, &form);
        self.replace_run(node, Word::new(form));
    }

    /// Punctuation in brackets is a word anywhere. Other labels are words if the whole tree is
    /// written like `(N (dog))`, where `(NNP (Ann Lee))` has a word with a space.
    fn read_labels_as_words(&mut self, lone_labels: &[usize]) {
        let node = |entry: usize| &self.draft.entries[entry].node;
        let is_mark = |entry: &usize| is_punctuation(&node(*entry).label);
        let has_tag = |entry: &usize| {
            node(*entry).parent.is_some_and(|parent| {
                self.children[parent].len() == 1 && !VIRTUAL_ROOTS.contains(&&*node(parent).label)
            })
        };
        let (mut words, others): (Vec<usize>, Vec<usize>) =
            lone_labels.iter().filter(|&&entry| entry > 0).copied().partition(is_mark);
        let runs = self.runs();
        if others.len() > runs.len() && others.iter().chain(&runs).all(has_tag) {
            words.extend(others.into_iter().chain(runs));
            words.sort_unstable();
        }
        for entry in words {
            let mut form = std::mem::take(&mut self.draft.entries[entry].node.label);
            for leaf in std::mem::take(&mut self.children[entry]) {
                let taken = self.draft.entries[leaf].word.take();
                form.extend(taken.map(|(_, word)| format!(" {}", word.form)));
            }
            self.remark(Remark::WordInBrackets, entry, &form);
            self.draft.entries[entry].word = Some((entry, Word::new(form)));
        }
    }

    /// Decides what several leaves under one node are.
    fn read_runs(&mut self, habits: &mut Habits) {
        let is_mixed = |children: &Vec<usize>| {
            let is_word = |&child: &usize| self.form(child).is_some_and(|it| !is_punctuation(it));
            children.iter().any(is_word) && children.iter().any(|&it| self.form(it).is_none())
        };
        habits.has_words_beside_phrases |= self.children.iter().any(is_mixed);
        let (single, several): (Vec<usize>, Vec<usize>) =
            self.runs().into_iter().partition(|&node| self.children[node].len() == 1);
        if several.is_empty() || habits.has_words_beside_phrases && !habits.has_lemmas {
            return;
        }
        habits.has_lemmas = habits.has_lemmas || self.look_like_lemmas(&single, &several);
        let is_mostly_tagged = single.len() >= several.len();
        for node in several {
            let run = self.run(node).unwrap_or_default();
            if let [form, lemma] = run[..]
                && habits.has_lemmas
            {
                let word = Word { lemma: unescaped(lemma), ..Word::new(form) };
                self.remark(Remark::Lemma, node, &run.join(" "));
                self.replace_run(node, word);
            } else if (is_mostly_tagged || habits.has_lemmas)
                && !PHRASES.split(' ').any(|it| it == self.draft.entries[node].node.category())
                // The words of a formal language are letters.
                && run.iter().any(|form| form.chars().count() > 1)
            {
                self.join_run(node);
            }
        }
    }

    /// Whether all nodes but those of traces have two leaves, of which many begin alike.
    fn look_like_lemmas(&self, single: &[usize], several: &[usize]) -> bool {
        let runs = |nodes: &[usize]| nodes.iter().filter_map(|&node| self.run(node)).collect();
        let (single, pairs): (Vec<_>, Vec<_>) = (runs(single), runs(several));
        let begin_alike = |pair: &&Vec<&str>| {
            let start = |form: &str| form.to_lowercase().chars().take(2).collect::<String>();
            start(pair[0]) == start(pair[1])
        };
        single.iter().all(|run| run[0].starts_with('*'))
            && pairs.iter().all(|run| run.len() == 2)
            && 2 * pairs.iter().filter(begin_alike).count() >= pairs.len()
            // `(A a a)` is rather two words of a formal language.
            && pairs.iter().any(|pair| pair[0].chars().count() > 1)
    }

    fn place_words(&mut self) -> Result<(), Error> {
        let (line, are_indexed) = (self.draft.line, self.are_indexed());
        let mut positions = Vec::new();
        for (position, word) in self.words_mut() {
            let form = match indexed(&word.form) {
                _ if !are_indexed => without_protection(&word.form),
                Some((at, form)) if !form.is_empty() => {
                    positions.push(at);
                    *position = at;
                    form.into()
                }
                _ => {
                    let expected = "expected a position and a word, as in `0=is`";
                    return Err(Error::at(line, format!("{expected}, but found `{}`", word.form)));
                }
            };
            word.form = unescaped(&form);
        }
        positions.sort_unstable();
        positions.dedup();
        let first = positions.first().map_or(0, |&first| first.min(1));
        match (first..).zip(positions).find(|(expected, found)| expected != found) {
            Some((missing, _)) => {
                Err(Error::at(line, format!("no word has the position {missing}")))
            }
            None => Ok(()),
        }
    }

    /// A bracket around nothing but a word is its tag.
    fn give_tags(&mut self) {
        for leaf in 0..self.children.len() {
            let Some(form) = self.form(leaf) else { continue };
            let parent = self.draft.entries[leaf].node.parent;
            match parent.filter(|&parent| self.children[parent].len() == 1) {
                Some(tag) => {
                    self.draft.entries[tag].word = self.draft.entries[leaf].word.take();
                    self.draft.entries[leaf].node.parent = None;
                }
                None => {
                    let form = form.to_owned();
                    self.remark(Remark::WordWithoutTag, leaf, &form);
                }
            }
        }
    }
}

/// Penn brackets have `2\=4` for a word that would look like one with a position.
fn without_protection(form: &str) -> String {
    let is_protected = form.split_once("\\=").is_some_and(|(at, _)| at.parse::<usize>().is_ok());
    form.replacen("\\=", "=", usize::from(is_protected))
}
