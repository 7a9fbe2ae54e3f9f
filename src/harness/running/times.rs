//! The times of one round, and their summary over several.

use std::hint::black_box;
use std::time::{Duration, Instant};

use crate::harness::results::Record;
use crate::harness::statistics::median;
use crate::mesh::Counts;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Times {
    pub whole: Duration,
    /// Setting up, locating, subdividing, balancing and building the graph, if the mesher tells them apart.
    pub phases: Option<[Duration; 5]>,
}

impl Times {
    pub fn of(counts: &Counts) -> Self {
        let phases = [
            counts.setup_time,
            counts.locate_time,
            counts.subdivide_time,
            counts.balance_time,
            counts.graph_time,
        ];
        Self {
            whole: counts.time,
            phases: Some(phases),
        }
    }

    pub fn record(self, record: &mut Record) {
        record.seconds = Some(self.whole);
        [
            record.setup_seconds,
            record.locate_seconds,
            record.subdivide_seconds,
            record.balance_seconds,
            record.graph_seconds,
        ] = self.phases.map_or([None; 5], |phases| phases.map(Some));
    }
}

/// Times a fixed piece of work that uses no other code of this crate, and so changes only with the machine.
///
/// A shared machine can run at half its speed for minutes. Like meshing, the work mixes branches, small
/// allocations and floating point. The first pass only fills the caches.
pub(super) fn yardstick() -> Duration {
    let pass = || {
        let start = Instant::now();
        let numbers = std::iter::successors(Some(black_box(1u64)), |n| {
            Some(n.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1))
        });
        let mut rows: Vec<Vec<f64>> = numbers
            .take(256)
            .map(|n| vec![(n >> 40) as f64; 8 + (n >> 60) as usize])
            .collect();
        rows.sort_by(|a, b| a[0].total_cmp(&b[0]));
        for row in &mut rows {
            (1..row.len()).for_each(|k| row[k] = 0.5 * (row[k] + row[k - 1]));
        }
        drop(black_box(rows));
        start.elapsed()
    };
    pass();
    pass().min(pass())
}

fn middle(times: impl Iterator<Item = Duration>) -> Duration {
    Duration::from_secs_f64(median(times.map(|time| time.as_secs_f64()).collect()))
}

/// Records the medians of one or more rounds, their spread and the samples.
pub(super) fn record_rounds(rounds: &[Times], record: &mut Record) {
    let samples: Vec<Duration> = rounds.iter().map(|round| round.whole).collect();
    let of_phase =
        |phase: usize| middle(rounds.iter().filter_map(|round| Some(round.phases?[phase])));
    let whole = middle(samples.iter().copied());
    Times {
        whole,
        phases: rounds[0].phases.map(|_| std::array::from_fn(of_phase)),
    }
    .record(record);
    record.seconds_min = samples.iter().copied().min();
    record.seconds_max = samples.iter().copied().max();
    record.seconds_mad = Some(middle(samples.iter().map(|time| time.abs_diff(whole))));
    record.seconds_samples = Some(samples);
}
