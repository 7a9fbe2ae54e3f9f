//! Formulas, meshes, ranges and the judge.

use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyDict};

use super::method::Method;
use super::numbers::{Exact, domain, floats, pair, rectangle};
use super::work::{briefly, patiently};
use super::{bad_input, exception};
use crate::{
    Algorithm, BoundsOptions, Expression, Names, PictureFormat, PictureOptions, Polynomial, Sketch,
    Verification, mesh_formula,
};

/// As (i, j, c).
type Terms = Vec<(usize, usize, Exact)>;

fn expression(terms: Terms) -> Expression {
    Expression::from_terms(terms.into_iter().map(|(i, j, Exact(c))| (i, j, c)))
}

pub(super) fn names(variables: Vec<String>, values: Vec<(String, Exact)>) -> Names {
    Names {
        variables,
        values: values
            .into_iter()
            .map(|(name, Exact(value))| (name, value))
            .collect(),
    }
}

#[pyclass(frozen, module = "curvebench._native")]
pub(super) struct Formula(crate::Formula);

#[pymethods]
impl Formula {
    #[staticmethod]
    fn parse(
        py: Python,
        text: &str,
        variables: Vec<String>,
        values: Vec<(String, Exact)>,
    ) -> PyResult<Self> {
        let names = names(variables, values);
        briefly(py, || crate::Formula::parse_with(text, &names))?
            .map(Self)
            .map_err(bad_input)
    }

    #[staticmethod]
    fn from_terms(py: Python, terms: Terms) -> PyResult<Self> {
        let polynomial = briefly(py, || Polynomial::try_from(&expression(terms)))?;
        polynomial
            .map(|polynomial| Self(polynomial.into()))
            .map_err(bad_input)
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn curves(&self) -> Vec<String> {
        self.0.curves()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }
}

#[pyclass(frozen, module = "curvebench._native")]
pub(super) struct Mesh(crate::Mesh);

/// A dict with these fields of a struct, under their own names, and then further entries.
macro_rules! fields {
    ($py:expr, $from:expr, [$($field:ident),*] $(, $key:literal => $value:expr)*) => {{
        let dict = PyDict::new($py);
        $(dict.set_item(stringify!($field), $from.$field)?;)*
        $(dict.set_item($key, $value)?;)*
        dict
    }};
}

/// Its vertices, the faces to its left and right, its curves, and whether it is in the set.
type ArcTuple = (Vec<usize>, (usize, usize), Vec<usize>, bool);
/// Its point, its signs, whether it is in the set, its arcs, and its parent.
type FaceTuple = (
    (Exact, Exact),
    Vec<Option<i8>>,
    bool,
    Vec<usize>,
    Option<usize>,
);

#[pymethods]
impl Mesh {
    #[new]
    fn new(
        py: Python,
        formula: &Formula,
        region: &Bound<PyAny>,
        method: &Method,
    ) -> PyResult<Self> {
        let (domain, mut settings) = (domain(region)?, method.settings.clone());
        if method.allows_auto {
            settings.algorithm = Algorithm::Auto;
        }
        method
            .attempt(py, || mesh_formula(&formula.0, &domain, &settings))
            .map(Self)
    }

    fn summary<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (found, counts) = (&self.0, self.0.counts());
        let [xmin, xmax, ymin, ymax] = found.rectangle().bounds().clone().map(Exact);
        Ok(
            fields!(py, counts, [boxes, depth, parts], "seconds" => counts.time.as_secs_f64(), "certified" => found.is_certified(),
            "grown" => found.is_grown(), "box" => (xmin, xmax, ymin, ymax)),
        )
    }

    fn topology<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let found = briefly(py, || self.0.topology())?;
        Ok(fields!(
            py,
            found,
            [
                components,
                ovals,
                boundary_crossings,
                branches,
                isotopy,
                regions,
                scheme,
                projective_components,
                projective_regions,
                set_components,
                intersections
            ]
        ))
    }

    fn bounds<'py>(
        &self,
        py: Python<'py>,
        local_bounds: bool,
        true_values: bool,
    ) -> PyResult<Bound<'py, PyDict>> {
        let found = patiently(py, || {
            self.0.bounds(&BoundsOptions {
                local_bounds,
                true_values,
            })
        })?;
        Ok(fields!(
            py,
            found,
            [
                bound_depth,
                proved_depth,
                adaptive_depth,
                local_depth,
                local_boxes,
                least_depth,
                least_boxes,
                ev_proved_bits,
                ev_aux_proved_bits,
                delta3_proved_bits,
                delta4_bits,
                ev_true_bits,
                ev_aux_true_bits,
                delta3_true_bits,
                delta4_true_bits
            ]
        ))
    }

    fn vertices<'py>(&self, py: Python<'py>) -> Bound<'py, PyByteArray> {
        floats(py, self.0.vertices())
    }

    fn exact_vertices(&self) -> Vec<(Exact, Exact)> {
        self.0.vertices().map(pair).collect()
    }

    fn edges(&self) -> Vec<[usize; 2]> {
        self.0.edges().collect()
    }

    fn paths(&self, py: Python) -> PyResult<Vec<Vec<usize>>> {
        briefly(py, || self.0.paths())
    }

    fn set_border<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyByteArray>>> {
        Ok(briefly(py, || self.0.set_border())?
            .into_iter()
            .map(|path| floats(py, path))
            .collect())
    }

    /// For each: its vertex, its half-branches, the curves that meet there, and whether it is in the set.
    fn points(&self) -> Vec<(usize, usize, Vec<usize>, bool)> {
        self.0
            .points()
            .map(|point| {
                (
                    point.vertex(),
                    point.branches(),
                    point.curves(),
                    point.is_in_set(),
                )
            })
            .collect()
    }

    fn approximate(&self, py: Python, number: usize, bits: i64) -> PyResult<(Exact, Exact)> {
        let bits =
            u32::try_from(bits).map_err(|_| bad_input("`bits` must be from 0 to 2^32 - 1"))?;
        let point = self
            .0
            .points()
            .nth(number)
            .ok_or_else(|| bad_input("there is no such point"))?;
        patiently(py, || point.approximate(bits))?
            .map(pair)
            .map_err(exception)
    }

    fn layout(&self, py: Python) -> PyResult<(Vec<ArcTuple>, Vec<FaceTuple>)> {
        let layout = patiently(py, || self.0.layout())?.map_err(exception)?;
        let arcs = layout.arcs().map(|(_, arc)| {
            (
                arc.vertices.clone(),
                arc.faces.map(|face| face.index()).into(),
                arc.curves.clone(),
                arc.is_in_set,
            )
        });
        let faces = layout.faces().map(|(_, face)| {
            let arcs = face.arcs.iter().map(|arc| arc.index()).collect();
            (
                pair(face.point.clone()),
                face.signs.clone(),
                face.is_in_set,
                arcs,
                face.parent.map(|parent| parent.index()),
            )
        });
        Ok((arcs.collect(), faces.collect()))
    }

    /// Each leaf as two points, (xmin, xmax) and (ymin, ymax); and whether each is kept.
    fn leaves<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyByteArray>, Vec<bool>)> {
        let leaves = briefly(py, || self.0.leaves())?;
        let sides = leaves.iter().flat_map(|leaf| {
            let [xmin, xmax, ymin, ymax] = leaf.rectangle.bounds().clone();
            [[xmin, xmax], [ymin, ymax]]
        });
        Ok((
            floats(py, sides),
            leaves.iter().map(|leaf| leaf.is_kept).collect(),
        ))
    }

    /// Whether a second algorithm agrees, if there is one that can tell; and why.
    fn verify(&self, py: Python) -> PyResult<(Option<bool>, String)> {
        Ok(match patiently(py, || self.0.verify())? {
            Verification::Agrees(algorithm) => (
                Some(true),
                format!("{} finds the same isotopy type", algorithm.name()),
            ),
            Verification::Unverified(why) => (None, why),
            Verification::Wrong(why) => (Some(false), why),
        })
    }

    /// The contents of a file with this extension.
    fn file<'py>(
        &self,
        py: Python<'py>,
        extension: &str,
        name: &str,
        quadtree: bool,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let format = match extension {
            ".svg" => PictureFormat::Svg,
            ".pdf" => PictureFormat::Pdf,
            ".tex" => PictureFormat::Tikz,
            ".json" => {
                let mut text = Vec::new();
                patiently(py, || self.0.write_json(name, &mut text))??;
                return Ok(PyBytes::new(py, &text));
            }
            _ => {
                return Err(bad_input(
                    "the name of the file must end in .svg, .pdf, .tex or .json",
                ));
            }
        };
        Ok(PyBytes::new(
            py,
            &patiently(py, || self.0.picture(&PictureOptions { format, quadtree }))?,
        ))
    }
}

/// `polynomial` is a text, or terms.
#[pyfunction]
pub(super) fn enclose(
    py: Python,
    polynomial: &Bound<PyAny>,
    region: &Bound<PyAny>,
    method: &Method,
) -> PyResult<(Exact, Exact)> {
    let f = match polynomial.extract::<&str>() {
        Ok(text) => briefly(py, || text.parse())?.map_err(bad_input)?,
        Err(_) => expression(polynomial.extract()?),
    };
    let rectangle = rectangle(region)?;
    method
        .attempt(py, || method.settings.enclosure.range(&f, &rectangle))
        .map(pair)
}

/// Whether the polylines are right, and why.
#[pyfunction]
pub(super) fn judge(
    py: Python,
    formula: &Formula,
    polylines: Vec<Vec<[Exact; 2]>>,
    region: &Bound<PyAny>,
    method: &Method,
    distance: bool,
) -> PyResult<(bool, String, Option<f64>, Option<f64>)> {
    let (rectangle, mut sketch) = (rectangle(region)?, Sketch::default());
    for polyline in polylines {
        sketch.add_polyline(
            polyline
                .into_iter()
                .map(|point| point.map(|Exact(coordinate)| coordinate)),
        );
    }
    let options = crate::JudgeOptions {
        budget: method.settings.budget,
        distance,
        epsilon: method.settings.epsilon.clone(),
    };
    let verdict = patiently(py, || {
        crate::judge_with(&formula.0, &rectangle, &sketch, &options)
    })?
    .map_err(exception)?;
    let (value, error) = verdict
        .distance
        .map(|distance| (distance.value, distance.error))
        .unzip();
    Ok((verdict.is_ok, verdict.message, value, error))
}
