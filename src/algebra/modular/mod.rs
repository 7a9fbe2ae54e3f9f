//! Arithmetic modulo primes, and what is computed with it.

mod bivariate_gcd;
mod remainders;
mod resultant;
pub(super) mod scalar;
mod square_free;
mod univariate_gcd;
pub(super) mod vector;
