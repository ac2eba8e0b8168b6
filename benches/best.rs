//! Prints what vector instructions gain the weighted guide, and the items by length of the input
//! under each estimate (Kallmeyer and Maier 2010, figure 13).

mod workloads;

use std::hint::black_box;
use std::path::{Path, PathBuf};

use rangeguide::{Estimate, Grammar, Options, Sentence};
use rangeguide_compiler::readers::{self, Context};
use rangeguide_guide::Vectors;
use rangeguide_guide::costs::{Task, WeightedGrammar, WeightedGuide};
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::engines::best::{Axioms, NAT};
use rangeguide_runtime::input::lattice::Lattice;
use rangeguide_text::source::Source;
use serde_json::Value;

use workloads::race::{print_row, print_titles, race};

const DENSE_CATEGORIES: usize = 12;
/// The lengths in one row of the table of items.
const BAND: usize = 5;
/// Each with the longest input that it is given.
const ESTIMATES: [(&str, Estimate, usize); 5] = [
    ("none", Estimate::None, 20),
    ("sx-lr", Estimate::SxLr, 20),
    ("sx-simple", Estimate::SxSimple, 20),
    ("sx", Estimate::Sx, 20),
    ("guide", Estimate::Guide, 40),
];

/// Each pair of categories makes some category.
fn dense_cfg() -> String {
    let clause = |pair: usize| {
        let (left, right) = (pair / DENSE_CATEGORIES, pair % DENSE_CATEGORIES);
        let (head, odds) = ((left + 5 * right) % DENSE_CATEGORIES, 2 + pair % 17);
        format!("C{head}(X Y) --> C{left}(X) C{right}(Y) [1/{odds}] .\n")
    };
    let words = (0..DENSE_CATEGORIES).map(|head| format!("C{head}(a) --> [1/{}] .\n", head + 2));
    (0..DENSE_CATEGORIES * DENSE_CATEGORIES).map(clause).chain(words).collect()
}

fn vector_gain(name: &str, source: std::sync::Arc<Source>, inputs: &[&String]) {
    let draft = readers::read_text(source, None, &Context::default());
    let Ok(compiled) = draft.and_then(rangeguide_compiler::compile) else { panic!("{name}") };
    let (tables, budget) = (&compiled.grammar.clauses().unwrap(), Budget::unlimited());
    let scores = tables.model.probabilities.iter().flatten().map(|weight| weight.ln()).collect();
    let binary = rangeguide_compiler::passes::binarize::for_search(&tables.model.grammar, scores);
    let axioms = |input: &&String| {
        let lattice = Lattice::from_notation(input).unwrap();
        Axioms::new(tables, &binary, &lattice, |_, _| 0.0, &budget).unwrap().unwrap()
    };
    let (grammar, inputs) =
        (&WeightedGrammar::new(&binary), &Vec::from_iter(inputs.iter().map(axioms)));
    let guiding = |vectors| {
        let mut guide = WeightedGuide::with_vectors(vectors);
        move || {
            for task in inputs.iter().map(|axioms| Task { grammar, axioms, budget }) {
                guide.forget();
                let least = guide.least(&task).unwrap().unwrap();
                black_box(guide.estimates(&task, least + 3 * NAT).unwrap());
            }
        }
    };
    let times = race([Vectors::available().next().unwrap(), Vectors::default()].map(guiding));
    print_row(name, &times, times[0] / times[1]);
}

fn length(input: &str) -> usize {
    input.split(' ').count()
}

fn items_by_length(rules: &Path, inputs: &[String]) {
    let grammar = Grammar::load(rules).unwrap();
    let mut parsers = ESTIMATES
        .map(|(_, estimate, longest)| (grammar.parser(Options::new().estimate(estimate)), longest));
    let titles = std::iter::once("sentences").chain(ESTIMATES.map(|(name, ..)| name));
    print_titles("mean items, by tags", &titles.collect::<Vec<_>>());
    for band in inputs.chunk_by(|a, b| length(a).div_ceil(BAND) == length(b).div_ceil(BAND)) {
        let most = length(&band[0]).next_multiple_of(BAND);
        print!("{:<20}{:>12}", format!("{} to {most}", most + 1 - BAND), band.len());
        for (parser, longest) in &mut parsers {
            let items = |input: &String| {
                let parse = parser.parse(&Sentence::new(input));
                assert!(parse.is_accepted(), "{parse:?}");
                parse.statistics().items_visited
            };
            match (most <= *longest).then(|| band.iter().map(items).sum::<usize>()) {
                Some(items) => print!("{:>12}", items / band.len()),
                None => print!("{:>12}", "-"),
            }
        }
        println!();
    }
}

/// By length.
fn recorded_sentences(folder: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(folder.join("best.jsonl")).unwrap();
    let rows = text.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let mut inputs: Vec<String> =
        rows.map(|row| row["sentence"].as_str().unwrap().into()).collect();
    inputs.sort_by_key(|input| length(input));
    inputs
}

fn main() {
    println!("Times are in milliseconds. The compiler may give scalar loops baseline vectors.");
    print_titles("weighted guide", &["scalar", Vectors::default().name(), "ratio"]);
    vector_gain("dense-cfg", Source::new("dense.rcg", &dense_cfg()), &[&["a"; 60].join(" ")]);
    let Some(data) = std::env::var_os("RANGEGUIDE_DATA") else {
        return eprintln!("Alpino is skipped, since RANGEGUIDE_DATA is not set.");
    };
    let folder = PathBuf::from(data).join("alpino");
    let (rules, inputs) = (folder.join("tags.rules"), recorded_sentences(&folder));
    let (short, long): (Vec<_>, Vec<_>) = inputs.iter().partition(|input| length(input) <= 25);
    for (name, inputs) in [("alpino, up to 25", short), ("alpino, 26 to 40", long)] {
        let Ok(source) = Source::read(&rules) else { panic!("cannot read {}", rules.display()) };
        vector_gain(name, source, &inputs);
    }
    items_by_length(&rules, &inputs);
}
