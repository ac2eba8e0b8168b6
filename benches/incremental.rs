//! Prints what a token costs a prefix at each length, and what each Earley filter saves.

mod workloads;

use std::hint::black_box;

use rangeguide::{Grammar, Loader, Sentence};
use rangeguide_runtime::base::budget::Budget;
use rangeguide_runtime::engines::descent::Task;
use rangeguide_runtime::engines::guide::Unguided;
use rangeguide_runtime::engines::incremental::{EarleyFilters, Incremental};
use rangeguide_runtime::input::lattice::{Lattice, Token};
use rangeguide_runtime::input::lexer;
use rangeguide_runtime::input::selection::Selection;
use rangeguide_runtime::tables::file::{self, Stored};

use workloads::race::{print_row, print_titles, race};

const LENGTHS: [usize; 4] = [5, 10, 20, 40];
const SENTENCES: usize = 10;

fn sentences(grammar: &Grammar, length: usize) -> Vec<Sentence> {
    let generator = grammar.generator(1).unwrap().lengths(length..=length + 2);
    generator.take(SENTENCES).map(Result::unwrap).collect()
}

/// Pushes the last token onto all the others, and takes it back. If a push did the work of earlier
/// tokens again, its time would grow with their number even where the grammar is unambiguous.
fn last_push(grammar: &Grammar, length: usize) -> impl FnMut() + use<> {
    let read = |sentence: &Sentence| {
        let mut prefix = grammar.prefix().unwrap();
        sentence.tokens().take(length).for_each(|token| assert!(prefix.push(token).unwrap()));
        (prefix.pop().unwrap(), prefix)
    };
    let mut prefixes: Vec<_> = sentences(grammar, length).iter().map(read).collect();
    move || {
        for (last, prefix) in &mut prefixes {
            black_box((prefix.push(last).unwrap(), prefix.pop()));
        }
    }
}

fn pushes() {
    let built_in = ["anbncn", "swiss-german", "reduplication"]
        .map(|name| (name.into(), Grammar::load(name).unwrap()));
    let gf = std::env::var("RANGEGUIDE_DATA").into_iter().flat_map(|data| {
        ["Eng", "Swe", "Lat"].map(|language| {
            let grammar = Loader::new().language(language).load(format!("{data}/gf/Exemplum.pgf"));
            (format!("Exemplum{language}"), grammar.unwrap())
        })
    });
    print_titles("1,000 pushes of token", &["5", "10", "20", "40", "40/5"]);
    for (name, grammar) in built_in.into_iter().chain(gf) {
        let times = race(LENGTHS.map(|length| last_push(&grammar, length)));
        print_row(&name, &times.map(|time| time * 1000.0 / SENTENCES as f64), times[3] / times[0]);
    }
}

/// Without the guide, which would leave the filters little to do.
fn filters(name: &str, grammar: &Grammar, sentences: &[Sentence]) {
    let Ok(Stored::Tables(tables)) = file::decode(&grammar.to_bytes()) else {
        panic!("the tables were written by this version")
    };
    let token = |word: &str| Token { word: word.into(), ..Token::default() };
    let lattices: Vec<_> =
        sentences.iter().map(|sentence| Lattice::chain(sentence.tokens().map(token))).collect();
    let items = |engine: &mut Incremental, filters: EarleyFilters| -> usize {
        let parse = |lattice: &Lattice| {
            let (tables, start, budget) =
                (&*tables, tables.model.grammar.start, Budget::unlimited());
            let input = &lexer::lex(tables, lattice, &budget).unwrap();
            let selection = &Selection::by_words(&tables.derived.plan, input, start);
            let task = Task {
                tables,
                externals: &[],
                input,
                selection,
                start,
                stops_at_first: false,
                budget,
            };
            black_box(engine.parse_simple(task, &Unguided, Some(filters)).unwrap());
            engine.items_visited()
        };
        lattices.iter().map(parse).sum()
    };
    let choices = [(false, false), (true, false), (false, true), (true, true)]
        .map(|(length, terminals)| EarleyFilters { length, terminals });
    let times = race(choices.map(|filters| {
        let mut engine = Incremental::default();
        move || _ = items(&mut engine, filters)
    }));
    print_row(name, &times, times[0] / times[3]);
    let counts = choices.map(|filters| items(&mut Incremental::default(), filters));
    let columns: String = counts.iter().map(|count| format!("{count:>12}")).collect();
    println!("{:<20}{columns}{:>12.2}", "  items", counts[0] as f64 / counts[3] as f64);
}

fn main() {
    pushes();
    print_titles("Earley filters", &["none", "length", "terminals", "both", "none/both"]);
    for (name, length) in [("copy", 30), ("swiss-german", 20), ("english", 10)] {
        let grammar = Grammar::load(name).unwrap();
        filters(&format!("{name}-{length}"), &grammar, &sentences(&grammar, length));
    }
    if let Some(xtag) = workloads::xtag::release().map(|folder| Grammar::load(folder).unwrap()) {
        filters("xtag-6", &xtag, &sentences(&xtag, 6));
    }
}
