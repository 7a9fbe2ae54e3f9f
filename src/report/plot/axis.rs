//! An axis's scale, range and ticks.

use super::Plot;
use super::fit::Model;
use crate::text::grouped;

/// Values that span this factor would crowd into the first hundredth of a linear axis.
const WIDE_SPAN: f64 = 100.0;
/// The most intervals between ticks whose labels fit a column.
const MAX_INTERVALS: f64 = 6.0;
/// The share of the range that is left free at each end. Arrows need more at the top.
const MARGIN: f64 = 0.05;
const ARROW_MARGIN: f64 = 0.12;
/// An axis ends here at the latest. It is the greatest number that stays finite when it is printed with seven digits.
const LARGEST: f64 = 1.797_693e308;
/// A logarithmic one starts no lower than 10 to the minus this, below which nothing is positive.
const LG_SMALLEST: f64 = 323.3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Scale {
    /// Whatever makes the fits straight; or else logarithmic for values that span a factor of 100
    #[default]
    Auto,
    Linear,
    Log,
}

pub(super) struct Tick {
    pub value: f64,
    pub label: String,
    /// The exponent after the label, if there is one.
    pub raised: String,
}

impl Tick {
    /// At `digits`·10^`exponent`.
    fn new(digits: i64, exponent: i32, is_scientific: bool) -> Self {
        let value: f64 = format!("{digits}e{exponent}").parse().unwrap_or(0.0);
        let scientific = format!("{value:e}");
        let (label, raised) = match scientific
            .split_once('e')
            .filter(|_| is_scientific && digits != 0)
        {
            Some(("1", power)) => ("10".into(), power.into()),
            Some((lead, power)) => (format!("{lead}×10"), power.into()),
            None if value.fract() == 0.0 => (grouped(&value.to_string()), String::new()),
            None => (value.to_string(), String::new()),
        };
        Self {
            value,
            label,
            raised,
        }
    }
}

pub(super) struct PlotAxis {
    pub is_log: bool,
    /// Its ends, as logarithms if it is logarithmic.
    pub ends: [f64; 2],
    pub ticks: Vec<Tick>,
}

/// The axes x and y.
pub(super) fn axes(plot: &Plot) -> [PlotAxis; 2] {
    let values = |logarithms: [bool; 2], axis: usize| -> Vec<f64> {
        let points = plot
            .series
            .iter()
            .flat_map(|series| series.drawn(logarithms));
        let own = points.flat_map(|p| {
            [
                [p.x; 4],
                [
                    p.median,
                    p.quartiles[0],
                    p.quartiles[1],
                    p.at_least.unwrap_or(p.median),
                ],
            ][axis]
        });
        let fitted = plot
            .series
            .iter()
            .flat_map(|series| series.graph(logarithms[0]));
        own.chain(fitted.map(|(x, y)| [x, y][axis])).collect()
    };
    let models: Vec<Model> = plot
        .series
        .iter()
        .filter_map(|series| Some(series.law()?.0.model))
        .collect();
    let logarithms = [0, 1].map(|axis| {
        let [least, most] = extremes(values([false; 2], axis));
        let straightens = |model: &Model| model.logarithms()[axis];
        match plot.axes[axis].1 {
            Scale::Auto => {
                least > 0.0
                    && (most / least >= WIDE_SPAN
                        || (!models.is_empty() && models.iter().all(straightens)))
            }
            chosen => chosen == Scale::Log,
        }
    });
    [0, 1].map(|axis| {
        let top = if axis == 1 && plot.has_lower_bounds() {
            ARROW_MARGIN
        } else {
            MARGIN
        };
        PlotAxis::new(values(logarithms, axis), logarithms[axis], top)
    })
}

/// Unlike the whole length, it cannot overflow.
fn half_length([from, to]: [f64; 2]) -> f64 {
    to / 2.0 - from / 2.0
}

fn extremes(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let pairs = values
        .into_iter()
        .filter(|value| value.is_finite())
        .map(|value| [value; 2]);
    pairs
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
        .unwrap_or([1.0; 2])
}

/// The least of 1, 2, 5, 10, 20, … times a power of ten that is at least `least`, as digit and exponent.
fn round_step(least: f64) -> (i64, i32) {
    let exponent = least.log10().floor() as i32;
    let digit = [1, 2, 5]
        .into_iter()
        .find(|&digit| digit as f64 * 10f64.powi(exponent) >= least);
    digit.map_or((1, exponent.saturating_add(1)), |digit| (digit, exponent))
}

/// The multiples of a step that may lie in a range, in units of the step's power of ten.
fn multiples(from: f64, (digit, exponent): (i64, i32)) -> impl Iterator<Item = i64> {
    let first = (from / 10f64.powi(exponent) / digit as f64).floor() as i64;
    (0..=MAX_INTERVALS as i64 + 1).map(move |k| first.saturating_add(k).saturating_mul(digit))
}

fn linear_ticks([from, to]: [f64; 2], least_step: f64) -> Vec<Tick> {
    let is_scientific = !(1e-3..1e6).contains(&from.abs().max(to.abs()));
    // Long labels need twice the room.
    let intervals = if is_scientific || to.abs() >= 1e4 {
        MAX_INTERVALS - 1.5
    } else {
        MAX_INTERVALS
    };
    let step = round_step((half_length([from, to]) / intervals * 2.0).max(least_step));
    multiples(from, step)
        .map(|digits| Tick::new(digits, step.1, is_scientific))
        .collect()
}

/// The ends are logarithms.
fn logarithmic_ticks([from, to]: [f64; 2]) -> Vec<Tick> {
    let is_scientific = from < -3.5 || to > 5.0;
    if to - from < 0.7 {
        // Fewer than two of 1, 2, 5 might fall in the range.
        linear_ticks([from, to].map(|end| 10f64.powf(end)), 0.0)
    } else if to - from < 2.3 {
        let decades = from.floor() as i32..=to.ceil() as i32;
        decades
            .flat_map(|decade| [1, 2, 5].map(|digit| Tick::new(digit, decade, is_scientific)))
            .collect()
    } else {
        let step = round_step(((to - from) / MAX_INTERVALS).max(1.0));
        let decades = multiples(from, step).map(|count| count as i32 * 10i32.pow(step.1 as u32));
        decades
            .map(|decade| Tick::new(1, decade, is_scientific))
            .collect()
    }
}

impl PlotAxis {
    fn new(values: Vec<f64>, is_log: bool, top_margin: f64) -> Self {
        let are_whole = values.iter().all(|value| value.fract() == 0.0);
        let [least, most] = extremes(
            values
                .into_iter()
                .map(|value| if is_log { value.log10() } else { value }),
        );
        let half = half_length([least, most]);
        let ends = if half > 1e-9 * most.abs() {
            [least - 2.0 * MARGIN * half, most + 2.0 * top_margin * half]
        } else {
            let room = if is_log || !most.is_normal() {
                0.5
            } else {
                most.abs() / 2.0
            };
            [least - room, most + room]
        };
        let ends = ends.map(|end| {
            if is_log {
                end.clamp(-LG_SMALLEST, LARGEST.log10())
            } else {
                end.clamp(-LARGEST, LARGEST)
            }
        });
        let ticks = if is_log {
            logarithmic_ticks(ends)
        } else {
            linear_ticks(ends, f64::from(are_whole))
        };
        let mut axis = Self {
            is_log,
            ends,
            ticks: Vec::new(),
        };
        axis.ticks = ticks
            .into_iter()
            .filter(|tick| (0.0..=1.0).contains(&axis.share(tick.value)))
            .collect();
        axis
    }

    /// How far along the axis a value lies, from 0 to 1. What a logarithm cannot place lies far below.
    pub fn share(&self, value: f64) -> f64 {
        let place = if self.is_log {
            value.max(0.0).log10()
        } else {
            value
        };
        half_length([self.ends[0], place]) / half_length(self.ends)
    }

    /// The value at a share of its length.
    pub fn value(&self, share: f64) -> f64 {
        let place = (1.0 - share) * self.ends[0] + share * self.ends[1];
        if self.is_log {
            10f64.powf(place)
        } else {
            place
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_range_gets_a_few_distinct_ticks() {
        let sizes = [
            1e-300, 3e-7, 0.02, 0.5, 1.0, 3.0, 4.0, 17.0, 999.0, 1e5, 7e12, 1e300,
        ];
        for (index, &least) in sizes.iter().enumerate() {
            for (&most, is_log) in sizes[index + 1..]
                .iter()
                .flat_map(|most| [(most, false), (most, true)])
            {
                let ticks = PlotAxis::new(vec![least, most], is_log, MARGIN).ticks;
                let labels: std::collections::HashSet<_> = ticks
                    .iter()
                    .map(|tick| (&tick.label, &tick.raised))
                    .collect();
                assert!(
                    (2..=8).contains(&ticks.len()) && labels.len() == ticks.len(),
                    "{least} to {most}, {is_log}: {labels:?}"
                );
            }
        }
    }
}
