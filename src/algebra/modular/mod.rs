//! Arithmetic modulo primes, and what is computed with it.
//!
//! There is one list of `primes`, and one [`Field`] with two forms: `scalar` works modulo one prime, and `vector`
//! modulo a batch of eight at once. `polynomials` has the algorithms for either form, and `remainders` leads back
//! to the integers.

mod bivariate_gcd;
pub(super) mod polynomials;
pub(super) mod primes;
mod remainders;
mod resultant;
pub(super) mod scalar;
mod square_free;
mod squares;
mod univariate_gcd;
pub(super) mod vector;

/// The integers modulo a prime, or modulo each prime of a batch. Nothing is approximate.
///
/// Functions over a field are inlined, so that they are compiled for the vector level of their caller.
pub(super) trait Field: Copy {
    type Element: Copy;

    /// An integer below 2^47.
    fn small(self, value: u64) -> Self::Element;
    fn add(self, a: Self::Element, b: Self::Element) -> Self::Element;
    fn sub(self, a: Self::Element, b: Self::Element) -> Self::Element;
    fn mul(self, a: Self::Element, b: Self::Element) -> Self::Element;

    /// a·b - c·d, for less than the three operations would cost.
    fn cross(self, ab: [Self::Element; 2], cd: [Self::Element; 2]) -> Self::Element;

    /// The sum of three products, for far less than its operations would cost. Each multiplier must be the result of
    /// [`Self::add`] or [`Self::sub`].
    fn combination(
        self,
        multipliers: [Self::Element; 3],
        values: [Self::Element; 3],
    ) -> Self::Element;

    /// Of a nonzero element.
    fn inverse(self, value: Self::Element) -> Self::Element;

    /// `None` if that differs between the primes of a batch. One of them then divides a nonzero integer, and
    /// the batch is given up.
    fn is_zero(self, value: Self::Element) -> Option<bool>;
}

#[cfg(test)]
mod tests;
