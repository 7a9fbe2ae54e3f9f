//! The floating-point copy of a cell, with the bound on its error.
//!
//! **Contract.** See the invariant of [`Patch`]. Every `error` and `magnitude` is rounded up.

use std::ops::AddAssign;

use super::Curve;
use super::kernel::{Matrix, Survey};
use super::margins::{INHERITED, QUOTIENT_ROUNDINGS, UNDERFLOW, after_two_operators};
use super::operators::Operator;
use crate::number::{Integer, ROUNDOFF, Side, bits, scale, split_float};

/// A copy of an exact cell is scaled so that its largest coefficient lies between these two.
const LEAST_SCALED: f64 = 0.25;
const MOST_SCALED: f64 = 2.0;
/// Smaller coefficients of such a copy are dropped, since subnormal numbers are very slow. All 2^18 together
/// are far less than one rounding of [`LEAST_SCALED`].
const NEGLIGIBLE: f64 = 1e-60;
/// A copy errs by its quotients' roundings. One more covers their higher orders, and what is dropped.
const COPY_ERROR: f64 = (QUOTIENT_ROUNDINGS + 1) as f64 * ROUNDOFF;
/// A bound on the error of each coefficient of a copy, before its magnitude is known.
pub(super) const ERROR_OF_ANY_COPY: f64 = COPY_ERROR * MOST_SCALED;

/// One cell's polynomial in floating point.
///
/// **Invariant.** Unless the patch is blank, `coefficients` are within `error` of the exact ones over
/// 2^`exponent`, and their size is at most `magnitude`, both in the norm that its [`Contents`] name. A
/// blank patch holds only `known`, which is true of its cell in every state.
///
/// All its numbers are finite. They are so when it is loaded or copied, and no operator raises their norm. The
/// scans for extremes rely on that, since a minimum would pass over a NaN.
#[derive(Default)]
pub(crate) struct Patch {
    pub(super) contents: Contents,
    pub(super) origin: Origin,
    pub(super) coefficients: Matrix,
    pub(super) exponent: i64,
    pub(super) error: f64,
    pub(super) magnitude: f64,
    /// The exact coefficients are multiples of a number above this, so an end of a range that is a sum of them
    /// and is smaller than this is 0. That settles the ties of small curves without big integers.
    pub(super) grain: f64,
    pub(super) known: Known,
}

/// Exact zeros on a cell's boundary. Children inherit them, so a tie is proved once and not at every
/// depth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Zeroable)]
pub(crate) struct Known {
    /// Bits 0 to 3: corners at which f vanishes. Bits 4 to 7: sides on which it does.
    pub(super) zeros: u8,
    /// Corners at which ∇f vanishes.
    pub(super) critical: u8,
}

impl Known {
    #[inline]
    pub(super) fn of_child(self, quadrant: usize) -> Self {
        let mut zeros = self.zeros & 1 << quadrant;
        if self.zeros >> 4 != 0 {
            for side in Side::ALL
                .into_iter()
                .filter(|side| side.touches(quadrant) && self.zeros >> 4 & side.bit() != 0)
            {
                zeros |= side.bit() << 4 | 1 << side.corners()[0] | 1 << side.corners()[1];
            }
        }
        Self {
            zeros,
            critical: self.critical & 1 << quadrant,
        }
    }
}

/// What a patch's coefficients are.
#[derive(Clone, Copy, Default)]
pub(super) enum Contents {
    #[default]
    Blank,
    /// Bernstein coefficients, with their extremes. The norm is the maximum.
    Bernstein(Survey),
    /// Taylor coefficients on [-1, 1]². The norm is the sum.
    Taylor,
    /// Only the ends and the lengths of the cell's sides, for the natural enclosure. It accounts for their
    /// rounding itself, so `error` is 0 and `magnitude` is 1.
    Sides,
}

/// Where the coefficients of a patch that is not blank come from.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Origin {
    /// They carry the errors of the parent's, and can be improved by computing them afresh.
    #[default]
    Parent,
    /// They were computed for this very cell. Only long arithmetic can do better.
    Fresh,
    /// They were computed for it in long arithmetic, and then rounded.
    Rounded,
}

impl Patch {
    /// Readies the patch for a new cell.
    #[inline]
    pub fn reset(&mut self, known: Known) {
        (self.contents, self.known) = (Contents::Blank, known);
    }

    #[inline]
    pub(super) fn is_blank(&self) -> bool {
        matches!(self.contents, Contents::Blank)
    }

    #[inline]
    pub(super) fn survey(&self) -> Option<&Survey> {
        if let Contents::Bernstein(survey) = &self.contents {
            Some(survey)
        } else {
            None
        }
    }

    /// Readies the patch for a cell of which nothing is known.
    pub fn clear(&mut self) {
        self.reset(Known::default());
    }

    pub fn known(&self) -> Known {
        self.known
    }

    /// About the memory that it holds.
    pub fn bytes(&self) -> usize {
        let (rows, columns) = self.coefficients.shape();
        size_of::<Self>() + 8 * (rows + 4) * (columns + 8)
    }

    /// Sets the coefficients to `exact` / `denominator`, scaled so that the largest is near 1. Each
    /// has a relative error of at most 5u; the caller turns that into `error`, and says what they are.
    pub(super) fn set_from_exact(
        &mut self,
        exact: &[Integer],
        columns: usize,
        denominator: &Integer,
    ) {
        let (divisor, divisor_shift) = split_float(denominator);
        let exponent = exact.iter().map(bits).max().unwrap_or(0) as i64 - bits(denominator) as i64;
        self.coefficients
            .fill(exact.len() / columns, columns, |i, j| {
                let (mantissa, shift) = split_float(&exact[i * columns + j]);
                let scaled = scale(mantissa / divisor, shift - divisor_shift - exponent);
                if scaled.abs() <= NEGLIGIBLE {
                    0.0
                } else {
                    scaled
                }
            });
        self.grain = scale(1.0, -(bits(denominator) as i64) - exponent);
        (self.exponent, self.origin) = (exponent, Origin::Fresh);
    }

    /// The error of coefficients from [`Self::set_from_exact`], once the magnitude is set.
    pub(super) fn rounding_error(&self) -> f64 {
        COPY_ERROR * self.magnitude.max(LEAST_SCALED)
    }

    /// Applies the halving operators in both variables. They do not amplify the parent's error.
    pub(super) fn quarter(
        &self,
        curve: &Curve,
        halves: [&[Operator; 2]; 2],
        children: &mut [Self; 4],
        space: &mut Workspace,
    ) {
        let rounding = after_two_operators(self.coefficients.shape(), self.magnitude);
        let error = self.error * INHERITED + rounding + UNDERFLOW;
        let grain = scale(self.grain, -(curve.poly.degree() as i64));
        for (east, operator) in halves[0].iter().enumerate() {
            operator.along_x(curve.level, &self.coefficients, &mut space.half);
            for (north, operator) in halves[1].iter().enumerate() {
                let child = &mut children[east + 2 * north];
                operator.along_y(curve.level, &space.half, &mut child.coefficients);
                (child.origin, child.exponent, child.error, child.grain) =
                    (Origin::Parent, self.exponent, error, grain);
            }
        }
    }
}

/// How often each predicate was evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub exclusion_tests: u64,
    pub gradient_tests: u64,
    /// Cells that were recomputed in exact arithmetic.
    pub exact_fallbacks: u64,
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.exclusion_tests += other.exclusion_tests;
        self.gradient_tests += other.gradient_tests;
        self.exact_fallbacks += other.exact_fallbacks;
    }
}

/// One thread's scratch matrices and counters.
#[derive(Default)]
pub(crate) struct Workspace {
    pub(super) half: Matrix,
    pub(super) shifts: [Matrix; 2],
    pub tally: Tally,
}
