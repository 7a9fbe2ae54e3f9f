use std::sync::Arc;

use proptest::prelude::*;

use super::*;
use crate::budget::Meter;
use crate::input::Polynomial;
use crate::number::{Axis, Dyadic, Frame, Integer, Rational, Rect, Rectangle, Span};
use crate::testing::{poly, seeded};

fn univariate(text: &str) -> UPoly {
    poly(text).into_univariate()
}

fn dense() -> impl Strategy<Value = Poly> {
    (
        1..4usize,
        prop::collection::vec(-9..9i64, 1..10),
        0..80usize,
    )
        .prop_map(|(columns, c, shift)| {
            Poly::from_fn([2, columns - 1], |i, j| {
                (Integer::from(*c.get(3 * i + j).unwrap_or(&0)) << (shift * i)) + j
            })
        })
        .prop_filter("nonzero", |p| !p.is_zero())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_common_factor_multiplies_the_gcd(a in dense(), b in dense(), c in dense()) {
        let meter = Meter::untimed();
        let times_c = |p: &Poly| p.times(&c, &meter).unwrap();
        prop_assert_eq!(times_c(&a).gcd(&times_c(&b), &meter).unwrap(), times_c(&a.gcd(&b, &meter).unwrap()).primitive());
    }
}

#[test]
fn square_free_parts_keep_each_factor_once() {
    let part = poly("(x^2+y^2-1)^2 (x-3y)^3 (x-1)^2 y^4")
        .square_free(&Meter::untimed())
        .unwrap();
    assert_eq!(part, poly("(x^2+y^2-1)(x-3y)(x-1)y"));
}

#[test]
fn factors_are_split_by_multiplicity() {
    let factors = univariate("x^3 (x-1)(x-2) (x^2-2)^4 (3x+1)^5")
        .square_free_factors(&Meter::untimed())
        .unwrap();
    let expected = [("x", 3), ("(x-1)(x-2)", 1), ("x^2-2", 4), ("3x+1", 5)];
    assert_eq!(
        factors,
        expected.map(|(text, multiplicity)| (univariate(text), multiplicity))
    );
}

/// 2^48 - 59 is the first prime that is used.
#[test]
fn a_prime_that_divides_a_coefficient_is_passed_over() {
    let (meter, prime) = (Meter::untimed(), "(2^48-59)");
    let found = poly(&format!("{prime}y^2+y-x"))
        .resultant(&poly("y^2-x-3"), &meter)
        .unwrap();
    assert_eq!(
        found.primitive(&meter).unwrap(),
        univariate(&format!("({prime}(x+3)-x)^2-x-3"))
    );
    for (a, b) in [
        ("(x-1)(x+2)".to_owned(), format!("(x-1-{prime})(x+2)")),
        (format!("({prime}x-1)(x+2)"), "x(x+2)".into()),
    ] {
        assert_eq!(
            univariate(&a).gcd(&univariate(&b), &meter).unwrap(),
            univariate("x+2")
        );
    }
}

fn axis_poly(text: &str, rectangle: &str) -> Arc<AxisPoly> {
    let map = AxisMap::of(&Frame::of(&rectangle.parse().unwrap()), Axis::X);
    Arc::new(AxisPoly {
        poly: univariate(text),
        map,
    })
}

fn only_root(linear: &str) -> Rational {
    let UPoly(coefficients) = univariate(linear);
    crate::number::ratio(-&coefficients[0], coefficients[1].clone())
}

/// Isolates the roots of the product of x - root, times `rest`, and checks that each span holds its own.
#[track_caller]
fn assert_isolated(roots: &[String], rest: &str, rectangle: &str) {
    let meter = Meter::untimed();
    let product: String = roots.iter().map(|root| format!("(x-({root}))")).collect();
    let p = axis_poly(&format!("{product}({rest})"), rectangle);
    let frame = Frame::of(&rectangle.parse().unwrap());
    let mut expected: Vec<Rational> = roots
        .iter()
        .map(|root| only_root(&format!("x-({root})")))
        .collect();
    expected.sort();
    let mut found = p.simple_roots(&Span::UNIT, &meter).unwrap().unwrap();
    assert_eq!(found.len(), expected.len(), "{roots:?}");
    for bits in [0, 300] {
        for (root, expected) in found.iter_mut().zip(&expected) {
            root.refine(bits, &meter).unwrap();
            let [lo, hi] = [&root.span().lo, &root.span().hi]
                .map(|t| frame.apply(&[t.clone(), t.clone()])[0].clone());
            assert!(
                &lo <= expected && expected <= &hi && root.span().width() <= Dyadic::new(1, bits),
                "{roots:?}"
            );
        }
    }
}

#[test]
fn roots_are_isolated_at_the_ends_in_clusters_and_at_every_scale() {
    let texts = |roots: &[&str]| roots.iter().map(ToString::to_string).collect::<Vec<_>>();
    assert_isolated(
        &texts(&["0", "1/2", "1/3", "1/3+10^-30", "1"]),
        "x+1",
        "0,1,0,1",
    );
    assert_isolated(
        &texts(&["1/7", "1/7+10^-3000", "1/7-10^-3000"]),
        "(7x-1)^2+10^-2000",
        "-3.1,3.3,0,1",
    );
    let scales: Vec<String> = (-8..8)
        .map(|k| format!("{}*10^{}", if k % 3 == 0 { -3 } else { 7 }, 19 * k))
        .collect();
    assert_isolated(&scales, "x^2+1", "-1e160,3e160,0,1");
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_root_is_found_once(
        offsets in prop::collection::btree_set((-3..=3i32, 1..4i32, prop::sample::select(vec![5, 12, 30, 70, 400])), 1..7),
        complex in 0..300usize,
        rectangle in prop::sample::select(vec!["-2,2,0,1", "-3.1,3.3,0,1", "-1e30,7,0,1"]),
    ) {
        let roots: Vec<String> = offsets.iter().map(|(centre, k, bits)| format!("{centre}/2+{k}/2^{bits}")).collect();
        assert_isolated(&roots, &format!("(2x-1)^2+2^-{complex}"), rectangle);
    }

    #[test]
    fn square_free_factors_multiply_back(a in dense(), b in dense(), c in dense(), size in 0..900usize) {
        let meter = Meter::untimed();
        let on_diagonal = |p: Poly| Polynomial::of(p).to_string().replace('y', "(x+1)");
        let Ok(whole) = format!("({})({}+2^{size})^2({}+1/2)^3", on_diagonal(a), on_diagonal(b), on_diagonal(c)).parse::<Polynomial>() else { return Ok(()) };
        let whole = whole.poly.primitive();
        let (mut product, mut distinct) = (Poly::constant(1), Poly::constant(1));
        for (factor, multiplicity) in whole.clone().into_univariate().square_free_factors(&meter).unwrap() {
            let factor = Poly::from_univariate(factor, Axis::X);
            distinct = distinct.times(&factor, &meter).unwrap();
            (0..multiplicity).for_each(|_| product = product.times(&factor, &meter).unwrap());
        }
        prop_assert_eq!(product, whole);
        prop_assert_eq!(distinct.square_free(&meter).unwrap(), distinct);
    }
}

#[test]
fn only_multiple_roots_inside_are_refused() {
    let count = |text| {
        axis_poly(text, "0,1,0,1")
            .simple_roots(&Span::UNIT, &Meter::untimed())
            .unwrap()
            .map(|roots| roots.len())
    };
    assert_eq!(
        ["(3x-1)^2", "(x-1)^2", "x^3", "(x-2)^2(3x-1)(4x-3)"].map(count),
        [None, None, None, Some(2)]
    );
}

#[test]
fn powers_of_z_wind_by_their_exponent() {
    let frame = Frame::of(&"-1,1,-1,1".parse().unwrap());
    let winding = |a, b| {
        winding_number([&poly(a), &poly(b)], &frame, &Rect::UNIT, &Meter::untimed()).unwrap()
    };
    assert_eq!(
        [
            winding("x", "y"),
            winding("y", "x"),
            winding("x^2", "y"),
            winding("x^2-y^2", "xy"),
            winding("xy", "x^2-y^2")
        ],
        [1, -1, 0, 2, -2]
    );
    // The second component vanishes along a side, and touches 0 on another.
    assert_eq!(
        [winding("x+3", "y-1"), winding("x", "y(3x-1)^2+y^3-y")],
        [0, 1]
    );
}

#[test]
fn near_misses_are_not_solutions() {
    let (meter, frame) = (Meter::untimed(), Frame::of(&Rectangle::default()));
    let system = |a, b| System::new(&poly(a), &poly(b), &frame, &meter).unwrap();
    let mut points = Candidates::new(&system("x^2-2", "(y-x)^2"), &meter)
        .unwrap()
        .solutions(&meter)
        .unwrap();
    assert_eq!(points.len(), 2);
    let near = poly("y^2-2-10^-60").in_frame(&frame, &meter).unwrap();
    assert_eq!(points[0].vanishes(&near, &meter), Ok(false));
    assert_eq!(
        system("x^2+y^2-4", "(xy-2)^3").is_solved_by(&mut points[0], &meter),
        Ok(true)
    );
    // Both coordinates are roots of the resultants, but of other solutions than (√2, √2), one 2^-300 away.
    let others = system("(x^2-2)(y^2-2)", "(x+y)(x-y+2^-300)");
    assert_eq!(others.is_solved_by(&mut points[1], &meter), Ok(false));
}

#[test]
fn a_multiple_root_just_beside_a_span_is_left_alone() {
    let (meter, frame) = (
        Meter::untimed(),
        crate::number::Frame::of(&"-3,3,-3,3".parse().unwrap()),
    );
    let f = crate::testing::poly("(x^2-2)^3 + y");
    let line = f
        .on_line(&frame, crate::number::Axis::X, &Dyadic::new(1, 1), &meter)
        .unwrap();
    for depth in 4..40 {
        // The step of this depth that holds √2.
        let root = ((2f64.sqrt() + 3.0) / 6.0 * f64::from(depth).exp2()) as i64;
        for [lo, hi] in [[-4, -1], [-3, 0], [-1, 0], [1, 2], [1, 4], [2, 5]] {
            let [lo, hi] = [lo, hi].map(|step| Dyadic::new(root + step, depth as usize));
            assert!(
                line.simple_roots(&Span { lo, hi }, &meter)
                    .unwrap()
                    .unwrap()
                    .is_empty()
            );
        }
    }
}
