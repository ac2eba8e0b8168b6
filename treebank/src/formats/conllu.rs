//! CoNLL-U, and CoNLL-X, whose columns lie in the same places.

use rangeguide_text::source::Line;

use super::fields::{on_one_line, or, unless, without_spaces};
use super::input::{Input, Read};
use crate::tree::too_large;
use crate::{Error, Kind, MOST_NODES, Node, ROOT, Tree, Word};

const NOTHING: &str = "_";

/// Columns are parted by tabs, unless an editor has made spaces of them.
fn columns(line: &str) -> Result<[&str; 10], usize> {
    let by_tabs: Vec<&str> = line.trim_end().split('\t').map(str::trim).collect();
    let by_spaces: Vec<&str> = line.split_whitespace().collect();
    let count = if by_tabs.len() > 1 { by_tabs.len() } else { by_spaces.len() };
    by_tabs.try_into().or_else(|_| by_spaces.try_into()).map_err(|_| count)
}

pub fn is_first_word(line: &str) -> bool {
    columns(line).is_ok_and(|[id, .., head, _, _, _]| {
        (id == "1" || id.starts_with("1-") || id == "0.1")
            && (head == NOTHING || head.parse::<usize>().is_ok())
    })
}

/// DOS ends a file with a mark, which joined files keep.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{1a}'
}

pub fn read(input: &mut Input) -> Option<Read> {
    let mut lines: Vec<Line> = Vec::new();
    let mut has_words = false;
    while let Some(line) = input.next() {
        let text = line.text.trim_matches(is_space);
        let is_comment = text.starts_with('#');
        if has_words && text.is_empty() {
            break;
        }
        // Where files were joined, the blank line may be missing.
        if has_words && is_comment && ["sent_id", "newdoc"].iter().any(|key| text.contains(key)) {
            input.put_back(line);
            break;
        }
        if !text.is_empty() && lines.len() <= MOST_NODES {
            has_words |= !is_comment;
            lines.push(line);
        }
    }
    (has_words || lines.len() > MOST_NODES).then(|| sentence(&lines))
}

fn sentence(lines: &[Line]) -> Read {
    if lines.len() > MOST_NODES {
        return Err(Error::at(lines[0].number, too_large()));
    }
    let mut tree = Tree { kind: Kind::Dependencies, ..Tree::default() };
    let mut word_lines = Vec::new();
    for line in lines {
        match line.text.trim().strip_prefix('#') {
            Some(comment) => tree.comments.push(comment.trim().into()),
            None if add_word(&mut tree, &line.text)
                .map_err(|cause| Error::showing(line, cause))? =>
            {
                word_lines.push(line);
            }
            None => {}
        }
    }
    if tree.words.is_empty() {
        return Err(Error::at(lines[0].number, "the sentence has no words"));
    }
    link_heads(&mut tree, &word_lines)?;
    tree.id = tree.comments.iter().find_map(|comment| id_in(comment)).unwrap_or_default().into();
    Ok((tree, lines[0].number))
}

/// Adds the root, and turns the file's numbers of heads into those of nodes.
pub fn link_heads(tree: &mut Tree, word_lines: &[&Line]) -> Result<(), Error> {
    let root = tree.root();
    for (node, line) in tree.nodes.iter_mut().zip(word_lines) {
        if let Some(head) = node.parent.filter(|&head| head > root) {
            let cause = format!("the head is {head}, but the sentence has {root} words");
            return Err(Error::showing(line, cause));
        }
        node.parent = node.parent.map(|head| head.checked_sub(1).unwrap_or(root));
    }
    tree.add(ROOT, None);
    tree.check().map_err(|(word, cause)| Error::showing(word_lines[word], cause))
}

fn id_in(comment: &str) -> Option<&str> {
    value_in(comment, "sent_id")
}

fn value_in<'a>(comment: &'a str, key: &str) -> Option<&'a str> {
    Some(comment.strip_prefix(key)?.trim_start().strip_prefix('=')?.trim())
}

/// Says whether the line is a word. Its parent is left as the file numbers it.
fn add_word(tree: &mut Tree, line: &str) -> Result<bool, String> {
    let fields =
        columns(line).map_err(|count| format!("expected 10 columns, but the line has {count}"))?;
    let [id, form, lemma, tag, native_tag, features, head, relation, enhanced, misc] = fields;
    let is_number = |text: &str| text.parse::<usize>().is_ok();
    if id.split_once(['-', '.']).is_some_and(|(from, to)| is_number(from) && is_number(to)) {
        tree.other_lines.push((tree.words.len(), fields.join("\t")));
        return Ok(false);
    }
    let expected = tree.words.len() + 1;
    if id.parse() != Ok(expected) {
        return Err(format!("expected word {expected}, but found `{id}`"));
    }
    if form.is_empty() {
        return Err("the word is empty".into());
    }
    let head = (head != NOTHING).then(|| head.parse()).transpose();
    let parent =
        head.map_err(|_| format!("expected the number of a head, but found `{}`", fields[6]))?;
    let [lemma, native_tag, enhanced, misc, label, morphology, edge] =
        [lemma, native_tag, enhanced, misc, tag, features, relation]
            .map(|field| unless(NOTHING, field));
    tree.words.push(Word { form: form.into(), lemma, native_tag, enhanced, misc });
    tree.nodes.push(Node { label, morphology, edge, parent, secondary: Vec::new() });
    Ok(true)
}

/// The sentence as it was typed.
fn text(tree: &Tree) -> String {
    let mut text = String::new();
    for token in tree.tokens() {
        text += token.form;
        text.extend((!token.misc.split('|').any(|note| note == "SpaceAfter=No")).then_some(' '));
    }
    text.trim_end().into()
}

pub fn write(tree: &Tree) -> String {
    let mut comments = tree.comments.clone();
    if !comments.iter().any(|comment| value_in(comment, "text").is_some()) {
        let after_id = comments.iter().position(|comment| id_in(comment).is_some());
        comments.insert(after_id.map_or(0, |at| at + 1), format!("text = {}", text(tree)));
    }
    match comments.iter().position(|comment| id_in(comment).is_some()) {
        _ if tree.id.is_empty() => {}
        Some(at) => comments[at] = format!("sent_id = {}", tree.id),
        None => comments.insert(0, format!("sent_id = {}", tree.id)),
    }
    let mut lines: Vec<String> =
        comments.iter().map(|text| format!("# {}", on_one_line(text))).collect();
    let mut others = tree.other_lines.iter().peekable();
    for (index, (word, node)) in tree.words.iter().zip(&tree.nodes).enumerate() {
        while let Some((_, line)) = others.next_if(|(after, _)| *after <= index) {
            lines.push(line.clone());
        }
        let number = |parent: usize| if tree.is_word(parent) { parent + 1 } else { 0 };
        let head = node.parent.map_or(String::new(), |parent| number(parent).to_string());
        // Only these three columns may hold a space.
        let [form, lemma, misc] = [&word.form, &word.lemma, &word.misc]
            .map(|field| or(NOTHING, on_one_line(field).trim()).to_owned());
        let middle =
            [&node.label, &word.native_tag, &node.morphology, &head, &node.edge, &word.enhanced]
                .map(|field| without_spaces(or(NOTHING, field)));
        lines.push(format!("{}\t{form}\t{lemma}\t{}\t{misc}", index + 1, middle.join("\t")));
    }
    lines.extend(others.map(|(_, line)| line.clone()));
    lines.join("\n") + "\n\n"
}
