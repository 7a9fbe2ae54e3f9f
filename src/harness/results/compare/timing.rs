//! Judges times, with fewer than one false alarm in a hundred comparisons.
//!
//! Samples within a run say little about the next run. The machine's speed drifts between the two, which
//! moves all curves together, and each curve shifts a little by itself. So every time is divided by the
//! yardstick that was timed beside it, and the noise is estimated from how the curves differ among
//! themselves. Everything here is a natural logarithm. `docs/ci.md` has the measured rates.

use std::collections::BTreeMap;

use statrs::distribution::{ContinuousCDF, Normal};

use super::pairing::Pair;
use super::{Case, Comparison};
use crate::harness::statistics::median;
use crate::harness::{Error, Row};

const MIN_SAMPLES: usize = 5;
/// The change beyond the noise, in percent, that is worth a remark when time is only advisory.
const ADVISORY: f64 = 10.0;
/// The chance of a false alarm for any one curve at all, and likewise for all curves together.
const LEVEL: f64 = 0.004;
/// The drift that the yardstick misses, and all of it where a run has none. On a shared machine, 99 of 100
/// pairs of runs stayed within these factors and the standard error.
const DRIFT: f64 = 1.1;
const DRIFT_WITHOUT_YARDSTICK: f64 = 1.6;
/// The least standard deviation of one curve's shift that is believed: with one thread, and with several.
const LEAST_SPREAD: [f64; 2] = [0.06, 0.09];
/// For normal data, the standard deviation over the median absolute deviation, and the standard error of
/// the median over that of the mean.
const MAD_TO_DEVIATION: f64 = 1.4826;
const MEDIAN_INEFFICIENCY: f64 = 1.2533;

/// One curve in two runs.
struct Shift {
    case: usize,
    /// Of the medians.
    middle: f64,
    /// From the old median to the fastest new sample, and from the new median to the fastest old one.
    least_loss: f64,
    least_gain: f64,
    has_yardstick: bool,
    is_parallel: bool,
}

impl Shift {
    /// `Err` is a row with too few samples.
    fn new<'a>(case: usize, rows: [Row<'a>; 2]) -> Result<Self, Row<'a>> {
        let yardsticks = rows.map(|row| row.yardstick_samples().unwrap_or_default());
        let has_yardstick = yardsticks.iter().all(|samples| !samples.is_empty());
        let [old, new] = [0, 1].map(|k| {
            let samples = rows[k].seconds_samples().unwrap_or_default();
            let unit = if has_yardstick {
                median(yardsticks[k].clone())
            } else {
                1.0
            };
            let relative = |time: f64| (time.max(1e-9) / unit.max(1e-9)).ln();
            let fastest = samples.iter().copied().fold(f64::INFINITY, f64::min);
            if samples.len() < MIN_SAMPLES {
                Err(rows[k])
            } else {
                Ok([fastest, median(samples)].map(relative))
            }
        });
        let ([old_fastest, old_median], [new_fastest, new_median]) = (old?, new?);
        Ok(Self {
            case,
            middle: new_median - old_median,
            least_loss: new_fastest - old_median,
            least_gain: old_fastest - new_median,
            has_yardstick,
            is_parallel: rows.iter().any(|row| {
                row.results
                    .manifest
                    .as_ref()
                    .is_some_and(|run| run.threads > 1)
            }),
        })
    }
}

/// `pairs` are in the order of the comparison's cases. Without a `threshold`, time only gives remarks.
pub(super) fn judge(
    pairs: &[Pair],
    threshold: Option<f64>,
    comparison: &mut Comparison,
) -> Result<(), Error> {
    let (mut methods, mut ratios) = (BTreeMap::<String, Vec<Shift>>::new(), Vec::new());
    for (case, pair) in pairs.iter().enumerate() {
        let &Pair::Both(old, new) = pair else {
            continue;
        };
        if !(old.is_ok() && new.is_ok()) {
            continue;
        }
        let seconds = old.seconds().zip(new.seconds());
        ratios.extend(
            seconds
                .map(|(old, new)| (new / old).ln())
                .filter(|ratio| ratio.is_finite()),
        );
        match Shift::new(case, [old, new]) {
            Ok(shift) => methods.entry(new.method_name()).or_default().push(shift),
            Err(row) if threshold.is_some() => {
                let advice = format!(
                    "--time-threshold needs {MIN_SAMPLES} samples of each curve; run with --repeat {MIN_SAMPLES} or more"
                );
                return Err(Error::at(&row.results.path, advice));
            }
            Err(_) => {}
        }
    }
    comparison.time_ratio =
        (!ratios.is_empty()).then(|| (ratios.iter().sum::<f64>() / ratios.len() as f64).exp());
    // Bonferroni's rule shares the level among the tests.
    let quantile = |tests: usize| Normal::standard().inverse_cdf(1.0 - LEVEL / tests.max(1) as f64);
    let quantiles = [
        quantile(methods.values().map(Vec::len).sum()),
        quantile(methods.len()),
    ];
    for (method, shifts) in methods {
        judge_method(method, &shifts, threshold, quantiles, &mut comparison.cases);
    }
    Ok(())
}

fn judge_method(
    method: String,
    shifts: &[Shift],
    threshold: Option<f64>,
    [for_one, for_all]: [f64; 2],
    cases: &mut Vec<Case>,
) {
    let common = median(shifts.iter().map(|shift| shift.middle).collect());
    let deviation = MAD_TO_DEVIATION
        * median(
            shifts
                .iter()
                .map(|shift| (shift.middle - common).abs())
                .collect(),
        );
    let spread = deviation.max(LEAST_SPREAD[usize::from(shifts[0].is_parallel)]);
    let allowed = (threshold.unwrap_or(ADVISORY) / 100.0).ln_1p();
    let report = |case: &mut Case, is_slower: bool, shift: f64| {
        let change = format!("median time × {:.2}", shift.exp());
        match (is_slower, threshold) {
            (true, Some(_)) => case.regressions.push(("time", change)),
            (true, None) => case.notes.push(change + " (advisory)"),
            (false, _) => case.improvements.push(change),
        }
    };

    // One curve must stand out from what all have in common, in even its most favourable sample.
    for shift in shifts {
        let (loss, gain) = (
            shift.least_loss - common.max(0.0),
            shift.least_gain + common.min(0.0),
        );
        if loss.max(gain) > allowed + for_one * spread {
            report(&mut cases[shift.case], loss > gain, shift.middle);
        }
    }
    let drift = if shifts[0].has_yardstick {
        DRIFT
    } else {
        DRIFT_WITHOUT_YARDSTICK
    };
    let standard_error = MEDIAN_INEFFICIENCY * spread / (shifts.len() as f64).sqrt();
    if common.abs() > allowed + drift.ln() + for_all * standard_error {
        let mut case = Case {
            name: "all curves".into(),
            method,
            ..Case::default()
        };
        report(&mut case, common > 0.0, common);
        cases.push(case);
    }
}
