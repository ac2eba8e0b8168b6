//! Reads the declarations of one file.

use std::sync::Arc;

use super::KEYWORDS;
use super::names::{Anchoring, Declarations, Form};
use crate::readers::scanner::Scanner;
use crate::tag::{FeatureBuilder, Name};
use rangeguide_text::diagnostics::{Diagnostic, MOST_ERRORS_SHOWN};
use rangeguide_text::source::Source;

pub struct Reader<'a> {
    pub scanner: Scanner<'a>,
    pub declarations: &'a mut Declarations,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a Arc<Source>, declarations: &'a mut Declarations) -> Self {
        Self { scanner: Scanner::new(source), declarations }
    }

    /// Reads all declarations, going on after each error. Returns the files to be included.
    pub fn read(mut self) -> Vec<Name> {
        let mut includes = Vec::new();
        while self.declarations.errors.len() < MOST_ERRORS_SHOWN {
            match self.peek() {
                Ok(None) => break,
                Ok(Some(_)) => {}
                // A comment that is never closed holds all the rest.
                Err(error) => {
                    self.declarations.errors.push(error);
                    self.declarations.lacks_a_file = true;
                    break;
                }
            }
            let start = self.scanner.clone();
            if let Err(error) = self.declaration(&mut includes) {
                self.declarations.errors.push(error);
                self.builder().abandon();
                self.scanner = start;
                self.skip_broken_declaration();
            }
        }
        includes
    }

    fn declaration(&mut self, includes: &mut Vec<Name>) -> Result<(), Diagnostic> {
        if self.scanner.eat("#include") {
            return self.name().map(|name| includes.push(name));
        }
        let start = self.scanner.clone();
        match self.scanner.take_while(is_name_character) {
            keyword @ ("tree" | "set") => self.tree(keyword == "set"),
            "family" => self.family(),
            "word" => self.word(),
            "lemma" => self.lemma(),
            "start" => self.start(),
            other => {
                let error = start.expected("`tree`, `set`, `family`, `word`, `lemma` or `start`");
                Err(error.suggest(other, KEYWORDS))
            }
        }
    }

    /// From the start of a declaration to that of the next. What it would have defined is noted,
    /// so that its uses are no errors too.
    fn skip_broken_declaration(&mut self) {
        if self.scanner.take_while(is_name_character).is_empty() {
            self.scanner.next_char();
        } else if let Ok(name) = self.name() {
            self.declarations.broken.insert(name.text);
        }
        while self.peek().is_ok_and(|next| next.is_some()) && !self.is_at_heading() {
            // The next one may lack its colon too.
            let first = self.scanner.clone().take_while(is_name_character);
            if first != "word" && self.is_at_declaration() {
                break;
            }
            if self.name().is_err() {
                self.scanner.next_char();
            }
        }
    }

    /// A keyword, a name and a colon. In a lemma, a word has features after that, or nothing.
    fn is_at_heading(&mut self) -> bool {
        let here = self.scanner.clone();
        let is_heading = match self.scanner.take_while(is_name_character) {
            "" => self.scanner.eat("#include"),
            "start" => self.expect(":").is_ok(),
            keyword => {
                KEYWORDS.contains(&keyword)
                    && self.name().and_then(|_| self.expect(":")).is_ok()
                    && self.peek().is_ok_and(|next| next != Some('['))
            }
        };
        self.scanner = here;
        is_heading
    }

    pub fn builder(&mut self) -> &mut FeatureBuilder {
        &mut self.declarations.tag.features
    }

    pub fn peek(&mut self) -> Result<Option<char>, Diagnostic> {
        self.scanner.skip_trivia(&["//"])?;
        Ok(self.scanner.peek())
    }

    pub fn eat(&mut self, text: &str) -> Result<bool, Diagnostic> {
        self.peek()?;
        Ok(self.scanner.eat(text))
    }

    pub fn expect(&mut self, text: &str) -> Result<(), Diagnostic> {
        self.peek()?;
        self.scanner.expect(text)
    }

    pub fn name(&mut self) -> Result<Name, Diagnostic> {
        self.name_of(is_name_character)
    }

    /// In quotes, or made of these characters.
    pub fn name_of(&mut self, belongs: fn(char) -> bool) -> Result<Name, Diagnostic> {
        let next = self.peek()?;
        let start = self.scanner.clone();
        let text = match next {
            Some('\'' | '"') => self.scanner.quoted(false)?,
            Some(first) if belongs(first) => self.scanner.take_while(belongs).into(),
            _ => return Err(self.scanner.expected("a name")),
        };
        Ok(Name { text, place: self.scanner.since(&start) })
    }

    /// A tree's name, or a family's in angle brackets. Also returns whether it is a family's.
    pub fn group_name(&mut self) -> Result<(Name, bool), Diagnostic> {
        if !self.eat("<")? {
            return Ok((self.name()?, false));
        }
        let text = self.scanner.take_while(|c| c != '>' && c != '\n');
        self.scanner.expect(">")?;
        Ok((Name { text: text.trim().into(), place: self.scanner.place_of(text) }, true))
    }

    /// `{ item … }`, with or without commas.
    pub fn block(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        self.peek()?;
        let opened = self.scanner.clone();
        self.scanner.expect("{")?;
        while !self.eat("}")? {
            if self.scanner.peek().is_none() || self.is_at_declaration() {
                return Err(opened.error("this `{` is never closed"));
            }
            item(self)?;
            self.eat(",")?;
        }
        Ok(())
    }

    /// Alto reserves only these words, so that the others may still be labels.
    fn is_at_declaration(&self) -> bool {
        ["tree", "family", "word", "lemma"]
            .contains(&self.scanner.clone().take_while(is_name_character))
    }

    fn family(&mut self) -> Result<(), Diagnostic> {
        let name = self.name()?;
        self.expect(":")?;
        let mut members = Vec::new();
        self.block(|reader| reader.name().map(|member| members.push(member)))?;
        self.declarations.families.push((name, members));
        Ok(())
    }

    fn start(&mut self) -> Result<(), Diagnostic> {
        self.expect(":")?;
        let (label, condition) = (self.name()?, self.structure(0)?);
        self.declarations.tag.start_condition = Some(self.finish_features(&[condition], &label)?);
        self.declarations.tag.start = Some(label);
        Ok(())
    }

    /// `: tree [features]` or `: <family> [features]`
    fn anchoring(&mut self, owner: &Name) -> Result<(Anchoring, Vec<u32>), Diagnostic> {
        self.expect(":")?;
        let ((target, is_family), features) = (self.group_name()?, self.structure(0)?);
        Ok((
            Anchoring { words: Vec::new(), target, is_family },
            self.finish_features(&[features], owner)?,
        ))
    }

    fn word(&mut self) -> Result<(), Diagnostic> {
        let word = self.name()?;
        let (mut anchoring, features) = self.anchoring(&word)?;
        let (inflection, weight) = (self.builder().inflection(&features), self.weight()?);
        anchoring.words.push(Form { spelling: word, inflection, weight });
        self.declarations.anchorings.push(anchoring);
        Ok(())
    }

    fn lemma(&mut self) -> Result<(), Diagnostic> {
        let lemma = self.name()?;
        let (mut anchoring, shared) = self.anchoring(&lemma)?;
        let shared_weight = self.weight()?;
        self.peek()?;
        let opened = self.scanner.clone();
        self.expect("{")?;
        while !self.eat("}")? {
            if self.scanner.peek().is_none() || self.is_at_heading() {
                return Err(opened.error("this `{` is never closed"));
            }
            self.expect("word")?;
            let word = self.name()?;
            self.eat(":")?;
            let form = self.structure(0)?;
            for cell in self.builder().copy(&shared) {
                self.builder().unify(form, cell);
            }
            let features = self.finish_features(&[form], &word)?;
            let inflection = self.builder().inflection(&features);
            let weight = shared_weight + self.weight()?;
            anchoring.words.push(Form { spelling: word, inflection, weight });
        }
        self.declarations.anchorings.push(anchoring);
        Ok(())
    }
}

pub fn is_name_character(c: char) -> bool {
    rangeguide_text::source::is_name_part(c) || c == '_'
}
