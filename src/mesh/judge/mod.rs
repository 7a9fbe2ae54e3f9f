//! Judges another mesher's drawing against a certified mesh, by isotopy type and in exact arithmetic. It also
//! finds where they differ, and how far apart they are.

mod arrangement;
mod distance;
mod locate;
mod reading;
mod segments;
mod spot;
mod tracing;

use super::graph::{Drawing, Graph};
use super::{Mesh, Topology};
use crate::budget::{Meter, Outcome};
use crate::number::{Dyadic, Point, Rational, Rectangle};
use arrangement::{Stroke, clipped, floats};
pub use distance::Distance;
pub(crate) use distance::{Farthest, distance};
pub(crate) use locate::Surplus;
use locate::{Figure, Locator};
pub(crate) use reading::Flaw;
use reading::ReadGraph;
pub(crate) use spot::Spot;

/// A drawing as any mesher gave it, of which nothing is known. Start from [`Sketch::default`] and assign to the fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sketch {
    /// Vertices at the same place count as one.
    pub vertices: Vec<[Rational; 2]>,
    /// As indices of vertices.
    pub edges: Vec<[usize; 2]>,
    /// The vertices that it calls singular, if it says. Unless it does, it need not show a cusp or a corner.
    pub singular: Option<Vec<usize>>,
    /// The box that it says it is of.
    pub rectangle: Option<Rectangle>,
}

impl Sketch {
    /// Adds a path through these points. One that ends where it starts is closed, and a single point is isolated.
    pub fn add_polyline(&mut self, points: impl IntoIterator<Item = [Rational; 2]>) {
        let first = self.vertices.len();
        self.vertices.extend(points);
        self.edges
            .extend((first + 1..self.vertices.len()).map(|vertex| [vertex - 1, vertex]));
    }

    /// Its edges in the unit square, clipped to that. A vertex without an edge is a dot.
    fn strokes(
        &self,
        rectangle: &Rectangle,
        meter: &Meter,
    ) -> Outcome<impl Iterator<Item = Stroke>> {
        let points = in_unit_square(&self.vertices, rectangle, meter)?;
        let mut is_used = vec![false; points.len()];
        self.edges
            .iter()
            .flatten()
            .for_each(|&vertex| is_used[vertex] = true);
        let dots = (0..points.len())
            .filter(move |&vertex| !is_used[vertex])
            .map(|vertex| [vertex; 2]);
        let all = self.edges.iter().copied().chain(dots);
        Ok(all.filter_map(move |ends| clipped(ends.map(|vertex| points[vertex].clone()))))
    }

    /// For a picture: what is within the box, joined into paths where one edge follows on from another. A dot is a path
    /// whose points are equal.
    pub(crate) fn paths(&self, rectangle: &Rectangle) -> Vec<Vec<[f64; 2]>> {
        let (meter, mut paths) = (Meter::untimed(), Vec::<Vec<[f64; 2]>>::new());
        for ends in self.strokes(rectangle, &meter).into_iter().flatten() {
            let [from, to] = ends.each_ref().map(floats);
            match paths.last_mut().filter(|path| path.last() == Some(&from)) {
                Some(path) => path.push(to),
                None => paths.push(vec![from, to]),
            }
        }
        paths
    }
}

fn in_unit_square<'a>(
    points: impl IntoIterator<Item = &'a [Rational; 2]>,
    rectangle: &Rectangle,
    meter: &Meter,
) -> Outcome<Vec<[Rational; 2]>> {
    let (bounds, sides) = (rectangle.bounds(), rectangle.sides());
    let in_unit = |point: &[Rational; 2]| {
        meter.poll(500 + crate::number::words(point[0].numerator()).pow(2))?;
        Ok([0, 1].map(|k| (&point[k] - &bounds[2 * k]) / &sides[k]))
    };
    points.into_iter().map(in_unit).collect()
}

pub(crate) enum Verdict {
    Agrees,
    /// The first flaw with its place, and how many there are.
    Flawed(Flaw, Box<Spot>, usize),
    Differs(Box<Difference>),
}

pub(crate) struct Difference {
    pub found: Topology,
    pub expected: Topology,
    /// Singular points of the curve that the drawing lacks, and the other way round.
    pub missing: Surplus,
    pub extra: Surplus,
    /// The first of those, or else another place at which the two differ.
    pub spot: Spot,
}

/// A mesh in which singular points with two half-branches may pass for smooth ones.
struct Reference<'a> {
    graph: &'a Graph,
    singular: Vec<(u32, usize)>,
}

impl Drawing for Reference<'_> {
    type Coordinate = Dyadic;

    fn vertex_count(&self) -> u32 {
        self.graph.vertex_count()
    }

    fn point(&self, vertex: u32) -> Point {
        self.graph.point(vertex)
    }

    fn edges(&self) -> &[[u32; 2]] {
        &self.graph.edges
    }

    fn singular(&self) -> &[(u32, usize)] {
        &self.singular
    }
}

/// The sketch agrees if either of its readings does. A drawing does not show a cusp, so unless the sketch
/// says which points are singular, none is expected of it.
pub(crate) fn judge(sketch: &Sketch, certified: &Mesh, meter: &Meter) -> Outcome<Verdict> {
    let is_shown = |&(_, branches): &(u32, usize)| branches != 2 || sketch.singular.is_some();
    let reference = Reference {
        graph: certified.drawn(),
        singular: certified
            .drawn()
            .singular
            .iter()
            .copied()
            .filter(is_shown)
            .collect(),
    };
    let expected = Topology::of(&reference, true, false);
    let topology = |reading: &ReadGraph| {
        reading
            .flaws()
            .next()
            .is_none()
            .then(|| Topology::of(reading, true, false))
    };

    let exact = ReadGraph::exact(sketch, &certified.rectangle(), meter)?;
    if topology(&exact).as_ref() == Some(&expected) {
        return Ok(Verdict::Agrees);
    }
    let reading = exact.forgiving(meter)?;
    let found = topology(&reading);
    if found.as_ref() == Some(&expected) {
        return Ok(Verdict::Agrees);
    }

    let figure = |mesh: &Mesh| {
        let graph = mesh.drawn();
        let points =
            (0..graph.vertex_count()).map(|vertex| graph.point(vertex).map(|t| t.to_rational()));
        Figure::new(
            points.collect(),
            &graph.edges,
            graph.singular.iter().copied().filter(is_shown).collect(),
        )
    };
    let mut locator = Locator {
        drawn: reading.figure(),
        curve: figure(certified),
        rectangle: certified.rectangle(),
        meter,
    };
    let Some(found) = found else {
        let (flaw, point) = reading
            .flaws()
            .next()
            .expect("only a flaw leaves it without a topology");
        return Ok(Verdict::Flawed(
            flaw,
            Box::new(locator.spot(point)?),
            reading.flaws().count(),
        ));
    };
    let [missing, extra] = locator.singular_points()?;
    let spot = match missing.named.iter().chain(&extra.named).next() {
        Some((spot, _)) => spot.clone(),
        None => {
            // Only its singular points are sure to be where the curve's are.
            if let Some(fine) = certified.finer(locate::DEPTH) {
                locator.curve = figure(&fine);
            }
            locator.other_difference()?
        }
    };
    Ok(Verdict::Differs(Box::new(Difference {
        found,
        expected,
        missing,
        extra,
        spot,
    })))
}
