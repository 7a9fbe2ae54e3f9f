//! `pv` and `cxy`: cut a block out round each singular point, mesh the rest, and join the two.

use super::Profile;
use crate::budget::{Outcome, Stop};
use crate::enclosure::{Curve, Evaluator};
use crate::mesh::graph::Graph;
use crate::mesh::quadtree::region::{Area, Region};
use crate::mesh::quadtree::rule::{GradientTest, MeshRule};
use crate::mesh::quadtree::subdivide::{Limit, subdivide};
use crate::mesh::quadtree::{finish, mesh_region, rim_of};
use crate::mesh::{Algorithm, Run};
use crate::singular::{Allowance, Block, Site, blocks, has_singular_boundary_point};

/// The hopeful pass gives up at this depth. That changes no tree, only the time.
/// Measured on `classic singular random field` with `pv`.
pub(super) const HOPEFUL_DEPTH: u32 = 10;
/// Or with so many boxes.
/// Measured on `classic singular random field` with `pv`.
const HOPEFUL_BOXES: u64 = 8192;

/// Plantinga and Vegter's algorithm.
pub(super) const PV: Profile = Profile {
    name: "pv",
    mesh: |run, curve| mesh(run, curve, GradientTest::C1),
    mesh_parts: None,
    factors: false,
    boundary: None,
    test: Some(GradientTest::C1),
    uses_bounds: false,
    checked_by: Algorithm::Hybrid,
    fallback: Some(Algorithm::Hybrid),
};

/// Lin and Yap's Balanced Cxy.
pub(super) const CXY: Profile = Profile {
    name: "cxy",
    mesh: |run, curve| mesh(run, curve, GradientTest::Cxy),
    test: Some(GradientTest::Cxy),
    ..PV
};

fn mesh(run: &mut Run, curve: &Curve, test: GradientTest) -> Outcome<Graph> {
    if let Some(graph) = hopeful_pass(
        run,
        curve,
        test,
        Limit {
            boxes: HOPEFUL_BOXES,
            depth: HOPEFUL_DEPTH,
        },
        u64::MAX,
    )? {
        return Ok(graph);
    }
    let mut sites = run.locate(curve, Allowance::generous(curve))?;
    if !run.settings.region.is_whole() {
        sites = sites_in_region(run, curve, sites)?;
    }
    let blocks = certify(run, curve, &mut sites, u32::MAX)?;
    mesh_round(run, curve, test, &mut sites, &blocks, Limit::NONE)
}

fn rule_for<'a>(run: &Run<'a>, curve: &Curve, test: GradientTest) -> MeshRule<'a> {
    MeshRule {
        region: &run.settings.region,
        test,
        boundary: run.settings.effective_boundary(),
        min_depth: run.epsilon_depth(curve),
        keeps_distance: run.settings.epsilon.is_some(),
        suspect_limit: None,
    }
}

/// The hopeful pass: subdivides without looking for singular points. `None` if it gives up, with too many
/// boxes or with too deep a cell that may hold one.
///
/// At a singular point f and ∇f vanish, so no cell that holds one passes C0, C1 or Cxy. A tree that
/// ends therefore proves the curve smooth. The search would walk the top of this very tree.
pub(super) fn hopeful_pass(
    run: &mut Run,
    curve: &Curve,
    test: GradientTest,
    Limit { boxes, depth }: Limit,
    balanced_boxes: u64,
) -> Outcome<Option<Graph>> {
    let settings = run.settings;
    if !(settings.enclosure.theorems().matches_search && settings.region.is_whole()) {
        return Ok(None);
    }
    run.phase = "subdividing";
    let (evaluator, rule) = (
        Evaluator::new(curve, &settings.enclosure, run.meter),
        rule_for(run, curve, test),
    );
    let hopeful = MeshRule {
        suspect_limit: Some(depth + curve.extra_depth.min(2 * HOPEFUL_DEPTH)),
        ..rule
    };
    match subdivide(
        evaluator,
        &hopeful,
        Limit {
            boxes,
            ..Limit::NONE
        },
    ) {
        (Err(Stop::Boxes(_) | Stop::Depth(_)), _) => Ok(None),
        (tree, census) => {
            (run.counts.locate_boxes, run.counts.locate_depth) =
                (1 + 4 * census.suspects, census.suspect_depth);
            Ok(Some(
                finish(run, evaluator, &rule, (tree, census), balanced_boxes)?
                    .0
                    .finished(),
            ))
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
    let has_margin = |block: &Block| {
        block
            .cells_within(2)
            .all(|cell| settings.region.area_of(&cell) == Area::Inside)
    };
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
    test: GradientTest,
    sites: &mut [Site],
    blocks: &[Block],
    limit: Limit,
) -> Outcome<Graph> {
    let (evaluator, rule) = (
        Evaluator::new(curve, &run.settings.enclosure, run.meter),
        rule_for(run, curve, test),
    );
    let region = run.settings.region.clone().without(blocks);

    let (mut graph, rim) = mesh_region(
        run,
        evaluator,
        &MeshRule {
            region: &region,
            ..rule
        },
        limit,
    )?;
    graph.subdivision.blocks = blocks.to_vec();
    for (site, block) in sites.iter_mut().zip(blocks) {
        let ends = rim_of(block, &graph.subdivision.tree, &rim);
        if ends.len() != site.branches {
            return Err(Stop::Broken(
                "the mesh and the cone certificate disagree on a number of branches",
            ));
        }
        graph.add_cone(
            site.location.vertex(&block.scaled(1), curve, run.meter)?,
            &ends,
        );
        graph.subdivision.locations.push(site.location.clone());
    }
    Ok(graph.finished())
}

fn sites_in_region(run: &Run, curve: &Curve, sites: Vec<Site>) -> Outcome<Vec<Site>> {
    let (region, meter): (&Region, _) = (&run.settings.region, run.meter);
    let mut inside = Vec::new();
    for mut site in sites {
        for depth in (1..).map(|round| 64 * round) {
            let block = Block::near(
                &site
                    .location
                    .enclosure(depth as usize + 4, curve, meter)?
                    .centre(),
                depth,
            );
            let areas: Vec<Area> = block
                .cells_within(1)
                .map(|cell| region.area_of(&cell))
                .collect();
            if areas.iter().all(|area| *area == Area::Inside) {
                inside.push(site);
                break;
            } else if areas.iter().all(|area| matches!(area, Area::Hole(_))) {
                break;
            }
            for (cell, _) in block
                .cells_within(1)
                .zip(areas)
                .filter(|(_, area)| *area == Area::Inside && depth > 64)
            {
                if has_singular_boundary_point(curve, &cell.rect(), meter)? {
                    return Err(Stop::Refused(
                        "a singular point lies on the boundary of the region",
                    ));
                }
            }
            meter.allow_depth(depth)?;
        }
    }
    Ok(inside)
}
