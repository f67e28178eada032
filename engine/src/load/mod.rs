//! Data into the store: `files` finds the documents of a source, and `document` reads each.

mod archives;
mod contexts;
mod document;
mod files;
mod findings;
mod intake;
mod json_ld;
mod lines;
mod odd;
mod packing;
mod part;
mod place;
mod quads;
mod stream;
mod syntax;
mod text;
mod tokens;
mod triple_terms;
mod turtle;
mod xml;

pub use contexts::{Fetch, Fetched};
pub use findings::Findings;

use crate::engine::{Fault, Stop};
use crate::store::Store;
use contexts::Contexts;
use files::Walk;
use intake::Intake;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::AtomicU64;

/// A file, a folder or a pipe.
#[derive(Default)]
pub struct Source {
    /// For messages and, without `opened`, the path.
    pub name: PathBuf,
    pub opened: Option<std::fs::File>,
    /// The base of its relative IRIs.
    pub base: String,
    /// For the triples that name none.
    pub graph: Option<String>,
    pub media_type: String,
    /// An odd IRI or language tag is a fault.
    pub is_strict: bool,
}

#[derive(Default)]
pub struct Progress {
    /// In a folder or an archive, the rest of the path. It is fit to be shown.
    pub member: Mutex<String>,
    pub bytes: AtomicU64,
    pub size: AtomicU64,
    pub triples: AtomicU64,
}

pub fn load(
    store: &mut Store,
    findings: &mut Findings,
    source: Source,
    fetch: Option<Fetch>,
    progress: &Progress,
    stop: &Stop,
) -> Result<(), Fault> {
    let contexts = Contexts::new(&source.base, fetch);
    let mut intake = Intake::new(store, findings, &source, progress, stop);
    Walk::new(&mut intake, contexts, &source).read(source)?;
    intake.finish();
    Ok(())
}

fn fault_of(error: std::io::Error) -> Fault {
    Fault::refused(words_of(&error))
}

fn words_of(error: &std::io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().into()
}

fn hinted(message: &str, hint: &str) -> String {
    format!("{message}\nhint: {hint}")
}

/// Text from the data, as one line that is safe on a terminal and not too long for it.
fn shown(text: &str) -> String {
    const LONGEST: usize = 300;
    let mut line = String::new();
    for c in text.chars().take(LONGEST) {
        let turns_text = matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        match c.is_control() || turns_text {
            true => line += &format!("\\u{:04X}", u32::from(c)),
            false => line.push(c),
        }
    }
    line.extend(text.chars().nth(LONGEST).map(|_| '…'));
    line
}
