use proptest::prelude::*;

use super::kernel::{Band, Matrix, multiply, survey};
use super::range::Estimate;
use super::*;
use crate::algebra::Poly;
use crate::number::{Axis, Cell, Dyadic, Integer, Rational, Rect, Rectangle, Side, ratio};
use crate::testing::poly;
use crate::testing::{distance, exactly, seeded, vector_levels};

/// Huge and tiny coefficients side by side, times a power of a line so that they cancel.
fn polynomials() -> impl Strategy<Value = Poly> {
    let sizes = prop::sample::select(vec![0, 0, 0, 30, 60, 1100]);
    let factors = prop::sample::select(vec![
        "1",
        "x",
        "x-y",
        "(3x-y-1)^5",
        "(x-10^9)^4",
        "(x^2+y^2-1)^3-10^-20",
    ]);
    (
        1..5usize,
        prop::collection::vec((-9..9i32, sizes), 12),
        any::<bool>(),
        factors,
    )
        .prop_map(|(columns, entries, plain, factor)| {
            let coefficients = entries
                .iter()
                .map(|&(c, size)| Integer::from(c) << if plain { 0 } else { size });
            Poly::new(columns, coefficients.collect())
                .times(&poly(factor), &Meter::untimed())
                .unwrap()
        })
}

fn boxes() -> impl Strategy<Value = Rectangle> {
    let all = vec![
        "-2,2,-2,2",
        "-7/5,3/2,0,1/3",
        "999999998,1000000002,-1,1",
        "-1e-200,1e-200,0,1e150",
    ];
    prop::sample::select(all).prop_map(|text| text.parse().unwrap())
}

fn quantities() -> Vec<Quantity> {
    let whole = [
        Quantity::VALUE,
        Quantity::derivative(Axis::X),
        Quantity::derivative(Axis::Y),
    ];
    whole
        .into_iter()
        .flat_map(|p| {
            [
                p,
                p.on_side(Side::North),
                p.on_side(Side::West),
                p.at_corner(1),
            ]
        })
        .collect()
}

fn holds(estimate: Estimate, patch: &Patch, exact: &ExactRange) -> bool {
    let unit = Rational::from(2).pow(patch.exponent as isize) * &exact.denominator;
    estimate
        .brackets(patch.grain)
        .0
        .iter()
        .zip(&exact.ends)
        .all(|(bracket, end)| {
            let [lo, hi] = bracket.map(|b| Rational::try_from(b).unwrap() * &unit);
            (lo..=hi).contains(&Rational::from(end.clone()))
        })
}

fn answers(mut probe: Probe) -> Outcome<impl PartialEq + fmt::Debug + use<>> {
    let first = [
        probe.excludes_curve()?,
        probe.has_steady_gradient()?,
        probe.is_monotone()?,
    ];
    Ok((
        first,
        probe.is_simple_on(Side::South)?,
        probe.non_negative_corners()?,
        probe.is_above(3)?,
        probe.is_below(0)?,
    ))
}

proptest! {
    #![proptest_config(seeded(160))]

    #[test]
    fn the_filter_brackets_exact_arithmetic(f in polynomials(), rectangle in boxes(), path in prop::collection::vec(0..8usize, 12), level in prop::sample::select(vector_levels())) {
        let meter = Meter::untimed();
        let [mut fast, slow] = [true, false].map(|filtered| Curve::new(f.clone(), &rectangle, filtered));
        fast.level = level;
        for enclosure in &Enclosure::BUILT_IN {
            let [fast_one, slow_one] = [&fast, &slow].map(|curve| Evaluator::new(curve, enclosure, &meter));
            let (mut cell, mut patch, mut space) = (Cell::ROOT, Patch::default(), Workspace::default());
            for (level, step) in path.iter().enumerate() {
                if patch.is_blank() {
                    fast_one.load(Place::Cell(&cell), &mut patch, &mut space);
                }
                let method = enclosure.method();
                let exact = method.exact(&fast, fast.frame.restricted(&cell.rect()), &meter).unwrap();
                for part in quantities() {
                    let estimate = method.estimate(&fast, &patch, part);
                    prop_assert!(holds(estimate, &patch, &exact.range(part, &meter).unwrap()), "{:?} {:?}", enclosure, part);
                }
                let expected = answers(slow_one.probe(Place::Cell(&cell), &mut Patch::default(), &mut space));
                prop_assert_eq!(answers(fast_one.probe(Place::Cell(&cell), &mut patch, &mut space)), expected);

                // Half of the steps lead towards the centre, where ties are.
                let quadrant = if *step < 4 { *step } else if level == 0 { 3 } else { 0 };
                let mut children = Default::default();
                fast_one.split(&patch, &mut children, &mut space).unwrap();
                (cell, patch) = (cell.child(quadrant), std::mem::take(&mut children[quadrant]));
            }
        }
        let count = |curve| crossings(curve, &Rect::UNIT, &mut Patch::default(), &mut Workspace::default(), &meter);
        prop_assert_eq!(count(&fast), count(&slow));
    }
}

proptest! {
    #![proptest_config(seeded(160))]

    /// Of f and both derivatives: on the cell, on each side and at each corner.
    #[test]
    fn exact_ranges_hold_the_values(f in polynomials(), rectangle in boxes(), inside in [0..=16u8, 0..=16u8]) {
        let (meter, curve) = (Meter::untimed(), Curve::new(f, &rectangle, false));
        // The centred forms are in a coordinate from -1 to 1, and the others in one from 0 to 1.
        for enclosure in &Enclosure::BUILT_IN {
            let length = if matches!(enclosure, Enclosure::Taylor | Enclosure::Even | Enclosure::Cubic) { 2 } else { 1 };
            let cell = enclosure.method().exact(&curve, curve.frame.clone(), &meter).unwrap();
            for derivative in [None, Some(Axis::X), Some(Axis::Y)] {
                let p = derivative.map_or(&curve.poly, |axis| &curve.gradient()[axis as usize]);
                let stretch = derivative.map_or(Rational::ONE, |axis| &rectangle.sides()[axis as usize] / Rational::from(length));
                let pins = [None, Some(false), Some(true)];
                for pinned in pins.into_iter().flat_map(|x| pins.map(|y| [x, y])) {
                    let point = [0, 1].map(|k| Dyadic::new(pinned[k].map_or(inside[k], |is_high| 16 * u8::from(is_high)), 4));
                    let value = p.value_at(&curve.frame.apply(&point), &meter).unwrap() * &stretch;
                    let range = cell.range(Quantity { derivative, pinned }, &meter).unwrap();
                    let [lo, hi] = range.ends.map(|end| ratio(end, range.denominator.clone()));
                    prop_assert!(lo <= value && value <= hi, "{:?} {:?} {:?}", enclosure, derivative, pinned);
                    prop_assert!(pinned.contains(&None) || lo == hi);
                }
            }
        }
    }

    #[test]
    fn an_expansion_is_within_its_error(f in polynomials(), rectangle in boxes(), x in 0..=16u8, y in 0..=16u8, depth in 0..40usize) {
        let (meter, curve) = (Meter::untimed(), Curve::new(f, &rectangle, true));
        let rect = Rect::around(&[Dyadic::new(x, 4), Dyadic::new(y, 4)], &Dyadic::new(1, depth));
        let mut patch = Patch::default();
        let found = expansion(&curve, &rect, &mut patch, &mut Workspace::default(), &meter).unwrap();
        let frame = curve.frame.restricted(&rect).centred();
        let unit = Rational::from(2).pow(found.exponent as isize) * frame.denominator.pow(curve.poly.degree());
        let exact = curve.poly.in_frame(&frame, &meter).unwrap();
        let errors = exact.terms().map(|(i, j, c)| distance(found.at(i, j), &(Rational::from(c.clone()) / &unit)));
        prop_assert!(errors.fold(Rational::ZERO, |sum, error| sum + error) <= exactly(found.error));
    }

    #[test]
    fn kernels_do_not_depend_on_the_vector_width(rows in 2..20usize, columns in 2..20usize, seed in 1.0..2.0f64) {
        let entry = |i: usize, j: usize| (seed * (1 + 31 * i + 7 * j * j) as f64).sin();
        let (a, b) = (Matrix::from_fn(rows, rows, entry), Matrix::from_fn(rows, columns, entry));
        let plain = |i, j| (0..rows).fold(0.0, |sum, k| libm::fma(a.at(i, k), b.at(k, j), sum));
        let places = |down: usize, across: usize| (0..rows - down).flat_map(move |i| (0..columns - across).map(move |j| (i, j)));
        for level in vector_levels() {
            // What an earlier shape leaves behind must not matter.
            let mut out = Matrix::from_fn(24, 32, |_, _| f64::NAN);
            multiply(level, &a, &b, Band::All, &mut out);
            prop_assert!(places(0, 0).all(|(i, j)| out.at(i, j) == plain(i, j)));
            prop_assert_eq!(survey(level, &out, 0.0).hull, range::extremes(places(0, 0).map(|(i, j)| plain(i, j))));
            let differences = [(1, 0), (0, 1)].map(|(d, a)| range::extremes(places(d, a).map(|(i, j)| plain(i + d, j + a) - plain(i, j))));
            prop_assert_eq!(survey(level, &out, f64::INFINITY).differences, Some(differences));
        }
    }
}

#[test]
fn squares_in_c1_are_interval_products() {
    let range = |lo: i32, hi: i32| ExactRange {
        ends: [lo.into(), hi.into()],
        denominator: Integer::ONE,
    };
    assert!(!ExactRange::squares_exclude_zero(&[
        range(-1, 2),
        range(1, 5)
    ]));
    assert!(ExactRange::squares_exclude_zero(&[
        range(-1, 2),
        range(2, 5)
    ]));
}

#[test]
fn a_corner_counts_only_as_a_sign_change() {
    let count = |text| {
        let curve = Curve::new(poly(text), &"-1,1,-1,1".parse().unwrap(), true);
        let found = crossings(
            &curve,
            &Rect::UNIT,
            &mut Patch::default(),
            &mut Workspace::default(),
            &Meter::untimed(),
        );
        found.unwrap().map(|c| (c.count, c.at_a_corner))
    };
    assert_eq!(
        ["x^2-y^2", "xy", "x+y-2", "x^2+y^2-1", "x-1"].map(count),
        [Some((4, true)), Some((4, false)), None, None, None]
    );
}

#[test]
fn an_estimate_with_a_nan_decides_nothing() {
    let estimate = |ends, error| Estimate { ends, error }.brackets(1e-9);
    let clear = estimate([1.0, 2.0], 1e-15);
    for broken in [
        estimate([f64::NAN; 2], 1e-15),
        estimate([1.0, 2.0], f64::NAN),
    ] {
        assert_eq!(broken.sign(), None);
        for pair in [[broken, clear], [clear, broken]] {
            assert_eq!(range::Brackets::squares_exclude_zero(pair), None);
        }
    }
}
