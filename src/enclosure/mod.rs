//! Ranges of a polynomial on a cell, and the predicates that are read from them.
//!
//! **Contract.** Every range is defined in exact arithmetic. Floating point is only a filter: it
//! carries a proved bound on its distance from the exact range, and answers only when every range
//! within that distance gives the same answer. It uses correctly rounded operations in a fixed
//! order, so even the cells on which it gives up are the same on every machine.

mod bernstein;
mod centred;
mod crossings;
mod curve;
mod custom;
mod kernel;
mod margins;
mod natural;
mod operators;
mod patch;
mod probe;
mod quadratic;
mod range;
mod taylor;
mod window;

use std::fmt;
use std::sync::Arc;

pub(crate) use crossings::crossings;
pub(crate) use curve::Curve;
pub use custom::RangeFunction;
pub(crate) use patch::{Known, Patch, Tally, Workspace};
pub(crate) use probe::{Evaluator, Probe};
pub(crate) use range::Quantity;
pub(crate) use taylor::{Expansion, expansion};
pub(crate) use window::Place;

use crate::algebra::Poly;
use crate::budget::{Meter, Outcome};
use crate::number::{Frame, Rational, Rectangle, ratio};
use crate::wording::{UnknownName, by_name};
use centred::Form;
use range::{Estimate, ExactRange};
use window::Window;

/// How the range of a polynomial on a cell is bounded.
#[derive(Clone, Default)]
#[non_exhaustive]
pub enum Enclosure {
    /// The hull of the tensor Bernstein coefficients.
    #[default]
    Bernstein,
    /// The value at the centre, plus or minus the absolute values of the other Taylor terms.
    Taylor,
    /// Interval arithmetic, term by term, on the expanded polynomial.
    Natural,
    /// A caller's own.
    Custom(Arc<dyn RangeFunction>),
    /// As [`Enclosure::Taylor`], but a term whose powers are both even keeps its sign.
    Even,
    /// As [`Enclosure::Taylor`], but the terms of degree at most 2 give their true range together.
    Cubic,
}

impl Enclosure {
    pub(crate) const BUILT_IN: [Self; 5] = [
        Self::Bernstein,
        Self::Taylor,
        Self::Natural,
        Self::Even,
        Self::Cubic,
    ];

    /// The name in results and on the command line.
    pub fn name(&self) -> &str {
        match self {
            Self::Bernstein => "bernstein",
            Self::Taylor => "taylor",
            Self::Natural => "natural",
            Self::Even => "even",
            Self::Cubic => "cubic",
            Self::Custom(function) => function.name(),
        }
    }

    pub(crate) fn theorems(&self) -> Theorems {
        self.method().theorems()
    }

    /// Its range of an integer polynomial on a rectangle.
    pub(crate) fn range_of(
        &self,
        poly: Poly,
        rectangle: &Rectangle,
        meter: &Meter,
    ) -> Outcome<[Rational; 2]> {
        let curve = Curve::new(poly, rectangle, false);
        let range = self
            .method()
            .exact(&curve, curve.frame.clone(), meter)?
            .range(Quantity::VALUE, meter)?;
        Ok(range.ends.map(|end| ratio(end, range.denominator.clone())))
    }

    fn method(&self) -> &dyn RangeMethod {
        match self {
            Self::Bernstein => &bernstein::Bernstein,
            Self::Taylor => &Form::Taylor,
            Self::Natural => &natural::Natural,
            Self::Even => &Form::Even,
            Self::Cubic => &Form::Cubic,
            Self::Custom(function) => function,
        }
    }
}

/// One that is built in.
impl std::str::FromStr for Enclosure {
    type Err = UnknownName;

    fn from_str(text: &str) -> Result<Self, UnknownName> {
        by_name(text, "enclosure", &Self::BUILT_IN, Self::name)
    }
}

impl fmt::Debug for Enclosure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// What is proved of an enclosure. Other code asks this, and never which enclosure it has.
#[derive(Clone, Copy)]
pub(crate) struct Theorems {
    /// Its ranges hold every value, so that a mesh made with it can be certified.
    pub contains_values: bool,
    /// An enclosure whose ranges hold its own, and do not grow when a rectangle shrinks. From it `measure/local.rs`
    /// bounds the tree.
    pub monotone_cover: Option<&'static Enclosure>,
    /// Its ranges shrink at the rate from which `measure/adaptive.rs` bounds the tree.
    pub has_global_bound: bool,
    /// Its ranges are those of the search for singular points, so that one tree can serve for both.
    pub matches_search: bool,
}

impl Theorems {
    const CONTAINMENT: Self = Self {
        contains_values: true,
        monotone_cover: None,
        has_global_bound: false,
        matches_search: false,
    };
}

/// One enclosure, exact and filtered. A cell is given by the frame from the unit square onto it.
/// The defaults are those of an enclosure without a filter.
trait RangeMethod: Sync {
    fn theorems(&self) -> Theorems;

    fn exact<'a>(
        &'a self,
        curve: &'a Curve,
        cell: Frame,
        meter: &Meter,
    ) -> Outcome<Box<dyn Exact + 'a>>;

    /// Fills `patch` from the polynomial's coefficients in floating point.
    fn load(&self, _curve: &Curve, _cell: &Window, _patch: &mut Patch, _space: &mut Workspace) {}

    /// Fills `patch` to nearly all its digits, if that costs far less than [`Self::exact`]. Whether it did.
    fn load_rounded(
        &self,
        _curve: &Curve,
        _cell: &Frame,
        _patch: &mut Patch,
        _space: &mut Workspace,
        _meter: &Meter,
    ) -> Outcome<bool> {
        Ok(false)
    }

    /// Fills the children from their parent. Left blank, they are loaded when they are needed.
    fn quarter(
        &self,
        _curve: &Curve,
        _parent: &Patch,
        _children: &mut [Patch; 4],
        _space: &mut Workspace,
    ) {
    }

    /// For a patch that is not blank.
    fn estimate(&self, _curve: &Curve, _patch: &Patch, _part: Quantity) -> Estimate {
        Estimate::UNKNOWN
    }
}

/// One cell in exact arithmetic.
trait Exact {
    fn range(&self, quantity: Quantity, meter: &Meter) -> Outcome<ExactRange>;

    /// Replaces `patch` by a freshly scaled copy, for the cell's subtree.
    fn refresh(&self, _patch: &mut Patch) {}
}

#[cfg(test)]
mod tests;
