//! Small grammars in the XML that XMG writes.

use rangeguide::{Grammar, Loader};
use serde_json::json;

use super::assert_error;
use crate::support::{Folder, assert_mentions, assert_refused, assert_sentences, rcg};

/// From pairs such as `num=sg`, `num=sg|pl` and `num=@N`, the last of which is a variable.
pub fn features(pairs: &str) -> String {
    let symbol = |atom: &str| format!(r#"<sym value="{atom}"/>"#);
    let feature = |pair: &str| {
        let (name, value) = pair.split_once('=').unwrap();
        let value = match value {
            _ if value.starts_with('@') => format!(r#"<sym varname="{value}"/>"#),
            _ if value.contains('|') => {
                format!("<vAlt>{}</vAlt>", value.split('|').map(symbol).collect::<String>())
            }
            _ => symbol(value),
        };
        format!(r#"<f name="{name}">{value}</f>"#)
    };
    pairs.split_whitespace().map(feature).collect()
}

pub fn structure(pairs: &str) -> String {
    format!("<fs>{}</fs>", features(pairs))
}

fn nested(name: &str, pairs: &str) -> String {
    format!(r#"<f name="{name}">{}</f>"#, structure(pairs))
}

/// Its name is its category.
pub fn node(kind: &str, category: &str, more: &str, children: &[&str]) -> String {
    let (cat, children) = (features(&format!("cat={category}")), children.concat());
    format!(
        r#"<node type="{kind}" name="{category}"><narg><fs>{cat}{more}</fs></narg>{children}</node>"#
    )
}

pub fn leaf(kind: &str, category: &str, pairs: &str) -> String {
    node(kind, category, &features(pairs), &[])
}

pub fn entry(name: &str, family: &str, root: &str, rest: &str) -> String {
    format!(
        r#"<entry name="{name}"><family>{family}</family><tree id="{name}">{root}</tree>{rest}</entry>"#
    )
}

pub fn lemma(name: &str, category: &str, family: &str, inside: &str) -> String {
    let anchor = format!(r#"<anchor tree_id="family[@name={family}]">{inside}</anchor>"#);
    format!(r#"<lemma name="{name}" cat="{category}">{anchor}</lemma>"#)
}

const FRAME: &str = r#"<frame><fs coref="@E"><f name="actor"><sym varname="@X"/></f></fs></frame>"#;
const SEMANTIC_CLASS: &str = r#"<sem><semclass name="sleeping"/></sem>"#;

fn trees() -> String {
    let (subject, verb) = (leaf("subst", "np", "num=@N"), leaf("anchor", "v", "num=@N mode=@M"));
    let halves = nested("top", "mode=fin") + &nested("bot", "mode=@M");
    let verb_phrase = node("std", "vp", &halves, &[&verb]);
    let clause = |parts: &[&str]| node("std", "s", "", parts);
    let order = |value| format!("<interface>{}</interface>", structure(&format!("order={value}")));
    let modal = [leaf("anchor", "aux", ""), node("foot", "vp", &nested("top", "mode=base"), &[])];
    let particle = leaf("coanchor", "prt", "");
    let entries = [
        entry("plain", "verb", &clause(&[&subject, &verb_phrase]), &(order("sv") + FRAME)),
        entry("inverted", "verb", &clause(&[&verb_phrase, &subject]), &order("vs")),
        entry("particle", "phrasal", &clause(&[&subject, &verb_phrase, &particle]), ""),
        entry(
            "noun",
            "noun",
            &node("std", "np", &features("num=@N"), &[&leaf("anchor", "n", "num=@N")]),
            "",
        ),
        entry(
            "modal",
            "modal",
            &node("std", "vp", &nested("bot", "mode=fin"), &[&modal.concat()]),
            "",
        ),
        entry(
            "expletive",
            "none",
            &node("std", "np", &features("num=sg"), &[&leaf("lex", "it", "")]),
            "",
        ),
    ];
    format!("<grammar>{}</grammar>", entries.concat())
}

fn lemmas() -> String {
    let filter = format!("<filter>{}</filter>", structure("order=sv"));
    let equation =
        format!(r#"<equation type="top" node_id="np">{}</equation>"#, structure("num=pl"));
    let coanchor =
        |word| format!(r#"<coanchor node_id="prt" cat="prt"><lex>{word}</lex></coanchor>"#);
    let lemmas = [
        lemma("sleep", "v", "verb", &(filter + SEMANTIC_CLASS)),
        lemma("come", "v", "verb", ""),
        lemma("meet", "v", "verb", &equation),
        lemma("wake", "v", "phrasal", &coanchor("up")),
        lemma("doze", "v", "phrasal", &coanchor("off")),
        lemma("dog", "n", "noun", ""),
        lemma("sheep", "n", "noun", ""),
        lemma("can", "aux", "modal", ""),
    ];
    format!("<mcgrammar><lemmas>{}</lemmas></mcgrammar>", lemmas.concat())
}

fn morphs() -> String {
    let morph = |(word, lemma, category, pairs)| {
        let reference = format!(r#"<lemmaref name="{lemma}" cat="{category}">"#);
        format!(r#"<morph lex="{word}">{reference}{}</lemmaref></morph>"#, structure(pairs))
    };
    let morphs = [
        ("sleeps", "sleep", "v", "mode=fin num=sg"),
        ("sleep", "sleep", "v", "mode=fin num=pl"),
        ("sleep", "sleep", "v", "mode=base"),
        ("came", "come", "v", "mode=fin"),
        ("met", "meet", "v", "mode=fin"),
        ("woke", "wake", "v", "mode=fin"),
        ("dozed", "doze", "v", "mode=fin"),
        ("dog", "dog", "n", "num=sg"),
        ("dogs", "dog", "n", "num=pl"),
        ("sheep", "sheep", "n", "num=sg|pl"),
        ("twins", "dog", "n", "num=dual|pl"),
        ("can", "can", "aux", ""),
    ];
    format!("<mcgrammar><morphs>{}</morphs></mcgrammar>", morphs.map(morph).concat())
}

fn files() -> Folder {
    let folder = Folder::new();
    folder.write("grammar.xml", trees());
    folder.write("lemma.xml", lemmas());
    folder.write("morph.xml", morphs());
    folder
}

#[test]
fn a_feature_inside_top_or_bot_goes_before_the_same_outside() {
    let count = |subject: &str| {
        let slot = node("subst", "np", subject, &[]);
        let noun = node("std", "np", &features("num=pl"), &[&leaf("lex", "dogs", "")]);
        let entries =
            entry("s", "s", &node("std", "s", "", &[&slot]), "") + &entry("n", "n", &noun, "");
        Grammar::from_text(&format!("<grammar>{entries}</grammar>")).unwrap().parse("dogs").count()
    };
    assert_eq!(count(&features("num=sg")).unwrap().to_string(), "0");
    let both = features("num=sg") + &nested("top", "num=pl") + &nested("bot", "num=pl");
    assert_eq!(count(&both).unwrap().to_string(), "1");
    let open = r#"<f name="num"><vAlt><sym value="sg"/><sym varname="@N"/></vAlt></f>"#;
    assert_eq!(count(open).unwrap().to_string(), "1");
}

#[test]
fn a_family_may_be_named_in_quotes() {
    let folder = files();
    folder.write("lemma.xml", lemmas().replace("=verb]", "='verb']"));
    assert_sentences(&Grammar::load(folder.path("")).unwrap(), &[("dog sleeps", 1)]);
}

/// By the folder, and by the grammar file.
#[track_caller]
fn assert_parses(sentences: &[(&str, u32)]) {
    let folder = files();
    for name in ["", "grammar.xml"] {
        assert_sentences(&Grammar::load(folder.path(name)).unwrap(), sentences);
    }
}

/// A grammar that needs no lexicon.
fn load(entries: &[&str]) -> Result<Grammar, rangeguide::Error> {
    Grammar::load(
        Folder::new().write("alone.xml", format!("<grammar>{}</grammar>", entries.concat())),
    )
}

#[test]
fn variables_carry_the_features_of_the_morph_file() {
    assert_parses(&[("dog sleeps", 1), ("dogs sleep", 1), ("dogs sleeps", 0)]);
}

#[test]
fn an_adjunction_parts_top_from_bot() {
    assert_parses(&[("dog sleep", 0), ("dog can sleep", 1), ("dog can sleeps", 0)]);
}

#[test]
fn alternatives_allow_each_of_their_atoms_and_no_other() {
    assert_parses(&[("sheep sleeps", 1), ("sheep sleep", 1), ("twins sleeps", 0)]);
}

#[test]
fn a_filter_keeps_the_trees_whose_interface_fits() {
    assert_parses(&[("dog came", 1), ("came dog", 1), ("sleeps dog", 0)]);
}

#[test]
fn an_equation_constrains_the_node_that_it_names() {
    assert_parses(&[("dogs met", 1), ("dog met", 0)]);
}

#[test]
fn a_co_anchor_takes_the_word_of_its_own_lemma() {
    assert_parses(&[
        ("dog woke up", 1),
        ("dog dozed off", 1),
        ("dog woke off", 0),
        ("dog woke", 0),
    ]);
}

/// With other entries in the grammar file, and other lemmas.
fn load_with(entries: &str, more_lemmas: &str) -> Grammar {
    let folder = files();
    folder.write("grammar.xml", trees().replace("</grammar>", &format!("{entries}</grammar>")));
    folder.write("lemma.xml", lemmas().replace("</lemmas>", &format!("{more_lemmas}</lemmas>")));
    folder.write(
        "frames.xml",
        r#"<grammar><entry name="f"><family>f</family><tree/></entry></grammar>"#,
    );
    Grammar::load(folder.path("")).unwrap()
}

#[test]
fn a_tree_without_an_anchor_takes_part_only_if_a_lemma_names_its_family() {
    assert_parses(&[("it sleeps", 0)]);
    let grammar = load_with("", &lemma("it", "n", "none", ""));
    assert_sentences(&grammar, &[("it sleeps", 1), ("it sleep", 0)]);
}

#[test]
fn helper_classes_and_entries_without_a_tree_are_left_out_and_counted() {
    let fragment = node("std", "s", "", &[r#"<node type="anchor"/>"#]);
    let entries = entry("Subject", "Subject", &leaf("subst", "np", ""), "")
        + &entry("Fragment", "Fragment", &fragment, "")
        + &entry("Bare", "Bare", "", "");
    let grammar = load_with(&entries, &lemma("be", "v", "absent", ""));
    assert_sentences(&grammar, &[("dog sleeps", 1)]);
    assert_mentions(
        &grammar.warnings().concat(),
        &[
            "3 entries that no lemma can select are left out: `expletive`, `Subject`, `Fragment`",
            "1 entry has no tree: `Bare`",
            "1 family that lemmas name has no tree: `absent`",
        ],
    );
}

#[test]
fn a_childless_node_is_a_substitution_node_and_an_entry_needs_no_name() {
    let clause = node("std", "s", "", &[&leaf("std", "np", ""), &leaf("lex", "runs", "")]);
    let name = node("std", "np", "", &[&leaf("lex", "Ann", "")]);
    let nameless = |root| format!("<entry><family>f</family><tree>{root}</tree></entry>");
    let grammar = load(&[&nameless(clause), &nameless(name)]).unwrap();
    assert_sentences(&grammar, &[("Ann runs", 1), ("runs", 0)]);
    let tree = grammar.parse("Ann runs").trees().next().unwrap().unwrap();
    assert_eq!(tree.to_string(), "(f_0[runs/2] (f_1[Ann/1]@1))");
}

#[test]
fn a_tree_that_lacks_a_node_which_its_lemma_names_is_dropped() {
    let clause = |more: &str| node("std", "s", "", &[&leaf("anchor", "v", ""), more]);
    let entries = entry("alone", "mixed", &clause(""), "")
        + &entry("with_anchor", "mixed", &clause(&leaf("coanchor", "prt", "")), "")
        + &entry("with_word", "mixed", &clause(&leaf("lex", "on", "")), "");
    let lemmas = lemma("come", "v", "mixed", r#"<coanchor node_id="prt"><lex>in</lex></coanchor>"#)
        + &lemma("meet", "v", "mixed", r#"<equation node_id="on"><fs/></equation>"#);
    let sentences = [("came in", 1), ("came", 0), ("came on", 0), ("met on", 1), ("met", 0)];
    assert_sentences(&load_with(&entries, &lemmas), &sentences);
}

#[test]
fn a_star_adds_its_daughters_anywhere_among_those_of_its_category() {
    let words = [leaf("lex", "Ann", ""), leaf("lex", "runs", "")].concat();
    let sister = |word, pairs| {
        entry(word, "", &node("star", "s", &features(pairs), &[&leaf("lex", word, "")]), "")
    };
    let clause = entry("run", "", &node("std", "s", &features("tense=now"), &[&words]), "");
    let grammar = load(&[
        &clause,
        &sister("often", ""),
        &sister("today", "tense=now"),
        &sister("once", "tense=past"),
    ]);
    let grammar = Loader::new().load_bytes(&grammar.unwrap().to_bytes()).unwrap();
    let accepted =
        ["Ann runs", "Ann often runs", "today Ann runs often", "Ann often today often runs"];
    assert_sentences(&grammar, &accepted.map(|sentence| (sentence, 1)));
    assert_sentences(&grammar, &[("often", 0), ("Ann once runs", 0)]);
    let tree = grammar.parse("Ann often today runs").trees().next().unwrap().unwrap();
    assert_eq!(tree.derived().unwrap().to_string(), "(s Ann often today runs)");
    assert_mentions(&tree.to_string(), &["today[today/3]@1+ "]);
}

const LEMMA_TEXT: &str = "% Verbs\n*ENTRY: sleep\n*CAT: v\n*SEM:\n*ACC: 1\n*FAM: verb\n\
    *FILTERS: [order = sv]\n*EX: {}\n*EQUATIONS:\n*COANCHORS:\n\n\
    *ENTRY : wake\n*CAT : v\n*FAM : phrasal\n*EQUATIONS:\nnp -> top.num = pl|dual\nanc -> mode = fin\n\
    *COANCHORS:\nprt -> up/prt\n\n*ENTRY: dog\n*CAT: n\n*FAM: noun\n";
const FORM_TEXT: &str = "sleeps\tsleep\t[pos = v; mode = fin; num = sg;]\nwoke wake [pos=v]\n\
    dog  dog  [pos = n; num = sg] % one\ndogs  dog  [pos = n; num = pl]\n";

fn load_texts(lemmas: &str, forms: &str) -> Result<Grammar, rangeguide::Error> {
    let folder = Folder::new();
    folder.write("trees.xml", trees());
    folder.write("words.lex", lemmas);
    folder.write("words.mph", forms);
    Grammar::load(folder.path(""))
}

#[test]
fn the_lexicon_may_be_in_texts() {
    assert_sentences(
        &load_texts(LEMMA_TEXT, FORM_TEXT).unwrap(),
        &[
            ("dog sleeps", 1),
            ("dogs sleeps", 0),
            ("sleeps dog", 0),
            ("dogs woke up", 1),
            ("dog woke up", 0),
        ],
    );
}

#[test]
fn errors_in_the_texts_give_their_place_and_cause() {
    for (lemmas, forms, parts) in [
        ("*ENTRY: a\n*FAMM: verb", FORM_TEXT, ["words.lex:2:2", "`FAM`"]),
        ("*ENTRY: a\n*FAM: verb", FORM_TEXT, ["words.lex:1:9", "no `*CAT`"]),
        ("*ENTRY: a\n*COANCHORS:\nprt -> up", FORM_TEXT, ["words.lex:3:8", "its category"]),
        (LEMMA_TEXT, "a a [num = sg]", ["words.mph:1:1", "no `pos`"]),
        (LEMMA_TEXT, "a a [pos = ; num = sg]", ["words.mph:1:12", "a value"]),
    ] {
        assert_refused(load_texts(lemmas, forms), &parts);
    }
}

#[test]
fn a_coref_shares_a_whole_structure() {
    let shared = |category| node("subst", category, r#"<f name="agr"><fs coref="@A"/></f>"#, &[]);
    let word = |category, word, pairs| {
        entry(
            word,
            "",
            &node("std", category, &nested("agr", pairs), &[&leaf("lex", word, "")]),
            "",
        )
    };
    let grammar = load(&[
        &entry("clause", "", &node("std", "s", "", &[&shared("np"), &shared("vp")]), ""),
        &word("np", "we", "num=pl person=1"),
        &word("vp", "are", "num=pl"),
        &word("vp", "am", "num=sg person=1"),
    ]);
    assert_sentences(&grammar.unwrap(), &[("we are", 1), ("we am", 0)]);
}

#[test]
fn the_trees_of_an_mcset_attach_together_unless_it_is_non_local() {
    let sites = [leaf("subst", "x", ""), leaf("subst", "y", "")].concat();
    let host = entry("host", "", &node("std", "s", "", &[&sites]), "");
    let set = |words: [&str; 2], attributes: &str| {
        let part =
            |cat, word| entry(word, "", &node("std", cat, "", &[&leaf("lex", word, "")]), "");
        let (first, second) = (part("x", words[0]), part("y", words[1]));
        format!(r#"<mcset id="{}" {attributes}>{first}{second}</mcset>"#, words.join("_"))
    };
    let grammar = load(&[&host, &set(["either", "or"], ""), &set(["neither", "nor"], "")]);
    assert_sentences(&grammar.unwrap(), &[("either or", 1), ("neither nor", 1), ("either nor", 0)]);
    let refused = load(&[&host, &set(["either", "or"], r#"type="non-local""#)]);
    assert_refused(refused, &["`either_or` is non-local"]);
}

#[test]
fn lexicon_files_elsewhere_have_to_be_linked() {
    let folder = Folder::new();
    let grammar = folder.write("trees/all.xml", trees());
    let (lemmas, morphs) = (folder.write("a/l.xml", lemmas()), folder.write("b/m.xml", morphs()));
    assert_refused(Grammar::load(&grammar), &["no lemma file"]);
    assert_refused(Loader::new().link(&lemmas).load(&grammar), &["no morph file"]);
    let linked = ["parse", &grammar, "--link", &morphs, "--link", &lemmas, "--format=json"];
    let run = rcg(&[&linked[..], &["-sdog sleeps", "-sdogs sleeps"]].concat());
    assert_eq!(run.column("status"), ["accepted", "rejected"]);
}

#[test]
fn semantics_reach_the_json_as_they_are_written() {
    let run = rcg(&["parse", &files().path(""), "--format=json", "-sdog sleeps", "-scame dog"]);
    let of_verb = json!({"tree": "plain", "words": ["sleeps"], "markup": [FRAME, SEMANTIC_CLASS]});
    assert_eq!(run.objects()[0]["semantics"], json!([[of_verb]]));
    assert_eq!(run.column("status")[1], "accepted");
    assert_eq!(run.objects()[1].get("semantics"), None);
}

#[test]
fn errors_give_their_place_and_cause() {
    let with_root =
        |root: &str| format!("<grammar>{}</grammar>", entry("t", "", &format!("\n  {root}"), ""));
    for (text, place, cause) in [
        ("<grammar>\n  <entry></tree>\n</grammar>".into(), "2:10", "not well-formed XML"),
        ("<grammar>\n  <entry/>\n</grammar>".into(), "1:1", "no `entry` with a tree"),
        (with_root(&node("twig", "s", "", &[&leaf("lex", "a", "")])), "2:3", "no type of node"),
        (with_root(&leaf("twig", "s", "")), "2:3", "`twig` is no type of node"),
        (with_root(r#"<node type="subst"/>"#), "2:3", "`cat`"),
    ] {
        assert_error("bad.xml", &text, place, cause);
    }
}

#[test]
fn a_file_that_is_cut_short_is_refused_at_its_end() {
    assert_error(
        "cut.xml",
        "<grammar>\n<entry name=\"t\">\n<tree id=\"t",
        "3:12",
        "not well-formed XML",
    );
}
