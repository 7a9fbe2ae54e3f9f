//! Real roots of a polynomial in one variable.

mod axis_poly;
mod isolate;
mod root;
pub(super) mod taylor_model;

pub(crate) use axis_poly::{Framed, Ruler};
pub(crate) use root::{Root, separate};
