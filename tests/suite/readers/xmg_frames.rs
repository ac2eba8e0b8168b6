//! Frames and flat semantics in XMG's grammars.

use rangeguide::{Grammar, Loader, Options, Status};
use serde_json::{Value, json};

use super::xmg::{entry, features, leaf, lemma, node, structure};
use crate::support::{Folder, assert_mentions, assert_sentences, rcg};

fn types(names: &str) -> String {
    let types = names.split_whitespace().map(|name| format!(r#"<type val="{name}"/>"#));
    format!("<ctype>{}</ctype>", types.collect::<String>())
}

fn path(names: &str) -> String {
    let attributes = names.split_whitespace().map(|name| format!(r#"<attr val="{name}"/>"#));
    format!("<path>{}</path>", attributes.collect::<String>())
}

fn frame(variable: &str, names: &str, pairs: &str) -> String {
    format!(r#"<frame><fs coref="{variable}">{}{}</fs></frame>"#, types(names), features(pairs))
}

fn interface(pairs: &str) -> String {
    format!("<interface>{}</interface>", structure(pairs))
}

fn constraints(more: &[(String, String)]) -> String {
    let usual = [
        (types("person"), types("animate")),
        (types("stone animate"), types("false")),
        (types("seeing"), path("actor") + &types("animate")),
        (path("actor"), path("actor") + &path("agent")),
    ];
    let rule = |(antecedent, consequent): &(String, String)| {
        format!(
            "<constraint><antecedent>{antecedent}</antecedent><consequent>{consequent}</consequent></constraint>"
        )
    };
    let rules: String = usual.iter().chain(more).map(rule).collect();
    format!("<type_info><hierarchy/><type_constraints>{rules}</type_constraints></type_info>")
}

/// "Rock" is a stone or a person. An apposition is the same thing as its noun.
fn files() -> Folder {
    let slot = |variable| leaf("subst", "np", &format!("i={variable}"));
    let clause = node("std", "s", "", &[&slot("@X"), &leaf("anchor", "v", ""), &slot("@Y")]);
    let phrase = |parts: &[&str]| node("std", "np", &features("i=@I"), parts);
    let (noun, foot) = (leaf("anchor", "n", ""), leaf("foot", "np", "i=@I"));
    let trees = [
        entry(
            "clause",
            "verb",
            &clause,
            &(frame("@E", "", "actor=@X theme=@Y") + &interface("e=@E")),
        ),
        entry("noun", "noun", &phrase(&[&noun]), &interface("i=@I")),
        entry("apposition", "noun", &phrase(&[&foot, &noun]), &interface("i=@I")),
    ];
    let class = |name, key: &str, names, pairs| {
        entry(name, name, "", &(frame("@F", names, pairs) + &interface(&format!("{key}=@F"))))
    };
    let classes = [
        class("sees", "e", "seeing", ""),
        class("Ann", "i", "person", "name=Ann"),
        class("Bo", "i", "person", "name=Bo"),
        class("egoist", "i", "person", "idol=@F"),
        class("stone", "i", "stone", ""),
        class("Rock", "i", "stone", ""),
        class("Rock", "i", "person", ""),
    ];
    let (mut lemmas, mut forms) = (String::new(), String::new());
    for word in ["sees", "Ann", "Bo", "egoist", "stone", "Rock"] {
        let (category, family) = if word == "sees" { ("v", "verb") } else { ("n", "noun") };
        lemmas +=
            &lemma(word, category, family, &format!(r#"<sem><semclass name="{word}"/></sem>"#));
        forms += &format!("{word} {word} [pos = {category}]\n");
    }
    let folder = Folder::new();
    folder.write("syntax.xml", format!("<grammar>{}</grammar>", trees.concat()));
    folder.write("meanings.xml", format!("<grammar>{}</grammar>", classes.concat()));
    folder.write("lemma.xml", format!("<lemmas>{lemmas}</lemmas>"));
    folder.write("forms.mph", forms);
    folder.write("more.mac", constraints(&[]));
    folder
}

fn compiled(folder: &Folder) -> Grammar {
    Loader::new().load_bytes(&Grammar::load(folder.path("")).unwrap().to_bytes()).unwrap()
}

#[test]
fn frames_rule_derivations_out_unless_features_are_off() {
    let grammar = compiled(&files());
    let sentences = [
        ("Ann sees stone", 1),
        ("stone sees Ann", 0),
        ("Ann egoist sees Bo", 1),
        ("Ann Bo sees Bo", 0),
        ("Rock sees Rock", 1),
        ("Ann sees Rock stone", 1),
        ("Rock stone sees Ann", 0),
    ];
    assert_sentences(&grammar, &sentences);
    assert!(
        grammar.parser(Options::new().features(false)).parse_text("stone sees Ann").is_accepted()
    );
}

#[test]
fn only_the_derivations_whose_frames_unify_are_counted() {
    let folder = files();
    let slot = |variable| leaf("subst", "np", &format!("i={variable}"));
    let reversed = node("std", "s", "", &[&slot("@Y"), &leaf("anchor", "v", ""), &slot("@X")]);
    let reversed = entry(
        "fronted",
        "verb",
        &reversed,
        &(frame("@E", "", "actor=@X theme=@Y") + &interface("e=@E")),
    );
    let trees = std::fs::read_to_string(folder.path("syntax.xml")).unwrap();
    folder.write("syntax.xml", trees.replace("</grammar>", &(reversed + "</grammar>")));
    let grammar = compiled(&folder);
    assert_sentences(
        &grammar,
        &[("Ann sees Bo", 2), ("stone sees Ann", 1), ("stone sees stone", 0)],
    );
    let tree = grammar.parse("stone sees Ann").trees().next().unwrap().unwrap();
    assert!(tree.to_string().starts_with("(fronted"), "{tree}");
}

#[test]
fn the_hierarchy_alone_serves_in_an_older_file() {
    let folder = files();
    let actor = format!(
        r#"<constraint>{}<type val="animate"/><val val="@0"/></constraint>"#,
        path("actor")
    );
    let entries = [("animate", ""), ("animate person", ""), ("stone", ""), ("seeing", &actor)].map(
        |(names, inside)| {
            format!("<entry>{}<constraints>{inside}</constraints></entry>", types(names))
        },
    );
    folder.write(
        "more.mac",
        format!("<type_info><hierarchy>{}</hierarchy></type_info>", entries.concat()),
    );
    assert_sentences(&compiled(&folder), &[("Ann sees stone", 1), ("stone sees Ann", 0)]);
}

#[test]
fn constraints_that_add_attributes_for_ever_are_an_error() {
    let folder = files();
    folder.write("more.mac", constraints(&[(types("person"), path("mother") + &types("person"))]));
    let parse = compiled(&folder).parse("Ann sees Bo");
    assert_eq!(parse.status(), Status::Error);
    assert_mentions(&parse.message().unwrap(), &["keeps growing"]);
}

#[test]
fn a_clash_of_frames_is_named() {
    let grammar = compiled(&files());
    let message = |text| grammar.parse(text).message().unwrap();
    assert_eq!(
        message("stone sees Ann"),
        "frames clash: the `actor` and `agent` cannot be `stone` and `animate`"
    );
    assert_mentions(&message("Ann Bo sees Bo"), &["frames clash", "`Ann`", "`Bo`"]);
}

#[test]
fn each_tree_has_its_frame_with_its_cycles() {
    let folder = files();
    let parse = |options: &[&str]| {
        rcg(&[&["parse", &folder.path(""), "-sAnn egoist sees stone"], options].concat())
    };
    let nodes = json!([
        {"types": ["seeing"], "attributes": {"actor": 1, "agent": 1, "theme": 2}},
        {"types": ["animate", "person"], "attributes": {"idol": 1, "name": "Ann"}},
        {"types": ["stone"], "attributes": {}},
    ]);
    let frames = &parse(&["--format=json"]).objects()[0]["frames"];
    assert_eq!(frames, &json!([{"nodes": nodes, "roots": [0], "literals": []}]));
    let outline = "frame:\nseeing\n├─ actor: [1] person\n│  ├─ idol: [1]\n│  └─ name: Ann\n├─ agent: [1]\n└─ theme: stone\n";
    assert_mentions(&parse(&[]).stdout, &[outline]);
    assert_mentions(
        &parse(&["--format=svg", "--tree=frame"]).stdout,
        &["<svg", ">actor: [1] person<"],
    );
}

#[test]
fn flat_semantics_come_out_with_their_variables_bound() {
    let symbol = |text: &str| {
        format!(r#"<sym {}="{text}"/>"#, if text.starts_with('@') { "varname" } else { "value" })
    };
    let literal = |predicate, argument| {
        let parts =
            format!("<predicate>{}</predicate><arg>{}</arg>", symbol(predicate), symbol(argument));
        format!("<semantics><literal>{parts}</literal></semantics>")
    };
    let clause = node("std", "s", "", &[&leaf("subst", "np", "i=@X"), &leaf("anchor", "v", "")]);
    let noun = node("std", "np", &features("i=@Y"), &[&leaf("anchor", "n", "")]);
    let trees = entry("clause", "verb", &clause, &(literal("@R", "@X") + &interface("rel=@R")))
        + &entry("noun", "noun", &noun, &(literal("@R", "@Y") + &interface("rel=@R")));
    let folder = Folder::new();
    folder.write("g.xml", format!("<grammar>{trees}</grammar>"));
    folder.write("g.lex", "*ENTRY: run\n*CAT: v\n*SEM: unary[rel=run]\n*FAM: verb\n*ENTRY: dog\n*CAT: n\n*SEM: unary[rel=dog]\n*FAM: noun");
    folder.write("g.mph", "run run [pos=v]\ndogs dog [pos=n]");
    let tree = compiled(&folder).parse("dogs run").trees().next().unwrap().unwrap();
    let frame = tree.frame().unwrap();
    assert_eq!(frame.to_string(), "semantics\n├─ run([1])\n└─ dog([1])");
    let object: Value = serde_json::from_str(&frame.to_json()).unwrap();
    assert_eq!(
        object["literals"][1],
        json!({"label": null, "predicate": "dog", "arguments": [0], "negated": false})
    );
}
