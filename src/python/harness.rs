//! Runs, their rows, and comparing two.

use std::path::PathBuf;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::bad_input;
use super::mesh::names;
use super::method::Method;
use super::numbers::{Exact, domain};
use super::work::briefly;
use crate::Algorithm;
use crate::harness::{self, Corpus, ErrorKind, Options, ReadOptions, Results, Tolerances, Value};

fn exception(error: harness::Error) -> PyErr {
    match error.kind() {
        ErrorKind::Write => PyOSError::new_err(error.to_string()),
        _ => bad_input(error),
    }
}

fn object<'py>(py: Python<'py>, value: Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Text(text) => text.into_bound_py_any(py),
        Value::Flag(flag) => flag.into_bound_py_any(py),
        Value::Count(count) => count.into_bound_py_any(py),
        Value::Real(real) => real.into_bound_py_any(py),
        Value::Fraction(fraction) => Exact(fraction).into_bound_py_any(py),
        Value::Counts(counts) => counts.into_bound_py_any(py),
        Value::Reals(reals) => reals.into_bound_py_any(py),
    }
}

type Rows<'py> = Vec<Bound<'py, PyDict>>;

fn rows<'py>(py: Python<'py>, results: &Results) -> PyResult<Rows<'py>> {
    let mut rows = Vec::new();
    for row in results.rows() {
        let dict = PyDict::new(py);
        for column in results.columns() {
            dict.set_item(
                column,
                row.value(column)
                    .map(|value| object(py, value))
                    .transpose()?,
            )?;
        }
        py.check_signals()?;
        rows.push(dict);
    }
    Ok(rows)
}

/// What a run takes beside its method.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(super) struct Request<'py> {
    sources: Vec<PathBuf>,
    out: PathBuf,
    region: Option<Bound<'py, PyAny>>,
    variables: Vec<String>,
    values: Vec<(String, Exact)>,
    filter: Option<String>,
    repeat: usize,
    meshes: bool,
    verify: bool,
    true_values: bool,
    local_bounds: bool,
    resume: bool,
}

/// The rows, and the warnings about the corpus.
#[pyfunction]
pub(super) fn run<'py>(
    py: Python<'py>,
    request: Request<'py>,
    method: &Method,
) -> PyResult<(Rows<'py>, Vec<String>)> {
    let Request {
        sources,
        out,
        region,
        variables,
        values,
        filter,
        repeat,
        meshes,
        verify,
        true_values,
        local_bounds,
        resume,
    } = request;
    let reading = ReadOptions {
        domain: region.as_ref().map(domain).transpose()?,
        names: names(variables, values),
        ..ReadOptions::default()
    };
    let corpus = briefly(py, || Corpus::read(&sources, &reading))?.map_err(exception)?;
    let mut options = Options {
        settings: method.settings.clone(),
        threads: method.threads,
        filter,
        repeat,
        meshes,
        verify,
        true_values,
        local_bounds,
        resume,
        ..Options::default()
    };
    if method.allows_auto && corpus.is_whole() {
        options.settings.algorithm = Algorithm::Auto;
    }
    // A run starts its own workers.
    let results = method
        .run(py, 1, || harness::run(&corpus, &options, &out, |_| {}))?
        .map_err(exception)?;
    Ok((rows(py, &results)?, corpus.warnings().to_vec()))
}

#[pyfunction]
pub(super) fn read(py: Python, source: PathBuf) -> PyResult<Rows> {
    rows(
        py,
        &briefly(py, || Results::read(&source))?.map_err(exception)?,
    )
}

/// Each regression as a line, and the warnings.
#[pyfunction]
pub(super) fn compare(
    py: Python,
    baseline: PathBuf,
    current: PathBuf,
    counts: f64,
    time: Option<f64>,
    ignore_counts: bool,
) -> PyResult<(bool, Vec<String>, Vec<String>)> {
    let work = || {
        harness::compare(
            &Results::read(&baseline)?,
            &Results::read(&current)?,
            Tolerances {
                counts,
                time,
                ignore_counts,
            },
        )
    };
    let comparison = briefly(py, work)?.map_err(exception)?;
    let regressions = comparison.cases.iter().flat_map(|case| {
        case.regressions
            .iter()
            .map(|(_, text)| format!("{} ({}): {text}", case.name, case.method))
    });
    Ok((
        comparison.passed(),
        regressions.collect(),
        comparison.warnings.clone(),
    ))
}
