//! The C interface. `include/sparqal_engine.h` declares it, and says what each call does.
//! Every text that the caller passes must be readable, and `cells` must have room for a row.

#![allow(clippy::missing_safety_doc)]

use crate::parallel::locked;
use crate::requests::{NewCell, NewRows};
use crate::{Answer, Engine, Fault, Fetched};
use std::borrow::Cow;
use std::cell::RefCell;
use std::ffi::{OsString, c_int, c_void};
use std::fmt::Write;
use std::fs::File;
use std::os::fd::BorrowedFd;
use std::os::unix::ffi::OsStringExt;
use std::sync::atomic::Ordering::Relaxed;
use values::Value;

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

#[repr(C)]
pub struct Context {
    descriptor: c_int,
    url: Text,
}

#[repr(C)]
pub struct Source {
    name: Text,
    descriptor: c_int,
    base: Text,
    graph: Text,
    media_type: Text,
    is_strict: bool,
    fetch: Option<extern "C" fn(*mut c_void, Text, &mut Context) -> bool>,
}

unsafe fn copy_of(descriptor: c_int) -> std::io::Result<File> {
    let borrowed = unsafe { BorrowedFd::borrow_raw(descriptor) };
    Ok(borrowed.try_clone_to_owned()?.into())
}

impl Source {
    unsafe fn read(&self) -> Result<crate::Source, Fault> {
        let opened = (self.descriptor >= 0).then(|| unsafe { copy_of(self.descriptor) });
        Ok(crate::Source {
            name: OsString::from_vec(unsafe { self.name.bytes() }.into()).into(),
            opened: opened.transpose().map_err(Fault::refused)?,
            base: unsafe { self.base.owned() },
            graph: Some(unsafe { self.graph.owned() }).filter(|iri| !iri.is_empty()),
            media_type: unsafe { self.media_type.owned() },
            is_strict: self.is_strict,
        })
    }
}

#[repr(C)]
pub struct Progress {
    member: Text,
    bytes: u64,
    size: u64,
    triples: u64,
}

#[repr(u8)]
enum Kind {
    Unbound,
    Iri,
    Blank,
    Literal,
}

#[repr(C)]
pub struct Cell {
    kind: Kind,
    text: Text,
    datatype: Text,
    language: Text,
}

impl Cell {
    unsafe fn read(&self) -> NewCell<'_> {
        let (text, datatype, language) =
            unsafe { (self.text.read(), self.datatype.read(), self.language.read()) };
        NewCell::Value(match self.kind {
            Kind::Unbound => return NewCell::Unbound,
            Kind::Blank => return NewCell::Blank(text),
            Kind::Iri => Value::Iri(text),
            Kind::Literal if !language.is_empty() => Value::Tagged { text, language },
            Kind::Literal if !datatype.is_empty() => Value::Typed { text, datatype },
            Kind::Literal => Value::String(text),
        })
    }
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

pub struct Rows {
    answer: Answer,
    /// For each column, the text that has no other place to be.
    spellings: Vec<String>,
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
pub unsafe extern "C" fn sparqal_engine_load(
    handle: &Handle,
    source: &Source,
    caller: &Caller,
) -> Status {
    let fetch = source.fetch.map(|fetch| {
        move |url: &str| {
            let mut context = Context {
                descriptor: -1,
                url: Text::of(""),
            };
            fetch(caller.context, Text::of(url), &mut context).then_some(())?;
            Some(Fetched {
                file: unsafe { copy_of(context.descriptor) }.ok()?,
                url: unsafe { context.url.owned() },
            })
        }
    });
    let source = unsafe { source.read() };
    handle.status(source.and_then(|source| handle.engine.load(source, fetch, caller.patience())))
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_engine_warnings(handle: &mut Handle) -> Text {
    let lines = handle.engine.warnings().into_iter();
    handle.warnings = lines.map(|line| line + "\n").collect();
    Text::of(&handle.warnings)
}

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
    handle.status(outcome.map(|answer| {
        let spellings = vec![String::new(); answer.columns().len()];
        unsafe { rows.write(Box::new(Rows { answer, spellings })) }
    }))
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_engine_fault(handle: &Handle) -> Refusal {
    let (message, line) = &*handle.refusal.borrow();
    Refusal {
        message: Text::of(message),
        line: *line,
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_engine_progress(handle: &Handle) -> Progress {
    let progress = handle.engine.progress();
    let mut member = handle.member.borrow_mut();
    member.clone_from(&locked(&progress.member));
    Progress {
        member: Text::of(&member),
        bytes: progress.bytes.load(Relaxed),
        size: progress.size.load(Relaxed),
        triples: progress.triples.load(Relaxed),
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_rows_count(rows: &Rows) -> usize {
    rows.answer.rows()
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_rows_width(rows: &Rows) -> usize {
    rows.answer.columns().len()
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_rows_name(rows: &Rows, column: usize) -> Text {
    Text::of(&rows.answer.columns()[column])
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparqal_rows_read(rows: &mut Rows, row: usize, cells: *mut Cell) {
    for (column, spelling) in rows.spellings.iter_mut().enumerate() {
        let value = rows.answer.value(row, column);
        unsafe { cells.add(column).write(cell(value, spelling)) };
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_rows_free(_rows: Option<Box<Rows>>) {}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_new_rows_open(width: usize) -> Box<NewRows> {
    Box::new(NewRows::new(width))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparqal_new_rows_add(rows: &mut NewRows, cells: *const Cell) {
    rows.add(|column| unsafe { (*cells.add(column)).read() });
}

#[unsafe(no_mangle)]
pub extern "C" fn sparqal_new_rows_free(_rows: Option<Box<NewRows>>) {}

/// The texts of an answer's value are borrowed from the answer, or are constants.
fn cell(value: Option<Value<'_>>, spelling: &mut String) -> Cell {
    let mut spelt = |value: &dyn std::fmt::Display| {
        spelling.clear();
        write!(spelling, "{value}").expect("a string takes any text");
        Text::of(spelling)
    };
    let datatype = value.as_ref().and_then(Value::datatype).unwrap_or("");
    let (kind, text, datatype, language) = match &value {
        None => (Kind::Unbound, Text::of(""), "", ""),
        Some(Value::Iri(iri)) => (Kind::Iri, Text::of(iri), "", ""),
        Some(Value::Blank(number)) => (Kind::Blank, spelt(number), "", ""),
        Some(Value::String(text)) => (Kind::Literal, Text::of(text), "", ""),
        Some(Value::Tagged { text, language }) => (Kind::Literal, Text::of(text), "", &**language),
        Some(Value::Typed { text, .. }) => (Kind::Literal, Text::of(text), datatype, ""),
        Some(Value::Boolean(truth)) => (Kind::Literal, spelt(truth), datatype, ""),
        Some(Value::Number(number)) => (Kind::Literal, spelt(number), datatype, ""),
    };
    Cell {
        kind,
        text,
        datatype: Text::of(datatype),
        language: Text::of(language),
    }
}
