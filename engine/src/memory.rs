//! The allocator, which enforces the limit on memory.
//!
//! An allocator cannot fail without aborting the process. So a thread of the engine that asks for
//! too much waits, and the caller's thread, which watches the `Budget`, reports it. Once the engine
//! is closed, the thread goes on to its next look at `Stop`, and so gives its memory back.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicUsize};
use std::time::{Duration, Instant};

/// A thread of an engine adds to the shared count only in steps of this many bytes.
const STEP: i64 = 1 << 16;

/// From this size on a block has a mapping of its own, of huge pages. It grows without a copy, and
/// goes back to the system when it is freed.
const LARGE: usize = 1 << 22;

const NAP: Duration = Duration::from_millis(10);
/// How long a thread waits for the memory of engines that were closed.
const PATIENCE: Duration = Duration::from_secs(2);

/// By all engines of the process.
static USED: AtomicI64 = AtomicI64::new(0);
/// The engines that are closed, but still hold memory.
static CLOSING: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static UNCOUNTED: Cell<i64> = const { Cell::new(0) };
    static BUDGET: Cell<*const Budget> = const { Cell::new(std::ptr::null()) };
}

/// How far the threads of one engine may raise the count.
pub struct Budget {
    limit: i64,
    is_exhausted: AtomicBool,
    is_closed: AtomicBool,
}

impl Budget {
    pub fn new(bytes: u64) -> Arc<Self> {
        // Smaller blocks are kept for the next round, since new pages cost more than most operators.
        #[cfg(target_env = "gnu")]
        // SAFETY: these only tune the allocator.
        unsafe {
            libc::mallopt(libc::M_MMAP_THRESHOLD, LARGE as i32);
            libc::mallopt(libc::M_TRIM_THRESHOLD, 4 * LARGE as i32);
            libc::mallopt(libc::M_TOP_PAD, 1 << 20);
        }
        Arc::new(Self {
            limit: bytes.try_into().unwrap_or(i64::MAX),
            is_exhausted: AtomicBool::new(false),
            is_closed: AtomicBool::new(false),
        })
    }

    pub fn is_exhausted(&self) -> bool {
        self.is_exhausted.load(Relaxed)
    }

    /// Binds the current thread, until it calls `dismiss_thread`.
    pub fn enlist_thread(self: &Arc<Self>) {
        BUDGET.set(Arc::into_raw(Arc::clone(self)));
    }

    pub fn dismiss_thread() {
        // SAFETY: `enlist_thread` has put it there.
        drop(unsafe { Arc::from_raw(BUDGET.replace(std::ptr::null())) });
        count(0);
    }

    /// Lets the threads wind up. The result must be dropped when the engine's memory is free.
    pub fn close(&self) -> Closing {
        CLOSING.fetch_add(1, Relaxed);
        self.is_closed.store(true, Relaxed);
        Closing
    }

    fn of_thread<'a>() -> Option<&'a Self> {
        // SAFETY: the thread holds a reference for as long as the pointer is set.
        unsafe { BUDGET.get().as_ref() }
    }

    #[cold]
    fn hold_back(&self) {
        let is_above = |limit| USED.load(Relaxed) > limit;
        let start = Instant::now();
        while is_above(self.limit) && !self.is_closed.load(Relaxed) {
            if CLOSING.load(Relaxed) == 0 || start.elapsed() > PATIENCE {
                self.is_exhausted.store(true, Relaxed);
            }
            std::thread::sleep(NAP);
        }
        // Winding up may double a table, or sort one, but it may not take the machine.
        while is_above(self.limit.saturating_mul(3)) {
            std::thread::sleep(NAP);
        }
    }

    #[cold]
    fn give_up(&self) -> ! {
        self.is_exhausted.store(true, Relaxed);
        loop {
            std::thread::sleep(Duration::from_secs(3600));
        }
    }
}

pub struct Closing;

impl Drop for Closing {
    fn drop(&mut self) {
        CLOSING.fetch_sub(1, Relaxed);
    }
}

fn count(bytes: i64) {
    let pending = UNCOUNTED.get().saturating_add(bytes);
    let budget = Budget::of_thread();
    if pending.abs() < STEP && budget.is_some() {
        return UNCOUNTED.set(pending);
    }
    UNCOUNTED.set(0);
    let used = USED.fetch_add(pending, Relaxed).saturating_add(pending);
    if let Some(budget) = budget.filter(|budget| pending > 0 && used > budget.limit) {
        budget.hold_back();
    }
}

/// For a block of `size` bytes, of which `growth` are new.
fn granted(size: usize, growth: i64, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    const PAGE: usize = 4096;
    count(growth);
    let block = allocate();
    if block.is_null() {
        Budget::of_thread().map(Budget::give_up);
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
