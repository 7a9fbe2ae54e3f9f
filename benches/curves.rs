//! Whole curves with each algorithm, and the phases of `pv`.
#![allow(missing_docs)]

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use curvebench::{Algorithm, Counts, Polynomial, Rectangle, Settings, mesh};

const CURVES: [(&str, &str, &str); 4] = [
    (
        "trott",
        "144(x^4+y^4)-225(x^2+y^2)+350x^2y^2+81",
        "-2,2,-2,2",
    ),
    ("astroid", "(x^2+y^2-1)^3+27x^2y^2", "-2,2,-2,2"),
    (
        "three-circles",
        "(x^2+y^2-2)((x-1)^2+y^2-2)(x^2+(y-1)^2-2)",
        "-3,3,-3,3",
    ),
    ("asymptote", "x(xy-1)", "-100,100,-100,100"),
];

fn parsed() -> impl Iterator<Item = (&'static str, Polynomial, Rectangle)> {
    CURVES
        .into_iter()
        .map(|(name, f, rectangle)| (name, f.parse().unwrap(), rectangle.parse().unwrap()))
}

fn whole(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("curve");
    for (name, f, rectangle) in parsed() {
        for algorithm in [Algorithm::Pv, Algorithm::Cxy, Algorithm::Hybrid] {
            let mut settings = Settings::default();
            settings.algorithm = algorithm;
            group.bench_function(BenchmarkId::new(name, algorithm.name()), |b| {
                b.iter(|| mesh(&f, &rectangle, &settings).unwrap())
            });
        }
    }
}

fn phases(criterion: &mut Criterion) {
    let times = |counts: &Counts| {
        [
            counts.setup_time,
            counts.locate_time,
            counts.subdivide_time,
            counts.balance_time,
            counts.graph_time,
        ]
    };
    let mut group = criterion.benchmark_group("phase");
    for (name, f, rectangle) in parsed().skip(2) {
        for (k, phase) in ["setup", "locate", "subdivide", "balance", "graph"]
            .into_iter()
            .enumerate()
        {
            let once = |_| times(mesh(&f, &rectangle, &Settings::default()).unwrap().counts())[k];
            group.bench_function(BenchmarkId::new(name, phase), |b| {
                b.iter_custom(|runs| (0..runs).map(once).sum::<Duration>())
            });
        }
    }
}

criterion_group!(curves, whole, phases);
criterion_main!(curves);
