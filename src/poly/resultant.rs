//! Resultants, by evaluation and interpolation modulo primes.

use super::modular::{Field, Lift, PRIME_BITS};
use super::{Poly, UPoly};
use crate::budget::{Meter, Outcome};
use crate::number::{Axis, bits};

impl Poly {
    /// A polynomial in the variable `keep` that vanishes at every common zero with `other`. It is
    /// nonzero if the two are coprime.
    pub fn project(&self, other: &Self, keep: Axis, meter: &Meter) -> Outcome<UPoly> {
        let free =
            [self, other].into_iter().find(|p| p.degrees()[keep.other() as usize] == 0 && !p.is_zero());
        match (free, keep) {
            (Some(p), _) => Ok(p.clone().into_univariate()),
            (None, Axis::X) => self.resultant(other, meter),
            (None, Axis::Y) => self.transposed().resultant(&other.transposed(), meter),
        }
    }

    /// The resultant with respect to y.
    pub(super) fn resultant(&self, other: &Self, meter: &Meter) -> Outcome<UPoly> {
        let ([ax, ay], [bx, by]) = (self.degrees(), other.degrees());
        let degree = (ax * by + bx * ay).min(self.degree() * by + other.degree() * ay - ay * by);
        // The 1-norm of a determinant is at most the product of the 1-norms of its rows.
        let size = by * bits(&self.norm()) + ay * bits(&other.norm()) + 1;
        meter.allow_integers(degree + 1, size)?;
        let mut lift = Lift::new(degree + 1);
        for field in Field::all().take(size.div_ceil(PRIME_BITS)) {
            let (a, b) = (field.image(self, meter)?, field.image(other, meter)?);
            let (mut values, mut divisors) = (Vec::new(), Vec::new());
            for k in 0..=degree {
                meter.poll(4 * (ax + bx + ay + by) * (ay + by))?;
                let at = field.element(k as u64);
                let (value, divisor) = sylvester(a.at_x(at, &field), b.at_x(at, &field), &field);
                values.push(value);
                divisors.push(divisor);
            }
            field.invert_all(&mut divisors);
            values.iter_mut().zip(divisors).for_each(|(value, factor)| *value = field.mul(*value, factor));
            field.interpolate(0, &mut values, meter)?;
            lift.include(&field, &values, meter)?;
        }
        Ok(UPoly::new(lift.values))
    }
}

/// Sylvester's determinant as a fraction. Leading coefficients may be zero.
fn sylvester(mut a: Vec<u64>, mut b: Vec<u64>, field: &Field) -> (u64, u64) {
    let (mut value, mut divisor, mut negated) = (field.one, field.one, false);
    loop {
        if a.len() < b.len() {
            negated ^= a.len().is_multiple_of(2) && b.len().is_multiple_of(2);
            std::mem::swap(&mut a, &mut b);
        }
        let (m, n) = (a.len() - 1, b.len() - 1);
        if n == 0 {
            value = field.mul(value, field.pow(b[0], m as u64));
            return (if negated { field.sub(0, value) } else { value }, divisor);
        }
        if b[n] == 0 {
            value = field.mul(value, a[m]);
            b.pop();
        } else {
            // Scaling a multiplies n rows by lc(b); expanding along the emptied column gives one back.
            divisor = field.mul(divisor, field.pow(b[n], n as u64 - 1));
            negated ^= n % 2 == 1;
            field.cancel_leading(&mut a, &b);
        }
    }
}
