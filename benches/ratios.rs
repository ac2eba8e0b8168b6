//! Prints the ratios that the project promises about itself.
//!
//! `cargo bench --bench ratios -- kernels` prints only the parts that are named.

mod workloads;

use rangeguide::{Grammar, GuideLevel};
use rangeguide_guide::Vectors;

use workloads::filter::TreeCounts;
use workloads::forms::Forms;
use workloads::guide::Guided;
use workloads::loading::Stored;
use workloads::race::{print_row, print_titles, race};
use workloads::{FIXED_LEVELS, Workload, xtag};

fn parsing(workload: &Workload, level: GuideLevel) -> impl FnMut() {
    let mut parser = workload.parser(level);
    move || workload.run(&mut parser).unwrap_or_else(|cause| panic!("{}: {cause}", workload.name))
}

fn levels() {
    let small = [
        workloads::english(),
        workloads::swiss_german(),
        workloads::copy(30),
        workloads::copy(900),
        workloads::anbncn(300),
        workloads::catalan(),
        workloads::expressions(),
        workloads::primes(),
    ];
    let [off, clauses, heads, forest] = FIXED_LEVELS;
    print_titles("guide level", &["off", "clauses", "heads", "forest", "auto", "auto/best"]);
    for workload in xtag::workloads().into_iter().chain(small) {
        let times = race(
            [off, clauses, heads, forest, GuideLevel::Auto].map(|level| parsing(&workload, level)),
        );
        let [fixed @ .., auto] = times;
        print_row(&workload.name, &times, auto / fixed.into_iter().fold(f64::INFINITY, f64::min));
    }
}

fn guide_growth() {
    print_titles("guide alone", &["10 tokens", "100 tokens", "exponent"]);
    for guided in Guided::all() {
        let vectors = Vectors::default();
        let [short, long] = guided.with_input(10, vectors, |short| {
            guided
                .with_input(100, vectors, |long| race::<2>([&mut *short as &mut dyn FnMut(), long]))
        });
        print_row(guided.name, &[short, long], (long / short).log10());
    }
}

fn searches() {
    print_titles("descent alone", &["general", "direct", "gain"]);
    for guided in Guided::all() {
        for tokens in [10, 40] {
            let [general, direct] = guided.race_searches(tokens);
            print_row(&format!("{}, {tokens}", guided.name), &[general, direct], general / direct);
        }
    }
}

fn forms() {
    let Some(forms) = Forms::of_xtag() else { return };
    print_titles("XTAG, words", &["guiding", "cubic", "ratio"]);
    for lengths in [1..=8, 9..=15, 16..=24, 25..=32, 33..=42] {
        let times @ [guiding, cubic] = forms.race(&lengths);
        print_row(&format!("{} to {}", lengths.start(), lengths.end()), &times, guiding / cubic);
    }
}

fn kernels() {
    let mut available = Vectors::available();
    let Some(scalar) = available.next() else { return };
    for vectors in available {
        print_titles("guide alone", &[scalar.name(), vectors.name(), "gain"]);
        for guided in Guided::all() {
            for tokens in [40, 100] {
                let times = guided.with_input(tokens, scalar, |plain| {
                    guided.with_input(tokens, vectors, |wide| {
                        race::<2>([&mut *plain as &mut dyn FnMut(), wide])
                    })
                });
                print_row(&format!("{}-{tokens}", guided.name), &times, times[0] / times[1]);
            }
        }
    }
}

fn linear_growth() {
    print_titles("linear language", &["a tenth", "all", "ratio"]);
    for pair in workloads::linear_languages() {
        let [short, long] =
            race(pair.each_ref().map(|workload| parsing(workload, GuideLevel::Auto)));
        print_row(&pair[1].name, &[short, long], long / short);
    }
}

fn loading() {
    print_titles("loading", &["source", "tables", "ratio"]);
    for stored in Stored::all() {
        let paths = [stored.source.as_path(), &stored.tables];
        let [source, tables] = race(paths.map(|path| move || drop(Grammar::load(path).unwrap())));
        print_row(stored.name, &[source, tables], source / tables);
    }
}

fn features() {
    let Some(long) = &xtag::workload("long") else { return };
    print_titles("features", &["off", "on", "on/off"]);
    let [off, on] = race([false, true].map(|features| move || long.count_afresh(features)));
    print_row(&long.name, &[off, on], on / off);
}

fn filter_precision() {
    let Some(short) = xtag::workload("short") else { return };
    print_titles("filter, xtag-short", &["trees", "used", "precision"]);
    let TreeCounts { selected, kept, used } = TreeCounts::of(&short);
    for (name, trees) in [("selected", selected), ("kept", kept)] {
        println!("{name:<20}{trees:>12}{used:>12}{:>11.1}%", 100.0 * used as f64 / trees as f64);
    }
}

fn main() {
    println!("Times are in milliseconds. The guide uses {}.", Vectors::default().name());
    let parts: [(&str, fn()); 9] = [
        ("searches", searches),
        ("levels", levels),
        ("growth", guide_growth),
        ("forms", forms),
        ("kernels", kernels),
        ("linear", linear_growth),
        ("loading", loading),
        ("features", features),
        ("filter", filter_precision),
    ];
    let named: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    for (name, print) in parts {
        if named.is_empty() || named.iter().any(|word| word == name) {
            print();
        }
    }
}
