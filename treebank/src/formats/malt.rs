//! Malt-TAB: a line for each word, with its tag, its head and perhaps its relation.

use rangeguide_text::source::Line;

use super::conllu;
use super::input::{Input, Read};
use crate::tree::too_large;
use crate::{Error, Kind, MOST_NODES, Node, Tree, Word};

/// Sentences in columns may end in a number too, so this takes tabs and no space. Where a
/// relation would stand, a rule of disco-dop has its weight.
pub fn is_word(line: &str) -> bool {
    line.contains('\t')
        && !line.contains(' ')
        && word(line).is_ok_and(|(_, node)| !node.edge.starts_with(char::is_numeric))
}

pub fn read(input: &mut Input) -> Option<Read> {
    let is_blank = |line: &Line| line.text.trim_matches(conllu::is_space).is_empty();
    let mut sentence = input.skip_while(is_blank).take_while(|line| !is_blank(line));
    let lines: Vec<Line> = sentence.by_ref().take(MOST_NODES).collect();
    let first = lines.first()?.number;
    if lines.len() == MOST_NODES {
        sentence.for_each(drop);
        return Some(Err(Error::at(first, too_large())));
    }
    Some(tree(&lines).map(|tree| (tree, first)))
}

fn tree(lines: &[Line]) -> Result<Tree, Error> {
    let mut tree = Tree { kind: Kind::Dependencies, ..Tree::default() };
    for line in lines {
        let (word, node) = word(&line.text).map_err(|cause| Error::showing(line, cause))?;
        tree.words.push(word);
        tree.nodes.push(node);
    }
    conllu::link_heads(&mut tree, &Vec::from_iter(lines)).map(|()| tree)
}

/// The parent is left as the file numbers it.
fn word(line: &str) -> Result<(Word, Node), String> {
    let fields: Vec<&str> = if line.contains('\t') {
        line.trim().split('\t').map(str::trim).collect()
    } else {
        line.split_whitespace().collect()
    };
    let (form, tag, head, relation) = match fields[..] {
        [form, tag, head] => (form, tag, head, ""),
        [form, tag, head, relation] => (form, tag, head, relation),
        _ => {
            let expected = "expected word, tag, head and perhaps relation";
            return Err(format!("{expected}, but the line has {} columns", fields.len()));
        }
    };
    let head =
        head.parse().map_err(|_| format!("expected the number of a head, but found `{head}`"))?;
    Ok((Word::new(form), Node { edge: relation.into(), ..Node::new(tag, Some(head)) }))
}
