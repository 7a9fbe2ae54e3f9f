//! The columns that stand beside a mesh: bounds and true values.

use std::time::Duration;

use super::mesher::Job;
use crate::algebra::Poly;
use crate::bounds::Height;
use crate::budget::{Budget, Meter};
use crate::enclosure::{Curve, Evaluator};
use crate::harness::results::{Ratio, Record, UpperBound};
use crate::measure::{
    Bounds, Refinement, Subdivision, Truth, adaptive_bounds, least_work, local_bounds, true_values,
};
use crate::mesh::{Boundary, Counts, Failure, GradientTest, Mesh, Settings, product_of};
use crate::number::Rectangle;

/// The default reports get what the mesh has left of the time, and this much more.
const GRACE: Duration = Duration::from_millis(300);

/// Without a `rectangle`, the run ended before one was chosen.
pub(super) fn record_reports(
    job: &Job,
    settings: &Settings,
    rectangle: Option<&Rectangle>,
    outcome: Result<&Mesh, &Failure>,
    record: &mut Record,
) {
    let counts = outcome.map_or_else(|failure| &*failure.counts, Mesh::counts);
    let timeout = settings
        .budget
        .timeout
        .map(|limit| limit.saturating_sub(counts.time).saturating_add(GRACE));
    let meter = Meter::new(Budget {
        timeout,
        max_memory: settings.budget.max_memory,
        ..Budget::default()
    });
    let square_free_part = match outcome {
        Ok(found) => found.square_free_part(&meter),
        Err(_) => product_of(job.formula.polynomials().iter().map(|p| &p.poly), &meter)
            .and_then(|product| product.map(|f| f.square_free(&meter)).transpose()),
    };
    let Ok(Some(f)) = square_free_part else {
        return;
    };
    let Some(rectangle) = rectangle else {
        (record.degree, record.bits) = (Some(Height::of(&f).degree), Some(f.bits()));
        return;
    };
    record_a_priori(&f, rectangle, counts, outcome.is_ok(), &meter, record);

    let curve = Curve::new(f, rectangle, true);
    if let Ok(found) = outcome {
        record_adaptive(
            &curve,
            found,
            settings,
            job.options.local_bounds,
            &meter,
            record,
        );
    }
    if job.options.true_values {
        record_true_values(true_values(&curve, settings.budget), record);
    }
}

/// The bounds on the tree that was grown, as far as they apply to it.
fn record_adaptive(
    curve: &Curve,
    found: &Mesh,
    settings: &Settings,
    is_local: bool,
    meter: &Meter,
    record: &mut Record,
) {
    let (boundary, blocks) = (settings.effective_boundary(), found.blocks());
    let is_analysed =
        settings.epsilon.is_none() && boundary != Boundary::Collar && settings.region.is_whole();
    let Some(test) = found.algorithm().profile().test.filter(|_| is_analysed) else {
        return;
    };
    let theorems = settings.enclosure.theorems();
    let has_boundary_rule = boundary == Boundary::Exact;
    let refinement = if is_local {
        Refinement::Full
    } else {
        Refinement::Quick
    };
    if test == GradientTest::C1
        && theorems.has_global_bound
        && blocks.is_empty()
        && let Ok(Some(adaptive)) = adaptive_bounds(curve, has_boundary_rule, refinement, meter)
    {
        record.adaptive_depth = Some(adaptive.depth);
        record.adaptive_boxes = Some(UpperBound {
            lg: adaptive.lg_boxes,
        });
    }
    if is_local {
        let subdivision = Subdivision {
            test,
            has_boundary_rule,
            blocks,
        };
        record_local(curve, subdivision, found, record);
    }
}

/// Each bound has the budgets to itself.
fn record_local(curve: &Curve, subdivision: Subdivision, found: &Mesh, record: &mut Record) {
    let (settings, points) = (found.settings(), found.points_in_blocks());
    if let Ok(least) = least_work(curve, subdivision, points, &Meter::new(settings.budget)) {
        (record.least_depth, record.least_boxes) = (Some(least.depth), Some(least.boxes));
        record.excess = Some(Ratio(found.counts().boxes as f64 / least.boxes as f64));
    }
    let meter = Meter::new(settings.budget);
    if let Some(cover) = settings.enclosure.theorems().monotone_cover
        && let Ok(local) = local_bounds(Evaluator::new(curve, cover, &meter), subdivision)
    {
        (record.local_depth, record.local_boxes) = (Some(local.depth), Some(local.boxes));
        let four_digits = |value: f64| format!("{value:.3e}").parse().ok();
        record.condition_mean = local
            .condition
            .as_ref()
            .and_then(|found| four_digits(found.mean));
        record.condition_error = local
            .condition
            .and_then(|found| four_digits(found.standard_error));
    }
}

fn record_a_priori(
    f: &Poly,
    rectangle: &Rectangle,
    counts: &Counts,
    finished: bool,
    meter: &Meter,
    record: &mut Record,
) {
    let (height, [printed, proved]) = (
        Height::of(f),
        Bounds::printed_and_proved(f, rectangle, meter),
    );
    (record.degree, record.bits) = (Some(height.degree), Some(height.bits));
    (record.ev_bits, record.ev_proved_bits) = (Some(printed.ev_bits), Some(proved.ev_bits));
    (record.ev_aux_bits, record.ev_depth) = printed.auxiliary.unzip();
    record.ev_aux_proved_bits = proved.auxiliary.map(|(bits, _)| bits);
    (record.delta3_bits, record.delta3_proved_bits) =
        (Some(printed.delta3_bits), Some(proved.delta3_bits));
    (record.delta4_bits, record.delta_depth) =
        (Some(height.delta4_bits()), Some(printed.delta_depth));

    let is_singular = counts.cone_depth.is_some();
    let depth = |bounds: &Bounds| {
        bounds
            .depth(is_singular)
            .filter(|_| finished || is_singular)
    };
    let gap = |bound: Option<u64>| {
        bound
            .filter(|_| finished)
            .map(|bound| Ratio(bound as f64 / f64::from(counts.depth.max(1))))
    };
    (record.bound_depth, record.proved_depth) = (depth(&printed), depth(&proved));
    (record.gap, record.proved_gap) = (gap(record.bound_depth), gap(record.proved_depth));
}

fn record_true_values(values: [Truth; 4], record: &mut Record) {
    let cells = [
        ("ev", &mut record.ev_true_bits, record.ev_bits),
        ("ev_aux", &mut record.ev_aux_true_bits, record.ev_aux_bits),
        ("delta3", &mut record.delta3_true_bits, record.delta3_bits),
        ("delta4", &mut record.delta4_true_bits, record.delta4_bits),
    ];
    let (mut notes, mut broken) = (Vec::new(), Vec::new());
    for ((quantity, cell, printed), value) in cells.into_iter().zip(values) {
        match value {
            // Adding 0 turns -0 into 0.
            Truth::Bits(bits) => *cell = Some((bits * 1e4).round() / 1e4 + 0.0),
            Truth::Absent(why) => notes.push(format!("{quantity} does not exist: {why}")),
            Truth::Unproved(why) => notes.push(format!("{quantity} is not proved: {why}")),
        }
        // A true value may be off by one in its last decimal.
        broken.extend(
            cell.zip(printed)
                .filter(|&(bits, bound)| bits - 1.5e-4 > bound as f64)
                .map(|_| quantity),
        );
    }
    record.true_values_note = Some(notes.join("; "));
    record.bounds_broken = Some(broken.join(" "));
}
