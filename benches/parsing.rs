//! Parsing and counting: at each guide level, and on long inputs of linear languages.

mod workloads;

use criterion::measurement::WallTime;
use criterion::{
    BenchmarkGroup, BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main,
};
use rangeguide::GuideLevel;

use workloads::{FIXED_LEVELS, Workload, xtag};

/// One run can take seconds, so there are few.
fn slow_group<'a>(criterion: &'a mut Criterion, name: &str) -> BenchmarkGroup<'a, WallTime> {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat).sample_size(10);
    group
}

fn measure(group: &mut BenchmarkGroup<'_, WallTime>, workload: &Workload, level: GuideLevel) {
    let mut parser = workload.parser(level);
    group.bench_function(BenchmarkId::new(&workload.name, level), |bencher| {
        bencher.iter(|| workload.run(&mut parser).unwrap());
    });
}

fn levels(criterion: &mut Criterion) {
    let mut group = slow_group(criterion, "levels");
    for workload in
        [workloads::english(), workloads::swiss_german()].into_iter().chain(xtag::workloads())
    {
        for level in FIXED_LEVELS.into_iter().chain([GuideLevel::Auto]) {
            measure(&mut group, &workload, level);
        }
    }
}

fn linear(criterion: &mut Criterion) {
    let mut group = slow_group(criterion, "linear");
    for workload in workloads::linear_languages().as_flattened() {
        measure(&mut group, workload, GuideLevel::Auto);
    }
}

criterion_group!(benches, levels, linear);
criterion_main!(benches);
