//! Other people's programs as meshers. `docs/meshers.md` has the protocol.

use std::time::Duration;

use serde_json::json;

use super::assessment::{JudgeOptions, assess, certified_mesh};
use super::mesher::{Job, MeshWriter, Mesher, Setback};
use super::process::{self, Ending};
use super::program::Program;
use super::times::Times;
use crate::algebra::Poly;
use crate::bounds::Height;
use crate::budget::{Meter, Outcome, Stop};
use crate::harness::Error;
use crate::harness::results::mesh_file::write_sketch;
use crate::harness::results::reply::{MAX_REPLY_BYTES, Reply};
use crate::harness::results::{Record, Status};
use crate::input::{Formula, Polynomial};
use crate::mesh::judge::Sketch;
use crate::mesh::product_of;
use crate::number::Rectangle;
use crate::text::{printable, shortened};

/// A stray line of logging is the usual cause, and is best shown.
fn start_of(reply: &[u8]) -> String {
    const QUOTED: usize = 80;
    let start = String::from_utf8_lossy(&reply[..reply.len().min(4 * QUOTED + 4)]);
    match start.trim() {
        "" => "it is empty".into(),
        text => format!("it starts `{}`", shortened(&printable(text), QUOTED)),
    }
}

fn of_low_degree(product: Outcome<Option<Poly>>) -> Result<Poly, Setback> {
    let too_high =
        "an outside mesher is given the product of a list, and its degree is above the limit";
    product
        .map_err(|stop| Setback::Row(Status::Budget, stop.to_string()))?
        .ok_or(Setback::Row(Status::Invalid, too_high.into()))
}

/// What a program is asked to mesh: the polynomial, or the product of a list.
fn one_polynomial(formula: &Formula) -> Result<Polynomial, Setback> {
    if !formula.is_curve_of_polynomials() {
        return Err(Setback::Row(
            Status::Invalid,
            "an outside mesher is given a polynomial, and this formula is not the curve of one"
                .into(),
        ));
    }
    let factors = formula.polynomials().iter().map(|p| &p.poly);
    of_low_degree(product_of(factors, &Meter::untimed())).map(Polynomial::new)
}

impl Program {
    /// Its reply, and the time from its start to its end.
    fn ask(&self, job: &Job, rectangle: &Rectangle) -> Result<(Reply, Duration), Setback> {
        let (budget, epsilon) = (job.options.settings.budget, &job.options.settings.epsilon);
        let polynomial = one_polynomial(job.formula)?;
        let request = json!({
            "format": 1,
            "name": job.name,
            "polynomial": polynomial.to_string(),
            "terms": polynomial.terms().map(|(i, j, c)| json!([i, j, c.to_string()])).collect::<Vec<_>>(),
            "box": rectangle.bounds().each_ref().map(ToString::to_string),
            "epsilon": epsilon.as_ref().map(ToString::to_string),
        });
        let finished = process::run(
            &self.words,
            format!("{request}\n").as_bytes(),
            budget.timeout,
            budget.memory_limit(),
        );
        let finished = finished.map_err(|cause| Setback::Run(self.cannot_start(cause)))?;
        let crashed = |why: String| match printable(finished.last_words.trim()) {
            silence if silence.is_empty() => Setback::Row(Status::Crashed, why),
            last_words => Setback::Row(
                Status::Crashed,
                format!("{why}; its standard error ends: {last_words}"),
            ),
        };
        match finished.ending {
            Ending::OutOfTime => Err(Setback::Row(Status::Timeout, Stop::Time.to_string())),
            Ending::OutOfMemory => Err(Setback::Row(
                Status::Budget,
                Stop::Memory(budget.memory_limit()).to_string(),
            )),
            Ending::Flooded => Err(crashed(format!(
                "it wrote more than the limit of {} MiB",
                MAX_REPLY_BYTES >> 20
            ))),
            Ending::Exited(status) if !status.success() => {
                Err(crashed(format!("it failed with {status}")))
            }
            Ending::Exited(_) => match Reply::read(&finished.output) {
                Ok(reply) => Ok((reply, finished.time)),
                Err(why) => Err(crashed(format!(
                    "its reply cannot be read: {why}; {}",
                    start_of(&finished.output)
                ))),
            },
        }
    }

    /// Fills in the row, and returns the reply with the box that it is of.
    fn try_measure(&self, job: &Job, record: &mut Record) -> Result<(Sketch, Rectangle), Setback> {
        let budget = job.options.settings.budget;
        one_polynomial(job.formula)?;
        let certified = certified_mesh(job.formula, job.domain, budget)?;
        let square_free_part = of_low_degree(certified.square_free_part(&Meter::untimed()))?;
        let (rectangle, height) = (certified.rectangle(), Height::of(&square_free_part));
        record.set_box(&rectangle);
        (record.degree, record.bits, record.grown) = (
            Some(height.degree),
            Some(height.bits),
            Some(certified.is_grown()),
        );

        let (reply, time) = self.ask(job, &rectangle)?;
        (record.seconds, record.process_seconds) = (reply.seconds.or(Some(time)), Some(time));
        (record.boxes, record.depth) = (reply.boxes, reply.depth);
        (record.vertices, record.edges) = (
            Some(reply.sketch.vertices.len()),
            Some(reply.sketch.edges.len()),
        );
        let options = JudgeOptions {
            budget,
            distance: job.options.distance,
            epsilon: job.options.settings.epsilon.clone(),
        };
        let found = assess(&reply.sketch, &certified, &options)?;
        record.verified = Some(found.mismatch.is_none());
        found
            .topology
            .iter()
            .for_each(|topology| record.set_topology(topology));
        (record.distance, record.distance_error) = found
            .distance
            .map(|distance| (distance.value, distance.error))
            .unzip();
        if let Some((difference, window)) = found.mismatch {
            record.fail(Status::Mismatch, &difference);
            record.mismatch_box = Some(window.to_string());
        } else {
            record.status = Some(Status::Ok);
            job.expected.check(record, true);
        }
        found.remark.iter().for_each(|remark| record.remark(remark));
        Ok((reply.sketch, rectangle))
    }
}

impl Mesher for Program {
    fn label(&self) -> String {
        self.name.clone()
    }

    fn describe(&self, record: &mut Record) {
        (record.algorithm, record.certified) = (Some(self.name.clone()), Some(false));
    }

    /// A mismatch is always saved, since the report draws it.
    fn measure<'a>(
        &self,
        job: &Job<'a>,
        record: &mut Record,
    ) -> Result<Option<MeshWriter<'a>>, Error> {
        record.epsilon.clone_from(&job.options.settings.epsilon);
        let (sketch, rectangle) = match self.try_measure(job, record) {
            Ok(reply) if job.options.meshes || record.is(Status::Mismatch) => reply,
            Ok(_) => return Ok(None),
            Err(Setback::Row(status, why)) => {
                record.fail(status, &why);
                return Ok(None);
            }
            Err(Setback::Run(error)) => return Err(error),
        };
        let name = job.name;
        Ok(Some(Box::new(move |out| {
            write_sketch(name, &sketch, &rectangle, out)
        })))
    }

    fn time(&self, job: &Job, record: &Record) -> Result<Times, Setback> {
        let rectangle = record
            .rectangle()
            .ok_or(Setback::Row(Status::Error, "the row has no box".to_owned()))?;
        let (reply, time) = self.ask(job, &rectangle)?;
        Ok(Times {
            whole: reply.seconds.unwrap_or(time),
            phases: None,
        })
    }
}
