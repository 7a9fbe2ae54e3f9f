//! Taylor models: a polynomial in one variable on a disc, in floating point with a proved error.
//!
//! **Contract.** A [`TaylorModel`] stands for p(centre + radius·t) / 2^`exponent`. The absolute values of
//! the differences between its coefficients and the true ones add up to at most `error`. So it is
//! that near the truth for every complex |t| ≤ 1, and its derivative is within `degree`·`error`.

use smallvec::SmallVec;

use crate::number::{ROUNDOFF, exceeds};

pub(crate) type Floats = SmallVec<[f64; 16]>;

/// Covers the rounding of a sum of up to 2^30 positive terms, and of the products in them.
const SUM_MARGIN: f64 = 1.0 + 1e-6;

/// The most binary places of a point that a model names. It is then exact in `f64`.
const MOST_PLACES: i32 = 42;

/// A step of Horner's rule in [`TaylorModel::restricted`]: 4u for the centre or radius, a product, a sum, and
/// one negligible term that is dropped.
const STEP_ERROR: f64 = 7.0 * ROUNDOFF;

// The constants below only steer guesses, so any values are sound.

/// Newton's method doubles the digits, so after a step this short it has all that `f64` holds.
const LAST_STEP: f64 = 1e-8;
/// A hollow reaches so many of its estimated half-widths to either side, and rises so far above the noise.
const HOLLOW_REACH: f64 = 4.0;
/// Halving about halves the norm for each root in a cluster, so a model with fewer than six bits to spare
/// seldom settles anything more.
const WORN_RATIO: f64 = 64.0;
/// A cluster may lie a little outside the disc, which has radius 1, and still be what wears out its models.
const FARTHEST_CLUSTER: f64 = 1.25;
/// A cluster is tested on a disc on which its term has shrunk by so many bits, of the 53 that there are.
const CLUSTER_BITS: f64 = 40.0;

#[derive(Clone, Debug)]
pub(crate) struct TaylorModel {
    pub coefficients: Floats,
    pub error: f64,
    pub exponent: i64,
    /// Of p. Terms that are too small to matter are part of the error.
    pub degree: usize,
}

impl TaylorModel {
    /// The sum of the absolute values of the coefficients, rounded up.
    pub fn norm(&self) -> f64 {
        SUM_MARGIN * self.coefficients.iter().map(|c| c.abs()).sum::<f64>()
    }

    fn at(&self, order: usize) -> f64 {
        self.coefficients.get(order).copied().unwrap_or(0.0)
    }

    /// The model on the disc `centre` + `radius`·t of this one's variable. |`centre`| + `radius` is
    /// at most 1 + 8u, and each of the two may have a relative error of 4u.
    ///
    /// Substituting cannot raise the 1-norm of the error. In Horner's rule a coefficient passes
    /// through at most as many steps as there are terms, and each errs by 4u, a product and a sum.
    pub fn restricted(&self, centre: f64, radius: f64) -> Self {
        let (len, norm) = (self.coefficients.len(), self.norm());
        let negligible = ROUNDOFF * norm;
        let (mut sum, mut next) = (
            Floats::from_elem(0.0, len + 1),
            Floats::from_elem(0.0, len + 1),
        );
        let (mut from, mut to) = (&mut sum[..], &mut next[..]);
        let mut terms = 0;
        for &c in self.coefficients.iter().rev() {
            from[terms] = 0.0;
            to[0] = centre * from[0] + c;
            for ((slot, &same), &lower) in to[1..=terms].iter_mut().zip(&from[1..]).zip(&from[..]) {
                *slot = centre * same + radius * lower;
            }
            // At most one negligible term is dropped in a step, which makes its error 7u.
            terms += usize::from(to[terms].abs() > negligible || terms == 0);
            std::mem::swap(&mut from, &mut to);
        }
        Self {
            coefficients: from[..terms].into(),
            error: SUM_MARGIN * (self.error + STEP_ERROR * (len + 1) as f64 * norm),
            ..*self
        }
    }

    /// By how much the term of this `order` outweighs all others together on |t| = 1, if it does.
    /// Then p is at least that far from 0 there, and has `order` complex roots inside (Pellet).
    pub fn lead_of(&self, order: usize) -> Option<f64> {
        let lead = 2.0 * self.at(order).abs() - self.norm() - SUM_MARGIN * self.error;
        (lead > 0.0).then_some(lead)
    }

    /// The sign of p on the whole disc's real points, if it is seen to have one.
    pub fn strict_sign(&self) -> Option<i8> {
        self.lead_of(0).map(|_| self.at(0).signum() as i8)
    }

    /// Whether p rises, if its derivative is seen to have no zero.
    pub fn rises(&self) -> Option<bool> {
        let others: f64 = self
            .coefficients
            .iter()
            .enumerate()
            .skip(2)
            .map(|(k, c)| k as f64 * c.abs())
            .sum();
        let slope = self.at(1);
        (slope.abs() > SUM_MARGIN * (others + self.degree as f64 * self.error))
            .then_some(slope > 0.0)
    }

    /// The value and the derivative of the model itself, each rounded.
    fn evaluate(&self, t: f64) -> (f64, f64) {
        self.coefficients
            .iter()
            .rev()
            .fold((0.0, 0.0), |(value, slope), c| {
                (value * t + c, slope * t + value)
            })
    }

    /// How far [`Self::evaluate`] can be from p on [-1, 1]: each of its steps rounds twice.
    fn noise(&self) -> f64 {
        SUM_MARGIN * (self.error + 2.0 * self.coefficients.len() as f64 * ROUNDOFF * self.norm())
    }

    /// The sign of p at a point of [-1, 1], if the model can tell.
    pub fn sign_at(&self, t: f64) -> Option<i8> {
        let (value, _) = self.evaluate(t);
        (value.abs() > self.noise()).then(|| value.signum() as i8)
    }

    /// (k, places) such that p changes its sign between (k - 1) and (k + 1) times 2^-places, in
    /// [-1, 1]. Newton's method only guesses, and the signs confirm.
    pub fn narrow_root(&self) -> Option<(i64, usize)> {
        let (mut t, mut slope) = (0.0f64, 0.0);
        for _ in 0..12 {
            let value;
            (value, slope) = self.evaluate(t);
            let step = value / slope;
            t = (t - step).clamp(-1.0, 1.0);
            if step.abs() < LAST_STEP {
                break;
            }
        }
        let places = libm::ilogb(slope / self.noise())
            .saturating_sub(3)
            .clamp(1, MOST_PLACES);
        let grid = (1u64 << places) as f64;
        let k = (t * grid).round().clamp(1.0 - grid, grid - 1.0);
        (self.sign_at((k - 1.0) / grid)? != self.sign_at((k + 1.0) / grid)?)
            .then_some((k as i64, places as usize))
    }

    /// A much shorter part of [-1, 1] that holds all its roots, as multiples of 2^-places, if p is seen to
    /// be convex or concave and comes near 0 only there. It finds a pair of close roots in one step.
    ///
    /// A convex function that is positive at a point, and higher there than further in, only rises beyond it.
    pub fn hollow(&self) -> Option<([i64; 2], usize)> {
        let bend = self.at(2);
        let terms = self.coefficients.iter().enumerate().skip(3);
        let others: f64 = terms.map(|(k, c)| (k * (k - 1)) as f64 * c.abs()).sum();
        let doubt = SUM_MARGIN * (others + self.degree.pow(2) as f64 * self.error);
        if !exceeds(2.0 * bend.abs(), doubt) {
            return None;
        }
        // Newton's method on the derivative only guesses the vertex.
        let mut vertex = 0.0f64;
        for _ in 0..6 {
            let step =
                |[p, d, h]: [f64; 3], c: &f64| [p * vertex + c, d * vertex + p, h * vertex + d];
            let [_, slope, half_bend] = self.coefficients.iter().rev().fold([0.0; 3], step);
            vertex = (vertex - slope / (2.0 * half_bend)).clamp(-1.0, 1.0);
        }
        let (height, noise) = (|t: f64| self.evaluate(t).0 * bend.signum(), self.noise());
        let half_width = ((height(vertex).abs() + HOLLOW_REACH * noise) / bend.abs()).sqrt();
        let places =
            Some(-libm::ilogb(half_width).max(-MOST_PLACES)).filter(|&places| places > 4)?;
        let grid = (1u64 << places) as f64;
        let middle = (vertex * grid).round();
        let ends = [middle - HOLLOW_REACH, middle + HOLLOW_REACH].map(|end| end.clamp(-grid, grid));
        let floor = height(middle / grid).max(0.0) + 2.0 * noise;
        let is_wall = |&end: &f64| end.abs() == grid || height(end / grid) > floor;
        ends.iter()
            .all(is_wall)
            .then(|| (ends.map(|end| end as i64), places as usize))
    }

    /// Whether the error is so large that halving again is no use.
    pub fn is_worn(&self) -> bool {
        !exceeds(
            self.norm(),
            WORN_RATIO * (self.degree + 1) as f64 * self.error,
        )
    }

    /// A guess at the number of roots in a tight cluster in or beside the disc, if there is one, and
    /// at its middle.
    ///
    /// On a disc so much wider that the near roots look like one, their number is the order of the largest
    /// term. They are a cluster if that term still leads on a small disc round their middle.
    pub fn cluster(&self) -> Option<(usize, f64)> {
        let widening = libm::log2(2.0 * self.coefficients.len() as f64);
        let weight = |k: usize| libm::log2(self.at(k).abs()) + k as f64 * widening;
        let visible = (0..self.coefficients.len()).filter(|&k| self.at(k).abs() > self.error);
        let count = visible
            .max_by(|&a, &b| weight(a).total_cmp(&weight(b)))
            .filter(|&count| count > 1)?;
        let middle = -self.at(count - 1) / (count as f64 * self.at(count));
        if middle.abs() > FARTHEST_CLUSTER {
            return None;
        }
        let small = self.restricted(middle, libm::exp2(-CLUSTER_BITS / count as f64));
        (small.is_worn() || small.lead_of(count).is_some()).then_some((count, middle))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_model_with_a_nan_claims_nothing() {
        for (coefficients, error) in [
            ([1e-9, 0.0, 1.0], f64::NAN),
            ([f64::NAN, 9.0, 1.0], f64::NAN),
            ([9.0, 1.0, f64::NAN], 0.0),
        ] {
            let model = TaylorModel {
                coefficients: coefficients[..].into(),
                error,
                exponent: 0,
                degree: 2,
            };
            assert!(
                model.strict_sign().is_none()
                    && model.rises().is_none()
                    && model.sign_at(0.5).is_none()
            );
            assert!(model.narrow_root().is_none() && model.hollow().is_none() && model.is_worn());
        }
    }
}
