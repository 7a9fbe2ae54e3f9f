//! The end of the Extended Plantinga-Vegter algorithm: concave corners and transient boxes.
//!
//! A complementary box is the mirror image of its partner across a boundary side, so it is never
//! stored: splitting the partner half-splits it.

use super::graph::Graph;
use super::region::{Area, Region};
use super::tree::{Kind, Node, Tree};
use crate::budget::Outcome;
use crate::enclosure::{Evaluator, Patch, Place, Workspace};
use crate::number::{Axis, Cell, Side};

/// The steps from a cell to the two cells beside its complementary box across `side`.
pub(super) fn diagonals(side: Side) -> [[i32; 2]; 2] {
    [-1, 1].map(|step| side.offset().map(|across| if across == 0 { step } else { across }))
}

/// The sides behind which a complementary box may meet the curve, with the box that holds it.
fn open_sides(tree: &Tree, leaf: Node) -> impl Iterator<Item = (Side, Node)> {
    Side::ALL
        .into_iter()
        .map(move |side| (side, tree.neighbour(leaf, side)))
        .filter(|(_, beside)| tree.kind(*beside) == Kind::Outside)
}

/// Whether the leaf is at a concave corner whose other wall has smaller cells. The two would
/// disagree on their common complementary box.
pub(super) fn overhangs_corner(tree: &Tree, region: &Region, leaf: Node) -> bool {
    open_sides(tree, leaf).filter(|(_, beside)| *beside != Node::EXTERIOR).any(|(side, _)| {
        let cell = tree.cell(leaf);
        let walls = diagonals(side).map(|offset| cell.shifted(offset));
        walls
            .iter()
            .any(|wall| region.area_of(wall) == Area::Inside && tree.kind(tree.find(wall)) == Kind::Split)
    })
}

/// Whether a complementary box with these signs (is f ≥ 0?) at its corners is of type (a) or (b).
pub(super) fn is_transient(inner: [bool; 2], outer: [bool; 2]) -> bool {
    inner[0] == inner[1] && outer.contains(&!inner[0])
}

/// Adds three vertices and two edges for each transient box. Those of their ends that are on the
/// boundary of a hole go to `rim`, with the box behind them.
pub(super) fn augment(
    graph: &mut Graph,
    region: &Region,
    rim: &mut Vec<(u32, Node)>,
    evaluator: Evaluator,
    space: &mut Workspace,
) -> Outcome<()> {
    let (tree, mut patch) = (&graph.tree, Patch::default());
    let mut transient: Vec<(Cell, Side, Node)> = Vec::new();
    for leaf in tree.kept(0..tree.families.len()) {
        for (side, behind) in open_sides(tree, leaf).filter(|(side, _)| !tree.state(leaf).is_crossed(*side)) {
            let cell = tree.cell(leaf);
            let complement = cell.shifted(side.offset());
            if region.area_of(&complement) == Area::Block {
                continue;
            }
            patch.clear();
            let outer =
                evaluator.probe(Place::Cell(&complement), &mut patch, space).non_negative_corners()?;
            let signs = |corners: u8| side.corners().map(|corner| corners >> corner & 1 != 0);
            if is_transient(signs(tree.state(leaf).corners), signs(outer)) {
                transient.push((cell, side, behind));
            }
        }
    }
    for (cell, side, behind) in transient {
        // In eighths of the cell. Its other edges stay a quarter of its width from this side.
        let [u, v, w] = [(3, 0), (4, 1), (5, 0)].map(|(along, inward)| {
            let across = if side.is_high() { 8 - inward } else { inward };
            graph.add_point(
                cell.point(if side.along() == Axis::X { [along, across] } else { [across, along] }, 3),
            )
        });
        graph.edges.extend([[u, v], [v, w]]);
        if behind != Node::EXTERIOR {
            rim.extend([(u, behind), (w, behind)]);
        }
    }
    Ok(())
}
