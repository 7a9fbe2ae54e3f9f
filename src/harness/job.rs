//! Measures one curve with one method.

use std::time::Duration;

use super::corpus::Expected;
use super::record::{Record, spaced, topology_cells};
use super::statistics::median;
use crate::budget::{Budget, Meter};
use crate::digest::sha256_hex;
use crate::enclosure::{Curve, Enclosure};
use crate::measure::{APriori, Truth, adaptive_bounds, true_values};
use crate::mesh::{Algorithm, Boundary, Counts, FailureKind, Mesh, Settings, Verification, mesh, verify};
use crate::number::Rectangle;
use crate::poly::Polynomial;

pub(crate) struct Job<'a> {
    pub polynomial: &'a Polynomial,
    pub rectangle: &'a Rectangle,
    pub expected: &'a Expected,
    pub settings: &'a Settings,
    pub verify: bool,
    pub true_values: bool,
}

/// Fills in the columns that say what was run.
pub(crate) fn describe(record: &mut Record, name: &str, settings: &Settings) {
    record.set("name", name);
    record.set("algorithm", settings.algorithm.name());
    record.set("enclosure", settings.enclosure.name());
    record.set("boundary", settings.effective_boundary().name());
    record.set_if_any("epsilon", settings.epsilon.as_ref());
    record.set_if_any("assume_bits", settings.assume_bits.filter(|_| settings.algorithm == Algorithm::Paper));
}

impl Job<'_> {
    /// Meshes the curve and fills in everything that follows from that.
    pub fn run(&self, record: &mut Record) -> Option<Mesh> {
        let text = self.polynomial.to_string();
        record.set("curve_hash", &sha256_hex(format!("{text} in {}", self.rectangle))[..16]);
        record.set("polynomial", text);
        let outcome = mesh(self.polynomial, self.rectangle, self.settings);
        let rectangle = outcome.as_ref().map_or_else(|_| self.rectangle.clone(), Mesh::rectangle);
        ["xmin", "xmax", "ymin", "ymax"]
            .iter()
            .zip(rectangle.bounds())
            .for_each(|(column, bound)| record.set(column, bound));
        match &outcome {
            Ok(found) => self.record_mesh(found, record),
            Err(failure) if failure.kind == FailureKind::Unsupported => {
                record.fail("invalid", &failure.message)
            }
            Err(failure) => {
                record_counts(&failure.counts, record);
                record.set("seconds", seconds(failure.counts.time));
                let status = match failure.kind {
                    FailureKind::Budget => "budget",
                    FailureKind::Timeout => "timeout",
                    _ => "error",
                };
                record.fail(status, &failure.message);
            }
        }
        let counts = outcome.as_ref().map_or_else(|failure| &*failure.counts, Mesh::counts);
        self.record_bounds(&rectangle, counts, outcome.is_ok(), record);
        outcome.ok()
    }

    fn record_mesh(&self, found: &Mesh, record: &mut Record) {
        let (counts, topology) = (found.counts(), found.topology());
        record.set("status", "ok");
        record.set("certified", found.is_certified());
        record.set("grown", found.is_grown());
        record_counts(counts, record);
        record_times(&[times(counts)], false, record);
        record.set("leaves", counts.leaves);
        record.set("singular_method", if counts.used_resultants { "algebraic" } else { "numeric" });
        record.set("vertices", found.vertices().len());
        record.set("edges", found.edges().len());
        topology_cells(&topology).into_iter().for_each(|(column, value)| record.set(column, value));
        for mismatch in self.expected.mismatches(&topology, found.is_of_box(&topology)) {
            record.fail("wrong", &mismatch);
        }
        if self.verify {
            let verification = verify(self.polynomial, found, self.settings);
            record.set("verified", matches!(verification, Verification::Agrees(_)));
            match verification {
                Verification::Agrees(_) => {}
                Verification::Unverified(why) if record.get("status") == "ok" => {
                    record.set("message", format!("unverified: {why}"))
                }
                Verification::Unverified(_) => {}
                Verification::Wrong(why) => record.fail("wrong", &why),
            }
        }
    }

    fn record_bounds(&self, rectangle: &Rectangle, counts: &Counts, finished: bool, record: &mut Record) {
        // The reports get what the mesh has left of the time, and a moment more.
        let timeout = self
            .settings
            .budget
            .timeout
            .map(|limit| limit.saturating_sub(counts.time).saturating_add(Duration::from_millis(300)));
        let meter =
            Meter::new(Budget { timeout, max_memory: self.settings.budget.max_memory, ..Budget::default() });
        let Ok(f) = self.polynomial.0.square_free(&meter) else { return };
        let bounds = APriori::new(&f, rectangle, &meter);
        record.set("degree", bounds.height.degree);
        record.set("bits", bounds.height.bits);
        record.set("ev_bits", bounds.height.evaluation_bits());
        record.set("delta3_bits", bounds.height.delta3_bits());
        record.set("delta4_bits", bounds.height.delta4_bits());
        record.set("delta_depth", bounds.delta_depth);
        record.set_if_any("ev_aux_bits", bounds.auxiliary.map(|(bits, _)| bits));
        record.set_if_any("ev_depth", bounds.auxiliary.map(|(_, depth)| depth));
        let is_singular = counts.cone_depth.is_some();
        let bound_depth = bounds.bound_depth(is_singular).filter(|_| finished || is_singular);
        record.set_if_any("bound_depth", bound_depth);
        record.set_if_any(
            "gap",
            bound_depth
                .filter(|_| finished)
                .map(|bound| format!("{:.3}", bound as f64 / f64::from(counts.depth.max(1)))),
        );

        let (curve, settings) = (Curve::new(f, rectangle, true), self.settings);
        let is_analysed = settings.algorithm == Algorithm::Pv
            && matches!(settings.enclosure, Enclosure::Bernstein)
            && settings.boundary != Boundary::Collar;
        if finished
            && !is_singular
            && is_analysed
            && settings.epsilon.is_none()
            && let Ok(Some(adaptive)) = adaptive_bounds(&curve, settings.boundary == Boundary::Exact, &meter)
        {
            record.set("adaptive_depth", adaptive.depth);
            record.set("adaptive_boxes", power_of_two_rounded_up(adaptive.lg_boxes));
        }
        if self.true_values {
            record_true_values(true_values(&curve, settings.budget), record);
        }
    }
}

fn record_counts(counts: &Counts, record: &mut Record) {
    for (column, count) in [
        ("boxes", counts.boxes),
        ("depth", counts.depth.into()),
        ("kept", counts.kept),
        ("locate_boxes", counts.locate_boxes),
        ("locate_depth", counts.locate_depth.into()),
        ("exclusion_tests", counts.exclusion_tests),
        ("gradient_tests", counts.gradient_tests),
        ("exact_fallbacks", counts.exact_fallbacks),
    ] {
        record.set(column, count);
    }
    record.set_if_any("finished_by", counts.finished_by.as_ref().map(Algorithm::name));
    let algorithm = counts.finished_by.map_or(record.get("algorithm"), |by| by.name()).to_owned();
    if algorithm != Algorithm::Hybrid.name() {
        record.set("balance_boxes", counts.balance_boxes);
    }
    if algorithm == Algorithm::Cxy.name() || counts.ambiguity_boxes > 0 {
        record.set("ambiguity_boxes", counts.ambiguity_boxes);
    }
    record.set_if_any("cone_depth", counts.cone_depth);
    record.set_if_any("peak_bytes", Some(counts.peak_bytes).filter(|&bytes| bytes > 0));
    record.set("boxes_by_depth", spaced(&counts.boxes_by_depth));
    for (step, (boxes, depth)) in counts.paper_steps.iter().enumerate() {
        record.set(&format!("step{step}_boxes"), boxes);
        record.set(&format!("step{step}_depth"), depth);
    }
}

fn record_true_values(values: [Truth; 4], record: &mut Record) {
    let mut notes = Vec::new();
    for (quantity, value) in ["ev", "ev_aux", "delta3", "delta4"].into_iter().zip(values) {
        match value {
            Truth::Bits(bits) => {
                record.set(&format!("{quantity}_true_bits"), (bits * 1e4).round() / 1e4 + 0.0)
            }
            Truth::Absent(why) => notes.push(format!("{quantity} does not exist: {why}")),
            Truth::Unproved(why) => notes.push(format!("{quantity} is not proved: {why}")),
        }
    }
    record.set("true_values_note", notes.join("; "));
}

/// 2^`lg` as an integer, or with three digits and a decimal exponent.
fn power_of_two_rounded_up(lg: f64) -> String {
    if lg < 30.0 {
        return libm::exp2(lg).ceil().to_string();
    }
    let digits = lg * std::f64::consts::LOG10_2;
    format!("{:.2}e{}", (100.0 * libm::exp10(digits.fract())).ceil() / 100.0, digits.floor())
}

/// The whole, and each phase.
pub(crate) type Times = [Duration; 6];
const TIME_COLUMNS: [&str; 6] =
    ["seconds", "setup_seconds", "locate_seconds", "subdivide_seconds", "balance_seconds", "graph_seconds"];

pub(crate) fn times(counts: &Counts) -> Times {
    [
        counts.time,
        counts.setup_time,
        counts.locate_time,
        counts.subdivide_time,
        counts.balance_time,
        counts.graph_time,
    ]
}

fn seconds(time: Duration) -> String {
    format!("{:.9}", time.as_secs_f64())
}

/// Records the medians of one or more rounds, and if `repeated` their spread and the samples.
pub(crate) fn record_times(rounds: &[Times], repeated: bool, record: &mut Record) {
    let middle = |values: &mut dyn Iterator<Item = Duration>| {
        Duration::from_secs_f64(median(values.map(|time| time.as_secs_f64()).collect()))
    };
    for (k, column) in TIME_COLUMNS.iter().enumerate() {
        record.set(column, seconds(middle(&mut rounds.iter().map(|round| round[k]))));
    }
    if repeated {
        let samples = || rounds.iter().map(|round| round[0]);
        let centre = middle(&mut samples());
        record.set_if_any("seconds_min", samples().min().map(seconds));
        record.set_if_any("seconds_max", samples().max().map(seconds));
        record.set("seconds_mad", seconds(middle(&mut samples().map(|time| time.abs_diff(centre)))));
        record.set("seconds_samples", spaced(samples().map(seconds)));
    }
}
