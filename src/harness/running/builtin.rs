//! This crate's own algorithms as meshers.

use std::io::Write;

use super::mesher::{Job, MeshWriter, Mesher, Setback};
use super::reports::record_reports;
use super::times::Times;
use crate::harness::Error;
use crate::harness::results::{Record, SingularMethod, Status};
use crate::mesh::{
    Counts, Failure, FailureKind, GradientTest, Mesh, Settings, Verification, mesh_formula, verify,
};

pub(crate) struct Builtin(pub Settings);

impl Mesher for Builtin {
    fn label(&self) -> String {
        format!("{}-{}", self.0.algorithm.name(), self.0.enclosure.name())
    }

    fn describe(&self, record: &mut Record) {
        let settings = &self.0;
        record.algorithm = Some(settings.algorithm.name().into());
        record.enclosure = Some(settings.enclosure.name().into());
        record.boundary = Some(settings.effective_boundary());
        record.epsilon.clone_from(&settings.epsilon);
        record.assume_bits = settings.assumed_bits();
    }

    fn measure<'a>(
        &self,
        job: &Job<'a>,
        record: &mut Record,
    ) -> Result<Option<MeshWriter<'a>>, Error> {
        let (found, name) = (
            self.mesh(job, record).filter(|_| job.options.meshes),
            job.name,
        );
        Ok(
            found
                .map(|found| Box::new(move |out: &mut dyn Write| found.write_json(name, out)) as _),
        )
    }

    fn time(&self, job: &Job, _: &Record) -> Result<Times, Setback> {
        let found = mesh_formula(job.formula, job.domain, &self.0);
        found
            .map(|found| Times::of(found.counts()))
            .map_err(Setback::from)
    }
}

impl From<Failure> for Setback {
    fn from(failure: Failure) -> Self {
        Self::Row(status_of(&failure), failure.for_commands)
    }
}

fn status_of(failure: &Failure) -> Status {
    match failure.kind {
        FailureKind::Budget => Status::Budget,
        // A run saves no row once it is interrupted.
        FailureKind::Timeout | FailureKind::Interrupted => Status::Timeout,
        FailureKind::Unsupported => Status::Invalid,
        FailureKind::Internal => Status::Error,
    }
}

impl Builtin {
    /// Meshes the curve and fills in everything that follows from that.
    pub fn mesh(&self, job: &Job, record: &mut Record) -> Option<Mesh> {
        let outcome = mesh_formula(job.formula, job.domain, &self.0);
        let rectangle = outcome
            .as_ref()
            .map(Mesh::rectangle)
            .ok()
            .or_else(|| job.domain.rectangle().cloned());
        rectangle
            .iter()
            .for_each(|rectangle| record.set_box(rectangle));
        match &outcome {
            Ok(found) => self.record_mesh(job, found, record),
            Err(failure) => {
                record.fail(status_of(failure), &failure.for_commands);
                if !record.is(Status::Invalid) {
                    self.record_counts(&failure.counts, record);
                    record.seconds = Some(failure.counts.time);
                }
            }
        }
        record_reports(job, &self.0, rectangle.as_ref(), outcome.as_ref(), record);
        outcome.ok()
    }

    fn record_mesh(&self, job: &Job, found: &Mesh, record: &mut Record) {
        let (counts, topology) = (found.counts(), found.topology());
        record.status = Some(Status::Ok);
        record.certified = Some(found.is_certified());
        record.grown = Some(found.is_grown());
        self.record_counts(counts, record);
        Times::of(counts).record(record);
        record.leaves = Some(counts.leaves);
        record.singular_method = Some(if counts.used_resultants {
            SingularMethod::Algebraic
        } else {
            SingularMethod::Numeric
        });
        record.vertices = Some(found.vertices().len());
        record.edges = Some(found.edges().len());
        record.set_topology(&topology);
        job.expected.check(record, found.is_of_box(&topology));
        if job.options.verify {
            let verification = verify(found);
            record.verified = Some(matches!(verification, Verification::Agrees(_)));
            match verification {
                Verification::Unverified(why) if record.is(Status::Ok) => {
                    record.remark(&format!("unverified: {why}"))
                }
                Verification::Wrong(why) => record.fail(Status::Wrong, &why),
                Verification::Agrees(_) | Verification::Unverified(_) => {}
            }
        }
    }

    fn record_counts(&self, counts: &Counts, record: &mut Record) {
        let test = counts
            .finished_by
            .unwrap_or(self.0.algorithm)
            .profile()
            .test;
        record.finished_by = counts.finished_by;
        record.parts = Some(counts.parts).filter(|&parts| parts > 0);
        record.boxes = Some(counts.boxes);
        record.depth = Some(counts.depth);
        record.boxes_by_depth = Some(counts.boxes_by_depth.clone());
        record.kept = Some(counts.kept);
        record.balance_boxes = test.map(|_| counts.balance_boxes);
        record.ambiguity_boxes = Some(counts.ambiguity_boxes)
            .filter(|&boxes| boxes > 0 || test == Some(GradientTest::Cxy));
        record.locate_boxes = Some(counts.locate_boxes);
        record.locate_depth = Some(counts.locate_depth);
        record.cone_depth = counts.cone_depth;
        record.exclusion_tests = Some(counts.exclusion_tests);
        record.gradient_tests = Some(counts.gradient_tests);
        record.exact_fallbacks = Some(counts.exact_fallbacks);
        record.peak_bytes = Some(counts.peak_bytes).filter(|&bytes| bytes > 0);
        let step = |number: usize| counts.paper_steps.get(number).copied().unzip();
        (record.step0_boxes, record.step0_depth) = step(0);
        (record.step1_boxes, record.step1_depth) = step(1);
        (record.step2_boxes, record.step2_depth) = step(2);
    }
}
