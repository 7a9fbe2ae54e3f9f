//! Dense polynomials with integer coefficients.

mod basis;
mod bivariate;
mod univariate;

pub(crate) use basis::bernstein_weights;
pub(crate) use bivariate::{Poly, Powers};
pub(crate) use univariate::UPoly;
