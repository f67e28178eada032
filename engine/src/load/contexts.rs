//! The contexts that JSON-LD documents take from other files.

use super::archives::Zip;
use super::packing::{Bytes, Packing, decompressed, packing_of};
use super::text::Text;
use super::{hinted, shown, syntax, words_of};
use crate::Map;
use crate::parallel::locked;
use oxrdfio::LoadedDocument;
use percent_encoding::percent_decode_str;
use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::os::unix::ffi::OsStringExt;
use std::sync::{Arc, Mutex};

const LARGEST_CONTEXT: usize = 64 << 20;

pub struct Fetched {
    pub file: File,
    /// After redirects.
    pub url: String,
}

/// Gets a context from the web. Whoever gives none knows why.
pub type Fetch = Box<dyn Fn(&str) -> Option<Fetched> + Send>;

/// The parser wants a loader that borrows nothing.
#[derive(Clone)]
pub struct Contexts(Arc<Mutex<Finder>>);

struct Finder {
    /// A document from the web must not read this machine's files.
    may_read_files: bool,
    fetch: Option<Fetch>,
    /// Each with the start of its members' URLs.
    archives: Vec<(String, Zip)>,
    /// The last URL and the text, for each URL that was asked for.
    known: Map<String, (String, Vec<u8>)>,
    /// The parser would bury it in words of its own.
    fault: Option<String>,
}

impl Contexts {
    pub fn new(base: &str, fetch: Option<Fetch>) -> Self {
        Self(Arc::new(Mutex::new(Finder {
            may_read_files: base.starts_with("file:"),
            fetch,
            archives: Vec::new(),
            known: Map::default(),
            fault: None,
        })))
    }

    pub fn add_archive(&self, base: &str, zip: Zip) {
        let start = format!(
            "{}/",
            base.split('?')
                .next()
                .unwrap_or_default()
                .trim_end_matches('/')
        );
        locked(&self.0).archives.push((start, zip));
    }

    pub fn has_read(&self, url: &str) -> bool {
        locked(&self.0).known.contains_key(url)
    }

    pub fn take_fault(&self) -> Option<String> {
        locked(&self.0).fault.take()
    }

    pub fn load(&self, url: &str) -> Option<LoadedDocument> {
        let finder = &mut *locked(&self.0);
        if !finder.known.contains_key(url) {
            match finder.find(url) {
                Ok(found) => _ = finder.known.insert(url.into(), found),
                Err(fault) => _ = finder.fault.get_or_insert(fault),
            }
        }
        let (url, content) = finder.known.get(url)?.clone();
        Some(LoadedDocument {
            url,
            content,
            format: syntax::json_ld(),
        })
    }
}

impl Finder {
    fn find(&mut self, url: &str) -> Result<(String, Vec<u8>), String> {
        let name = format!("the context `<{}>`", shown(url));
        let unreadable = |error| format!("cannot read {name}: {}", words_of(&error));
        if let Some(text) = self.read_local(url) {
            return Ok((url.into(), text.map_err(unreadable)?));
        }
        if !url.starts_with("http://") && !url.starts_with("https://") {
            return Err(format!("{name} is at no place that this document may read"));
        }
        let fetch = self.fetch.as_ref().ok_or_else(|| {
            hinted(
                &format!("{name} is remote, and is not fetched"),
                "allow that with `--fetch-contexts`, or save it as a file and name that in `@context`",
            )
        })?;
        let fetched = fetch(url).ok_or_else(|| format!("cannot fetch {name}"))?;
        Ok((
            fetched.url,
            text_of(Box::new(fetched.file)).map_err(unreadable)?,
        ))
    }

    fn read_local(&mut self, url: &str) -> Option<io::Result<Vec<u8>>> {
        let url = url.split('#').next()?;
        let mut archives = self.archives.iter_mut().rev();
        if let Some((path, zip)) =
            archives.find_map(|(start, zip)| Some((url.strip_prefix(&**start)?, zip)))
        {
            let member = zip.by_name(&percent_decode_str(path).decode_utf8_lossy());
            return Some(
                member
                    .map_err(io::Error::from)
                    .and_then(|member| text_of(Box::new(member))),
            );
        }
        let path = url.strip_prefix("file:").filter(|_| self.may_read_files)?;
        let path = path.strip_prefix("//localhost").unwrap_or(path);
        let path = OsString::from_vec(percent_decode_str(path).collect());
        Some(
            std::fs::metadata(&path).and_then(|about| match about.is_file() {
                true => text_of(Box::new(File::open(path)?)),
                false => Err(io::Error::other("it is no file")),
            }),
        )
    }
}

fn text_of(bytes: Bytes<'_>) -> io::Result<Vec<u8>> {
    let mut text = Text::open(match packing_of(bytes)? {
        (Packing::Compressed(kind), bytes) => decompressed(kind, bytes),
        (_, bytes) => bytes,
    })?;
    let mut content = Vec::new();
    while let Some(chunk) = text.next_chunk()? {
        content.extend(chunk.bytes);
        if content.len() > LARGEST_CONTEXT {
            return Err(io::Error::other("it is larger than 64 MiB"));
        }
    }
    match content.trim_ascii_start().starts_with(b"{") {
        true => Ok(content),
        false => Err(io::Error::other("it is no JSON object")),
    }
}
