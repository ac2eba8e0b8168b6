//! The `.lex` and `.mph` texts, which people write and TuLiPA's lexConverter turns into XML.

use std::sync::Arc;

use super::lexicon::{CoAnchor, Equation, Form, Lemma, Lexicon, Written};
use crate::readers::scanner::Scanner;
use crate::tag::{Name, Tally};
use rangeguide_text::diagnostics::{Diagnostic, Diagnostics};
use rangeguide_text::source::Source;

const FIELDS: [&str; 9] =
    ["ENTRY", "CAT", "SEM", "ACC", "FAM", "FILTERS", "EX", "EQUATIONS", "COANCHORS"];
const MOST_FEATURES_IN_A_PATH: usize = 20;

type Pairs<'a> = Vec<(Vec<&'a str>, &'a str)>;

/// Without comments, which begin with `%`, and without those that are then blank.
fn lines(source: &Arc<Source>) -> impl Iterator<Item = Scanner<'_>> {
    let code = source.text.lines().map(|line| line.split('%').next().unwrap_or(line).trim());
    code.filter(|line| !line.is_empty()).map(|line| Scanner::over(source, line))
}

/// `kicks  kick  [pos = v; num = sg;]`
pub fn read_forms<'a>(
    source: &'a Arc<Source>,
    lexicon: &mut Lexicon<'a>,
    errors: &mut Vec<Diagnostic>,
) {
    let form = |mut line: Scanner<'a>| {
        let (start, place) = (line.clone(), line.place_of(line.rest()));
        let words = line.take_while(|c| c != '[').trim_end();
        // Between tabs, a word may have spaces.
        let separator = |c: char| if words.contains('\t') { c == '\t' } else { c.is_whitespace() };
        let fields = words.split(separator).map(str::trim).filter(|field| !field.is_empty());
        let [spelling, lemma] = fields.collect::<Vec<_>>()[..] else {
            return Err(start.error("expected a form and its lemma, and then features in brackets"));
        };
        let (text, mut pairs) = (line.rest(), bracketed(&mut line)?);
        let category = pairs.iter().position(|(path, _)| path == &["pos"] || path == &["cat"]);
        let category = category.ok_or_else(|| start.error("this form has no `pos`"))?;
        let category = pairs.remove(category).1;
        Ok(Form { spelling, lemma, category, structure: Written::Text(text, pairs), place })
    };
    lexicon.forms.extend(lines(source).filter_map(|line| Diagnostics::gather(errors, form(line))));
}

/// Each entry is a run of fields such as `*CAT: v`, of which `*ENTRY` is the first.
pub fn read_lemmas<'a>(
    source: &'a Arc<Source>,
    lexicon: &mut Lexicon<'a>,
    errors: &mut Vec<Diagnostic>,
) {
    let mut reader = Reader::default();
    errors.extend(lines(source).filter_map(|line| reader.line(line).err()));
    for lemma in reader.lemmas {
        match [("CAT", lemma.category), ("FAM", lemma.family)].iter().find(|(_, it)| it.is_empty())
        {
            Some((field, _)) => {
                errors.push(
                    Diagnostic::error(format!("this entry has no `*{field}`")).at(lemma.name.place),
                );
            }
            None => lexicon.lemmas.push(lemma),
        }
    }
    let warnings = [
        reader.includes.warning("file of macros is not read", "files of macros are not read"),
        reader.exceptions.warning(
            "entry has exceptions, which are not applied",
            "entries have exceptions, which are not applied",
        ),
    ];
    lexicon.warnings.extend(warnings.into_iter().flatten());
}

#[derive(Default)]
struct Reader<'a> {
    lemmas: Vec<Lemma<'a>>,
    /// The latest, which goes on in the lines after it.
    field: &'a str,
    includes: Tally,
    exceptions: Tally,
}

impl<'a> Reader<'a> {
    fn line(&mut self, mut line: Scanner<'a>) -> Result<(), Diagnostic> {
        if self.lemmas.is_empty() && line.eat("include ") {
            self.includes.add(line.rest().trim(), &line.place_of(line.rest()));
            return Ok(());
        }
        if line.eat("*") {
            let start = line.clone();
            self.field = line.take_while(char::is_alphabetic);
            if !FIELDS.contains(&self.field) {
                return Err(start.error("there is no such field").suggest(self.field, FIELDS));
            }
            line.skip_spaces();
            line.expect(":")?;
            line.skip_spaces();
        } else if !["EQUATIONS", "COANCHORS"].contains(&self.field) {
            return Err(line.expected("a field, such as `*ENTRY:`"));
        }
        let (text, place) = (line.rest(), line.place_of(line.rest()));
        if self.field == "ENTRY" {
            let (category, family, filter, equations, co_anchors, class, arguments, markup) =
                Default::default();
            let name = Name { text: text.into(), place };
            let lemma = Lemma {
                name,
                category,
                family,
                filter,
                equations,
                co_anchors,
                class,
                arguments,
                markup,
            };
            self.lemmas.push(lemma);
            return Ok(());
        }
        let lemma =
            self.lemmas.last_mut().ok_or_else(|| line.error("an entry begins with `*ENTRY:`"))?;
        match self.field {
            _ if text.is_empty() => {}
            "CAT" => lemma.category = text,
            "FAM" => lemma.family = text,
            "FILTERS" => lemma.filter = Written::Text(text, bracketed(&mut line)?),
            "SEM" => {
                lemma.class = Some(line.take_while(|c| c != '[').trim_end());
                if line.peek().is_some() {
                    lemma.arguments = Written::Text(text, bracketed(&mut line)?);
                }
                lemma.markup = text.into();
            }
            "EQUATIONS" => lemma.equations.push(equation(line)?),
            "COANCHORS" => lemma.co_anchors.push(co_anchor(line)?),
            "EX" if text.contains(char::is_alphanumeric) => {
                self.exceptions.add(&lemma.name.text, &place)
            }
            // `ACC` numbers the senses of a lemma.
            _ => {}
        }
        Ok(())
    }
}

/// The node before an arrow.
fn node<'a>(line: &mut Scanner<'a>) -> Result<&'a str, Diagnostic> {
    let length = line.rest().find("->").ok_or_else(|| line.error("expected a node and `->`"))?;
    let node = line.take(length).trim_end();
    line.expect("->")?;
    line.skip_spaces();
    Ok(node)
}

/// `subject -> top.num = pl`. Without `top.` or `bot.` it is about the bottom.
fn equation(mut line: Scanner<'_>) -> Result<Equation<'_>, Diagnostic> {
    let node = node(&mut line)?;
    let is_top = !line.eat("bot.") && line.eat("top.");
    let (text, mut pairs) = (line.rest(), Vec::new());
    add_pairs(&mut line, &[], &mut pairs)?;
    end(&mut line)?;
    Ok(Equation { node, is_top, structure: Written::Text(text, pairs) })
}

/// `particle -> up/prt`, or with several words between bars.
fn co_anchor(mut line: Scanner<'_>) -> Result<CoAnchor<'_>, Diagnostic> {
    let node = node(&mut line)?;
    let (words, category) = line
        .rest()
        .rsplit_once('/')
        .ok_or_else(|| line.error("expected a word, `/` and its category"))?;
    Ok(CoAnchor {
        node,
        category: category.trim(),
        words: words.split('|').map(str::trim).collect(),
    })
}

/// Features in brackets, with which the line ends.
fn bracketed<'a>(line: &mut Scanner<'a>) -> Result<Pairs<'a>, Diagnostic> {
    let mut pairs = Vec::new();
    line.expect("[")?;
    add_pairs(line, &[], &mut pairs)?;
    line.expect("]")?;
    end(line).map(|()| pairs)
}

fn end(line: &mut Scanner<'_>) -> Result<(), Diagnostic> {
    line.skip_spaces();
    line.peek().map_or(Ok(()), |_| Err(line.expected("the end of the line")))
}

/// `a = x; b.c = y|z, d = [e = x]`, up to a closing bracket or the end.
fn add_pairs<'a>(
    line: &mut Scanner<'a>,
    above: &[&'a str],
    pairs: &mut Pairs<'a>,
) -> Result<(), Diagnostic> {
    loop {
        line.take_while(|c| c.is_whitespace() || ",;".contains(c));
        if matches!(line.peek(), None | Some(']')) {
            return Ok(());
        }
        let names = line.take_while(|c| !c.is_whitespace() && !"=,;[]".contains(c));
        let path: Vec<&str> = above.iter().copied().chain(names.split('.')).collect();
        if path.contains(&"") {
            return Err(line.expected("a feature"));
        }
        if path.len() > MOST_FEATURES_IN_A_PATH {
            let most = MOST_FEATURES_IN_A_PATH;
            return Err(
                line.error(format!("this path has more than {most} features, which is the limit"))
            );
        }
        line.skip_spaces();
        line.expect("=")?;
        line.skip_spaces();
        if line.eat("[") {
            add_pairs(line, &path, pairs)?;
            line.expect("]")?;
            continue;
        }
        match line.take_while(|c| !"=,;[]".contains(c)).trim_end() {
            "" => return Err(line.expected("a value")),
            value => pairs.push((path, value)),
        }
    }
}
