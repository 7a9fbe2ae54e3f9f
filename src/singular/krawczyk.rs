//! Krawczyk's test for ∇f = 0.
//!
//! Let Y approximate the inverse Hessian at c. If ‖I - Y·H(z)‖ ≤ κ < 1 on the square of radius ρ
//! round c, then z ↦ z - Y·∇f(z) contracts there, so ∇f has at most one zero p in it, and every z of
//! the square is within ‖Y·∇f(z)‖ / (1 - κ) of p. If that is below ρ for z = c, then p exists.
//! All norms are maximum norms.
//!
//! **Contract.** A [`RegularPoint`]'s `error` and `gain` are rounded up, and its `radius` down.

use super::newton::Approximation;
use crate::budget::{Meter, Outcome};
use crate::enclosure::{Curve, Expansion, Patch, Workspace, expansion};
use crate::number::{Cell, Dyadic, Point, ROUNDOFF, Rect, greater, scale};

/// Centres and radii are multiples of 2^-`PLACES`, so that their sums are exact in `f64`.
const PLACES: usize = 50;
/// κ. Any value between 0 and 1 is sound. This one makes 1 / (1 - κ) exactly 8.
const CONTRACTION: f64 = 0.875;
/// Turns a computed sum of non-negative terms into an upper bound. Up to degree 400 it has passed through
/// fewer than 10^6 roundings, which lose less than 10^-9 of it. Any value from 1 + 10^-9 up is sound.
const ROUNDED_UP: f64 = 1.001;
/// A term of Y·∇f - z is rounded four times: by its exponent, by Y, in the sum and in the difference. In
/// the last the 1 counts too, and it is at most as large as the terms that cancel it. So 5 or more is sound.
const TERM_ROUNDINGS: f64 = 8.0;
/// Above this, what underflows in the determinant is far less than one rounding, and with coefficients
/// below 2^100 no entry of Y overflows. Anything from 10^-250 up is sound.
const LEAST_DETERMINANT: f64 = 1e-100;
/// With h the largest second derivative, the noise is at least 8u·h²/|det|. The computed determinant and
/// det Y are off by less than 8u·h², so any limit below 1 makes their sign right.
const MOST_NOISE: f64 = 1e-3;
/// The point must be this many times nearer the centre than the radius. Existence needs more than 1,
/// [`RegularPoint::is_same_as`] more than 3, and [`RegularPoint::core`] more than 64.
const RADIUS_OVER_ERROR: f64 = 256.0;
/// The radii that are tried fall from 1 to about 10^-3. They affect only how often the test succeeds.
const RADIUS_STEP: f64 = 0.8;
const RADII_TRIED: usize = 32;

/// A proved critical point with a regular Hessian.
pub(crate) struct RegularPoint {
    centre: [f64; 2],
    /// It is the only critical point this near the centre.
    pub(super) radius: f64,
    /// It is this near the centre, which is less than the radius over [`RADIUS_OVER_ERROR`].
    error: f64,
    /// The sign of the Hessian's determinant, which is the winding number of ∇f.
    pub(super) index: i32,
    /// Whether floating point has shown that f does not vanish there.
    pub(super) off_curve: bool,
    /// A point z within the radius is at most 2^`gain`·‖∇f(z)‖ from it, in unit coordinates.
    pub(super) gain: i64,
}

fn dyadic(value: f64) -> Dyadic {
    Dyadic::new(scale(value, PLACES as i64).round() as i64, PLACES).reduced()
}

impl RegularPoint {
    pub(super) fn distance(&self, to: [f64; 2]) -> f64 {
        greater(
            (self.centre[0] - to[0]).abs(),
            (self.centre[1] - to[1]).abs(),
        )
    }

    /// If the two enclosures meet, the smaller lies in the zone of the larger, and so they agree.
    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        self.distance(other.centre) <= 2.0 * self.error.max(other.error)
    }

    pub(super) fn zone(&self) -> Rect {
        Rect::around(&self.centre.map(dyadic), &dyadic(self.radius))
    }

    /// The centre is within 2^-this of the point.
    pub(super) fn accuracy(&self) -> usize {
        (-libm::ilogb(self.error) - 1) as usize
    }

    pub(super) fn approximation(&self) -> Approximation {
        Approximation::new(
            self.centre.map(dyadic),
            self.accuracy(),
            self.zone(),
            self.gain,
        )
    }

    /// A small square in the zone, with short coordinates and the point in its interior.
    pub(super) fn core(&self) -> Rect {
        let place = dyadic(self.radius).leading_place() + 4;
        Rect::around(
            &self
                .centre
                .map(|c| Dyadic::new(dyadic(c).round_at(place), place)),
            &Dyadic::new(1, place),
        )
    }
}

/// Looks for a critical point in or beside `cell`.
pub(super) fn find(
    curve: &Curve,
    cell: &Cell,
    patch: &mut Patch,
    space: &mut Workspace,
    meter: &Meter,
) -> Outcome<Option<RegularPoint>> {
    let (middle, width) = (cell.point([1, 1], 1), Dyadic::new(1, cell.depth as usize));
    let Some(offset) = newton(&expansion(
        curve,
        &Rect::around(&middle, &width),
        patch,
        space,
        meter,
    )?) else {
        return Ok(None);
    };
    let centre: Point = [0, 1].map(|k| dyadic(middle[k].to_f64() + offset[k] * width.to_f64()));
    let mut depth = cell.depth.saturating_sub(1).max(1);
    loop {
        let local = expansion(
            curve,
            &Rect::around(&centre, &Dyadic::new(1, depth as usize)),
            patch,
            space,
            meter,
        )?;
        match certify(
            &local,
            curve.poly.degree(),
            centre.each_ref().map(Dyadic::to_f64),
            depth,
        ) {
            // Rounding errors scale with the whole expansion, so a smaller one may still pass.
            None if depth < cell.depth + 3 => depth += 4,
            point => return Ok(point),
        }
    }
}

/// Newton's method from the origin. Only a guess.
fn newton(f: &Expansion) -> Option<[f64; 2]> {
    /// The expansion reaches to 1. A point farther out is left to the cell that holds it.
    const FARTHEST: f64 = 1.25;
    /// A step doubles the digits, so after one this short the point has all that `f64` holds.
    const LAST_STEP: f64 = 1e-8;
    let [mut x, mut y] = [0.0f64; 2];
    for _ in 0..8 {
        // Horner's rule for value, derivative and half the second derivative.
        let step = |[p, d, h]: [f64; 3], c: f64, t: f64| [p * t + c, d * t + p, h * t + d];
        let [value, by_y, by_yy] = f.rows().rev().fold([[0.0; 3]; 3], |totals, row| {
            let along = row.iter().rev().fold([0.0; 3], |sums, &c| step(sums, c, y));
            [0, 1, 2].map(|k| step(totals[k], along[k], x))
        });
        let (gx, gy, xx, xy, yy) = (value[1], by_y[0], 2.0 * value[2], by_y[1], 2.0 * by_yy[0]);
        let determinant = xx * yy - xy * xy;
        let (dx, dy) = (
            (yy * gx - xy * gy) / determinant,
            (xx * gy - xy * gx) / determinant,
        );
        (x, y) = (x - dx, y - dy);
        if !(x.abs() < FARTHEST && y.abs() < FARTHEST) {
            return None;
        } else if dx.abs().max(dy.abs()) < LAST_STEP {
            return Some([x, y]);
        }
    }
    None
}

/// Y, with what the test needs to know of it. Coordinates are those of the expansion, from -1 to 1.
struct Preconditioner {
    matrix: [[f64; 2]; 2],
    /// ‖Y‖
    norm: f64,
    /// The errors of the coefficients of one component of Y·∇f add up to at most this.
    noise: f64,
    /// The sign of det Y.
    index: i32,
}

impl Preconditioner {
    fn new(f: &Expansion, degree: usize) -> Option<Self> {
        let (xx, xy, yy) = (2.0 * f.at(2, 0), f.at(1, 1), 2.0 * f.at(0, 2));
        let determinant = xx * yy - xy * xy;
        let matrix = [[yy, -xy], [-xy, xx]].map(|row| row.map(|entry| entry / determinant));
        let norm = matrix
            .iter()
            .map(|row| row[0].abs() + row[1].abs())
            .fold(0.0, greater);
        // Differentiating multiplies a coefficient and its error by at most d.
        let noise = norm * degree as f64 * (f.error + TERM_ROUNDINGS * ROUNDOFF * f.magnitude);
        let is_regular = determinant.abs() > LEAST_DETERMINANT && noise < MOST_NOISE;
        is_regular.then_some(Self {
            matrix,
            norm,
            noise,
            index: if determinant > 0.0 { 1 } else { -1 },
        })
    }

    /// ‖Y·∇f(c)‖, and for each row of I - Y·H(z) a polynomial in ρ that bounds the sum of its absolute
    /// values where ‖z‖ ≤ ρ. Both leave out the noise.
    ///
    /// Row k is the gradient of z_k - (Y·∇f)_k. A term t·x^i·y^j of that adds (i + j)·|t|·ρ^(i + j - 1).
    fn apply(&self, f: &Expansion, degree: usize) -> (f64, [Majorant; 2]) {
        let (mut residual, mut rows) = (0.0f64, [(); 2].map(|()| Majorant::from_elem(0.0, degree)));
        for (i, j) in (0..degree).flat_map(|i| (0..degree - i).map(move |j| (i, j))) {
            let gradient = [
                (i + 1) as f64 * f.at(i + 1, j),
                (j + 1) as f64 * f.at(i, j + 1),
            ];
            for (k, (row, y)) in rows.iter_mut().zip(&self.matrix).enumerate() {
                let identity = if i + j == 1 && j == k { 1.0 } else { 0.0 };
                let term = (y[0] * gradient[0] + y[1] * gradient[1] - identity).abs();
                match (i + j).checked_sub(1) {
                    Some(power) => row[power] += (i + j) as f64 * term,
                    None => residual = greater(residual, term),
                }
            }
        }
        (residual, rows)
    }
}

/// A polynomial in ρ without negative coefficients, by rising power.
type Majorant = smallvec::SmallVec<[f64; 32]>;

/// The test, for the expansion of radius 2^-`depth` round `centre`.
fn certify(f: &Expansion, degree: usize, centre: [f64; 2], depth: u32) -> Option<RegularPoint> {
    let y = Preconditioner::new(f, degree)?;
    let (residual, rows) = y.apply(f, degree);

    // Uniqueness: ‖I - Y·H(z)‖ ≤ κ wherever ‖z‖ ≤ ρ. Differentiating multiplies the noise by at most d.
    let contracts = |&rho: &f64| {
        let at_rho = |row: &Majorant| row.iter().rev().fold(0.0, |sum, c| sum * rho + c);
        ROUNDED_UP * (greater(at_rho(&rows[0]), at_rho(&rows[1])) + degree as f64 * y.noise)
            <= CONTRACTION
    };
    let mut radii =
        std::iter::successors(Some(1.0), |rho| Some(rho * RADIUS_STEP)).take(RADII_TRIED);
    let rho = radii.find(contracts)?;

    // Existence: ‖p - c‖ ≤ ‖Y·∇f(c)‖ / (1 - κ), if that is below ρ.
    let error = ROUNDED_UP * (residual + y.noise) / (1.0 - CONTRACTION);
    let unit = scale(1.0, -i64::from(depth));
    let radius_rounded_down = scale(scale(rho * unit, PLACES as i64).floor(), -(PLACES as i64));
    if error * unit >= radius_rounded_down / RADIUS_OVER_ERROR || error.is_nan() {
        return None;
    }

    // |f(p) - f(c)| ≤ error·magnitude, since at p every monomial but the constant is at most `error`.
    let off_curve = f.at(0, 0).abs() > ROUNDED_UP * (f.error + error * (f.magnitude + f.error));
    // ‖z - p‖ ≤ ‖Y‖·‖∇f(z)‖ / (1 - κ). Unit coordinates scale the distance and the gradient by 2^-depth
    // each, and f itself is 2^exponent times its expansion.
    let local_gain_bits = i64::from(libm::ilogb(ROUNDED_UP * y.norm / (1.0 - CONTRACTION))) + 1;
    Some(RegularPoint {
        centre,
        radius: radius_rounded_down,
        error: error * unit,
        // ‖I - Y·H(p)‖ < 1 makes det(Y·H(p)) positive.
        index: y.index,
        off_curve,
        gain: local_gain_bits - 2 * i64::from(depth) - f.exponent,
    })
}
