//! Prints the ratios that the project promises. The times in one ratio are taken in turns, and each
//! is the least of its repeats, so that a busy machine changes a ratio little.

mod workloads;

use std::time::{Duration, Instant};

use rangeguide::{Grammar, GuideLevel};
use rangeguide_guide::Vectors;

use workloads::filter::TreeCounts;
use workloads::guide::Guided;
use workloads::loading::Stored;
use workloads::{FIXED_LEVELS, Workload, xtag};

const LEAST_ROUNDS: usize = 7;
/// For each line of the output, so that quick jobs get more rounds.
const LEAST_TIME: Duration = Duration::from_millis(500);
/// A job that has run so long sits out the other rounds.
const ENOUGH_SECONDS: f64 = 5.0;

/// The least seconds of each job.
fn race<const N: usize>(mut jobs: [impl FnMut(); N]) -> [f64; N] {
    let (began, mut least, mut spent) = (Instant::now(), [f64::INFINITY; N], [0.0; N]);
    for round in (0..).take_while(|&round| round < LEAST_ROUNDS || began.elapsed() < LEAST_TIME) {
        // Each round starts with another job, so that none always finds the caches of the same one.
        for index in (0..N).map(|turn| (round + turn) % N) {
            if spent[index] < ENOUGH_SECONDS {
                let started = Instant::now();
                jobs[index]();
                let seconds = started.elapsed().as_secs_f64();
                least[index] = least[index].min(seconds);
                spent[index] += seconds;
            }
        }
    }
    least
}

fn parsing(workload: &Workload, level: GuideLevel) -> impl FnMut() {
    let mut parser = workload.parser(level);
    move || workload.run(&mut parser).unwrap_or_else(|cause| panic!("{}: {cause}", workload.name))
}

fn print_titles(subject: &str, columns: &[&str]) {
    let columns: String = columns.iter().map(|title| format!("{title:>12}")).collect();
    println!("\n{subject:<20}{columns}");
}

fn print_row(name: &str, seconds: &[f64], ratio: f64) {
    let times: String = seconds.iter().map(|time| format!("{:>12.3}", 1000.0 * time)).collect();
    println!("{name:<20}{times}{ratio:>12.2}");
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
    levels();
    guide_growth();
    linear_growth();
    loading();
    features();
    filter_precision();
}
