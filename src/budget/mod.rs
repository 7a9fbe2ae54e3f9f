//! Limits on the work for one curve, and the meter that enforces them.
//!
//! Everything below the harness sees time only through [`Meter::poll`].

mod account;
mod clock;
mod interrupt;
mod memory;

use std::cell::Cell;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use rayon::prelude::*;

use account::{Account, Visit};
pub(crate) use clock::{Heartbeat, Moment};
pub use interrupt::Interrupt;
pub use memory::CountingAllocator;

/// Limits on the work for one curve. Under the defaults no curve exhausts memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Budget {
    /// The most boxes in one tree, those of balancing included.
    pub max_boxes: u64,
    /// The greatest depth of a box. The root has depth 0.
    pub max_depth: u32,
    /// The time allowed, not counting work that the thread does for other curves. In a [run](crate::harness::run), neither
    /// does time count for which the process is suspended.
    pub timeout: Option<Duration>,
    /// The most bytes of heap. Without it, each thread of the current pool gets an equal share of half
    /// the memory of the machine or its container. Only a [`CountingAllocator`] sees all of the heap;
    /// without one, the limit holds for each large collection by itself.
    pub max_memory: Option<u64>,
}

impl Default for Budget {
    fn default() -> Self {
        Self {
            max_boxes: 4_000_000,
            max_depth: 1000,
            timeout: Some(Duration::from_secs(60)),
            max_memory: None,
        }
    }
}

impl Budget {
    pub(crate) fn memory_limit(&self) -> u64 {
        self.max_memory.unwrap_or_else(memory::share_of_a_thread)
    }
}

/// Nodes and their sides are numbered in 32 bits.
const ADDRESSABLE_BOXES: u64 = 1_000_000_000;
/// The largest exact object, in bits: 256 MiB.
const MAX_EXACT_BITS: usize = 1 << 31;
/// Work, in multiplications of words, between two readings of the clock.
const POLL_INTERVAL: usize = 200_000;

/// Work, in the same unit, that is worth handing to another thread: about 0.1 ms.
const JOB_WORK: usize = 300_000;

/// The value in `slot`, which is computed if it is not there yet.
pub(crate) fn computed_once<T>(
    slot: &OnceLock<T>,
    compute: impl FnOnce() -> Outcome<T>,
) -> Outcome<&T> {
    match slot.get() {
        Some(known) => Ok(known),
        None => compute().map(|value| slot.get_or_init(|| value)),
    }
}

/// Why a computation ended without its result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Stop {
    #[error("more than {0} boxes (--max-boxes)")]
    Boxes(u64),
    #[error("deeper than {0} levels (--max-depth)")]
    Depth(u32),
    #[error("the exact numbers would need more than 256 MiB")]
    Size,
    #[error("more than {} of memory (--max-memory)", bytesize::ByteSize(*.0))]
    Memory(u64),
    #[error("out of time (--timeout)")]
    Time,
    #[error("interrupted")]
    Interrupted,
    /// The input is outside what the chosen method is defined for.
    #[error("{0}")]
    Refused(&'static str),
    /// A proved property did not hold: a fault of this crate or of a plugged-in enclosure.
    #[error("internal error: {0}")]
    Broken(&'static str),
}

pub(crate) type Outcome<T> = Result<T, Stop>;

thread_local! {
    static WORK: Cell<usize> = const { Cell::new(0) };
}

/// Measures one curve against its [`Budget`].
pub(crate) struct Meter {
    budget: Budget,
    max_bytes: u64,
    start: Moment,
    account: Arc<Account>,
}

impl Meter {
    pub fn new(budget: Budget) -> Self {
        let max_bytes = budget.memory_limit();
        Self {
            budget,
            max_bytes,
            start: Moment::now(),
            account: Arc::new(Account::heeding(Interrupt::current())),
        }
    }

    pub fn untimed() -> Self {
        Self::new(Budget {
            timeout: None,
            ..Budget::default()
        })
    }

    /// Time since the start, less that during which all of this curve's threads worked on others.
    pub fn elapsed(&self) -> Duration {
        self.start
            .elapsed()
            .saturating_sub(self.account.stopped_time())
    }

    /// The most heap held at once, or 0 without a [`CountingAllocator`].
    pub fn peak_bytes(&self) -> u64 {
        self.account.peak_bytes()
    }

    /// Notes roughly `work` multiplications of words, and stops when the time or the memory is used up.
    /// Every loop that can run long or fill a collection calls this.
    #[inline]
    pub fn poll(&self, work: usize) -> Outcome<()> {
        let total = WORK.get().saturating_add(work);
        let is_due = total >= POLL_INTERVAL;
        WORK.set(if is_due { 0 } else { total });
        if is_due { self.check() } else { Ok(()) }
    }

    pub fn check_interrupt(&self) -> Outcome<()> {
        if self
            .account
            .interrupt
            .as_ref()
            .is_some_and(Interrupt::is_raised)
        {
            Err(Stop::Interrupted)
        } else {
            Ok(())
        }
    }

    #[cold]
    fn check(&self) -> Outcome<()> {
        self.check_interrupt()?;
        if self
            .budget
            .timeout
            .is_some_and(|limit| self.elapsed() > limit)
        {
            return Err(Stop::Time);
        }
        self.allow_more(0)
    }

    /// Checks that `bytes` more fit beside what the curve holds.
    fn allow_more(&self, bytes: u64) -> Outcome<()> {
        if self.account.live_bytes().saturating_add(bytes) > self.max_bytes {
            Err(Stop::Memory(self.max_bytes))
        } else {
            Ok(())
        }
    }

    /// Checks the size of a collection before it is made or doubles.
    #[inline]
    pub fn allow_bytes(&self, bytes: usize) -> Outcome<()> {
        /// What is smaller is left to [`Meter::poll`].
        const NOTABLE: usize = 1 << 16;
        if bytes < NOTABLE {
            Ok(())
        } else {
            self.allow_more(bytes as u64)
        }
    }

    pub fn allow_boxes(&self, boxes: u64) -> Outcome<()> {
        let limit = self.budget.max_boxes.min(ADDRESSABLE_BOXES);
        if boxes > limit {
            Err(Stop::Boxes(limit))
        } else {
            Ok(())
        }
    }

    pub fn allow_depth(&self, depth: u32) -> Outcome<()> {
        if depth > self.budget.max_depth {
            Err(Stop::Depth(self.budget.max_depth))
        } else {
            Ok(())
        }
    }

    /// Checks the size of `count` integers of `bits` bits before they are computed.
    pub fn allow_integers(&self, count: usize, bits: usize) -> Outcome<()> {
        let total = count.saturating_mul(bits);
        if total > MAX_EXACT_BITS {
            Err(Stop::Size)
        } else {
            self.allow_bytes(total / 8)
        }
    }

    /// Runs `job` on this curve's account. A rayon worker that waits for its own curve steals jobs
    /// of others; wrapping every job here lets [`Account`] stop the waiting curve's clock.
    pub fn charge<R>(&self, job: impl FnOnce() -> R) -> R {
        let _visit = Visit::begin(&self.account);
        job()
    }

    /// [`Self::map_chunks`] for items that each take about `work`.
    pub fn map_by_work<R: Send>(
        &self,
        len: usize,
        work: usize,
        job: impl Fn(std::ops::Range<usize>) -> Outcome<R> + Sync,
    ) -> Outcome<Vec<R>> {
        self.map_chunks(len, (JOB_WORK / work.max(1)).max(1), job)
    }

    /// [`Self::map_by_work`] for jobs that take their items.
    pub fn map_owned<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        work: usize,
        job: impl Fn(Vec<T>) -> Outcome<R> + Sync,
    ) -> Outcome<Vec<R>> {
        let chunk = (JOB_WORK / work.max(1)).max(1);
        if items.len() <= chunk {
            return Ok(vec![job(items)?]);
        }
        let chunks = items.into_par_iter().chunks(chunk).with_max_len(1);
        chunks.map(|items| self.charge(|| job(items))).collect()
    }

    /// Maps items that each take about `work`, in parallel if that is worth it.
    pub fn map_each<T: Send, R: Send>(
        &self,
        items: Vec<T>,
        work: usize,
        job: impl Fn(T) -> Outcome<R> + Sync,
    ) -> Outcome<Vec<R>> {
        let chunks = self.map_owned(items, work, |items| {
            items.into_iter().map(&job).collect::<Outcome<Vec<_>>>()
        })?;
        Ok(chunks.into_iter().flatten().collect())
    }

    /// Maps the ranges of `chunk` indices below `len`, in parallel when there are several.
    pub fn map_chunks<R: Send>(
        &self,
        len: usize,
        chunk: usize,
        job: impl Fn(std::ops::Range<usize>) -> Outcome<R> + Sync,
    ) -> Outcome<Vec<R>> {
        if len <= chunk {
            return Ok(vec![job(0..len)?]);
        }
        let run = |k: usize| self.charge(|| job(k * chunk..len.min((k + 1) * chunk)));
        (0..len.div_ceil(chunk))
            .into_par_iter()
            .with_max_len(1)
            .map(run)
            .collect()
    }
}
