//! The wide-coverage unification grammar of the Alvey tools, as NLTK distributes it.

use rangeguide::{Grammar, Options, Sentence};

use crate::support::{count, data};

/// By their places in the file, the sentences whose published count is not that of NLTK's
/// `FeatureChartParser` for this grammar, with the count of that.
const COUNTED_BY_NLTK: [(usize, &str); 3] = [(212, "375"), (224, "360"), (228, "62")];

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn each_sentence_has_its_published_count_or_else_that_of_nltk() {
    let mut parser = Grammar::load(data("nltk/alvey.fcfg")).unwrap().parser(Options::new());
    let bytes = std::fs::read(data("nltk/alvey_sentences.txt")).unwrap();
    let text = String::from_utf8_lossy(&bytes);
    let lines = text.lines().filter(|line| !line.starts_with('#'));
    let cases = Vec::from_iter(lines.filter_map(|line| line.split_once(':')));
    assert_eq!(cases.len(), 229);
    for (place, (published, sentence)) in cases.into_iter().enumerate() {
        let by_nltk = COUNTED_BY_NLTK.iter().find(|known| known.0 == place);
        let parse = parser.parse(&Sentence::from_tokens(sentence.split_whitespace()));
        assert_eq!(count(&parse), by_nltk.map_or(published, |known| known.1), "{sentence}");
    }
}
