//! Plans a run: which rows are to be computed, and what becomes of the folder's earlier contents.

use std::collections::HashSet;
use std::path::Path;
use std::sync::Mutex;

use super::Options;
use super::runner::{Progress, Runner, Task};
use super::starts::Starts;
use crate::budget::{Heartbeat, Interrupt};
use crate::harness::files::stems;
use crate::harness::results::folder::Folder;
use crate::harness::results::manifest::Manifest;
use crate::harness::results::{self, Column, Status};
use crate::harness::{Corpus, Error, ErrorKind, Results};

/// Runs `corpus` and writes `results.csv`, `run.json` and any meshes into the folder `out`.
///
/// # Errors
/// If the options are at odds, an outside mesher cannot be started, or the folder cannot or must not be written. Whatever happens to one
/// curve is that row's status and not an error.
pub fn run(
    corpus: &Corpus,
    options: &Options,
    out: &Path,
    progress: impl Fn(Progress) + Sync,
) -> Result<Results, Error> {
    let _heartbeat = Heartbeat::start();
    let meshers = options.meshers()?;
    let (mut tasks, rows) = plan(corpus, options, meshers.len())?;
    let pool = thread_pool(options.threads)?;
    let mut manifest = Manifest::new(
        options.recorded(&meshers),
        corpus.hash(),
        rows,
        options.shard,
        pool.current_num_threads(),
    );
    for program in &options.programs {
        manifest.mesher_files.extend(program.file_hashes()?);
    }
    let total = tasks.len();

    let folder = Folder::open(out)?;
    let earlier = if options.resume {
        resumable(out, &manifest)?
    } else {
        None
    };
    if let Some(earlier) = &earlier {
        let finished: HashSet<usize> = earlier.row_numbers().collect();
        tasks.retain(|task| !finished.contains(&task.row));
    } else {
        if !options.force {
            folder.check_replaceable()?;
        }
        folder.set_aside()?;
        Starts::remove(out)?;
    }
    let columns = Column::ALL.iter().map(|column| column.name());
    let columns: Vec<&str> = columns
        .chain(corpus.carried.iter().map(String::as_str))
        .collect();
    let write = || {
        match earlier {
            Some(mut earlier) => earlier.save_sorted(out)?,
            None => folder.begin(&manifest, &columns)?,
        }
        let stems = stems(corpus.entries.iter().map(|entry| entry.name.as_str()));
        let journal = Mutex::new((folder.journal()?, total - tasks.len()));
        let starts = Starts::open(out)?;
        let outcome = Runner {
            corpus,
            options,
            meshers,
            out,
            stems,
            pool,
            journal,
            starts,
            total,
            interrupt: Interrupt::current().unwrap_or_default(),
            progress: &progress,
        }
        .run(tasks);
        // No row is to blame for an interrupt, so none is to be suspected when the run is resumed.
        if outcome
            .as_ref()
            .err()
            .is_none_or(|error| error.kind() == ErrorKind::Interrupted)
        {
            Starts::remove(out)?;
        }
        outcome?;
        folder.complete(Results::read(out)?, manifest)
    };
    write().map_err(|error| match error.kind() {
        ErrorKind::Interrupted => error,
        _ => folder.recover(error),
    })
}

fn thread_pool(threads: usize) -> Result<rayon::ThreadPool, Error> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(16 << 20)
        .build();
    pool.map_err(|cause| Error::new(format!("cannot start {threads} threads: {cause}")))
}

/// This shard's tasks, and the number of rows in all shards.
fn plan(corpus: &Corpus, options: &Options, meshers: usize) -> Result<(Vec<Task>, usize), Error> {
    let pattern = options.filter.as_deref().unwrap_or("");
    let filter = regex::Regex::new(pattern)
        .map_err(|cause| Error::new(format!("--filter is not a regular expression: {cause}")))?;
    let chosen: Vec<usize> = (0..corpus.entries.len())
        .filter(|&entry| filter.is_match(&corpus.entries[entry].name))
        .collect();
    let (shard, shards) = options.shard.unwrap_or((1, 1));
    if chosen.is_empty() {
        return Err(Error::new(format!(
            "--filter `{pattern}` matches the name of no curve"
        )));
    } else if !(1..=shards).contains(&shard) {
        return Err(Error::new(format!(
            "there is no shard {shard}/{shards}; shards count from 1"
        )));
    }
    let own = chosen.iter().enumerate().skip(shard - 1).step_by(shards);
    let tasks = own.flat_map(|(place, &entry)| {
        (0..meshers).map(move |mesher| Task {
            entry,
            mesher,
            row: place * meshers + mesher + 1,
        })
    });
    Ok((tasks.collect(), chosen.len() * meshers))
}

/// The finished rows in the folder, if it holds a run.
fn resumable(out: &Path, manifest: &Manifest) -> Result<Option<Results>, Error> {
    let Some(earlier) = Manifest::read(out)? else {
        return Ok(None);
    };
    let mut reasons = earlier.incompatibilities(manifest);
    reasons.extend((earlier.shard != manifest.shard).then(|| "the shard differs".into()));
    reasons.extend(earlier.changed_files(manifest));
    if !reasons.is_empty() {
        return Err(Error::at(
            out,
            format!(
                "cannot resume this run: {}; run without --resume to start again",
                reasons.join(", ")
            ),
        ));
    }
    if !out.join(results::FILE).exists() {
        return Ok(None);
    }
    // Whatever ended the run may have reached its mesher first, and that looks like a crash.
    let mut rows = Results::read(out)?;
    rows.retain(|row| row.ending() != Status::Crashed);
    Ok(Some(rows))
}
