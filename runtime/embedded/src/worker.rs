//! The store lives on a thread of its own. That thread has a stack for the deepest query, a panic
//! ends only it, and the caller stays free to give up on a request.

use crate::store::Store;
use crate::{load, requests};
use spareval::CancellationToken;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

const STACK_BYTES: usize = 1 << 30;
const POLL_INTERVAL: Duration = Duration::from_millis(50);

pub enum Job {
    Load {
        path: PathBuf,
        iri: String,
        named: bool,
    },
    Update(String),
    Query(String),
}

type Outcome = Result<Vec<u8>, String>;

pub struct Worker {
    jobs: Sender<Job>,
    outcomes: Receiver<Outcome>,
    cancellation: CancellationToken,
}

impl Worker {
    pub fn start() -> Self {
        let (jobs, inbox) = channel();
        let (outbox, outcomes) = channel();
        let cancellation = CancellationToken::new();
        let token = cancellation.clone();
        // If no thread starts, the channels close, and each call reports that.
        let _ = std::thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(move || {
                let mut store = Store::default();
                for job in inbox {
                    let outcome = match job {
                        Job::Load { path, iri, named } => {
                            load::load(&mut store, &path, &iri, named).map(|()| Vec::new())
                        }
                        Job::Update(text) => requests::update(&mut store, &text, &token)
                            .map(|written| written.to_string().into())
                            .map_err(|e| e.to_string()),
                        Job::Query(text) => {
                            requests::query(&store, &text, &token).map_err(|e| e.to_string())
                        }
                    };
                    if outbox.send(outcome).is_err() {
                        break;
                    }
                }
            });
        Self {
            jobs,
            outcomes,
            cancellation,
        }
    }

    pub fn run(&mut self, job: Job, keep_waiting: impl Fn() -> bool) -> Outcome {
        const STOPPED: &str = "the embedded store has stopped";
        if self.cancellation.is_cancelled() || self.jobs.send(job).is_err() {
            return Err(STOPPED.into());
        }
        loop {
            match self.outcomes.recv_timeout(POLL_INTERVAL) {
                Ok(outcome) => return outcome,
                Err(RecvTimeoutError::Timeout) if keep_waiting() => {}
                Err(_) => {
                    self.cancellation.cancel();
                    return Err(STOPPED.into());
                }
            }
        }
    }
}
