//! Counts heap use on each thread, so that a meter can charge it to the curve in hand.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::path::Path;
use std::sync::OnceLock;

thread_local! {
    /// The net change in bytes since the last reading, and its highest value.
    static USAGE: Cell<(i64, i64)> = const { Cell::new((0, 0)) };
}

/// The default limit for one curve. The other half is left for the results, for the allocator's own
/// waste, and for what a curve takes between two readings.
pub(super) fn share_of_a_thread() -> u64 {
    static AVAILABLE: OnceLock<u64> = OnceLock::new();
    AVAILABLE.get_or_init(available_bytes) / 2 / rayon::current_num_threads() as u64
}

/// The least of the machine's memory, its control groups' limits and the process's own.
fn available_bytes() -> u64 {
    let mut system = sysinfo::System::new();
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    let limits = [system.total_memory()]
        .into_iter()
        .chain(group_limits())
        .chain(process_limits());
    // A system that cannot tell says 0.
    limits.filter(|&bytes| bytes > 0).min().unwrap_or(u64::MAX)
}

/// Those of this process's control groups and of all above them, in both versions of Linux's layout.
/// A container is the root group, and a batch job is one further down.
fn group_limits() -> Vec<u64> {
    let membership = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let groups = membership
        .lines()
        .filter_map(|line| line.splitn(3, ':').nth(2));
    let mut limits = Vec::new();
    for group in groups.flat_map(|group| Path::new(group.trim_start_matches('/')).ancestors()) {
        for (root, file) in [
            ("/sys/fs/cgroup", "memory.max"),
            ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
        ] {
            let text = std::fs::read_to_string(Path::new(root).join(group).join(file));
            limits.extend(text.ok().and_then(|text| text.trim().parse::<u64>().ok()));
        }
    }
    limits
}

/// Half of what `ulimit -v` and `ulimit -d` allow, since they also count addresses that are only reserved.
#[cfg(target_os = "linux")]
fn process_limits() -> Vec<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data]
        .into_iter()
        .filter_map(|resource| Some(getrlimit(resource).current? / 2))
        .collect()
}

#[cfg(not(target_os = "linux"))]
fn process_limits() -> Vec<u64> {
    Vec::new()
}

pub(super) fn take_usage() -> (i64, i64) {
    USAGE.replace((0, 0))
}

#[inline]
fn note(bytes: i64) {
    let (change, high) = USAGE.get();
    USAGE.set((change + bytes, high.max(change + bytes)));
}

/// The system allocator with counters. As a program's `#[global_allocator]` it fills the
/// `peak_bytes` column.
#[derive(Clone, Copy, Debug)]
pub struct CountingAllocator;

// SAFETY: every call goes unchanged to `System`. The counter has no destructor and is initialised
// at compile time, so using it neither allocates nor unwinds.
unsafe impl GlobalAlloc for CountingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        note(layout.size() as i64);
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        note(layout.size() as i64);
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        note(-(layout.size() as i64));
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        note(new_size as i64 - layout.size() as i64);
        unsafe { System.realloc(pointer, layout, new_size) }
    }
}
