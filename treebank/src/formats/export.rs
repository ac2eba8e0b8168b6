//! NeGra's export format, versions 3 and 4.

use rangeguide_text::source::Line;
use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Draft;
use super::fields::{on_one_line, or, unless, without_spaces};
use super::input::{Input, Read};
use super::remarks::Remarks;
use crate::tree::too_large;
use crate::{Error, MOST_NODES, Node, Shape, Tree, Word};

const FIRST_PHRASE: usize = 500;
const NOTHING: &str = "--";
const COMMENT: &str = "%%";

fn keyword(line: &Line) -> &str {
    line.text.split_whitespace().next().unwrap_or(COMMENT)
}

pub fn read(input: &mut Input) -> Option<Read> {
    let start = match next_sentence(input)? {
        Ok(start) => start,
        Err(error) => return Some(Err(error)),
    };
    let mut lines = Vec::new();
    while let Some(line) = input.next() {
        match keyword(&line) {
            "#EOS" if lines.len() > MOST_NODES => {
                return Some(Err(Error::showing(&start, too_large())));
            }
            "#EOS" => return Some(sentence(&start, &lines, &mut input.remarks)),
            "#BOS" => {
                input.put_back(line);
                break;
            }
            first if first.starts_with(COMMENT) || lines.len() > MOST_NODES => {}
            _ => lines.push(line),
        }
    }
    Some(Err(Error::showing(&start, "this sentence has no `#EOS`")))
}

/// Passes over the header's tables, and over comments.
fn next_sentence(input: &mut Input) -> Option<Result<Line, Error>> {
    let mut stray = None;
    let mut is_in_table = false;
    while let Some(line) = input.next() {
        match keyword(&line) {
            "#BOS" if stray.is_none() => return Some(Ok(line)),
            "#BOS" => {
                input.put_back(line);
                break;
            }
            "#EOS" => {
                stray.get_or_insert(line);
                break;
            }
            "#BOT" => is_in_table = true,
            "#EOT" => is_in_table = false,
            first if is_in_table || first == "#FORMAT" || first.starts_with(['%', '\u{1a}']) => {}
            _ => stray = stray.or(Some(line)),
        }
    }
    Some(Err(Error::showing(&stray?, "expected `#BOS` before this line")))
}

/// The line of a word or a phrase.
struct Row<'a> {
    first: &'a str,
    lemma: Option<&'a str>,
    tag: &'a str,
    morphology: &'a str,
    /// The labels and parents of the primary edge, and then of the secondary ones.
    edges: Vec<(&'a str, usize)>,
}

impl<'a> Row<'a> {
    /// Version 4 has a lemma, and so an even number of columns.
    fn new(fields: impl Iterator<Item = &'a str>, has_lemma: Option<bool>) -> Result<Self, String> {
        let fields = fields.map(str::trim).filter(|field| !field.is_empty());
        let mut fields: Vec<&str> =
            fields.take_while(|field| !field.starts_with(COMMENT)).collect();
        let count = fields.len();
        if count < 5 || has_lemma.is_some_and(|has_lemma| has_lemma != count.is_multiple_of(2)) {
            let columns = match has_lemma {
                Some(false) => "word, tag, morphology, edge and parent",
                Some(true) => "word, lemma, tag, morphology, edge and parent",
                None => "word, perhaps lemma, tag, morphology, edge and parent",
            };
            return Err(format!("expected {columns}, but the line has {count} columns"));
        }
        let lemma = count.is_multiple_of(2).then(|| fields.remove(1));
        let edge = |pair: &[&'a str]| match pair[1].parse() {
            Ok(parent) => Ok((pair[0], parent)),
            Err(_) => Err(format!("expected the number of a parent, but found `{}`", pair[1])),
        };
        let edges = fields[3..].chunks(2).map(edge).collect::<Result<_, _>>()?;
        Ok(Self { first: fields[0], lemma, tag: fields[1], morphology: fields[2], edges })
    }
}

fn phrase_number(field: &str) -> Option<usize> {
    field.strip_prefix('#')?.parse().ok().filter(|&number| number >= FIRST_PHRASE)
}

fn sentence(start: &Line, lines: &[Line], remarks: &mut Remarks) -> Read {
    let mut draft = Draft::new(start.number);
    let (header, comment) = start.text.split_once(COMMENT).unwrap_or((&start.text, ""));
    draft.tree.id = header.split_whitespace().nth(1).unwrap_or_default().into();
    draft.tree.comments.extend(Some(comment.trim().to_owned()).filter(|text| !text.is_empty()));

    let mut rows: Vec<Row> = Vec::new();
    for line in lines {
        // Only between tabs can a word hold a space.
        let has_lemma = rows.first().map(|row| row.lemma.is_some());
        let by_spaces = || Row::new(line.text.split_whitespace(), has_lemma);
        let by_tabs = Row::new(line.text.split('\t'), has_lemma).ok();
        let by_tabs = by_tabs.filter(|row| !format!("{}{}", row.tag, row.morphology).contains(' '));
        rows.push(by_tabs.map_or_else(by_spaces, Ok).map_err(|cause| Error::showing(line, cause))?);
    }

    // Among the words, such as `#2024` is one too unless something hangs from it.
    let parents: FxHashSet<usize> = rows.iter().map(|row| row.edges[0].1).collect();
    let last_word = rows.iter().rposition(|row| phrase_number(row.first).is_none());
    let mut phrases = FxHashMap::default();
    let mut is_phrase = vec![false; rows.len()];
    for (index, row) in rows.iter().enumerate() {
        let Some(number) = phrase_number(row.first) else { continue };
        is_phrase[index] = parents.contains(&number) || last_word < Some(index);
        if is_phrase[index] && phrases.insert(number, index).is_some() {
            return Err(Error::showing(
                &lines[index],
                format!("there is another phrase #{number}"),
            ));
        }
    }

    for (index, (row, line)) in rows.iter().zip(lines).enumerate() {
        let find = |number: usize| match phrases.get(&number) {
            None if number != 0 => {
                Err(Error::showing(line, format!("there is no phrase #{number}")))
            }
            found => Ok(found.copied()),
        };
        let value = |field| unescaped(&unless(NOTHING, field)).to_owned();
        let mut node = Node::new(value(row.tag), find(row.edges[0].1)?);
        (node.morphology, node.edge) = (value(row.morphology), value(row.edges[0].0));
        for &(label, parent) in &row.edges[1..] {
            // The root is the last entry of the draft.
            node.secondary.push((value(label), find(parent)?.unwrap_or(rows.len())));
        }
        let lemma = value(row.lemma.unwrap_or_default());
        let word =
            (!is_phrase[index]).then(|| (index, Word { lemma, ..Word::new(unescaped(row.first)) }));
        draft.add(node, word, line.number)?;
    }
    draft.finish(remarks)
}

/// Whether a field would be read as a part of the format, once its backslashes were gone.
fn is_markup(field: &str) -> bool {
    let bare = field.trim_start_matches('\\');
    bare.starts_with(COMMENT) || ["#BOS", "#EOS"].contains(&bare) || phrase_number(bare).is_some()
}

fn unescaped(field: &str) -> &str {
    field.strip_prefix('\\').filter(|_| is_markup(field)).unwrap_or(field)
}

fn escaped(text: &str) -> String {
    let field = without_spaces(or(NOTHING, text));
    if is_markup(&field) { format!("\\{field}") } else { field }
}

pub fn write(tree: &Tree, has_lemmas: bool) -> String {
    let shape = Shape::of(tree);
    // The format wants each phrase after those below it.
    let is_written =
        |node: usize| node > tree.root() || node == tree.root() && !tree.has_virtual_root();
    let mut phrases: Vec<usize> = shape.bottom_up().filter(|&node| is_written(node)).collect();
    phrases.sort_by_key(|&phrase| shape.ranges[phrase].last().map(|range| range.end));
    let mut numbers = vec![0; tree.nodes.len()];
    phrases.iter().zip(FIRST_PHRASE..).for_each(|(&phrase, number)| numbers[phrase] = number);

    let id = without_spaces(or("0", &tree.id)).replace(COMMENT, "%_");
    let comment = on_one_line(&tree.comments.join("; "));
    let mut text = format!("#BOS {id}{}{comment}\n", if comment.is_empty() { "" } else { " %% " });
    for index in (0..tree.root()).chain(phrases) {
        let (node, word) = (&tree.nodes[index], tree.words.get(index));
        let mut fields =
            vec![word.map_or(format!("#{}", numbers[index]), |word| escaped(&word.form))];
        fields.extend(has_lemmas.then(|| escaped(word.map_or("", |word| &word.lemma))));
        fields.extend([&node.label, &node.morphology, &node.edge].map(|field| escaped(field)));
        fields.push(node.parent.map_or(0, |parent| numbers[parent]).to_string());
        for (label, parent) in &node.secondary {
            fields.extend([escaped(label), numbers[*parent].to_string()]);
        }
        text += &(fields.join("\t") + "\n");
    }
    text + &format!("#EOS {id}\n")
}
