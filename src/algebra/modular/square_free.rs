//! Square-free parts, in two variables and in one.

use super::bivariate_gcd::gcd_of;
use crate::algebra::dense::{Poly, UPoly};
use crate::budget::{Meter, Outcome};
use crate::number::{Axis, Integer};

impl Poly {
    /// The primitive product of the distinct irreducible factors.
    pub fn square_free(&self, meter: &Meter) -> Outcome<Self> {
        if self.is_visibly_coprime(None, meter)? {
            return Ok(self.clone().primitive());
        }
        // Powers of the variables cost nothing to remove.
        let excess = [0, 1].map(|k| {
            self.terms()
                .map(|(i, j, _)| [i, j][k])
                .min()
                .unwrap_or(0)
                .saturating_sub(1)
        });
        if excess != [0, 0] {
            let degrees = [0, 1].map(|k| self.degrees()[k] - excess[k]);
            return Self::from_fn(degrees, |i, j| self[(i + excess[0], j + excess[1])].clone())
                .square_free(meter);
        }
        // This has each factor once less often than f, except those without y, which it has in full.
        let mut repeated = self.gcd(&self.derivative(Axis::Y), meter)?;
        if gcd_of(repeated.columns(), meter)?.degree() > 0 {
            repeated = repeated.gcd(&self.derivative(Axis::X), meter)?;
        }
        Ok(self.cofactor(&repeated, meter)?.primitive())
    }
}

impl UPoly {
    /// Primitive, coprime and square-free factors with their multiplicities, by Yun's algorithm. Their
    /// powers multiply to the primitive part. A power of the variable is split off first, since that
    /// costs nothing.
    pub fn square_free_factors(&self, meter: &Meter) -> Outcome<Vec<(Self, usize)>> {
        let zeros = self.zeros_at_origin();
        let mut factors =
            Vec::from_iter((zeros > 0).then(|| (Self(vec![Integer::ZERO, Integer::ONE]), zeros)));
        let whole = Self(self.0[zeros..].to_vec()).primitive(meter)?;
        if whole.degree() == 0 {
            return Ok(factors);
        }
        let [_, mut distinct, mut slope] = whole.gcd_and_cofactors(&whole.derivative(), meter)?;
        for multiplicity in 1.. {
            // `slope` is Σ (m - multiplicity + 1)·p'·distinct/p over the factors p left, of multiplicity m.
            let excess = slope.minus(&distinct.derivative());
            if excess.is_zero() {
                factors.push((distinct, multiplicity));
                break;
            }
            let factor;
            [factor, distinct, slope] = distinct.gcd_and_cofactors(&excess, meter)?;
            factors.extend((factor.degree() > 0).then_some((factor, multiplicity)));
        }
        Ok(factors)
    }
}
