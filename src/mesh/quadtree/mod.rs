//! The quadtree, and the three phases of Plantinga and Vegter's algorithm: subdividing, balancing and
//! connecting. Section 3 of the paper has them, and Section 4 their extension to a boundary.

mod balance;
mod collar;
mod connect;
mod invariants;
pub(super) mod region;
pub(super) mod rule;
pub(super) mod squares;
pub(super) mod subdivide;
pub(super) mod tree;

use super::graph::Graph;
use super::{Boundary, Run};
use crate::budget::Outcome;
use crate::enclosure::Evaluator;
use crate::singular::Block;
use balance::Refiner;
use connect::{connect, is_ambiguous};
use rule::{GradientTest, MeshRule};
use squares::Squares;
use subdivide::{Census, Limit, subdivide};
use tree::{Node, Tree};

/// The vertices on the boundaries of holes and blocks, each with the box behind it.
pub(super) type Rim = Vec<(u32, Node)>;

/// The vertices on the boundary of a block.
pub(super) fn rim_of(block: &Block, tree: &Tree, rim: &Rim) -> Vec<u32> {
    let nodes: Vec<Node> = block.cells_within(1).map(|cell| tree.find(&cell)).collect();
    rim.iter()
        .filter(|(_, behind)| nodes.contains(behind))
        .map(|(vertex, _)| *vertex)
        .collect()
}

/// The three phases on a region without singular points.
pub(super) fn mesh_region(
    run: &mut Run,
    evaluator: Evaluator,
    rule: &MeshRule,
    limit: Limit,
) -> Outcome<(Graph<Squares>, Rim)> {
    run.phase = "subdividing";
    finish(
        run,
        evaluator,
        rule,
        subdivide(evaluator, rule, limit),
        limit.boxes,
    )
}

/// Records a subdivision, and if it has ended, balances it within `max_boxes` and connects it.
pub(super) fn finish(
    run: &mut Run,
    evaluator: Evaluator,
    rule: &MeshRule,
    (tree, census): (Outcome<Tree>, Census),
    max_boxes: u64,
) -> Outcome<(Graph<Squares>, Rim)> {
    run.space.tally += census.tally;
    run.counts.kept = census.kept;
    run.counts.set_boxes_by_depth(census.boxes_by_depth);
    let mut tree = tree?;
    run.counts.subdivide_time = run.lap();

    run.phase = "balancing";
    let mut refiner = Refiner {
        tree: &mut tree,
        evaluator,
        tally: &mut run.space.tally,
        max_boxes,
    };
    let balanced = refiner.balance(1);
    run.counts.balance_boxes = refiner.tree.boxes() - run.counts.boxes;
    balanced?;
    if rule.test == GradientTest::Cxy {
        refiner.remove_defects(is_ambiguous)?;
    } else if rule.boundary == Boundary::Collar && !rule.region.is_whole() {
        refiner.remove_defects(|tree, leaf| collar::overhangs_corner(tree, rule.region, leaf))?;
    }
    run.counts.ambiguity_boxes = tree.boxes() - run.counts.boxes - run.counts.balance_boxes;
    run.counts.leaves = (3 * tree.boxes() + 1) / 4;
    run.counts.balance_time = run.lap();

    // The signs of neighbours can disagree under an enclosure that is wrong.
    if run.settings.enclosure.theorems().contains_values {
        debug_assert_eq!(tree.fault(), None);
    }

    run.phase = "building the graph";
    let (mut graph, mut rim) = connect(tree, run.meter)?;
    if rule.boundary == Boundary::Collar {
        collar::augment(&mut graph, rule.region, &mut rim, evaluator, &mut run.space)?;
    }
    Ok((graph, rim))
}
