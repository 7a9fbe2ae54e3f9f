//! Every enclosure and error bound of `number` and `algebra`, against exact rationals.

use std::sync::Arc;

use dashu_base::Abs;
use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use proptest::prelude::*;

use super::modular::Field;
use super::modular::primes::Batch;
use super::modular::vector::BatchField;
use super::roots::taylor_model::TaylorModel;
use super::systems::zero_filter::{RoundedRoot, ZeroFilter};
use super::*;
use crate::budget::Meter;
use crate::number::{
    Axis, Dyadic, Frame, Integer, LongFloat, ROUNDOFF, Rational, Rect, Span, quotient_float, ratio,
    split_float,
};
use crate::testing::{distance, exactly, poly, power_of_two, seeded, vector_levels};

fn integers() -> impl Strategy<Value = Integer> {
    (
        any::<i64>(),
        any::<u64>(),
        prop::sample::select(vec![0, 0, 20, 64, 300]),
    )
        .prop_map(|(high, low, shift)| (Integer::from(high | 1) << shift) + (low >> 8))
}

/// With a cluster of roots at 1/3, where the terms cancel.
fn lines() -> impl Strategy<Value = AxisPoly> {
    let rectangles = prop::sample::select(vec!["0,1,0,1", "-3.1,3.3,0,1", "-1e20,7,0,1"]);
    (
        prop::collection::vec(integers(), 1..8),
        0..6usize,
        rectangles,
    )
        .prop_map(|(rest, cluster, rectangle)| {
            let product =
                poly(&format!("(3x-1)^{cluster}")).times(&Poly::new(1, rest), &Meter::untimed());
            let map = AxisMap::of(&Frame::of(&rectangle.parse().unwrap()), Axis::X);
            AxisPoly {
                poly: product.unwrap().into_univariate(),
                map,
            }
        })
}

/// Round any point, or round 1/3.
fn spans() -> impl Strategy<Value = Span> {
    (any::<u64>(), any::<bool>(), 1..60usize).prop_map(|(place, is_third, depth)| {
        let centre = Dyadic::new(if is_third { u64::MAX / 3 } else { place }, 64);
        Span::around(&centre, &Dyadic::new(1, depth))
    })
}

fn value_of(long: &LongFloat) -> Rational {
    power_of_two(long.exponent) * &long.mantissa
}

/// The coefficients of Σ c_i·(`centre` + `radius`·t)^i.
fn shifted(coefficients: &[Rational], centre: &Rational, radius: &Rational) -> Vec<Rational> {
    let mut sum = vec![Rational::ZERO; coefficients.len()];
    for c in coefficients.iter().rev() {
        for k in (0..sum.len()).rev() {
            let carried = if k == 0 {
                c.clone()
            } else {
                &sum[k - 1] * radius
            };
            sum[k] = &sum[k] * centre + carried;
        }
    }
    sum
}

fn taylor_terms(line: &AxisPoly, span: &Span) -> Vec<Rational> {
    let [middle, end] = [span.middle(), span.hi.clone()].map(|t| {
        let (numerator, denominator) = line.map.fraction(&t);
        ratio(numerator, denominator)
    });
    let coefficients: Vec<Rational> = line.poly.0.iter().cloned().map(Rational::from).collect();
    shifted(&coefficients, &middle, &(end - &middle))
}

fn is_within_its_error(model: &TaylorModel, terms: &[Rational]) -> bool {
    let found = model
        .coefficients
        .iter()
        .copied()
        .chain(std::iter::repeat(0.0));
    let errors = terms
        .iter()
        .zip(found)
        .map(|(term, c)| distance(c, &(term * power_of_two(-model.exponent))));
    errors.fold(Rational::ZERO, |sum, error| sum + error) <= exactly(model.error)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn conversions_keep_their_relative_errors(a in integers(), b in integers(), kept in 4..200usize) {
        let (b, unit) = (b.abs(), exactly(ROUNDOFF));
        let (whole, quotient) = (Rational::from(a.clone()), ratio(a.clone(), b.clone()));
        let (mantissa, shift) = split_float(&a);
        prop_assert!((exactly(mantissa) * power_of_two(shift) - &whole).abs() <= whole.abs() * &unit * Integer::from(2));
        prop_assert!(distance(quotient_float(&a, &b, 0), &quotient) <= quotient.clone().abs() * &unit * Integer::from(5));

        let is_close = |found: &LongFloat, exact: Rational| (value_of(found) - &exact).abs() < exact.abs() * power_of_two(2 - kept as i64);
        let long = LongFloat::quotient(&Dyadic::new(a, 0), &b, kept);
        prop_assert!(is_close(&long, quotient));
        prop_assert!(is_close(&long.times(&long, kept), value_of(&long) * value_of(&long)));
    }

    #[test]
    fn spans_are_rounded_outwards(span in spans(), bits in 0..70usize) {
        prop_assert!(span.clone().rounded_out(bits).contains(&span));
        prop_assert!(span.surrounds(&Span::at(&span.simplest())));
    }

    #[test]
    fn values_on_a_line_have_their_leading_bits(line in lines(), span in spans(), accuracy in 0..80usize) {
        let found = line.value(&span.middle(), accuracy, &mut 0, &Meter::untimed()).unwrap();
        let exact = taylor_terms(&line, &span).swap_remove(0);
        prop_assert!((value_of(&found) - &exact).abs() <= exact.abs() * power_of_two(-(accuracy as i64)));
    }

    #[test]
    fn models_are_within_their_errors(line in lines(), span in spans(), centre in -0.6..0.6f64) {
        let (meter, terms) = (Meter::untimed(), taylor_terms(&line, &span));
        for model in [line.rough_model(&span, &meter).unwrap(), line.model(&span, &meter).unwrap()] {
            prop_assert!(is_within_its_error(&model, &terms));
            let part = shifted(&terms, &exactly(centre), &exactly(0.375));
            prop_assert!(is_within_its_error(&model.restricted(centre, 0.375), &part));
            // Without an error of its own, nothing hides that of the substitution.
            let bare = TaylorModel { error: 0.0, exponent: 0, ..model.clone() };
            let own: Vec<Rational> = bare.coefficients.iter().copied().map(exactly).collect();
            prop_assert!(is_within_its_error(&bare.restricted(centre, 0.375), &shifted(&own, &exactly(centre), &exactly(0.375))));
            let value = part[0].clone() * power_of_two(-model.exponent);
            prop_assert!(model.sign_at(centre).is_none_or(|sign| value.cmp(&Rational::ZERO) as i8 == sign));
            prop_assert!(model.lead_of(0).is_none_or(|lead| exactly(lead) <= value.abs() * exactly(1.0 + 4.0 * ROUNDOFF)));
        }
    }

    #[test]
    fn values_in_the_plane_are_enclosed(coefficients in prop::collection::vec(integers(), 12), point in [1..1000u32, 1..1000u32], bits in 0..200usize) {
        let (meter, p) = (Meter::untimed(), Poly::new(4, coefficients));
        let point = point.map(|c| ratio(c.into(), 999.into()));
        let enclose = |precision: usize| {
            Ok(Rect(point.each_ref().map(|c| Span::step(&(c * power_of_two(precision as i64)).floor(), precision))))
        };
        let (found, exact) = (p.value_within(bits, enclose, &meter).unwrap(), p.value_at(&point, &meter).unwrap());
        prop_assert!(found.lo.to_rational() <= exact && exact <= found.hi.to_rational());
    }

    #[test]
    fn the_sieve_keeps_every_zero(coefficients in prop::collection::vec(integers(), 9), square in 2..15u32) {
        let meter = Meter::untimed();
        let map = AxisMap::of(&Frame::of(&"0,4,0,4".parse().unwrap()), Axis::X);
        let line = Arc::new(AxisPoly { poly: poly(&format!("x^2-{square}")).into_univariate(), map });
        let root = RoundedRoot::of(&mut line.isolate(&Span::UNIT, &meter).unwrap()[0], &meter).unwrap();
        let multiple = Poly::new(3, coefficients).times(&poly(&format!("xy-{square}")), &meter).unwrap();
        prop_assert!(ZeroFilter::new(&multiple).on_line(&root)(&root));
        prop_assert!(!ZeroFilter::new(&poly("xy+1")).on_line(&root)(&root));
    }

    #[test]
    fn modular_combinations_are_exact_at_every_vector_level(
        multipliers in prop::array::uniform3(prop_oneof![Just((1i64 << 47) - 29), -(1i64 << 47) + 29..(1 << 47) - 29]),
        values in prop::array::uniform3(prop_oneof![Just((1i64 << 49) - 118), -(1i64 << 49) + 118..(1 << 49) - 118]),
    ) {
        const FIRST_PRIME: i128 = (1 << 48) - 59;
        let exact: i128 = (0..3).map(|k| i128::from(multipliers[k]) * i128::from(values[k])).sum();
        for level in vector_levels() {
            let sum = |batch: &Batch| Ok(Some(dispatch!(level, simd => {
                let field = BatchField::new(simd, batch);
                let [a, b] = [multipliers, values].map(|three| three.map(|n| field.splat(n as f64)));
                field.combination(a, b).to_array()[0]
            })));
            let found = Batch::images(0..1, 1, sum, &Meter::untimed()).unwrap()[0].1 as i128;
            prop_assert!(found.abs() <= FIRST_PRIME && (found - exact) % FIRST_PRIME == 0);
        }
    }

    /// The polynomial has a root of high order near the cell, so that nearly all digits cancel.
    #[test]
    fn a_rounded_frame_is_within_its_error(
        coefficients in prop::collection::vec(integers(), 9),
        order in 0..12usize,
        origin in prop::array::uniform2(prop_oneof![Just(0), Just(1), Just(100), -300..300i64]),
        depth in 0..70usize,
    ) {
        let meter = Meter::untimed();
        let p = Poly::new(3, coefficients).times(&poly(&format!("(3x-y-2)^{order}")), &meter).unwrap();
        let frame = Frame { origin: origin.map(|n| Integer::from(n) << depth), size: [7, 5].map(Integer::from), denominator: Integer::from(100) << depth };
        let (rounded, exact) = (p.rounded_in_frame(&frame, &meter).unwrap(), p.in_frame(&frame, &meter).unwrap());
        let unit = power_of_two(rounded.exponent) * frame.denominator.pow(p.degree());
        let pairs = rounded.coefficients.iter().zip(exact.coefficients());
        let error = pairs.fold(Rational::ZERO, |sum, (&own, exact)| sum + (exactly(own) - Rational::from(exact.clone()) / &unit).abs());
        prop_assert!(error <= exactly(rounded.relative_error * rounded.coefficients.iter().map(|c| c.abs()).sum::<f64>()));
    }

    /// Pairs of roots, real or complex, are about as close as the rule of signs can still tell apart.
    #[test]
    fn the_rule_of_signs_gives_every_root_or_no_answer(
        pairs in prop::collection::btree_map((-40..40i32).prop_filter("not 0", |k| *k != 0), (5..34usize, any::<bool>()), 1..4),
    ) {
        let factor = |(k, (bits, is_real)): (&i32, &(usize, bool))| format!("((x-({k})/7)^2{}1/4^{bits})", if *is_real { '-' } else { '+' });
        let map = AxisMap::of(&Frame::of(&"-1,2,0,1".parse().unwrap()), Axis::X);
        let text: String = pairs.iter().map(factor).collect();
        let p = Arc::new(AxisPoly { poly: poly(&text).into_univariate(), map });
        let real = pairs.iter().filter(|(_, (_, is_real))| *is_real);
        let users = real.flat_map(|(&k, &(bits, _))| [-1, 1].map(|side| ratio(k.into(), 7.into()) + power_of_two(-(bits as i64)) * Rational::from(side)));
        let expected: Vec<Rational> = users.map(|x| (x + Rational::ONE) / Rational::from(3)).collect();
        match p.roots_by_signs(None) {
            None => prop_assert!(pairs.len() > 1 || pairs.values().all(|(bits, _)| *bits > 12)),
            Some(roots) => {
                prop_assert_eq!(roots.len(), expected.len());
                for (index, (root, x)) in roots.iter().zip(expected).enumerate() {
                    prop_assert!(root.span().lo.to_rational() < x && x < root.span().hi.to_rational());
                    prop_assert_eq!(root.rising, index % 2 == 1);
                }
            }
        }
    }

    #[test]
    fn modular_products_are_exact_at_every_vector_level(a in -(1i64 << 49)..1 << 49, b in -(1i64 << 48)..1 << 48) {
        const FIRST_PRIME: i128 = (1 << 48) - 59;
        for level in vector_levels() {
            let product = |batch: &Batch| Ok(Some(dispatch!(level, simd => {
                let field = BatchField::new(simd, batch);
                field.mul(field.splat(a as f64), field.splat(b as f64)).to_array()[0]
            })));
            let found = Batch::images(0..1, 1, product, &Meter::untimed()).unwrap()[0].1 as i128;
            prop_assert!(found.abs() <= FIRST_PRIME && (found - i128::from(a) * i128::from(b)) % FIRST_PRIME == 0);
        }
    }
}
