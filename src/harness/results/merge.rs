//! Joins the shards of one run.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::folder::Folder;
use super::manifest::Manifest;
use super::{Column, Results};
use crate::harness::Error;
use crate::harness::files::write_atomically;

/// Writes into `out` what the run would have written without `--shard`.
pub(crate) fn merge(
    sources: &[PathBuf],
    out: &Path,
    force: bool,
    mut warn: impl FnMut(String),
) -> Result<Results, Error> {
    let shards = read_shards(sources)?;
    let manifest = Manifest {
        shard: None,
        complete: false,
        ..shards[0].0.clone()
    };
    if shards
        .iter()
        .any(|(other, _)| other.machine != manifest.machine)
    {
        warn("the shards ran on different kinds of machine, so their times do not compare".into());
    }
    if let Some(change) = shards
        .iter()
        .find_map(|(other, _)| manifest.changed_files(other).next())
    {
        warn(format!("{change} between the shards"));
    }
    let mut numbers: Vec<usize> = shards
        .iter()
        .flat_map(|(_, results)| results.row_numbers())
        .collect();
    numbers.sort_unstable();
    if !numbers.iter().copied().eq(1..=manifest.rows) {
        let first = (1..)
            .zip(&numbers)
            .find(|(wanted, found)| wanted != *found)
            .map_or(numbers.len() + 1, |(wanted, &found)| wanted.min(found));
        return Err(Error::new(format!(
            "row {first} of the run's {} is missing or doubled; a shard's results.csv has been changed",
            manifest.rows
        )));
    }

    let folder = Folder::open(out)?;
    if shards
        .iter()
        .any(|(_, results)| folder_of(results).canonicalize().ok() == out.canonicalize().ok())
    {
        return Err(Error::at(
            out,
            "this is one of the shards; choose another --out",
        ));
    } else if !force {
        folder.check_replaceable()?;
    }
    folder.set_aside()?;
    let write = || {
        manifest.write(out)?;
        let mut shards = shards
            .into_iter()
            .map(|(_, results)| copy_meshes(&results, out).map(|()| results));
        let mut merged = shards.next().expect("there is a shard")?;
        for shard in shards {
            merged.records.append(&mut shard?.records);
        }
        folder.complete(merged, manifest.clone())
    };
    write().map_err(|error| folder.recover(error))
}

fn folder_of(results: &Results) -> PathBuf {
    results.path.with_file_name(".")
}

/// Every shard of one run, once each and complete.
fn read_shards(sources: &[PathBuf]) -> Result<Vec<(Manifest, Results)>, Error> {
    let mut shards: BTreeMap<usize, (Manifest, Results)> = BTreeMap::new();
    let count_of = |manifest: &Manifest| manifest.shard.map_or(1, |(_, count)| count);
    for source in sources {
        let results = Results::read(source)?;
        let manifest = results.manifest.clone().ok_or_else(|| {
            Error::at(
                source,
                "there is no run.json beside it, so it cannot be checked as a shard",
            )
        })?;
        results
            .incompleteness()
            .map_or(Ok(()), |warning| Err(Error::new(warning)))?;
        if let Some((first, first_results)) = shards.values().next() {
            let mut reasons = first.incompatibilities(&manifest);
            reasons.extend(
                (count_of(first) != count_of(&manifest))
                    .then(|| "the number of shards differs".into()),
            );
            reasons.extend(
                (reasons.is_empty() && first_results.header != results.header)
                    .then(|| "the columns differ".into()),
            );
            if !reasons.is_empty() {
                return Err(Error::at(
                    source,
                    format!(
                        "not of the same run as {}: {}",
                        first_results.path.display(),
                        reasons.join(", ")
                    ),
                ));
            }
        }
        let index = manifest.shard.map_or(1, |(index, _)| index);
        if let Some((_, twin)) = shards.insert(index, (manifest, results)) {
            return Err(Error::at(
                source,
                format!(
                    "shard {index} is given twice, also as {}",
                    twin.path.display()
                ),
            ));
        }
    }
    let count = shards
        .values()
        .next()
        .map_or(1, |(manifest, _)| count_of(manifest));
    match (1..=count).find(|index| !shards.contains_key(index)) {
        Some(index) => Err(Error::new(format!(
            "shard {index}/{count} is missing ({} of {count} are given)",
            shards.len()
        ))),
        None => Ok(shards.into_values().collect()),
    }
}

fn copy_meshes(shard: &Results, out: &Path) -> Result<(), Error> {
    for row in shard.rows() {
        let (Some(source), file) = (row.mesh_path()?, row.cell(Column::Mesh)) else {
            continue;
        };
        let mut original = std::fs::File::open(&source).map_err(Error::reading(&source))?;
        write_atomically(&out.join(file), |copy| {
            std::io::copy(&mut original, copy).map(drop)
        })?;
    }
    Ok(())
}
