//! Runs the rows of a corpus in parallel.
//!
//! Each worker of a rayon pool takes curves from one queue. Curves are not rayon jobs, so a worker that
//! waits for its own curve never starts another; it can steal only subtrees, which the meter takes off
//! its clock. A worker that finds the queue empty steals the subtrees of those still busy.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

use super::corpus::Entry;
use super::files::{stems, write_atomically};
use super::folder::{Folder, Journal, MESHES, encode};
use super::job::{Job, Times, describe, record_times, times};
use super::manifest::Manifest;
use super::mesh_file::write_json;
use super::record::{COLUMNS, Record};
use super::starts::{Company, Starts};
use super::{Corpus, Error, Options, Results, options, results};
use crate::mesh::{Settings, mesh};
use crate::poly::Polynomial;

/// Under `repeat`, so many rows take their rounds in turn before they are saved.
const INTERLEAVED_ROWS: usize = 32;

const KILLED: &str = "the process was killed twice during this row, the second time with no other running; \
    if that was for memory, lower --max-memory";

/// A row has been saved.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// Rows saved so far, those of a resumed run included.
    pub done: usize,
    /// Rows in all.
    pub total: usize,
    /// The curve's name.
    pub name: &'a str,
    /// The row's status.
    pub status: &'a str,
    /// The row's message. For a polynomial that cannot be read, further lines show the place.
    pub message: &'a str,
}

/// One row to be computed.
struct Task {
    entry: usize,
    method: usize,
    /// Its place in the whole run, from 1.
    row: usize,
}

/// A row that is not saved yet.
struct Draft {
    record: Record,
    /// A longer message for the user.
    detail: Option<String>,
    /// Kept for further rounds.
    polynomial: Option<Polynomial>,
    rounds: Vec<Times>,
}

/// Runs `corpus` and writes `results.csv`, `run.json` and any meshes into the folder `out`.
///
/// # Errors
/// If the options are at odds, or the folder cannot or must not be written. Whatever happens to one
/// curve is that row's status and not an error.
pub fn run(
    corpus: &Corpus,
    options: &Options,
    out: &Path,
    progress: impl Fn(Progress) + Sync,
) -> Result<Results, Error> {
    let methods = options.methods()?;
    let (mut tasks, rows) = plan(corpus, options, methods.len())?;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(options.threads).stack_size(16 << 20).build();
    let pool = pool.map_err(|cause| Error(format!("cannot start {} threads: {cause}", options.threads)))?;
    let manifest = Manifest::new(corpus, options, &methods, rows, pool.current_num_threads());
    let total = tasks.len();

    let folder = Folder::open(out)?;
    let earlier = if options.resume { resumable(out, &manifest)? } else { None };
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
    let write = || {
        match earlier {
            Some(mut earlier) => earlier.save_sorted(out)?,
            None => folder.begin(
                &manifest,
                &COLUMNS.into_iter().chain(corpus.carried.iter().map(String::as_str)).collect::<Vec<_>>(),
            )?,
        }
        let stems = if options.meshes {
            stems(corpus.entries.iter().map(|entry| entry.name.as_str()))
        } else {
            Vec::new()
        };
        let journal = Mutex::new((folder.journal()?, total - tasks.len()));
        let starts = Starts::open(out)?;
        Runner { corpus, options, methods, out, stems, pool, journal, starts, total, progress: &progress }
            .run(tasks)?;
        Starts::remove(out)?;
        folder.complete(Results::read(out)?, manifest)
    };
    write().map_err(|error| folder.recover(error))
}

/// This shard's tasks, and the number of rows in all shards.
fn plan(corpus: &Corpus, options: &Options, methods: usize) -> Result<(Vec<Task>, usize), Error> {
    let pattern = options.filter.as_deref().unwrap_or("");
    let filter = regex::Regex::new(pattern)
        .map_err(|cause| Error(format!("--filter is not a regular expression: {cause}")))?;
    let chosen: Vec<usize> =
        (0..corpus.entries.len()).filter(|&entry| filter.is_match(&corpus.entries[entry].name)).collect();
    let (shard, shards) = options.shard.unwrap_or((1, 1));
    if chosen.is_empty() {
        return Err(Error(format!("--filter `{pattern}` matches the name of no curve")));
    } else if !(1..=shards).contains(&shard) {
        return Err(Error(format!("there is no shard {shard}/{shards}; shards count from 1")));
    }
    let own = chosen.iter().enumerate().skip(shard - 1).step_by(shards);
    let tasks = own.flat_map(|(place, &entry)| {
        (0..methods).map(move |method| Task { entry, method, row: place * methods + method + 1 })
    });
    Ok((tasks.collect(), chosen.len() * methods))
}

/// The finished rows in the folder, if it holds a run.
fn resumable(out: &Path, manifest: &Manifest) -> Result<Option<Results>, Error> {
    let Some(earlier) = Manifest::read(out)? else { return Ok(None) };
    let mut reasons = earlier.incompatibilities(manifest);
    reasons.extend((earlier.shard != manifest.shard).then(|| "the shard differs".into()));
    if !reasons.is_empty() {
        return Err(Error::at(
            out,
            format!("cannot resume this run: {}; run without --resume to start again", reasons.join(", ")),
        ));
    }
    out.join(results::FILE).exists().then(|| Results::read(out)).transpose()
}

struct Runner<'a> {
    corpus: &'a Corpus,
    options: &'a Options,
    methods: Vec<Settings>,
    out: &'a Path,
    stems: Vec<String>,
    pool: rayon::ThreadPool,
    /// With the number of rows in it.
    journal: Mutex<(Journal, usize)>,
    starts: Starts,
    total: usize,
    progress: &'a (dyn Fn(Progress) + Sync),
}

impl Runner<'_> {
    /// Rows that were under way when an earlier attempt was killed come first, one at a time. If the
    /// process dies again, it is then known which row it was.
    fn run(&self, mut tasks: Vec<Task>) -> Result<(), Error> {
        let suspects: Vec<Task> =
            tasks.extract_if(.., |task| self.starts.earlier(task.row).is_some()).collect();
        for task in suspects {
            if self.starts.earlier(task.row) == Some(Company::Alone) {
                let mut draft = self.draft(&task);
                draft.record.fail("budget", KILLED);
                self.save(draft)?;
            } else {
                self.starts.note(task.row, Company::Alone)?;
                self.run_together(&[task])?;
            }
        }
        self.run_together(&tasks)
    }

    fn run_together(&self, tasks: &[Task]) -> Result<(), Error> {
        if self.options.repeat == 0 {
            return self.for_each(tasks.len(), |index| self.save(self.measure(&tasks[index])?));
        }
        for batch in tasks.chunks(INTERLEAVED_ROWS) {
            let drafts: Vec<OnceLock<Mutex<Draft>>> = batch.iter().map(|_| OnceLock::new()).collect();
            // The first pass gives the counts, and is the warm-up.
            self.for_each(batch.len(), |index| {
                self.measure(&batch[index]).map(|draft| _ = drafts[index].set(Mutex::new(draft)))
            })?;
            let drafts: Vec<Mutex<Draft>> = drafts.into_iter().filter_map(OnceLock::into_inner).collect();
            for _ in 0..self.options.repeat {
                self.for_each(batch.len(), |index| {
                    self.time_again(&batch[index], &mut drafts[index].lock().expect("one worker has it"));
                    Ok(())
                })?;
            }
            drafts
                .into_iter()
                .try_for_each(|draft| self.save(draft.into_inner().expect("no worker has it")))?;
        }
        Ok(())
    }

    /// Gives each index below `len` to a worker, until the first error.
    fn for_each(&self, len: usize, work: impl Fn(usize) -> Result<(), Error> + Sync) -> Result<(), Error> {
        let next = AtomicUsize::new(0);
        let worker = |_: rayon::BroadcastContext| {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            indices
                .take_while(|&index| index < len)
                .try_for_each(&work)
                .inspect_err(|_| next.store(len, Relaxed))
        };
        self.pool.broadcast(worker).into_iter().collect()
    }

    /// The row with only what is known before it runs.
    fn draft(&self, task: &Task) -> Draft {
        let entry = &self.corpus.entries[task.entry];
        let mut record = Record::new(self.corpus.carried.len());
        describe(&mut record, &entry.name, &self.methods[task.method]);
        record.set("row", task.row);
        entry.carried.iter().for_each(|(column, text)| record.0[COLUMNS.len() + column].clone_from(text));
        Draft { record, detail: None, polynomial: None, rounds: Vec::new() }
    }

    fn measure(&self, task: &Task) -> Result<Draft, Error> {
        self.starts.note(task.row, Company::Any)?;
        let (entry, mut draft) = (&self.corpus.entries[task.entry], self.draft(task));
        match catch_unwind(AssertUnwindSafe(|| self.fill(task, entry, &mut draft))) {
            Ok(written) => written?,
            Err(panic) => {
                let text = panic
                    .downcast_ref::<&str>()
                    .copied()
                    .or(panic.downcast_ref::<String>().map(String::as_str));
                draft.record.fail("error", &format!("panic: {}", text.unwrap_or("no message")));
            }
        }
        if draft.record.get("status") == "invalid" {
            draft.record.set("message", format!("{}: {}", entry.place, draft.record.get("message")));
        }
        Ok(draft)
    }

    fn fill(&self, task: &Task, entry: &Entry, draft: &mut Draft) -> Result<(), Error> {
        let record = &mut draft.record;
        let (rectangle, expected, polynomial) =
            match entry.setting.as_ref().map(|setting| (setting, entry.polynomial.parse::<Polynomial>())) {
                Ok(((rectangle, expected), Ok(polynomial))) => (rectangle, expected, polynomial),
                Ok((_, Err(error))) => {
                    record.fail(
                        "invalid",
                        &format!(
                            "at character {}: {}",
                            entry.polynomial[..error.offset()].chars().count() + 1,
                            error.message()
                        ),
                    );
                    draft.detail = Some(format!("{}: {error}", entry.place));
                    return Ok(());
                }
                Err(fault) => {
                    record.fail("invalid", fault);
                    return Ok(());
                }
            };
        let (settings, &Options { verify, true_values, .. }) = (&self.methods[task.method], self.options);
        let found =
            Job { polynomial: &polynomial, rectangle, expected, settings, verify, true_values }.run(record);
        if let Some(found) = found.filter(|_| self.options.meshes) {
            let subfolder = if self.methods.len() > 1 {
                stems([options::label(settings).as_str()].into_iter()).concat() + "/"
            } else {
                String::new()
            };
            let file = format!("{MESHES}/{subfolder}{}.json", self.stems[task.entry]);
            write_atomically(&self.out.join(&file), |out| write_json(&entry.name, &found, out))?;
            record.set("mesh", file);
        }
        draft.polynomial = (record.get("status") == "ok").then_some(polynomial);
        Ok(())
    }

    fn time_again(&self, task: &Task, draft: &mut Draft) {
        let (Some(polynomial), Ok((rectangle, _))) =
            (&draft.polynomial, &self.corpus.entries[task.entry].setting)
        else {
            return;
        };
        match catch_unwind(AssertUnwindSafe(|| mesh(polynomial, rectangle, &self.methods[task.method]))) {
            Ok(Ok(found)) => return draft.rounds.push(times(found.counts())),
            Ok(Err(failure)) if failure.kind == crate::FailureKind::Timeout => {
                draft.record.fail("timeout", &format!("in a repetition: {failure}"))
            }
            _ => draft.record.fail("error", "a repetition failed although the first run did not"),
        }
        draft.polynomial = None;
    }

    fn save(&self, Draft { mut record, detail, rounds, .. }: Draft) -> Result<(), Error> {
        if !rounds.is_empty() {
            record_times(&rounds, true, &mut record);
        }
        let line = encode(record.0.iter().map(String::as_str));
        let mut journal = self.journal.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        journal.0.append(&line)?;
        journal.1 += 1;
        let message = detail.as_deref().unwrap_or(record.get("message"));
        (self.progress)(Progress {
            done: journal.1,
            total: self.total,
            name: record.get("name"),
            status: record.get("status"),
            message,
        });
        Ok(())
    }
}
