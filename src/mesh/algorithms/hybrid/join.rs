//! Finishes a tile: finds which of its crossings are joined to each other, and which to its junction.

use std::collections::VecDeque;

use smallvec::SmallVec;

use super::presence::Presence;
use super::tile::Tile;
use crate::algebra::Root;
use crate::budget::{Meter, Outcome, Stop};
use crate::enclosure::Curve;
use crate::number::{Axis, Point, Side, orientation};

/// A crossing, by its side and its place on that.
pub(super) type End = (Side, usize);

/// How the crossings of a finished tile are joined.
pub(super) struct Joining {
    pub arcs: SmallVec<[[End; 2]; 3]>,
    /// The vertex of its junction. It is joined to all crossings of the parts that pass through that.
    pub apex: Option<Point>,
}

/// The crossings of one part, side by side.
pub(super) fn ends(tile: &Tile, part: u32) -> impl Iterator<Item = End> {
    Side::ALL
        .into_iter()
        .flat_map(move |side| ends_on(tile, part, side))
}

fn ends_on(tile: &Tile, part: u32, side: Side) -> impl Iterator<Item = End> {
    let crossings = tile.crossings[side as usize].iter().enumerate();
    crossings
        .filter(move |(_, crossing)| crossing.part == part)
        .map(move |(place, _)| (side, place))
}

/// For a tile with at most one junction. Each part through that is a cone from it, and every other is understood.
/// `None` if straight edges would not do, which a smaller tile will mend.
///
/// The parts meet nowhere but at the junction. So those through it form one cone together, and all other arcs are
/// disjoint from that and from each other.
pub(super) fn join(tile: &mut Tile, parts: &[Curve], meter: &Meter) -> Outcome<Option<Joining>> {
    let mut arcs = SmallVec::new();
    for index in 0..tile.parts.len() {
        let Presence { part, graphs, .. } = tile.parts[index];
        let mut members = tile.junctions.iter().flat_map(|junction| &junction.members);
        if members.any(|member| member.part == part) {
            continue;
        }
        let own: SmallVec<[End; 4]> = ends(tile, part).collect();
        if let [a, b] = own[..] {
            arcs.push([a, b]);
            continue;
        }
        let over = |axis: Axis| Some((axis, graphs[axis as usize]?));
        let (axis, across) = over(Axis::X).or(over(Axis::Y)).ok_or(UNMATCHED)?;
        arcs.extend(pair_up(
            tile,
            part,
            (axis, across),
            &parts[part as usize],
            meter,
        )?);
    }
    let Some(junction) = tile.junctions.first_mut() else {
        return Ok(Some(Joining { arcs, apex: None }));
    };
    let apex = junction.vertex(&tile.rect, parts, meter)?;
    let spoke = ends(tile, tile.junctions[0].members[0].part).next();
    let is_clear = |&arc: &[End; 2]| spoke.is_some_and(|spoke| passes_by(tile, arc, spoke, &apex));
    Ok(arcs.iter().all(is_clear).then_some(Joining {
        arcs,
        apex: Some(apex),
    }))
}

/// Whether an arc is drawn as a chord that has the `apex` on the same side as the end of one `spoke`. The arc does not
/// meet the cone, so the ends of all spokes are on that side, and then the chord meets no edge of the cone either.
fn passes_by(tile: &Tile, arc: [End; 2], spoke: End, apex: &Point) -> bool {
    // The place of a crossing in the counterclockwise order of all.
    let turn = |(side, place): End| {
        (
            side as u8,
            if side.is_forward() {
                place
            } else {
                usize::MAX - place
            },
        )
    };
    let [from, to] = if turn(arc[0]) < turn(arc[1]) {
        arc
    } else {
        [arc[1], arc[0]]
    };
    // What comes between the two in that order is to the right of the chord.
    let wanted = if (turn(from)..turn(to)).contains(&turn(spoke)) {
        -1
    } else {
        1
    };
    // A vertex is placed later, somewhere in its span. The orientation is linear in each, so the extremes decide.
    let extremes = |(side, place): End| {
        let span = tile.crossings[side as usize][place].root.span();
        [&span.lo, &span.hi].map(|end| side.point(tile.rect.level(side).clone(), end.clone()))
    };
    let (starts, ends) = (extremes(from), extremes(to));
    from.0 != to.0
        && starts
            .iter()
            .all(|a| ends.iter().all(|b| orientation(a, b, apex) == wanted))
}

const UNMATCHED: Stop = Stop::Broken("the roots of a rectangle do not pair up");

/// A root on the lower or the upper side.
struct Event<'a> {
    end: End,
    root: &'a mut Root,
    starts_arc: bool,
}

/// The roots on the lower and on the upper side, in order. `across` is as in [`pair_up`].
fn events<'a>(
    tile: &'a mut Tile,
    part: u32,
    (axis, across): (Axis, i8),
    curve: &Curve,
    meter: &Meter,
) -> Outcome<[VecDeque<Event<'a>>; 2]> {
    let mut events = [VecDeque::new(), VecDeque::new()];
    for (side, crossings) in Side::ALL.into_iter().zip(&mut tile.crossings) {
        if side.along() != axis || crossings.iter().all(|crossing| crossing.part != part) {
            continue;
        }
        let derivative = &curve.gradient()[axis.other() as usize];
        let derivative = (across == 0)
            .then(|| derivative.on_side(&curve.frame, &tile.rect, side, meter))
            .transpose()?;
        for (place, crossing) in crossings
            .iter_mut()
            .enumerate()
            .filter(|(_, crossing)| crossing.part == part)
        {
            let sign = derivative
                .as_ref()
                .map_or(Ok(across), |line| crossing.root.sign_of(line, meter))?;
            // The curve rises where the two partial derivatives differ in sign.
            let starts_arc = (crossing.root.rising != (sign > 0)) != side.is_high();
            let event = Event {
                end: (side, place),
                root: &mut crossing.root,
                starts_arc,
            };
            events[usize::from(side.is_high())].push_back(event);
        }
    }
    Ok(events)
}

/// For a part whose arcs are all graphs over `axis`.
///
/// Sweeps along `axis`, keeping the arcs that the sweep line meets in order. Arcs cannot cross, so
/// one that starts or ends on the lower side is the lowest, and likewise above. `across` is the sign
/// of the derivative across the axis, or 0 if that is only known not to vanish on the curve.
fn pair_up(
    tile: &mut Tile,
    part: u32,
    (axis, across): (Axis, i8),
    curve: &Curve,
    meter: &Meter,
) -> Outcome<Vec<[End; 2]>> {
    let mut arcs: VecDeque<End> = ends_on(tile, part, Side::facing(axis, false)).collect();
    let last: Vec<End> = ends_on(tile, part, Side::facing(axis, true)).collect();
    let mut events = events(tile, part, (axis, across), curve, meter)?;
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
