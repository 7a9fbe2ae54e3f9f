//! The end of the Extended Plantinga-Vegter algorithm: concave corners and transient boxes.
//!
//! A complementary box is the mirror image of its partner across a boundary side, so it is never
//! stored: splitting the partner half-splits it.
//!
//! **Holes and concave corners.** The paper proves Weak Correctness for a box, one boundary side at a time:
//! it adds to the region a cap inside the complementary box, which rests on that side, and changes
//! nothing elsewhere. The proof needs only that f passes C0 or C1 on each complementary box, and that no
//! cap meets the region or another cap. For a union of cells:
//!
//! 1. A complementary box is at most half as wide as the hole's cell in which it lies, and what is beside it
//!    is not mixed (`MeshRule::has_room_for_collar`). So it stays out of the region, and it does not reach a
//!    box from the opposite wall.
//! 2. It can then overlap only a box from the other wall of a concave corner. [`overhangs_corner`] splits
//!    until the two partners have one size, so the two boxes are one box.
//! 3. That box passes C1 if it is transient for either wall. Its cap for one wall pulls a tongue of the
//!    opposite sign up to that wall, from an outer corner, between two inner corners of one sign. If it is
//!    transient for both walls, their three corners have one sign and the fourth has the other. Under C1
//!    the set of that other sign is connected in the box, so two disjoint tongues can be drawn from it, one
//!    to the middle of each wall.
//!
//! So each wall is treated by itself, as Section 4.4 of the paper says without proof.

use super::region::{Area, Region};
use super::squares::Squares;
use super::tree::{Node, NodeKind, Tree};
use crate::budget::Outcome;
use crate::enclosure::{Evaluator, Patch, Place, Workspace};
use crate::mesh::graph::Graph;
use crate::number::{Axis, Cell, Side};

/// The steps from a cell to the two cells beside its complementary box across `side`.
pub(crate) fn diagonals(side: Side) -> [[i32; 2]; 2] {
    [-1, 1].map(|step| {
        side.offset()
            .map(|across| if across == 0 { step } else { across })
    })
}

/// The sides behind which a complementary box may meet the curve, with the box that holds it.
fn open_sides(tree: &Tree, leaf: Node) -> impl Iterator<Item = (Side, Node)> {
    Side::ALL
        .into_iter()
        .map(move |side| (side, tree.neighbour(leaf, side)))
        .filter(|(_, beside)| tree.kind(*beside) == NodeKind::Outside)
}

/// Whether the leaf is at a concave corner whose other wall has smaller cells. The two would
/// disagree on their common complementary box.
pub(crate) fn overhangs_corner(tree: &Tree, region: &Region, leaf: Node) -> bool {
    open_sides(tree, leaf)
        .filter(|(_, beside)| *beside != Node::EXTERIOR)
        .any(|(side, _)| {
            let cell = tree.cell(leaf);
            let walls = diagonals(side).map(|offset| cell.shifted(offset));
            walls.iter().any(|wall| {
                region.area_of(wall) == Area::Inside
                    && tree.kind(tree.find(wall)) == NodeKind::Split
            })
        })
}

/// Whether a complementary box with these signs (is f ≥ 0?) at its corners is of type (a) or (b).
pub(crate) fn is_transient(inner: [bool; 2], outer: [bool; 2]) -> bool {
    inner[0] == inner[1] && outer.contains(&!inner[0])
}

/// Adds three vertices and two edges for each transient box. Those of their ends that are on the
/// boundary of a hole go to `rim`, with the box behind them.
pub(crate) fn augment(
    graph: &mut Graph<Squares>,
    region: &Region,
    rim: &mut Vec<(u32, Node)>,
    evaluator: Evaluator,
    space: &mut Workspace,
) -> Outcome<()> {
    let (tree, mut patch) = (&graph.subdivision.tree, Patch::default());
    let mut transient: Vec<(Cell, Side, Node)> = Vec::new();
    for leaf in tree.kept(0..tree.families.len()) {
        for (side, behind) in
            open_sides(tree, leaf).filter(|(side, _)| !tree.state(leaf).is_crossed(*side))
        {
            let cell = tree.cell(leaf);
            let complement = cell.shifted(side.offset());
            if region.area_of(&complement) == Area::Block {
                continue;
            }
            patch.clear();
            let outer = evaluator
                .probe(Place::Cell(&complement), &mut patch, space)
                .non_negative_corners()?;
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
            graph.add_point(cell.point(
                if side.along() == Axis::X {
                    [along, across]
                } else {
                    [across, along]
                },
                3,
            ))
        });
        graph.edges.extend([[u, v], [v, w]]);
        if behind != Node::EXTERIOR {
            rim.extend([(u, behind), (w, behind)]);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_sign_pattern_of_a_complementary_box_has_its_type() {
        // Inner corners, then outer ones. Exactly types (a) and (b) are listed.
        let transient = ["++--", "--++", "++-+", "+++-", "--+-", "---+"];
        for pattern in 0..16 {
            let signs = [0, 1, 2, 3].map(|k| pattern >> k & 1 == 1);
            let text: String = signs
                .iter()
                .map(|&plus| if plus { '+' } else { '-' })
                .collect();
            let found = is_transient([signs[0], signs[1]], [signs[2], signs[3]]);
            assert_eq!(found, transient.contains(&text.as_str()), "{text}");
        }
    }
}
