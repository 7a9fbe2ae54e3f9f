//! The kernels, by degree. Throughput counts the multiply-adds that the triangular products need.
#![allow(missing_docs)]

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use curvebench::internals::{Kernels, multiply_add_limit};
use curvebench::{Enclosure, Polynomial};

fn dense(degree: u64) -> Polynomial {
    format!("(x+2y+3)^{degree}-(2x-y+1)^{degree}+xy")
        .parse()
        .unwrap()
}

fn split(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("split");
    group
        .throughput(Throughput::Elements(128 * 3000))
        .bench_function("limit", |b| b.iter(|| multiply_add_limit(black_box(3000))));
    for degree in [3, 10, 30, 100] {
        let size = degree + 1;
        group.throughput(Throughput::Elements(6 * size * size * (size + 1) / 2));
        for enclosure in [Enclosure::Bernstein, Enclosure::Taylor] {
            let mut kernels = Kernels::new(&dense(degree), enclosure.clone(), true);
            group.bench_function(BenchmarkId::new(enclosure.name(), degree), |b| {
                b.iter(|| kernels.split())
            });
        }
    }
}

fn load(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("load");
    for degree in [3, 10, 30] {
        for (name, filtered) in [("float", true), ("exact", false)] {
            let mut kernels = Kernels::new(&dense(degree), Enclosure::Bernstein, filtered);
            group.bench_function(BenchmarkId::new(name, degree), |b| {
                b.iter(|| kernels.load())
            });
        }
    }
}

fn resultant(criterion: &mut Criterion) {
    for degree in [4, 10, 16] {
        let kernels = Kernels::new(&dense(degree), Enclosure::Bernstein, true);
        criterion.bench_function(&format!("resultant/{degree}"), |b| {
            b.iter(|| kernels.resultant())
        });
    }
}

criterion_group!(kernels, split, load, resultant);
criterion_main!(kernels);
