use rangeguide::{Grammar, Loader};

use super::assert_error;
use crate::support::{
    Folder, assert_language, assert_mentions, assert_sentences, grammar, rcg, runs, words,
};

const TREES: &str = "
tree intransitive: S { NP! VP { V+ } }
tree transitive:   S { NP! VP { V+ NP! } }  // a comment
tree name:         NP { N+ }
tree before:       VP { Adv+ VP* }
tree after:        VP { VP* Adv+ }
family verb: { intransitive, transitive }
";

const WORDS: &str = "
word 'Kim': name
word sleeps: intransitive
word often: before
word here: after
lemma eat: <verb> { word eats  word ate }
";

#[test]
fn trees_families_words_and_lemmas_are_read() {
    let sentences = [
        ("Kim sleeps", 1),
        ("Kim sleeps Kim", 0),
        ("Kim ate", 1),
        ("Kim eats Kim", 1),
        ("Kim eat", 0),
        ("Kim often sleeps here", 2),
        ("Kim here sleeps", 0),
    ];
    assert_sentences(&grammar(&format!("{TREES}{WORDS}")), &sentences);
}

#[test]
fn the_derived_tree_has_the_auxiliary_tree_spliced_in() {
    let tree = grammar(&format!("{TREES}{WORDS}")).parse("Kim often sleeps").trees().next();
    assert_eq!(
        tree.unwrap().unwrap().derived().unwrap().to_string(),
        "(S (NP (N Kim)) (VP (Adv often) (VP (V sleeps))))"
    );
}

#[test]
fn adjunction_can_be_forbidden_or_required() {
    for (annotation, bare, modified) in [("", 1, 1), ("@NA", 1, 0), ("@OA", 0, 1)] {
        let clause = format!("tree clause: S {{ VP {annotation} {{ V+ }} }}  word go: clause");
        let tag = grammar(&format!("{TREES}{WORDS}{clause}"));
        assert_sentences(&tag, &[("go", bare), ("often go", modified)]);
    }
}

#[test]
fn adjunction_counts_to_four() {
    let tag = grammar(
        "tree empty: S { ε }
         tree more:  S @NA { A+ S { b S* c } d }
         word a: more",
    );
    let mut inputs = words("abcd", 4);
    inputs
        .extend(["aabbccdd", "abcdabcd", "ababcdcd", "aabbcdd", "aaabbbcccddd"].map(String::from));
    assert_language(&tag, &inputs, |word| {
        runs(word, ['a', 'b', 'c', 'd']).is_some_and(|lengths| lengths == [lengths[0]; 4])
    });
}

#[test]
fn includes_are_relative_to_their_file_and_read_once() {
    let folder = Folder::new();
    folder.write("parts/trees.tag", format!("#include 'words.tag'{TREES}"));
    folder.write("parts/words.tag", format!("#include 'trees.tag'{WORDS}"));
    let main = folder.write("main.tag", "#include 'parts/trees.tag'\nword Lee: name");
    assert_sentences(&Grammar::load(main).unwrap(), &[("Lee eats Kim", 1)]);
}

#[test]
fn features_that_are_off_need_not_agree() {
    let folder = Folder::new();
    let tag = folder.write(
        "agreement.tag",
        "tree clause: S { NP![num=?n][] V+ [num=?n] }
         tree noun:   NP[][num=?n] { N+ [num=?n] }
         word dogs: noun[num=pl]
         word barks: clause[num=sg]",
    );
    let run = rcg(&["parse", &tag, "--features=off", "--count", "--format=json", "-sdogs barks"]);
    assert_eq!(run.column("derivations"), ["1"]);
}

#[test]
fn errors_give_their_place_and_cause() {
    for (second_line, place, cause) in [
        ("word runs: claus", "2:12", "did you mean `clause`?"),
        ("word runs: <verbs>", "2:13", "no family named `verbs`"),
        ("tree clause: S { V+ }", "2:6", "defined twice"),
        ("tree open: S { V+", "2:14", "never closed"),
        ("tree two: S { V+ P+ }", "2:18", "more than one anchor"),
        ("tree odd: S @XA { V+ }", "2:14", "`@XA` is no annotation"),
        ("tree aux: S { V+ NP* }", "2:18", "foot"),
        ("#include 'missing.tag'", "2:10", "cannot read"),
        ("wrod runs: clause", "2:1", "did you mean `word`?"),
    ] {
        assert_error(
            "broken.tag",
            &format!("tree clause: S {{ V+ }}\n{second_line}"),
            place,
            cause,
        );
    }
}

#[test]
fn a_tree_adjoins_at_a_leaf_without_a_mark() {
    let text = "tree t: S { V+ up }  tree m: up { A+ up* }  word go: t  word right: m";
    assert_sentences(&grammar(text), &[("go right up", 1), ("go up", 1), ("go up right", 0)]);
}

#[test]
fn what_stands_only_once_or_is_never_selected_gets_a_warning() {
    let text = "tree s: S { NP! [case=nom] V+ }  tree np: NP [case=?c] { N+ [case=?c] }
        tree unused: NP { Det+ NP* }
        word she: np [case=nom]  word her: np [csae=nom]  word it: np [case=nmo]  word runs: s";
    let parts =
        ["only once: `csae`", "`case`?", "only once: `nmo`", "selected by no word: `unused`"];
    assert_mentions(&grammar(text).warnings().concat(), &parts);
    for name in Grammar::built_in_names() {
        assert_eq!(Grammar::load(name).unwrap().warnings(), [""; 0], "{name}");
    }
}

#[test]
fn a_linked_file_adds_words_and_replaces_their_like() {
    let folder = Folder::new();
    let text = "tree s: S { NP! [case=nom] V+ }  tree np: NP [case=?c] { N+ [case=?c] }
        word her: np [case=nom]  word runs: s";
    let mends = folder.write("mends.tag", "word her: np [case=acc]  word she: np [case=nom]");
    let mended = Loader::new().link(mends).load(folder.write("g.tag", text)).unwrap();
    assert_sentences(&mended, &[("she runs", 1), ("her runs", 0)]);
}

#[test]
fn a_weight_is_above_zero() {
    assert_error("g.tag", "tree t: S { V+ }\nword go: t [0]", "2:13", "above 0");
}
