use proptest::prelude::*;

use super::*;
use crate::testing::{poly, seeded};

/// Each text is irreducible over the integers.
fn assert_found(texts: &[&str]) {
    let meter = Meter::untimed();
    let product = poly(&format!("({})", texts.join(")*(")));
    let mut expected: Vec<Poly> = texts.iter().map(|text| poly(text).primitive()).collect();
    let typed = expected.clone();
    expected.sort_by(Poly::order_of_parts);
    expected.dedup();
    assert_eq!(product.parts(&[], &meter).unwrap(), expected, "{texts:?}");
    assert_eq!(
        product.parts(&typed, &meter).unwrap(),
        expected,
        "{texts:?}"
    );
}

#[test]
fn factors_are_found_whichever_powers_occur() {
    assert_found(&["7"]);
    assert_found(&["x", "y", "x*y-1", "x-1", "x", "x^2*y+1"]);
    assert_found(&[
        "x^2+y^2-1",
        "x^2+y^2-4",
        "(x-1)^2+y^2-1",
        "x^2+(y-1)^2-1",
        "y^2-x^3",
    ]);
    assert_found(&["x^20+y^20-1"]);
}

#[test]
fn factors_that_split_over_a_number_field_stay_whole() {
    assert_found(&["x^2+y^2"]);
    assert_found(&[
        "x^2-2",
        "x^2-3",
        "x^2-6",
        "y^2+1",
        "x^4-10x^2y^2+y^4",
        "x+y",
    ]);
    assert_found(&["(x^2-y)^2+(y^3-x-1)^2", "(x^2-y)^2-5(y^3-x-1)^2"]);
}

#[test]
fn long_coefficients_take_more_primes() {
    assert_found(&[
        "2^300*(x^2+y^2-1)+1",
        "x^2+y^2-1",
        "2^300*(x^2+y^2-1)-1",
        "3^500*x-y+5^99",
    ]);
    // On the first line these two have the contents 2^60 and 3^40.
    assert_found(&["x-101-23y+2^60*(y^2+1)", "x-101-23y+3^40*(y^2+y+7)"]);
}

#[test]
fn a_special_line_or_prime_is_passed_over() {
    // The first line is a part, runs through a crossing, or is parallel to an asymptote.
    assert_found(&["x-101-23y", "x^2+y^2-1"]);
    assert_found(&["x-101", "y", "x+y"]);
    assert_found(&["(x-23y)*y-1", "x+y"]);
    // The first prime divides the terms of highest degree, or cannot tell the parts apart.
    assert_found(&["(2^48-59)*x^2+y", "x+y"]);
    assert_found(&["x+y", "x+y+2^48-59"]);
}

proptest! {
    #![proptest_config(seeded(48))]

    /// y^n + 3·g(x, y), with g(0, 0) = 1 and a lower degree in y, is irreducible by Eisenstein's criterion at x = 0.
    #[test]
    fn products_of_irreducible_polynomials_come_apart(
        factors in prop::collection::vec((1..5usize, 0..70u32, prop::collection::vec(-9..10i32, 12)), 1..7),
    ) {
        let text = |(n, bits, numbers): &(usize, u32, Vec<i32>)| {
            let term = |(k, c)| format!("+({c})*x^{}*y^{}", 1 + k % 3, k / 3 % n);
            let terms: String = numbers.iter().enumerate().map(term).collect();
            format!("y^{n}+3*(1+2^{bits}*x^4{terms})")
        };
        let texts: Vec<String> = factors.iter().map(text).collect();
        assert_found(&texts.iter().map(String::as_str).collect::<Vec<_>>());
    }
}
