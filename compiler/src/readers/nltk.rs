//! NLTK's CFG and PCFG text: `VP -> V NP [0.7] | 'sleeps' [0.3]`.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scanner::Scanner;
use super::written::{Module, WrittenCall, WrittenClause, WrittenSymbol};
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics, up_to_limit};
use rangeguide_text::source::{Source, composed, is_name_part};

const NO_FEATURES: &str = "if the grammar has features, say so with --from fcfg";

pub const ARROWS: [&str; 3] = ["->", "-->", "→"];

/// The heads of all productions. A treebank's labels, such as `PRP$`, `''` or `S|<NP-VP>`, hold what
/// would else end a category, so they are known by standing before an arrow somewhere.
type Heads<'a> = FxHashSet<&'a str>;

/// Whether the line is the first that `print(grammar)` writes, or a production with any label.
pub fn is_first_line(line: &str) -> bool {
    printed_start(line).is_some() || head_of(line).is_some_and(|head| !head.contains('('))
}

/// The `S` of `Grammar with 2 productions (start state = S)`.
pub fn printed_start(line: &str) -> Option<&str> {
    let rest = line.trim().strip_prefix("Grammar with ")?.trim_start_matches(char::is_numeric);
    rest.strip_prefix(" productions (start state = ")?.strip_suffix(')')
}

/// What stands before the arrow of a production, if spaces part the two.
fn head_of(line: &str) -> Option<&str> {
    let mut fields = line.split_whitespace();
    let (head, arrow) = fields.next().zip(fields.next())?;
    // Penn's tag `#` has only words. Any other line that starts so is a comment.
    let is_comment = head.starts_with('#')
        && (head != "#" || !fields.next().is_some_and(|first| first.starts_with(['\'', '"'])));
    let has_features = head.contains('[') && head.ends_with(']');
    let is_word = head.starts_with(['\'', '"']) && head != "''";
    let is_head = !(is_comment || has_features || is_word || ["|", "%"].contains(&head));
    (ARROWS.contains(&arrow) && is_head).then_some(head)
}

pub fn read(source: &Arc<Source>) -> Result<Module, Diagnostics> {
    let heads: Heads<'_> = source.text.lines().filter_map(head_of).collect();
    let mut module = Module { source: source.clone(), clauses: Vec::new(), start: None };
    let mut scanner = Scanner::new(source);
    let lines = std::iter::from_fn(|| {
        scanner.peek()?;
        let start = scanner.clone();
        let read = line(&mut scanner, &heads, &mut module);
        skip_rest_of_line(&mut scanner, read.is_err().then_some(start));
        Some(read)
    });
    let mut errors = up_to_limit(lines.filter_map(Result::err));
    if module.clauses.iter().any(|clause| clause.probability.is_some()) {
        let bare = module.clauses.iter().filter(|clause| clause.probability.is_none());
        errors.extend(bare.map(|clause| {
            let error = Diagnostic::error("this production has no probability, but others have");
            error.at(clause.head.place.clone()).hint("end each alternative with one, as in `[0.5]`")
        }));
    }
    Diagnostics::unless_empty(errors)?;
    module.clauses = without_repeats(module.clauses);
    Ok(module)
}

/// `broken` is the start of the line, if it had an error.
pub fn skip_rest_of_line<'a>(scanner: &mut Scanner<'a>, broken: Option<Scanner<'a>>) {
    let is_broken = broken.map(|start| *scanner = start).is_some();
    // The lines that carry a broken one on have no head, which is no error of their own.
    while scanner.take_while(|c| c != '\n').trim_end().ends_with('\\') && is_broken {
        scanner.next_char();
    }
    scanner.next_char();
}

fn line(
    scanner: &mut Scanner<'_>,
    heads: &Heads<'_>,
    module: &mut Module,
) -> Result<(), Diagnostic> {
    let text = scanner.clone().take_while(|c| c != '\n');
    if let Some(start) = printed_start(text) {
        module.start = Some((start.into(), scanner.place_of(start)));
        return Ok(());
    }
    if at_line_end(scanner) && head_of(text).is_none() {
        return Ok(());
    }
    if scanner.eat("%") {
        at_line_end(scanner);
        scanner.expect("start")?;
        at_line_end(scanner);
        let name = category(scanner, heads)?;
        module.start = Some((name.into(), scanner.place_of(name)));
        return if at_line_end(scanner) { Ok(()) } else { Err(scanner.expected("one category")) };
    }
    let head = category(scanner, heads)?;
    at_line_end(scanner);
    if scanner.peek() == Some('[') {
        return Err(scanner.expected("`->`").hint(NO_FEATURES));
    }
    if !ARROWS.iter().any(|arrow| scanner.eat(arrow)) {
        return Err(scanner.expected("`->`"));
    }
    loop {
        module.clauses.push(alternative(scanner, head, heads)?);
        if !scanner.eat("|") {
            return Ok(());
        }
    }
}

fn alternative(
    scanner: &mut Scanner<'_>,
    head: &str,
    heads: &Heads<'_>,
) -> Result<WrittenClause, Diagnostic> {
    let call = |scanner: &Scanner<'_>, name: &str, argument| WrittenCall {
        name: name.into(),
        negated: false,
        arguments: vec![argument],
        place: scanner.place_of(name),
    };
    let (mut symbols, mut body, mut probability) = (Vec::new(), Vec::new(), None);
    loop {
        let is_over = at_line_end(scanner) || scanner.peek() == Some('|');
        let is_at_head = known_head(scanner, heads).is_some();
        if is_over && !is_at_head {
            break;
        } else if matches!(scanner.peek(), Some('\'' | '"')) && !is_at_head {
            let word = quoted(scanner)?;
            symbols.extend((!word.is_empty()).then_some(WrittenSymbol::Terminal(word)));
        } else if scanner.eat("[") {
            let text = scanner.take_while(|c| c != ']' && c != '\n');
            let value = text.trim().parse().ok().filter(|value| (0.0..=1.0).contains(value));
            let error = || {
                let error = Diagnostic::error("expected a probability from 0 to 1")
                    .at(scanner.place_of(text));
                error.hint(NO_FEATURES)
            };
            probability = Some(value.ok_or_else(error)?);
            scanner.expect("]")?;
        } else {
            let variable = WrittenSymbol::Variable(format!("X{}", body.len() + 1));
            let name = category(scanner, heads)?;
            body.push(call(scanner, name, vec![variable.clone()]));
            symbols.push(variable);
        }
    }
    Ok(WrittenClause { head: call(scanner, head, symbols), body, probability })
}

/// A word as Python prints it. A backslash that starts no escape is a part of the word.
pub fn quoted(scanner: &mut Scanner<'_>) -> Result<String, Diagnostic> {
    let opened = scanner.clone();
    let (quote, mut word) = (scanner.next_char(), String::new());
    loop {
        match scanner.peek().filter(|&next| next != '\n').and_then(|_| scanner.next_char()) {
            None => return Err(opened.error("this quote is never closed")),
            // An escaped accent is composed like any other.
            next if next == quote => return Ok(composed(word).into_owned()),
            Some('\\') => word.push(escape(scanner, word.is_empty(), quote).unwrap_or('\\')),
            Some(other) => word.push(other),
        }
    }
}

/// Takes what follows a backslash, if the two are an escape.
fn escape(scanner: &mut Scanner<'_>, is_first: bool, quote: Option<char>) -> Option<char> {
    let (rest, kind) = (scanner.rest(), scanner.peek()?);
    let after = rest[kind.len_utf8()..].chars().next();
    let code = |digits: usize| {
        let text = rest.get(1..=digits).filter(|text| !text.starts_with('+'))?;
        Some((char::from_u32(u32::from_str_radix(text, 16).ok()?)?, 1 + digits))
    };
    let (meant, length) = match kind {
        // NLTK's own reader knows no escapes, so `'\'` is a backslash.
        _ if Some(kind) == quote && after.is_none_or(|it| it.is_whitespace() || it == '|') => None,
        '\\' | '\'' | '"' => Some((kind, 1)),
        // A word has no white space, and `\times` is none either.
        't' if is_first && after == quote => Some(('\t', 1)),
        'n' if is_first && after == quote => Some(('\n', 1)),
        'x' => code(2),
        'u' => code(4),
        'U' => code(8),
        _ => None,
    }?;
    scanner.take(length);
    Some(meant)
}

fn known_head<'a>(scanner: &Scanner<'a>, heads: &Heads<'_>) -> Option<&'a str> {
    Some(scanner.clone().take_while(|c| !c.is_whitespace())).filter(|field| heads.contains(field))
}

fn category<'a>(scanner: &mut Scanner<'a>, heads: &Heads<'_>) -> Result<&'a str, Diagnostic> {
    if let Some(head) = known_head(scanner, heads) {
        return Ok(scanner.take(head.len()));
    }
    let is_first = |c: char| is_name_part(c) || "_/".contains(c);
    if !scanner.peek().is_some_and(is_first) {
        return Err(scanner.expected("a category or a quoted word"));
    }
    let run = scanner.clone().take_while(|c| is_first(c) || "^<>-$+=".contains(c));
    let name = run.split_once("->").map_or(run, |(name, _)| name.strip_suffix('-').unwrap_or(name));
    Ok(scanner.take(name.len()))
}

/// Skips spaces, and line ends after a backslash.
pub fn at_line_end(scanner: &mut Scanner<'_>) -> bool {
    let is_space = |c: char| c.is_whitespace() && c != '\n';
    scanner.take_while(is_space);
    let ends_line =
        |rest: &str| matches!(rest.trim_start_matches(is_space).chars().next(), None | Some('\n'));
    while scanner.rest().strip_prefix('\\').is_some_and(ends_line) {
        scanner.skip_line();
        scanner.next_char();
        scanner.take_while(is_space);
    }
    matches!(scanner.peek(), None | Some('\n' | '#'))
}

/// NLTK finds a tree once, however often its productions are listed.
fn without_repeats(clauses: Vec<WrittenClause>) -> Vec<WrittenClause> {
    let mut places: FxHashMap<_, usize> = FxHashMap::default();
    let mut distinct: Vec<WrittenClause> = Vec::new();
    for clause in clauses {
        let names: Vec<String> =
            clause.body.iter().chain([&clause.head]).map(|call| call.name.clone()).collect();
        let at = *places.entry((names, clause.head.arguments.clone())).or_insert(distinct.len());
        match distinct.get_mut(at) {
            Some(first) if first.probability < clause.probability => {
                first.probability = clause.probability
            }
            Some(_) => {}
            None => distinct.push(clause),
        }
    }
    distinct
}
