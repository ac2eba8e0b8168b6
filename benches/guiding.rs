//! The guide alone: by the length of the input, and by the vector instructions that it uses.

mod workloads;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use rangeguide_guide::Vectors;

use workloads::guide::{Guided, LENGTHS};

/// Rows of one word, and of two.
const KERNEL_LENGTHS: [usize; 2] = [40, 100];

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

fn kernels(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("kernels");
    for guided in Guided::all() {
        for tokens in KERNEL_LENGTHS {
            for vectors in Vectors::available() {
                let id = BenchmarkId::new(format!("{}-{tokens}", guided.name), vectors.name());
                group.bench_function(id, |bencher| {
                    guided.with_input(tokens, vectors, |guide| bencher.iter(guide));
                });
            }
        }
    }
}

criterion_group!(benches, lengths, kernels);
criterion_main!(benches);
