//! Integer polynomials: parsing, gcds, resultants and real roots.

mod basis;
mod bivariate;
mod candidates;
mod factor;
mod framed;
mod gcd;
mod isolate;
mod lanes;
mod model;
mod modular;
mod parse;
mod point;
mod polynomial;
mod resultant;
mod root;
mod sieve;
mod square_free;
mod system;
mod univariate;
mod winding;

pub(crate) use basis::bernstein_weights;
pub(crate) use bivariate::{Poly, Powers};
pub(crate) use candidates::Candidates;
pub(crate) use framed::{Framed, Ruler};
pub use parse::ParseError;
pub(crate) use parse::{
    MAX_TEXT_BYTES, Name, Reading, Symbols, has_arguments, lines, parse_number,
};
pub(crate) use point::AlgebraicPoint;
pub use polynomial::Polynomial;
pub(crate) use root::{Root, separate};
pub(crate) use system::System;
pub(crate) use univariate::UPoly;
pub(crate) use winding::{turns, winding_number};

#[cfg(test)]
pub(crate) fn poly(text: &str) -> Poly {
    text.parse::<Polynomial>().unwrap().0.primitive()
}

#[cfg(test)]
mod containment_tests;
#[cfg(test)]
mod tests;
