//! The columns that stand beside a mesh: bounds and true values.

use std::time::Duration;

use super::mesher::Job;
use crate::budget::{Budget, Meter};
use crate::enclosure::{Curve, Enclosure};
use crate::harness::results::{Ratio, Record, UpperBound};
use crate::measure::{APriori, Truth, adaptive_bounds, true_values};
use crate::mesh::{Boundary, Failure, GradientTest, Mesh, Settings};
use crate::number::Rectangle;

/// The reports get what the mesh has left of the time, and this much more.
const GRACE: Duration = Duration::from_millis(300);

pub(super) fn record_reports(
    job: &Job,
    settings: &Settings,
    rectangle: &Rectangle,
    outcome: &Result<Mesh, Failure>,
    record: &mut Record,
) {
    let counts = outcome
        .as_ref()
        .map_or_else(|failure| &*failure.counts, Mesh::counts);
    let timeout = settings
        .budget
        .timeout
        .map(|limit| limit.saturating_sub(counts.time).saturating_add(GRACE));
    let meter = Meter::new(Budget {
        timeout,
        max_memory: settings.budget.max_memory,
        ..Budget::default()
    });
    let Ok(f) = job.polynomial.0.square_free(&meter) else {
        return;
    };
    let bounds = APriori::new(&f, rectangle, &meter);
    record.degree = Some(bounds.height.degree);
    record.bits = Some(bounds.height.bits);
    record.ev_bits = Some(bounds.height.evaluation_bits());
    record.delta3_bits = Some(bounds.height.delta3_bits());
    record.delta4_bits = Some(bounds.height.delta4_bits());
    record.delta_depth = Some(bounds.delta_depth);
    (record.ev_aux_bits, record.ev_depth) = bounds.auxiliary.unzip();
    let (finished, is_singular) = (outcome.is_ok(), counts.cone_depth.is_some());
    record.bound_depth = bounds
        .bound_depth(is_singular)
        .filter(|_| finished || is_singular);
    record.gap = record
        .bound_depth
        .filter(|_| finished)
        .map(|bound| Ratio(bound as f64 / f64::from(counts.depth.max(1))));

    let (curve, boundary) = (
        Curve::new(f, rectangle, true),
        settings.effective_boundary(),
    );
    let is_analysed = settings.algorithm.profile().test == Some(GradientTest::C1)
        && matches!(settings.enclosure, Enclosure::Bernstein)
        && boundary != Boundary::Collar
        && settings.epsilon.is_none();
    if finished
        && !is_singular
        && is_analysed
        && let Ok(Some(adaptive)) = adaptive_bounds(&curve, boundary == Boundary::Exact, &meter)
    {
        record.adaptive_depth = Some(adaptive.depth);
        record.adaptive_boxes = Some(UpperBound {
            lg: adaptive.lg_boxes,
        });
    }
    if job.options.true_values {
        record_true_values(true_values(&curve, settings.budget), record);
    }
}

fn record_true_values(values: [Truth; 4], record: &mut Record) {
    let cells = [
        ("ev", &mut record.ev_true_bits),
        ("ev_aux", &mut record.ev_aux_true_bits),
        ("delta3", &mut record.delta3_true_bits),
        ("delta4", &mut record.delta4_true_bits),
    ];
    let mut notes = Vec::new();
    for ((quantity, cell), value) in cells.into_iter().zip(values) {
        match value {
            // Adding 0 turns -0 into 0.
            Truth::Bits(bits) => *cell = Some((bits * 1e4).round() / 1e4 + 0.0),
            Truth::Absent(why) => notes.push(format!("{quantity} does not exist: {why}")),
            Truth::Unproved(why) => notes.push(format!("{quantity} is not proved: {why}")),
        }
    }
    record.true_values_note = Some(notes.join("; "));
}
