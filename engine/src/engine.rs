//! A store with its threads. The caller's thread does none of the work, so it stays free to give up
//! on a request at any moment.

use crate::load::{self, Fetched, Progress, Source};
use crate::memory::{Budget, Closing};
use crate::parallel::locked;
use crate::requests::{Answer, NewRows, Session};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, OnceLock, mpsc};
use std::time::{Duration, Instant};

/// Enough for the deepest query that the compiler lets through. Only what is used takes memory.
const STACK_BYTES: usize = 1 << 28;
/// More would only wait for each other.
const MOST_THREADS_PER_CORE: usize = 8;
const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// Most requests of a long loop end sooner than a sleeping thread would wake.
const BUSY_WAIT: Duration = Duration::from_micros(200);

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// `line` is that of a data file.
    Refused {
        message: String,
        line: Option<u64>,
    },
    OutOfMemory,
    Stopped,
}

impl Fault {
    pub(crate) fn refused(message: impl ToString) -> Self {
        Self::Refused {
            message: message.to_string(),
            line: None,
        }
    }

    pub(crate) fn written_triple_term() -> Self {
        Self::refused("a request cannot spell out a triple term; match it with a variable")
    }
}

impl From<values::Refusal> for Fault {
    fn from(refusal: values::Refusal) -> Self {
        Self::refused(refusal.0)
    }
}

/// Set once the caller has given up. Work in progress looks at it after each batch.
#[derive(Default)]
pub struct Stop(AtomicBool);

impl Stop {
    pub fn check(&self) -> Result<(), Fault> {
        match self.0.load(Relaxed) {
            true => Err(Fault::Stopped),
            false => Ok(()),
        }
    }
}

#[derive(Default)]
struct Shared {
    session: Mutex<Session>,
    stop: Stop,
    progress: Progress,
    /// It comes last, and so is dropped when the session's memory is free.
    closing: OnceLock<Closing>,
}

pub struct Engine {
    threads: rayon::ThreadPool,
    shared: Arc<Shared>,
    budget: Arc<Budget>,
}

impl Engine {
    /// 0 `threads` is one for each core. The limit on `memory` holds for the whole process.
    pub fn start(threads: usize, memory: u64) -> Option<Self> {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let threads = if threads == 0 {
            cores
        } else {
            threads.min(MOST_THREADS_PER_CORE * cores)
        };
        let budget = Budget::new(memory);
        let shared_budget = Arc::clone(&budget);
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .stack_size(STACK_BYTES)
            .start_handler(move |_| shared_budget.enlist_thread())
            .exit_handler(|_| Budget::dismiss_thread());
        Some(Self {
            threads: pool.build().ok()?,
            shared: Arc::default(),
            budget,
        })
    }

    /// An engine with the same triples, which it does not copy, and with threads of its own. Neither
    /// sees what the other writes. Several threads may call this at once, also after a `fork`.
    pub fn branch(&self, memory: u64) -> Option<Self> {
        let branch = Self::start(self.threads.current_num_threads(), memory)?;
        locked(&branch.shared.session).store = locked(&self.shared.session).store.branch();
        Some(branch)
    }

    /// Builds now what is otherwise built on first use.
    pub fn build_indexes(&self, keep_waiting: impl Fn() -> bool) -> Result<(), Fault> {
        self.call(keep_waiting, |session, shared| {
            session.store.tables().try_for_each(|table| {
                table.build_indexes();
                shared.stop.check()
            })
        })
    }

    /// `fetch` gets a context of JSON-LD from the web, on the caller's thread.
    pub fn load(
        &self,
        source: Source,
        fetch: Option<impl Fn(&str) -> Option<Fetched>>,
        keep_waiting: impl Fn() -> bool,
    ) -> Result<(), Fault> {
        let (asker, wanted) = mpsc::channel();
        let ask = move |url: &str| {
            let (sender, reply) = mpsc::channel();
            asker.send((url.to_owned(), sender)).ok()?;
            reply.recv().ok()?
        };
        let ask = fetch.is_some().then(|| Box::new(ask) as load::Fetch);
        let serve_and_wait = || {
            for (url, sender) in wanted.try_iter() {
                let _ = sender.send(fetch.as_ref().and_then(|fetch| fetch(&url)));
            }
            keep_waiting()
        };
        self.call(serve_and_wait, move |session, shared| {
            let (store, findings) = (&mut session.store, &mut session.findings);
            load::load(store, findings, source, ask, &shared.progress, &shared.stop)
        })
    }

    /// Of all loads so far.
    pub fn warnings(&self) -> Vec<String> {
        let warnings = self.call(|| true, |session, _| Ok(session.findings.warnings()));
        warnings.unwrap_or_default()
    }

    /// Gives the number of triples that were inserted or deleted, with repeats.
    pub fn update(&self, text: String, keep_waiting: impl Fn() -> bool) -> Result<usize, Fault> {
        self.call(keep_waiting, move |session, shared| {
            session.update(text, &shared.stop)
        })
    }

    pub(crate) fn insert(
        &self,
        template: String,
        rows: NewRows,
        keep_waiting: impl Fn() -> bool,
    ) -> Result<usize, Fault> {
        self.call(keep_waiting, move |session, shared| {
            session.insert(&template, rows, &shared.stop)
        })
    }

    pub fn query(&self, text: String, keep_waiting: impl Fn() -> bool) -> Result<Answer, Fault> {
        self.call(keep_waiting, move |session, shared| {
            session.query(text, &shared.stop)
        })
    }

    pub(crate) fn progress(&self) -> &Progress {
        &self.shared.progress
    }

    fn call<T: Send + 'static>(
        &self,
        keep_waiting: impl Fn() -> bool,
        job: impl FnOnce(&mut Session, &Shared) -> Result<T, Fault> + Send + 'static,
    ) -> Result<T, Fault> {
        self.check_memory()?;
        self.shared.stop.check()?;
        let (sender, outcomes) = mpsc::sync_channel(1);
        let shared = Arc::clone(&self.shared);
        self.threads.spawn(move || {
            let work = AssertUnwindSafe(|| job(&mut locked(&shared.session), &shared));
            let outcome = catch_unwind(work).unwrap_or_else(|_| {
                shared.stop.0.store(true, Relaxed);
                Err(Fault::refused("the embedded store has an internal fault"))
            });
            // Nobody listens any more if the caller has given up.
            let _ = sender.send(outcome);
        });

        let start = Instant::now();
        while start.elapsed() < BUSY_WAIT {
            if let Ok(outcome) = outcomes.try_recv() {
                return outcome;
            }
            std::thread::yield_now();
        }
        loop {
            if let Ok(outcome) = outcomes.recv_timeout(POLL_INTERVAL) {
                return outcome;
            }
            self.check_memory()?;
            if !keep_waiting() {
                self.shared.stop.0.store(true, Relaxed);
                return Err(Fault::Stopped);
            }
        }
    }

    fn check_memory(&self) -> Result<(), Fault> {
        if !self.budget.is_exhausted() {
            return Ok(());
        }
        self.shared.stop.0.store(true, Relaxed);
        Err(Fault::OutOfMemory)
    }
}

impl Drop for Engine {
    /// Freeing a large store takes a while, and the caller need not wait for it.
    fn drop(&mut self) {
        let shared = std::mem::take(&mut self.shared);
        shared.stop.0.store(true, Relaxed);
        shared.closing.get_or_init(|| self.budget.close());
        self.threads.spawn(move || drop(shared));
    }
}
