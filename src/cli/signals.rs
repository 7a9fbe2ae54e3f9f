//! Ends a run cleanly on Ctrl-C and its like.

use std::ffi::c_int;
use std::path::PathBuf;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

use signal_hook::consts::TERM_SIGNALS;

use crate::harness::Error;
use crate::harness::running::process::{ENDING_SIGNAL, kill_all};
use crate::harness::running::starts::Starts;

/// On Windows a handler cannot wake a thread, so the thread looks this often.
const INTERVAL: Duration = Duration::from_millis(20);

/// Outside programs have process groups of their own, which Ctrl-C does not reach. And no row that is under
/// way is to blame for it, so `--resume` must not suspect any.
pub(super) fn end_cleanly(out: PathBuf) -> Result<(), Error> {
    let signals = TERM_SIGNALS.iter().copied();
    #[cfg(unix)]
    let signals = signals
        .chain([signal_hook::consts::SIGHUP])
        .filter(|&signal| !is_ignored(signal));
    for signal in signals {
        signal_hook::flag::register_usize(signal, ENDING_SIGNAL.clone(), signal as usize)
            .map_err(|cause| Error::new(format!("cannot catch signals: {cause}")))?;
    }
    std::thread::spawn(move || {
        while ENDING_SIGNAL.load(SeqCst) == 0 {
            std::thread::sleep(INTERVAL);
        }
        let _held = kill_all();
        // The process is ending, and has no one left to tell.
        let _ = Starts::remove(&out);
        let _ =
            signal_hook::low_level::emulate_default_handler(ENDING_SIGNAL.load(SeqCst) as c_int);
    });
    Ok(())
}

/// What the caller has set to be ignored, as `nohup` does, is to stay ignored.
#[cfg(unix)]
#[allow(
    unsafe_code,
    reason = "no safe crate reads a signal's action without changing it"
)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: Zeros are a valid `sigaction`. With no new action given, the call only writes the present one into it.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
