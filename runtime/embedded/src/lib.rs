//! The embedded store: Oxigraph's SPARQL evaluator over an in-memory index. This file is its C
//! interface, which `embedded_store.cpp` declares.

mod load;
mod mend;
mod requests;
mod store;
mod table;
mod template;
mod terms;
mod text;
mod view;
mod worker;

use std::ffi::c_void;
use worker::{Job, Worker};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Bytes that the caller lends for the length of a call.
#[repr(C)]
pub struct Bytes {
    data: *const u8,
    length: usize,
}

impl Bytes {
    unsafe fn to_vec(&self) -> Vec<u8> {
        unsafe { std::slice::from_raw_parts(self.data, self.length) }.to_vec()
    }

    unsafe fn to_text(&self) -> String {
        String::from_utf8_lossy(&unsafe { self.to_vec() }).into_owned()
    }
}

/// How a call reports back. Both functions get `context`, on the caller's thread.
#[repr(C)]
pub struct Caller {
    context: *mut c_void,
    /// Asked now and then. After `false` the call fails, and so does every later one.
    keep_waiting: extern "C" fn(*mut c_void) -> bool,
    /// Gets the answer, or the message of the error.
    receive: extern "C" fn(*mut c_void, Bytes),
}

fn call(worker: &mut Worker, job: Job, caller: &Caller) -> bool {
    let outcome = worker.run(job, || (caller.keep_waiting)(caller.context));
    let bytes = match &outcome {
        Ok(answer) => answer.as_slice(),
        Err(message) => message.as_bytes(),
    };
    let lent = Bytes {
        data: bytes.as_ptr(),
        length: bytes.len(),
    };
    (caller.receive)(caller.context, lent);
    outcome.is_ok()
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_embedded_open() -> Box<Worker> {
    Box::new(Worker::start())
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_embedded_close(_worker: Box<Worker>) {}

/// Reads a file. Its triples go to the default graph or, if `named`, to the graph `iri`.
///
/// # Safety
/// `path` and `iri` must be readable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparqal_embedded_load(
    worker: &mut Worker,
    path: Bytes,
    iri: Bytes,
    named: bool,
    caller: &Caller,
) -> bool {
    use std::os::unix::ffi::OsStringExt;
    let path = std::ffi::OsString::from_vec(unsafe { path.to_vec() }).into();
    let iri = unsafe { iri.to_text() };
    call(worker, Job::Load { path, iri, named }, caller)
}

/// Answers with the number of triples written.
///
/// # Safety
/// `text` must be readable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparqal_embedded_update(
    worker: &mut Worker,
    text: Bytes,
    caller: &Caller,
) -> bool {
    call(worker, Job::Update(unsafe { text.to_text() }), caller)
}

/// Answers in SPARQL JSON, or with a graph in N-Triples.
///
/// # Safety
/// `text` must be readable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparqal_embedded_query(
    worker: &mut Worker,
    text: Bytes,
    caller: &Caller,
) -> bool {
    call(worker, Job::Query(unsafe { text.to_text() }), caller)
}
