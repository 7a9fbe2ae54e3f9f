//! Sets of segments in floating point, and how far one strays from another.

use rstar::{AABB, PointDistance, RTree, RTreeObject};

use crate::budget::{Meter, Outcome};

/// What one search for the nearest segment costs, in the meter's units.
const SEARCH_WORK: usize = 1000;

/// Its ends may be equal.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub ends: [[f64; 2]; 2],
    /// A number for the owner's use.
    pub tag: u32,
}

impl Segment {
    pub fn new(ends: [[f64; 2]; 2]) -> Self {
        Self { ends, tag: 0 }
    }

    /// The point at this share of the way.
    pub fn at(&self, share: f64) -> [f64; 2] {
        let [a, b] = self.ends;
        [0, 1].map(|k| a[k] + share * (b[k] - a[k]))
    }

    pub fn length(&self) -> f64 {
        Self::new([self.ends[0]; 2]).distance(self.ends[1])
    }

    pub fn distance(&self, point: [f64; 2]) -> f64 {
        self.distance_2(&point).sqrt()
    }
}

impl RTreeObject for Segment {
    type Envelope = AABB<[f64; 2]>;

    fn envelope(&self) -> Self::Envelope {
        AABB::from_corners(self.ends[0], self.ends[1])
    }
}

impl PointDistance for Segment {
    fn distance_2(&self, point: &[f64; 2]) -> f64 {
        let [a, b] = self.ends;
        let dot = |p: [f64; 2], q: [f64; 2]| p[0] * q[0] + p[1] * q[1];
        let (along, to) = (
            [b[0] - a[0], b[1] - a[1]],
            [point[0] - a[0], point[1] - a[1]],
        );
        let share = dot(along, to) / dot(along, along).max(f64::MIN_POSITIVE);
        let foot = self.at(share.clamp(0.0, 1.0));
        let step = [point[0] - foot[0], point[1] - foot[1]];
        dot(step, step)
    }
}

/// At least one segment.
pub(super) struct Segments(RTree<Segment>);

/// A point of one set, and its distance from another.
#[derive(Clone, Copy)]
pub(super) struct Stray {
    pub point: [f64; 2],
    pub distance: f64,
}

impl Segments {
    /// `None` if there is none.
    pub fn new(segments: Vec<Segment>) -> Option<Self> {
        (!segments.is_empty()).then(|| Self(RTree::bulk_load(segments)))
    }

    pub fn iter(&self) -> impl Iterator<Item = &Segment> {
        self.0.iter()
    }

    pub fn nearest(&self, point: [f64; 2], meter: &Meter) -> Outcome<&Segment> {
        meter.poll(SEARCH_WORK)?;
        Ok(self.0.nearest_neighbor(point).expect("there is a segment"))
    }

    /// A point of ours such that no other is more than `slack` of its distance farther from `other`. `slack` must be
    /// positive, and must not fall when the distance grows.
    pub fn farthest_from(
        &self,
        other: &Self,
        slack: impl Fn(f64) -> f64,
        meter: &Meter,
    ) -> Outcome<Stray> {
        let mut farthest = Stray {
            point: [0.0; 2],
            distance: -1.0,
        };
        let mut pending: Vec<Segment> = self.iter().copied().collect();
        // Halves wait for the next round, in which the greatest distance is better known.
        while !pending.is_empty() {
            let mut bounded = Vec::with_capacity(pending.len());
            for part in pending {
                let [a, b] = part.ends;
                let mut at_most = f64::INFINITY;
                for (point, opposite) in [(a, b), (b, a)] {
                    let nearest = other.nearest(point, meter)?;
                    let distance = nearest.distance(point);
                    if distance > farthest.distance {
                        farthest = Stray { point, distance };
                    }
                    // The distance from one segment is convex, so along `part` it is greatest at an end.
                    at_most = at_most.min(distance.max(nearest.distance(opposite)));
                }
                bounded.push((part, at_most));
            }
            bounded.retain(|(_, at_most)| *at_most > farthest.distance + slack(farthest.distance));
            let halves =
                |(part, _): (Segment, f64)| part.ends.map(|end| Segment::new([end, part.at(0.5)]));
            pending = bounded.into_iter().flat_map(halves).collect();
        }
        Ok(farthest)
    }
}
