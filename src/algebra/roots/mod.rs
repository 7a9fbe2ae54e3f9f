//! Real roots of a polynomial in one variable.

mod axis_map;
mod axis_poly;
mod descartes;
mod expansion;
mod isolate;
mod restrict;
mod root;
pub(super) mod taylor_model;

pub(crate) use axis_map::AxisMap;
pub(crate) use axis_poly::AxisPoly;
pub(crate) use root::{Root, separate, sort_distinct};
