//! What a picture shows of a mesh: polylines and points in floating point, between 0 and 1.
//!
//! A mesh is isotopic to its curve, but need not be near it. So it is made again (`remesh`), finely, and for a whole curve
//! in a view that fits its features (`zoom`). Only if one of them would be lost are the axes stretched (`scales`).

mod remesh;
mod scales;
mod sphere;
mod zoom;

use std::collections::HashMap;

use super::algorithms::Fineness;
use super::graph::{Drawing, skeleton};
use super::{ArcLabel, Domain, Mesh, PointLabel};
use crate::budget::Outcome;
use crate::number::{Axis, Dyadic, Frame, Integer, Point, Rational, Rectangle};
use remesh::Remesher;
pub(super) use scales::Ticks;
use sphere::Sphere;

/// A loop that is narrower than this share of the picture, two points on paper, looks like a line.
const VISIBLE_LOOP: f64 = 1.0 / 100.0;
/// An arc that is shorter than this is hidden by the dots at its ends.
const VISIBLE_ARC: f64 = 1.0 / 200.0;

/// One in so many is many.
const MANY: usize = 4;

impl Mesh {
    /// Of the same box, with cells of about 2^-`depth` of it, if that can be had.
    pub(super) fn finer(&self, depth: usize) -> Option<Self> {
        /// A curve that is a hundred box widths long needs about so many for cells of a thousandth. Where squares need more, the
        /// cause is close branches, and rectangles are far cheaper.
        const MOST_BOXES: u64 = 400_000;
        let mut again = Remesher::new(self);
        again.budget.max_boxes = MOST_BOXES;
        again
            .evenly(&self.rectangle(), depth)
            .ok()
            .filter(|_| self.chart.is_none())
    }
}

/// Where the points of the plane are drawn.
pub(crate) enum View {
    Linear(Rectangle),
    /// The image of this frame, with these ticks evenly spaced.
    Stretched(Frame, [Ticks; 2]),
    Disc(Sphere),
}

impl View {
    /// Of a point of a mesh with this frame. A stretched view is of that very frame.
    fn place(&self, frame: &Frame, point: &Point) -> [f64; 2] {
        match self {
            Self::Stretched(_, scales) => [0, 1].map(|k| scales[k].place(&point[k])),
            Self::Linear(_) => {
                let actual = frame.apply(point);
                Axis::BOTH.map(|axis| self.share(axis, &actual[axis as usize]))
            }
            Self::Disc(sphere) => sphere.place(&frame.apply(point)),
        }
    }

    /// How far along its axis a coordinate is drawn. A disc has no axes.
    pub fn share(&self, axis: Axis, coordinate: &Rational) -> f64 {
        let k = axis as usize;
        let in_unit = |rectangle: &Rectangle| {
            (coordinate - &rectangle.bounds()[2 * k]) / &rectangle.sides()[k]
        };
        match self {
            Self::Linear(rectangle) => in_unit(rectangle).to_f64().value(),
            Self::Stretched(frame, scales) => {
                let places = scales[k].places();
                scales[k].place(&Dyadic::new(
                    (in_unit(&frame.rectangle()) * (Integer::ONE << places)).floor(),
                    places,
                ))
            }
            Self::Disc(..) => 0.0,
        }
    }
}

/// A maximal path. A cycle ends where it starts.
pub(crate) struct Trace {
    pub points: Vec<[f64; 2]>,
    /// Whether it is a cycle without a singular point.
    pub is_oval: bool,
    /// Whether it starts on the boundary of the box, and whether it ends there.
    pub is_loose: [bool; 2],
    pub label: Option<ArcLabel>,
}

/// A singular point.
pub(crate) struct Mark {
    pub place: [f64; 2],
    pub branches: usize,
    pub label: Option<PointLabel>,
    /// Whether it is in the set and an arc that ends there is not, or the other way round.
    pub differs_from_an_arc: bool,
}

pub(crate) struct Outline {
    pub view: View,
    pub traces: Vec<Trace>,
    pub marks: Vec<Mark>,
    /// Paths that together run once round the faces in the set.
    pub border: Vec<Vec<[f64; 2]>>,
    /// Whether the paths are short steps near the curve, which should be evened out.
    pub is_staircase: bool,
}

impl Outline {
    fn new(found: &Mesh, view: View) -> Self {
        let graph = found.drawn();
        let is_own_box =
            matches!(&view, View::Linear(rectangle) if *rectangle == found.rectangle());
        let place = |point: &Point| {
            if is_own_box {
                point.each_ref().map(Dyadic::to_f64)
            } else {
                view.place(&found.frame, point)
            }
        };
        let (mut edge_labels, mut point_labels) = (HashMap::new(), &[][..]);
        if let Some((edges, points)) = found.labels() {
            edge_labels.extend(
                graph
                    .edges
                    .iter()
                    .map(|&[a, b]| [a.min(b), a.max(b)])
                    .zip(edges),
            );
            point_labels = points;
        }
        let mark = |(number, &(vertex, branches))| Mark {
            place: place(&graph.point(vertex)),
            branches,
            label: point_labels.get::<usize>(number).cloned(),
            differs_from_an_arc: false,
        };
        let mut marks: Vec<Mark> = graph.singular.iter().enumerate().map(mark).collect();
        let mut traces = Vec::new();
        for path in skeleton::arcs(graph) {
            let label = edge_labels
                .get(&[path[0].min(path[1]), path[0].max(path[1])])
                .copied();
            let ends = [path[0], path[path.len() - 1]];
            let singular_ends = ends.map(|end| {
                graph
                    .singular
                    .binary_search_by_key(&end, |point| point.0)
                    .ok()
            });
            for number in singular_ends.into_iter().flatten() {
                let own = marks[number].label.as_ref().map(|label| label.is_in_set);
                marks[number].differs_from_an_arc |= own != label.map(|label| label.is_in_set);
            }
            traces.push(Trace {
                points: path
                    .iter()
                    .map(|&vertex| place(&graph.point(vertex)))
                    .collect(),
                is_oval: ends[0] == ends[1] && singular_ends[0].is_none(),
                is_loose: singular_ends.map(|end| end.is_none() && ends[0] != ends[1]),
                label: label.cloned(),
            });
        }
        let border = found.set.iter().flat_map(|set| set.border(&found.graph));
        let border = border
            .map(|path| path.iter().map(place).collect())
            .collect();
        Self {
            view,
            traces,
            marks,
            border,
            is_staircase: false,
        }
    }

    /// Of the mesh as it is.
    pub fn of(found: &Mesh) -> Self {
        Self::new(found.chart(), View::Linear(found.chart().rectangle()))
    }

    /// Of a finer mesh, with cells of 2^-`depth` of the picture, if that can be had.
    pub fn finer(found: &Mesh, depth: usize) -> Self {
        let again = Remesher::new(found);
        let in_box = |rectangle: &Rectangle| {
            let fine = again.evenly(rectangle, depth).ok()?;
            let is_whole =
                *rectangle == again.shown.rectangle() || zoom::shows_the_same(&fine, again.shown);
            is_whole.then(|| Self {
                is_staircase: true,
                ..Self::new(&fine, View::Linear(fine.rectangle()))
            })
        };
        let own_box = again.shown.rectangle();
        if found.domain.rectangle().is_some() {
            return in_box(&own_box).unwrap_or_else(|| Self::of(found));
        }
        let [true_to_shape, fitted] =
            zoom::views(&again).unwrap_or([own_box.clone(), own_box.clone()]);
        let is_disc = found.domain == Domain::Projective;
        let tilt = found.chart.as_ref().map_or([0; 2], |chart| chart.tilt);
        let attempts: [&dyn Fn() -> Option<Self>; 3] = [
            &|| {
                if is_disc {
                    Self::on_disc(&again, Sphere::new(&true_to_shape, tilt)).ok()
                } else {
                    in_box(&true_to_shape).or_else(|| in_box(&own_box))
                }
            },
            &|| in_box(&fitted),
            &|| Self::on_scales(&again).ok(),
        ];
        // A view that distorts more is worth that only if it saves many of the features that are lost.
        let mut best: Option<(usize, Self)> = None;
        for attempt in attempts {
            let outline = best
                .as_ref()
                .is_none_or(|(hidden, _)| *hidden > 0)
                .then(attempt)
                .flatten();
            let rated = outline.map(|outline| (outline.hidden_features(), outline));
            if let Some(rated) = rated.filter(|(hidden, _)| {
                best.as_ref()
                    .is_none_or(|(before, _)| MANY * (before - hidden.min(before)) > *before)
            }) {
                best = Some(rated);
            }
        }
        best.map_or_else(|| Self::of(found), |(_, outline)| outline)
    }

    /// Loops that are too narrow to see. Arcs that are too short count only if many are, since a few crossings that crowd
    /// are no reason to bend every line.
    fn hidden_features(&self) -> usize {
        let (mut loops, mut arcs) = (0, 0);
        for path in self.traces.iter().map(|trace| &trace.points) {
            let [width, height] = [0, 1].map(|k| {
                let values = || path.iter().map(|point| point[k]);
                values().fold(0.0, f64::max) - values().fold(1.0, f64::min)
            });
            // An arc that is too short for floating point also seems to end where it starts.
            let is_loop = path[0] == path[path.len() - 1];
            loops += usize::from(is_loop && width.min(height) < VISIBLE_LOOP);
            arcs += usize::from(!is_loop && width.max(height) < VISIBLE_ARC);
        }
        loops
            + if MANY * arcs >= self.traces.len() {
                arcs
            } else {
                0
            }
    }

    fn on_scales(again: &Remesher) -> Outcome<Self> {
        let placed = again.place(&again.shown.rectangle())?;
        let by_rank =
            |axis| Ticks::by_turning_points(&placed.curves, &again.shown.graph, axis, &again.meter);
        let by_rank = [by_rank(Axis::X)?, by_rank(Axis::Y)?];
        let rough = again.with_rectangles(&placed, Fineness::Scales(&by_rank))?;
        let scales = Axis::BOTH.map(|axis| by_rank[axis as usize].by_features(rough.drawn(), axis));
        let fine = again.with_rectangles(&placed, Fineness::Scales(&scales))?;
        Ok(Self::new(
            &fine,
            View::Stretched(fine.frame.clone(), scales),
        ))
    }

    fn on_disc(again: &Remesher, sphere: Sphere) -> Outcome<Self> {
        /// So many radii from the centre, a point is within a tenth of a point on paper of the rim.
        const REACH: u16 = 1024;
        let Sphere {
            foot: centre,
            radius,
            ..
        } = &sphere;
        let (own_box, reach) = (again.shown.rectangle(), radius * Rational::from(REACH));
        let [[xmin, xmax], [ymin, ymax]] = [0, 1].map(|k| {
            let [low, high] = [2 * k, 2 * k + 1].map(|at| own_box.bounds()[at].clone());
            [low.min(&centre[k] - &reach), high.max(&centre[k] + &reach)]
        });
        let placed =
            again.place(&Rectangle::new(xmin, xmax, ymin, ymax).expect("it holds another box"))?;
        let meshed = placed.curves[0].frame.rectangle();
        let scales = [0, 1].map(|k| {
            let (start, side) = (&meshed.bounds()[2 * k], &meshed.sides()[k]);
            Ticks::widening(
                &((&centre[k] - start) / side),
                &(radius / side),
                f64::from(REACH),
            )
        });
        let fine = again.with_rectangles(&placed, Fineness::Scales(&scales))?;
        Ok(Self::new(&fine, View::Disc(sphere)))
    }

    /// The leaves of the mesh that this is an outline of, as two opposite corners, and whether the curve may meet them.
    /// Boxes narrower than 2^-`depth` are not looked into.
    pub fn cells(&self, found: &Mesh, depth: u32) -> Vec<([[f64; 2]; 2], bool)> {
        let corners = |crate::number::Rect([x, y])| {
            [[x.lo, y.lo], [x.hi, y.hi]].map(|corner| {
                self.view
                    .place(&found.frame, &corner)
                    .map(|t| t.clamp(0.0, 1.0))
            })
        };
        let leaves = found.graph.subdivision.leaves(depth).into_iter();
        let cells = leaves.map(|(rect, is_kept)| (corners(rect), is_kept));
        cells
            .filter(|([low, high], _)| low[0] < high[0] && low[1] < high[1])
            .collect()
    }
}
