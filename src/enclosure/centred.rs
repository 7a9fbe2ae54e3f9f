//! The centred forms. Each reads a range off the coefficients s_ij of p(centre + radius·(u, v)), on [-1, 1]².
//!
//! **Contract.** The range holds every value, and lies in that of [`Form::Taylor`]. If the coefficients change, an end
//! moves by at most the sum of the absolute changes.

use dashu_ratio::Relaxed;

use super::Quantity;
use super::quadratic::{self, Quadratic};
use super::range::{Estimate, ExactRange, Scalar};
use crate::algebra::Poly;
use crate::number::Integer;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// Every term but the constant lies between -|s_ij| and |s_ij|.
    Taylor,
    /// But one whose powers are both even lies between 0 and s_ij.
    Even,
    /// The terms of degree at most 2 give their true range together. The others are of the order of radius³, and so is
    /// the excess width.
    Cubic,
}

/// The terms of a quantity, in two groups.
#[derive(Default)]
struct Terms<T> {
    /// Those whose true range is taken.
    leading: Quadratic<T>,
    /// How far the others can lower the value, and how far they can raise it.
    spread: [T; 2],
}

impl Form {
    /// The roundings of a term on its way into an end of [`Self::estimated_range`], beside those of the sum of all terms:
    /// with its factor, and in the last two steps.
    pub fn roundings(self) -> usize {
        3 + if self == Self::Cubic {
            quadratic::ROUNDINGS
        } else {
            0
        }
    }

    /// From rounded coefficients. `error` covers theirs and the [`Self::roundings`], and `grain` is their patch's.
    pub fn estimated_range(
        self,
        coefficient: impl Fn(usize, usize) -> f64,
        degrees: [usize; 2],
        quantity: Quantity,
        mut error: f64,
        grain: f64,
    ) -> Estimate {
        let Terms { leading, spread } = self.terms(coefficient, degrees, quantity);
        if self != Self::Cubic {
            let centre = leading[0][0];
            return Estimate {
                ends: [centre - spread[0], centre + spread[1]],
                error,
            };
        }
        let [low, high] = quadratic::rounded_range(&leading);
        let ends = [low - spread[0], high + spread[1]];
        // An end below the grain would be taken for 0. That is right if it is a sum of coefficients, as a value at a corner
        // is. Elsewhere it is a quotient, and must be left in doubt.
        let is_doubtful = |end: usize, sign: f64| {
            ends[end].abs() < grain
                && !quadratic::is_least_at_a_corner(&leading, sign, error, grain)
        };
        if is_doubtful(0, 1.0) || is_doubtful(1, -1.0) {
            error = error.max(grain);
        }
        Estimate { ends, error }
    }

    /// For the coefficients `local` / `denominator`.
    pub fn exact_range(
        self,
        local: &Poly,
        denominator: &Integer,
        quantity: Quantity,
    ) -> ExactRange {
        let Terms { leading, spread } =
            self.terms(|i, j| local[(i, j)].clone(), local.degrees(), quantity);
        if self != Self::Cubic {
            return ExactRange {
                ends: [&leading[0][0] - &spread[0], &leading[0][0] + &spread[1]],
                denominator: denominator.clone(),
            };
        }
        let [low, high] = quadratic::exact_range(&leading.map(|row| row.map(Relaxed::from)));
        let [(low, under_low), (high, under_high)] =
            [low - &spread[0], high + &spread[1]].map(Relaxed::into_parts);
        ExactRange {
            ends: [low * &under_high, high * &under_low],
            denominator: denominator * under_low * under_high,
        }
    }

    fn terms<T: Scalar>(
        self,
        coefficient: impl Fn(usize, usize) -> T,
        degrees: [usize; 2],
        quantity: Quantity,
    ) -> Terms<T> {
        let Terms {
            mut leading,
            spread: [mut down, mut up],
        } = Terms::<T>::default();
        let mut either_way = T::default();
        let leading_degree = if self == Self::Cubic { 2 } else { 0 };
        for_each_term(coefficient, degrees, quantity, |i, j, s| {
            if i + j <= leading_degree {
                leading[i][j] = s;
            } else if self != Self::Even || i % 2 == 1 || j % 2 == 1 {
                either_way = either_way.plus(&s.magnitude());
            } else if s < T::default() {
                down = down.minus(&s);
            } else {
                up = up.plus(&s);
            }
        });
        Terms {
            leading,
            spread: [down.plus(&either_way), up.plus(&either_way)],
        }
    }
}

/// Calls `visit` with the powers and the coefficient of each term of a quantity.
#[inline]
fn for_each_term<T: Scalar>(
    coefficient: impl Fn(usize, usize) -> T,
    degrees: [usize; 2],
    quantity: Quantity,
    mut visit: impl FnMut(usize, usize, T),
) {
    let Some(last) = quantity.degrees(degrees) else {
        return;
    };
    let [down, across] = quantity.orders();
    // A pinned variable is ±1, so all its powers fall into one term.
    let terms = |axis: usize| {
        0..=if quantity.pinned[axis].is_some() {
            0
        } else {
            last[axis]
        }
    };
    let sources = |axis: usize, k: usize| {
        k..=if quantity.pinned[axis].is_some() {
            last[axis]
        } else {
            k
        }
    };
    let negates = |axis: usize, k: usize| quantity.pinned[axis] == Some(false) && k % 2 == 1;
    for k in terms(0) {
        for l in terms(1) {
            let mut term = T::default();
            for i in sources(0, k) {
                for j in sources(1, l) {
                    let c = coefficient(i + down, j + across)
                        .times(&T::count(1 + down * i + across * j));
                    term = if negates(0, i) != negates(1, j) {
                        term.minus(&c)
                    } else {
                        term.plus(&c)
                    };
                }
            }
            visit(k, l, term);
        }
    }
}
