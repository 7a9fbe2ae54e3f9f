//! The margins of the floating-point filter, each with the reason why it is enough.
//!
//! u is the unit roundoff, 2^-53. Degrees are at most 400 in each variable, so no sum here has 2^18 terms. A
//! margin that is larger than it need be costs only a few more exact cells.

use crate::number::ROUNDOFF;

/// k roundings in a row err by at most (1 + u)^k - 1. While k·u < 1/100, that is below this factor times k·u.
const HIGHER_ORDERS: f64 = 1.01;

/// Turns a bound that was itself computed in floating point, from non-negative terms, into a true one. Fewer
/// than 2^20 roundings take less than 2^-32 off it.
pub(super) const ROUNDED_UP: f64 = 1.001;

/// The same for a bound that is handed from parent to child, where [`ROUNDED_UP`] would compound. The child's
/// bound takes the parent's through one product and two sums.
pub(super) const INHERITED: f64 = 1.0 + 4.0 * ROUNDOFF;

/// More than all underflows in one evaluation can add up to: fewer than 2^40 operations lose at most
/// 2^-1074 each, and what follows multiplies by less than 2^40.
pub(super) const UNDERFLOW: f64 = 1e-270;

/// The roundings in a quotient of two integers that is converted to `f64`: two for each and one for the
/// division. The entries of an operator, the ends of a window and copies of exact cells are made so.
pub(super) const QUOTIENT_ROUNDINGS: usize = 5;

/// A bound on the error of terms whose absolute values add up to `magnitude`, if each passes through at most
/// `count` roundings.
#[inline]
pub(super) fn after_roundings(count: usize, magnitude: f64) -> f64 {
    HIGHER_ORDERS * count as f64 * ROUNDOFF * magnitude
}

/// The error that operators along x and along y add to coefficients of this shape and `magnitude`, if neither
/// raises the norm.
///
/// Each sums one term for each row or column, with entries that are rounded quotients. The second works on
/// the results of the first, which can exceed `magnitude` by their error, less than 2^-40 of it. The second
/// hundredth covers that, and the rounding of this formula.
#[inline]
pub(super) fn after_two_operators((rows, columns): (usize, usize), magnitude: f64) -> f64 {
    const HIGHER_ORDERS_TWICE: f64 = HIGHER_ORDERS + 0.01;
    HIGHER_ORDERS_TWICE * (rows + columns + 2 * QUOTIENT_ROUNDINGS) as f64 * ROUNDOFF * magnitude
}

/// The error that substituting centre + radius·t for both variables adds, where `majorant` bounds the sum of the
/// absolute values of everything that is added up.
///
/// For each degree the powers contribute 7u and the products u. The coefficients add 2u and the two products
/// their last terms, which makes 8(m + n) + 4 roundings. 9(m + n + 1) leaves room for the higher orders.
#[inline]
pub(super) fn after_substitution([m, n]: [usize; 2], majorant: f64) -> f64 {
    const ROUNDINGS_FOR_EACH_DEGREE: f64 = 9.0;
    ROUNDINGS_FOR_EACH_DEGREE * (m + n + 1) as f64 * ROUNDOFF * majorant
}
