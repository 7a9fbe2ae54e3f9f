//! Where to cut a tile. Any choice is sound, and these keep the tiles few.

use std::cmp::Ordering;

use super::presence::Presence;
use super::tile::Tile;
use crate::budget::{Meter, Outcome};
use crate::enclosure::Curve;
use crate::number::{Axis, Dyadic, Span};
use crate::singular::Junction;

/// The first cuts beside a point are at most 2^-this of the span from it. Less than 3 would not leave two steps in the
/// larger half. More gains little, since they double at once.
const FIRST_ZOOM_BITS: usize = 4;
/// Far beyond any memory, and only there to keep the shift in range.
const MOST_DOUBLINGS: u32 = 28;

/// Where a tile is to be cut: across `axis`, at the simplest point of `range` that will do.
pub(super) struct Aim {
    pub axis: Axis,
    pub range: Span,
}

impl Aim {
    /// In the middle half of the gap between two things.
    fn between(axis: Axis, lo: &Dyadic, hi: &Dyadic) -> Self {
        Self {
            axis,
            range: Span::around(&(lo + hi).halved(1), &(hi - lo).halved(2)),
        }
    }
}

fn from_below(axis: Axis, a: &Junction, b: &Junction) -> Ordering {
    a.enclosure.span(axis).lo.cmp(&b.enclosure.span(axis).lo)
}

impl Tile {
    /// Near the middle.
    pub fn aim_at_middle(&self, axis: Axis) -> Aim {
        let span = self.rect.span(axis);
        Aim {
            axis,
            range: Span::around(&span.middle(), &span.width().halved(4)),
        }
    }

    /// For a tile with several junctions: so that each half gets about half of them, at whatever scale they lie.
    /// The axes take turns, so a cut meets about as many arcs as the square root of their number.
    pub fn aim_between_junctions(&mut self, parts: &[Curve], meter: &Meter) -> Outcome<Aim> {
        let first = Axis::BOTH[self.depth as usize % 2];
        meter.poll(100 * self.junctions.len())?;
        let half = self.junctions.len() / 2;
        let (lower, median, _) = self
            .junctions
            .select_nth_unstable_by(half, |a, b| from_below(first, a, b));
        let reach = lower
            .iter()
            .map(|junction| &junction.enclosure.span(first).hi)
            .max();
        let start = &median.enclosure.span(first).lo;
        if let Some(reach) = reach.filter(|&reach| reach < start) {
            return Ok(Aim::between(first, reach, start));
        }
        // Several share the middle coordinate, or nearly so. The gap that is nearest the middle will do.
        loop {
            for axis in [first, first.other()] {
                meter.poll(100 * self.junctions.len())?;
                self.junctions.sort_by(|a, b| from_below(axis, a, b));
                let span = |k: usize| self.junctions[k].enclosure.span(axis);
                let imbalance = |k: usize| (2 * k).abs_diff(self.junctions.len());
                let (mut reach, mut best) = (&span(0).hi, None);
                for k in 1..self.junctions.len() {
                    if best.is_some_and(|(known, _)| imbalance(known) <= imbalance(k)) {
                        break;
                    } else if *reach < span(k).lo {
                        best = Some((k, reach));
                    }
                    reach = reach.max(&span(k).hi);
                }
                if let Some((k, reach)) = best {
                    return Ok(Aim::between(axis, reach, &span(k).lo));
                }
            }
            // The points are distinct, so their enclosures come apart in the end.
            for junction in &mut self.junctions {
                junction.sharpen(parts, meter)?;
            }
        }
    }

    /// For a tile with one junction.
    pub fn aim_beside_junction(&mut self, parts: &[Curve], meter: &Meter) -> Outcome<Aim> {
        let (axis, place) = self.next_zoom(meter)?;
        self.junctions[0].refine(place + 2, parts, meter)?;
        Ok(self.aim_beside(axis, self.junctions[0].enclosure.span(axis), place))
    }

    /// For the part at this `index`, which is not yet understood.
    ///
    /// It has some turning coordinates on each axis where they are known. A cut between the middle two of an axis halves
    /// their number, at whatever scale they lie. Once one is left on each, all that can happen does so at their point.
    pub fn aim_for_part(&mut self, index: usize, parts: &[Curve], meter: &Meter) -> Outcome<Aim> {
        let Presence { part, turning, .. } = &self.parts[index];
        // Strips are cut first, along the axis that has fewer of them or lines of lower degree.
        let degrees = parts[*part as usize].poly.degrees();
        let crowded = Axis::BOTH
            .into_iter()
            .zip(turning)
            .filter_map(|(axis, roots)| {
                Some((axis, roots.as_ref().filter(|roots| roots.len() > 1)?))
            });
        if let Some((axis, roots)) =
            crowded.min_by_key(|(axis, roots)| roots.len() * degrees[axis.other() as usize])
        {
            let (lower, upper) = roots.split_at(roots.len() / 2);
            return Ok(Aim::between(
                axis,
                &lower[lower.len() - 1].span().hi,
                &upper[0].span().lo,
            ));
        } else if turning.iter().any(Option::is_none) {
            // Ranges are tightest on a square.
            let [x, y] = self.rect.0.each_ref().map(Span::width);
            return Ok(self.aim_at_middle(if x >= y { Axis::X } else { Axis::Y }));
        }
        let (axis, place) = self.next_zoom(meter)?;
        let root = &mut self.parts[index].turning[axis as usize]
            .as_mut()
            .expect("both are known")[0];
        root.refine(place + 1, meter)?;
        let near = root.span().clone();
        Ok(self.aim_beside(axis, &near, place))
    }

    /// The axis of the next cut that closes in on a point, and its distance from that as a binary place.
    ///
    /// Each round of four cuts is twice as bold as the last. So the depth grows only as the logarithm of a feature's
    /// bit size.
    fn next_zoom(&mut self, meter: &Meter) -> Outcome<(Axis, usize)> {
        let axis = Axis::BOTH[self.zooms as usize % 2];
        let boldness = FIRST_ZOOM_BITS << (self.zooms / 4).min(MOST_DOUBLINGS);
        let place = self.rect.span(axis).width().leading_place() + boldness;
        meter.allow_integers(64, place)?;
        self.zooms += 1;
        Ok((axis, place))
    }

    /// One step of 2^-`place` from a point that `near` holds to within half of that.
    fn aim_beside(&self, axis: Axis, near: &Span, place: usize) -> Aim {
        let step = Dyadic::new(1, place);
        // The side with more room has nearly half of the span, which is more than two steps.
        let centre = if near.lo > self.rect.span(axis).middle() {
            &near.lo - &step
        } else {
            &near.hi + &step
        };
        Aim {
            axis,
            range: Span::around(&centre, &step.halved(1)),
        }
    }
}
