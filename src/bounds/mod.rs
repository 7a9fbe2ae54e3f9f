//! The explicit bounds, as named formulas. Each is a number of bits: -lg of a lower bound, rounded up.
//!
//! The formulas of Burr, Choi, Galehouse and Yap take the degree d and the bit length L of the
//! largest coefficient, in the user's coordinates. `docs/bounds.md` has them all.

use libm::log2 as lg;

use crate::budget::{Meter, Outcome};
use crate::number::{
    self, Integer, Rectangle, abs, cleared, denominator, lcm, lg_rational, powers,
};
use crate::poly::Poly;

/// d and L.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Height {
    pub degree: usize,
    pub bits: usize,
}

impl Height {
    pub fn of(f: &Poly) -> Self {
        Self {
            degree: f.degree().max(2),
            bits: f.bits(),
        }
    }

    fn floats(self) -> (f64, f64) {
        (self.degree as f64, self.bits as f64)
    }

    /// The least nonzero |f| at a critical point.
    pub fn evaluation_bits(self) -> u64 {
        let (d, l) = self.floats();
        let at_points = (d * d - 1.0) * (6.0 * lg(d) + l + 2.0 * d + 11.0);
        let on_curves = d * ((3.0 * d + 8.0) * lg(d) + 3.0 * l + 5.0 * d);
        at_points.max(on_curves).ceil() as u64
    }

    /// δ3: the distance between two singular points.
    pub fn delta3_bits(self) -> u64 {
        let (d, l) = self.floats();
        let first = d * (4.0 * (d + 2.0) + 8.0 * l + 2.0 * d * lg(81.0) + 5.0 * lg(d));
        first.max(2.0 * (8.0 * l + 21.0 + 8.0 * d * lg(3.0))).ceil() as u64
    }

    /// The lesser of δ3 and δ4.
    pub fn separation_bits(self) -> u64 {
        self.delta3_bits().max(self.delta4_bits())
    }

    /// δ4: the distance from a singular point to a point of the curve whose normal runs through it.
    pub fn delta4_bits(self) -> u64 {
        let (d, l) = self.floats();
        let fourth = d * d * d * d;
        (30.0 * fourth * d * (lg(36.0) + 7.0 * std::f64::consts::LOG2_E)
            + 5.0 * fourth * (lg(1536.0 * d) + l + 1.0))
            .ceil() as u64
    }
}

/// The least nonzero |f| at an isolated complex critical point. Proofs here use this bound, and not
/// [`Height::evaluation_bits`], whose derivation has a gap (see `docs/bounds.md`).
///
/// Such a value is a root of the lowest nonzero coefficient in s of the resultant of f - z,
/// f_x - s·x^(d-1) and f_y - s·y^(d-1). On |z| = |s| = 1 that resultant is at most the product H of
/// the three 1-norms, each raised to the product of the other two degrees. So is the Mahler measure
/// of the coefficient, which is an integer polynomial in z, and its nonzero roots are at least 1/H.
pub(crate) fn critical_value_bits(f: &Poly, [fx, fy]: &[Poly; 2]) -> usize {
    let d = f.degree() as f64;
    let [f, fx, fy] = [f, fx, fy].map(|p| number::lg(&(p.norm() + 1u8)));
    (((d - 1.0) * (d - 1.0) * f + d * (d - 1.0) * (fx + fy)) * (1.0 + 1e-12)) as usize + 2
}

/// F = f² + f_x² + f_y², which vanishes exactly at the real singular points.
pub(crate) fn auxiliary(f: &Poly, meter: &Meter) -> Outcome<Poly> {
    f.gradient().iter().try_fold(f.times(f, meter)?, |sum, p| {
        Ok(sum.plus(&Integer::ONE, &p.times(p, meter)?))
    })
}

/// The depth at which F, with bound `bits` on EV(F), varies by less than ε/2 on a cell.
pub(crate) fn evaluation_depth(
    aux: &Poly,
    bits: u64,
    rectangle: &Rectangle,
    meter: &Meter,
) -> Outcome<u64> {
    use dashu_base::Abs;
    let reach = [0, 2].map(|k| {
        rectangle.bounds()[k]
            .clone()
            .abs()
            .max(rectangle.bounds()[k + 1].clone().abs())
    });
    let common = lcm(denominator(&reach[0]), denominator(&reach[1]));
    let d = aux.degree();
    meter.allow_integers(
        3 * d,
        d * reach
            .iter()
            .map(|r| number::bits(&(cleared(r, &common) + &common)))
            .max()
            .unwrap_or(0)
            * 64,
    )?;
    let [xs, ys, ones] = [
        &cleared(&reach[0], &common),
        &cleared(&reach[1], &common),
        &common,
    ]
    .map(|base| powers(base, d, meter));
    let (xs, ys, ones) = (xs?, ys?, ones?);
    // K times common^d
    let mut slope = Integer::ZERO;
    for derivative in aux.gradient() {
        for (i, j, c) in derivative.terms() {
            meter.poll(number::words(&slope).pow(2) + 20)?;
            slope += abs(c) * &xs[i] * &ys[j] * &ones[d - i - j];
        }
    }
    if slope.is_zero() {
        return Ok(0);
    }
    Ok(depth_for(
        bits + 1,
        lg_rational(&(rectangle.longer_side() * number::ratio(slope, ones[d].clone()))),
    ))
}

/// The depth of the paper's boxes, of width δ/6, for δ = 2^-`bits`.
pub(crate) fn separation_depth(bits: u64, rectangle: &Rectangle) -> u64 {
    depth_for(
        bits,
        lg_rational(&(rectangle.longer_side() * Integer::from(6))),
    )
}

fn depth_for(bits: u64, more: f64) -> u64 {
    bits.saturating_add_signed(more.ceil() as i64)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::poly;

    #[test]
    fn the_formulas_give_the_known_values() {
        for (f, expected) in [
            ("xy", [66, 480, 109, 15_745]),
            ("y^2-x^2-x^3", [221, 1_488, 222, 117_049]),
            ("(x^2+y^2-1)^3+27x^2y^2", [1_523, 9_797, 967, 3_686_125]),
        ] {
            let (own, aux) = (
                Height::of(&poly(f)),
                Height::of(&auxiliary(&poly(f), &Meter::untimed()).unwrap()),
            );
            assert_eq!(
                [
                    own.evaluation_bits(),
                    aux.evaluation_bits(),
                    own.delta3_bits(),
                    own.delta4_bits()
                ],
                expected
            );
        }
    }

    #[test]
    fn depths_follow_from_the_box() {
        // F = x²y² + x² + y² has K = 8 on [-1, 1]², and W = 2.
        let (meter, square) = (Meter::untimed(), "-1,1,-1,1".parse().unwrap());
        assert_eq!(
            evaluation_depth(
                &auxiliary(&poly("xy"), &meter).unwrap(),
                480,
                &square,
                &meter
            ),
            Ok(485)
        );
        assert_eq!(separation_depth(15_745, &square), 15_749);
    }
}
