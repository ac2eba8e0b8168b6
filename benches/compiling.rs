//! Compiling a grammar from its source, against loading its tables.

mod workloads;

use criterion::{BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main};
use rangeguide::Grammar;

use workloads::loading::Stored;

fn compiling(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("compiling");
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    for Stored { name, source, tables } in &Stored::all() {
        for (form, path) in [("source", source.as_path()), ("tables", tables)] {
            group.bench_function(BenchmarkId::new(*name, form), |bencher| {
                bencher.iter(|| Grammar::load(path).unwrap());
            });
        }
    }
}

criterion_group!(benches, compiling);
criterion_main!(benches);
