//! Joins the roots of a rectangle in which every arc is a graph over one axis.

use std::collections::VecDeque;

use super::Leaf;
use super::tile::Tile;
use crate::algebra::Root;
use crate::budget::{Meter, Outcome, Stop};
use crate::enclosure::Curve;
use crate::mesh::graph::{Drawing, Graph, Subdivision};
use crate::number::{Axis, Dyadic, Side};

/// A vertex with the side that it is on.
pub(super) type End = (u32, Side);

pub(super) fn ends(tile: &Tile, side: Side) -> impl ExactSizeIterator<Item = End> {
    tile.crossings[side as usize]
        .iter()
        .map(move |crossing| (crossing.vertex, side))
}

/// A root on the lower or the upper side.
struct Event<'a> {
    end: End,
    root: &'a mut Root,
    starts_arc: bool,
}

/// The roots on the lower and on the upper side, in order. `across` is as in [`pair_up`].
fn events<'a>(
    tile: &'a mut Tile,
    axis: Axis,
    across: i8,
    curve: &Curve,
    meter: &Meter,
) -> Outcome<[VecDeque<Event<'a>>; 2]> {
    let mut events = [VecDeque::new(), VecDeque::new()];
    for (side, crossings) in Side::ALL.into_iter().zip(&mut tile.crossings) {
        if side.along() != axis || crossings.is_empty() {
            continue;
        }
        let derivative = &curve.gradient()[axis.other() as usize];
        let derivative = (across == 0)
            .then(|| derivative.on_side(&curve.frame, &tile.rect, side, meter))
            .transpose()?;
        for crossing in crossings {
            let sign = derivative
                .as_ref()
                .map_or(Ok(across), |line| crossing.root.sign_of(line, meter))?;
            // The curve rises where the two partial derivatives differ in sign.
            let starts_arc = (crossing.root.rising != (sign > 0)) != side.is_high();
            let event = Event {
                end: (crossing.vertex, side),
                root: &mut crossing.root,
                starts_arc,
            };
            events[usize::from(side.is_high())].push_back(event);
        }
    }
    Ok(events)
}

/// Sweeps along `axis`, keeping the arcs that the sweep line meets in order. Arcs cannot cross, so
/// one that starts or ends on the lower side is the lowest, and likewise above. `across` is the sign
/// of the derivative across the axis, or 0 if that is only known not to vanish on the curve.
pub(super) fn pair_up(
    tile: &mut Tile,
    axis: Axis,
    across: i8,
    curve: &Curve,
    meter: &Meter,
) -> Outcome<Vec<[End; 2]>> {
    const UNMATCHED: Stop = Stop::Broken("the roots of a rectangle do not pair up");
    let mut arcs: VecDeque<End> = ends(tile, Side::facing(axis, false)).collect();
    let last: Vec<End> = ends(tile, Side::facing(axis, true)).collect();
    let mut events = events(tile, axis, across, curve, meter)?;
    let mut pairs = Vec::new();
    loop {
        // Starting an arc early is harmless: only the order of two ends can matter.
        let high = match events.each_mut().map(VecDeque::front_mut) {
            [None, None] => break,
            [
                Some(Event {
                    starts_arc: true, ..
                }),
                _,
            ]
            | [_, None] => false,
            [
                _,
                Some(Event {
                    starts_arc: true, ..
                }),
            ]
            | [None, _] => true,
            [Some(lower), Some(upper)] => lower.root.compare_with(upper.root, meter)?.is_gt(),
        };
        let Event {
            end, starts_arc, ..
        } = events[usize::from(high)]
            .pop_front()
            .expect("it was just seen");
        match (starts_arc, high) {
            (true, true) => arcs.push_back(end),
            (true, false) => arcs.push_front(end),
            (false, true) => pairs.push([arcs.pop_back().ok_or(UNMATCHED)?, end]),
            (false, false) => pairs.push([arcs.pop_front().ok_or(UNMATCHED)?, end]),
        }
    }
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
pub(super) fn draw(tile: &Leaf, graph: &mut Graph<impl Subdivision>) {
    let mut gap_bits = None;
    for &[(a, side), (b, other_side)] in &tile.pairs {
        if side != other_side {
            graph.edges.push([a, b]);
            continue;
        }
        let gap_bits = *gap_bits.get_or_insert_with(|| least_gap_bits(tile, graph));
        let (along, across) = (side.along(), side.along().other());
        let [from, to] = [a, b].map(|vertex| graph.point(vertex)[along as usize].clone());
        let scaled = (&(&to - &from).abs() * &tile.rect.span(across).width())
            .doubled(tile.rect.span(along).width().leading_place());
        let (height, level) = (scaled.halved(gap_bits + 4), tile.rect.level(side));
        let mut apex = [
            (&from + &to).halved(1),
            if side.is_high() {
                level - &height
            } else {
                level + &height
            },
        ];
        apex.rotate_left(along as usize);
        let vertex = graph.add_point(apex.map(Dyadic::reduced));
        graph.edges.extend([[a, vertex], [vertex, b]]);
    }
}

/// A b with g ≥ 2^-b.
fn least_gap_bits(tile: &Leaf, graph: &Graph<impl Subdivision>) -> usize {
    let on_side = |side: Side| {
        let span = tile.rect.span(side.along());
        let roots = tile.vertices[side as usize]
            .iter()
            .map(|&(root, _)| graph.point(root)[side.along() as usize].clone());
        let stops: Vec<Dyadic> = [span.lo.clone()]
            .into_iter()
            .chain(roots)
            .chain([span.hi.clone()])
            .collect();
        let finest = stops
            .windows(2)
            .map(|pair| (&pair[1] - &pair[0]).leading_place())
            .max()
            .unwrap_or(0);
        finest + 1 - span.width().leading_place()
    };
    Side::ALL.into_iter().map(on_side).max().unwrap_or(0)
}
