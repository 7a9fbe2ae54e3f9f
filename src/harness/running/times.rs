//! The times of one round, and their summary over several.

use std::time::Duration;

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
