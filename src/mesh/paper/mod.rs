//! Burr, Choi, Galehouse and Yap's algorithm as written: Sections 6 to 8, with no resultant.

mod isolate;

use super::graph::Graph;
use super::quadtree::{mesh_region, rim_of};
use super::region::{Area, Region};
use super::rule::MeshRule;
use super::subdivide::Limit;
use super::topology::Adjacency;
use super::{Boundary, Run};
use crate::bounds::{Height, auxiliary, critical_value_bits, separation_depth};
use crate::budget::{Outcome, Stop};
use crate::enclosure::{Curve, Evaluator};
use crate::number::Rect;
use crate::singular::Block;

/// B' is this many times as wide as the box B round a singular point.
const ANNULUS: u8 = 5;
/// A singular vertex is within 2^-this box widths of its point.
const VERTEX_BITS: u32 = 40;

pub(super) fn mesh(run: &mut Run, curve: &Curve) -> Outcome<Graph> {
    let (settings, rectangle) = (run.settings, curve.frame.rectangle());
    let aux = curve.with_poly(auxiliary(&curve.poly, run.meter)?);
    let height = Height::of(&curve.poly);
    let (value_bits, distance_bits) = match settings.assume_bits {
        Some(bits) => (bits as usize, u64::from(bits)),
        None => (
            (Height::of(&aux.poly).evaluation_bits() as usize)
                .max(critical_value_bits(&aux.poly, aux.gradient())),
            height.delta3_bits().max(height.delta4_bits()),
        ),
    };
    // B is two cells wide, and at most δ/6.
    let min_depth = run.epsilon_depth(curve);
    // Paths in B' may be discarded. Two more levels bring all of B' within ε of the singular vertex.
    let for_distance = min_depth + if settings.epsilon.is_some() { 2 } else { 0 };
    // In a tiny box δ/6 alone would not place the vertex as finely as the other algorithms do.
    let for_vertex = if settings.assume_bits.is_some() { 0 } else { VERTEX_BITS };
    let for_bounds = u32::try_from(separation_depth(distance_bits, &rectangle) + 1).unwrap_or(u32::MAX - 1);
    let hole_depth = for_bounds.max(for_distance).max(for_vertex);

    let isolated = isolate::singular_points(
        run,
        Evaluator::new(&aux, &settings.enclosure, run.meter),
        value_bits,
        hole_depth,
    );
    let counts = &mut run.counts;
    counts.locate_boxes = counts.paper_steps.iter().map(|(boxes, _)| boxes).sum();
    counts.locate_depth = counts.paper_steps.iter().map(|(_, depth)| *depth).max().unwrap_or(0);
    let points = isolated
        .inspect_err(|_| (counts.boxes, counts.depth) = (counts.locate_boxes, counts.locate_depth))?;
    let mut region = Region::whole();
    for (k, (block, _)) in points.iter().enumerate() {
        if points[..k].iter().any(|(other, _)| other.scaled(ANNULUS).meets(&block.scaled(ANNULUS))) {
            return Err(Stop::Refused(
                "two singular points are closer than the assumed bound; raise --assume-bits",
            ));
        }
        block.cells_within(1).for_each(|cell| region.paint(&cell, Area::Hole(cell.depth)));
    }
    run.counts.cone_depth = points.iter().map(|(block, _)| block.depth()).max();
    run.counts.locate_time = run.lap();

    let rule = MeshRule {
        region: &region,
        cxy: false,
        boundary: Boundary::Collar,
        min_depth,
        keeps_distance: false,
        suspect_limit: None,
    };
    let (mut graph, rim) =
        mesh_region(run, Evaluator::new(curve, &settings.enclosure, run.meter), &rule, Limit::NONE)?;
    let adjacency = Adjacency::of(&graph);
    let mut discarded = Vec::new();
    for (block, place) in points {
        let ends = branches(&graph, &adjacency, &block, rim_of(&block, &graph.tree, &rim), &mut discarded);
        graph.add_cone(place.centre(), &ends);
    }
    graph.remove(discarded);
    Ok(graph)
}

/// Of the vertices on the boundary of B, those whose path leaves B' (type 3). The paths that return
/// to B instead (type 2) go to `discarded`.
fn branches(
    graph: &Graph,
    adjacency: &Adjacency,
    block: &Block,
    mut rim: Vec<u32>,
    discarded: &mut Vec<u32>,
) -> Vec<u32> {
    let outer = block.scaled(ANNULUS);
    rim.retain(|&start| {
        let mut path = Vec::new();
        let leaves = adjacency.walk_from_end(start).any(|vertex| {
            path.push(vertex);
            !outer.surrounds(&Rect::at(&graph.point(vertex)))
        });
        if !leaves {
            discarded.append(&mut path);
        }
        leaves
    });
    rim
}
