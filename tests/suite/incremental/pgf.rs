//! PGF files, written here byte by byte from the format.

use rangeguide::{Grammar, Loader, Options, Sentence};

use super::pgf_bytes::{Bytes, list, load, name, number, sequence, string};
use super::{next, trees};
use crate::generated::Dice;
use crate::support::{assert_mentions, assert_refused};

/// Its abstract function, its category, those of its arguments, and its constituents.
type Rule<'a> = (&'a str, i32, &'a [i32], &'a [&'a str]);

/// Categories: 0 is `S`, 1 and 2 are `N`, and 3 has both of those by coercion.
fn concrete(language: &str, rules: &[Rule<'_>]) -> Bytes {
    let mut sequences = vec![sequence("0.1")];
    let mut functions = vec![[name("lindef N"), list([number(0)])].concat()];
    let mut productions = vec![[number(3), list([vec![1, 1], vec![1, 2]])].concat()];
    for (function, category, arguments, constituents) in rules {
        let arguments = list(arguments.iter().map(|&it| [vec![0], number(it)].concat()));
        let production = [vec![0], number(functions.len() as i32), arguments].concat();
        productions.push([number(*category), list([production])].concat());
        let first = sequences.len();
        sequences.extend(constituents.iter().map(|it| sequence(it)));
        functions.push(
            [name(function), list((first..sequences.len()).map(|at| number(at as i32)))].concat(),
        );
    }
    let references = list([1, 2].map(|category| [number(category), list([number(0)])].concat()));
    let categories =
        [("Float", -3, -3), ("Int", -2, -2), ("N", 1, 2), ("S", 0, 0), ("String", -1, -1)].map(
            |(it, first, last)| {
                [name(it), number(first), number(last), list([string("s")])].concat()
            },
        );
    let head = [name(language), vec![0, 0], list(sequences), list(functions), vec![0]].concat();
    [head, references, list(productions), list(categories), number(4)].concat()
}

fn file() -> Bytes {
    let (plain_type, probability) =
        ([vec![0], name("S"), vec![0]].concat(), vec![0x3f, 0xf0, 0, 0, 0, 0, 0, 0]);
    // `def f (g _) = \x -> f 1`, which has to be passed over.
    let pattern = [vec![0], name("g"), list([vec![3]])].concat();
    let equation =
        [list([pattern]), vec![0, 0], name("x"), vec![1, 4], name("f"), vec![2, 1, 1]].concat();
    let functions =
        ["Count", "Hyphen", "Name", "Shout", "This", "Weigh", "egg", "ice-cream", "news"].map(
            |it| {
                [
                    name(it),
                    plain_type.clone(),
                    vec![0, 1],
                    list([equation.clone()]),
                    probability.clone(),
                ]
                .concat()
            },
        );
    let categories = ["Float", "Int", "N", "S", "String"]
        .map(|it| [name(it), vec![0, 0], probability.clone()].concat());
    let flags = list([[name("startcat"), vec![0], string("S")].concat()]);
    let english: &[Rule<'_>] = &[
        ("This", 0, &[3], &["CAPIT a/an 0.0 SOFT_BIND !"]),
        ("Count", 0, &[-2, 3], &["{0} 1.1"]),
        ("Weigh", 0, &[-3], &["{0} SOFT_SPACE kg"]),
        ("Name", 0, &[-1, 3], &["dear {0}"]),
        ("Hyphen", 0, &[1, 1], &["0.0 BIND - BIND 1.0"]),
        ("Shout", 0, &[3], &["ALL_CAPIT 0.0"]),
        ("egg", 1, &[], &["egg", "egg BIND s"]),
        ("ice-cream", 2, &[], &["ice_crème", "NE"]),
    ];
    let swedish: &[Rule<'_>] = &[
        ("This", 0, &[1], &["ett 0.0"]),
        ("Name", 0, &[-1, 1], &["{0} 1.0"]),
        ("egg", 1, &[], &["ägg", "ägg"]),
    ];
    let concretes = list([concrete("ShopEng", english), concrete("ShopSwe", swedish)]);
    [vec![0, 2, 0, 1, 0], name("Shop"), flags, list(functions), list(categories), concretes]
        .concat()
}

#[test]
fn the_sample_that_seeds_the_fuzzer_is_this_file() {
    assert_eq!(include_bytes!("../../samples/shop.pgf")[..], file());
}

#[test]
fn every_kind_of_symbol_is_parsed() {
    let shop = load(Loader::new(), &file()).unwrap();
    for (sentence, expected) in [
        ("An egg!", &["This egg"][..]),
        ("An ice crème !", &["This 'ice-cream'"]),
        ("an egg!", &[]),
        ("12 eggs", &["Count 12 egg"]),
        ("12 egg s", &[]),
        ("12 ice crème", &[]),
        ("2.5kg", &["Weigh 2.5"]),
        ("2.5 kg", &["Weigh 2.5"]),
        ("dear Åsa", &["Name \"Åsa\" ?"]),
        ("egg-egg", &["Hyphen egg egg"]),
        ("egg - egg", &[]),
        ("EGG", &["Shout egg"]),
    ] {
        assert_eq!(
            trees(&shop.parser(Options::new()).parse(&Sentence::new(sentence))),
            expected,
            "{sentence}"
        );
    }
    assert_eq!(next(&shop, ""), ["A", "An", "EGG", "ICE", "dear", "egg-egg"]);
    assert_eq!(next(&shop, "12"), ["eggs", "kg"]);
}

#[test]
fn trees_are_linearized_with_the_right_forms() {
    let shop = load(Loader::new().language("Swe"), &file()).unwrap();
    let tree = |grammar: &Grammar, text| grammar.parse(text).trees().next().unwrap().unwrap();
    assert_eq!(tree(&shop, "ett ägg").linearize("ShopEng").unwrap(), "An egg!");
    let english = shop.in_language("ShopEng").unwrap();
    assert_eq!(tree(&english, "An ice crème!").linearize("ShopEng").unwrap(), "A ice crème!");
    assert_eq!(tree(&english, "dear Kim").linearize("ShopSwe").unwrap(), "Kim ?");
}

#[test]
fn another_start_category_is_read_by_its_linref() {
    assert_eq!(trees(&load(Loader::new().start("N"), &file()).unwrap().parse("eggs")), ["egg"]);
    assert_refused(
        load(Loader::new().start("Strin"), &file()),
        &["no category `Strin`", "`String`"],
    );
}

#[test]
fn an_older_version_has_to_be_compiled_again() {
    for version in [[0, 1, 0, 0], [0, 2, 0, 0]] {
        let old = [&version, &file()[4..]].concat();
        assert_refused(load(Loader::new(), &old), &["shop.pgf", "older than 2.1", "recompile"]);
    }
}

#[test]
fn a_damaged_file_is_refused_or_harmless() {
    let whole = file();
    for length in (4..whole.len()).step_by(3) {
        assert_mentions(
            &load(Loader::new(), &whole[..length]).unwrap_err().to_string(),
            &["shop.pgf: byte"],
        );
    }
    let (mut dice, mut loaded) = (Dice::new(5), 0);
    for _ in 0..1000 {
        let mut changed = whole.clone();
        changed[dice.below(whole.len())] = dice.pick(&[0, 1, 2, 3, 4, 7, 0x7f, 0xff]);
        let Ok(shop) = load(Loader::new(), &changed) else { continue };
        loaded += 1;
        for tree in
            ["An egg!", "12 eggs", "dear Kim"].iter().flat_map(|it| shop.parse(it).trees().next())
        {
            shop.languages()
                .for_each(|language| _ = tree.as_ref().map(|it| it.linearize(language)));
        }
        _ = (
            shop.report(),
            shop.prefix().map(|it| it.next()),
            shop.generator(0).map(|mut it| it.next()),
        );
    }
    assert!(loaded > 100, "only {loaded} got past the reader");
}
