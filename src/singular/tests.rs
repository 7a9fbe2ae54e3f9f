use dashu_base::Abs;
use proptest::prelude::*;

use super::on_curve::Finding;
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
        let (mut location, finding) = own.settle(&curve, &Factors::default(), &meter).unwrap();
        prop_assert!(finding.is_on_curve() || !holds(&Rect::UNIT, &point));
        for bits in [0, 60, 700] {
            let enclosure = location.enclosure(bits, &curve, &meter).unwrap();
            prop_assert!(holds(&enclosure, &point) && enclosure.size() <= Dyadic::new(2, bits));
        }
    }
}

/// What is found of the one critical point of `f` in [1.4, 1.5] × [1.7, 1.8], where (√2, √3) is.
fn finding(f: &str) -> Finding {
    let f = f.replace('u', "(x^2-2)").replace('v', "(y^2-3)");
    let (meter, curve) = (
        Meter::untimed(),
        Curve::new(poly(&f), &"1,2,1,2".parse().unwrap(), true),
    );
    let (mut effort, mut space) = Default::default();
    let allowance = Allowance::generous(&curve);
    let mut points = search(
        &curve,
        Wanted::All,
        allowance,
        &mut effort,
        &mut space,
        &meter,
    )
    .unwrap()
    .unwrap();
    points.retain(|point| point.distance([0.45, 0.75]) < 0.05);
    assert_eq!(points.len(), 1);
    points
        .remove(0)
        .settle(&curve, &Factors::default(), &meter)
        .unwrap()
        .1
}

/// `f` plus a polynomial in x whose first two derivatives vanish at √2, and whose value there is below 2^-90.
///
/// That value is 32(q√2 - p) for p + q√2 = (1 + √2)^80. So it is not 0, and not a fraction that a few digits show.
fn near_miss(f: &str) -> String {
    let (mut p, mut q) = (Integer::ONE, Integer::ZERO);
    for _ in 0..80 {
        (p, q) = (&p + &q * 2, p + q);
    }
    format!("2^120({f})+{q}(3x^5-20x^3+60x)-32*{p}")
}

#[test]
fn a_few_digits_or_a_fraction_decide_first() {
    let node = "(7x-10)^2-(7y-12)^2+(7x-10)^3";
    assert_eq!(finding(node), Finding::AtFraction { vanishes: true });
    assert_eq!(
        finding(&format!("{node}+3^-200")),
        Finding::AtFraction { vanishes: false }
    );
    assert_eq!(finding(&format!("{node}+2^-10")), Finding::PlainlyNonzero);
}

#[test]
fn factors_prove_a_crossing_and_no_near_miss() {
    assert_eq!(finding("(u+v)(u-2v)"), Finding::FactorsCross);
    // This curve has factors too, and they are tried before the resultant, but they do not cross there.
    let with_factors = format!("(x+y+9)({})", near_miss("u^2-v^2+u^3/9"));
    assert_eq!(
        finding(&with_factors),
        Finding::ByResultant { vanishes: false }
    );
}

#[test]
fn one_resultant_decides_at_an_irrational_node() {
    let node = "u^2-v^2+u^3/9";
    assert_eq!(finding(node), Finding::ByResultant { vanishes: true });
    assert_eq!(
        finding(&near_miss(node)),
        Finding::ByResultant { vanishes: false }
    );
}

#[test]
fn the_bound_decides_where_both_pure_second_derivatives_vanish() {
    let node = "99u*v+u^3+v^3";
    assert_eq!(finding(node), Finding::ByBound { vanishes: true });
    assert_eq!(
        finding(&near_miss(node)),
        Finding::ByBound { vanishes: false }
    );
}

/// Each shape is put at the two points (±√2, ±√2/3 + 1/5), in a curve that has other branches too.
#[test]
fn double_points_get_their_branches_from_one_resultant() {
    let meter = Meter::untimed();
    let located = |shape: &str| {
        let f = shape.replace('u', "(x^2-2)").replace('v', "(y-x/3-1/5)");
        let curve = Curve::new(poly(&f), &Rectangle::default(), true);
        let mut sites = double::locate(&curve, &meter).unwrap()?;
        for site in &mut sites {
            let [x, y] = curve.frame.apply(
                &site
                    .location
                    .enclosure(300, &curve, &meter)
                    .unwrap()
                    .centre(),
            );
            let off = [
                &x * &x - Rational::from(2),
                y - x / Rational::from(3) - ratio(1.into(), 5.into()),
            ];
            assert!(
                off.into_iter().all(|off| off.abs() < power_of_two(-295)),
                "{shape}"
            );
        }
        Some(Vec::from_iter(sites.iter().map(|site| site.branches)))
    };
    for (shape, branches) in [
        ("v^2-u^2", 4),
        ("v^2+u^2", 0),
        ("v^2-u^3", 2),
        ("v^2+u^3", 2),
        ("v^2-u^4", 4),
        ("v^2+u^4", 0),
    ] {
        assert_eq!(
            located(&format!("{shape}+v^3-v^4/9+u^5/99")),
            Some(vec![branches; 2]),
            "{shape}"
        );
        assert_eq!(
            located(&format!("{shape}+v^3-v^4/9+u^5/99+1/2^300")),
            Some(vec![]),
            "{shape}"
        );
    }
    // Triple points, and two nodes on one vertical.
    assert_eq!(located("v^3-u^2*v+v^4+u^4"), None);
    assert_eq!(located("(v^2-1)^2-u^2+u^3/9"), None);
}
