//! Where two large parts can meet at all. Isolating the roots of their resultants costs far less in those spans than in
//! the whole box.

use crate::budget::{Meter, Outcome};
use crate::enclosure::{Curve, Evaluator, Patch, Place, Workspace};
use crate::number::{Cell, Span};

/// Up to so many complex common points, the rule of signs finds all roots for less than subdivision would cost.
const MOST_POINTS_WITHOUT: usize = 100;
/// Over a span of this depth a resultant of degree 1,000 changes by a few bits, so one Taylor model serves.
const DEPTH: u32 = 12;

/// For each axis, disjoint closed spans that hold the coordinates of all common points in the box. `None` for a small pair.
pub(super) fn windows(pair: [&Curve; 2], meter: &Meter) -> Outcome<Option<[Vec<Span>; 2]>> {
    let points = pair[0].poly.degree() * pair[1].poly.degree();
    if points <= MOST_POINTS_WITHOUT {
        return Ok(None);
    }
    let evaluators = pair.map(|curve| Evaluator::bernstein(curve, meter));
    let mut space = Workspace::default();
    let mut cells = vec![(Cell::ROOT, <[Patch; 2]>::default())];
    for (evaluator, patch) in evaluators.iter().zip(&mut cells[0].1) {
        evaluator.load(Place::Cell(&Cell::ROOT), patch, &mut space);
    }
    // With more cells than there can be points, the parts run side by side, and another level would only double them.
    for _ in 0..DEPTH + pair[0].extra_depth.min(2 * DEPTH) {
        if cells.len() > points {
            break;
        }
        for (cell, patches) in std::mem::take(&mut cells) {
            let [mut first, mut second] = <[[Patch; 4]; 2]>::default();
            evaluators[0].split(&patches[0], &mut first, &mut space)?;
            evaluators[1].split(&patches[1], &mut second, &mut space)?;
            for (quadrant, mut patches) in first
                .into_iter()
                .zip(second)
                .map(<[Patch; 2]>::from)
                .enumerate()
            {
                let mut misses = |k: usize| {
                    evaluators[k]
                        .probe(Place::Child(&cell, quadrant), &mut patches[k], &mut space)
                        .excludes_curve()
                };
                if !misses(0)? && !misses(1)? {
                    cells.push((cell.child(quadrant), patches));
                }
            }
        }
    }
    Ok(Some([0, 1].map(|k| {
        let mut spans: Vec<Span> = cells
            .iter()
            .map(|(cell, _)| Span::step(&cell.index[k], cell.depth as usize))
            .collect();
        spans.sort_by(|a, b| a.lo.cmp(&b.lo));
        spans.dedup_by(|later, earlier| {
            let joins = later.meets(earlier);
            if joins {
                *earlier = earlier.hull(later);
            }
            joins
        });
        spans
    })))
}
