//! The allocator, which enforces the limit on memory.
//!
//! An allocator cannot fail without aborting the process. So a thread of the engine that asks for
//! too much never returns, and the caller's thread, which watches `is_exhausted`, reports it.

use mimalloc::MiMalloc;
use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicI64, AtomicUsize};
use std::time::Duration;

/// A thread adds to the shared count only in steps of this many bytes.
const STEP: i64 = 1 << 16;

static LIMIT: AtomicI64 = AtomicI64::new(i64::MAX);
static USED: AtomicI64 = AtomicI64::new(0);
static STALLED_THREADS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static UNCOUNTED: Cell<i64> = const { Cell::new(0) };
    static MAY_STALL: Cell<bool> = const { Cell::new(false) };
}

pub fn set_limit(bytes: u64) {
    LIMIT.store(bytes.try_into().unwrap_or(i64::MAX), Relaxed);
}

/// Marks the current thread as one of the engine's.
pub fn enlist_thread() {
    MAY_STALL.set(true);
}

/// Tells whether memory has run out since it was made.
pub struct Watch(usize);

impl Watch {
    pub fn start() -> Self {
        Self(STALLED_THREADS.load(Relaxed))
    }

    pub fn is_exhausted(&self) -> bool {
        STALLED_THREADS.load(Relaxed) > self.0
    }
}

fn count(bytes: i64) {
    let pending = UNCOUNTED.get().saturating_add(bytes);
    if pending.abs() < STEP {
        return UNCOUNTED.set(pending);
    }
    UNCOUNTED.set(0);
    let used = USED.fetch_add(pending, Relaxed).saturating_add(pending);
    if pending > 0 && used > LIMIT.load(Relaxed) {
        stall();
    }
}

#[cold]
fn stall() {
    if MAY_STALL.get() {
        STALLED_THREADS.fetch_add(1, Relaxed);
        loop {
            std::thread::sleep(Duration::from_secs(3600));
        }
    }
}

fn granted(bytes: i64, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    count(bytes);
    let block = allocate();
    if block.is_null() {
        stall();
    }
    block
}

struct Limited;

#[global_allocator]
static ALLOCATOR: Limited = Limited;

// SAFETY: each call goes on to mimalloc unchanged.
unsafe impl GlobalAlloc for Limited {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(layout.size() as i64, || unsafe { MiMalloc.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(layout.size() as i64, || unsafe {
            MiMalloc.alloc_zeroed(layout)
        })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // While the block moves, both copies take memory.
        let moved = granted(size as i64, || unsafe {
            MiMalloc.realloc(block, layout, size)
        });
        count(-(layout.size() as i64));
        moved
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as i64));
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}
