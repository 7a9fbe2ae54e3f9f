//! The record of the work on one curve.

use std::time::Duration;

use super::Algorithm;
use crate::enclosure::Tally;

/// The work on one curve. Apart from times and memory it depends only on the input and the settings.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Under [`Algorithm::Auto`], the algorithm that made the mesh, or that was at work last. The counts of
    /// boxes are its own.
    pub finished_by: Option<Algorithm>,
    /// The factors that were meshed apart. Only [`Algorithm::Auto`] has more than one. It is 0 if a budget ran out
    /// before they were known.
    pub parts: usize,
    /// Boxes in the tree when subdivision ends, the root included.
    pub boxes: u64,
    /// The depth of that tree. The root has depth 0.
    pub depth: u32,
    /// Its boxes at each depth.
    pub boxes_by_depth: Vec<u64>,
    /// Its leaves that go on to balancing.
    pub kept: u64,
    /// Boxes that balancing adds.
    pub balance_boxes: u64,
    /// Boxes added afterwards, for Cxy's ambiguous cells or for a collar's concave corners.
    pub ambiguity_boxes: u64,
    /// Leaves of the final tree, discarded ones included.
    pub leaves: u64,
    /// Boxes examined in the search for singular points.
    pub locate_boxes: u64,
    /// The depth of that search.
    pub locate_depth: u32,
    /// The depth of the deepest cell round a singular point, if there is one.
    pub cone_depth: Option<u32>,
    /// Whether a resultant was computed.
    pub used_resultants: bool,
    /// Boxes and depth of Steps 0, 1 and 2 of [`Algorithm::Paper`], as far
    /// as it got.
    pub paper_steps: Vec<(u64, u32)>,
    /// Evaluations of C0.
    pub exclusion_tests: u64,
    /// Evaluations of C1 or Cxy.
    pub gradient_tests: u64,
    /// Cells that had to be recomputed in exact arithmetic.
    pub exact_fallbacks: u64,
    /// From the parsed polynomial to the finished graph.
    pub time: Duration,
    /// The square-free part or the factors, and the choice or the check of the box.
    pub setup_time: Duration,
    /// Singular points and their certificates, where that is a pass of its own.
    pub locate_time: Duration,
    /// Subdivision.
    pub subdivide_time: Duration,
    /// Balancing.
    pub balance_time: Duration,
    /// Building the graph.
    pub graph_time: Duration,
    /// The most heap held at once, or 0 without a [`CountingAllocator`](crate::CountingAllocator).
    pub peak_bytes: u64,
}

impl Counts {
    pub(super) fn add_tally(&mut self, tally: Tally) {
        self.exclusion_tests += tally.exclusion_tests;
        self.gradient_tests += tally.gradient_tests;
        self.exact_fallbacks += tally.exact_fallbacks;
    }

    pub(super) fn set_boxes_by_depth(&mut self, boxes_by_depth: Vec<u64>) {
        (self.boxes, self.depth) = (boxes_by_depth.iter().sum(), boxes_by_depth.len() as u32 - 1);
        self.boxes_by_depth = boxes_by_depth;
    }
}

/// Adds to the count at `depth`, making room for it.
#[inline]
pub(super) fn add_at_depth(boxes_by_depth: &mut Vec<u64>, depth: usize, boxes: u64) {
    if boxes_by_depth.len() <= depth {
        boxes_by_depth.resize(depth + 1, 0);
    }
    boxes_by_depth[depth] += boxes;
}
