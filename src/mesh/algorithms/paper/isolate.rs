//! Steps 0 to 2: isolates the zeros of F = f² + f_x² + f_y² by the mountain pass argument.

use std::collections::BTreeSet;

use super::ANNULUS;
use crate::budget::Outcome;
use crate::enclosure::{Evaluator, Patch, Place, Probe};
use crate::mesh::Run;
use crate::mesh::quadtree::subdivide::{Decision, Limit, Rule, subdivide};
use crate::mesh::quadtree::tree::{Node, NodeKind, State, Tree};
use crate::number::{Cell, Dyadic, Rect, Side};
use crate::singular::Block;

/// For each zero, its box B of cells at least `hole_depth` deep, and a rectangle in it round the zero.
/// 2^-`value_bits` is a lower bound on EV(F).
pub(super) fn singular_points(
    run: &mut Run,
    aux: Evaluator,
    value_bits: usize,
    hole_depth: u32,
) -> Outcome<Vec<(Block, Rect)>> {
    run.phase = "in Step 0 (the least value of F on the boundary)";
    run.counts.paper_steps.push((1, 0));
    let epsilon_bits = step_0(run, aux, value_bits)?;

    // A cell that Step 0 split is split by this rule too, so this tree continues that one.
    run.phase = "in Step 1 (covering the set where F is small)";
    let (tree, census) = subdivide(aux, &Step1 { epsilon_bits }, Limit::NONE);
    let added = census
        .boxes_by_depth
        .iter()
        .sum::<u64>()
        .saturating_sub(run.counts.paper_steps[0].0);
    run.counts
        .paper_steps
        .push((added, census.boxes_by_depth.len() as u32 - 1));
    run.space.tally += census.tally;
    let tree = tree?;

    run.phase = "in Step 2 (shrinking to the separation bound)";
    run.counts.paper_steps.push((0, 0));
    let mut points = Vec::new();
    for group in connected_groups(&tree) {
        points.extend(step_2(run, aux, &tree, &group, epsilon_bits, hole_depth)?);
    }
    Ok(points)
}

/// Splits a cell for the step in hand, and returns its children.
fn split(
    run: &mut Run,
    aux: Evaluator,
    cell: &Cell,
    patch: &Patch,
) -> Outcome<impl Iterator<Item = (Cell, Patch)> + use<>> {
    let (boxes, depth) = run.counts.paper_steps.last_mut().expect("a step has begun");
    run.meter.allow_boxes(*boxes + 4)?;
    run.meter.allow_depth(cell.depth + 1)?;
    (*boxes, *depth) = (*boxes + 4, (*depth).max(cell.depth + 1));
    let mut children = <[Patch; 4]>::default();
    aux.split(patch, &mut children, &mut run.space)?;
    Ok([0, 1, 2, 3]
        .map(|quadrant| cell.child(quadrant))
        .into_iter()
        .zip(children))
}

/// The b for which ε is just below 2^-b: at least `bits`, and enough to put ε below F on the boundary.
fn step_0(run: &mut Run, aux: Evaluator, mut bits: usize) -> Outcome<usize> {
    let mut pending = vec![(Cell::ROOT, Patch::default())];
    while let Some((cell, mut patch)) = pending.pop() {
        let mut probe = aux.probe(Place::Cell(&cell), &mut patch, &mut run.space);
        if probe.excludes_curve()? {
            while !probe.is_above(bits)? {
                bits += 1 + bits / 64;
            }
        } else {
            drop(probe);
            pending.extend(
                split(run, aux, &cell, &patch)?
                    .filter(|(child, _)| !Rect::UNIT.surrounds(&child.rect())),
            );
        }
    }
    Ok(bits)
}

struct Step1 {
    epsilon_bits: usize,
}

impl Rule for Step1 {
    /// Whether the cell may hold a zero.
    type Context = bool;

    fn judge(
        &self,
        probe: &mut Probe,
        _: u32,
        origin: Option<(&bool, usize)>,
    ) -> Outcome<Decision<bool>> {
        Ok(if probe.is_above(self.epsilon_bits + 1)? {
            Decision::Leaf(State::of(NodeKind::Excluded))
        } else if probe.is_below(self.epsilon_bits)? {
            Decision::Leaf(State::of(NodeKind::Kept))
        } else if origin.is_none_or(|(&parent, _)| parent) && !probe.excludes_curve()? {
            // From a zero outwards. At the far end of a valley F is ε/2 to hundreds of digits, and
            // every cell there needs exact arithmetic.
            Decision::Suspect(true)
        } else {
            Decision::Split(false)
        })
    }
}

/// The regions A_i. A point with F ≤ ε/2 is in no discarded cell, so the cells round it are joined
/// through sides and corners need no thought.
fn connected_groups(tree: &Tree) -> Vec<Vec<Node>> {
    let mut links = BTreeSet::new();
    for leaf in tree.kept(0..tree.families.len()) {
        for beside in Side::ALL
            .map(|side| tree.neighbour(leaf, side))
            .into_iter()
            .filter(|&n| tree.kind(n) == NodeKind::Kept)
        {
            links.extend([(leaf, beside), (beside, leaf)]);
        }
    }
    let mut unseen: BTreeSet<Node> = tree.kept(0..tree.families.len()).collect();
    let mut groups = Vec::new();
    while let Some(seed) = unseen.pop_first() {
        let (mut group, mut next) = (vec![seed], 0);
        while let Some(&leaf) = group.get(next) {
            let beside = links
                .range((leaf, Node::ROOT)..=(leaf, Node(u32::MAX)))
                .map(|link| link.1);
            group.extend(beside.filter(|other| unseen.remove(other)));
            next += 1;
        }
        groups.push(group);
    }
    groups
}

/// Shrinks one region until it vanishes, or is so small that it fits a box B.
fn step_2(
    run: &mut Run,
    aux: Evaluator,
    tree: &Tree,
    group: &[Node],
    epsilon_bits: usize,
    mut hole_depth: u32,
) -> Outcome<Option<(Block, Rect)>> {
    let mut cells: Vec<(Cell, Patch)> = Vec::new();
    for &leaf in group {
        keep_if_zero_is_possible(run, aux, (tree.cell(leaf), Patch::default()), &mut cells)?;
    }
    loop {
        let Some(hull) = cells
            .iter()
            .map(|(cell, _)| cell.rect())
            .reduce(|a, b| a.hull(&b))
        else {
            return Ok(None);
        };
        if cells[0].0.depth > hole_depth && hull.size() <= Dyadic::new(1, hole_depth as usize + 1) {
            let block = Block::near(&hull.centre(), hole_depth);
            if !Rect::UNIT.surrounds(&block.scaled(ANNULUS)) {
                hole_depth += 1;
            } else if is_covered(tree, &hull) {
                for (cell, patch) in &mut cells {
                    if aux
                        .probe(Place::Cell(cell), patch, &mut run.space)
                        .is_below(epsilon_bits + 1)?
                    {
                        return Ok(Some((block, hull)));
                    }
                }
            }
        }
        for (cell, patch) in std::mem::take(&mut cells) {
            for child in split(run, aux, &cell, &patch)? {
                keep_if_zero_is_possible(run, aux, child, &mut cells)?;
            }
        }
    }
}

fn keep_if_zero_is_possible(
    run: &mut Run,
    aux: Evaluator,
    (cell, mut patch): (Cell, Patch),
    cells: &mut Vec<(Cell, Patch)>,
) -> Outcome<()> {
    if !aux
        .probe(Place::Cell(&cell), &mut patch, &mut run.space)
        .excludes_curve()?
    {
        // A whole level is held at once, so its size is part of the budget.
        run.meter
            .allow_integers(cells.len(), 8 * patch.bytes() + 2 * cell.depth as usize)?;
        cells.push((cell, patch));
    }
    Ok(())
}

/// Whether `rect` meets no cell that Step 1 discarded.
fn is_covered(tree: &Tree, rect: &Rect) -> bool {
    let mut pending = vec![(Node::ROOT, Cell::ROOT)];
    while let Some((node, cell)) = pending.pop() {
        match tree.kind(node) {
            NodeKind::Excluded if cell.rect().meets(rect) => return false,
            NodeKind::Split if cell.rect().meets(rect) => {
                pending.extend((0..4).map(|q| (tree.child(node, q), cell.child(q))))
            }
            _ => {}
        }
    }
    true
}
