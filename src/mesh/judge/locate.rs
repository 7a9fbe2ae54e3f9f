//! Finds where a drawing differs from its curve, once it is proved that they do.
//!
//! No verdict rests on this. Isotopy says nothing of places, so features are paired by how near they are, and a drawing that
//! is far from its curve everywhere may be blamed in the wrong place.

use rstar::primitives::GeomWithData;
use rstar::{PointDistance, RTree};

use super::arrangement::{RationalPoint, floats, is_on_boundary};
use super::segments::{Segment, Segments};
use super::spot::Spot;
use crate::budget::{Meter, Outcome};
use crate::mesh::graph::skeleton::Partition;
use crate::number::{Rational, Rectangle};

/// The depth of the cells with which the curve is drawn for comparison.
pub(super) const DEPTH: usize = 10;
/// That drawing is within about this of the curve.
const BLUR: f64 = 2.0 / (1 << DEPTH) as f64;
/// An oval up to this size is a fault by itself. A larger one is more likely half of one that was cut in two.
const SMALL_OVAL: f64 = 1.0 / 16.0;
/// So many missing or extra singular points get a place of their own.
const NAMED_POINTS: usize = 3;

/// A plane graph in the unit square.
pub(super) struct Figure {
    points: Vec<RationalPoint>,
    singular: Vec<(u32, usize)>,
    /// For each vertex, one that stands for its component.
    components: Vec<usize>,
    /// Tagged with that.
    segments: Option<Segments>,
}

/// Singular points that one figure has and the other lacks: the first few with their half-branches, and how many there are.
pub(crate) struct Surplus {
    pub named: Vec<(Spot, usize)>,
    pub count: usize,
}

/// Something to be paired with another of its `kind`.
struct Feature {
    kind: usize,
    /// Two opposite corners of what it covers.
    corners: [RationalPoint; 2],
}

impl Feature {
    fn at(point: &RationalPoint, kind: usize) -> Self {
        Self {
            kind,
            corners: [point.clone(), point.clone()],
        }
    }

    fn centre(&self) -> RationalPoint {
        [0, 1].map(|k| (&self.corners[0][k] + &self.corners[1][k]) / Rational::from(2))
    }

    fn size(&self) -> f64 {
        let [width, height] = floats(&[0, 1].map(|k| &self.corners[1][k] - &self.corners[0][k]));
        width.max(height)
    }

    fn key(&self) -> [f64; 4] {
        let [[a, b], [c, d]] = self.corners.each_ref().map(floats);
        [a, b, c, d]
    }
}

/// Those of `own` that are left when each of `others` has taken the nearest of its kind. The best fits choose first.
fn unpaired<'a>(own: &'a [Feature], others: &[Feature]) -> Vec<&'a Feature> {
    let mut kinds: Vec<usize> = own.iter().map(|feature| feature.kind).collect();
    kinds.sort_unstable();
    kinds.dedup();
    let mut left = Vec::new();
    for kind in kinds {
        let candidates = own
            .iter()
            .enumerate()
            .filter(|(_, feature)| feature.kind == kind);
        let mut free = RTree::bulk_load(
            candidates
                .map(|(index, feature)| GeomWithData::new(feature.key(), index))
                .collect(),
        );
        let misfit = |key: [f64; 4]| {
            (
                free.nearest_neighbor(key)
                    .map_or(0.0, |nearest| nearest.distance_2(&key)),
                key,
            )
        };
        let mut takers: Vec<_> = others
            .iter()
            .filter(|other| other.kind == kind)
            .map(Feature::key)
            .map(misfit)
            .collect();
        takers.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, key) in takers {
            free.pop_nearest_neighbor(key);
        }
        left.extend(free.iter().map(|point| point.data));
    }
    let mut left: Vec<&Feature> = left.into_iter().map(|index| &own[index]).collect();
    left.sort_by(|a, b| a.corners.cmp(&b.corners));
    left
}

impl Figure {
    pub fn new(
        points: Vec<RationalPoint>,
        edges: &[[u32; 2]],
        singular: Vec<(u32, usize)>,
    ) -> Self {
        let mut partition = Partition::new(points.len());
        edges
            .iter()
            .for_each(|&[a, b]| partition.join(a as usize, b as usize));
        let components: Vec<usize> = (0..points.len())
            .map(|vertex| partition.find(vertex))
            .collect();
        let dots = singular
            .iter()
            .filter(|point| point.1 == 0)
            .map(|point| [point.0; 2]);
        let segment = |ends: [u32; 2]| Segment {
            ends: ends.map(|end| floats(&points[end as usize])),
            tag: components[ends[0] as usize] as u32,
        };
        let segments = Segments::new(edges.iter().copied().chain(dots).map(segment).collect());
        Self {
            points,
            singular,
            components,
            segments,
        }
    }

    fn singular_points(&self) -> Vec<Feature> {
        self.singular
            .iter()
            .map(|&(vertex, branches)| Feature::at(&self.points[vertex as usize], branches))
            .collect()
    }

    fn crossings(&self) -> Vec<Feature> {
        self.points
            .iter()
            .filter(|point| is_on_boundary(point))
            .map(|point| Feature::at(point, 0))
            .collect()
    }

    fn ovals(&self) -> Vec<Feature> {
        let mut ovals: Vec<Option<Feature>> = self.points.iter().map(|_| None).collect();
        for (point, &component) in self.points.iter().zip(&self.components) {
            let [low, high] = &mut ovals[component]
                .get_or_insert_with(|| Feature::at(point, 0))
                .corners;
            *low = [0, 1].map(|k| (&low[k]).min(&point[k]).clone());
            *high = [0, 1].map(|k| (&high[k]).max(&point[k]).clone());
        }
        let crossings =
            (0..self.points.len()).filter(|&vertex| is_on_boundary(&self.points[vertex]));
        for vertex in crossings.chain(self.singular.iter().map(|point| point.0 as usize)) {
            ovals[self.components[vertex]] = None;
        }
        ovals.into_iter().flatten().collect()
    }
}

pub(super) struct Locator<'a> {
    pub drawn: Figure,
    pub curve: Figure,
    pub rectangle: Rectangle,
    pub meter: &'a Meter,
}

impl Locator<'_> {
    /// The singular points that are missing, and those that are extra.
    pub fn singular_points(&self) -> Outcome<[Surplus; 2]> {
        let (curve, drawn) = (self.curve.singular_points(), self.drawn.singular_points());
        let surplus = |left: Vec<&Feature>| {
            let first = &left[..left.len().min(NAMED_POINTS)];
            let named = first.iter().map(|point| {
                Ok((
                    self.singular_spot(point, curve.iter().chain(&drawn))?,
                    point.kind,
                ))
            });
            Ok(Surplus {
                named: named.collect::<Outcome<_>>()?,
                count: left.len(),
            })
        };
        Ok([
            surplus(unpaired(&curve, &drawn))?,
            surplus(unpaired(&drawn, &curve))?,
        ])
    }

    /// For figures whose singular points agree. The more telling kinds of place come first.
    pub fn other_difference(&self) -> Outcome<Spot> {
        let odd_ones = |features: fn(&Figure) -> Vec<Feature>| {
            let (curve, drawn) = (features(&self.curve), features(&self.drawn));
            let left = unpaired(&curve, &drawn)
                .into_iter()
                .chain(unpaired(&drawn, &curve));
            left.map(|feature| (feature.centre(), feature.size()))
                .min_by(|a, b| a.1.total_cmp(&b.1))
        };
        if let Some((crossing, _)) = odd_ones(Figure::crossings) {
            return self.spot(&crossing);
        }
        let oval = odd_ones(Figure::ovals);
        let around =
            |(centre, size): &(RationalPoint, f64)| Spot::at(centre, size / 2.0, &self.rectangle);
        let (Some(drawn), Some(curve)) = (&self.drawn.segments, &self.curve.segments) else {
            // Without a singular point or a crossing, the figure that is not empty has an oval.
            return Ok(oval
                .as_ref()
                .map_or_else(|| Spot::near([0.5; 2], 1.0, &self.rectangle), around));
        };
        if let Some(small) = oval.as_ref().filter(|(_, size)| *size <= SMALL_OVAL) {
            return Ok(around(small));
        }
        let [ours, theirs] = [(curve, drawn), (drawn, curve)]
            .map(|(own, other)| own.farthest_from(other, |_| BLUR, self.meter));
        let farthest = std::cmp::max_by(ours?, theirs?, |a, b| a.distance.total_cmp(&b.distance));
        let jumps = [self.jump(drawn, curve)?, self.jump(curve, drawn)?];
        match jumps
            .into_iter()
            .flatten()
            .min_by(|a, b| a.1.total_cmp(&b.1))
        {
            // What is far from the other figure is wrong for certain.
            Some((point, _)) if farthest.distance <= SMALL_OVAL => {
                Ok(Spot::near(point, self.coarseness(point)?, &self.rectangle))
            }
            _ => Ok(Spot::near(
                farthest.point,
                farthest.distance.max(BLUR),
                &self.rectangle,
            )),
        }
    }

    /// A point at which `own` passes from one component of `other` to another, with its distance from them. There one figure
    /// joins what the other keeps apart. Of several it is the nearest.
    fn jump(&self, own: &Segments, other: &Segments) -> Outcome<Option<([f64; 2], f64)>> {
        let mut best: Option<([f64; 2], f64)> = None;
        for segment in own.iter() {
            let steps = (segment.length() / BLUR).ceil().max(1.0);
            let mut last = None;
            for point in (0..=steps as usize).map(|step| segment.at(step as f64 / steps)) {
                let nearest = other.nearest(point, self.meter)?;
                let (has_jumped, distance) = (
                    last.replace(nearest.tag)
                        .is_some_and(|tag| tag != nearest.tag),
                    nearest.distance(point),
                );
                if has_jumped && best.is_none_or(|(_, least)| distance < least) {
                    best = Some((point, distance));
                }
            }
        }
        Ok(best)
    }

    /// The scale on which the drawing can be seen beside a point: its distance, or the length of its nearest edge.
    fn coarseness(&self, point: [f64; 2]) -> Outcome<f64> {
        let Some(drawn) = &self.drawn.segments else {
            return Ok(f64::INFINITY);
        };
        let nearest = drawn.nearest(point, self.meter)?;
        // An isolated point or a sliver of an edge gives no scale on which its surroundings can be seen.
        Ok(nearest.distance(point).max(nearest.length()).max(BLUR))
    }

    /// For a fault at a point, on the scale of the drawing there.
    pub fn spot(&self, point: &RationalPoint) -> Outcome<Spot> {
        Ok(Spot::at(
            point,
            self.coarseness(floats(point))?,
            &self.rectangle,
        ))
    }

    /// The same, or on the scale of its distance from one of the `others`, if the two would look like one point.
    fn singular_spot<'a>(
        &self,
        point: &Feature,
        others: impl Iterator<Item = &'a Feature>,
    ) -> Outcome<Spot> {
        /// A place is printed to about this share of its scale.
        const RESOLUTION: f64 = 1.0 / 50.0;
        /// A singular vertex of a certified mesh is within 2^-40 of its point, so a smaller gap may be none.
        const VERTEX_ERROR: f64 = 1e-11;
        let (centre, scale) = (
            point.centre(),
            self.coarseness(floats(&point.centre()))?.min(1.0),
        );
        let gap = |other: &Feature| {
            let [x, y] = floats(&[0, 1].map(|k| &other.corners[0][k] - &centre[k]));
            x.abs().max(y.abs())
        };
        let gaps = others
            .map(gap)
            .filter(|&gap| VERTEX_ERROR < gap && gap < RESOLUTION * scale.min(SMALL_OVAL));
        Ok(Spot::at(
            &centre,
            gaps.fold(scale, f64::min),
            &self.rectangle,
        ))
    }
}
