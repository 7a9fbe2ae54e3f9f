//! Computes the rows of a run in parallel, and saves each as it is done.
//!
//! Each worker of a rayon pool takes curves from one queue. Curves are not rayon jobs, so a worker that
//! waits for its own curve never starts another; it can steal only subtrees, which the meter takes off
//! its clock. A worker that finds the queue empty steals the subtrees of those still busy.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

use super::Options;
use super::mesher::{Job, Mesher, Setback};
use super::starts::{Company, Starts};
use super::times::{Times, record_rounds, yardstick};
use crate::budget::Interrupt;
use crate::harness::corpus::Entry;
use crate::harness::files::{stems, write_atomically};
use crate::harness::results::folder::{Journal, MESHES, encode};
use crate::harness::results::{Column, Record, Status};
use crate::harness::{Corpus, Error, ErrorKind};
use crate::input::{Formula, Reading, Symbols};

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
pub(super) struct Task {
    pub entry: usize,
    pub mesher: usize,
    /// Its place in the whole run, from 1.
    pub row: usize,
}

/// A row that is not saved yet.
struct Draft {
    record: Record,
    /// A longer message for the user.
    detail: Option<String>,
    /// Kept for further rounds.
    formula: Option<Formula>,
    rounds: Vec<Times>,
}

impl Draft {
    /// The row's formula. A bad row is marked `invalid` instead.
    fn read(&mut self, entry: &Entry, symbols: &Symbols) -> Option<Formula> {
        if let Err(fault) = &entry.setting {
            self.record.fail(Status::Invalid, fault);
            return None;
        }
        let report = |error: &crate::ParseError| {
            let character = entry.polynomial[..error.offset()].chars().count() + 1;
            self.record.fail(
                Status::Invalid,
                &format!("at character {character}: {}", error.cause_for_commands),
            );
            self.detail = Some(format!("{}: {}", entry.place, error.for_commands()));
        };
        let formula = Reading::new(&entry.polynomial, symbols)
            .inspect_err(report)
            .ok()?
            .formula;
        self.record.variables = Some(formula.variables().join(","));
        for warning in &formula.warnings_for_commands {
            self.record.remark(&format!("warning: {warning}"));
        }
        Some(formula)
    }
}

pub(super) struct Runner<'a> {
    pub corpus: &'a Corpus,
    pub options: &'a Options,
    pub meshers: Vec<Box<dyn Mesher>>,
    pub out: &'a Path,
    pub stems: Vec<String>,
    pub pool: rayon::ThreadPool,
    /// With the number of rows in it.
    pub journal: Mutex<(Journal, usize)>,
    pub starts: Starts,
    pub total: usize,
    pub interrupt: Interrupt,
    pub progress: &'a (dyn Fn(Progress) + Sync),
}

impl Runner<'_> {
    /// Rows that were under way when an earlier attempt was killed come first, one at a time. If the
    /// process dies again, it is then known which row it was.
    pub fn run(&self, mut tasks: Vec<Task>) -> Result<(), Error> {
        let suspects: Vec<Task> = tasks
            .extract_if(.., |task| self.starts.earlier(task.row).is_some())
            .collect();
        for task in suspects {
            if self.starts.earlier(task.row) == Some(Company::Alone) {
                let mut draft = self.draft(&task);
                draft.record.fail(Status::Budget, KILLED);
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
            let drafts: Vec<OnceLock<Mutex<Draft>>> =
                batch.iter().map(|_| OnceLock::new()).collect();
            // The first pass gives the counts, and is the warm-up.
            self.for_each(batch.len(), |index| {
                self.measure(&batch[index])
                    .map(|draft| _ = drafts[index].set(Mutex::new(draft)))
            })?;
            let drafts: Vec<Mutex<Draft>> = drafts
                .into_iter()
                .filter_map(OnceLock::into_inner)
                .collect();
            for _ in 0..self.options.repeat {
                self.for_each(batch.len(), |index| {
                    self.time_again(
                        &batch[index],
                        &mut drafts[index].lock().expect("one worker has it"),
                    )
                })?;
            }
            drafts
                .into_iter()
                .try_for_each(|draft| self.save(draft.into_inner().expect("no worker has it")))?;
        }
        Ok(())
    }

    /// Gives each index below `len` to a worker, until the first error.
    fn for_each(
        &self,
        len: usize,
        work: impl Fn(usize) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        let next = AtomicUsize::new(0);
        let worker = || {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            indices
                .take_while(|&index| index < len)
                .try_for_each(&work)
                .inspect_err(|_| next.store(len, Relaxed))
        };
        self.pool
            .broadcast(|_| self.interrupt.watch(worker))
            .into_iter()
            .collect()
    }

    /// A row that was under way may have been cut short anywhere, so none is saved after this.
    fn check_interrupt(&self) -> Result<(), Error> {
        if self.interrupt.is_raised() {
            return Err(Error::of_kind(
                ErrorKind::Interrupted,
                "the run was interrupted".into(),
            ));
        }
        Ok(())
    }

    /// The row with only what is known before it runs.
    fn draft(&self, task: &Task) -> Draft {
        let entry = &self.corpus.entries[task.entry];
        let mut record = Record {
            name: Some(entry.name.clone()),
            row: Some(task.row),
            carried: vec![String::new(); self.corpus.carried.len()],
            ..Record::default()
        };
        self.meshers[task.mesher].describe(&mut record);
        entry
            .carried
            .iter()
            .for_each(|(column, text)| record.carried[*column].clone_from(text));
        Draft {
            record,
            detail: None,
            formula: None,
            rounds: Vec::new(),
        }
    }

    fn measure(&self, task: &Task) -> Result<Draft, Error> {
        self.check_interrupt()?;
        self.starts.note(task.row, Company::Any)?;
        let (entry, mut draft) = (&self.corpus.entries[task.entry], self.draft(task));
        match catch_unwind(AssertUnwindSafe(|| self.fill(task, entry, &mut draft))) {
            Ok(written) => written?,
            Err(panic) => {
                let text = panic
                    .downcast_ref::<&str>()
                    .copied()
                    .or(panic.downcast_ref::<String>().map(String::as_str));
                draft.record.fail(
                    Status::Error,
                    &format!("panic: {}", text.unwrap_or("no message")),
                );
            }
        }
        if draft.record.is(Status::Invalid) {
            draft.record.message = Some(format!(
                "{}: {}",
                entry.place,
                draft.record.cell(Column::Message)
            ));
        }
        Ok(draft)
    }

    /// `Err` says what is wrong with the row.
    fn job<'a>(&'a self, entry: &'a Entry, formula: &'a Formula) -> Result<Job<'a>, &'a String> {
        let (domain, expected) = entry.setting.as_ref()?;
        Ok(Job {
            name: &entry.name,
            formula,
            domain,
            expected,
            options: self.options,
        })
    }

    fn fill(&self, task: &Task, entry: &Entry, draft: &mut Draft) -> Result<(), Error> {
        let Some(formula) = draft.read(entry, &self.corpus.symbols) else {
            return Ok(());
        };
        if let Ok(job) = self.job(entry, &formula) {
            job.describe(&mut draft.record);
            if let Some(write) = self.meshers[task.mesher].measure(&job, &mut draft.record)? {
                let file = self.mesh_file(task);
                write_atomically(&self.out.join(&file), write)?;
                draft.record.mesh = Some(file);
            }
        }
        draft.formula = draft.record.is(Status::Ok).then_some(formula);
        Ok(())
    }

    /// Within the run's folder.
    fn mesh_file(&self, task: &Task) -> String {
        let label = self.meshers[task.mesher].label();
        let subfolder =
            (self.meshers.len() > 1).then(|| stems([label.as_str()].into_iter()).concat() + "/");
        format!(
            "{MESHES}/{}{}.json",
            subfolder.unwrap_or_default(),
            self.stems[task.entry]
        )
    }

    fn time_again(&self, task: &Task, draft: &mut Draft) -> Result<(), Error> {
        let entry = &self.corpus.entries[task.entry];
        let Some(Ok(job)) = draft
            .formula
            .as_ref()
            .map(|formula| self.job(entry, formula))
        else {
            return Ok(());
        };
        match catch_unwind(AssertUnwindSafe(|| {
            self.meshers[task.mesher].time(&job, &draft.record)
        })) {
            Ok(Ok(times)) => {
                draft
                    .record
                    .yardstick_samples
                    .get_or_insert_default()
                    .push(yardstick());
                draft.rounds.push(times);
                return Ok(());
            }
            Ok(Err(Setback::Run(error))) => return Err(error),
            Ok(Err(Setback::Row(status, why))) => draft
                .record
                .fail(status, &format!("in a repetition: {why}")),
            Err(_) => draft.record.fail(
                Status::Error,
                "a repetition failed although the first run did not",
            ),
        }
        draft.formula = None;
        Ok(())
    }

    fn save(
        &self,
        Draft {
            mut record,
            detail,
            rounds,
            ..
        }: Draft,
    ) -> Result<(), Error> {
        self.check_interrupt()?;
        if !rounds.is_empty() {
            record_rounds(&rounds, &mut record);
        }
        let line = encode(record.cells());
        let mut journal = self
            .journal
            .lock()
            .unwrap_or_else(std::sync::PoisonError::into_inner);
        journal.0.append(&line)?;
        journal.1 += 1;
        let message = detail
            .as_deref()
            .or(record.message.as_deref())
            .unwrap_or("");
        (self.progress)(Progress {
            done: journal.1,
            total: self.total,
            name: record.name.as_deref().unwrap_or(""),
            status: record.status.map_or("", Status::name),
            message,
        });
        Ok(())
    }
}
