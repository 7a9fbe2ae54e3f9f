use proptest::prelude::*;

use super::*;
use crate::budget::Meter;
use crate::number::{Axis, Dyadic, Frame, Integer, Rect, Rectangle};
use crate::testing::seeded;

fn univariate(text: &str) -> UPoly {
    poly(text).into_univariate()
}

fn dense() -> impl Strategy<Value = Poly> {
    (1..4usize, prop::collection::vec(-9..9i64, 1..10), 0..80usize)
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

    /// Res_y(a, y - r(x)) = ±a(x, r(x)), also where a's leading coefficient vanishes.
    #[test]
    fn a_resultant_with_a_graph_substitutes(a in dense(), slope in -5..5i32) {
        let meter = Meter::untimed();
        prop_assume!(a.degrees()[1] > 0);
        let found = a.resultant(&poly(&format!("y - ({slope}x + 1)")), &meter).unwrap();
        let text = Polynomial(a).to_string().replace('y', &format!("({slope}x + 1)"));
        let expected = text.parse::<Polynomial>().map_or(Poly::constant(0), |p| p.0.primitive());
        prop_assert_eq!(Poly::from_univariate(found, Axis::X).primitive(), expected);
    }
}

#[test]
fn square_free_parts_keep_each_factor_once() {
    let part = poly("(x^2+y^2-1)^2 (x-3y)^3 (x-1)^2 y^4").square_free(&Meter::untimed()).unwrap();
    assert_eq!(part, poly("(x^2+y^2-1)(x-3y)(x-1)y"));
}

#[test]
fn short_factors_are_found() {
    for factors in [
        &["x^2+y^2-2", "3x^2+3y^2-x-5", "7x-2y+1", "x^3+y^3-3xy+11", "y^2-2x^2"][..],
        &["x^4+y^4-xy-1", "5x^4-3y^4+x^2y+2"],
        &["x^2-y", "x^2+y-1", "x-3"],
        &["x^6+y^6-xy-1"],
    ] {
        let found = poly(&format!("({})", factors.join(")("))).some_factors(&Meter::untimed()).unwrap();
        let found: Vec<Poly> = found.into_iter().map(Poly::primitive).collect();
        assert!(
            found.len() == factors.len() && factors.iter().all(|factor| found.contains(&poly(factor))),
            "{factors:?}"
        );
    }
}

#[test]
fn factors_are_split_by_multiplicity() {
    let factors =
        univariate("x^3 (x-1)(x-2) (x^2-2)^4 (3x+1)^5").square_free_factors(&Meter::untimed()).unwrap();
    assert_eq!(factors, ["x", "(x-1)(x-2)", "x^2-2", "3x+1"].map(univariate));
}

#[test]
fn roots_are_isolated_at_the_ends_and_in_clusters() {
    let meter = Meter::untimed();
    let mut roots = univariate("x(2x-1)(3x-1)(3x-1-10^-30)(x-1)(x+1)").isolate(&meter).unwrap();
    roots.iter_mut().for_each(|root| root.refine(200, &meter).unwrap());
    assert_eq!(
        roots.iter().map(|r| r.lo().to_f64()).collect::<Vec<_>>(),
        [0.0, 1.0 / 3.0, 1.0 / 3.0, 0.5, 1.0]
    );
    assert_eq!(roots.iter().map(|r| r.rising).collect::<Vec<_>>(), [true, false, true, false, true]);
    assert_eq!(roots[1].lo().numerator, (Integer::ONE << 200) / 3);
}

#[test]
fn only_multiple_roots_inside_are_refused() {
    let count = |text| univariate(text).simple_roots(&Meter::untimed()).unwrap().map(|roots| roots.len());
    assert_eq!(["(3x-1)^2", "(x-1)^2", "(x-2)^2(3x-1)(4x-3)"].map(count), [None, None, Some(2)]);
}

#[test]
fn powers_of_z_wind_by_their_exponent() {
    let rect = Rect::around(&[Dyadic::ZERO, Dyadic::ZERO], &Dyadic::ONE);
    let winding = |a, b| winding_number([&poly(a), &poly(b)], &rect, &Meter::untimed()).unwrap();
    assert_eq!(
        [winding("x", "y"), winding("y", "x"), winding("x^2", "y"), winding("x^2-y^2", "xy")],
        [1, -1, 0, 2]
    );
}

#[test]
fn near_misses_are_not_solutions() {
    let meter = Meter::untimed();
    let frame = Frame::of(&Rectangle::default());
    let mut found = Candidates::new(&poly("x^2-2"), &poly("(y-x)^2"), &frame, &meter).unwrap();
    assert_eq!(found.points.len(), 2);
    assert_eq!(found.is_solution(0, &meter), Ok(true));
    let near = poly("y^2-2-10^-60").in_frame(&frame, &meter).unwrap();
    assert_eq!(found.points[0].vanishes(&near, &meter), Ok(false));
}
