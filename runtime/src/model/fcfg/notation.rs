//! Reads a category with its features, such as `VP[AGR=[NUM=?n], +AUX, SEM=<?v(?obj)>]/NP`.
//!
//! This is here and not in the compiler since a file of tables stores categories as they are written.

use std::ops::Range;
use std::sync::Arc;

use super::logic_notation;
use super::production::{Category, NameSet, Names, SLASH, TYPE};
use super::value::{Arcs, Collection, Value};
use crate::base::ids::FeatureId;

const MOST_NESTING: usize = 50;

#[derive(Clone, Debug)]
pub struct Fault {
    /// Bytes of the text that was given.
    pub range: Range<usize>,
    pub message: String,
    /// Whether the text is right for NLTK, but uses a construct that is not read here.
    pub is_refusal: bool,
}

/// Skips spaces, and line ends after a backslash.
fn skip_blanks(mut text: &str) -> &str {
    let is_space = |c: char| c.is_whitespace() && c != '\n';
    loop {
        text = text.trim_start_matches(is_space);
        let after_backslash = text.strip_prefix('\\').map(|it| it.trim_start_matches(is_space));
        match after_backslash.and_then(|rest| rest.strip_prefix('\n')) {
            Some(next_line) => text = next_line,
            None => return text,
        }
    }
}

#[derive(Default)]
pub struct CategoryReader {
    pub names: Names,
    /// Equal symbols share their memory.
    symbols: NameSet,
}

impl CategoryReader {
    /// Reads the one at the start of a text. `place` is 0 for a head, and from 1 on for a call.
    pub fn read(&mut self, text: &str, place: usize) -> Result<Category, Fault> {
        let mut reader =
            Reader { tables: self, text, rest: text, place, tags: Vec::new(), depth: 0 };
        let mut features = match reader.structure()? {
            Value::Tagged(_, inner) => *inner,
            other => other,
        };
        let written = &text[..text.len() - reader.rest.len()];
        let refuse = |construct| Err(reader.refusal(written.trim_end(), construct));
        if place > 0 && features.any(Value::is_open_term) {
            return refuse("a variable within an expression, a tuple or a set on the right side");
        }
        match &mut features {
            Value::Structure(arcs) if arcs.first().is_some_and(|arc| arc.0 == TYPE) => {
                let Value::Text(name) = arcs.remove(0).1 else {
                    return refuse("a variable for the name of a category");
                };
                Ok(Category { name, features: std::mem::take(arcs), text: written.into() })
            }
            _ => refuse("a category without a name"),
        }
    }
}

struct Reader<'a> {
    tables: &'a mut CategoryReader,
    text: &'a str,
    rest: &'a str,
    place: usize,
    /// The tags so far, and whether their structure has ended.
    tags: Vec<(u32, bool)>,
    depth: usize,
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || unicode_normalization::char::is_combining_mark(c)
}

impl<'a> Reader<'a> {
    fn fault(&self, part: &str, message: String) -> Fault {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        Fault { range: start..start + part.len(), message, is_refusal: false }
    }

    fn refusal(&self, part: &str, construct: &str) -> Fault {
        Fault { is_refusal: true, ..self.fault(part, format!("{construct} is not read")) }
    }

    fn expected_at(&self, found: &str, wanted: &str) -> Fault {
        let instead = match found {
            "" | "\n" => "it ends here".into(),
            _ => format!("found `{found}`"),
        };
        self.fault(found.trim_end(), format!("expected {wanted}, but {instead}"))
    }

    fn expected(&self, wanted: &str) -> Fault {
        self.expected_at(&self.rest[..self.rest.chars().next().map_or(0, char::len_utf8)], wanted)
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|c| !is_wanted(c)).unwrap_or(self.rest.len()))
    }

    /// With the blanks around it.
    fn eat(&mut self, text: &str) -> bool {
        self.rest = skip_blanks(self.rest);
        self.rest.strip_prefix(text).inspect(|after| self.rest = skip_blanks(after)).is_some()
    }

    fn symbol(&mut self, text: &str) -> Value {
        let symbols = &mut self.tables.symbols;
        Value::Text(symbols.get(text).cloned().unwrap_or_else(|| {
            let symbol: Arc<str> = text.into();
            symbols.insert(symbol.clone());
            symbol
        }))
    }

    fn variable(&mut self, name: &str) -> u32 {
        number_in(&mut self.tables.names.variables, name)
    }

    /// The `(1)` of reentrancy. It holds within one category, as in NLTK.
    fn tag(&mut self) -> Option<u32> {
        let (digits, after) = split_tag(self.rest)?;
        self.rest = after;
        Some(self.variable(&format!("({digits}) of {}", self.place)))
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        if self.depth == MOST_NESTING {
            return Err(self.expected(&format!("no more than {MOST_NESTING} levels of values")));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn structure(&mut self) -> Result<Value, Fault> {
        let start = self.rest;
        let Some(tag) = self.tag() else { return self.nested(Self::untagged) };
        if self.tags.iter().any(|known| known.0 == tag) {
            return Err(self.fault(&start[..1], "this tag is given twice".into()));
        }
        let index = self.tags.len();
        self.tags.push((tag, false));
        let structure = self.nested(Self::untagged)?;
        self.tags[index].1 = true;
        Ok(Value::Tagged(tag, structure.into()))
    }

    fn untagged(&mut self) -> Result<Value, Fault> {
        let mut arcs = Arcs::new();
        match self.take(name_length(self.rest)) {
            "" if self.rest.starts_with('[') => {}
            "" => return Err(self.expected("a category")),
            name if name.starts_with('?') => {
                arcs.push((TYPE, Value::Variable(self.variable(name))))
            }
            name => arcs.push((TYPE, self.symbol(name))),
        }
        if self.rest.starts_with('[') {
            self.eat("[");
            while !self.eat("]") {
                self.feature(&mut arcs)?;
                if !self.eat(",") && !self.rest.starts_with(']') {
                    return Err(self.expected("`,` or `]`"));
                }
            }
        }
        let start = self.rest;
        if self.eat("/") {
            let gap = self.structure()?;
            self.add(&mut arcs, &start[..0], SLASH, gap)?;
        }
        Ok(Value::Structure(arcs))
    }

    fn add(&self, arcs: &mut Arcs, name: &str, id: FeatureId, value: Value) -> Result<(), Fault> {
        let Err(at) = arcs.binary_search_by_key(&id, |arc| arc.0) else {
            return Err(self.fault(name, "this feature is given twice".into()));
        };
        arcs.insert(at, (id, value));
        Ok(())
    }

    fn feature(&mut self, arcs: &mut Arcs) -> Result<(), Fault> {
        let start = self.rest;
        let sign = self.rest.starts_with(['+', '-']).then(|| self.take(1) == "+");
        let name = self.take_while(|c| !c.is_whitespace() && !"()<>\"'-=[],".contains(c));
        let id = FeatureId(number_in(&mut self.tables.names.features, name));
        let value = match sign {
            Some(_) if name.is_empty() => return Err(self.expected("the name of a feature")),
            Some(truth) => Value::Truth(truth),
            None if !name.is_empty() && self.eat("->") => self.reference()?,
            None if name.is_empty() || !self.eat("=") => return Err(self.no_feature(start, arcs)),
            None if id == SLASH => self.structure()?,
            None => self.value()?,
        };
        if id > SLASH && name.len() > 1 && name.starts_with('*') && name.ends_with('*') {
            return Err(self.refusal(name, "a special feature other than `*type*` and `*slash*`"));
        }
        self.add(arcs, name, id, value)
    }

    /// Brackets that begin with a value and have no name before them are a list to NLTK.
    fn no_feature(&mut self, start: &'a str, arcs: &Arcs) -> Fault {
        let fault = self.expected("a feature, as in `NUM=sg` or `+AUX`");
        self.rest = start;
        let is_list = arcs.is_empty() && self.value().is_ok() && (self.eat(",") || self.eat("]"));
        if is_list { self.refusal(&start[..0], "a list in square brackets") } else { fault }
    }

    fn reference(&mut self) -> Result<Value, Fault> {
        let start = self.rest;
        let tag = self.tag().ok_or_else(|| self.expected("a tag, as `(1)`"))?;
        match self.tags.iter().find(|known| known.0 == tag) {
            Some((_, true)) => Ok(Value::Reference(tag)),
            Some(_) => Err(self.refusal(&start[..1], "a structure that contains itself")),
            None => Err(self.fault(&start[..1], "no structure before it has this tag".into())),
        }
    }

    fn value(&mut self) -> Result<Value, Fault> {
        let untagged = split_tag(self.rest).map_or(self.rest, |(_, after)| after);
        if untagged[name_length(untagged)..].starts_with('[') {
            return self.structure();
        }
        let start = self.rest;
        let unprefixed = start.strip_prefix(['u', 'U']).unwrap_or(start);
        let quoted = unprefixed.strip_prefix(['r', 'R']).unwrap_or(unprefixed);
        if quoted.starts_with(['\'', '"']) {
            self.rest = quoted;
            return self.string(quoted.len() < unprefixed.len());
        }
        let sign = self.take(usize::from(start.starts_with(['?', '-'])));
        let word = self.take_while(is_word_part);
        let whole = &start[..sign.len() + word.len()];
        Ok(match whole {
            "" if start.starts_with('<') => self.logic()?,
            "" if self.eat("(") => self.nested(|it| it.collection(")"))?,
            "" if self.eat("{") => self.nested(|it| it.collection("}"))?,
            "" | "?" | "-" => return Err(self.expected("a value")),
            "True" | "False" => Value::Truth(whole == "True"),
            "None" => Value::None,
            _ if sign == "?" => Value::Variable(self.variable(whole)),
            _ if sign == "-" || word.starts_with(|c: char| c.is_ascii_digit()) => {
                let wanted = "a number of up to 18 digits, or a value in quotes";
                Value::Integer(whole.parse().map_err(|_| self.expected_at(whole, wanted))?)
            }
            _ => self.symbol(whole),
        })
    }

    /// As in Python.
    fn string(&mut self, is_raw: bool) -> Result<Value, Fault> {
        let (quote, mut text) = (self.take(1), String::new());
        loop {
            text += self.take_while(|c| !quote.contains(c) && c != '\\' && c != '\n');
            if let Some(after) = self.rest.strip_prefix(quote) {
                self.rest = after;
                return Ok(self.symbol(&text));
            }
            let Some(kind) = self.rest.strip_prefix('\\').and_then(|it| it.chars().next()) else {
                return Err(self.fault(quote, "this quote is never closed".into()));
            };
            let escape = self.take(1 + kind.len_utf8());
            match kind {
                _ if is_raw => text += escape,
                '\\' | '\'' | '"' => text.push(kind),
                'n' => text.push('\n'),
                'r' => text.push('\r'),
                't' => text.push('\t'),
                'x' => text.push(self.code_point(2)?),
                'u' => text.push(self.code_point(4)?),
                'U' => text.push(self.code_point(8)?),
                'a' | 'b' | 'f' | 'v' | 'N' | '0'..='7' | '\n' => {
                    return Err(self.refusal(escape, "this escape"));
                }
                _ => text += escape,
            }
        }
    }

    fn code_point(&mut self, digits: usize) -> Result<char, Fault> {
        let code = self.rest.get(..digits).and_then(|it| u32::from_str_radix(it, 16).ok());
        let found = code.and_then(char::from_u32).inspect(|_| self.rest = &self.rest[digits..]);
        found.ok_or_else(|| {
            self.expected(&format!("the {digits} hexadecimal digits of a character"))
        })
    }

    fn logic(&mut self) -> Result<Value, Fault> {
        let (opening, rest) = (self.take(1), self.rest);
        let is_end = |&(at, found): &(usize, &str)| match found {
            ">" => !rest[..at].ends_with('-'),
            _ => !rest[..at].trim_end_matches([' ', '\t', '\r']).ends_with('\\'),
        };
        let Some((end, ">")) = rest.match_indices(['>', '\n']).find(is_end) else {
            return Err(self.fault(opening, "this `<` is never closed".into()));
        };
        let text = &self.take(end + 1)[..end];
        if text.contains("([") {
            return Err(self.refusal(text, "a discourse representation structure (DRS)"));
        }
        let logic = logic_notation::read(text, skip_blanks, &mut self.tables.names.variables)
            .map_err(|(found, wanted)| self.expected_at(found, wanted))?;
        Ok(Value::Logic(logic.into()))
    }

    fn collection(&mut self, closing: &str) -> Result<Value, Fault> {
        let (mut elements, mut is_joined) = (Vec::new(), false);
        let is_empty = self.eat("/");
        while !self.eat(closing) {
            if is_empty {
                return Err(self.expected(&format!("`{closing}`")));
            }
            elements.push(self.value()?);
            if self.eat("+") {
                is_joined = true;
            } else if !self.eat(",") && !self.rest.starts_with(closing) {
                return Err(self.expected(&format!("`,`, `+` or `{closing}`")));
            }
        }
        let kind = match (closing, is_joined) {
            (")", false) => Collection::Tuple,
            (")", true) => Collection::Concatenation,
            (_, false) => Collection::Set,
            (_, true) => Collection::Union,
        };
        Ok(kind.of(elements))
    }
}

fn number_in(names: &mut NameSet, name: &str) -> u32 {
    names.get_index_of(name).unwrap_or_else(|| names.insert_full(name.into()).0) as u32
}

/// The digits of a tag at the start, and the text after it.
fn split_tag(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix('(')?;
    let (digits, after) = inside.split_at(inside.find(|c: char| !c.is_ascii_digit())?);
    Some((digits, skip_blanks(after.strip_prefix(')')?))).filter(|_| !digits.is_empty())
}

/// That of the name of a category at the start. It may have hyphens, but an arrow ends it.
fn name_length(text: &str) -> usize {
    let name = text.strip_prefix('?').unwrap_or(text);
    let after = name.trim_start_matches(|c| is_word_part(c) || c == '-');
    let length = text.len() - after.len();
    if after.starts_with('>') { text[..length].trim_end_matches('-').len() } else { length }
}
