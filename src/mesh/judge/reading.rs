//! The two readings of another mesher's drawing: as it is, and with rounding errors forgiven.

use std::collections::HashMap;

use super::arrangement::{Arrangement, RationalPoint, Stroke, clipped, floats, is_on_boundary};
use super::locate::Figure;
use super::{Sketch, in_unit_square};
use crate::budget::{Meter, Outcome};
use crate::mesh::graph::Drawing;
use crate::number::{Rational, Rectangle};

/// What counts as a rounding error, in box widths. It is a few units in the last place of single precision.
const ROUNDING: f64 = 1e-6;

/// A plane graph in the unit square, which may still have loose ends.
pub(super) struct ReadGraph {
    graph: Arrangement,
    /// The points that the mesher calls singular.
    marks: Vec<RationalPoint>,
    /// Those, and every inner vertex whose degree is not 1 or 2.
    singular: Vec<(u32, usize)>,
}

/// Why a reading is not the drawing of any curve in the box.
pub(crate) enum Flaw {
    LooseEnd,
    TouchesBoundary,
    ReachesCorner,
    /// It has too many crossings to be read.
    Scribble,
}

impl ReadGraph {
    pub fn exact(sketch: &Sketch, rectangle: &Rectangle, meter: &Meter) -> Outcome<Self> {
        let marks = sketch
            .singular
            .iter()
            .flatten()
            .map(|&vertex| &sketch.vertices[vertex]);
        Self::new(
            sketch.strokes(rectangle, meter)?,
            in_unit_square(marks, rectangle, meter)?,
            meter,
        )
    }

    pub fn figure(&self) -> Figure {
        Figure::new(
            self.graph.points.clone(),
            &self.graph.edges,
            self.singular.clone(),
        )
    }

    /// From segments that are clipped.
    fn new(
        segments: impl Iterator<Item = Stroke>,
        marks: Vec<RationalPoint>,
        meter: &Meter,
    ) -> Outcome<Self> {
        let graph = Arrangement::of(segments.collect(), meter)?;
        let mut is_marked = vec![false; graph.points.len()];
        marks
            .iter()
            .filter_map(|mark| graph.numbers.get(mark))
            .for_each(|&vertex| is_marked[vertex as usize] = true);
        let is_singular = |&(vertex, degree): &(u32, usize)| {
            let vertex = vertex as usize;
            (degree == 0 || degree > 2 || (degree == 2 && is_marked[vertex]))
                && !is_on_boundary(&graph.points[vertex])
        };
        let singular = (0..).zip(graph.degrees()).filter(is_singular).collect();
        Ok(Self {
            graph,
            marks,
            singular,
        })
    }

    /// A loose end within a rounding error of the boundary moves onto it. Then whatever is within a rounding
    /// error of a loose end or a singular point moves there.
    pub fn forgiving(self, meter: &Meter) -> Outcome<Self> {
        if self.graph.scribble.is_some() {
            return Ok(self);
        }
        let (mut points, degrees) = (self.graph.points.clone(), self.graph.degrees());
        let loose: Vec<usize> = (0..points.len())
            .filter(|&vertex| degrees[vertex] == 1)
            .collect();
        loose
            .iter()
            .for_each(|&vertex| move_onto_boundary(&mut points[vertex]));

        // Those on the boundary come first, so that nothing draws them off it.
        let (on_boundary, inner): (Vec<usize>, Vec<usize>) = loose
            .into_iter()
            .partition(|&vertex| is_on_boundary(&points[vertex]));
        let mut magnets = Magnets::default();
        for vertex in on_boundary
            .into_iter()
            .chain(inner)
            .chain(self.singular.iter().map(|point| point.0 as usize))
        {
            magnets.add(&points[vertex]);
        }
        let moved: Vec<RationalPoint> = points
            .iter()
            .map(|point| magnets.near(point).unwrap_or(point).clone())
            .collect();
        let edges = self
            .graph
            .edges
            .iter()
            .map(|edge| edge.map(|vertex| moved[vertex as usize].clone()));
        let dots = self
            .singular
            .iter()
            .map(|point| [(); 2].map(|()| moved[point.0 as usize].clone()));
        let marks = self
            .marks
            .iter()
            .map(|mark| magnets.near(mark).unwrap_or(mark).clone());
        Self::new(
            edges.chain(dots).filter_map(clipped),
            marks.collect(),
            meter,
        )
    }

    /// The flaws, each with its place.
    pub fn flaws(&self) -> impl Iterator<Item = (Flaw, &RationalPoint)> {
        let scribble = self
            .graph
            .scribble
            .iter()
            .map(|point| (Flaw::Scribble, point));
        self.graph
            .points
            .iter()
            .zip(self.graph.degrees())
            .filter_map(|(point, degree)| {
                let flaw = match (is_on_boundary(point), degree) {
                    _ if point.iter().all(|t| t.is_zero() || t.is_one()) => Flaw::ReachesCorner,
                    (true, 2..) => Flaw::TouchesBoundary,
                    (false, 1) => Flaw::LooseEnd,
                    _ => return None,
                };
                Some((flaw, point))
            })
            .chain(scribble)
    }
}

fn move_onto_boundary(point: &mut RationalPoint) {
    let place = floats(point);
    let sides = [(0, 0u8), (0, 1), (1, 0), (1, 1)]
        .map(|(k, level)| ((place[k] - f64::from(level)).abs(), k, level));
    if let Some((0.0..=ROUNDING, k, level)) = sides.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)) {
        point[k] = level.into();
    }
}

/// Points more than a rounding error apart, in a grid of that width.
#[derive(Default)]
struct Magnets(HashMap<[i64; 2], (RationalPoint, [f64; 2])>);

impl Magnets {
    fn add(&mut self, point: &RationalPoint) {
        if self.near(point).is_none() {
            let place = floats(point);
            self.0
                .insert(place.map(|t| (t / ROUNDING) as i64), (point.clone(), place));
        }
    }

    fn near(&self, point: &RationalPoint) -> Option<&RationalPoint> {
        let place = floats(point);
        let [column, row] = place.map(|t| (t / ROUNDING) as i64);
        let cells = [0, -1, 1]
            .into_iter()
            .flat_map(|i| [0, -1, 1].map(|j| [column.saturating_add(i), row.saturating_add(j)]));
        let mut magnets = cells.filter_map(|cell| self.0.get(&cell));
        magnets
            .find(|(_, own)| (0..2).all(|k| (own[k] - place[k]).abs() <= ROUNDING))
            .map(|(magnet, _)| magnet)
    }
}

/// For a reading without flaws.
impl Drawing for ReadGraph {
    type Coordinate = Rational;

    fn vertex_count(&self) -> u32 {
        self.graph.points.len() as u32
    }

    fn point(&self, vertex: u32) -> RationalPoint {
        self.graph.points[vertex as usize].clone()
    }

    fn edges(&self) -> &[[u32; 2]] {
        &self.graph.edges
    }

    fn singular(&self) -> &[(u32, usize)] {
        &self.singular
    }
}
