//! What the unit tests share.

use dashu_base::Abs;
use fearless_simd::Level;
use proptest::test_runner::{Config, RngSeed};

use crate::algebra::Poly;
use crate::input::Polynomial;
use crate::number::Rational;

/// The primitive polynomial that a text stands for.
pub fn poly(text: &str) -> Poly {
    text.parse::<Polynomial>().unwrap().poly.primitive()
}

/// Settings under which a property test draws the same cases on every run. `CURVEBENCH_CASES` multiplies their
/// number.
pub fn seeded(cases: u32) -> Config {
    let factor: u32 = std::env::var("CURVEBENCH_CASES").map_or(1, |text| text.parse().unwrap());
    Config {
        cases: cases * factor,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Every vector level that this machine has, the scalar one included.
pub fn vector_levels() -> Vec<Level> {
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let between = [
        best.as_sse4_2().map(Level::Sse4_2),
        best.as_avx2().map(Level::Avx2),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let between = [None];
    [Level::fallback(), Level::baseline(), best]
        .into_iter()
        .chain(between.into_iter().flatten())
        .collect()
}

pub fn exactly(value: f64) -> Rational {
    Rational::try_from(value).unwrap()
}

pub fn distance(value: f64, exact: &Rational) -> Rational {
    (exactly(value) - exact).abs()
}

pub fn power_of_two(exponent: i64) -> Rational {
    Rational::from(2).pow(exponent as isize)
}
