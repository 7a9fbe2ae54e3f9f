//! Distances and places, against drawings for which geometry gives them.

use std::f64::consts::PI;

use curvebench::{JudgeOptions, Judgement, Rational, Sketch, judge_with};
use proptest::prelude::*;

use crate::seeded;

type Polyline = Vec<[f64; 2]>;

fn judged(curve: &str, rectangle: &str, polylines: &[Polyline]) -> Judgement {
    let (mut sketch, mut options) = (Sketch::default(), JudgeOptions::default());
    for polyline in polylines {
        sketch.add_polyline(
            polyline
                .iter()
                .map(|point| point.map(|t| Rational::try_from(t).unwrap())),
        );
    }
    options.distance = true;
    judge_with(
        &curve.parse().unwrap(),
        &rectangle.parse().unwrap(),
        &sketch,
        &options,
    )
    .unwrap()
}

/// The box is `width` wide.
#[track_caller]
fn assert_distance(found: &Judgement, truth: f64, width: f64) {
    let distance = found.distance.unwrap();
    assert!(
        (distance.value - truth).abs() <= distance.error,
        "{distance:?} for {truth}"
    );
    assert!(
        distance.error <= (truth / 10.0).max(1e-6 * width),
        "{distance:?} for {truth}"
    );
}

fn polygon([x, y]: [f64; 2], radius: f64, corners: u32, turn: f64) -> Polyline {
    let angle = |k: u32| turn + 2.0 * PI * f64::from(k % corners) / f64::from(corners);
    (0..=corners)
        .map(|k| [x + radius * angle(k).cos(), y + radius * angle(k).sin()])
        .collect()
}

proptest! {
    #![proptest_config(seeded(8))]

    /// The middle of a side is the farthest from the circle.
    #[test]
    fn a_regular_polygon_is_its_sagitta_from_its_circle(lg_corners in 1.6..11.5f64, turn in 0.0..1.0f64) {
        let corners = lg_corners.exp2() as u32;
        let found = judged("x^2+y^2=1", "-2,2,-1.5,1.25", &[polygon([0.0; 2], 1.0, corners, turn)]);
        assert_distance(&found, 1.0 - (PI / f64::from(corners)).cos(), 4.0);
    }

    /// Moving a bounded curve leaves every point within the step, and its last point in that direction is no nearer. The
    /// astroid's last point to the right is its cusp. Its chords here are within 10⁻⁷ of it.
    #[test]
    fn a_moved_astroid_is_as_far_as_it_was_moved(lg_step in -12.0..-2.0f64) {
        let step = lg_step.exp2();
        let circle = polygon([0.0; 2], 1.0, 20_000, 0.0);
        let moved = circle.iter().map(|[c, s]| [c.powi(3) + step, s.powi(3)]).collect();
        assert_distance(&judged("(x^2+y^2-1)^3+27x^2y^2", "-1.5,2.5,-2,2", &[moved]), step, 4.0);
    }
}

#[test]
fn singular_points_close_branches_and_tiny_ovals_count_in_the_distance() {
    let line = |y: f64| vec![[-3.0, y], [3.0, y]];
    for (curve, polylines, truth) in [
        ("xy", vec![line(0.0), vec![[1e-4, -3.0], [1e-4, 3.0]]], 1e-4),
        ("xy", vec![line(0.0), vec![[0.0, -3.0], [0.0, 3.0]]], 0.0),
        ("(3x-1)^2+y^2", vec![vec![[1.0 / 3.0, 1e-5]]], 1e-5),
        // f is almost 0 all along y = x⁴.
        ("(y-x^4)^2+x^16", vec![vec![[0.0; 2]]], 0.0),
        // An isolated point at (1/3, 1), an oval of radius 10⁻²⁰ there, and neither.
        ("y((3x-1)^2+(y-1)^2)", vec![line(0.0)], 1.0),
        ("y((3x-1)^2+(y-1)^2-10^-40)", vec![line(0.0)], 1.0),
        ("y((3x-1)^2+(y-1)^2+10^-40)", vec![line(0.0)], 0.0),
        // No grid of signs sees these two lines.
        ("(3y-1)^2-2*10^-60", vec![line(0.0)], 1.0 / 3.0),
        // A curve just outside the box is of no help.
        ("y(y-2.001)", vec![line(0.0), line(1.999)], 1.999),
        (
            "y = |x|/2",
            vec![vec![[-2.0, 1.0], [0.0, -0.125], [2.0, 1.0]]],
            0.125,
        ),
    ] {
        assert_distance(&judged(curve, "-2,2,-2,2", &polylines), truth, 4.0);
    }
    assert_eq!(judged("x", "-2,2,-2,2", &[]).distance, None);
    assert_distance(&judged("x^2+1", "-2,2,-2,2", &[]), 0.0, 4.0);
}

#[test]
fn a_place_has_the_digits_that_tell_it_from_its_neighbour() {
    let found = judged("(x^2+y^2)((x-10^-9)^2+y^2)", "-1,1,-1,1", &[vec![[0.0; 2]]]);
    assert!(
        found
            .message
            .contains("the isolated point at (0.000000001, 0) is missing"),
        "{}",
        found.message
    );
}

#[test]
fn a_mismatch_is_placed_where_it_was_made() {
    let unit = || polygon([0.0; 2], 1.0, 200, 0.0);
    // The two branches of xy = 10⁻⁴, joined across the origin in the other way.
    let elbows = [1.0, -1.0].map(|s| {
        vec![
            [2.0 * s, 5e-5 * s],
            [0.01 * s, 0.0],
            [0.0, -0.01 * s],
            [-5e-5 * s, -2.0 * s],
        ]
    });
    for (curve, polylines, place) in [
        (
            "x^2+y^2-1",
            vec![unit(), polygon([0.0, 1.01], 1e-3, 5, 0.0)],
            [0.0, 1.01],
        ),
        (
            "(x^2+y^2-1)((x-1.5)^2+y^2-10^-12)",
            vec![unit()],
            [1.5, 0.0],
        ),
        ("10^4xy-1", elbows.into(), [0.0, 0.0]),
        // One oval with a narrow waist, drawn as two.
        (
            "(x^2+y^2)^2-2(x^2-y^2)-10^-6",
            [1.0, -1.0].map(lobe).into(),
            [0.0, 0.0],
        ),
        // The circle leaves the box for a short way.
        (
            "x^2+(y-1.001)^2-1",
            vec![polygon([0.0, 0.99], 1.0, 200, 0.0)],
            [0.0447, 2.0],
        ),
    ] {
        let found = judged(curve, "-2,2,-2,2", &polylines);
        let bounds = found
            .mismatch_box
            .unwrap()
            .bounds()
            .clone()
            .map(|end| end.to_f64().value());
        let holds =
            |[x, y]: [f64; 2]| bounds[0] <= x && x <= bounds[1] && bounds[2] <= y && y <= bounds[3];
        assert!(
            (holds(place) || holds([-place[0], place[1]])) && bounds[1] - bounds[0] < 0.5,
            "{curve}: {} in {bounds:?}",
            found.message
        );
    }
}

/// One half of Bernoulli's lemniscate r² = 2·cos 2θ, without its tip.
fn lobe(side: f64) -> Polyline {
    let point = |k: i32| {
        let angle = f64::from(k) / 1000.0 * 0.785;
        let radius = (2.0 * (2.0 * angle).cos()).sqrt();
        [side * radius * angle.cos(), radius * angle.sin()]
    };
    (-1000..=1000).chain([-1000]).map(point).collect()
}
