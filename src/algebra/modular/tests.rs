use proptest::prelude::*;

use super::primes::prime_field;
use crate::algebra::dense::{Poly, UPoly};
use crate::budget::Meter;
use crate::number::{Axis, Integer};
use crate::testing::{poly, seeded};

/// By Bareiss's elimination, whose divisions are exact.
fn determinant(mut rows: Vec<Vec<Poly>>) -> Poly {
    let meter = Meter::untimed();
    let times = |a: &Poly, b: &Poly| a.times(b, &meter).unwrap();
    let mut pivot = Poly::constant(1);
    let mut sign = 1;
    for k in 0..rows.len() {
        let Some(usable) = (k..rows.len()).find(|&i| !rows[i][k].is_zero()) else {
            return Poly::constant(0);
        };
        if usable != k {
            rows.swap(k, usable);
            sign = -sign;
        }
        for i in k + 1..rows.len() {
            for j in k + 1..rows.len() {
                let minor = times(&rows[i][j], &rows[k][k])
                    .plus(&Integer::NEG_ONE, &times(&rows[i][k], &rows[k][j]));
                rows[i][j] = minor.divided(&pivot, &meter).unwrap().unwrap();
            }
        }
        pivot = rows[k][k].clone();
    }
    times(&pivot, &Poly::constant(sign))
}

/// The determinant of Sylvester's matrix in y, with the rows of `a` first.
fn sylvester(a: &Poly, b: &Poly) -> UPoly {
    let size = a.degrees()[1] + b.degrees()[1];
    let mut rows = Vec::new();
    for (p, other) in [(a, b), (b, a)] {
        for shift in 0..other.degrees()[1] {
            let mut row = vec![Poly::constant(0); shift];
            row.extend(p.columns());
            row.resize(size, Poly::constant(0));
            rows.push(row);
        }
    }
    determinant(rows).into_univariate()
}

/// Of degree 0 to 5 in y. Many coefficients are 0, so that remainders skip degrees. The leading one may vanish
/// at the first points of evaluation, and the powers of x may be sparse.
fn arguments() -> impl Strategy<Value = Poly> {
    let coefficients = prop::collection::vec(prop_oneof![Just(0), -9..9i32], 18);
    let leading = prop::sample::select(vec!["1", "x", "x(x-1)(x-2)", "(x-3)^2", "2^48-59"]);
    let bits = prop::sample::select(vec![0, 0, 70, 400]);
    (0..6usize, coefficients, leading, bits, 1..4usize, 0..3usize).prop_map(
        |(degree, c, leading, bits, step, lowest)| {
            let leading = poly(&format!("({leading})y+1"));
            let plain = |i: usize, j: usize| {
                if j == degree {
                    (i <= leading.degrees()[0]).then(|| leading[(i, 1)].clone())
                } else {
                    (i < 3).then(|| (Integer::from(c[3 * j + i]) << bits) + c[3 * j + i].signum())
                }
            };
            Poly::from_fn([3 * step + lowest, degree], |i, j| {
                let power = i.checked_sub(lowest).filter(|power| power % step == 0);
                power
                    .and_then(|power| plain(power / step, j))
                    .unwrap_or_default()
            })
        },
    )
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn resultants_equal_sylvesters_determinant(a in arguments(), b in arguments()) {
        prop_assert_eq!(a.resultant(&b, &Meter::untimed()).unwrap(), sylvester(&a, &b));
    }

    #[test]
    fn a_common_factor_makes_the_resultant_zero(a in arguments(), b in arguments()) {
        let meter = Meter::untimed();
        let [a, b] = [a, b].map(|p| p.times(&poly("xy-3"), &meter).unwrap());
        prop_assert!(a.resultant(&b, &meter).unwrap().is_zero());
    }
}

#[test]
fn a_projection_is_the_argument_that_lacks_the_other_variable() {
    let (free, other) = (poly("x^2-2"), poly("y^3-x"));
    let project = |a: &Poly, b, keep| a.project(b, keep, &Meter::untimed()).unwrap();
    assert_eq!(
        project(&other, &free, Axis::X),
        free.clone().into_univariate()
    );
    assert_eq!(
        project(&free, &other, Axis::Y),
        sylvester(&free.transposed(), &other.transposed())
    );
}

/// These are the ten largest primes below 2^48, as python-flint's `is_prime` finds them.
#[test]
fn the_primes_are_the_largest_below_two_to_the_48() {
    let gaps: Vec<u64> = (0..10)
        .map(|index| (1 << 48) - prime_field(index).prime())
        .collect();
    assert_eq!(gaps, [59, 65, 89, 93, 147, 165, 189, 233, 243, 257]);
}

#[test]
fn a_sum_of_squares_equals_the_products() {
    let meter = Meter::untimed();
    for text in [
        "(3^90x-2^150y+5)^4+x^7y",
        "7^300x^5-1",
        "y^3+2^400y",
        "x^2y^9-11^200x^3",
        "2",
    ] {
        let f = crate::testing::poly(text);
        let [fx, fy] = &f.gradient();
        let add_square =
            |sum: Poly, p: &Poly| sum.plus(&Integer::ONE, &p.times(p, &meter).unwrap());
        let expected = [&f, fx, fy].into_iter().fold(Poly::constant(0), add_square);
        assert_eq!(
            Poly::sum_of_squares(&[&f, fx, fy], &meter).unwrap(),
            expected,
            "{text}"
        );
    }
}

#[test]
fn one_prime_tells_one_double_root_from_two_and_from_a_triple() {
    let has_at_most_a_double_root = |f: &str| {
        let roots = poly("x^2-2").into_univariate();
        poly(f)
            .has_at_most_a_double_root_above(&[&roots], &Meter::untimed())
            .unwrap()
    };
    for rest in ["(y+5)", "(y+5)(y^2+x+7)", "(y^2+9)(y-3)(y^2+x+7)"] {
        assert!(has_at_most_a_double_root(&format!(
            "(y-x)^2{rest}+(x^2-2)(y+3x)"
        )));
        for worse in ["(y-x)^2(y+1)^2", "(y-x)^3", "(y^2+x)^2", "(y^2-3)^2"] {
            assert!(!has_at_most_a_double_root(&format!(
                "{worse}{rest}+(x^2-2)(y+3)"
            )));
        }
    }
}
