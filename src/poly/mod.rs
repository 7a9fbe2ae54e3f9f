//! Integer polynomials: parsing, gcds, resultants and real roots.

mod basis;
mod bivariate;
mod factor;
mod gcd;
mod modular;
mod parse;
mod polynomial;
mod resultant;
mod root;
mod solve;
mod univariate;

pub(crate) use basis::bernstein_weights;
pub(crate) use bivariate::{Poly, Powers};
pub use parse::ParseError;
pub(crate) use parse::{MAX_TEXT_BYTES, parse_number};
pub use polynomial::Polynomial;
pub(crate) use root::Root;
pub(crate) use solve::{AlgebraicPoint, Candidates, turns, winding_number};
pub(crate) use univariate::UPoly;

#[cfg(test)]
pub(crate) fn poly(text: &str) -> Poly {
    text.parse::<Polynomial>().unwrap().0.primitive()
}

#[cfg(test)]
mod tests;
