//! All errors of a grammar come in one run, and no reader stops early in silence.

use rangeguide::Grammar;

use super::samples::{self, GRAMMARS};
use crate::support::{Folder, assert_mentions, assert_refused};

/// Each edit is a file, a text in it, what replaces that, and the line of the error that it causes.
#[track_caller]
fn assert_errors(entry: &str, edits: &[(&str, &str, &str, usize)]) {
    let folder = samples::copy(entry);
    for (name, old, new, _) in edits {
        let text = std::fs::read_to_string(folder.path(name)).unwrap();
        assert!(text.contains(old), "{old}");
        folder.write(name, text.replacen(old, new, 1));
    }
    let errors = Grammar::load(folder.path(entry)).unwrap_err().to_string();
    for (name, _, _, line) in edits {
        assert_mentions(&errors, &[&format!("{name}:{line}:")]);
    }
    assert_eq!(errors.matches("error: ").count(), edits.len(), "{errors}");
}

#[test]
fn errors_of_syntax_and_of_names_come_together() {
    let file = "clauses.rcg";
    assert_errors(file, &[(file, "\"Zoë\"", "\"Zoë", 3), (file, "Adv(spät)", "Adv(spät, X)", 7)]);
    let file = "tulipa.txt";
    assert_errors(file, &[(file, "[Zoë]", "Zoë", 3), (file, "[schläft]", "[schläft],[a]", 6)]);
    let file = "nltk.cfg";
    assert_errors(file, &[(file, "%start S", "%start S T", 2), (file, "'Zoë'", "'Zoë", 4)]);
    let file = "tulipac.tag";
    assert_errors(
        file,
        &[
            (file, "NP! [agr=?a]", "NP! [agr ?a]", 3),
            (file, "{ VP* Adv+ }", "{ NP* Adv+ }", 5),
            (file, "'Zoë': name", "'Zoë': nam", 9),
            (file, "word 'spät'", "wrd 'spät'", 11),
            (file, "[num=sg]]", "[num=]]", 13),
        ],
    );
}

#[test]
fn errors_in_several_files_come_together() {
    assert_errors(
        "xmg",
        &[
            ("xmg/grammar.xml", "\"subst\"", "\"sbst\"", 7),
            ("xmg/lemma.xml", " cat=\"adv\"", "", 6),
            ("xmg/morph.xml", " lex=\"Zoë\"", "", 3),
        ],
    );
    assert_errors(
        "xtag",
        &[
            ("xtag/grammar/Tnx0V.trees", "= V.t", "V.t", 1),
            ("xtag/grammar/lex.trees", "\"NA\"", "\"XA\"", 2),
            ("xtag/syntax/entries.flat", "<<POS>>Ad", "", 2),
            ("xtag/morphology/words.flat", "\tAdv", "", 5),
        ],
    );
}

#[test]
fn a_stray_bracket_is_an_error_in_every_file() {
    for (entry, prefix) in GRAMMARS {
        let folder = samples::copy(prefix);
        // Of XTAG's `.gram` file only one setting is read.
        for (name, text) in samples::files(prefix).iter().filter(|it| !it.0.ends_with(".gram")) {
            for bracket in ["}", ")", "]"] {
                folder.write(name, format!("{text}{bracket}\n"));
                assert_refused(Grammar::load(folder.path(entry)), &[name]);
            }
            folder.write(name, text);
        }
    }
}

#[test]
fn many_errors_are_all_shown_and_a_flood_is_cut_off() {
    for line in ["S -> 'a\n", "tree t S\n", "S(X --> .\n"] {
        let errors = |lines| Grammar::from_text(&line.repeat(lines)).unwrap_err().to_string();
        assert_eq!(errors(50).matches("error: ").count(), 50, "{line}");
        assert_eq!(errors(20_000).matches("error: ").count(), 200, "{line}");
    }
}

#[test]
fn an_error_far_into_a_long_line_has_its_column() {
    let text = format!("S -> {} ?", "'a' ".repeat(5000));
    assert_refused(Grammar::from_text(&text), &[":1:20007", "found `?`"]);
}

#[test]
fn xml_loads_no_external_entity() {
    let folder = Folder::new();
    let secret = folder.write("secret.txt", "secret");
    let dtd = folder.write("words.dtd", "<!ENTITY word \"secret\">");
    let load = |doctype: &str| {
        let node = r#"<node type="std"><narg><fs><f name="cat"><sym value="s"/></f></fs></narg>
            <node type="lex" value="a"/></node>"#;
        let entry = format!("<entry name='e'><family>&word;</family><tree>{node}</tree></entry>");
        Grammar::load(folder.write("g.xml", format!("<!DOCTYPE g {doctype}><g>{entry}</g>")))
    };
    assert!(load("[<!ENTITY word 'inner'>]").unwrap().parse("a").is_accepted());
    for doctype in [format!("[<!ENTITY word SYSTEM '{secret}'>]"), format!("SYSTEM '{dtd}'")] {
        assert_refused(load(&doctype), &["g.xml:1", "never loaded"]);
    }
    let doubling = "[<!ENTITY a 'ha'><!ENTITY word '&a;&a;'>]";
    assert_refused(load(doubling), &["plain text, which is the limit"]);
}
