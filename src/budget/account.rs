//! The time and the memory of one curve, across the threads that work on it.
//!
//! A thread that waits for its own curve may steal a job of another. The first curve's clock then stops,
//! but only while no thread at all is at work on it. So `seconds` covers every moment at which the curve
//! made progress: it is at least the work done for it over the number of threads, and at least its longest
//! chain of jobs.

use std::cell::RefCell;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::{Interrupt, Moment, memory};

#[derive(Default)]
pub(super) struct Account {
    attendance: Mutex<Attendance>,
    live_bytes: AtomicI64,
    peak_bytes: AtomicI64,
    pub interrupt: Option<Interrupt>,
}

#[derive(Default)]
struct Attendance {
    /// Threads that are at work on the curve, and threads that have left it for another.
    present: i32,
    away: i32,
    /// Set while none is present and some are away.
    stopped_since: Option<Moment>,
    stopped_before: Duration,
}

thread_local! {
    static CURRENT: RefCell<Option<Arc<Account>>> = const { RefCell::new(None) };
}

impl Account {
    pub fn heeding(interrupt: Option<Interrupt>) -> Self {
        Self {
            interrupt,
            ..Self::default()
        }
    }

    /// That of the account on which this thread is at work.
    pub fn current_interrupt() -> Option<Interrupt> {
        CURRENT.with_borrow(|account| account.as_ref()?.interrupt.clone())
    }

    fn attendance(&self) -> MutexGuard<'_, Attendance> {
        self.attendance
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// How long the clock has stood still. The caller is at work on the curve, or all work is over.
    pub fn stopped_time(&self) -> Duration {
        self.attendance().stopped_before
    }

    fn note_threads(&self, present: i32, away: i32) {
        let mut attendance = self.attendance();
        if let Some(since) = attendance.stopped_since.take() {
            attendance.stopped_before += since.elapsed();
        }
        attendance.present += present;
        attendance.away += away;
        attendance.stopped_since =
            (attendance.present == 0 && attendance.away > 0).then(Moment::now);
    }

    /// With what this thread has taken since its last reading.
    pub fn live_bytes(&self) -> u64 {
        CURRENT.with_borrow(|account| settle_memory(account.as_deref()));
        self.live_bytes.load(Relaxed).max(0) as u64
    }

    pub fn peak_bytes(&self) -> u64 {
        self.peak_bytes.load(Relaxed).max(0) as u64
    }
}

/// A stay of this thread on one account. Ending it on drop keeps the books right after a panic.
pub(super) struct Visit {
    interrupted: Option<Arc<Account>>,
}

impl Visit {
    pub fn begin(account: &Arc<Account>) -> Self {
        account.note_threads(1, 0);
        let interrupted = CURRENT.replace(Some(account.clone()));
        interrupted
            .iter()
            .for_each(|other| other.note_threads(-1, 1));
        settle_memory(interrupted.as_deref());
        Self { interrupted }
    }
}

impl Drop for Visit {
    fn drop(&mut self) {
        self.interrupted
            .iter()
            .for_each(|other| other.note_threads(1, -1));
        let visited = CURRENT.replace(self.interrupted.take());
        visited
            .iter()
            .for_each(|account| account.note_threads(-1, 0));
        settle_memory(visited.as_deref());
    }
}

fn settle_memory(account: Option<&Account>) {
    let (change, high) = memory::take_usage();
    if let Some(account) = account {
        let before = account.live_bytes.fetch_add(change, Relaxed);
        account.peak_bytes.fetch_max(before + high, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Meter;

    fn pause() {
        std::thread::sleep(Duration::from_millis(2));
    }

    #[test]
    fn the_clock_stops_while_the_only_thread_is_on_another_curve() {
        let (own, other) = (Meter::untimed(), Meter::untimed());
        own.charge(|| own.charge(pause));
        assert_eq!(own.account.stopped_time(), Duration::ZERO);
        own.charge(|| other.charge(pause));
        assert!(own.account.stopped_time() >= Duration::from_millis(2));
        assert_eq!(other.account.stopped_time(), Duration::ZERO);
    }

    #[test]
    fn the_clock_runs_while_any_thread_is_at_work() {
        let (own, other) = (Meter::untimed(), Meter::untimed());
        let interrupted = || own.charge(|| other.charge(pause));
        own.charge(|| std::thread::scope(|scope| drop(scope.spawn(interrupted))));
        assert_eq!(own.account.stopped_time(), Duration::ZERO);
    }
}
