//! The common zeros of two polynomials.
//!
//! The roots of a `system`'s two resultants form a grid of `candidates`. The `zero_filter` drops most of them
//! in floating point, and the `inclusion` test decides the rest.

mod candidates;
mod inclusion;
mod pair;
mod point;
mod projection;
mod system;
mod winding;
pub(super) mod zero_filter;

pub(crate) use candidates::Candidates;
pub(crate) use pair::{CommonPoint, Pair};
pub(crate) use point::AlgebraicPoint;
pub(crate) use system::System;
pub(crate) use winding::{turns, winding_number};
