//! Polynomials in one variable modulo one prime, and their irreducible factors.

use crate::algebra::modular::primes::generic_point;
use crate::algebra::modular::scalar::PrimeField;
use crate::algebra::modular::{Field, polynomials};
use crate::budget::{Meter, Outcome};

/// Coefficients by rising degree. The last ones may be zero.
pub(super) type Coefficients = Vec<u64>;

/// The polynomials over one field.
#[derive(Clone, Copy)]
pub(super) struct PolyRing<'a> {
    pub field: PrimeField,
    pub meter: &'a Meter,
}

/// The coefficient of this `degree` in a·b, not yet reduced.
#[inline]
pub(super) fn product_term(a: &[u64], b: &[u64], degree: usize) -> u128 {
    let (first, end) = (
        (degree + 1).saturating_sub(b.len()),
        a.len().min(degree + 1),
    );
    if first >= end {
        return 0;
    }
    let partners = b[degree + 1 - end..=degree - first].iter().rev();
    let products = a[first..end].iter().zip(partners);
    products.map(|(&c, &d)| u128::from(c) * u128::from(d)).sum()
}

impl PolyRing<'_> {
    pub fn one(self) -> Coefficients {
        vec![self.field.small(1)]
    }

    pub fn times(self, a: &[u64], b: &[u64]) -> Coefficients {
        let term = |degree| self.field.reduce(product_term(a, b, degree));
        (0..(a.len() + b.len()).saturating_sub(1))
            .map(term)
            .collect()
    }

    pub fn minus(self, mut a: Coefficients, b: &[u64]) -> Coefficients {
        a.resize(a.len().max(b.len()), 0);
        for (c, &d) in a.iter_mut().zip(b) {
            *c = self.field.sub(*c, d);
        }
        a
    }

    /// For a monic divisor of degree n: leaves the remainder in the first n places of `a`, and the quotient after it.
    fn divide_in_place(self, a: &mut Coefficients, divisor: &[u64]) {
        let n = divisor.len() - 1;
        a.resize(a.len().max(n), 0);
        for degree in (0..a.len()).rev() {
            // The terms of the quotient that this takes are the higher ones, which are known by now.
            let taken = product_term(&a[n..], &divisor[..n], degree);
            a[degree] = self.field.sub(a[degree], self.field.reduce(taken));
        }
    }

    /// By a monic divisor.
    pub fn quotient(self, mut a: Coefficients, divisor: &[u64]) -> Coefficients {
        self.divide_in_place(&mut a, divisor);
        a.drain(..divisor.len() - 1);
        a
    }

    /// By a monic divisor, with one coefficient fewer than that.
    pub fn remainder(self, mut a: Coefficients, divisor: &[u64]) -> Coefficients {
        self.divide_in_place(&mut a, divisor);
        a.truncate(divisor.len() - 1);
        a
    }

    pub fn times_modulo(self, a: &[u64], b: &[u64], modulus: &[u64]) -> Coefficients {
        self.remainder(self.times(a, b), modulus)
    }

    /// For a positive exponent.
    fn power(self, base: &[u64], exponent: u64, modulus: &[u64]) -> Outcome<Coefficients> {
        let (mut power, mut next) = (base.to_vec(), Vec::new());
        for bit in (0..exponent.ilog2()).rev() {
            self.meter.poll(4 * modulus.len().pow(2))?;
            for is_square in [true, false]
                .into_iter()
                .take(1 + (exponent >> bit & 1) as usize)
            {
                let factor = if is_square { &power[..] } else { base };
                let term = |degree| self.field.reduce(product_term(&power, factor, degree));
                next.clear();
                next.extend((0..power.len() + factor.len() - 1).map(term));
                self.divide_in_place(&mut next, modulus);
                next.truncate(modulus.len() - 1);
                std::mem::swap(&mut power, &mut next);
            }
        }
        Ok(power)
    }

    /// For `a` and `b` that are not both zero.
    pub fn monic_gcd(self, a: &[u64], b: Coefficients) -> Outcome<Coefficients> {
        let mut gcd = polynomials::gcd(self.field, a.to_vec(), b, self.meter)?
            .expect("one prime is never given up");
        if gcd.len() == 1 {
            return Ok(self.one());
        }
        polynomials::make_monic(self.field, &mut gcd);
        Ok(gcd)
    }

    /// The inverse of `a` modulo a monic polynomial, by Euclid's algorithm. `None` if they are not coprime.
    pub fn inverse_modulo(self, a: &[u64], modulus: &[u64]) -> Option<Coefficients> {
        // Each remainder stands beside the multiple of `a` that it is congruent to.
        let mut previous = (modulus.to_vec(), Vec::new());
        let mut current = (self.remainder(a.to_vec(), modulus), self.one());
        loop {
            let (remainder, multiple) = current;
            let top = remainder.iter().rposition(|&c| c != 0)?;
            let scale = [self.field.inverse(remainder[top])];
            let monic = self.times(&remainder[..=top], &scale);
            let multiple = self.times(&multiple, &scale);
            if top == 0 {
                return Some(multiple);
            }
            let (mut next, earlier) = previous;
            self.divide_in_place(&mut next, &monic);
            let quotient = next.split_off(top);
            current = (next, self.minus(earlier, &self.times(&quotient, &multiple)));
            previous = (monic, multiple);
        }
    }

    /// The monic irreducible factors of a monic square-free polynomial, by Cantor and Zassenhaus's method.
    pub fn irreducible_factors(self, whole: &[u64]) -> Outcome<Vec<Coefficients>> {
        let variable = [0, self.field.small(1)];
        let frobenius = Frobenius::new(self, whole)?;
        let (mut rest, mut factors) = (whole.to_vec(), Vec::new());
        let (mut conjugate, mut degree) = (variable.to_vec(), 1);
        // What is left has no factor below this degree, so it is irreducible unless two such fit in.
        while 2 * degree < rest.len() {
            // y^(p^k) - y is the product of all irreducible polynomials whose degree divides k.
            conjugate = frobenius.apply(self, &conjugate)?;
            let difference = self.remainder(self.minus(conjugate.clone(), &variable), &rest);
            let product = self.monic_gcd(&rest, difference)?;
            if product.len() > 1 {
                rest = self.quotient(rest, &product);
                self.split(product, degree, &frobenius, &mut factors)?;
            }
            degree += 1;
        }
        factors.extend((rest.len() > 1).then_some(rest));
        Ok(factors)
    }

    /// Adds the factors of a product of irreducible polynomials that all have this `degree`.
    fn split(
        self,
        product: Coefficients,
        degree: usize,
        frobenius: &Frobenius,
        factors: &mut Vec<Coefficients>,
    ) -> Outcome<()> {
        let field = self.field;
        let mut draws = (1..).map(|count| field.small(generic_point(count * count * count)));
        let mut pending = vec![product];
        while let Some(product) = pending.pop() {
            if product.len() <= degree + 1 {
                factors.extend((product.len() > 1).then_some(product));
                continue;
            }
            // The sum of the conjugates of any element is a number modulo each factor. Its negative is a square
            // for about half of them, and just there its power (p - 1)/2 is 1.
            let mut element: Coefficients = draws.by_ref().take(degree + 1).collect();
            let mut negated_trace = self.minus(Vec::new(), &element);
            for _ in 1..degree {
                element = frobenius.apply(self, &element)?;
                negated_trace = self.minus(negated_trace, &element);
            }
            negated_trace.truncate(negated_trace.iter().rposition(|&c| c != 0).unwrap_or(0) + 1);
            if degree > 1 {
                negated_trace = self.remainder(negated_trace, &product);
            }
            let sign = self.power(&negated_trace, field.prime() / 2, &product)?;
            let some = self.monic_gcd(&product, self.minus(sign, &self.one()))?;
            pending.extend([self.quotient(product, &some), some]);
        }
        Ok(())
    }
}

/// The linear map a ↦ a^p modulo one polynomial, as the images of the powers of y.
struct Frobenius(Vec<Coefficients>);

impl Frobenius {
    fn new(ring: PolyRing, modulus: &[u64]) -> Outcome<Self> {
        let image = ring.power(&[0, ring.field.small(1)], ring.field.prime(), modulus)?;
        let mut images = vec![ring.one()];
        for power in 1..modulus.len() - 1 {
            ring.meter.poll(2 * modulus.len().pow(2))?;
            images.push(ring.times_modulo(&images[power - 1], &image, modulus));
        }
        Ok(Self(images))
    }

    /// For `a` of lower degree than the modulus.
    fn apply(&self, ring: PolyRing, a: &[u64]) -> Outcome<Coefficients> {
        ring.meter.poll(self.0.len().pow(2))?;
        let mut sums = vec![0u128; self.0.len()];
        for (&c, image) in a.iter().zip(&self.0) {
            for (sum, &d) in sums.iter_mut().zip(image) {
                *sum += u128::from(c) * u128::from(d);
            }
        }
        Ok(sums.into_iter().map(|sum| ring.field.reduce(sum)).collect())
    }
}
