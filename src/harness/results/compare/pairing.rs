//! Finds each row of a baseline in another run.

use std::collections::{HashMap, HashSet};

use crate::harness::results::Column;
use crate::harness::{Error, Results, Row};

/// What makes a row the same row. A curve without a name of its own is known by its hash, so that it stays
/// the same when a line is inserted above it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Identity<'a> {
    Named(&'a str),
    /// With the number of equal ones before it.
    Unnamed(&'a str, usize),
}

type Key<'a> = (Identity<'a>, [&'a str; 3]);

fn is_unnamed(name: &str) -> bool {
    name.strip_prefix("curve-")
        .is_some_and(|number| number.trim_end_matches('_').parse::<usize>().is_ok())
}

fn keyed(results: &Results) -> Result<Vec<(Key<'_>, Row<'_>)>, Error> {
    let (mut names, mut repeats, mut rows) = (HashSet::new(), HashMap::new(), Vec::new());
    for row in results.rows() {
        let name = row.cell(Column::Name);
        if !names.insert((name, row.method())) {
            return Err(Error::at(
                &results.path,
                format!("`{name}` has two rows with the same method"),
            ));
        }
        // A row that could not be read has no hash, but its message after the place says what it is.
        let curve = match row.cell(Column::CurveHash) {
            "" => row
                .cell(Column::Message)
                .split_once(": ")
                .map_or(name, |(_, fault)| fault),
            hash => hash,
        };
        let identity = if is_unnamed(name) {
            Identity::Unnamed(
                curve,
                *repeats
                    .entry((curve, row.method()))
                    .and_modify(|count| *count += 1)
                    .or_insert(0),
            )
        } else {
            Identity::Named(name)
        };
        rows.push(((identity, row.method()), row));
    }
    Ok(rows)
}

pub(super) enum Pair<'a> {
    Both(Row<'a>, Row<'a>),
    Missing(Row<'a>),
    /// Its name now stands for another curve, which is new.
    Replaced(Row<'a>),
    New(Row<'a>),
}

/// The baseline's rows in order, and then the new ones.
pub(super) fn pairs<'a>(
    baseline: &'a Results,
    current: &'a Results,
) -> Result<Vec<Pair<'a>>, Error> {
    let current = keyed(current)?;
    let mut unmatched: HashMap<Key, Row> = current.iter().copied().collect();
    let mut pairs = Vec::new();
    for (key, old) in keyed(baseline)? {
        pairs.push(match unmatched.get(&key).copied() {
            None => Pair::Missing(old),
            Some(new) if is_another_curve(&old, &new) => Pair::Replaced(old),
            Some(new) => {
                unmatched.remove(&key);
                Pair::Both(old, new)
            }
        });
    }
    pairs.extend(
        current
            .iter()
            .filter(|(key, _)| unmatched.contains_key(key))
            .map(|(_, new)| Pair::New(*new)),
    );
    Ok(pairs)
}

/// A row that could not be read has no hash, and is judged by its status.
fn is_another_curve(old: &Row, new: &Row) -> bool {
    let [old, new] = [old, new].map(|row| row.cell(Column::CurveHash));
    !old.is_empty() && !new.is_empty() && old != new
}
