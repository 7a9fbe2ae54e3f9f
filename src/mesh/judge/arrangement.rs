//! Turns any segments and dots in the unit square into a plane graph with the same points, exactly.

use std::collections::HashMap;

use crate::budget::{Meter, Outcome};
use crate::mesh::graph::Coordinate;
use crate::number::Rational;

pub(super) type RationalPoint = [Rational; 2];
/// A dot is a segment whose ends are equal.
pub(super) type Stroke = [RationalPoint; 2];

/// Beyond this a drawing is a scribble, and not worth the memory.
const MAX_CONTACTS: usize = 1_000_000;

impl Coordinate for Rational {
    const ZERO: Self = Self::ZERO;
    const ONE: Self = Self::ONE;

    fn orientation(a: &RationalPoint, b: &RationalPoint, c: &RationalPoint) -> i8 {
        // Only a sign is wanted, so nothing is reduced to lowest terms.
        let step = |to: &RationalPoint, k: usize| to[k].as_relaxed() - a[k].as_relaxed();
        (step(b, 0) * step(c, 1)).cmp(&(step(b, 1) * step(c, 0))) as i8
    }
}

pub(super) fn is_on_boundary(point: &RationalPoint) -> bool {
    point.iter().any(|t| t.is_zero() || t.is_one())
}

pub(super) fn floats(point: &RationalPoint) -> [f64; 2] {
    point.each_ref().map(|t| t.to_f64().value())
}

fn between([a, b]: &Stroke, share: &Rational) -> RationalPoint {
    [0, 1].map(|k| &a[k] + (&b[k] - &a[k]) * share)
}

/// The part in the unit square, unless all of that is on the boundary.
pub(super) fn clipped(mut segment: Stroke) -> Option<Stroke> {
    for (k, level, beyond) in [0, 1]
        .into_iter()
        .flat_map(|k| [(k, Rational::ZERO, -1), (k, Rational::ONE, 1)])
    {
        let sides = segment
            .each_ref()
            .map(|end| end[k].cmp(&level) as i8 * beyond);
        if sides[0] >= 0 && sides[1] >= 0 {
            return None;
        } else if let Some(outer) = sides.iter().position(|&side| side > 0) {
            let [from, to] = segment.each_ref().map(|end| &end[k]);
            segment[outer] = between(&segment, &((level - from) / (to - from)));
        }
    }
    Some(segment)
}

/// Distinct points, and edges that meet only at their ends.
#[derive(Default)]
pub(super) struct Arrangement {
    pub points: Vec<RationalPoint>,
    pub edges: Vec<[u32; 2]>,
    pub numbers: HashMap<RationalPoint, u32>,
    /// A crossing, if there are too many. All else is then empty.
    pub scribble: Option<RationalPoint>,
}

impl Arrangement {
    pub fn of(mut segments: Vec<Stroke>, meter: &Meter) -> Outcome<Self> {
        // Along a segment, the order of points is then that of their coordinates.
        segments.iter_mut().for_each(|segment| segment.sort());
        let mut this = Self::default();
        let contacts = match contacts(&segments, meter)? {
            Ok(contacts) => contacts,
            Err(scribble) => return Ok(Self { scribble, ..this }),
        };
        for (mut stops, segment) in contacts.into_iter().zip(segments) {
            meter.poll(200 * (stops.len() + 2))?;
            stops.extend(segment);
            stops.sort();
            stops.dedup();
            let vertices: Vec<u32> = stops.into_iter().map(|stop| this.number(stop)).collect();
            this.edges
                .extend(vertices.windows(2).map(|pair| [pair[0], pair[1]]));
        }
        this.edges.sort_unstable();
        this.edges.dedup();
        Ok(this)
    }

    fn number(&mut self, point: RationalPoint) -> u32 {
        *self.numbers.entry(point).or_insert_with_key(|point| {
            self.points.push(point.clone());
            self.points.len() as u32 - 1
        })
    }

    pub fn degrees(&self) -> Vec<usize> {
        let mut degrees = vec![0; self.points.len()];
        self.edges
            .iter()
            .flatten()
            .for_each(|&end| degrees[end as usize] += 1);
        degrees
    }
}

/// For each segment, the points of its interior at which another crosses it or ends. If there are too many, one of them.
///
/// Rounding to nearest is monotone, so segments whose rounded bounding boxes are apart do not meet.
fn contacts(
    segments: &[Stroke],
    meter: &Meter,
) -> Outcome<Result<Vec<Vec<RationalPoint>>, Option<RationalPoint>>> {
    let extent = |segment: &Stroke| {
        let [a, b] = segment.each_ref().map(floats);
        [[a[0], b[0]], [a[1].min(b[1]), a[1].max(b[1])]]
    };
    let extents: Vec<[[f64; 2]; 2]> = segments.iter().map(extent).collect();
    let mut order: Vec<usize> = (0..segments.len()).collect();
    order.sort_by(|&a, &b| extents[a][0][0].total_cmp(&extents[b][0][0]));

    let (mut found, mut count, mut active) =
        (vec![Vec::new(); segments.len()], 0, Vec::<usize>::new());
    for own in order {
        let [[left, _], [bottom, top]] = extents[own];
        meter.poll(2 * active.len() + 100)?;
        active.retain(|&other| extents[other][0][1] >= left);
        for &other in active
            .iter()
            .filter(|&&other| extents[other][1][0] <= top && bottom <= extents[other][1][1])
        {
            meter.poll(2000)?;
            for (index, points) in [own, other]
                .into_iter()
                .zip(meeting(&segments[own], &segments[other]))
            {
                count += points.len();
                found[index].extend(points);
            }
        }
        if count > MAX_CONTACTS {
            return Ok(Err(found.into_iter().flatten().next()));
        }
        active.push(own);
    }
    Ok(Ok(found))
}

/// The contacts in the interior of each of two segments with sorted ends.
fn meeting(a: &Stroke, b: &Stroke) -> [Vec<RationalPoint>; 2] {
    let sides = |line: &Stroke, other: &Stroke| {
        other.each_ref().map(|end| {
            if line.contains(end) {
                0
            } else {
                Rational::orientation(&line[0], &line[1], end)
            }
        })
    };
    let (of_b, of_a) = (sides(a, b), sides(b, a));
    if of_b[0] * of_b[1] < 0 && of_a[0] * of_a[1] < 0 {
        let height = |point: &RationalPoint| {
            (&b[1][0] - &b[0][0]) * (&point[1] - &b[0][1])
                - (&b[1][1] - &b[0][1]) * (&point[0] - &b[0][0])
        };
        let crossing = between(a, &(height(&a[0]) / (height(&a[0]) - height(&a[1]))));
        return [vec![crossing.clone()], vec![crossing]];
    }
    let ends_on = |line: &Stroke, other: &Stroke, sides: [i8; 2]| {
        let inner = other
            .iter()
            .zip(sides)
            .filter(|&(end, side)| side == 0 && line[0] < *end && *end < line[1]);
        inner.map(|(end, _)| end.clone()).collect()
    };
    [ends_on(a, b, of_b), ends_on(b, a, of_a)]
}
