//! Cuts a stream of XML into the elements of each sentence. No entity is ever loaded or expanded
//! but XML's own five and numbered characters.

use std::io::{self, BufRead};

use quick_xml::events::{BytesStart, Event};

use super::element::{Element, malformed};
use super::input::{Input, Read};
use super::{Format, alpino, tiger};
use crate::tree::{too_deep, too_large};
use crate::{Error, MOST_DEPTH, MOST_NODES};

/// By the first line of a file. One reader takes both formats, so a declaration is enough.
pub fn format_of(line: &str) -> Option<Format> {
    let starts = [
        "<?xml",
        "<!DOCTYPE",
        "<!--",
        "<corpus",
        "<subcorpus",
        "<body",
        "<s id",
        "<alpino",
        "<treebank",
    ];
    let format = if line.contains("<alpino") { Format::Alpino } else { Format::Tiger };
    starts.iter().any(|start| line.starts_with(start)).then_some(format)
}

pub struct Trees {
    reader: quick_xml::Reader<Bytes>,
    /// The elements that are open around the sentences.
    outer_depth: usize,
    has_sentences: bool,
    /// The start of a sentence that ended the one before it.
    pending: Option<Event<'static>>,
}

fn is_sentence(name: &[u8]) -> bool {
    matches!(name, b"s" | b"alpino_ds")
}

impl Trees {
    pub fn new(input: Input) -> Self {
        let mut reader =
            quick_xml::Reader::from_reader(Bytes { input, text: Vec::new(), taken: 0, line: 0 });
        // Ends are matched here, so that a slip in one sentence spoils no other.
        let config = reader.config_mut();
        (config.check_end_names, config.allow_unmatched_ends) = (false, true);
        (config.expand_empty_elements, config.allow_dangling_amp) = (true, true);
        Self { reader, outer_depth: 0, has_sentences: false, pending: None }
    }

    pub fn input(&mut self) -> &mut Input {
        &mut self.reader.get_mut().input
    }

    fn event(&mut self) -> Result<(Event<'static>, usize), Error> {
        let event = match self.pending.take() {
            Some(event) => Ok(event),
            None => self.reader.read_event_into(&mut Vec::new()).map(Event::into_owned),
        };
        let line = self.reader.get_ref().line;
        Ok((event.map_err(|error| self.last_error(malformed(line, error)))?, line))
    }

    /// Nothing more can be read. If the file is one sentence, that is all that is lost.
    fn last_error(&mut self, error: Error) -> Error {
        Error { is_fatal: self.outer_depth > 0 || !self.has_sentences, ..error }
    }

    pub fn read(&mut self) -> Option<Read> {
        let elements = self.next_sentence().transpose()?;
        let remarks = &mut self.input().remarks;
        Some(elements.and_then(|elements| match &elements[0].name[..] {
            "s" => tiger::sentence(&elements, remarks),
            _ => alpino::sentence(&elements, remarks),
        }))
    }

    fn next_sentence(&mut self) -> Result<Option<Vec<Element>>, Error> {
        loop {
            let (event, line) = self.event()?;
            let cause = match event {
                Event::Start(tag) if is_sentence(tag.local_name().as_ref()) => {
                    self.has_sentences = true;
                    return self.elements(&tag, line).map(Some);
                }
                Event::Start(tag)
                    if tag.try_get_attribute("external").is_ok_and(|file| file.is_some())
                        && tag.local_name().as_ref() == b"subcorpus" =>
                {
                    "a subcorpus in another file is not loaded; name that file or its folder"
                }
                Event::GeneralRef(name)
                    if !name.is_char_ref()
                        && quick_xml::escape::resolve_xml_entity(&String::from_utf8_lossy(
                            &name,
                        ))
                        .is_none()
                        && self.outer_depth <= 2 =>
                {
                    "entities are not expanded, and this one may stand for sentences"
                }
                Event::Start(_) => {
                    self.outer_depth += 1;
                    continue;
                }
                Event::End(tag) if is_sentence(tag.local_name().as_ref()) => {
                    self.outer_depth = self.outer_depth.saturating_sub(1);
                    return Err(Error::at(line, "a sentence ends here that has no start"));
                }
                Event::End(_) => {
                    self.outer_depth = self.outer_depth.saturating_sub(1);
                    continue;
                }
                Event::Eof if self.outer_depth > 0 => "the file ends inside an element",
                Event::Eof if !self.has_sentences => {
                    "this XML has no `s` of TIGER and no `alpino_ds`"
                }
                Event::Eof => return Ok(None),
                _ => continue,
            };
            return Err(Error { is_fatal: true, ..Error::at(line, cause) });
        }
    }

    /// Reads to the end of the sentence even if it is broken.
    fn elements(
        &mut self,
        start: &BytesStart<'_>,
        first_line: usize,
    ) -> Result<Vec<Element>, Error> {
        let mut sentence = Element::new(start, None, first_line).map(|top| (vec![top], vec![0]));
        loop {
            let (event, line) = self.event()?;
            match &event {
                Event::Start(tag) if is_sentence(tag.local_name().as_ref()) => {
                    self.pending = Some(event);
                    return Err(Error::at(first_line, "this sentence has no end"));
                }
                Event::Eof => {
                    let cause = "the file ends inside this sentence";
                    return Err(self.last_error(Error::at(first_line, cause)));
                }
                _ => {}
            }
            sentence = sentence.and_then(|(mut elements, mut open)| {
                take(&event, line, &mut elements, &mut open).map(|()| (elements, open))
            });
            if matches!(&event, Event::End(tag) if is_sentence(tag.local_name().as_ref())) {
                return sentence.map(|(elements, _)| elements);
            }
        }
    }
}

fn take(
    event: &Event<'_>,
    line: usize,
    elements: &mut Vec<Element>,
    open: &mut Vec<usize>,
) -> Result<(), Error> {
    let inner = open.last().copied().unwrap_or(0);
    match event {
        Event::Start(_) if open.len() > MOST_DEPTH => return Err(Error::at(line, too_deep())),
        Event::Start(_) if elements.len() > 2 * MOST_NODES => {
            return Err(Error::at(line, too_large()));
        }
        Event::Start(tag) => {
            open.push(elements.len());
            elements.push(Element::new(tag, Some(inner), line)?);
        }
        Event::End(tag) if tag.local_name().as_ref() == elements[inner].name.as_bytes() => {
            open.pop();
        }
        Event::End(_) => {
            let Element { name, line: start, .. } = &elements[inner];
            return Err(malformed(line, format!("the `{name}` of line {start} is still open")));
        }
        Event::Text(text) => elements[inner].text += &String::from_utf8_lossy(text),
        Event::GeneralRef(name) => {
            let written = format!("&{};", String::from_utf8_lossy(name));
            elements[inner].text +=
                &quick_xml::escape::unescape(&written).unwrap_or((&written).into());
        }
        _ => {}
    }
    Ok(())
}

/// Lines that are decoded already, as the bytes that the XML parser wants.
struct Bytes {
    input: Input,
    text: Vec<u8>,
    taken: usize,
    line: usize,
}

impl BufRead for Bytes {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.taken == self.text.len()
            && let Some(line) = self.input.next()
        {
            (self.text, self.taken, self.line) = ((line.text + "\n").into_bytes(), 0, line.number);
        }
        Ok(&self.text[self.taken..])
    }

    fn consume(&mut self, count: usize) {
        self.taken += count;
    }
}

impl io::Read for Bytes {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
