//! The projective plane as a disc, on whose rim opposite points are the same.
//!
//! The box is bent into a smaller disc. In the ring round it, each end of the curve is led to the point
//! opposite that of its partner. Both steps keep the isotopy type.

use std::f64::consts::{PI, TAU};

/// The radius of the box's disc, where the whole has radius 1.
const INNER: f64 = 0.86;
/// Points on an end's way through the ring.
const STEPS: u32 = 12;

/// A point of the unit square, in the inner disc round the origin.
fn bent(point: [f64; 2]) -> [f64; 2] {
    let [x, y] = point.map(|t| 2.0 * t - 1.0);
    [
        INNER * x * (1.0 - y * y / 2.0).sqrt(),
        INNER * y * (1.0 - x * x / 2.0).sqrt(),
    ]
}

fn in_unit_square(point: [f64; 2]) -> [f64; 2] {
    point.map(|t| (t + 1.0) / 2.0)
}

pub(super) fn on_disc(point: [f64; 2]) -> [f64; 2] {
    in_unit_square(bent(point))
}

/// The paths on the disc, and then one through the ring for each end, which stops at the rim. Also those
/// points of the rim, counterclockwise.
pub(super) fn paths_on_disc(paths: &[Vec<[f64; 2]>]) -> (Vec<Vec<[f64; 2]>>, Vec<[f64; 2]>) {
    let tips = paths
        .iter()
        .flat_map(|path| [path[0], path[path.len() - 1]]);
    let ends = tips
        .filter(|tip| tip.iter().any(|&t| t == 0.0 || t == 1.0))
        .map(bent);
    let mut angles: Vec<f64> = ends.map(|[x, y]| y.atan2(x).rem_euclid(TAU)).collect();
    angles.sort_by(f64::total_cmp);

    let mut all: Vec<Vec<[f64; 2]>> = paths
        .iter()
        .map(|path| path.iter().copied().map(on_disc).collect())
        .collect();
    let (half, mut rim) = (angles.len() / 2, Vec::new());
    for (index, &from) in angles.iter().enumerate() {
        // Halfway between its own angle and the opposite of its partner's. That keeps the order.
        let opposite = if index < half {
            angles[index + half] - PI
        } else {
            angles[index - half] + PI
        };
        let at = |step: u32| {
            let share = f64::from(step) / f64::from(STEPS);
            let (radius, angle) = (
                INNER + share * (1.0 - INNER),
                from + share * (opposite - from) / 2.0,
            );
            in_unit_square([radius * angle.cos(), radius * angle.sin()])
        };
        all.push((0..=STEPS).map(at).collect());
        rim.push(at(STEPS));
    }
    (all, rim)
}
