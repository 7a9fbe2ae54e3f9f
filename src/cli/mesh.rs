//! `curvebench mesh`

use std::io::Read;
use std::path::Path;

use super::{Exit, arguments, print, tell};
use crate::harness::Error;
use crate::harness::corpus::Expected;
use crate::harness::files::write_atomically;
use crate::harness::results::mesh_file::write_json;
use crate::harness::results::{Column, Record, Status};
use crate::harness::running::builtin::Builtin;
use crate::harness::running::mesher::{Job, Mesher};
use crate::poly::MAX_TEXT_BYTES;
use crate::report::picture::{Picture, finer};
use crate::report::summary;
use crate::{Algorithm, Mesh, Polynomial, Settings};

enum Output<'a> {
    Summary,
    PrintedJson,
    Json(&'a Path),
    Svg(&'a Path),
}

impl<'a> Output<'a> {
    fn new(arguments: &'a arguments::Mesh) -> Result<Self, Error> {
        let Some(path) = arguments.out.as_deref() else {
            return Ok(Self::Summary);
        };
        match path
            .extension()
            .map(|extension| extension.to_string_lossy().to_lowercase())
            .as_deref()
        {
            Some("svg") => Ok(Self::Svg(path)),
            _ if arguments.quadtree => Err(Error("--quadtree needs --out FILE.svg".into())),
            Some("json") => Ok(Self::Json(path)),
            _ if path == Path::new("-") => Ok(Self::PrintedJson),
            _ => Err(Error::at(path, "--out must end in .svg or .json")),
        }
    }
}

pub(super) fn mesh(arguments: arguments::Mesh) -> Result<Exit, Error> {
    let (output, mut options) = (Output::new(&arguments)?, arguments.method.options());
    if arguments.method.enclosure.is_empty() && arguments.method.boundary.is_none() {
        options.settings.algorithm = Algorithm::Auto;
    }
    let [mut settings] = <[Settings; 1]>::try_from(options.methods()?).map_err(|_| {
        Error("`mesh` takes one algorithm and one enclosure; `run` takes lists".into())
    })?;
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(options.threads)
        .use_current_thread()
        .build_global();
    pool.map_err(|cause| Error(format!("cannot start threads: {cause}")))?;

    let polynomial = read_polynomial(&arguments.polynomial)?;
    let name = polynomial.to_string();
    let attempt = |settings: &Settings| {
        let (mesher, mut record) = (Builtin(settings.clone()), Record::default());
        let (rectangle, expected) = (&arguments.rectangle, &Expected::default());
        let job = Job {
            name: &name,
            polynomial: &polynomial,
            rectangle,
            expected,
            options: &options,
        };
        mesher.describe(&mut record);
        job.describe(&mut record);
        (mesher.mesh(&job, &mut record), record)
    };
    let (mut found, mut record) = attempt(&settings);
    if let Some(fallback) = settings.algorithm.profile().fallback
        && record.is(Status::Budget)
        && options.algorithms.is_empty()
    {
        let message = record.cell(Column::Message);
        let (first, cause) = (
            settings.algorithm.name(),
            message.split(';').next().unwrap_or(""),
        );
        tell(format_args!(
            "{first} ran out of budget ({cause}), so falling back to {}",
            fallback.name()
        ));
        settings.algorithm = fallback;
        (found, record) = attempt(&settings);
    }
    if record.is(Status::Invalid) {
        return Err(Error(record.cell(Column::Message)));
    }

    match (&output, &found) {
        (Output::PrintedJson, Some(found)) => print(|out| write_json(&name, found, out))?,
        (Output::PrintedJson, None) => tell(format_args!(
            "{}: {}",
            record.cell(Column::Status),
            record.cell(Column::Message)
        )),
        _ => print(|out| {
            summary::of_curve(
                &record,
                &found
                    .as_ref()
                    .map(|found| singular_points(found, &settings))
                    .unwrap_or_default(),
                out,
            )
        })?,
    }
    match (output, &found) {
        (Output::Json(path), Some(found)) => {
            write_atomically(path, |out| write_json(&name, found, out))?
        }
        (Output::Svg(path), Some(found)) => {
            // With --epsilon the picture shows the very mesh that was asked for.
            let fine = settings
                .epsilon
                .is_none()
                .then(|| finer(&polynomial, found, &settings, 12))
                .flatten();
            let quadtree = arguments.quadtree.then_some((found, 10));
            let picture = Picture {
                title: &name,
                curve: fine.as_ref().unwrap_or(found),
                is_fine: fine.is_some(),
                quadtree,
                stroke: 1.75,
            };
            write_atomically(path, |out| out.write_all(picture.svg().as_bytes()))?;
        }
        (Output::Json(path) | Output::Svg(path), None) => tell(format_args!(
            "there is no mesh, so {} was not written",
            path.display()
        )),
        _ => {}
    }
    Ok(record.status.map_or(Exit::Done, Exit::for_status))
}

fn read_polynomial(argument: &str) -> Result<Polynomial, Error> {
    let mut text = String::new();
    if argument == "-" {
        std::io::stdin()
            .take(MAX_TEXT_BYTES as u64 + 1)
            .read_to_string(&mut text)
            .map_err(Error::reading(Path::new("standard input")))?;
    } else if argument.starts_with("--")
        && argument[2..].starts_with(|c: char| c.is_alphabetic() && !"xyXY".contains(c))
    {
        return Err(Error(format!(
            "unknown option {argument}; see `curvebench mesh --help`"
        )));
    } else {
        text = argument.into();
    }
    text.parse()
        .map_err(|error: crate::ParseError| Error(error.to_string()))
}

/// In the user's coordinates, to the digits that a vertex is known to share with its singular point.
fn singular_points(found: &Mesh, settings: &Settings) -> Vec<([f64; 2], usize)> {
    let sides = found.rectangle().sides().map(|side| side.to_f64().value());
    let assumed_digits = settings
        .assume_bits
        .map_or(300.0, |bits| f64::from(bits) * std::f64::consts::LOG10_2);
    let rounded = |value: f64, side: f64| {
        format!(
            "{value:.*}",
            (11.0 - side.log10()).clamp(0.0, assumed_digits.min(300.0)) as usize
        )
        .parse()
        .unwrap_or(value)
            + 0.0
    };
    let point = |vertex| {
        found
            .vertex(vertex)
            .map(|coordinate| coordinate.to_f64().value())
    };
    let mut points: Vec<_> = found
        .singular_points()
        .map(|(vertex, branches)| {
            (
                [0, 1].map(|k| rounded(point(vertex)[k], sides[k])),
                branches,
            )
        })
        .collect();
    points.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]).then(a.0[1].total_cmp(&b.0[1])));
    points
}
