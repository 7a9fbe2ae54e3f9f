//! What a picture shows of a mesh: polylines and points in floating point, between 0 and 1.

use super::algorithms::mesh_on_scales;
use super::graph::{Drawing, Graph, skeleton};
use super::scales::Ticks;
use super::{Algorithm, Boundary, Mesh, Run, Settings, mesh};
use crate::budget::{Budget, Meter, Outcome};
use crate::enclosure::Curve;
use crate::input::Polynomial;
use crate::number::{Axis, Dyadic, Point, Rational};

/// An arc that spans less than this of the box, either way, cannot be made out.
const VISIBLE: f64 = 1.0 / 64.0;
/// Cells of this depth show whether an arc is visible.
const ROUGH_DEPTH: usize = 8;

pub(crate) struct Outline {
    /// Each maximal path. A cycle ends where it starts.
    pub paths: Vec<Vec<[f64; 2]>>,
    pub singular: Vec<[f64; 2]>,
    /// Whether the paths are a staircase of short steps, which should be evened out.
    pub is_staircase: bool,
    /// For x and for y, unless they are linear.
    scales: Option<[Ticks; 2]>,
}

impl Outline {
    fn new(graph: &Graph, scales: Option<[Ticks; 2]>, is_staircase: bool) -> Self {
        let mut outline = Self {
            paths: Vec::new(),
            singular: Vec::new(),
            is_staircase,
            scales,
        };
        let path = |arc: &Vec<u32>| {
            arc.iter()
                .map(|&vertex| outline.place(&graph.point(vertex)))
                .collect()
        };
        outline.paths = skeleton::arcs(graph).iter().map(path).collect();
        outline.singular = graph
            .singular
            .iter()
            .map(|(vertex, _)| outline.place(&graph.point(*vertex)))
            .collect();
        outline
    }

    /// Of the mesh as it is.
    pub fn of(found: &Mesh) -> Self {
        Self::new(&found.graph, None, false)
    }

    /// Of a finer mesh of the same box, with cells of 2^-`depth` of it, if that can be had. A whole curve with
    /// features too small to see gets scales on which they all show.
    pub fn finer(found: &Mesh, settings: &Settings, depth: usize) -> Self {
        let budget = Budget {
            timeout: settings.budget.timeout,
            max_memory: settings.budget.max_memory,
            ..Budget::default()
        };
        let has_quadtree = found.algorithm(settings).profile().test.is_some();
        let is_exact = settings.effective_boundary() == Boundary::Exact;
        let linear = |depth: usize| {
            let (f, rectangle) = (
                Polynomial::of(found.square_free_part.clone()),
                found.rectangle(),
            );
            let settings = Settings {
                algorithm: if has_quadtree {
                    Algorithm::Pv
                } else {
                    Algorithm::Hybrid
                },
                boundary: if is_exact {
                    Boundary::Exact
                } else {
                    Boundary::None
                },
                epsilon: Some(rectangle.longer_side() / Rational::from(1u32 << (depth - 2))),
                budget,
                ..Settings::default()
            };
            mesh(&f, &rectangle, &settings)
                .ok()
                .map(|fine| Self::new(&fine.graph, None, true))
        };
        let needs_scales = found.domain.rectangle().is_none()
            && linear(ROUGH_DEPTH).is_none_or(|rough| rough.hides_a_feature());
        let on_scales = needs_scales
            .then(|| Self::on_scales(found, budget).ok())
            .flatten();
        on_scales
            .or_else(|| linear(depth))
            .unwrap_or_else(|| Self::of(found))
    }

    fn hides_a_feature(&self) -> bool {
        self.paths.iter().any(|path| {
            let extent = |k: usize| {
                let values = || path.iter().map(|point| point[k]);
                values().fold(0.0, f64::max) - values().fold(1.0, f64::min)
            };
            let is_closed = path[0] == path[path.len() - 1];
            (if is_closed {
                extent(0).min(extent(1))
            } else {
                extent(0).max(extent(1))
            }) < VISIBLE
        })
    }

    fn on_scales(found: &Mesh, budget: Budget) -> Outcome<Self> {
        let (settings, meter, rectangle) =
            (Settings::default(), Meter::new(budget), found.rectangle());
        let curve =
            Curve::new(found.square_free_part.clone(), &rectangle, true).in_whole_box(&rectangle);
        let [x, y] = Axis::BOTH.map(|axis| Ticks::by_turning_points(&curve, axis, &meter));
        let by_rank = [x?, y?];
        let rough = mesh_on_scales(&mut Run::new(&settings, &meter), &curve, &by_rank)?;
        let scales = Axis::BOTH.map(|axis| by_rank[axis as usize].by_features(&rough, axis));
        let graph = mesh_on_scales(&mut Run::new(&settings, &meter), &curve, &scales)?;
        Ok(Self::new(&graph, Some(scales), false))
    }

    pub fn is_linear(&self) -> bool {
        self.scales.is_none()
    }

    fn place(&self, point: &Point) -> [f64; 2] {
        [0, 1].map(|k| {
            self.scales
                .as_ref()
                .map_or_else(|| point[k].to_f64(), |scales| scales[k].place(&point[k]))
        })
    }

    /// The user's x and y that are drawn so many `eighths` along their axes.
    pub fn coordinates_at(&self, found: &Mesh, eighths: u8) -> [Rational; 2] {
        let linear = Dyadic::new(eighths, 3);
        found.frame.apply(&[0, 1].map(|k| {
            self.scales
                .as_ref()
                .map_or(&linear, |scales| scales[k].at(linear.to_f64()))
                .clone()
        }))
    }

    /// The leaves of a mesh of the same box, as two opposite corners, and whether the curve may meet them.
    /// Boxes narrower than 2^-`depth` are not looked into.
    pub fn cells(&self, found: &Mesh, depth: u32) -> Vec<([[f64; 2]; 2], bool)> {
        let corners = |crate::number::Rect([x, y])| {
            [[x.lo, y.lo], [x.hi, y.hi]].map(|corner| self.place(&corner))
        };
        found
            .graph
            .subdivision
            .leaves(depth)
            .into_iter()
            .map(|(rect, is_kept)| (corners(rect), is_kept))
            .collect()
    }
}
