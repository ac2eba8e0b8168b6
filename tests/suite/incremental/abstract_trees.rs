//! Abstract trees of one's own: read, taken apart and linearized.

use rangeguide::{Error, Grammar, Options};

use crate::support::grammar;

#[test]
fn a_tree_is_read_as_it_prints() {
    let literals = grammar("f: S(X Y Z W) <-- String(X) Int(Y) Float(Z) S(W) .  e: S() <-- .");
    let text = "f \"a \\\"b\" -3 2.5 (f \"\" 0 1.0 ?)";
    let tree = literals.read_tree(&format!(" (({text}) ) ")).unwrap();
    assert_eq!(tree.to_string(), text);
    assert_eq!(tree.linearize("Main").unwrap(), "a \"b -3 2.5 0 1.0 ?");
    let arguments = tree.arguments();
    assert_eq!((arguments[0].literal(), arguments[1].category()), (Some("a \"b"), Some("Int")));
    assert_eq!(literals.apply("f", &arguments).unwrap(), tree);
}

#[test]
fn a_mistake_has_its_place_and_cause() {
    let built_in = Grammar::load("reduplication").unwrap();
    for (text, cause) in [
        ("", "column 1: there is no tree"),
        ("One (Such old egg", "column 5: this `(` is never closed"),
        ("One egg)", "column 8: this `)` closes nothing"),
        ("One ()", "column 6: the brackets are empty"),
        ("One \"egg", "column 5: this quote is never closed"),
        ("One Such old egg", "`One` takes 1 argument (CN), but here it has 3"),
        ("12 egg", "`12` takes no arguments, but here it has 1"),
    ] {
        assert_eq!(built_in.read_tree(text).unwrap_err().to_string(), cause);
    }
}

#[test]
fn a_deep_tree_needs_no_deep_stack() {
    let text = "Such old (".repeat(50_000) + "Such old egg" + &")".repeat(50_000);
    let tree = Grammar::load("reduplication").unwrap().read_tree(&text).unwrap();
    assert_eq!(tree.to_string(), text);
    assert_eq!(tree.bracketed("English").unwrap().words.len(), 50_002);
}

#[test]
fn variants_multiply_and_copies_agree() {
    let free = grammar(
        "f: S(X Y X) <-- A(X) A(Y) A(_) .  a: A(x) <-- .  a: A(y) <-- .  a: A(x) <-- .
         A(X) <-- B(X) .  B(X) <-- A(X) .",
    );
    let tree = free.read_tree("f a a a").unwrap();
    let mut variants = tree.variants("Main", 100).unwrap();
    assert_eq!(variants[0], tree.linearize("Main").unwrap());
    variants.sort();
    assert_eq!(variants, ["x x x", "x y x", "y x y", "y y y"]);
    assert_eq!(tree.variants("Main", 3).unwrap().len(), 3);
}

#[test]
fn a_missing_form_is_found_without_trying_all_other_variants() {
    let free = grammar(
        "f: S(X Y) <-- A(X) S(Y) .  e: S() <-- .  a: A(x) <-- .  a: A(y) <-- .
         late: A(&nonExist) <-- .  late: A(z) <-- .  never: A(&nonExist) <-- .",
    );
    let after = |first| format!("f {first} {}e{}", "(f a ".repeat(60), ")".repeat(60));
    let text = |first| free.read_tree(&after(first)).unwrap().linearize("Main");
    assert_eq!(text("late").unwrap(), format!("z{}", " x".repeat(60)));
    assert!(text("never").unwrap_err().to_string().contains("`never`"));
}

#[test]
fn copying_keeps_to_the_limits() {
    let powers = grammar("twice: S(X X) <-- S(X) .  one: S(a) <-- .");
    let tree = powers.read_tree(&("twice (".repeat(60) + "one" + &")".repeat(60))).unwrap();
    let text = tree.within(&Options::new().max_memory(2)).linearize("Main");
    assert!(matches!(text, Err(Error::Limit(_))));
}

#[test]
fn brackets_show_gaps_and_glue() {
    let tree = Grammar::load("reduplication").unwrap().read_tree("Many (Such old book)").unwrap();
    let bracketed = tree.bracketed("Indonesian").unwrap();
    assert_eq!(
        bracketed.to_string(),
        "(NP:0 (CN:1 (CN:3 buku)) &+ - &+ (CN:1 (CN:3 buku)) (CN:1 (A:2 tua)))"
    );
    assert_eq!(bracketed.alignment, [vec![3, 0], vec![2]]);
    let of_such = bracketed.brackets.iter().filter(|bracket| bracket.function == "Such");
    let found: Vec<_> = of_such.map(|it| (&it.field[..], it.words.clone(), it.parent)).collect();
    assert_eq!(found, [("1", 0..1, Some(0)), ("1", 0..1, Some(0)), ("2", 1..2, Some(0))]);
}
