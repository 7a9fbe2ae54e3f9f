//! The memory of an outside program and all that it has started, as Linux reports it. Elsewhere it is 0.

use std::collections::HashSet;
use std::time::{Duration, Instant};

/// The memory is read at most this often.
const INTERVAL: Duration = Duration::from_millis(20);
/// On a machine with many processes it is read less often, so that reading takes at most one part in so many of the time.
const IDLE_FACTOR: u32 = 20;

pub(super) struct MemoryLimit {
    max_bytes: u64,
    next_reading: Duration,
    was_above: bool,
}

impl MemoryLimit {
    pub fn new(max_bytes: u64) -> Self {
        Self {
            max_bytes,
            next_reading: INTERVAL,
            was_above: false,
        }
    }

    /// For the program that leads `group`, at this `time` after its start. It must be above the limit twice in a row, since
    /// between `vfork` and `exec` a child reports all of its parent's memory as its own.
    pub fn is_exceeded(&mut self, group: u32, time: Duration) -> bool {
        if time < self.next_reading {
            return false;
        }
        let (start, members) = (Instant::now(), members(group));
        let resident = |id: &u32| bytes(*id, "status", "VmRSS:");
        // Forks share pages, which the resident sizes count once for each. The proportional ones do not, but cost more to read.
        let proportional = |id: &u32| bytes(*id, "smaps_rollup", "Pss:").or_else(|| resident(id));
        let is_above = members.iter().filter_map(resident).sum::<u64>() > self.max_bytes
            && members.iter().filter_map(proportional).sum::<u64>() > self.max_bytes;
        self.next_reading = time + INTERVAL.max(IDLE_FACTOR * start.elapsed());
        std::mem::replace(&mut self.was_above, is_above) && is_above
    }
}

fn bytes(process: u32, file: &str, key: &str) -> Option<u64> {
    let text = read(process, file)?;
    let value = text.lines().find_map(|line| line.strip_prefix(key))?;
    Some(1024 * value.trim_end_matches("kB").trim().parse::<u64>().ok()?)
}

/// A process's name need not be UTF-8.
fn read(process: u32, file: &str) -> Option<String> {
    let bytes = std::fs::read(format!("/proc/{process}/{file}")).ok()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}

/// A process's number, its parent's and its group's.
fn relations(entry: std::io::Result<std::fs::DirEntry>) -> Option<[u32; 3]> {
    let id = entry.ok()?.file_name().to_str()?.parse().ok()?;
    let stat = read(id, "stat")?;
    // They follow its name, which is in brackets and may hold any character, and its state.
    let mut fields = stat.rsplit_once(')')?.1.split_whitespace().skip(1);
    Some([
        id,
        fields.next()?.parse().ok()?,
        fields.next()?.parse().ok()?,
    ])
}

/// The processes of a group, which may be orphans, and their descendants, which may have left it.
fn members(group: u32) -> HashSet<u32> {
    let all: Vec<[u32; 3]> = std::fs::read_dir("/proc")
        .into_iter()
        .flatten()
        .filter_map(relations)
        .collect();
    let mut members = HashSet::from([group]);
    loop {
        let before = members.len();
        for [id, parent, own_group] in &all {
            if *own_group == group || members.contains(parent) {
                members.insert(*id);
            }
        }
        if members.len() == before {
            return members;
        }
    }
}
