//! A sentence without a parse gets its best sequence of partial parses.

use rangeguide::treebank::{Entry, Extractor, Format, Treebank};
use rangeguide::{Edge, Options, Sentence, Status};

use super::conllu;

fn parsed(extractor: Extractor, trees: &str, sentence: &Sentence) -> (Status, Entry) {
    let extracted = extractor.extract(Treebank::from_text(trees).unwrap()).unwrap();
    let parse = extracted.compile().unwrap().parser(Options::new()).parse(sentence);
    (parse.status(), parse.best_entry())
}

const TREE: &str = "(ROOT (S (NP (D the) (N dog)) (VP (V barks))))";

#[test]
fn phrases_stay_whole_under_the_mark() {
    let sentence = Sentence::from_tagged("the/D dog/N barks/V the/D dog/N the/D");
    for has_supertags in [false, true] {
        let (status, entry) = parsed(Extractor::new().supertags(has_supertags), TREE, &sentence);
        assert_eq!((status, entry.is_fallback()), (Status::Rejected, true));
        assert_eq!(
            entry.to_string(),
            "(ROOT (NOPARSE (S (NP (D 0=the) (N 1=dog)) (VP (V 2=barks))) \
             (NP (D 3=the) (N 4=dog)) (D 5=the)))"
        );
    }
}

#[test]
fn dependencies_keep_their_arcs_and_hang_from_the_largest_piece() {
    let tree = conllu("the D 2 det; dog N 3 subj; barks V 0 root");
    let sentence = Sentence::from_tagged("the/D dog/N the/D dog/N barks/V");
    for has_supertags in [false, true] {
        let (_, entry) = parsed(Extractor::new().supertags(has_supertags), &tree, &sentence);
        let heads: Vec<_> = entry.words().filter_map(|word| word.head).collect();
        assert_eq!(heads, [2, 5, 4, 5, 0]);
        assert_eq!(entry.words().filter(|word| word.relation == "root").count(), 1);
        assert!(entry.write(Format::Conllu).unwrap().contains("# NOPARSE = rejected\n"));
    }
}

#[test]
fn the_words_of_edges_lose_their_tags_in_every_tree() {
    for edges in ["the/D dog/N barks/V", "dog/N the/D", "the/D and/or barks/V"] {
        let edge = |(word, from)| Edge::new(from, from + 1, word);
        let sentence = Sentence::from_edges(edges.split(' ').zip(0..).map(edge)).unwrap();
        // Without words, the grammar has no tag for `and/or`, and the fallback is flat.
        let (_, entry) = parsed(Extractor::new().tags_only(true), TREE, &sentence);
        let words: Vec<_> =
            entry.words().map(|word| format!("{}/{}", word.form, word.tag)).collect();
        assert_eq!(words.join(" "), edges.replace("or", "or/"));
    }
}
