//! The C interface. `include/sparqal_engine.h` declares it, and says what each call does.
//! Every text that the caller passes must be readable, and `cells` must have room for a row.

#![allow(clippy::missing_safety_doc)]

mod loading;
mod rows;

use crate::requests::NewRows;
use crate::{Engine, Fault};
use rows::Rows;
use std::borrow::Cow;
use std::cell::RefCell;
use std::ffi::c_void;

#[repr(C)]
pub struct Text {
    data: *const u8,
    length: usize,
}

impl Text {
    fn of(text: &str) -> Self {
        Self {
            data: text.as_ptr(),
            length: text.len(),
        }
    }

    /// An empty text may point nowhere.
    unsafe fn bytes(&self) -> &[u8] {
        if self.length == 0 {
            return &[];
        }
        unsafe { std::slice::from_raw_parts(self.data, self.length) }
    }

    unsafe fn read(&self) -> Cow<'_, str> {
        let bytes = unsafe { self.bytes() };
        str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::from)
    }

    unsafe fn owned(&self) -> String {
        unsafe { self.read() }.into()
    }
}

#[repr(u8)]
pub enum Status {
    Done,
    Refused,
    OutOfMemory,
    Stopped,
}

#[repr(C)]
pub struct Caller {
    context: *mut c_void,
    keep_waiting: extern "C" fn(*mut c_void) -> bool,
}

impl Caller {
    fn patience(&self) -> impl Fn() -> bool {
        || (self.keep_waiting)(self.context)
    }
}

#[repr(C)]
pub struct Refusal {
    message: Text,
    line: u64,
}

pub struct Handle {
    engine: Engine,
    refusal: RefCell<(String, u64)>,
    member: RefCell<String>,
    warnings: String,
}

impl Handle {
    fn new(engine: Engine) -> Box<Self> {
        Box::new(Self {
            engine,
            refusal: RefCell::default(),
            member: RefCell::default(),
            warnings: String::new(),
        })
    }

    fn status(&self, outcome: Result<(), Fault>) -> Status {
        match outcome {
            Ok(()) => Status::Done,
            Err(Fault::OutOfMemory) => Status::OutOfMemory,
            Err(Fault::Stopped) => Status::Stopped,
            Err(Fault::Refused { message, line }) => {
                self.refusal.replace((message, line.unwrap_or(0)));
                Status::Refused
            }
        }
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_engine_open(threads: usize, memory: u64) -> Option<Box<Handle>> {
    Engine::start(threads, memory).map(Handle::new)
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_engine_branch(handle: &Handle, memory: u64) -> Option<Box<Handle>> {
    handle.engine.branch(memory).map(Handle::new)
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_engine_build_indexes(handle: &Handle, caller: &Caller) -> Status {
    handle.status(handle.engine.build_indexes(caller.patience()))
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_engine_close(_handle: Option<Box<Handle>>) {}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparqal_engine_update(
    handle: &Handle,
    text: Text,
    caller: &Caller,
    written: &mut u64,
) -> Status {
    let outcome = (handle.engine).update(unsafe { text.owned() }, caller.patience());
    handle.status(outcome.map(|count| *written = count as u64))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparqal_engine_insert(
    handle: &Handle,
    template: Text,
    rows: Box<NewRows>,
    caller: &Caller,
    written: &mut u64,
) -> Status {
    let outcome = (handle.engine).insert(unsafe { template.owned() }, *rows, caller.patience());
    handle.status(outcome.map(|count| *written = count as u64))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparqal_engine_query(
    handle: &Handle,
    text: Text,
    caller: &Caller,
    rows: *mut Box<Rows>,
) -> Status {
    let outcome = (handle.engine).query(unsafe { text.owned() }, caller.patience());
    handle.status(outcome.map(|answer| unsafe { rows.write(Rows::new(answer)) }))
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_engine_fault(handle: &Handle) -> Refusal {
    let (message, line) = &*handle.refusal.borrow();
    Refusal {
        message: Text::of(message),
        line: *line,
    }
}
