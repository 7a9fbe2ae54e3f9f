//! Joins the roots of a rectangle in which every arc is a graph over one axis.

use std::collections::VecDeque;

use super::Piece;
use super::line::Crossings;
use crate::budget::{Outcome, Stop};
use crate::mesh::graph::Graph;
use crate::number::{Axis, Dyadic, Side};

/// A root with the side that it is on.
type End = (u32, Side);

/// Sweeps along `axis`, keeping the arcs that the sweep line meets in order. Arcs cannot cross, so
/// one that starts or ends on the lower side is the lowest, and likewise above. `across` is as in
/// [`Crossings::has_positive_slope`].
pub(super) fn pair_up(
    piece: &Piece,
    axis: Axis,
    across: i8,
    crossings: &mut Crossings,
) -> Outcome<Vec<[End; 2]>> {
    const UNMATCHED: Stop = Stop::Broken("the roots of a rectangle do not pair up");
    let ends = |side: Side| piece.roots[side as usize].iter().map(move |&root| (root, side));
    let mut arcs: VecDeque<End> = ends(Side::facing(axis, false)).collect();
    // For the lower and the upper side: each root, and whether an arc starts there.
    let mut events = [VecDeque::new(), VecDeque::new()];
    for (high, queue) in [false, true].into_iter().zip(&mut events) {
        for end in ends(Side::facing(axis.other(), high)) {
            queue.push_back((end, crossings.has_positive_slope(end.0, across)? != high));
        }
    }
    let mut pairs = Vec::new();
    loop {
        // Starting an arc early is harmless: only the order of two ends can matter.
        let high = match (events[0].front(), events[1].front()) {
            (None, None) => break,
            (Some((_, true)), _) | (_, None) => false,
            (_, Some((_, true))) | (None, _) => true,
            (Some((lower, _)), Some((upper, _))) => crossings.compare(lower.0, upper.0)?.is_gt(),
        };
        match events[usize::from(high)].pop_front().expect("it was just seen") {
            (end, true) if high => arcs.push_back(end),
            (end, true) => arcs.push_front(end),
            (end, false) => {
                pairs.push([if high { arcs.pop_back() } else { arcs.pop_front() }.ok_or(UNMATCHED)?, end])
            }
        }
    }
    let last = ends(Side::facing(axis, true));
    if arcs.len() != last.len() {
        return Err(UNMATCHED);
    }
    pairs.extend(arcs.into_iter().zip(last).map(Into::<[End; 2]>::into));
    Ok(pairs)
}

/// Adds a chord for each pair, or a flat V if both ends are on one side.
///
/// In coordinates in which the rectangle is the unit square, let g be the least gap between roots
/// or corners along a side. All Vs on a side have one slope, below g/4. So they nest, and stay under
/// every chord, which rises from that side at a slope of at least g.
pub(super) fn draw(piece: &Piece, pairs: &[[End; 2]], graph: &mut Graph) {
    let mut gap_bits = None;
    for &[(a, side), (b, other_side)] in pairs {
        if side != other_side {
            graph.edges.push([a, b]);
            continue;
        }
        let gap_bits = *gap_bits.get_or_insert_with(|| least_gap_bits(piece, graph));
        let (along, across) = (side.along(), side.along().other());
        let [from, to] = [a, b].map(|vertex| graph.point(vertex)[along as usize].clone());
        let scaled = (&(&to - &from).abs() * &piece.rect.span(across).width())
            .doubled(piece.rect.span(along).width().leading_place());
        let (height, level) = (scaled.halved(gap_bits + 4), piece.rect.level(side));
        let mut apex =
            [(&from + &to).halved(1), if side.is_high() { level - &height } else { level + &height }];
        apex.rotate_left(along as usize);
        let vertex = graph.add_point(apex.map(Dyadic::reduced));
        graph.edges.extend([[a, vertex], [vertex, b]]);
    }
}

/// A b with g ≥ 2^-b.
fn least_gap_bits(piece: &Piece, graph: &Graph) -> usize {
    let on_side = |side: Side| {
        let span = piece.rect.span(side.along());
        let roots =
            piece.roots[side as usize].iter().map(|&root| graph.point(root)[side.along() as usize].clone());
        let stops: Vec<Dyadic> =
            [span.lo.clone()].into_iter().chain(roots).chain([span.hi.clone()]).collect();
        let finest = stops.windows(2).map(|pair| (&pair[1] - &pair[0]).leading_place()).max().unwrap_or(0);
        finest + 1 - span.width().leading_place()
    };
    Side::ALL.into_iter().map(on_side).max().unwrap_or(0)
}
