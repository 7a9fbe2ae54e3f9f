//! Rectangles that carry the exact roots on their sides. Close branches are told apart only on lines,
//! so the work follows the bit size of the smallest feature and not its reciprocal.

mod join;
mod line;

use super::Run;
use super::counts::add_at_depth;
use super::graph::Graph;
use crate::budget::{Outcome, Stop};
use crate::enclosure::{Curve, Evaluator, Part, Patch, Place};
use crate::number::{Axis, Dyadic, Rect, Side, Span};
use crate::poly::Root;
use crate::singular::{Allowance, Site};
use line::Crossings;

/// A rectangle on whose sides f has only simple roots, and none at a corner.
struct Piece {
    rect: Rect,
    /// For each side, its roots by rising coordinate.
    roots: [Vec<u32>; 4],
    sites: Vec<Site>,
    depth: u32,
}

enum Shape {
    Empty,
    Cone,
    /// Every arc is a graph over this axis. With the sign of the other partial derivative if it is
    /// the same everywhere, else 0.
    Graphs(Axis, i8),
}

struct Builder<'a, 'r> {
    run: &'a mut Run<'r>,
    curve: &'a Curve,
    crossings: Crossings<'a>,
    /// The x of every vertical tangent and the y of every horizontal one, once they are needed.
    turning: Option<[Vec<Root>; 2]>,
    patch: Patch,
    boxes: u64,
}

/// About the number of boxes that cost as much as a pair of resultants.
fn resultant_cost(curve: &Curve) -> u64 {
    (curve.poly.degrees().iter().product::<usize>() as u64).pow(2) / 32
}

pub(super) fn mesh(run: &mut Run, curve: &Curve) -> Outcome<Graph> {
    let sites = run.locate(curve, Allowance::worth(resultant_cost(curve), curve))?;
    run.counts.locate_time = run.lap();
    run.phase = "cutting rectangles";
    let mut crossings = Crossings::new(curve, run.meter);
    let mut roots: [Vec<u32>; 4] = Default::default();
    for side in Side::ALL {
        let found = crossings.on_segment(side.along(), Rect::UNIT.level(side), &Span::UNIT)?;
        roots[side as usize] = found.ok_or(Stop::Broken("the curve meets the boundary badly after all"))?;
    }
    let mut builder = Builder { run, curve, crossings, turning: None, patch: Patch::default(), boxes: 1 };
    let mut boxes_by_depth = vec![1];
    let leaves = builder.subdivide(Piece { rect: Rect::UNIT, roots, sites, depth: 0 }, &mut boxes_by_depth);
    let Builder { run, mut crossings, .. } = builder;
    run.counts.set_boxes_by_depth(boxes_by_depth);
    let leaves = leaves?;
    run.counts.leaves = leaves.len() as u64;
    run.counts.kept = leaves.iter().filter(|(_, shape)| !matches!(shape, Shape::Empty)).count() as u64;
    run.counts.subdivide_time = run.lap();

    run.phase = "building the graph";
    let mut pairings = Vec::with_capacity(leaves.len());
    for (piece, shape) in &leaves {
        pairings.push(if let Shape::Graphs(axis, sign) = *shape {
            join::pair_up(piece, axis, sign, &mut crossings)?
        } else {
            Vec::new()
        });
    }
    // Only now is no root refined any more, so that vertices can be placed.
    let mut graph = Graph { points: crossings.points(), ..Graph::default() };
    for ((mut piece, shape), pairs) in leaves.into_iter().zip(pairings) {
        join::draw(&piece, &pairs, &mut graph);
        if let Some(mut site) = piece.sites.pop() {
            graph.add_cone(site.vertex(&piece.rect, curve, run.meter)?, &piece.roots.concat());
            run.counts.cone_depth = run.counts.cone_depth.max(Some(piece.depth));
        }
        graph.rectangles.push((piece.rect, !matches!(shape, Shape::Empty)));
    }
    Ok(graph)
}

impl Builder<'_, '_> {
    fn subdivide(&mut self, root: Piece, boxes_by_depth: &mut Vec<u64>) -> Outcome<Vec<(Piece, Shape)>> {
        let meter = self.run.meter;
        let widest = Dyadic::new(1, self.run.epsilon_depth(self.curve) as usize);
        let (mut pending, mut leaves) = (vec![root], Vec::new());
        while let Some(piece) = pending.pop() {
            match self.shape(&piece)? {
                Some(shape) if matches!(shape, Shape::Empty) || piece.rect.size() <= widest => {
                    leaves.push((piece, shape))
                }
                shape => {
                    self.boxes += 2;
                    meter.allow_boxes(self.boxes)?;
                    meter.allow_depth(piece.depth + 1)?;
                    meter.allow_integers(
                        self.boxes as usize,
                        8 * size_of::<Piece>() + self.crossings.bits() / self.boxes as usize,
                    )?;
                    add_at_depth(boxes_by_depth, piece.depth as usize + 1, 2);
                    pending.extend(self.cut(piece, shape.is_none())?);
                }
            }
        }
        Ok(leaves)
    }

    fn shape(&mut self, piece: &Piece) -> Outcome<Option<Shape>> {
        let count: usize = piece.roots.iter().map(Vec::len).sum();
        match &piece.sites[..] {
            [] => {}
            [site] if site.is_cone(&piece.rect, count) => return Ok(Some(Shape::Cone)),
            _ => return Ok(None),
        }
        // Graphs end on the boundary, so without a root there the rectangle is empty.
        let graphs = |axis, sign| Ok(Some(if count == 0 { Shape::Empty } else { Shape::Graphs(axis, sign) }));
        let evaluator = Evaluator::new(self.curve, &self.run.settings.enclosure, self.run.meter);
        self.patch.clear();
        let mut probe = evaluator.probe(Place::Rect(&piece.rect), &mut self.patch, &mut self.run.space);
        if count == 0 && probe.excludes_curve()? {
            return Ok(Some(Shape::Empty));
        }
        if probe.passes_cxy()? {
            return match probe.sign(Part::derivative(Axis::Y))? {
                0 => graphs(Axis::Y, probe.sign(Part::derivative(Axis::X))?),
                sign => graphs(Axis::X, sign),
            };
        }
        drop(probe);
        for axis in Axis::BOTH {
            if self.has_no_turning_point(axis, piece)? {
                return graphs(axis, 0);
            }
        }
        Ok(None)
    }

    /// Whether no tangent across `axis` has its coordinate within the piece's. The resultants that tell are
    /// computed only when the rectangles so far have cost about as much.
    fn has_no_turning_point(&mut self, axis: Axis, piece: &Piece) -> Outcome<bool> {
        // A deep rectangle costs far more than a shallow one.
        let (span, weight) = (piece.rect.span(axis), if piece.depth < 16 { 2 } else { 32 });
        let (Curve { poly, frame, .. }, meter) = (self.curve, self.run.meter);
        if self.turning.is_none() && weight * self.boxes > resultant_cost(self.curve) {
            self.run.counts.used_resultants = true;
            let [x, y] = Axis::BOTH.map(|axis| {
                let across = &self.curve.gradient()[axis.other() as usize];
                poly.project(across, axis, meter)?.roots_in_frame(frame, axis, meter)
            });
            self.turning = Some([x?, y?]);
        }
        let Some(turning) = &mut self.turning else { return Ok(false) };
        for root in &mut turning[axis as usize] {
            if root.is_in(span, meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Where to cut: the middle, unless the turning coordinates in the span lie close together. Then
    /// a cut just beside them takes off a part that is finished at once, and each such cut may be
    /// bolder than the last, so that the depth grows only as the root of a feature's bit size.
    fn aim(&mut self, piece: &Piece, axis: Axis, aims: bool) -> Outcome<(Dyadic, usize)> {
        let (span, meter) = (piece.rect.span(axis), self.run.meter);
        let coarse = span.width().leading_place() + 3;
        let fine = coarse + piece.depth as usize / 2;
        let mut cluster: Option<Span> = None;
        let is_cornered = aims && piece.sites.is_empty() && piece.depth >= 6;
        for root in
            self.turning.iter_mut().filter(|_| is_cornered).flat_map(|turning| &mut turning[axis as usize])
        {
            if root.is_in(span, meter)? {
                root.refine(fine, meter)?;
                cluster = Some(cluster.map_or(root.span(), |cluster| cluster.hull(&root.span())));
            }
        }
        if let Some(cluster) = cluster.filter(|cluster| cluster.width() < span.width().halved(3)) {
            let place = cluster.width().max(Dyadic::new(1, fine)).leading_place() + 1;
            let is_high = cluster.middle() > span.middle();
            let level = if is_high { cluster.lo.floor_at(place) - 2 } else { cluster.hi.floor_at(place) + 3 };
            return Ok((Dyadic::new(level, place), place));
        }
        Ok((Dyadic::new(span.middle().round_at(coarse), coarse), coarse))
    }

    /// Cuts where [`Self::aim`] says, or ever closer beside that until the roots on the cut are
    /// simple. Only finitely many lines fail.
    fn cut(&mut self, piece: Piece, aims: bool) -> Outcome<[Piece; 2]> {
        let axis = Axis::BOTH[piece.depth as usize % 2];
        let (middle, place) = self.aim(&piece, axis, aims)?;
        let mut level = middle.clone().reduced();
        let mut attempt = 0;
        let on_cut = loop {
            if let Some(roots) =
                self.crossings.on_segment(axis.other(), &level, piece.rect.span(axis.other()))?
            {
                break roots;
            }
            level = &middle + &Dyadic::new(if attempt % 2 == 0 { 1 } else { -1 }, place + attempt / 2);
            attempt += 1;
        };

        let Piece { rect, mut roots, sites, depth } = piece;
        let mut low =
            Piece { rect: rect.clone(), roots: Default::default(), sites: Vec::new(), depth: depth + 1 };
        low.rect.0[axis as usize].hi = level.clone();
        low.roots[Side::facing(axis, true) as usize] = on_cut.clone();
        low.roots[Side::facing(axis, false) as usize] =
            std::mem::replace(&mut roots[Side::facing(axis, false) as usize], on_cut);
        for side in [false, true].map(|high| Side::facing(axis.other(), high) as usize) {
            let below = self.crossings.count_below(&roots[side], &level)?;
            low.roots[side] = roots[side].drain(..below).collect();
        }
        let mut high = Piece { rect, roots, sites: Vec::new(), depth: depth + 1 };
        high.rect.0[axis as usize].lo = level;
        for mut site in sites {
            let is_low = site.location.is_inside(&low.rect, self.curve, self.run.meter)?;
            if is_low { &mut low } else { &mut high }.sites.push(site);
        }
        Ok([high, low])
    }
}
