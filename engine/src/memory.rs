//! The allocator, which enforces the limit on memory.
//!
//! An allocator cannot fail without aborting the process. So a thread of the engine that asks for
//! too much never returns, and the caller's thread, which watches `is_exhausted`, reports it.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicI64, AtomicUsize};
use std::time::Duration;

/// A thread adds to the shared count only in steps of this many bytes.
const STEP: i64 = 1 << 16;

/// From this size on a block has a mapping of its own, of huge pages. It grows without a copy, and
/// goes back to the system when it is freed.
const LARGE: usize = 1 << 22;

static LIMIT: AtomicI64 = AtomicI64::new(i64::MAX);
static USED: AtomicI64 = AtomicI64::new(0);
static STALLED_THREADS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static UNCOUNTED: Cell<i64> = const { Cell::new(0) };
    static MAY_STALL: Cell<bool> = const { Cell::new(false) };
}

pub fn set_limit(bytes: u64) {
    LIMIT.store(bytes.try_into().unwrap_or(i64::MAX), Relaxed);
    // Smaller blocks are kept for the next round, since new pages cost more than most operators.
    #[cfg(target_env = "gnu")]
    // SAFETY: these only tune the allocator.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, LARGE as i32);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 4 * LARGE as i32);
        libc::mallopt(libc::M_TOP_PAD, 1 << 20);
    }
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

/// For a block of `size` bytes, of which `growth` are new.
fn granted(size: usize, growth: i64, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    const PAGE: usize = 4096;
    count(growth);
    let block = allocate();
    if block.is_null() {
        stall();
    } else if size >= LARGE {
        let lead = block.addr() % PAGE;
        // SAFETY: advice changes no byte. It covers the whole mapping, which so stays one.
        unsafe {
            libc::madvise(
                block.wrapping_sub(lead).cast(),
                lead + size + 16,
                libc::MADV_HUGEPAGE,
            )
        };
    }
    block
}

struct Limited;

#[global_allocator]
static ALLOCATOR: Limited = Limited;

// SAFETY: each call goes on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Limited {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(layout.size(), layout.size() as i64, || unsafe {
            System.alloc(layout)
        })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(layout.size(), layout.size() as i64, || unsafe {
            System.alloc_zeroed(layout)
        })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let growth = size as i64 - layout.size() as i64;
        granted(size, growth, || unsafe {
            System.realloc(block, layout, size)
        })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as i64));
        unsafe { System.dealloc(block, layout) }
    }
}
