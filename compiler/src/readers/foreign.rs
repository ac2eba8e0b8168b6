//! Formats that are known, and not read. Such a file gets one error that names its format, in place
//! of one for each of its lines.

use std::path::Path;

use rangeguide_text::diagnostics::Diagnostic;
use rangeguide_text::source::Source;

use super::folder;

/// A format shows itself within so many lines.
const MOST_LINES: usize = 200;

struct Foreign {
    name: &'static str,
    extensions: &'static [&'static str],
    /// Whether a line, without the space around it, is typical.
    has_line: fn(&str) -> bool,
    way_out: &'static str,
}

const AS_CFG: &str = "a context-free grammar can be written in NLTK's notation, as in `S -> NP VP`";

const FORMATS: [Foreign; 9] = [
    Foreign {
        name: "an interpreted regular tree grammar of Alto",
        extensions: &["irtg"],
        has_line: |line| line.starts_with("interpretation ") && line.contains(':'),
        way_out: "Alto's TAGs are read in its tulipac notation, as `.tag` files",
    },
    Foreign {
        name: "a file of ParTAGe's supertags",
        extensions: &["supertags"],
        has_line: |line| line.split('\t').any(|tree| tree.starts_with('(') && tree.contains("<>")),
        way_out: "write the trees as a `.tag` grammar, and give each word its `trees` in JSON lines",
    },
    Foreign {
        name: "a metagrammar of XMG",
        extensions: &["mg"],
        has_line: |line| {
            line.starts_with("use ") && line.contains(" with ") && line.contains("dims")
        },
        way_out: "compile it with XMG, and load the XML that it writes",
    },
    Foreign {
        name: "GF source",
        extensions: &["gf"],
        has_line: |line| {
            ["abstract ", "concrete ", "resource "].iter().any(|word| line.starts_with(word))
                && line.contains('=')
        },
        way_out: "compile it with `gf -make`, and load the .pgf file",
    },
    Foreign {
        name: "a lexicon of combinatory categorial grammar",
        extensions: &["ccg"],
        has_line: |line| line.starts_with(":- "),
        way_out: "of NLTK's grammars, those with `->` are read",
    },
    Foreign {
        name: "a grammar in DELPH-IN's type description language",
        extensions: &["tdl"],
        has_line: |line| line.contains(" := ") && line.ends_with('&'),
        way_out: "feature structures are read in a TAG, and in NLTK's `.fcfg` notation",
    },
    Foreign {
        name: "a grammar of ANTLR",
        extensions: &["g4"],
        has_line: |line| line.starts_with("grammar ") && line.ends_with(';'),
        way_out: AS_CFG,
    },
    Foreign {
        name: "a grammar of Yacc or Bison",
        extensions: &["y", "yy"],
        has_line: |line| line.starts_with("%token "),
        way_out: AS_CFG,
    },
    Foreign {
        name: "a grammar in BNF or EBNF",
        extensions: &["bnf", "ebnf", "abnf", "lark"],
        has_line: |line| line.split_whitespace().nth(1) == Some("::="),
        way_out: AS_CFG,
    },
];

/// For a text that no reader has taken. Its lines decide before its name does.
pub fn refusal(source: &Source) -> Option<Diagnostic> {
    let name = folder::plain_name(Path::new(&source.name));
    let extension = Path::new(&name).extension().and_then(|extension| extension.to_str());
    let lines = || source.text.lines().map(str::trim).take(MOST_LINES);
    let by_name = || FORMATS.iter().find(|it| it.extensions.contains(&extension.unwrap_or("")));
    let by_lines = FORMATS.iter().find(|format| lines().any(format.has_line));
    let format = by_lines.or_else(by_name)?;
    let message = format!("{} is {}, which is not read", source.name, format.name);
    Some(Diagnostic::error(message).hint(format.way_out))
}
