//! What is known of one part of the curve in one rectangle.

use crate::algebra::Root;
use crate::budget::{Meter, Outcome};
use crate::enclosure::{Curve, Probe, Quantity};
use crate::number::{Axis, Rect};

/// A part that may meet a rectangle. Whatever is known here holds in every smaller rectangle too.
#[derive(Clone)]
pub(super) struct Presence {
    pub part: u32,
    /// The part has neither a singular point nor a closed loop. So every arc joins two crossings.
    pub has_only_arcs: bool,
    /// For each axis, `Some` if every arc is a graph over it. With the sign of the derivative across that axis if it
    /// is the same everywhere, else 0.
    pub graphs: [Option<i8>; 2],
    /// For each axis, once they are known: the turning coordinates strictly inside the span, rising.
    pub turning: [Option<Vec<Root>>; 2],
}

impl Presence {
    pub fn in_whole_box(part: u32, curve: &Curve) -> Self {
        // A line has at most two crossings, and runs straight from one to the other. Nothing else is asked of graphs.
        let is_line = curve.poly.degree() == 1;
        Self {
            part,
            has_only_arcs: is_line,
            graphs: [is_line.then_some(0); 2],
            turning: [None, None],
        }
    }

    /// Whether it would gain from the resultant on this axis.
    pub fn lacks_turning(&self, axis: Axis) -> bool {
        self.turning[axis as usize].is_none() && self.graphs.contains(&None)
    }

    /// Keeps those of `all` turning coordinates on `axis` that are in the span of `rect`.
    pub fn learn_turning(
        &mut self,
        axis: Axis,
        all: &mut [Root],
        rect: &Rect,
        meter: &Meter,
    ) -> Outcome<()> {
        meter.poll(50 * all.len())?;
        let mut own = Vec::new();
        for root in all {
            own.extend(
                root.is_inside(rect.span(axis), meter)?
                    .then(|| root.clone()),
            );
        }
        self.set_turning(axis, own);
        Ok(())
    }

    pub fn set_turning(&mut self, axis: Axis, roots: Vec<Root>) {
        // A singular point would give a turning coordinate too.
        if roots.is_empty() {
            self.graphs[axis as usize].get_or_insert(0);
            self.has_only_arcs = true;
        }
        self.turning[axis as usize] = Some(roots);
    }

    /// Whether it is known how its `crossings` are joined, given that it has no singular point here.
    pub fn is_understood(&mut self, crossings: usize) -> bool {
        // A loop turns back at two different coordinates on each axis.
        self.has_only_arcs |= self.turning.iter().flatten().any(|roots| roots.len() < 2);
        self.has_only_arcs && (crossings <= 2 || self.graphs != [None; 2])
    }

    /// Learns what the ranges on the rectangle show.
    pub fn learn_from(&mut self, probe: &mut Probe, crossings: usize) -> Outcome<()> {
        // A loop or a singular point has both a vertical and a horizontal tangent, which Cxy rules out.
        if (crossings == 0 && probe.excludes_curve()?) || probe.passes_cxy()? {
            self.has_only_arcs = true;
            if crossings > 2 {
                match probe.sign(Quantity::derivative(Axis::Y))? {
                    0 => {
                        self.graphs[Axis::Y as usize] =
                            Some(probe.sign(Quantity::derivative(Axis::X))?)
                    }
                    sign => self.graphs[Axis::X as usize] = Some(sign),
                }
            }
        }
        Ok(())
    }
}
