//! `pv` and `cxy`: cut a block out round each singular point, mesh the rest, and join the two.

use super::balance::Refiner;
use super::connect::{connect, is_ambiguous};
use super::graph::Graph;
use super::region::{Area, Region};
use super::rule::MeshRule;
use super::subdivide::{Census, Limit, subdivide};
use super::tree::{Node, Tree};
use super::{Boundary, Run, collar};
use crate::budget::{Outcome, Stop};
use crate::enclosure::{Curve, Enclosure, Evaluator};
use crate::singular::{Allowance, Block, Site, blocks, has_singular_boundary_point};

/// The attempt to do without a search for singular points ends at this depth or size.
const HOPEFUL_DEPTH: u32 = 10;
const HOPEFUL_BOXES: u64 = 8192;

pub(super) fn mesh(run: &mut Run, curve: &Curve, cxy: bool) -> Outcome<Graph> {
    if let Some(graph) = mesh_if_smooth(run, curve, cxy, HOPEFUL_BOXES, u64::MAX)? {
        return Ok(graph);
    }
    let mut sites = run.locate(curve, Allowance::generous(curve))?;
    if !run.settings.region.is_whole() {
        sites = sites_in_region(run, curve, sites)?;
    }
    let blocks = certify(run, curve, &mut sites, u32::MAX)?;
    mesh_round(run, curve, cxy, &mut sites, &blocks, Limit::NONE)
}

fn rule_for<'a>(run: &Run<'a>, curve: &Curve, cxy: bool) -> MeshRule<'a> {
    MeshRule {
        region: &run.settings.region,
        cxy,
        boundary: run.settings.effective_boundary(),
        min_depth: run.epsilon_depth(curve),
        keeps_distance: run.settings.epsilon.is_some(),
        suspect_limit: None,
    }
}

/// The hopeful pass: subdivides without looking for singular points. `None` if it gives up.
///
/// At a singular point f and ∇f vanish, so no cell that holds one passes C0, C1 or Cxy. A tree that
/// ends therefore proves the curve smooth. The search would walk the top of this very tree.
pub(super) fn mesh_if_smooth(
    run: &mut Run,
    curve: &Curve,
    cxy: bool,
    boxes: u64,
    balanced_boxes: u64,
) -> Outcome<Option<Graph>> {
    let settings = run.settings;
    if !(matches!(settings.enclosure, Enclosure::Bernstein) && settings.region.is_whole()) {
        return Ok(None);
    }
    run.phase = "subdividing";
    let (evaluator, rule) =
        (Evaluator::new(curve, &settings.enclosure, run.meter), rule_for(run, curve, cxy));
    let hopeful = MeshRule { suspect_limit: Some(HOPEFUL_DEPTH), ..rule };
    match subdivide(evaluator, &hopeful, Limit { boxes, ..Limit::NONE }) {
        (Err(Stop::Boxes(_) | Stop::Depth(_)), _) => Ok(None),
        (tree, census) => {
            (run.counts.locate_boxes, run.counts.locate_depth) =
                (1 + 4 * census.suspects, census.suspect_depth);
            Ok(Some(finish(run, evaluator, &rule, (tree, census), balanced_boxes)?.0))
        }
    }
}

/// A block for each site, no deeper than `max_depth`.
pub(super) fn certify(
    run: &mut Run,
    curve: &Curve,
    sites: &mut [Site],
    max_depth: u32,
) -> Outcome<Vec<Block>> {
    let settings = run.settings;
    run.phase = "certifying singular points";
    let has_margin =
        |block: &Block| block.cells_within(2).all(|cell| settings.region.area_of(&cell) == Area::Inside);
    let blocks = blocks(
        curve,
        sites,
        run.epsilon_depth(curve)..=max_depth,
        |block| settings.region.is_whole() || has_margin(block),
        &mut run.space,
        run.meter,
    )?;

    run.counts.cone_depth = blocks.iter().map(Block::depth).max();
    let certifying = run.lap();
    run.counts.locate_time += certifying;
    Ok(blocks)
}

/// `sites` are all singular points in the region, and `blocks` theirs.
pub(super) fn mesh_round(
    run: &mut Run,
    curve: &Curve,
    cxy: bool,
    sites: &mut [Site],
    blocks: &[Block],
    limit: Limit,
) -> Outcome<Graph> {
    let (evaluator, rule) =
        (Evaluator::new(curve, &run.settings.enclosure, run.meter), rule_for(run, curve, cxy));
    let mut region = run.settings.region.clone();
    blocks.iter().flat_map(|block| block.cells_within(1)).for_each(|cell| region.paint(&cell, Area::Block));

    let (mut graph, rim) = mesh_region(run, evaluator, &MeshRule { region: &region, ..rule }, limit)?;
    for (site, block) in sites.iter_mut().zip(blocks) {
        let ends = rim_of(block, &graph.tree, &rim);
        if ends.len() != site.branches() {
            return Err(Stop::Broken("the mesh and the cone certificate disagree on a number of branches"));
        }
        graph.add_cone(site.vertex(&block.scaled(1), curve, run.meter)?, &ends);
    }
    Ok(graph)
}

/// The vertices on the boundary of a block.
pub(super) fn rim_of(block: &Block, tree: &Tree, rim: &[(u32, Node)]) -> Vec<u32> {
    let nodes: Vec<Node> = block.cells_within(1).map(|cell| tree.find(&cell)).collect();
    rim.iter().filter(|(_, behind)| nodes.contains(behind)).map(|(vertex, _)| *vertex).collect()
}

/// The three phases on a region without singular points. Returns what [`connect`] does.
pub(super) fn mesh_region(
    run: &mut Run,
    evaluator: Evaluator,
    rule: &MeshRule,
    limit: Limit,
) -> Outcome<(Graph, Vec<(u32, Node)>)> {
    run.phase = "subdividing";
    finish(run, evaluator, rule, subdivide(evaluator, rule, limit), limit.boxes)
}

fn finish(
    run: &mut Run,
    evaluator: Evaluator,
    rule: &MeshRule,
    (tree, census): (Outcome<Tree>, Census),
    max_boxes: u64,
) -> Outcome<(Graph, Vec<(u32, Node)>)> {
    run.space.tally += census.tally;
    run.counts.kept = census.kept;
    run.counts.set_boxes_by_depth(census.boxes_by_depth);
    let mut tree = tree?;
    run.counts.subdivide_time = run.lap();

    run.phase = "balancing";
    let mut refiner = Refiner { tree: &mut tree, evaluator, tally: &mut run.space.tally, max_boxes };
    let balanced = refiner.balance(1);
    run.counts.balance_boxes = refiner.tree.boxes() - run.counts.boxes;
    balanced?;
    if rule.cxy {
        refiner.remove_defects(is_ambiguous)?;
    } else if rule.boundary == Boundary::Collar && !rule.region.is_whole() {
        refiner.remove_defects(|tree, leaf| collar::overhangs_corner(tree, rule.region, leaf))?;
    }
    run.counts.ambiguity_boxes = tree.boxes() - run.counts.boxes - run.counts.balance_boxes;
    run.counts.leaves = (3 * tree.boxes() + 1) / 4;
    run.counts.balance_time = run.lap();

    run.phase = "building the graph";
    let (mut graph, mut rim) = connect(tree, run.meter)?;
    if rule.boundary == Boundary::Collar {
        collar::augment(&mut graph, rule.region, &mut rim, evaluator, &mut run.space)?;
    }
    Ok((graph, rim))
}

fn sites_in_region(run: &Run, curve: &Curve, sites: Vec<Site>) -> Outcome<Vec<Site>> {
    let (region, meter): (&Region, _) = (&run.settings.region, run.meter);
    let mut inside = Vec::new();
    for mut site in sites {
        for depth in (1..).map(|round| 64 * round) {
            let block =
                Block::near(&site.location.enclosure(depth as usize + 4, curve, meter)?.centre(), depth);
            let areas: Vec<Area> = block.cells_within(1).map(|cell| region.area_of(&cell)).collect();
            if areas.iter().all(|area| *area == Area::Inside) {
                inside.push(site);
                break;
            } else if areas.iter().all(|area| matches!(area, Area::Hole(_))) {
                break;
            }
            for (cell, _) in
                block.cells_within(1).zip(areas).filter(|(_, area)| *area == Area::Inside && depth > 64)
            {
                if has_singular_boundary_point(curve, &cell.rect(), meter)? {
                    return Err(Stop::Refused("a singular point lies on the boundary of the region"));
                }
            }
            meter.allow_depth(depth)?;
        }
    }
    Ok(inside)
}
