//! The inclusion test, which decides whether a point is a common zero of two polynomials.
//!
//! The test is that of Berberich, Emeliyanenko and Sagraloff, as `docs/certified.md` proves it. It asks
//! for the precision that this system needs at this point, and not for that of the worst case.

use super::{AlgebraicPoint, System};
use crate::algebra::dense::Poly;
use crate::budget::{Meter, Outcome, Stop};
use crate::number::{Axis, bits, greater, lg};

/// Of two values that add up to the gap, the larger is at least half of it. A second bit covers the rounding of
/// the logarithms, and a third that of the conversion to an integer.
const SPARE_BITS: f64 = 3.0;

impl System {
    /// Whether the pair vanishes at `point`.
    pub fn is_solved_by(&self, point: &mut AlgebraicPoint, meter: &Meter) -> Outcome<bool> {
        if let Some(unit) = point.rational() {
            let users = self.frame.apply_to_rational(&unit);
            return Ok(self.pair[0].vanishes_at(&users, meter)?
                && self.pair[1].vanishes_at(&users, meter)?);
        }
        let mut discs = Vec::new();
        for (axis, root) in Axis::BOTH.into_iter().zip(&mut point.0) {
            let projection = self.projection(axis, meter)?;
            if !projection.vanishes_at(root, meter)? {
                return Ok(false);
            }
            discs.push(projection.disc_round(root, meter)?);
        }
        // Unless the point is a solution, the values add up to at least 2^lg_gap.
        let reach = [discs[0].lg_reach, discs[1].lg_reach];
        let lg_gap =
            Axis::BOTH.map(|axis| discs[axis as usize].lg_least - self.lg_cofactors(axis, reach));
        for (user, unit) in self.pair.iter().zip(self.on_unit(meter)?) {
            let scaling = user.degree() as f64 * lg(&self.frame.denominator);
            if !point.vanishes_by(unit, gap_bits(lg_gap, scaling)?, meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// lg of a bound on u and v in resultant = u·a + v·b, where lg |x| and lg |y| are within `reach`.
    ///
    /// Each is Sylvester's determinant with powers of the eliminated variable in its last column.
    /// Expanding along that column leaves minors, which are at most the product of the rows' 1-norms.
    fn lg_cofactors(&self, keep: Axis, reach: [f64; 2]) -> f64 {
        let (kept, eliminated) = (keep as usize, keep.other() as usize);
        let lg_row = |p: &Poly| {
            let terms = p
                .terms()
                .map(|(i, j, c)| bits(c) as f64 + [i, j][kept] as f64 * reach[kept]);
            let (largest, count) = terms.fold((0.0, 1.0), |(most, count), term| {
                (greater(term, most), count + 1.0)
            });
            largest + libm::log2(count)
        };
        let [a, b] = &self.pair;
        let [m, n] = [a, b].map(|p| p.degrees()[eliminated] as f64);
        // A polynomial that lacks the variable stands in for the resultant itself, with the cofactors 1 and 0.
        if m == 0.0 || n == 0.0 {
            return 0.0;
        }
        libm::log2(m + n + 1.0) + m.max(n) * reach[eliminated] + n * lg_row(a) + m * lg_row(b)
    }
}

/// A b such that, unless the point is a solution, one of the two polynomials is at least 2^-b there. `lg_gaps` are
/// those of the two resultants, and `scaling` is lg of the factor that unit coordinates bring.
fn gap_bits(lg_gaps: [f64; 2], scaling: f64) -> Outcome<usize> {
    let needed = SPARE_BITS + greater(-lg_gaps[0], -lg_gaps[1]) - scaling;
    // A cast would turn a NaN into 0 bits, at which nearly every point would pass for a solution.
    if needed.is_nan() {
        return Err(Stop::Broken(
            "a bound of the inclusion test is not a number",
        ));
    }
    Ok(needed.max(0.0) as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_nan_is_no_gap() {
        assert_eq!(gap_bits([-10.0, -20.0], 4.0), Ok(19));
        for (gaps, scaling) in [
            ([f64::NAN, 0.0], 0.0),
            ([0.0, f64::NAN], 0.0),
            ([0.0; 2], f64::NAN),
        ] {
            assert!(gap_bits(gaps, scaling).is_err());
        }
    }
}
