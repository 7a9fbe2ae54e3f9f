//! Runs an outside program so that nothing it does can outlast its row.
//!
//! It gets a process group of its own, which is killed when the row ends. Its three streams are unnamed
//! files, so neither a full pipe nor a child that holds one open can block the run.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::budget::Moment;
use crate::harness::results::reply::MAX_REPLY_BYTES;

/// The memory is read this often. The program is looked at more often, so that its time is right to 1%.
const MEMORY_INTERVAL: Duration = Duration::from_millis(20);
/// So much of the end of standard error is kept.
const LAST_WORDS_BYTES: u64 = 400;

/// The groups of the programs that are running.
static GROUPS: Mutex<Vec<u32>> = Mutex::new(Vec::new());

fn groups() -> MutexGuard<'static, Vec<u32>> {
    GROUPS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Kills every outside program. Until the guard is dropped no other starts, and no row learns of it.
#[cfg(unix)]
pub(crate) fn kill_all() -> impl Sized {
    let groups = groups();
    groups.iter().for_each(|&group| kill_group(group));
    groups
}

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

    let start = Moment::now();
    let mut program = Running::start(command)?;
    let mut next_reading = MEMORY_INTERVAL;
    let ending = loop {
        let (status, time) = (program.0.try_wait()?, start.elapsed());
        if stdout.metadata()?.len().max(stderr.metadata()?.len()) > MAX_REPLY_BYTES {
            break Ending::Flooded;
        } else if let Some(status) = status {
            break Ending::Exited(status);
        } else if timeout.is_some_and(|limit| time > limit) {
            break Ending::OutOfTime;
        } else if time > next_reading {
            next_reading = time + MEMORY_INTERVAL;
            if resident_bytes(program.0.id()) > max_bytes {
                break Ending::OutOfMemory;
            }
        }
        std::thread::sleep(
            (time / 100).clamp(Duration::from_micros(100), Duration::from_millis(5)),
        );
    };
    let time = start.elapsed();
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

/// Dropping it ends the program and its children.
struct Running(Child);

impl Running {
    fn start(mut command: Command) -> io::Result<Self> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut groups = groups();
        let child = command.spawn()?;
        groups.push(child.id());
        Ok(Self(child))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        #[cfg(unix)]
        kill_group(self.0.id());
        groups().retain(|&group| group != self.0.id());
        // These fail only if it has ended already.
        let _ = (self.0.kill(), self.0.wait());
    }
}

#[cfg(unix)]
fn kill_group(group: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};
    // This fails only if the group is empty already.
    let _ = Pid::from_raw(group as i32).map(|group| kill_process_group(group, Signal::KILL));
}

/// Of a process and its descendants, as Linux reports it. Elsewhere it is 0.
fn resident_bytes(process: u32) -> u64 {
    let read =
        |file: &str| std::fs::read_to_string(format!("/proc/{process}/{file}")).unwrap_or_default();
    let status = read("status");
    let kilobytes = status.lines().find_map(|line| {
        line.strip_prefix("VmRSS:")?
            .trim_end_matches("kB")
            .trim()
            .parse::<u64>()
            .ok()
    });
    let children = read(&format!("task/{process}/children"));
    let of_children: u64 = children
        .split_whitespace()
        .filter_map(|child| child.parse().ok())
        .map(resident_bytes)
        .sum();
    1024 * kilobytes.unwrap_or(0) + of_children
}
