//! Three grammars with frames, against what TuLiPA made of them.

use std::collections::BTreeMap;

use rangeguide::Grammar;
use serde_json::{Value, json};

use crate::support::{count, data, file_names, list, number, recorded, sorted};

fn grammars() -> BTreeMap<&'static str, Grammar> {
    let load = |name| (name, Grammar::load(data(&format!("xmg/alternations/{name}"))).unwrap());
    ["ciaisa", "cmciaa", "combined"].map(load).into()
}

/// The grammars have a tree for an instrument that causes a change of state, and no constraint
/// against these two. TuLiPA has no parse for them only because it throws an exception when it
/// applies a constraint to a shared value.
const LICENSED_ALL_THE_SAME: [&str; 2] =
    ["the hammer breaks the window", "the pump empties the bucket"];

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_counts_are_those_of_tulipa_but_for_two_sentences() {
    let grammars = grammars();
    let differs = |case: &Value| {
        let parse =
            grammars[case["grammar"].as_str().unwrap()].parse(case["sentence"].as_str().unwrap());
        let is_exception = LICENSED_ALL_THE_SAME.iter().any(|text| case["sentence"] == *text);
        let expected = if is_exception { "1" } else { case["derivations"].as_str().unwrap() };
        (expected != count(&parse)).then(|| format!("{case}: {}, {parse:?}", count(&parse)))
    };
    let wrong =
        Vec::from_iter(recorded("xmg/alternations/cases.jsonl", 136).iter().filter_map(differs));
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// A frame as facts about paths from its root, which are free of the names of variables. A node
/// is described under the first path that reaches it, and each later path is equated with that.
fn facts(node_of: &dyn Fn(&Value) -> Value, root: Value) -> Vec<String> {
    let (mut facts, mut seen) = (Vec::new(), BTreeMap::<String, String>::new());
    let mut open = vec![(String::new(), root)];
    while let Some((path, value)) = open.pop() {
        let node = node_of(&value);
        if node.is_string() {
            facts.push(format!("{path} is {node}"));
        } else if let Some(first) = seen.get(&value.to_string()) {
            facts.push(format!("{path} = {first}"));
        } else {
            facts.push(format!(
                "{path} has {:?}",
                sorted(list(&node["types"]).iter().map(Value::to_string))
            ));
            let attributes: BTreeMap<_, _> =
                node["attributes"].as_object().unwrap().iter().collect();
            open.extend(
                attributes
                    .into_iter()
                    .map(|(name, value)| (format!("{path}.{name}"), value.clone())),
            );
            seen.insert(value.to_string(), path);
        }
    }
    facts
}

/// Adds the nodes under an element of TuLiPA's output, and returns its value: `[variable]` or an atom.
fn read_value(element: roxmltree::Node<'_, '_>, nodes: &mut Value) -> Value {
    let Some(variable) = element.attribute("coref").or(element.attribute("varname")) else {
        return element.attribute("value").into();
    };
    if nodes[variable].is_null() {
        nodes[variable] = json!({"types": [], "attributes": {}});
    }
    for child in element.children() {
        if let Some(name) = child.attribute("name") {
            nodes[variable]["attributes"][name] =
                read_value(child.first_element_child().unwrap(), nodes);
        } else if child.has_tag_name("ctype") {
            nodes[variable]["types"] =
                child.children().filter_map(|it| it.attribute("val")).collect();
        }
    }
    json!([variable])
}

fn frames_of_tulipa(file: &str) -> Vec<Vec<Vec<String>>> {
    let text = std::fs::read_to_string(data(&format!("xmg/alternations/tulipa/{file}"))).unwrap();
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(&text, options).unwrap();
    sorted(document.descendants().filter(|it| it.has_tag_name("frame")).map(|frame| {
        let mut nodes = json!({});
        let roots = frame.children().filter(|it| it.has_tag_name("fs"));
        let roots: Vec<Value> = roots.map(|root| read_value(root, &mut nodes)).collect();
        let node_of = |value: &Value| value[0].as_str().map_or(value, |name| &nodes[name]).clone();
        sorted(roots.into_iter().map(|root| facts(&node_of, root)))
    }))
}

#[test]
#[ignore = "needs RANGEGUIDE_DATA"]
fn the_frames_are_those_of_tulipa() {
    let (grammar, files) = (&grammars()["cmciaa"], file_names(&data("xmg/alternations/tulipa")));
    assert_eq!(files.len(), 13);
    for file in files {
        let parse = grammar.parse(&file.trim_end_matches(".xml").replace('_', " "));
        let frames = parse.trees().map(|tree| {
            let frame: Value =
                serde_json::from_str(&tree.unwrap().frame().unwrap().to_json()).unwrap();
            let node_of = |value: &Value| {
                if value.is_string() { value } else { &frame["nodes"][number(value)] }.clone()
            };
            sorted(list(&frame["roots"]).iter().map(|root| facts(&node_of, root.clone())))
        });
        assert_eq!(sorted(frames), frames_of_tulipa(&file), "{file}");
    }
}
