//! Judges a run against a baseline.

mod pairing;
mod timing;

use super::{Column, Results, Row, Status, Watch};
use crate::harness::Error;
use crate::wording::in_settings;
use pairing::{Pair, pairs};

/// What [`compare`] lets pass. Start from [`Tolerances::default`] and assign to the fields.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Tolerances {
    /// By how many percent a count or a distance may grow.
    pub counts: f64,
    /// By how many percent the time may grow. Without it, time is advisory.
    pub time: Option<f64>,
    /// Whether the counts are left out altogether, as suits a mesher whose grid may change.
    pub ignore_counts: bool,
}

/// What became of one row.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Case {
    /// The curve's.
    pub name: String,
    /// Such as `pv/bernstein/exact`, or the name of an outside mesher.
    pub method: String,
    /// Of the current row.
    pub(crate) seconds: f64,
    /// Each is a kind and a message. The kinds are `missing`, `status`, `topology`, `count`, `distance` and `time`, and more
    /// may come.
    pub regressions: Vec<(&'static str, String)>,
    /// Changes for the better.
    pub improvements: Vec<String>,
    /// Changes that are neither.
    pub notes: Vec<String>,
    /// Whether the baseline lacks the row.
    pub is_new: bool,
    /// The current status, if the row is `ok` in neither run.
    pub(crate) lasting_fault: Option<Status>,
}

impl Case {
    fn of(row: &Row) -> Self {
        let seconds = row.seconds().unwrap_or(0.0);
        Self {
            name: row.cell(Column::Name).into(),
            method: row.method_name(),
            seconds,
            ..Self::default()
        }
    }

    pub(crate) fn failure(&self) -> String {
        self.regressions
            .iter()
            .map(|(_, text)| text.as_str())
            .collect::<Vec<_>>()
            .join("; ")
    }

    fn of_pair(pair: &Pair, tolerances: Tolerances) -> Self {
        let missing = |old: &Row, why: &str| Self {
            seconds: 0.0,
            regressions: vec![("missing", why.into())],
            ..Self::of(old)
        };
        match pair {
            Pair::Missing(old) => missing(old, "the row is missing"),
            Pair::Replaced(old) => missing(
                old,
                "the baseline's curve is missing: this name now has another polynomial or box, so the two are not compared",
            ),
            Pair::New(new) => {
                let (mut case, status) = (
                    Self {
                        is_new: true,
                        ..Self::of(new)
                    },
                    new.cell(Column::Status),
                );
                if new.ending().is_fault() {
                    case.regressions.push((
                        "status",
                        format!("the new row is {status}: {}", new.cell(Column::Message)),
                    ));
                } else {
                    case.notes.push(format!("status {status}"));
                }
                case
            }
            Pair::Both(old, new) => {
                let mut case = Self::of(new);
                if old.is_ok() && new.is_ok() {
                    judge_mesh(old, new, tolerances, &mut case)
                } else {
                    judge_status(old, new, &mut case)
                }
                case
            }
        }
    }
}

/// A run against its baseline.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Comparison {
    /// One for each row of either.
    pub cases: Vec<Case>,
    /// Ways in which the two runs were not made alike. Show these to the user.
    pub warnings: Vec<String>,
    /// The same, with options in place of settings.
    pub(crate) warnings_for_commands: Vec<String>,
    /// The geometric mean of the current time over the baseline's.
    pub time_ratio: Option<f64>,
    /// Whether no row is `ok` in either run. Every case then fails.
    pub(crate) guards_nothing: bool,
}

impl Comparison {
    /// Whether `curvebench compare` would exit with 0.
    pub fn passed(&self) -> bool {
        self.failures() == 0
    }

    fn fail_for_guarding_nothing(&mut self) {
        self.guards_nothing = true;
        for case in self
            .cases
            .iter_mut()
            .filter(|case| case.regressions.is_empty())
        {
            let notes = std::mem::take(&mut case.notes).join("; ");
            let why = if notes.is_empty() {
                "it is ok in neither run".into()
            } else {
                notes
            };
            case.regressions.push(("status", why));
        }
    }

    pub(crate) fn failures(&self) -> usize {
        self.cases
            .iter()
            .filter(|case| !case.regressions.is_empty())
            .count()
    }
}

/// Judges a run against a baseline, as `curvebench compare` does.
///
/// # Errors
/// If the two cannot be compared, or a tolerance is negative or not finite.
pub fn compare(
    baseline: &Results,
    current: &Results,
    tolerances: Tolerances,
) -> Result<Comparison, Error> {
    if !tolerances
        .time
        .into_iter()
        .chain([tolerances.counts])
        .all(|percent| percent.is_finite() && percent >= 0.0)
    {
        return Err(Error::new(
            "a tolerance is a percentage, and must be finite and not negative".into(),
        ));
    } else if baseline.rows().len() == 0 {
        return Err(Error::at(
            &baseline.path,
            "the baseline has no rows, so nothing could fail against it",
        ));
    }
    let pairs = pairs(baseline, current)?;
    let cases = pairs
        .iter()
        .map(|pair| Case::of_pair(pair, tolerances))
        .collect();
    let mut comparison = Comparison {
        cases,
        warnings_for_commands: warnings(baseline, current),
        ..Comparison::default()
    };
    if !has_ok_row(baseline) && !has_ok_row(current) {
        comparison.fail_for_guarding_nothing();
    }
    timing::judge(&pairs, tolerances.time, &mut comparison)?;
    comparison.warnings = comparison
        .warnings_for_commands
        .iter()
        .map(|warning| in_settings(warning))
        .collect();
    Ok(comparison)
}

fn has_ok_row(results: &Results) -> bool {
    results.rows().any(|row| row.is_ok())
}

fn warnings(baseline: &Results, current: &Results) -> Vec<String> {
    let mut warnings: Vec<String> = [baseline, current]
        .iter()
        .filter_map(|results| results.incompleteness())
        .collect();
    if !has_ok_row(baseline) && has_ok_row(current) {
        warnings.push("no row of the baseline is ok, so it guards nothing; record it again".into());
    }
    match (&baseline.manifest, &current.manifest) {
        (Some(old), Some(new)) => {
            warnings.extend(old.differences(new));
            warnings.extend((old.shard != new.shard).then(|| "the shard differs".into()));
            warnings.extend((old.machine != new.machine).then(|| {
                format!(
                    "the machine differs ({} against {}), so times do not compare",
                    old.machine, new.machine
                )
            }));
            warnings.extend((old.threads != new.threads).then(|| {
                format!(
                    "the number of threads differs ({} against {}), which affects only times",
                    old.threads, new.threads
                )
            }));
        }
        _ => warnings
            .push("a run.json is missing, so options, corpus and machine are not compared".into()),
    }
    warnings
}

fn judge_status(old: &Row, new: &Row, case: &mut Case) {
    let (before, after) = (old.ending(), new.ending());
    let change = format!("status {} → {}", before.name(), after.name());
    // A wrong answer is still an answer, and to stop giving one is worse.
    let had_answer = matches!(before, Status::Ok | Status::Mismatch);
    case.lasting_fault = Some(after).filter(|_| !old.is_ok() && !new.is_ok());
    if new.is_ok() {
        case.improvements.push(change);
    } else if before != after && (had_answer || after.is_fault()) {
        case.regressions
            .push(("status", format!("{change}: {}", new.cell(Column::Message))));
    } else if before != after {
        case.notes.push(change);
    } else if after.is_fault() {
        case.notes.push(format!(
            "{} in the baseline too: {}",
            after.name(),
            new.cell(Column::Message)
        ));
    }
}

fn judge_mesh(old: &Row, new: &Row, tolerances: Tolerances, case: &mut Case) {
    let change = |column: Column| {
        let shown = |row: &Row| {
            Some(row.cell(column))
                .filter(|cell| !cell.is_empty())
                .unwrap_or("none")
                .to_owned()
        };
        format!("{} {} → {}", column.name(), shown(old), shown(new))
    };
    // A baseline from before a column existed says nothing about it.
    let differs =
        |&column: &Column| old.results.has(column) && old.cell(column) != new.cell(column);
    let changed = |watch: Watch| Column::watched_for(watch).filter(differs);
    let topology: Vec<String> = changed(Watch::Topology).map(change).collect();
    if !topology.is_empty() {
        case.regressions.push((
            "topology",
            format!("the topology changed: {}", topology.join(", ")),
        ));
    }
    if differs(&Column::Certified) {
        match new.certified() {
            Some(true) => case.improvements.push(change(Column::Certified)),
            _ => case.regressions.push(("status", change(Column::Certified))),
        }
    }
    case.notes.extend(changed(Watch::Remark).map(change));
    // Only a change beyond both errors is known to be one.
    let interval = |row: &Row| {
        row.distance()
            .zip(row.distance_error())
            .map(|(value, error)| [value - error, value + error])
    };
    match (interval(old), interval(new)) {
        (None, _) => {}
        (Some([least, _]), Some([_, most])) if most < least => {
            case.improvements.push(change(Column::Distance))
        }
        (Some([_, most]), Some([least, _]))
            if least <= most * (1.0 + tolerances.counts / 100.0) => {}
        _ => case
            .regressions
            .push(("distance", change(Column::Distance))),
    }
    for column in changed(Watch::Growth).filter(|_| !tolerances.ignore_counts) {
        match old.number(column).zip(new.number(column)) {
            Some((before, after)) if after < before => case.improvements.push(change(column)),
            Some((before, after)) if 100.0 * (after - before) <= before * tolerances.counts => {
                case.notes.push(change(column))
            }
            _ => case.regressions.push(("count", change(column))),
        }
    }
}
