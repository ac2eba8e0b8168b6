//! A tiny release in the layout of the XTAG Research Group's.

use rangeguide::{Grammar, Loader, Options, Sentence};

use crate::support::{
    Folder, assert_mentions, assert_refused, assert_sentences, count_at_every_level,
};

/// A node, from its label, its subscript, its properties and its children.
pub fn node(label: &str, subscript: &str, properties: &str, children: &[&str]) -> String {
    format!(r#"(((("{label}" . "{subscript}")) {properties}) {})"#, children.join(" "))
}

fn tree(name: &str, root: &str) -> String {
    format!("(\"{name}\" :COMMENTS \"a (comment\" :SHAPE NIL)\n{root}\n")
}

fn release() -> Folder {
    let anchor = |label| node(label, "", ":headp T", &[]);
    let noun_phrase = |subscript| node("NP", subscript, ":substp T", &[]);
    let clause = |subject: &str, properties, verb_phrase: &[&str]| {
        node("S", "r", "", &[subject, &node("VP", "", properties, verb_phrase)])
    };
    let (subject, verb, empty) = (noun_phrase("0"), anchor("V"), node("\u{6}", "", "", &[]));
    let intransitive = tree("\u{2}nx0V", &clause(&subject, "", &[&verb]))
        + &tree("\u{2}Inx0V", &clause(&empty, ":constraints \"NA\"", &[&verb]));
    let particle = clause(&subject, "", &[&verb, &noun_phrase("1"), &anchor("PL")]);
    let adverb = node("VP", "r", "", &[&anchor("Ad"), &node("VP", "", ":footp T", &[])]);
    let single =
        tree("\u{2}NXN", &node("NP", "", "", &[&anchor("N")])) + &tree("\u{3}ARBvx", &adverb);

    let folder = Folder::new();
    folder.write("grammar/Tnx0V.trees", intransitive);
    folder.write("grammar/Tnx0Vnx1_pl.trees", tree("\u{2}nx0Vnx1pl", &particle));
    folder.write("grammar/lex.trees", single);
    folder.write("syntax_morph.mapping", "N -> N PropN\nV -> V\nAd -> Adv\nPL -> Part\n");
    folder.write(
        "morphology/words.flat",
        "Kim \t\tKim\tPropN 3sg\nsleep \t\tsleep\tV INF#sleep\tN 3sg\nsleeps \t\tsleep\tV 3sg\n\
         picks \t\tpick\tV 3sg\nturns \t\tturn\tV 3sg\nup \t\tup\tPart\noff \t\toff\tPart\n\
         often \t\toften\tAdv\n",
    );
    folder.write(
        "syntax/entries.flat",
        "<<INDEX>>sleep<<ENTRY>>sleep<<POS>>V<<FAMILY>>Tnx0V\n\
         <<INDEX>>sleep<<ENTRY>>sleep<<POS>>V<<TREES>>\u{2}nx0V\n\
         <<INDEX>>pick<<ENTRY>>pick<<POS>>V<<ENTRY>>up<<POS>>PL<<FAMILY>>Tnx0Vnx1Pl\n\
         <<INDEX>>turn<<ENTRY>>turn<<POS>>V<<ENTRY>>off<<POS>>PL<<FAMILY>>Tnx0Vnx1Pl\n",
    );
    folder.write(
        "syntax/syndefaults.dat",
        "<<INDEX>>%s<<ENTRY>>%s<<POS>>N<<TREES>>\u{2}NXN\n\
         <<INDEX>>%s<<ENTRY>>%s<<POS>>Ad<<TREES>>\u{3}ARBvx\n",
    );
    folder
}

#[track_caller]
fn assert_parses(sentences: &[(&str, u32)]) {
    assert_release_parses(&release(), sentences);
}

/// From the source, and from the tables that it compiles to.
#[track_caller]
pub fn assert_release_parses(folder: &Folder, sentences: &[(&str, u32)]) {
    let (source, tables) = (Grammar::load(folder.path("")).unwrap(), folder.path("tiny.rcgt"));
    assert_sentences(&source, sentences);
    source.save(&tables).unwrap();
    assert_sentences(&Grammar::load(tables).unwrap(), sentences);
}

#[test]
fn a_tree_that_two_entries_select_counts_once() {
    assert_parses(&[("Kim sleeps", 1)]);
}

#[test]
fn all_anchors_of_a_tree_come_from_one_entry() {
    assert_parses(&[
        ("Kim picks Kim up", 1),
        ("Kim turns Kim off", 1),
        ("Kim picks Kim off", 0),
        ("Kim picks Kim", 0),
    ]);
}

#[test]
fn only_the_other_anchor_of_the_same_entry_is_predicted() {
    let grammar = Grammar::load(release().path("")).unwrap();
    for (verb, particle) in [("picks", "up"), ("turns", "off")] {
        let mut prefix = grammar.prefix().unwrap();
        assert!(["Kim", verb, "Kim"].iter().all(|word| prefix.push(word).unwrap()));
        assert_eq!(prefix.next().unwrap(), [particle]);
    }
}

#[test]
fn anchors_of_different_entries_do_not_pair_up_across_a_dag() {
    let grammar = Grammar::load(release().path("")).unwrap();
    let sentence = Sentence::from_lattice("Kim ( picks | turns ) Kim ( up | off )").unwrap();
    assert_eq!(count_at_every_level(&grammar, &sentence), "2");
}

#[test]
fn a_word_without_an_entry_takes_the_default_trees() {
    assert_parses(&[("Kim often sleeps", 1), ("sleep sleeps", 1)]);
}

#[test]
fn an_unknown_word_is_a_noun_unless_its_lower_case_is_known() {
    assert_parses(&[("wug sleeps", 1), ("Kim wug", 0), ("Kim Sleeps", 1)]);
}

#[test]
fn an_empty_leaf_takes_no_word_and_nothing_adjoins_at_an_na_node() {
    assert_parses(&[("sleep", 1), ("often sleep", 0)]);
}

#[test]
fn errors_give_their_place_and_cause() {
    for (file, text, place, cause) in [
        ("grammar/bad.trees", "(\"bad\")\n((((\"S\" \"r\"))))", "2:9", "expected `.`"),
        ("morphology/bad.flat", "a a N\nb b", "2:", "a lemma and a part of speech"),
        ("syntax/bad.flat", "<<INDEX>>bad", "1:1", "`<<ENTRY>>` and `<<POS>>`"),
        ("syntax_morph.mapping", "N -> N\nV V", "2:3", "expected `->`"),
    ] {
        let folder = release();
        folder.write(file, text);
        assert_refused(Grammar::load(folder.path("")), &[&format!("{file}:{place}"), cause]);
    }
}

#[test]
fn another_folder_is_refused() {
    assert_refused(Grammar::load(Folder::new().path("")), &["not an XTAG release"]);
}

#[test]
fn symbols_have_no_case_and_a_comment_sets_no_start_condition() {
    let folder = release();
    let noun = node("NP", "", ":SUBSTP nil", &[&node("N", "", ":HEADP t", &[])]);
    folder.write("grammar/lex.trees", tree("\u{2}NXN", &noun));
    folder.write("tiny.gram", ";; :start-feature \"<a> = b <a> = c\"\n");
    assert_release_parses(&folder, &[("Kim sleeps", 1)]);
}

fn append(folder: &Folder, file: &str, more: &str) {
    folder.write(file, std::fs::read_to_string(folder.path(file)).unwrap() + more);
}

/// The derived tree of a typed sentence, or the cause of its rejection.
fn first_tree(grammar: &Grammar, text: &str) -> String {
    let parse = grammar.parse(text);
    let first = parse.trees().next().map(|tree| tree.unwrap().derived().unwrap().to_string());
    first.or(parse.message()).unwrap()
}

#[test]
fn families_that_differ_in_case_are_different() {
    let folder = release();
    let reversed =
        node("S", "", "", &[&node("V", "", ":headp T", &[]), &node("NP", "", ":substp T", &[])]);
    folder.write("grammar/Tnx0v.trees", tree("\u{2}Vnx0", &reversed));
    append(&folder, "syntax/entries.flat", "<<INDEX>>go<<ENTRY>>go<<POS>>V<<FAMILY>>Tnx0v\n");
    assert_release_parses(&folder, &[("go Kim", 1), ("Kim go", 0), ("sleeps Kim", 0)]);
}

#[test]
fn a_tag_that_the_mapping_lacks_stays_as_it_is() {
    let folder = release();
    folder.write("syntax_morph.mapping", "");
    let grammar = Grammar::load(folder.path("")).unwrap();
    assert_eq!(first_tree(&grammar, "sleep sleeps"), "(S (NP (N sleep)) (VP (V sleeps)))");
    assert_mentions(&grammar.warnings().concat(), &["tags are not in syntax_morph.mapping"]);
}

#[test]
fn the_gram_file_says_which_morphology_counts() {
    let folder = release();
    folder.write("morphology/other.flat", "slept \t\tsleep\tV PAST\n");
    assert_release_parses(&folder, &[("Kim slept", 1)]);
    folder.write("tiny.gram", "(defgrammar tiny (:morphology-files \"words\"))");
    assert_release_parses(&folder, &[("Kim slept", 0), ("Kim sleeps", 1)]);
    let warnings = Grammar::load(folder.path("")).unwrap().warnings().concat();
    assert_mentions(&warnings, &["1 file is not read", "other.flat"]);
}

#[test]
fn what_cannot_be_matched_is_counted() {
    let folder = release();
    let entries = "<<INDEX>>sleep<<ENTRY>>sleep<<POS>>V<<FAMILY>>Tnone Tnor<<FEATURES>>#absent\n\
                   <<INDEX>>often<<ENTRY>>often<<POS>>Ad<<FAMILY>>Tnx0V\n";
    append(&folder, "syntax/entries.flat", entries);
    assert_mentions(
        &Grammar::load(folder.path("")).unwrap().warnings().concat(),
        &[
            "2 trees or families that entries name do not exist: `Tnone`, `Tnor`",
            "2 entries select no tree: `sleep`, `often`",
            "`#absent`",
        ],
    );
}

#[test]
fn an_empty_anchor_takes_no_word_unless_such_entries_are_left_out() {
    let folder = release();
    let entry = "<<INDEX>>pick<<ENTRY>>pick<<POS>>V<<ENTRY>>\u{6}<<POS>>PL<<FAMILY>>Tnx0Vnx1Pl\n";
    append(&folder, "syntax/entries.flat", entry);
    let sentences = [("Kim picks Kim", 1), ("Kim picks Kim up", 1), ("Kim turns Kim", 0)];
    assert_release_parses(&folder, &sentences);
    let without = Loader::new().empty_anchors(false).load(folder.path("")).unwrap();
    assert_sentences(&without, &[("Kim picks Kim", 0), ("Kim picks Kim up", 1)]);
}

#[test]
fn a_linked_file_adds_and_removes_entries_and_forms() {
    let (folder, elsewhere) = (release(), Folder::new());
    let mends = ";; Two more words, and one less\n\
                 <<INDEX>>doze<<ENTRY>>doze<<POS>>V<<FAMILY>>Tnx0V\n\
                 dozed \t\tdoze\tV PAST\n\
                 <<INDEX>>turn<<ENTRY>>turn<<POS>>V<<ENTRY>>off<<POS>>PL\n";
    let load = |text| Loader::new().link(elsewhere.write("mends.flat", text)).load(folder.path(""));
    let sentences =
        [("Kim dozed", 1), ("Kim doze", 1), ("Kim turns Kim off", 0), ("Kim sleeps", 1)];
    assert_sentences(&load(mends).unwrap(), &sentences);
    let misspelled = "<<INDEX>>doze<<ENTRY>>doze<<POS>>V<<FAMILY>>Tnx0W";
    assert_refused(load(misspelled), &["mends.flat:1:", "`Tnx0W`", "`Tnx0V`"]);
}

#[test]
fn punctuation_comes_off_although_an_unknown_word_would_be_a_noun() {
    let grammar = Grammar::load(release().path("")).unwrap();
    let tokens =
        |text| Vec::from_iter(grammar.parser(Options::new()).tokenize(text).tokens()).join(" ");
    assert_eq!(tokens("Kim picks sleep."), "Kim picks sleep");
    assert_eq!(tokens("(Kim) sleeps ."), "( Kim ) sleeps");
    assert_eq!(tokens("Kim,wug sleeps"), "Kim , wug sleeps");
}

#[test]
fn a_word_without_its_co_anchor_is_not_called_unknown() {
    let grammar = Grammar::load(release().path("")).unwrap();
    let cause =
        "\"picks\" (token 2) lacks its co-anchor: the lexicon has it only together with \"up\"";
    assert_eq!(first_tree(&grammar, "Kim picks Kim"), cause);
}
