//! What the fuzz targets share. Whatever a reader accepts is also put to use.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;
use std::time::Duration;

use rangeguide::{Error, ForestFormat, Format, Grammar, Loader, Options, Parser, Sentence};
use rangeguide_text::source::{self, Lines};
use rangeguide_treebank::extract::{Extractor, Settings};
use rangeguide_treebank::formats::{self, Located, Reader};
use rangeguide_treebank::score::{self, Parameters, Slot};

static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());
const SENTENCES: [&str; 5] =
    ["Zoë schläft", "Zoë schläft spät", "Cœur, spät.", "this wine is warm", ""];

pub fn parser(grammar: &Grammar) -> Parser {
    grammar.parser(Options::new().timeout(Duration::from_millis(50)).max_memory(100))
}

pub fn parse(parser: &mut Parser, sentence: &Sentence) {
    let parse = parser.parse(sentence);
    let _ = (parse.count(), parse.export(ForestFormat::Rcg));
    for tree in parse.trees().take(2).flatten() {
        let _ = (tree.to_string(), tree.draw(80), tree.linearize("Eng"));
        let _ = tree.frame().map(|frame| frame.to_json());
        let _ = tree.with_features().draw(80);
    }
}

pub fn use_grammar(loaded: Result<Grammar, Error>) {
    let Ok(grammar) = loaded else { return };
    let mut parser = parser(&grammar);
    for text in SENTENCES {
        let sentence = parser.tokenize(text);
        parse(&mut parser, &sentence);
    }
    let _ = parser.prefix().map(|prefix| prefix.next());
}

/// No `#include` is followed.
pub fn grammar_text(format: Format, text: &str) {
    source::allow_only(&[]);
    use_grammar(Loader::new().format(format).load_text(text));
}

pub fn grammar_file(name: &str, bytes: &[u8]) {
    fs::write(FOLDER.path().join(name), bytes).unwrap();
    use_grammar(Grammar::load(FOLDER.path().join(name)));
}

/// A grammar of several files, named as in `tests/samples`. The first byte says which of them the
/// other bytes replace.
pub fn grammar_files(entry: &str, names: &[&str], bytes: &[u8]) {
    static FILLED: std::sync::Once = std::sync::Once::new();
    let restore = |name: &str| {
        let path = FOLDER.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, sample(name)).unwrap();
    };
    FILLED.call_once(|| names.iter().copied().for_each(restore));
    let Some((&choice, content)) = bytes.split_first() else { return };
    let name = names[usize::from(choice) % names.len()];
    fs::write(FOLDER.path().join(name), content).unwrap();
    use_grammar(Grammar::load(FOLDER.path().join(entry)));
    restore(name);
}

pub fn sample(name: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/samples").join(name)).unwrap()
}

pub fn sample_grammar(name: &str) -> Grammar {
    Grammar::from_text(std::str::from_utf8(&sample(name)).unwrap()).unwrap()
}

pub fn lines(bytes: &[u8]) -> Option<Lines<'static>> {
    Lines::new("input", std::io::Cursor::new(bytes.to_vec()), None).ok()
}

pub fn trees(format: formats::Format, bytes: &[u8]) -> Vec<Located> {
    let reader = lines(bytes).and_then(|lines| Reader::of_lines("input", lines, Some(format)).ok());
    reader.into_iter().flatten().flatten().collect()
}

/// Each tree is written and read again, scored, and gives its part to a grammar.
pub fn treebank(format: formats::Format, bytes: &[u8]) {
    use formats::Format::{Conllu, Discbracket, Export, Penn};
    let found = trees(format, bytes);
    for (located, format) in
        found.iter().flat_map(|one| [Export, Discbracket, Penn, Conllu].map(|format| (one, format)))
    {
        let Ok(text) = format.write(&located.tree) else { continue };
        assert_eq!(trees(format, text.as_bytes()).len(), 1, "it does not read back:\n{text}");
    }
    for has_supertags in [false, true] {
        score_and_extract(
            &found,
            &Parameters::usual(),
            Settings { has_supertags, ..Settings::default() },
        );
    }
}

pub fn score_and_extract(trees: &[Located], parameters: &Parameters, settings: Settings) {
    let side = || trees.iter().cloned().map(Slot::Tree);
    let _ = score::score(side(), side(), parameters, None);
    // These are out of step, and some have a blank line before them.
    let shifted = side().skip(1).flat_map(|tree| [Slot::Blank, tree]).step_by(3);
    let _ = score::score(side(), shifted, parameters, None);
    let mut extractor = Extractor::new(settings);
    trees.iter().for_each(|located| drop(extractor.add(located.clone())));
    if let Some(text) = extractor.finish().unwrap().map(|extracted| extracted.to_rcg()) {
        Grammar::from_text(&text).unwrap_or_else(|error| panic!("{error}\nin\n{text}"));
    }
}

/// With a TAG, and with a grammar that takes a DAG path by path.
pub fn use_sentence(sentence: &Sentence) {
    static GRAMMARS: LazyLock<[Grammar; 2]> =
        LazyLock::new(|| ["tulipac.tag", "clauses.rcg"].map(sample_grammar));
    GRAMMARS.iter().for_each(|grammar| parse(&mut parser(grammar), sentence));
}
