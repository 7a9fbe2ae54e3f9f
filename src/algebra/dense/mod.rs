//! Dense polynomials with integer coefficients.

mod basis;
mod bivariate;
mod fixed_point;
mod rounded;
mod univariate;

pub(crate) use basis::bernstein_weights;
pub(crate) use bivariate::Poly;
pub(crate) use fixed_point::PreparedPoint;
pub(crate) use univariate::UPoly;
