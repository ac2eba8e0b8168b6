//! A tiny XTAG release with features in its trees, its lexicon, its morphology and its start.

use rangeguide::{Grammar, Options, Sentence};

use super::xtag::{assert_release_parses, node};
use crate::support::{Folder, count};

const TEMPLATES: &str = "\
    ; Of the morphology
    @sg <num> = sg!
    @pl <num> = pl!
    @3sg <agr> = @sg, <agr pers> = 3!
    @3pl <agr> = @pl, <agr pers> = 3!
    @nom <case> = nom!
    @acc <case> = acc!
    @PRES <mode> = ind!
    @PAST <mode> = ind!
    @IMP <mode> = imp!
    @PROG <mode> = ger!
    ; Of the lexicon
    #N0_sg NP_0.t:<agr num> = sg!
    #N0_pl NP_0.t:<agr num> = pl!
";

const MORPHOLOGY: &str = "\
    he he N 3sg nom\nhim he N 3sg acc\ndogs dog N 3pl\nsheep sheep N 3sg#sheep N 3pl\n\
    sleeps sleep V 3sg PRES\nsleep sleep V 3pl PRES\nrest rest V IMP\nsleeping sleep V PROG\n\
    is be V 3sg PRES\nmet meet V PAST\nsplit split V PAST\nup up PL\noff off PL\n";

const ENTRIES: &str = "\
    <<INDEX>>sleep<<ENTRY>>sleep<<POS>>V<<TREES>>\u{2}nx0V\n\
    <<INDEX>>rest<<ENTRY>>rest<<POS>>V<<TREES>>\u{2}nx0V\n\
    <<INDEX>>be<<ENTRY>>be<<POS>>V<<TREES>>\u{3}Vvx\n\
    <<INDEX>>meet<<ENTRY>>meet<<POS>>V<<TREES>>\u{2}nx0V<<FEATURES>>#N0_pl\n\
    <<INDEX>>split<<ENTRY>>split<<POS>>V<<ENTRY>>up<<POS>>PL<<TREES>>\u{2}nx0Vpl<<FEATURES>>#N0_pl\n\
    <<INDEX>>split<<ENTRY>>split<<POS>>V<<ENTRY>>off<<POS>>PL<<TREES>>\u{2}nx0Vpl<<FEATURES>>#N0_sg\n";

const CLAUSE: &str = "
    S_r.b:<mode> = VP.t:<mode>
    NP_0:<agr> = VP.t:<agr>
    NP_0:<case> = nom
    VP.b:<mode> = V.t:<mode>
    VP.b:<agr> = V.t:<agr>";

const AUXILIARY: &str = "
    VP_r.b:<mode> = V.t:<mode>
    VP_r.b:<agr> = V.t:<agr>
    VP.t:<mode> = ger";

const NOUN: &str = "
    NP.b:<agr> = N.t:<agr>
    NP.b:<case> = N.t:<case>";

fn release() -> Folder {
    let tree = |name: &str, equations: &str, root: String| {
        format!("(\"{name}\" :UNIFICATION-EQUATIONS \"{equations}\")\n{root}\n")
    };
    let anchor = |label| node(label, "", ":headp T", &[]);
    let (subject, foot) = (node("NP", "0", ":substp T", &[]), node("VP", "", ":footp T", &[]));
    let clause = |below: &[&str]| node("S", "r", "", &[&subject, &node("VP", "", "", below)]);
    let trees = [
        tree("\u{2}nx0V", CLAUSE, clause(&[&anchor("V")])),
        tree("\u{2}nx0Vpl", CLAUSE, clause(&[&anchor("V"), &anchor("PL")])),
        tree("\u{3}Vvx", AUXILIARY, node("VP", "r", "", &[&anchor("V"), &foot])),
        tree("\u{2}NXN", NOUN, node("NP", "", "", &[&anchor("N")])),
    ];
    let folder = Folder::new();
    folder.write("grammar/all.trees", trees.concat());
    folder.write("tiny.gram", "(defgrammar tiny (:start-feature \"<mode> = ind/imp\"))");
    folder.write("syntax_morph.mapping", "N -> N\nV -> V\nPL -> PL\n");
    folder.write("morphology/words.flat", MORPHOLOGY);
    folder.write("syntax/templates.lex", TEMPLATES);
    folder.write("syntax/entries.flat", ENTRIES);
    folder.write("syntax/syndefaults.dat", "<<INDEX>>%s<<ENTRY>>%s<<POS>>N<<TREES>>\u{2}NXN\n");
    folder
}

/// Each has one derivation without features, so that it is they that tell the two kinds apart.
#[track_caller]
fn assert_features_decide(good: &[&str], bad: &[&str]) {
    let folder = release();
    let mut without =
        Grammar::load(folder.path("")).unwrap().parser(Options::new().features(false));
    let mut expected = Vec::new();
    for &sentence in good.iter().chain(bad) {
        assert_eq!(count(&without.parse(&Sentence::new(sentence))), "1", "{sentence:?}");
        expected.push((sentence, u32::from(good.contains(&sentence))));
    }
    assert_release_parses(&folder, &expected);
}

#[test]
fn equations_of_trees_meet_the_templates_of_the_morphology() {
    assert_features_decide(
        &["he sleeps", "dogs sleep"],
        &["he sleep", "dogs sleeps", "him sleeps"],
    );
}

#[test]
fn a_word_with_several_analyses_needs_one_that_fits_and_counts_once() {
    assert_features_decide(&["sheep sleeps", "sheep sleep", "sheep rest"], &["sheep sleeping"]);
}

#[test]
fn the_start_condition_allows_each_of_its_values_and_can_force_an_adjunction() {
    assert_features_decide(&["dogs rest", "he is sleeping"], &["he sleeping", "he is sleeps"]);
}

#[test]
fn a_template_of_an_entry_constrains_the_node_that_it_names() {
    assert_features_decide(&["dogs met"], &["he met"]);
}

#[test]
fn several_anchors_take_the_features_of_the_entry_that_has_them_all() {
    assert_features_decide(&["dogs split up", "he split off"], &["he split up", "dogs split off"]);
}
