//! Rectangles that carry the exact roots on their sides. Close branches are told apart only on lines,
//! so the work follows the bit size of the smallest feature and not its reciprocal.
//!
//! The rectangles of one depth are independent, and are worked on in parallel. Whatever is decided for
//! all of them is decided between two depths, so nothing depends on the threads.

mod join;
mod tile;

use std::sync::{Mutex, PoisonError};

use super::Profile;
use crate::algebra::Root;
use crate::budget::{Meter, Outcome, Stop};
use crate::enclosure::{Curve, Evaluator, Patch, Place, Quantity, Workspace};
use crate::mesh::counts::add_at_depth;
use crate::mesh::graph::Graph;
use crate::mesh::scales::Ticks;
use crate::mesh::{Algorithm, Boundary, Run};
use crate::number::{Axis, Dyadic, Point, Rect, Side, Span};
use crate::singular::{Allowance, Site};
use join::End;
use tile::{Aim, Tile};

pub(super) const HYBRID: Profile = Profile {
    name: "hybrid",
    mesh: |run, curve| {
        run.locate(curve, Allowance::thrifty(curve))
            .and_then(|sites| mesh(run, curve, sites))
    },
    boundary: Some(Boundary::Exact),
    test: None,
    uses_bounds: false,
    checked_by: Algorithm::Cxy,
    fallback: None,
};

/// A rectangle costs about as much as this many passes over a cell.
/// Measured on `singular moved hard frontier whole` with `auto`.
pub(super) const RECTANGLE_COST: u64 = 16;
/// Each level lengthens the numbers. So many of them make a rectangle dearer by its first cost.
/// Measured on `singular moved hard frontier whole` with `auto`.
const DEARER_LEVELS: u32 = 16;

enum Pattern {
    Empty,
    Cone,
    /// One arc joins its two crossings.
    Arc,
    /// Every arc is a graph over this axis. With the sign of the other partial derivative if it is
    /// the same everywhere, else 0.
    Graphs(Axis, i8),
}

/// A finished rectangle.
struct Leaf {
    rect: Rect,
    depth: u32,
    /// For each side, its vertices by rising coordinate, each with a span that holds its root.
    vertices: [Vec<(u32, Span)>; 4],
    pairs: Vec<[End; 2]>,
    apex: Option<Point>,
    is_empty: bool,
}

enum Fate {
    Finished(Box<Leaf>),
    Cut(Axis, Box<[Tile; 2]>),
}

/// What all tiles of a curve share.
struct Cutter<'a> {
    evaluator: Evaluator<'a>,
    /// No side of a rectangle on the curve may be longer.
    widest: Dyadic,
    /// Nor may it span two ticks of these.
    scales: Option<&'a [Ticks; 2]>,
}

/// A mesh that is fine enough to be drawn on these scales.
pub(crate) fn mesh_on_scales(run: &mut Run, curve: &Curve, scales: &[Ticks; 2]) -> Outcome<Graph> {
    let sites = run.locate(curve, Allowance::thrifty(curve))?;
    cut_and_join(run, curve, sites, Some(scales))
}

/// `sites` are all singular points in the box.
pub(super) fn mesh(run: &mut Run, curve: &Curve, sites: Vec<Site>) -> Outcome<Graph> {
    cut_and_join(run, curve, sites, None)
}

fn cut_and_join(
    run: &mut Run,
    curve: &Curve,
    sites: Vec<Site>,
    scales: Option<&[Ticks; 2]>,
) -> Outcome<Graph> {
    let cutter = Cutter {
        evaluator: Evaluator::new(curve, &run.settings.enclosure, run.meter),
        widest: Dyadic::new(1, run.epsilon_depth(curve) as usize),
        scales,
    };
    run.phase = "cutting rectangles";
    let mut boxes_by_depth = vec![1];
    let leaves = subdivide(run, &cutter, sites, &mut boxes_by_depth);
    run.counts.set_boxes_by_depth(boxes_by_depth);
    let (leaves, vertices) = leaves?;
    run.counts.leaves = leaves.len() as u64;
    run.counts.kept = leaves.iter().filter(|leaf| !leaf.is_empty).count() as u64;
    run.counts.cone_depth = leaves
        .iter()
        .filter(|leaf| leaf.apex.is_some())
        .map(|leaf| leaf.depth)
        .max();
    run.counts.subdivide_time = run.lap();

    run.phase = "building the graph";
    let mut graph = Graph::new(Vec::new());
    graph.points = place_vertices(&leaves, vertices, run.meter)?;
    for leaf in leaves {
        run.meter.poll(200)?;
        join::draw(&leaf, &mut graph);
        if let Some(apex) = leaf.apex {
            graph.add_cone(
                apex,
                &Vec::from_iter(leaf.vertices.iter().flatten().map(|(vertex, _)| *vertex)),
            );
        }
        graph.subdivision.push((leaf.rect, !leaf.is_empty));
    }
    Ok(graph.finished())
}

/// The leaves, and the number of crossings.
fn subdivide(
    run: &mut Run,
    cutter: &Cutter,
    sites: Vec<Site>,
    boxes_by_depth: &mut Vec<u64>,
) -> Outcome<(Vec<Leaf>, u32)> {
    let Evaluator { curve, meter, .. } = cutter.evaluator;
    let root = Tile::whole_box(curve, sites, meter)?;
    let mut vertices = root.count() as u32;
    let (mut tiles, mut leaves, mut boxes) = (vec![root], Vec::new(), 1);
    let mut spent = 0;
    while let Some(first) = tiles.first() {
        let depth = first.depth;
        // The two resultants are computed once the rectangles, or other resultants, have cost as much.
        spent += tiles.len() as u64 * RECTANGLE_COST * u64::from(1 + depth / DEARER_LEVELS);
        if first.turning.is_none()
            && (spent > 2 * curve.resultant_cost() || (depth > 1 && curve.has_resultant()))
        {
            share_turning_coordinates(curve, &mut tiles, meter)?;
        }
        for step in cutter.work_on(std::mem::take(&mut tiles), &mut run.space)? {
            let (axis, mut halves) = match step {
                Fate::Finished(leaf) => {
                    leaves.push(*leaf);
                    continue;
                }
                Fate::Cut(axis, halves) => (axis, halves),
            };
            boxes += 2;
            meter.allow_boxes(boxes)?;
            meter.allow_depth(depth + 1)?;
            add_at_depth(boxes_by_depth, depth as usize + 1, 2);
            for (half, is_low) in halves.iter_mut().zip([true, false]) {
                half.crossings[Side::facing(axis, is_low) as usize]
                    .iter_mut()
                    .for_each(|new| new.vertex += vertices);
            }
            vertices += halves[0].crossings[Side::facing(axis, true) as usize].len() as u32;
            tiles.extend(*halves);
        }
        meter.allow_bytes(
            (leaves.len() + tiles.len()) * size_of::<Leaf>()
                + vertices as usize * 2 * size_of::<Span>(),
        )?;
    }
    Ok((leaves, vertices))
}

/// Gives each tile the turning coordinates in its spans.
fn share_turning_coordinates(curve: &Curve, tiles: &mut [Tile], meter: &Meter) -> Outcome<()> {
    let [xs, ys] = Axis::BOTH.map(|axis| curve.turning_coordinates(axis, meter));
    let mut all = [xs?, ys?];
    for tile in tiles {
        let mut own: [Vec<Root>; 2] = Default::default();
        for ((own, roots), span) in own.iter_mut().zip(&mut all).zip(&tile.rect.0) {
            meter.poll(50 * roots.len())?;
            for root in roots {
                own.extend(root.is_inside(span, meter)?.then(|| root.clone()));
            }
        }
        tile.turning = Some(own);
    }
    Ok(())
}

/// A point for each crossing, in both of the spans that its leaves know. The spans on a line are
/// disjoint and hold no cut, so the order along every side is the true one.
fn place_vertices(leaves: &[Leaf], count: u32, meter: &Meter) -> Outcome<Vec<Point>> {
    let mut places: Vec<Option<(Span, &Dyadic, Axis)>> = vec![None; count as usize];
    for leaf in leaves {
        meter.poll(200)?;
        for (side, vertices) in Side::ALL.into_iter().zip(&leaf.vertices) {
            for (vertex, span) in vertices {
                let place = &mut places[*vertex as usize];
                let span = place
                    .as_ref()
                    .map_or_else(|| span.clone(), |(known, ..)| known.clipped(span));
                *place = Some((span, leaf.rect.level(side), side.along()));
            }
        }
    }
    let point = |(span, level, along): (Span, &Dyadic, Axis)| {
        let mut point = [span.simplest(), level.clone()];
        point.rotate_left(along as usize);
        point
    };
    places
        .into_iter()
        .map(|place| {
            place
                .map(point)
                .ok_or(Stop::Broken("a crossing is on no rectangle"))
        })
        .collect()
}

impl Cutter<'_> {
    /// Finishes or cuts each tile.
    fn work_on(&self, tiles: Vec<Tile>, space: &mut Workspace) -> Outcome<Vec<Fate>> {
        let Evaluator { curve, meter, .. } = self.evaluator;
        let (len, tiles) = (
            tiles.len(),
            Mutex::new(Vec::from_iter(tiles.into_iter().map(Some))),
        );
        let job = |range: std::ops::Range<usize>| {
            let mut own = tiles.lock().unwrap_or_else(PoisonError::into_inner);
            let taken: Vec<Tile> = own[range].iter_mut().filter_map(Option::take).collect();
            drop(own);
            let (mut patch, mut space) = (Patch::default(), Workspace::default());
            let steps = taken
                .into_iter()
                .map(|tile| self.step(tile, &mut patch, &mut space));
            Ok((steps.collect::<Outcome<Vec<_>>>()?, space.tally))
        };
        let mut all = Vec::with_capacity(len);
        for (steps, tally) in
            meter.map_by_work(len, 10_000 + 100 * curve.poly.coefficients().len(), job)?
        {
            all.extend(steps);
            space.tally += tally;
        }
        Ok(all)
    }

    fn step(&self, mut tile: Tile, patch: &mut Patch, space: &mut Workspace) -> Outcome<Fate> {
        let Evaluator { curve, meter, .. } = self.evaluator;
        meter.poll(1000)?;
        let aim = match self.pattern(&tile, patch, space)? {
            Some(pattern) => match self
                .aim_for_fineness(&tile)
                .filter(|_| !matches!(pattern, Pattern::Empty))
            {
                Some(aim) => aim,
                None => {
                    return Ok(Fate::Finished(Box::new(finish(
                        tile, pattern, curve, meter,
                    )?)));
                }
            },
            None => match tile.aim_at_turning(curve, meter)? {
                Some(aim) => aim,
                None => tile.aim_at_middle(Axis::BOTH[tile.depth as usize % 2]),
            },
        };
        Ok(Fate::Cut(aim.axis, Box::new(tile.cut(aim, curve, meter)?)))
    }

    /// `None` if the tile is small enough.
    fn aim_for_fineness(&self, tile: &Tile) -> Option<Aim> {
        let longer = |[x, y]: [Dyadic; 2]| if x >= y { Axis::X } else { Axis::Y };
        if tile.rect.size() > self.widest {
            return Some(tile.aim_at_middle(longer(tile.rect.0.each_ref().map(Span::width))));
        }
        let scales = self.scales?;
        let ticks =
            Axis::BOTH.map(|axis| (axis, scales[axis as usize].within(tile.rect.span(axis))));
        let (axis, ticks) = ticks
            .into_iter()
            .max_by_key(|(_, ticks)| ticks.len())
            .filter(|(_, ticks)| ticks.len() > 1)?;
        let [lo, hi] = [ticks.len() / 2 - 1, ticks.len() / 2].map(|index| ticks[index].clone());
        Some(Aim {
            axis,
            range: Span { lo, hi },
        })
    }

    fn pattern(
        &self,
        tile: &Tile,
        patch: &mut Patch,
        space: &mut Workspace,
    ) -> Outcome<Option<Pattern>> {
        let count = tile.count();
        match &tile.sites[..] {
            [] => {}
            [site] if site.is_cone(&tile.rect, count) => return Ok(Some(Pattern::Cone)),
            _ => return Ok(None),
        }
        // Without a closed loop, every arc joins two crossings.
        let without_loop = [Pattern::Empty, Pattern::Arc].into_iter().nth(count / 2);
        if let Some(turning) = &tile.turning {
            // A loop turns back at two different coordinates on each axis.
            let fewest = if turning[0].len() <= turning[1].len() {
                Axis::X
            } else {
                Axis::Y
            };
            return Ok(match turning[fewest as usize].len() {
                0 => without_loop.or(Some(Pattern::Graphs(fewest, 0))),
                1 => without_loop,
                _ => None,
            });
        }
        patch.clear();
        let mut probe = self.evaluator.probe(Place::Rect(&tile.rect), patch, space);
        if count == 0 && probe.excludes_curve()? {
            return Ok(Some(Pattern::Empty));
        } else if !probe.passes_cxy()? {
            return Ok(None);
        } else if without_loop.is_some() {
            return Ok(without_loop);
        }
        Ok(Some(match probe.sign(Quantity::derivative(Axis::Y))? {
            0 => Pattern::Graphs(Axis::Y, probe.sign(Quantity::derivative(Axis::X))?),
            sign => Pattern::Graphs(Axis::X, sign),
        }))
    }
}

fn finish(mut tile: Tile, pattern: Pattern, curve: &Curve, meter: &Meter) -> Outcome<Leaf> {
    let pairs = match pattern {
        Pattern::Empty | Pattern::Cone => Vec::new(),
        Pattern::Arc => {
            let mut ends = Side::ALL
                .into_iter()
                .flat_map(|side| join::ends(&tile, side));
            Vec::from_iter(ends.next().zip(ends.next()).map(Into::into))
        }
        Pattern::Graphs(axis, sign) => join::pair_up(&mut tile, axis, sign, curve, meter)?,
    };
    let apex = tile
        .sites
        .pop()
        .map(|mut site| site.location.vertex(&tile.rect, curve, meter))
        .transpose()?;
    let vertices = tile.crossings.map(|side| {
        side.iter()
            .map(|crossing| (crossing.vertex, crossing.root.span().clone()))
            .collect()
    });
    Ok(Leaf {
        rect: tile.rect,
        depth: tile.depth,
        vertices,
        pairs,
        apex,
        is_empty: matches!(pattern, Pattern::Empty),
    })
}
