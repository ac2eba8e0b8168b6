//! Each input format gives the clean file's result, however it is saved.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use rangeguide::{Form, Grammar};

use super::samples::{self, GRAMMARS, SENTENCES};
use super::timeless;
use crate::support::{Folder, count, rcg};

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

pub fn windows_1252(text: &str) -> Vec<u8> {
    text.chars().map(|c| if c == 'œ' { 0x9c } else { u8::try_from(c).unwrap_or(b'?') }).collect()
}

/// Each way to save a text that leaves its spaces alone.
fn encoded(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, crlf) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let decomposed = text.replace('ë', "e\u{308}").replace('ä', "a\u{308}");
    let (front, back) = text.as_bytes().split_at(text.len() / 2);
    let declared = text.replace("\"UTF-8\"", "\"windows-1252\"");
    vec![
        ("a byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE without a mark", utf16(text, u16::to_be_bytes)),
        ("Windows-1252", windows_1252(&text.replace('ε', "''"))),
        ("Windows-1252, declared", windows_1252(&declared.replace('ε', "''"))),
        ("CRLF", crlf.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end_matches('\n').into()),
        ("blank lines at the end", format!("{text}\n\n").into()),
        ("the end mark of DOS", format!("{crlf}\u{1a}").into()),
        ("decomposed accents", decomposed.into()),
        ("gzip", gzip(text.as_bytes())),
        ("gzip in two parts", [gzip(front), gzip(back)].concat()),
        ("gzip, UTF-16 and CRLF", gzip(&utf16(&format!("\u{feff}{crlf}"), u16::to_le_bytes))),
    ]
}

/// Inside their markup, XML and JSON allow no spaces but ASCII's.
pub fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let unbreakable = match text.chars().next() {
        Some('<') => text.replace("\n ", "\n\u{a0}"),
        Some('{') => text.replace("ë ", "ë\u{a0}"),
        _ => text.replace(' ', "\u{a0}"),
    };
    let tabs =
        if text.starts_with('{') { text.replace(", ", ",\t") } else { text.replace(' ', "\t") };
    let spaced = [
        ("tabs", tabs.replace("<?xml\t", "<?xml ")),
        ("non-breaking spaces", unbreakable),
        ("repeated spaces", text.replace(' ', "   ")),
        ("spaces at the ends of lines", text.replace('\n', " \t\n")),
    ];
    encoded(text).into_iter().chain(spaced.map(|(name, text)| (name, text.into()))).collect()
}

/// A sentence's count and first tree.
type Answer = (String, Option<String>);

/// The clauses, and the answers.
fn result(path: &str) -> Result<(String, Vec<Answer>), String> {
    let grammar = Grammar::load(path).map_err(|error| error.to_string())?;
    let answer = |(sentence, _)| {
        let parse = grammar.parse(sentence);
        (count(&parse), parse.trees().next().map(|tree| tree.unwrap().to_string()))
    };
    Ok((grammar.to_rcg(Form::Initial), SENTENCES.map(answer).into()))
}

#[test]
fn every_kind_of_grammar_is_the_same_in_every_form() {
    for (entry, prefix) in GRAMMARS {
        let (folder, files) = (samples::copy(prefix), samples::files(prefix));
        let clean = result(&folder.path(entry)).unwrap();
        let counts: Vec<&str> = clean.1.iter().map(|(count, _)| count.as_str()).collect();
        assert_eq!(counts, SENTENCES.map(|(_, count)| count), "{entry}");
        for (name, text) in files {
            for (form, bytes) in forms(&text) {
                folder.write(&name, bytes);
                assert_eq!(result(&folder.path(entry)).as_ref(), Ok(&clean), "{name} with {form}");
            }
            folder.write(&name, text);
        }
    }
}

#[test]
fn gzipped_grammars_may_have_gz_after_their_names() {
    for (entry, prefix) in GRAMMARS {
        let (clean, packed) = (samples::copy(prefix), Folder::new());
        for (name, text) in samples::files(prefix) {
            packed.write(&format!("{name}.gz"), gzip(text.as_bytes()));
        }
        let name = if entry.contains('.') { format!("{entry}.gz") } else { entry.into() };
        assert_eq!(result(&packed.path(&name)), Ok(result(&clean.path(entry)).unwrap()));
    }
}

#[test]
fn gzipped_tables_open() {
    let folder = samples::copy("tulipac");
    let (source, tables) = (folder.path("tulipac.tag"), folder.path("plain.rcgt"));
    Grammar::load(&source).unwrap().save(&tables).unwrap();
    let packed = folder.write("packed.rcgt.gz", gzip(&std::fs::read(tables).unwrap()));
    assert_eq!(result(&packed), Ok(result(&source).unwrap()));
}

#[test]
fn every_kind_of_input_is_the_same_in_every_form() {
    let folder = samples::copy("tulipac");
    let words = folder.path("tulipac.tag");
    let letters = folder.write("letters.rcg", r#"S("Z" o ë " " œ) --> ."#);
    let jsonl = "{\"sentence\": \"Zoë schläft\"}\n\n{\"tokens\": [\"schläft\", \"cœur\"]}\n";
    for (kind, grammar, text) in [
        ("text", &words, "Zoë schläft spät.\n\nschläft cœur\n"),
        ("tokens", &words, "Zoë schläft spät\n\nschläft cœur\n"),
        ("tagged", &words, "Zoë/N schläft/V\n\ncœur/V schläft\n"),
        ("lattice", &words, "( Zoë | cœur ) schläft\n\nZoë ( spät | cœur )\n"),
        ("jsonl", &words, jsonl),
        ("chars", &letters, "Zoë œ\n\nZoë\n"),
    ] {
        let parse = |bytes: &[u8]| {
            let input = folder.write("input", bytes);
            rcg(&["parse", grammar, &input, "--input", kind, "--format=json", "--count"])
        };
        let clean = parse(text.as_bytes());
        assert_eq!(clean.column("status"), ["accepted", "rejected"], "{kind}");
        for (form, bytes) in if kind == "chars" { encoded(text) } else { forms(text) } {
            let run = parse(&bytes);
            assert_eq!(timeless(&run.stdout), timeless(&clean.stdout), "{kind} with {form}");
            assert_eq!(run.stderr, clean.stderr, "{kind} with {form}");
        }
    }
}

#[test]
fn a_test_suite_is_the_same_in_every_form() {
    let folder = samples::copy("nltk");
    for (form, bytes) in forms("# Adverbs\nZoë schläft spät => 1\n* spät cœur schläft\n") {
        let run = rcg(&["test", &folder.path("nltk.cfg"), &folder.write("suite", bytes)]);
        assert_eq!(run.stdout, "2 passed, 0 failed\n", "{form}");
    }
}
