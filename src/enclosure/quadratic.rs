//! The true range of a quadratic on [-1, 1]², exactly and in floating point.

use dashu_ratio::Relaxed;

/// The coefficient of u^i·v^j is at `[i][j]`. Those with i + j > 2 are 0.
pub(super) type Quadratic<T> = [[T; 3]; 3];

/// The least and the greatest value of a quadratic on [-1, 1]².
///
/// Each is taken at a corner, or where the quadratic is stationary along a side, or where it is stationary. If there is a
/// whole line of stationary points, the value is constant along it, and so is taken on the boundary too. Likewise a side
/// of stationary points has the value of its corners. So only isolated ones are needed.
///
/// The fractions are not reduced, since that would cost more than all the rest.
pub(super) fn exact_range(s: &Quadratic<Relaxed>) -> [Relaxed; 2] {
    let [[constant, v, vv], [u, uv, _], [uu, ..]] = s;
    let two = Relaxed::from(2);
    let mut points = Vec::new();
    for end in [Relaxed::NEG_ONE, Relaxed::ONE] {
        points.extend([[end.clone(), end.clone()], [end.clone(), -&end]]);
        if !uu.is_zero() {
            points.push([-(u + uv * &end) / (uu * &two), end.clone()]);
        }
        if !vv.is_zero() {
            points.push([end.clone(), -(v + uv * &end) / (vv * &two)]);
        }
    }
    // Cramer's rule, for the point where both derivatives vanish.
    let determinant = (uu * &two) * (vv * &two) - uv * uv;
    if !determinant.is_zero() {
        points.push(
            [uv * v - vv * u * &two, uv * u - uu * v * &two].map(|minor| minor / &determinant),
        );
    }
    let side = Relaxed::NEG_ONE..=Relaxed::ONE;
    points
        .iter()
        .filter(|point| point.iter().all(|coordinate| side.contains(coordinate)))
        .map(|[a, b]| constant + (u + uu * a + uv * b) * a + (v + vv * b) * b)
        .fold(
            [constant.clone(), constant.clone()],
            |[low, high], value| [low.min(value.clone()), high.max(value)],
        )
}

/// The error of an end of [`rounded_range`], in roundings of M, the sum of the absolute coefficients.
///
/// The stationary points that it aims at are those of a quadratic within 6uM of the given one, in that sum. Going to that
/// quadratic and back costs 12. It misses them by at most 5u in each coordinate, and the gradient is at most 2M, which makes
/// 10 more. Evaluating takes 6. This is over twice the total.
pub(super) const ROUNDINGS: usize = 64;

/// [`exact_range`], to within [`ROUNDINGS`].
pub(super) fn rounded_range(s: &Quadratic<f64>) -> [f64; 2] {
    [least(s, 1.0), -least(s, -1.0)]
}

/// The least value of `sign` times the quadratic. Every candidate is moved into the square, so that none is too low.
fn least(s: &Quadratic<f64>, sign: f64) -> f64 {
    let [[constant, v, vv], [u, uv, _], [uu, ..]] = s.map(|row| row.map(|c| sign * c));
    // Swapping the variables changes no value.
    let (u, uu, v, vv) = if uu >= vv {
        (u, uu, v, vv)
    } else {
        (v, vv, u, uu)
    };
    let at = |a: f64, b: f64| constant + (u + uu * a + uv * b) * a + (v + vv * b) * b;
    let best_u = |b: f64| lowest_point(u + uv * b, uu);
    let best_v = |a: f64| lowest_point(v + uv * a, vv);
    let on_sides = [-1.0, 1.0].map(|end| at(best_u(end), end).min(at(end, best_v(end))));
    let on_boundary = on_sides[0].min(on_sides[1]);
    // Only a convex quadratic is least inside alone, and for it |uv| ≤ 2·√(uu·vv) ≤ 2·uu.
    if uu <= 0.0 || uv.abs() > 2.0 * uu {
        return on_boundary;
    }
    // With the best u for each v, a quadratic in v is left. The slope is at most 1, so unlike Cramer's rule this
    // magnifies no rounding, however small the determinant is.
    let slope = uv / (2.0 * uu);
    let b = lowest_point(v - slope * u, vv - slope * uv / 2.0);
    on_boundary.min(at(best_u(b), b))
}

/// Whether `sign` times a quadratic is sure to be least at a corner. The errors of `s` add up to at most `error`, with room
/// for a few roundings, and the true coefficients are multiples of a number above `grain`.
///
/// It is, if in each variable it is concave or monotone on the whole square. Either says that a sum of coefficients, with
/// factors of at most 2, is not negative. Such a sum that is above -`grain` is at least 0.
pub(super) fn is_least_at_a_corner(s: &Quadratic<f64>, sign: f64, error: f64, grain: f64) -> bool {
    let [[_, v, vv], [u, uv, _], [uu, ..]] = *s;
    let is_not_negative = |sum: f64| sum > 2.0 * error - grain;
    [(u, uu), (v, vv)].into_iter().all(|(linear, square)| {
        is_not_negative(-sign * square)
            || is_not_negative(linear.abs() - uv.abs() - 2.0 * sign * square)
    })
}

/// Where linear·t + square·t² is least on [-1, 1].
fn lowest_point(linear: f64, square: f64) -> f64 {
    if linear.abs() < 2.0 * square {
        -linear / (2.0 * square)
    } else {
        -1f64.copysign(linear)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::number::ROUNDOFF;
    use crate::testing::{distance, exactly, seeded};

    proptest! {
        #![proptest_config(seeded(2000))]

        /// The square of a line has a singular Hessian, and the noise moves its stationary point anywhere.
        #[test]
        fn the_rounded_range_is_within_its_error(
            [a, b, c] in prop::array::uniform3(-1.0..1.0f64),
            noise in prop::array::uniform5(-1.0..1.0f64),
            size in prop::sample::select(vec![0.0, 1e-16, 1e-15, 1e-12, 1e-8, 1e-3, 1.0]),
        ) {
            let [u, v, uu, uv, vv] = noise.map(|n| n * size);
            let s = [[c * c, 2.0 * b * c + v, b * b + vv], [2.0 * a * c + u, 2.0 * a * b + uv, 0.0], [a * a + uu, 0.0, 0.0]];
            let allowed = ROUNDINGS as f64 * ROUNDOFF * s.as_flattened().iter().map(|c| c.abs()).sum::<f64>();
            for (found, truth) in rounded_range(&s).into_iter().zip(exact_range(&s.map(|row| row.map(|c| exactly(c).relax())))) {
                prop_assert!(distance(found, &truth.canonicalize()) <= exactly(allowed));
            }
        }
    }
}
