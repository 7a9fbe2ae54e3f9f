//! Judges a run against a baseline.

use std::collections::HashMap;

use super::{Column, Results, Row, Watch};
use crate::harness::Error;
use crate::harness::statistics::is_slower;

const MIN_SAMPLES: usize = 5;

/// Both in percent.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tolerances {
    pub counts: f64,
    /// Without it, time is advisory.
    pub time: Option<f64>,
}

/// What became of one row.
#[derive(Debug, Default)]
pub(crate) struct Case {
    pub name: String,
    pub method: String,
    pub regressions: Vec<String>,
    pub improvements: Vec<String>,
    /// Changes that are neither.
    pub notes: Vec<String>,
    pub is_new: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Comparison {
    pub cases: Vec<Case>,
    pub warnings: Vec<String>,
    /// The geometric mean of the current time over the baseline's.
    pub time_ratio: Option<f64>,
}

impl Comparison {
    pub fn failures(&self) -> usize {
        self.cases
            .iter()
            .filter(|case| !case.regressions.is_empty())
            .count()
    }
}

type Key<'a> = (&'a str, [&'a str; 3]);

fn key<'a>(row: &Row<'a>) -> Key<'a> {
    (row.cell(Column::Name), row.method())
}

fn index(results: &Results) -> Result<HashMap<Key<'_>, Row<'_>>, Error> {
    let mut rows = HashMap::new();
    match results
        .rows()
        .find(|row| rows.insert(key(row), *row).is_some())
    {
        Some(row) => Err(Error::at(
            &results.path,
            format!(
                "`{}` has two rows with the same method",
                row.cell(Column::Name)
            ),
        )),
        None => Ok(rows),
    }
}

pub(crate) fn compare(
    baseline: &Results,
    current: &Results,
    tolerances: Tolerances,
) -> Result<Comparison, Error> {
    if baseline.rows().len() == 0 {
        return Err(Error::at(
            &baseline.path,
            "the baseline has no rows, so nothing could fail against it",
        ));
    }
    let (old_rows, new_rows) = (index(baseline)?, index(current)?);
    let mut comparison = Comparison {
        warnings: warnings(baseline, current),
        ..Comparison::default()
    };
    let case_for = |row: &Row| Case {
        name: row.cell(Column::Name).into(),
        method: row.method().join("/"),
        ..Case::default()
    };
    let mut ratios = Vec::new();
    for old in baseline.rows() {
        let mut case = case_for(&old);
        match new_rows.get(&key(&old)) {
            None => case.regressions.push("the row is missing".into()),
            Some(new) if is_another_curve(&old, new) => {
                case.regressions.push("the baseline's curve is missing: this name now has another polynomial or box, so the two are not compared".into());
            }
            Some(new) if old.is_ok() && new.is_ok() => {
                judge_mesh(&old, new, tolerances.counts, &mut case);
                judge_time(&old, new, tolerances.time, &mut case)?;
                ratios.extend(
                    old.number(Column::Seconds)
                        .zip(new.number(Column::Seconds))
                        .map(|(old, new)| (new / old).ln())
                        .filter(|ratio| ratio.is_finite()),
                );
            }
            Some(new) => judge_status(&old, new, &mut case),
        }
        comparison.cases.push(case);
    }
    for new in current.rows().filter(|new| {
        old_rows
            .get(&key(new))
            .is_none_or(|old| is_another_curve(old, new))
    }) {
        comparison.cases.push(Case {
            is_new: true,
            notes: vec![format!("status {}", new.cell(Column::Status))],
            ..case_for(&new)
        });
    }
    comparison.time_ratio =
        (!ratios.is_empty()).then(|| (ratios.iter().sum::<f64>() / ratios.len() as f64).exp());
    Ok(comparison)
}

/// A row that could not be read has no hash, and is judged by its status.
fn is_another_curve(old: &Row, new: &Row) -> bool {
    let [old, new] = [old, new].map(|row| row.cell(Column::CurveHash));
    !old.is_empty() && !new.is_empty() && old != new
}

fn warnings(baseline: &Results, current: &Results) -> Vec<String> {
    let mut warnings: Vec<String> = [baseline, current]
        .iter()
        .filter_map(|results| results.incompleteness())
        .collect();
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
    let (before, after) = (old.status(), new.status());
    let change = format!("status {} → {}", before.name(), after.name());
    if new.is_ok() {
        case.improvements.push(change);
    } else if before != after && (old.is_ok() || !after.is_cut_short()) {
        case.regressions
            .push(format!("{change}: {}", new.cell(Column::Message)));
    } else if before != after {
        case.notes.push(change);
    }
}

fn judge_mesh(old: &Row, new: &Row, tolerance: f64, case: &mut Case) {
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
        case.regressions
            .push(format!("the topology changed: {}", topology.join(", ")));
    }
    if differs(&Column::Certified) {
        let is_gained = new.cell(Column::Certified) == "true";
        let list = if is_gained {
            &mut case.improvements
        } else {
            &mut case.regressions
        };
        list.push(change(Column::Certified));
    }
    case.notes.extend(changed(Watch::Remark).map(change));
    for column in changed(Watch::Growth) {
        let list = match (old.number(column), new.number(column)) {
            (Some(before), Some(after)) if after < before => &mut case.improvements,
            (Some(before), Some(after)) if 100.0 * (after - before) <= before * tolerance => {
                &mut case.notes
            }
            _ => &mut case.regressions,
        };
        list.push(change(column));
    }
}

fn judge_time(old: &Row, new: &Row, threshold: Option<f64>, case: &mut Case) -> Result<(), Error> {
    /// The change that is worth a remark when time is only advisory.
    const ADVISORY: f64 = 50.0;
    let [before, after] = [old, new].map(|row| row.numbers(Column::SecondsSamples));
    if let Some(row) = [(old, &before), (new, &after)]
        .iter()
        .find(|(_, samples)| samples.len() < MIN_SAMPLES)
        .map(|(row, _)| row)
    {
        let advice = format!(
            "--time-threshold needs {MIN_SAMPLES} samples of each curve; run with --repeat {MIN_SAMPLES} or more"
        );
        return threshold.map_or(Ok(()), |_| Err(Error::at(&row.results.path, advice)));
    }
    let factor = 1.0 + threshold.unwrap_or(ADVISORY) / 100.0;
    let change = format!(
        "median time × {:.2}",
        new.number(Column::Seconds).unwrap_or(0.0) / old.number(Column::Seconds).unwrap_or(0.0)
    );
    if is_slower(&before, &after, factor) {
        if threshold.is_some() {
            case.regressions.push(change)
        } else {
            case.notes.push(change + " (advisory)")
        }
    } else if is_slower(&after, &before, factor) {
        case.improvements.push(change);
    }
    Ok(())
}
