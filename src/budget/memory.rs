//! Counts heap use on each thread, so that a meter can charge it to the curve in hand.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    /// The net change in bytes since the last reading, and its highest value.
    static USAGE: Cell<(i64, i64)> = const { Cell::new((0, 0)) };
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
