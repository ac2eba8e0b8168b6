//! Which words of two trees are the same words, and which of them count.

use super::Parameters;
use crate::{Kind, Tree};

/// The words that count, each as its position in the gold tree and in the parsed one.
pub type Alignment = Vec<[usize; 2]>;

/// The words that `QUOTE_LABEL` is about.
const QUOTES: [&str; 3] = ["'", "\"", "/"];

/// Two trees with the next word of each.
struct Cursor<'a> {
    trees: [&'a Tree; 2],
    next: [usize; 2],
    parameters: &'a Parameters,
}

const GOLD: usize = 0;
const PARSED: usize = 1;

impl Cursor<'_> {
    fn form(&self, side: usize) -> Option<&str> {
        Some(self.parameters.equal_words.of(&self.trees[side].words.get(self.next[side])?.form))
    }

    fn is_at_end(&self) -> bool {
        self.form(GOLD).is_none() && self.form(PARSED).is_none()
    }

    fn has_same_word(&self) -> bool {
        // Most formats cannot write a space in a word.
        let unspaced = |c: char| if c.is_whitespace() { '_' } else { c };
        let both = self.form(GOLD).zip(self.form(PARSED));
        both.is_some_and(|(one, other)| one.chars().map(unspaced).eq(other.chars().map(unspaced)))
    }

    fn is_deleted(&self, side: usize) -> bool {
        let (tree, position, parameters) = (self.trees[side], self.next[side], self.parameters);
        let word = tree.words.get(position).filter(|_| tree.kind == Kind::Phrases);
        word.is_some_and(|word| {
            let node = &tree.nodes[position];
            parameters.deleted_labels.contains(&node.label)
                || parameters.deleted_words.contains(&word.form)
                || parameters.deletes_root_words && node.parent == Some(tree.root())
        })
    }

    fn is_quote(&self, side: usize) -> bool {
        let (tree, position) = (self.trees[side], self.next[side]);
        tree.words.get(position).is_some_and(|word| QUOTES.contains(&&word.form[..]))
            && self.parameters.quote_labels.contains(&tree.nodes[position].label)
    }

    fn take_both(&mut self) -> [usize; 2] {
        let taken = self.next;
        self.next = taken.map(|position| position + 1);
        taken
    }

    fn mismatch(&self) -> String {
        let [expected, found] = [GOLD, PARSED]
            .map(|side| self.form(side).map_or("the end".into(), |form| format!("`{form}`")));
        format!("word {} is {found}, but the gold tree has {expected}", self.next[PARSED] + 1)
    }
}

/// As in disco-dop: the gold tag decides, so that a wrong tag deletes no word. A word that does not
/// count may be missing.
pub fn by_gold_tags(trees: [&Tree; 2], parameters: &Parameters) -> Result<Alignment, String> {
    let (mut cursor, mut pairs) = (Cursor { trees, next: [0, 0], parameters }, Vec::new());
    while !cursor.is_at_end() {
        if cursor.has_same_word() {
            let counts = !cursor.is_deleted(GOLD);
            pairs.extend(Some(cursor.take_both()).filter(|_| counts));
        } else {
            let deleted = [GOLD, PARSED].into_iter().find(|&side| cursor.is_deleted(side));
            let side = deleted.ok_or_else(|| cursor.mismatch())?;
            cursor.next[side] += 1;
        }
    }
    Ok(pairs)
}

/// As in EVALB: each tree loses the words that its own tags delete. A quote that only one of them
/// would lose stays, if `QUOTE_LABEL` names both of its tags.
pub fn by_both_tags(trees: [&Tree; 2], parameters: &Parameters) -> Result<Alignment, String> {
    let (mut cursor, mut pairs) = (Cursor { trees, next: [0, 0], parameters }, Vec::new());
    let mut first_deleted_alone = None;
    while !cursor.is_at_end() {
        let is_deleted = [GOLD, PARSED].map(|side| cursor.is_deleted(side));
        let is_kept_quote = |side: usize| cursor.is_quote(side) && !is_deleted[side];
        let is_saved = |side: usize| cursor.is_quote(side) && is_kept_quote(1 - side);
        let deleted = [GOLD, PARSED].into_iter().find(|&it| is_deleted[it] && !is_saved(it));
        if is_deleted == [true, true] && cursor.has_same_word() && !cursor.is_quote(GOLD) {
            cursor.take_both();
        } else if let Some(side) = deleted {
            if cursor.has_same_word() && !is_deleted[1 - side] {
                first_deleted_alone.get_or_insert(cursor.next);
            }
            cursor.next[side] += 1;
        } else if cursor.has_same_word() {
            pairs.push(cursor.take_both());
        } else {
            let tags = first_deleted_alone.map(|[in_gold, in_parsed]| {
                let (expected, found) = (&trees[GOLD].nodes[in_gold], &trees[PARSED].nodes[in_parsed]);
                format!(
                    "word {} has the tag `{}`, and in the gold tree `{}`, so only one tree loses it",
                    in_parsed + 1,
                    found.label,
                    expected.label
                )
            });
            return Err(tags.unwrap_or_else(|| cursor.mismatch()));
        }
    }
    Ok(pairs)
}
