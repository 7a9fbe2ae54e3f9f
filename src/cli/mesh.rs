//! `curvebench mesh`

use std::path::Path;

use super::{Exit, arguments, print, tell, warn};
use crate::budget::Heartbeat;
use crate::harness::corpus::Expected;
use crate::harness::files::write_atomically;
use crate::harness::results::{Column, Record, Status};
use crate::harness::running::builtin::Builtin;
use crate::harness::running::mesher::{Job, Mesher};
use crate::harness::{Error, Options};

use crate::report::summary;
use crate::{Algorithm, Domain, Mesh, PictureFormat, PictureOptions, Settings};

enum Output<'a> {
    Summary,
    PrintedJson,
    Json(&'a Path),
    Picture(&'a Path, PictureFormat),
}

impl<'a> Output<'a> {
    fn new(arguments: &'a arguments::Mesh) -> Result<Self, Error> {
        let Some(path) = arguments.out.as_deref() else {
            return Ok(Self::Summary);
        };
        if let Some(format) = PictureFormat::of(path) {
            return Ok(Self::Picture(path, format));
        }
        match path
            .extension()
            .map(|extension| extension.to_string_lossy().to_lowercase())
            .as_deref()
        {
            _ if arguments.quadtree => Err(Error::new(
                "--quadtree needs --out FILE.svg, .pdf or .tex".into(),
            )),
            Some("json") => Ok(Self::Json(path)),
            _ if path == Path::new("-") => Ok(Self::PrintedJson),
            _ => Err(Error::at(
                path,
                "--out must end in .svg, .pdf, .tex or .json",
            )),
        }
    }
}

/// One curve, meshed with one method.
struct Attempt {
    settings: Settings,
    found: Option<Mesh>,
    record: Record,
}

impl Attempt {
    fn new(job: &Job, settings: Settings) -> Self {
        let (mesher, mut record) = (Builtin(settings), Record::default());
        mesher.describe(&mut record);
        job.describe(&mut record);
        Self {
            found: mesher.mesh(job, &mut record),
            settings: mesher.0,
            record,
        }
    }

    /// Tries another algorithm if this one ran out of budget, and the user has not asked for it by name.
    fn or_fallback(self, job: &Job) -> Self {
        let is_wanted = self.record.is(Status::Budget) && job.options.algorithms.is_empty();
        let Some(algorithm) = self
            .settings
            .algorithm
            .profile()
            .fallback
            .filter(|_| is_wanted)
        else {
            return self;
        };
        let (first, message) = (
            self.settings.algorithm.name(),
            self.record.cell(Column::Message),
        );
        let cause = message.split(';').next().unwrap_or("");
        tell(format_args!(
            "{first} ran out of budget ({cause}), so falling back to {}",
            algorithm.name()
        ));
        Self::new(
            job,
            Settings {
                algorithm,
                ..self.settings
            },
        )
    }

    fn write(&self, output: Output, job: &Job, has_quadtree: bool) -> Result<(), Error> {
        let name = job.name;
        let Self { found, record, .. } = self;
        if !matches!(output, Output::PrintedJson) {
            let points = found.as_ref().map(|found| found.singular_places());
            print(|out| summary::of_curve(record, job.formula, &points.unwrap_or_default(), out))?;
        }
        match (output, found) {
            (Output::Summary, _) => {}
            (Output::PrintedJson, Some(found)) => print(|out| found.write_json(name, out))?,
            (Output::PrintedJson, None) => tell(format_args!(
                "{}: {}",
                record.cell(Column::Status),
                record.cell(Column::Message)
            )),
            (Output::Json(path), Some(found)) => {
                write_atomically(path, |out| found.write_json(name, out))?
            }
            (Output::Picture(path, format), Some(mesh)) => {
                let options = PictureOptions {
                    format,
                    quadtree: has_quadtree,
                };
                write_atomically(path, |out| out.write_all(&mesh.picture(&options)))?;
            }
            (Output::Json(path) | Output::Picture(path, _), None) => tell(format_args!(
                "there is no mesh, so {} was not written",
                path.display()
            )),
        }
        Ok(())
    }
}

pub(super) fn mesh(arguments: arguments::Mesh) -> Result<Exit, Error> {
    let _heartbeat = Heartbeat::start();
    let (output, mut options) = (Output::new(&arguments)?, arguments.method.options());
    if arguments.method.allows_auto() {
        options.settings.algorithm = Algorithm::Auto;
    }
    let [settings] = <[Settings; 1]>::try_from(options.methods()?).map_err(|_| {
        Error::new("`mesh` takes one algorithm and one enclosure; `run` takes lists".into())
    })?;
    start_threads(&options)?;
    let formula = arguments.names.read(&arguments.formula, &arguments.more)?;
    let renaming = formula.renaming();
    let domain = &arguments.domain.clone().unwrap_or_else(|| {
        warn(format_args!("no box is given, so it is {}; set it with --box, or mesh the whole curve with --box plane", Domain::default()));
        Domain::default()
    });

    let (name, expected) = (&formula.to_string(), &Expected::default());
    let job = Job {
        name,
        formula: &formula,
        domain,
        expected,
        options: &options,
    };
    let attempt = Attempt::new(&job, settings).or_fallback(&job);
    if attempt.record.is(Status::Invalid) {
        return Err(Error::new(attempt.record.cell(Column::Message)));
    }
    match (renaming, &output) {
        (Some(renaming), Output::PrintedJson) => tell(format_args!("reading {renaming}")),
        (Some(renaming), _) => print(|out| summary::of_variables(&renaming, out))?,
        (None, _) => {}
    }
    attempt.write(output, &job, arguments.quadtree)?;
    Ok(attempt.record.status.map_or(Exit::Done, Exit::for_status))
}

/// This must come before anything that could start the default pool, as parsing can.
fn start_threads(options: &Options) -> Result<(), Error> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(options.threads)
        .use_current_thread()
        .build_global();
    pool.map_err(|cause| Error::new(format!("cannot start threads: {cause}")))
}
