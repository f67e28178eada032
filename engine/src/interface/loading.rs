//! Loading, with its progress and its warnings.

use super::{Caller, Handle, Status, Text};
use crate::parallel::locked;
use crate::{Fault, Fetched};
use std::ffi::{OsString, c_int, c_void};
use std::fs::File;
use std::os::fd::BorrowedFd;
use std::os::unix::ffi::OsStringExt;
use std::sync::atomic::Ordering::Relaxed;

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
