//! The classes by which disco-dop's lexicons list numbers and unknown words. They follow the models
//! of the Stanford parser. In our lexicon each is a signature that names its model.

/// The signature that every word has.
pub const ANY_WORD: &str = "<unknown>";

/// How the name of each class begins in disco-dop's files.
const UNKNOWN: &str = "_UNK";
const YEAR: &str = "<unknown year>";
const NUMBER: &str = "<unknown number>";
/// The models know no other letters than these and those of ASCII.
const FRENCH_LETTERS: &str = "àâæçéêëìîïôùûüÿœ";
const ENGLISH_SUFFIXES: [&str; 9] = ["ed", "ing", "ion", "er", "est", "ly", "ity", "y", "al"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    Four,
    Six,
    Base,
    /// That of the French treebank, or one that we do not know. Its classes are merged into one.
    Other,
}

impl Model {
    /// The files do not name their model, so its classes have to. `None` if there are no classes.
    pub fn of_lexicon<'a>(words: impl Iterator<Item = &'a str>) -> Option<Self> {
        let classes: Vec<&str> = words.filter_map(|word| word.strip_prefix(UNKNOWN)).collect();
        let all_begin_with = |marks: &str| {
            let mut firsts = classes.iter().filter_map(|class| class.split('-').nth(1));
            firsts.all(|first| marks.split(' ').any(|mark| mark == first))
        };
        let of_six = format!("CAPS INITC CAP LC NUM DASH s {}", ENGLISH_SUFFIXES.join(" "));
        let models = [(Self::Four, "AC SC C L U S"), (Self::Base, "C c"), (Self::Six, &of_six)];
        let fitting = models.into_iter().find(|(_, marks)| all_begin_with(marks));
        (!classes.is_empty()).then(|| fitting.map_or(Self::Other, |(model, _)| model))
    }

    /// Our signature for a word of disco-dop's lexicon, if that stands for a class.
    pub fn signature_for(self, word: &str) -> Option<String> {
        Some(match word {
            "1970" => YEAR.into(),
            "000" => NUMBER.into(),
            _ => self.signature(word.strip_prefix(UNKNOWN)?),
        })
    }

    fn signature(self, marks: &str) -> String {
        match self {
            _ if marks.is_empty() => ANY_WORD.into(),
            Self::Four => format!("<unknown 4{marks}>"),
            Self::Six => format!("<unknown 6{marks}>"),
            Self::Base => format!("<unknown base{marks}>"),
            Self::Other => ANY_WORD.into(),
        }
    }
}

/// The signature of a year, or of a number such as `3,5`. It goes before the word itself.
pub fn of_number(word: &str) -> Option<&'static str> {
    let are_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let (before, after) = word.split_once([',', '.', '\'']).unwrap_or(("", word));
    let is_year = word.len() == 4 && are_digits(word) && ["19", "20"].contains(&&word[..2]);
    let is_number = are_digits(before) && are_digits(after) && !after.is_empty();
    is_number.then_some(if is_year { YEAR } else { NUMBER })
}

/// The signature of an unknown word in each model. A lexicon has those of one at most.
pub fn of_unknown(word: &str, is_first: bool) -> Vec<String> {
    let spelling = Spelling::of(word);
    let joined = |marks: Vec<Option<String>>| -> String {
        marks.into_iter().flatten().map(|mark| format!("-{mark}")).collect()
    };
    let models = [
        (Model::Four, joined(spelling.in_four(is_first))),
        (Model::Six, joined(spelling.in_six(is_first))),
        (Model::Base, joined(spelling.in_base())),
    ];
    let marked = models.into_iter().filter(|(_, marks)| !marks.is_empty());
    marked.map(|(model, marks)| model.signature(&marks)).collect()
}

struct Spelling<'a> {
    word: &'a str,
    lower_case: Vec<char>,
    capitals: usize,
    has_small_letter: bool,
    has_digit: bool,
}

fn is_small(letter: char) -> bool {
    letter.is_ascii_lowercase() || FRENCH_LETTERS.contains(letter)
}

fn is_capital(letter: char) -> bool {
    letter.is_uppercase() && letter.to_lowercase().all(is_small)
}

fn mark(name: &str, holds: bool) -> Option<String> {
    holds.then(|| name.into())
}

impl<'a> Spelling<'a> {
    fn of(word: &'a str) -> Self {
        Self {
            word,
            lower_case: word.to_lowercase().chars().collect(),
            capitals: word.chars().filter(|&letter| is_capital(letter)).count(),
            has_small_letter: word.contains(is_small),
            has_digit: word.contains(char::is_numeric),
        }
    }

    fn digits(&self) -> Option<String> {
        mark(if self.word.chars().all(char::is_numeric) { "N" } else { "n" }, self.has_digit)
    }

    fn last_two_letters(&self) -> Option<String> {
        let (length, ends_in_letter) =
            (self.lower_case.len(), self.word.ends_with(|it| is_small(it) || is_capital(it)));
        (length > 3 && ends_in_letter).then(|| String::from_iter(&self.lower_case[length - 2..]))
    }

    fn in_four(&self, is_first: bool) -> Vec<Option<String>> {
        let case = match (self.word.starts_with(is_capital), self.has_small_letter) {
            (true, false) => "AC",
            (true, true) if is_first => "SC",
            (true, true) => "C",
            (false, true) => "L",
            (false, false) if self.capitals > 0 => "U",
            (false, false) => "S",
        };
        let [hyphen, stop, comma] = [("H", '-'), ("P", '.'), ("C", ',')]
            .map(|(name, it)| mark(name, self.word.contains(it)));
        vec![Some(case.into()), self.digits(), hyphen, stop, comma, self.last_two_letters()]
    }

    fn in_base(&self) -> Vec<Option<String>> {
        let case = if self.word.starts_with(is_capital) { "C" } else { "c" };
        let [stop, comma] = [("P", "."), ("C", ",")].map(|(name, it)| mark(name, self.word == it));
        let hyphen = mark("H", self.word.contains('-'));
        vec![Some(case.into()), self.digits(), hyphen, stop, comma, self.last_two_letters()]
    }

    /// Its mark for a known lower-case form never applies, since that form is looked up first.
    fn in_six(&self, is_first: bool) -> Vec<Option<String>> {
        let case = match self.capitals {
            0 => mark("LC", self.has_small_letter),
            1 => mark(if is_first { "INITC" } else { "CAP" }, true),
            _ => mark("CAPS", true),
        };
        let has_dash = self.word.contains(['-', '\u{2010}', '\u{2011}']);
        let is_code = self.has_digit && self.capitals > 0;
        let ending = match self.lower_case[..] {
            [.., _, before, 's'] => mark("s", !"siu".contains(before)),
            _ if self.lower_case.len() < 5 || has_dash || is_code => None,
            _ => {
                let word = String::from_iter(&self.lower_case);
                ENGLISH_SUFFIXES.into_iter().find(|suffix| word.ends_with(suffix)).map(Into::into)
            }
        };
        vec![case, mark("NUM", self.has_digit), mark("DASH", has_dash), ending]
    }
}
