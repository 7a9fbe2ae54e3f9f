//! Arithmetic modulo primes, and what is computed with it.

mod bivariate_gcd;
mod resultant;
pub(super) mod scalar;
mod univariate_gcd;
pub(super) mod vector;
