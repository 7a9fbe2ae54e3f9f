//! A clock that stands still while the process is suspended, as by Ctrl-Z or by a scheduler.
//!
//! No signal tells a process of SIGSTOP or of a frozen container. So while a [`Heartbeat`] lives, a thread reads the clock
//! at short intervals. A long gap between any two readings is then time in which no thread could run.

use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const BEAT: Duration = Duration::from_millis(20);
/// A longer gap is a suspension. A container that has used up its share of the processor waits for less than half of this.
const LONGEST_GAP: Duration = Duration::from_millis(250);
/// In place of the last reading, while there is no heartbeat and so a gap means nothing.
const UNWATCHED: u64 = u64::MAX;

static EPOCH: LazyLock<Instant> = LazyLock::new(Instant::now);
/// These two are in nanoseconds, and are written only with [`HEARTBEATS`] locked.
static LAST_READING: AtomicU64 = AtomicU64::new(UNWATCHED);
static SUSPENDED: AtomicU64 = AtomicU64::new(0);
static HEARTBEATS: Mutex<usize> = Mutex::new(0);

fn heartbeats() -> MutexGuard<'static, usize> {
    HEARTBEATS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn wall() -> u64 {
    EPOCH.elapsed().as_nanos() as u64
}

/// The time so far, and how much of it was suspended.
fn read() -> [u64; 2] {
    // Nearly always the last reading is recent, and no lock is needed. A suspension among these three loads makes it old.
    let (last, suspended, now) = (LAST_READING.load(SeqCst), SUSPENDED.load(SeqCst), wall());
    if Duration::from_nanos(now.saturating_sub(last)) < BEAT {
        return [now, suspended];
    }
    let (heartbeats, now) = (heartbeats(), wall());
    if *heartbeats > 0 {
        let gap = now.saturating_sub(LAST_READING.load(SeqCst));
        if Duration::from_nanos(gap) > LONGEST_GAP {
            SUSPENDED.fetch_add(gap, SeqCst);
        }
        LAST_READING.store(now, SeqCst);
    }
    [now, SUSPENDED.load(SeqCst)]
}

/// Like an [`Instant`], on this clock.
#[derive(Clone, Copy)]
pub(crate) struct Moment([u64; 2]);

impl Moment {
    pub fn now() -> Self {
        Self(read())
    }

    pub fn elapsed(self) -> Duration {
        let [now, suspended] = read();
        Duration::from_nanos((now - self.0[0]).saturating_sub(suspended - self.0[1]))
    }

    pub fn was_suspended_since(self) -> bool {
        read()[1] > self.0[1]
    }
}

/// Suspensions are noticed until this is dropped.
pub(crate) struct Heartbeat(Option<Sender<()>>);

impl Heartbeat {
    /// If no thread can be started, the clock is an ordinary one.
    pub fn start() -> Self {
        let (sender, receiver) = channel();
        let beating = std::thread::Builder::new().spawn(move || {
            while receiver.recv_timeout(BEAT) == Err(RecvTimeoutError::Timeout) {
                read();
            }
        });
        if beating.is_ok() {
            let mut heartbeats = heartbeats();
            if *heartbeats == 0 {
                LAST_READING.store(wall(), SeqCst);
            }
            *heartbeats += 1;
        }
        Self(beating.ok().map(|_| sender))
    }
}

impl Drop for Heartbeat {
    fn drop(&mut self) {
        let mut heartbeats = heartbeats();
        *heartbeats -= usize::from(self.0.is_some());
        if *heartbeats == 0 {
            LAST_READING.store(UNWATCHED, SeqCst);
        }
    }
}
