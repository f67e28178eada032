//! Spreading work over the threads.
//!
//! Only the outermost loop over morsels is spread. All that runs inside a morsel stays on its
//! thread, so a thread never picks up other work while it holds a lock or builds a shared index.

use rayon::prelude::*;
use std::cell::Cell;
use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

/// With fewer morsels left than this, and than threads, the loops inside them are spread instead.
const FEW_MORSELS: usize = 8;
const LONG_SORT: usize = 1 << 15;
/// A thread's share of work that takes a few instructions for each item.
pub const STRETCH: usize = 1 << 14;

thread_local! {
    static IS_ALONE: Cell<bool> = const { Cell::new(false) };
    static TURN: Cell<u64> = const { Cell::new(0) };
}

/// The number of the current thread.
pub fn worker() -> usize {
    rayon::current_thread_index().unwrap_or(0)
}

pub fn workers() -> usize {
    rayon::current_num_threads()
}

/// Sorting outputs stably by this gives the order in which one thread would have made them.
pub fn turn() -> u64 {
    TURN.get()
}

fn may_spread() -> bool {
    !IS_ALONE.get() && workers() > 1
}

/// Does the work, and all loops inside it, on this thread.
pub fn alone<T>(work: impl FnOnce() -> T) -> T {
    let before = IS_ALONE.replace(true);
    let result = work();
    IS_ALONE.set(before);
    result
}

/// Calls `work` with each number below `count`. After an error no morsel starts, but all before the
/// one that failed are finished.
pub fn morsels<E: Send>(
    count: usize,
    work: impl Fn(usize) -> Result<(), E> + Sync,
) -> Result<(), E> {
    if count <= workers().min(FEW_MORSELS) || !may_spread() {
        return (0..count).try_for_each(work);
    }
    // The first morsel builds the indexes that the others need, and has all threads to do so.
    work(0)?;
    let start = turn();
    let next = AtomicUsize::new(1);
    let failures = Mutex::new(Vec::new());
    let take_morsels = || {
        loop {
            let morsel = next.fetch_add(1, Relaxed);
            if morsel >= count {
                break;
            }
            TURN.set(start + morsel as u64);
            if let Err(error) = alone(|| work(morsel)) {
                next.store(count, Relaxed);
                locked(&failures).push((morsel, error));
            }
        }
    };
    rayon::scope(|scope| {
        for _ in 1..workers().min(count - 1) {
            scope.spawn(|_| take_morsels());
        }
        take_morsels();
    });
    TURN.set(start + count as u64);
    let failures = std::mem::take(&mut *locked(&failures));
    let first = failures.into_iter().min_by_key(|(morsel, _)| *morsel);
    first.map_or(Ok(()), |(_, error)| Err(error))
}

pub fn map<T: Send, R: Send>(items: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    if items.len() < 2 || !may_spread() {
        return items.into_iter().map(work).collect();
    }
    let items = items.into_par_iter().with_max_len(1);
    items.map(|item| alone(|| work(item))).collect()
}

pub fn sort_by<T: Send>(items: &mut [T], order: impl Fn(&T, &T) -> std::cmp::Ordering + Sync) {
    if items.len() >= LONG_SORT && may_spread() {
        items.par_sort_unstable_by(order);
    } else {
        items.sort_unstable_by(order);
    }
}

/// `0..length`, cut into stretches of at most `size`.
pub fn stretches(length: usize, size: usize) -> Vec<Range<usize>> {
    let starts = (0..length).step_by(size);
    starts.map(|at| at..length.min(at + size)).collect()
}

/// Cuts a slice into consecutive parts, so that threads can fill them side by side.
pub fn parts<T>(mut rest: &mut [T], lengths: impl Iterator<Item = usize>) -> Vec<&mut [T]> {
    let cut = |length| rest.split_off_mut(..length).expect("the lengths fit");
    lengths.map(cut).collect()
}

/// The lists, end to end.
pub fn concatenated<T: Copy + Send + Sync>(lists: &[&[T]]) -> Vec<T> {
    let length = lists.iter().map(|list| list.len()).sum();
    if length <= STRETCH {
        return lists.concat();
    }
    let pieces = || lists.iter().flat_map(|list| list.chunks(STRETCH));
    let mut all = Vec::with_capacity(length);
    let places = parts(all.spare_capacity_mut(), pieces().map(<[T]>::len));
    map(pieces().zip(places).collect(), |(piece, place)| {
        (place.iter_mut().zip(piece)).for_each(|(cell, &item)| _ = cell.write(item));
    });
    // SAFETY: the places cover this length, and each is as long as the piece written to it.
    unsafe { all.set_len(length) };
    all
}

/// A panic ends the whole request, so a poisoned lock needs no report of its own.
pub fn locked<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(|poison| poison.into_inner())
}

/// Asks for memory that will soon be read, so that the waits of a batch overlap.
#[inline]
pub fn prefetch<T>(item: &T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch has no effect but on the cache.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(item).cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = item;
}
