//! The lifetime of an outside program and its children: they end with their row, or with this process.

use std::io::{self, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// A scheduler signals the processes of a job one after another. We wait so long for our turn.
const SIGNAL_GRACE: Duration = Duration::from_millis(100);

/// The signal of which this process is about to die, or 0. The handler itself sets it, so no thread is ahead of it.
pub(crate) static ENDING_SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// The groups of the programs that are running.
static GROUPS: Mutex<Vec<u32>> = Mutex::new(Vec::new());

fn groups() -> MutexGuard<'static, Vec<u32>> {
    GROUPS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Kills every outside program. Until the guard is dropped no other starts, and no row learns of it.
pub(crate) fn kill_all() -> impl Sized {
    let groups = groups();
    groups.iter().for_each(|&group| kill_group(group));
    groups
}

/// Never returns if a signal is ending this process. How a program ended then says nothing of its curve.
pub(super) fn stay_if_signalled_too(status: ExitStatus) {
    // A program may catch the signal, or lose a child to it, and then fail with any code.
    if !status.success() {
        std::thread::sleep(SIGNAL_GRACE);
    }
    while ENDING_SIGNAL.load(SeqCst) != 0 {
        std::thread::park();
    }
}

fn in_own_group(command: &mut Command) -> &mut Command {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    command
}

fn end(child: &mut Child) {
    // These fail only if it has ended already.
    let _ = (child.kill(), child.wait());
}

/// A shell that kills a group when its input ends. That happens however this process dies, even of SIGKILL.
pub(super) struct Watchdog(Child);

impl Watchdog {
    /// `None` where there is no such shell.
    pub fn start() -> Option<Self> {
        const SCRIPT: &str =
            "trap '' HUP INT QUIT TERM; read group || exit; read nothing; kill -s KILL -- -$group";
        if !cfg!(unix) {
            return None;
        }
        let mut shell = Command::new("/bin/sh");
        shell
            .args(["-c", SCRIPT])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        in_own_group(&mut shell).spawn().ok().map(Self)
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        end(&mut self.0);
    }
}

/// Dropping it ends the program and its children.
pub(super) struct Running {
    pub child: Child,
    _watchdog: Option<Watchdog>,
}

impl Running {
    pub fn start(mut command: Command, mut watchdog: Option<Watchdog>) -> io::Result<Self> {
        let mut groups = groups();
        let child = in_own_group(&mut command).spawn()?;
        groups.push(child.id());
        if let Some(input) = watchdog
            .as_mut()
            .and_then(|watchdog| watchdog.0.stdin.as_mut())
        {
            // If someone has killed the watchdog, the row can do without.
            let _ = input.write_all(format!("{}\n", child.id()).as_bytes());
        }
        Ok(Self {
            child,
            _watchdog: watchdog,
        })
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        kill_group(self.child.id());
        groups().retain(|&group| group != self.child.id());
        end(&mut self.child);
    }
}

#[cfg(unix)]
fn kill_group(group: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};
    // This fails only if the group is empty already.
    let _ = Pid::from_raw(group as i32).map(|group| kill_process_group(group, Signal::KILL));
}

/// Windows has no such groups. There the console itself sends Ctrl-C to every program.
#[cfg(not(unix))]
fn kill_group(_: u32) {}
