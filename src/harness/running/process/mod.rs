//! Runs an outside program so that nothing it does can outlast its row.
//!
//! It gets a process group of its own, which is killed when the row ends. Its three streams are unnamed
//! files, so neither a full pipe nor a child that holds one open can block the run.

mod group;
mod memory;

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::process::{Command, ExitStatus};
use std::time::Duration;

use crate::budget::Moment;
use crate::harness::results::reply::MAX_REPLY_BYTES;
pub(crate) use group::{ENDING_SIGNAL, kill_all};
use group::{Running, Watchdog};
use memory::MemoryLimit;

/// So much of the end of standard error is kept.
const LAST_WORDS_BYTES: u64 = 400;

pub(super) enum Ending {
    Exited(ExitStatus),
    OutOfTime,
    OutOfMemory,
    Flooded,
}

pub(super) struct Finished {
    pub ending: Ending,
    pub time: Duration,
    pub output: Vec<u8>,
    pub last_words: String,
}

/// The program may work on while this process is suspended, and its time is then unknown. So it is run once more.
pub(super) fn run(
    words: &[String],
    input: &[u8],
    timeout: Option<Duration>,
    max_bytes: u64,
) -> io::Result<Finished> {
    let start = Moment::now();
    let finished = run_once(words, input, timeout, max_bytes)?;
    if start.was_suspended_since() {
        return run_once(words, input, timeout, max_bytes);
    }
    Ok(finished)
}

fn run_once(
    words: &[String],
    input: &[u8],
    timeout: Option<Duration>,
    max_bytes: u64,
) -> io::Result<Finished> {
    let [mut stdin, mut stdout, mut stderr] = [
        tempfile::tempfile()?,
        tempfile::tempfile()?,
        tempfile::tempfile()?,
    ];
    stdin.write_all(input)?;
    stdin.rewind()?;
    let mut command = Command::new(&words[0]);
    command
        .args(&words[1..])
        .stdin(stdin)
        .stdout(stdout.try_clone()?)
        .stderr(stderr.try_clone()?);

    let (watchdog, mut memory) = (Watchdog::start(), MemoryLimit::new(max_bytes));
    let start = Moment::now();
    let mut program = Running::start(command, watchdog)?;
    let ending = loop {
        let (status, time) = (program.child.try_wait()?, start.elapsed());
        if stdout.metadata()?.len().max(stderr.metadata()?.len()) > MAX_REPLY_BYTES {
            break Ending::Flooded;
        } else if let Some(status) = status {
            break Ending::Exited(status);
        } else if timeout.is_some_and(|limit| time > limit) {
            break Ending::OutOfTime;
        } else if memory.is_exceeded(program.child.id(), time) {
            break Ending::OutOfMemory;
        }
        // So its time is right to 1%.
        std::thread::sleep(
            (time / 100).clamp(Duration::from_micros(100), Duration::from_millis(5)),
        );
    };
    let time = start.elapsed();
    if let Ending::Exited(status) = ending {
        group::stay_if_signalled_too(status);
    }
    drop(program);
    let output = if matches!(ending, Ending::Exited(_)) {
        end_of(&mut stdout, MAX_REPLY_BYTES)?
    } else {
        Vec::new()
    };
    let last_words = String::from_utf8_lossy(&end_of(&mut stderr, LAST_WORDS_BYTES)?).into_owned();
    Ok(Finished {
        ending,
        time,
        output,
        last_words,
    })
}

fn end_of(file: &mut File, limit: u64) -> io::Result<Vec<u8>> {
    let (length, mut bytes) = (file.metadata()?.len(), Vec::new());
    file.seek(SeekFrom::Start(length.saturating_sub(limit)))?;
    file.take(limit).read_to_end(&mut bytes).map(|_| bytes)
}
