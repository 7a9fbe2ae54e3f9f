use dashu_base::Abs;
use proptest::prelude::*;

use super::*;
use crate::number::{Rectangle, ratio};
use crate::testing::poly;
use crate::testing::{power_of_two, seeded};

fn holds(rect: &Rect, point: &[Rational; 2]) -> bool {
    rect.0
        .iter()
        .zip(point)
        .all(|(span, c)| span.lo.to_rational() <= *c && *c <= span.hi.to_rational())
}

proptest! {
    #![proptest_config(seeded(150))]

    /// The denominator is too large for the point to be guessed, and the point may be just outside the box.
    #[test]
    fn enclosures_hold_the_critical_point(place in [-20_000_000..1_020_000_000i64, 0..1_000_000_000], terms in [-9..9i32, -9..9, 1..9], is_saddle: bool) {
        const DENOMINATOR: i64 = 1_000_000_007;
        let [x, y] = [("x", place[0]), ("y", place[1])].map(|(name, c)| format!("({name}-({c})/{DENOMINATOR})"));
        let ([a, b, c], sign) = (terms, if is_saddle { -1 } else { 1 });
        let f = poly(&format!("{x}^2+({sign})*{c}*{y}^2+({a})*{x}^3+({b})*{x}*{y}^4+{y}^7"));
        let (meter, curve) = (Meter::untimed(), Curve::new(f, &Rectangle::UNIT, true));
        let point = place.map(|c| ratio(c.into(), DENOMINATOR.into()));

        let (mut effort, mut space) = Default::default();
        let found = search(&curve, Wanted::OnCurve, Allowance::generous(&curve), &mut effort, &mut space, &meter);
        let own = found.unwrap().into_iter().flatten().find(|candidate| holds(&candidate.zone(), &point));
        prop_assume!(own.is_some());
        let own = own.unwrap();
        prop_assert_eq!(own.index, sign);
        let Rect([x, y]) = own.zone();
        for corner in [[x.lo, y.middle()], [x.hi, y.hi]] {
            let corner = corner.map(|c| c.to_rational());
            let slopes = curve.gradient().each_ref().map(|p| p.value_at(&corner, &meter).unwrap().abs());
            let reach = slopes.into_iter().max().unwrap() * power_of_two(own.gain);
            prop_assert!((0..2).all(|k| (&corner[k] - &point[k]).abs() <= reach));
        }
        let (mut location, is_on_curve) = own.settle(&curve, &Factors::default(), &meter).unwrap();
        prop_assert!(is_on_curve || !holds(&Rect::UNIT, &point));
        for bits in [0, 60, 700] {
            let enclosure = location.enclosure(bits, &curve, &meter).unwrap();
            prop_assert!(holds(&enclosure, &point) && enclosure.size() <= Dyadic::new(2, bits));
        }
    }
}
