//! Encodings that have to be named, and files whose meaning is in doubt.

use rangeguide::{Grammar, Loader};
use serde_json::json;

use super::samples;
use super::saved::{gzip, utf16, windows_1252};
use crate::support::{Folder, Run, assert_mentions, assert_refused, rcg};

/// "кошка" in KOI8-R.
const CAT: &[u8] = b"\xcb\xcf\xdb\xcb\xc1";

fn parse(grammar: &[u8], input: &[u8], options: &[&str]) -> Run {
    let folder = Folder::new();
    let (grammar, input) = (folder.write("g.rcg", grammar), folder.write("input.txt", input));
    rcg(&[&["parse", &grammar, &input, "--format=json"], options].concat())
}

#[test]
fn a_named_encoding_holds_for_the_input_and_for_a_grammar_that_is_not_utf8() {
    for word in [CAT, "кошка".as_bytes()] {
        let run = parse(&[b"S(\"", word, b"\") --> ."].concat(), CAT, &["--encoding=koi8-r"]);
        assert_eq!((run.status, &run.objects()[0]["tokens"]), (0, &json!(["кошка"])));
        assert_eq!(run.stderr, "");
    }
}

#[test]
fn a_named_encoding_overrides_the_guess_but_not_a_mark() {
    let tokens = |input: &str| {
        parse(b"S(X) --> .", input.as_bytes(), &["--encoding=latin-1"]).objects()[0]["tokens"]
            .take()
    };
    assert_eq!((tokens("é"), tokens("\u{feff}é")), (json!(["Ã©"]), json!(["é"])));
}

#[test]
fn the_library_takes_an_encoding_for_all_files_of_a_grammar() {
    let folder = Folder::new();
    folder.write("words.tag", [b"word '", CAT, b"': noun"].concat());
    let main = folder.write("main.tag", "tree noun: S { N+ }\n#include 'words.tag'");
    assert!(Loader::new().encoding("KOI8_R").load(&main).unwrap().parse("кошка").is_accepted());
    assert_refused(Loader::new().encoding("klingon").load(&main), &["`klingon`", "utf-8"]);
}

#[test]
fn xml_is_read_as_it_declares() {
    let folder = samples::copy("xmg");
    let morph = br#"<?xml version='1.0' encoding='KOI8-R'?><morphs><morph lex="CAT">
        <lemmaref name="Zo&#235;" cat="n"/></morph></morphs>"#;
    let at = morph.windows(3).position(|bytes| bytes == b"CAT").unwrap();
    folder.write("xmg/morph.xml", [&morph[..at], CAT, &morph[at + 3..]].concat());
    let grammar = Loader::new().start("np").load(folder.path("xmg")).unwrap();
    assert!(grammar.parse("кошка").is_accepted());
}

#[test]
fn a_guess_that_looks_wrong_is_warned_of_once() {
    let run = parse(b"S(X) --> .", &[b"caf\xe9\n", CAT, b"\n", CAT].concat(), &[]);
    assert_mentions(&run.stderr, &["input.txt is not UTF-8", "line 2", "--encoding"]);
    assert_eq!((run.status, run.stderr.lines().count()), (0, 1));
    let path = [b"\nS(\"", CAT, b"\") --> ."].concat();
    assert_mentions(&parse(&path, b"", &[]).stderr, &["g.rcg is not UTF-8", "line 2"]);
}

#[test]
fn east_asian_code_pages_are_doubted_and_western_text_is_not() {
    let is_doubted = |input: &[u8]| parse(b"S(X) --> .", input, &[]).stderr.contains("--encoding");
    // 汉语 in GBK, テスト in Shift JIS, and 한국어 in EUC-KR.
    for foreign in [&b"\xba\xba\xd3\xef"[..], b"\x83e\x83X\x83g", b"\xc7\xd1\xb1\xb9\xbe\xee"] {
        assert!(is_doubted(foreign), "{foreign:x?}");
    }
    assert!(!is_doubted(&windows_1252("määrää « ¿Él? » ½\u{a0}°C £5 µm")));
}

#[test]
fn pasted_utf8_keeps_its_letters_and_legacy_text_is_not_taken_for_it() {
    let input = b"h\xc3\xa4lfe \xe9t\xe9 \x80\n\x84gro\xdf\x93\ngro\xdf\x93\n\xc5\x82ka";
    let tokens: Vec<_> =
        parse(b"S(X) --> .", input, &[]).objects().iter().map(|it| it["tokens"].clone()).collect();
    let expected = json!([["hälfe", "été", "€"], ["„groß“"], ["groß“"], ["łka"]]);
    assert_eq!(json!(tokens), expected);
}

#[test]
fn a_line_that_is_not_in_its_encoding_is_an_error_of_its_own() {
    let half_a_pair = [utf16("\u{feff}a\n", u16::to_le_bytes), b"\x00\xd8\n\0a\0".into()].concat();
    for (input, name) in [(&b"a\n\xe9\na"[..], "UTF-8"), (&half_a_pair, "UTF-16LE")] {
        let run = parse(b"S(a) --> .", input, &["--encoding=utf-8"]);
        assert_eq!(run.column("status"), ["accepted", "error", "accepted"]);
        assert_eq!(run.column("message")[1], format!("line 2 is not valid {name}"));
    }
}

#[test]
fn characters_and_line_ends_may_straddle_the_pieces_that_are_read() {
    let text = format!("\u{feff}{}", "𝄞ä\r\n".repeat(40_000));
    for input in [utf16(&text, u16::to_be_bytes), text.into()] {
        let objects = parse("S(\"𝄞ä\") --> .".as_bytes(), &input, &["--trees=0"]).objects();
        assert!(objects.iter().all(|object| object["status"] == "accepted"));
        assert_eq!((objects.len(), &objects[39_999]["id"]), (40_000, &json!(40_000)));
    }
}

#[test]
fn what_cannot_be_read_is_named() {
    let (folder, packed) = (Folder::new(), gzip(b"S(a) --> .\n"));
    let mut flipped = packed.clone();
    flipped[packed.len() - 6] ^= 1;
    for (bytes, cause) in [
        (&packed[..packed.len() - 3], "cut short"),
        (&flipped, "damaged"),
        (b"PK\x03\x04rest", "zip"),
        (b"\xff\xfe\0\0S\0\0\0", "UTF-32"),
    ] {
        assert_refused(Grammar::load(folder.write("odd.rcg", bytes)), &["odd.rcg", cause]);
        let run = parse(b"S(a) --> .", bytes, &[]);
        assert_eq!(run.status, 2);
        assert_mentions(&run.stderr, &["input.txt", cause]);
    }
}

#[test]
fn an_accent_is_a_character_of_its_own_if_the_grammar_has_it_so() {
    let run = parse("S(a \"\u{303}\") --> .".as_bytes(), "ã".as_bytes(), &["--input=chars"]);
    assert_eq!(run.column("status"), ["accepted"]);
}
