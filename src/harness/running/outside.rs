//! Other people's programs as meshers. `docs/meshers.md` has the protocol.

use std::time::Duration;

use serde_json::json;

use super::builtin::status_of;
use super::mesher::{Job, MeshWriter, Mesher, Setback};
use super::mismatch;
use super::process::{self, Ending};
use super::program::Program;
use super::times::Times;
use crate::algebra::Poly;
use crate::bounds::Height;
use crate::budget::{Budget, Meter, Outcome, Stop};
use crate::harness::Error;
use crate::harness::results::mesh_file::write_sketch;
use crate::harness::results::reply::{MAX_REPLY_BYTES, Reply};
use crate::harness::results::{Record, Status};
use crate::input::{Formula, Polynomial};
use crate::mesh::judge::{Sketch, Verdict, judge};
use crate::mesh::{Algorithm, Domain, Failure, Mesh, Settings, mesh_formula, product_of};
use crate::number::Rectangle;
use crate::text::printable;

/// Meshing for the verdict, and judging, get no less than the default boxes, depth and time. Those of a run are meant for
/// the program. Its limit on memory protects the machine, and so holds for all.
pub(super) fn for_judging(budget: Budget) -> Budget {
    let least = Budget::default();
    Budget {
        max_boxes: budget.max_boxes.max(least.max_boxes),
        max_depth: budget.max_depth.max(least.max_depth),
        timeout: budget.timeout.and(budget.timeout.max(least.timeout)),
        max_memory: budget.max_memory,
    }
}

/// The mesh that others are judged against.
pub(super) fn certified_mesh(
    formula: &Formula,
    domain: &Domain,
    budget: Budget,
) -> Result<Mesh, Failure> {
    mesh_formula(
        formula,
        domain,
        &Settings {
            algorithm: Algorithm::Auto,
            budget,
            ..Settings::default()
        },
    )
}

fn verdict(sketch: &Sketch, certified: &Mesh, budget: Budget) -> Result<Verdict, Setback> {
    let meter = Meter::new(for_judging(budget));
    meter
        .charge(|| judge(sketch, certified, &meter))
        .map_err(|stop| match stop {
            Stop::Refused(why) => Setback::Row(Status::Mismatch, why.into()),
            Stop::Time => Setback::Row(Status::Timeout, format!("{stop} while judging the mesh")),
            _ => Setback::Row(Status::Budget, format!("{stop} while judging the mesh")),
        })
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
                Err(why) => Err(crashed(format!("its reply cannot be read: {why}"))),
            },
        }
    }

    /// Fills in the row, and returns the reply with the box that it is of.
    fn try_measure(&self, job: &Job, record: &mut Record) -> Result<(Sketch, Rectangle), Setback> {
        let budget = job.options.settings.budget;
        one_polynomial(job.formula)?;
        let certified =
            certified_mesh(job.formula, job.domain, for_judging(budget)).map_err(|failure| {
                Setback::Row(
                    status_of(&failure),
                    format!(
                        "there is no certified mesh to judge against: {}",
                        failure.for_commands
                    ),
                )
            })?;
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
        let verdict = verdict(&reply.sketch, &certified, budget)?;
        record.verified = Some(matches!(verdict, Verdict::Agrees));
        if let Verdict::Differs(difference) = &verdict {
            record.set_topology(&difference.found);
        }
        if let Some((difference, _)) = mismatch::describe(&verdict) {
            record.fail(Status::Mismatch, &difference);
        } else {
            record.status = Some(Status::Ok);
            record.set_topology(&certified.topology());
            job.expected.check(record, true);
        }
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
