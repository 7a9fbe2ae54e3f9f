//! The library, held to exact topology from CGAL, to published counts, and to mathematics.

mod algorithms;
mod bounds;
mod collar;
mod corpora;
mod custom;
mod formulas;
mod judging;
mod library;
mod limits;
mod paper;
mod parts;
mod released_api;
mod whole;

use curvebench::harness::{Corpus, Options, Results, run};
use curvebench::{Algorithm, Boundary, Mesh, Settings, mesh};

/// Settings under which a property test draws the same cases on every run. `CURVEBENCH_CASES` multiplies their
/// number.
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let factor: u32 = std::env::var("CURVEBENCH_CASES").map_or(1, |text| text.parse().unwrap());
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config {
        cases: cases * factor,
        rng_seed,
        failure_persistence: None,
        ..Default::default()
    }
}

fn settings(algorithm: Algorithm, boundary: Boundary) -> Settings {
    let mut settings = Settings::default();
    (settings.algorithm, settings.boundary) = (algorithm, boundary);
    settings
}

#[track_caller]
fn meshed(f: &str, rectangle: &str, settings: &Settings) -> Mesh {
    mesh(&f.parse().unwrap(), &rectangle.parse().unwrap(), settings).unwrap()
}

/// Runs bundled corpora, whose rows carry CGAL's topology as expectations.
fn results(corpora: &[&str], configure: impl FnOnce(&mut Options)) -> Results {
    let corpus = Corpus::read(
        &corpora.iter().map(Into::into).collect::<Vec<_>>(),
        &Default::default(),
    )
    .unwrap();
    let mut options = Options::default();
    options.settings.budget.timeout = None;
    configure(&mut options);
    run(
        &corpus,
        &options,
        tempfile::tempdir().unwrap().path(),
        |_| {},
    )
    .unwrap()
}

#[track_caller]
fn assert_all(results: &Results, column: &str, allowed: &[&str]) {
    assert!(results.rows().len() > 0);
    for row in results.rows() {
        let what = ["name", "algorithm", "enclosure", "message"].map(|column| row.get(column));
        assert!(
            allowed.contains(&row.get(column)),
            "{column} is {:?} for {what:?}",
            row.get(column)
        );
    }
}
