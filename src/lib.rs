//! Certified meshing of real algebraic plane curves, and a harness that measures it.
//!
//! [`mesh`] turns an integer polynomial and a box into a straight-line graph that is provably
//! isotopic to the curve, singular points included. [`mesh_formula`] does the same for several curves or a region,
//! and [`judge`] holds another mesher's drawing against it. [`harness`] runs a corpus and records the work. The guide is
//! `docs/rust.md`.
//!
//! ```
//! use curvebench::{Settings, mesh};
//!
//! let nodal_cubic = "y^2 = x^2 + x^3".parse()?;
//! let found = mesh(&nodal_cubic, &"-2,2,-2,2".parse()?, &Settings::default())?;
//!
//! assert!(found.is_certified());
//! let topology = found.topology();
//! assert_eq!((topology.components, topology.branches), (1, vec![4]));
//! println!("{} boxes, depth {}", found.counts().boxes, found.counts().depth);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod algebra;
mod bounds;
mod budget;
#[doc(hidden)]
pub mod cli;
mod digest;
mod enclosure;
pub mod harness;
mod infinity;
mod input;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod measure;
mod mesh;
mod number;
#[cfg(feature = "python")]
mod python;
mod report;
mod singular;
mod spelling;
#[cfg(test)]
mod testing;
mod text;
mod wording;

pub use budget::{Budget, CountingAllocator, Interrupt};
pub use enclosure::{Enclosure, RangeFunction};
pub use harness::running::assessment::JudgeOptions;
pub use harness::running::bounds::{Bounds, BoundsOptions};
pub use harness::running::check::{Judgement, judge, judge_with};
pub use input::{Expression, Formula, Names, ParseError, Polynomial, PolynomialError};
pub use mesh::judge::{Distance, Sketch};
pub use mesh::{
    Algorithm, Boundary, Counts, Domain, Failure, FailureKind, Mesh, Region, RegionError, Settings,
    Topology, Verification, layout, mesh, mesh_formula, mesh_in,
};
pub use number::{Integer, Rational, Rectangle, RectangleError};
pub use report::picture::{PictureFormat, PictureOptions};
pub use wording::UnknownName;

/// Runs the examples of the guide.
#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Guide;
