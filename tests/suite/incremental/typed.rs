//! A PGF file with types, probabilities and names of fields.

use rangeguide::{Goal, Grammar, Loader, Options};

use super::pgf_bytes::{Bytes, list, load, name, number, sequence, string};
use super::{next, prefix, trees};
use crate::support::{Folder, assert_refused};

const CATEGORIES: [&str; 3] = ["A", "N", "Top"];
/// A shadda before a fatha, which NFC puts the other way round.
const NOT_NFC: &str = "\u{62f}\u{651}\u{64e}";
const NFC: &str = "\u{62f}\u{64e}\u{651}";

/// Its name, its probability, its category, those of its arguments, and its constituents. An empty
/// constituent is one that `--optimize-pgf` has removed.
type Function<'a> = (&'a str, f64, i32, &'a [i32], &'a [&'a str]);

const FUNCTIONS: [Function<'static>; 9] = [
    ("All", 0.25, 2, &[1], &["all 0.1 _ \n"]),
    ("Mod", 0.125, 1, &[0, 1], &["0.0 1.0", "0.0 1.1"]),
    ("Some", 0.0, 2, &[1], &["some 0.-"]),
    ("The", 0.75, 2, &[1], &["the 0.0"]),
    ("bear", 0.1, 1, &[], &[NOT_NFC, ""]),
    ("dog", 0.5, 1, &[], &["dog", "dog BIND s"]),
    ("hot", 0.75, 0, &[], &["hot"]),
    ("hotdog", 0.025, 1, &[], &["hot dog", "hot dog BIND s"]),
    ("old", 0.25, 0, &[], &["old"]),
];

fn file(has_concrete: bool) -> Bytes {
    let plain = |category: i32| [vec![0], name(CATEGORIES[category as usize]), vec![0]].concat();
    let (mut declared, mut sequences, mut functions, mut productions) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (function, probability, category, arguments, constituents) in FUNCTIONS {
        let context = list(arguments.iter().map(|&at| [vec![0], name("_"), plain(at)].concat()));
        let value = [name(CATEGORIES[category as usize]), vec![0]].concat();
        let end = [&[0, 0][..], &probability.to_be_bytes()].concat();
        declared.push([name(function), context, value, end].concat());
        let arguments = list(arguments.iter().map(|&at| [vec![0], number(at)].concat()));
        let production = [vec![0], number(functions.len() as i32), arguments].concat();
        productions.push([number(category), list([production])].concat());
        let index = |text: &&str| {
            sequences.extend((!text.is_empty()).then(|| sequence(text)));
            number(if text.is_empty() { -1 } else { sequences.len() as i32 - 1 })
        };
        functions.push([name(function), list(constituents.iter().map(index))].concat());
    }
    let fields = [&["s"][..], &["s Sg", "s Pl"], &["s"]];
    let ranges = (0..3).map(|at| {
        let names = list(fields[at].iter().map(|field| string(field)));
        [name(CATEGORIES[at]), number(at as i32), number(at as i32), names].concat()
    });
    let head = [name("DogsEng"), vec![0, 0], list(sequences), list(functions), vec![0, 0]].concat();
    let concrete = [head, list(productions), list(ranges), number(3)].concat();
    let categories = CATEGORIES.map(|category| [name(category), vec![0; 10]].concat());
    let start = [vec![0, 2, 0, 1, 0], name("Dogs"), vec![0], list(declared), list(categories)];
    [start.concat(), list(has_concrete.then_some(concrete))].concat()
}

fn dogs() -> Grammar {
    let loaded = load(Loader::new().start("Top"), &file(true)).unwrap();
    Loader::new().load_bytes(&loaded.to_bytes()).unwrap()
}

#[test]
fn a_guessed_start_is_warned_of_until_one_is_given() {
    assert!(load(Loader::new(), &file(true)).unwrap().warnings()[0].contains("--start"));
    assert!(load(Loader::new().start("Top"), &file(true)).unwrap().warnings().is_empty());
}

#[test]
fn the_first_tree_is_the_most_probable_and_not_the_smallest() {
    let dogs = dogs();
    assert_eq!(trees(&dogs.parse("the hot dog")), ["The (Mod hot dog)", "The hotdog"]);
    let parse = dogs.parser(Options::new().goal(Goal::FirstTree)).parse_text("the hot dog");
    let first = parse.trees().next().unwrap().unwrap().to_abstract().unwrap();
    assert_eq!(first.to_string(), "The (Mod hot dog)");
    assert!((first.logprob().unwrap() - (0.75 * 0.125 * 0.75 * 0.5_f64).ln()).abs() < 1e-9);
}

#[test]
fn completions_are_ranked_by_their_best_partial_trees() {
    let ranked = prefix(&dogs(), "all old").completions("").unwrap();
    let so_far = 0.25 * 0.125 * 0.25;
    let expected =
        [("dogs", "dog", 0.5), ("hot", "hot", 0.125 * 0.75), ("old", "old", 0.125 * 0.25)];
    assert_eq!(ranked.len(), expected.len());
    for (found, (token, function, probability)) in ranked.iter().zip(expected) {
        assert_eq!(
            (&found.token[..], &found.function.as_ref().unwrap().name[..]),
            (token, function)
        );
        assert!((found.logprob.unwrap() - f64::ln(so_far * probability)).abs() < 1e-9, "{found:?}");
    }
}

#[test]
fn types_are_listed_and_checked() {
    let dogs = dogs();
    assert!(dogs.categories().eq(CATEGORIES));
    assert_eq!(dogs.functions().nth(1).unwrap().to_string(), "Mod : A -> N -> N");
    assert_eq!(
        dogs.read_tree("The (Mod dog dog)").unwrap_err().to_string(),
        "argument 1 of `Mod` must be of category A, but `dog` gives N"
    );
    assert!(dogs.apply("The", &[dogs.literal("Int", "3").unwrap()]).is_err());
    assert_eq!(dogs.read_tree("The (Mod ? dog)").unwrap().linearize("Eng").unwrap(), "the ? dog");
}

#[test]
fn fields_have_their_names_and_a_removed_one_is_missing() {
    let dogs = dogs();
    let table = dogs.read_tree("Mod old bear").unwrap().table("Eng").unwrap();
    assert_eq!(table, [("s Sg".into(), Some(format!("old {NOT_NFC}"))), ("s Pl".into(), None)]);
    assert_eq!(next(&dogs, ""), ["all", "the"]);
    assert_eq!(next(&dogs, "all"), ["dogs", "hot", "old"]);
    let analyses = dogs.analyses("hot dogs").unwrap();
    assert!(
        analyses.iter().map(|it| (&it.function.name[..], &it.field[..])).eq([("hotdog", "s Pl")])
    );
    assert_eq!(dogs.word_forms().unwrap().count(), 7);
}

#[test]
fn output_is_spelled_as_in_the_grammar_and_input_either_way() {
    let dogs = dogs();
    for spelling in [NOT_NFC, NFC] {
        let tree = dogs.parse(&format!("the {spelling}")).trees().next().unwrap().unwrap();
        assert_eq!(tree.linearize("Eng").unwrap(), format!("the {NOT_NFC}"));
        assert_eq!(prefix(&dogs, "the").next_starting_with(spelling).unwrap(), [NOT_NFC]);
        assert!(prefix(&dogs, &format!("the {spelling}")).is_sentence().unwrap());
        assert_eq!(dogs.analyses(spelling).unwrap()[0].form, NOT_NFC);
    }
}

#[test]
fn blank_tokens_are_written_and_not_read() {
    let tree = dogs().parse("all dogs").trees().next().unwrap().unwrap().to_abstract().unwrap();
    assert_eq!(tree.linearize("Eng").unwrap(), "all dogs   \n");
    assert_eq!(tree.bracketed("Eng").unwrap().words, ["all", "dogs"]);
}

#[test]
fn an_abstract_syntax_alone_has_trees_and_no_sentences() {
    let loaded = load(Loader::new().start("Top"), &file(false)).unwrap();
    let bare = Loader::new().load_bytes(&loaded.to_bytes()).unwrap();
    assert_eq!((bare.language(), bare.functions().count()), (None, 9));
    for tree in bare.random_trees(1, 4..=8).unwrap().take(5) {
        let text = tree.unwrap().to_string();
        assert!((4..=8).contains(&text.split(' ').count()), "{text}");
        assert_eq!(bare.read_tree(&text).unwrap().category(), Some("Top"));
    }
    assert!(bare.parse("the dog").message().unwrap().contains("an abstract syntax only"));
    assert_eq!(bare.report().initial.clauses, 0);
    assert_refused(bare.in_language("Eng"), &["an abstract syntax only"]);
}

#[test]
fn the_json_export_is_named_in_its_refusal() {
    let export =
        b"{\"abstract\":{\"name\":\"Dogs\",\"startcat\":\"Top\",\"funs\":{}},\"concretes\":{}}";
    assert_refused(
        Grammar::load(Folder::new().write("Dogs.json", export)),
        &["GF's JSON export", "gf -make"],
    );
}
