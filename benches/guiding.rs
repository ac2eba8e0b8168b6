//! The guide alone, by the length of the input.

mod workloads;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use rangeguide_guide::Vectors;

use workloads::guide::{Guided, LENGTHS};

fn lengths(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("guiding");
    for guided in Guided::all() {
        for tokens in LENGTHS {
            group.bench_function(BenchmarkId::new(guided.name, tokens), |bencher| {
                guided.with_input(tokens, Vectors::default(), |guide| bencher.iter(guide));
            });
        }
    }
}

criterion_group!(benches, lengths);
criterion_main!(benches);
