//! From a source to its documents, through folders, archives and compression.

use super::archives::spooled;
use super::contexts::Contexts;
use super::document::{Document, State};
use super::intake::Intake;
use super::packing::{Bytes, Packing, decompressed, packing_of};
use super::place::{MOST_LAYERS, Place};
use super::syntax::{self, SYNTAXES};
use super::text::Text;
use super::{Source, fault_of, hinted, shown};
use crate::engine::Fault;
use crate::parallel::locked;
use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

pub struct Walk<'w, 'a> {
    pub intake: &'w mut Intake<'a>,
    pub contexts: Contexts,
    source_name: String,
    /// The device and inode of all that has been read, since links may lead there again.
    seen: HashSet<(u64, u64)>,
    documents: usize,
    /// The documents with no triples, by name and base.
    empty: Vec<(String, String)>,
}

struct Counted<'a>(Bytes<'a>, &'a AtomicU64);

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.0.read(buffer)?;
        self.1.fetch_add(length as u64, Relaxed);
        Ok(length)
    }
}

impl<'w, 'a> Walk<'w, 'a> {
    pub fn new(intake: &'w mut Intake<'a>, contexts: Contexts, source: &Source) -> Self {
        Self {
            intake,
            contexts,
            source_name: shown(source.name.to_string_lossy().trim_end_matches('/')),
            seen: HashSet::new(),
            documents: 0,
            empty: Vec::new(),
        }
    }

    pub fn read(mut self, source: Source) -> Result<(), Fault> {
        let place = Place::of(&source);
        self.announce(&place);
        match source.opened {
            Some(file) => self.read_file(file, &place)?,
            None => self.read_path(&source.name, &place)?,
        }
        self.announce(&place);
        if self.documents == 0 {
            return Err(Fault::refused(hinted(
                "it holds no RDF file, and so no triples",
                SYNTAXES,
            )));
        }
        for (name, base) in &self.empty {
            if !self.contexts.has_read(base) {
                self.intake.findings.empty.add(name);
            }
        }
        Ok(())
    }

    /// Progress and faults are from now on of this place.
    pub fn announce(&self, place: &Place) {
        let member = shown(&place.member);
        *locked(&self.intake.progress.member) = member;
    }

    fn name_of(&self, place: &Place) -> String {
        format!("{}{}", self.source_name, shown(&place.member))
    }

    /// Whether to look into a member of a folder or an archive.
    pub fn admits(&mut self, member: &Place, is_readable: bool) -> bool {
        self.announce(member);
        let is_admitted = is_readable && !member.is_unwanted();
        if !is_admitted {
            self.skip(member);
        }
        is_admitted
    }

    fn skip(&mut self, member: &Place) {
        if !member.is_litter() {
            let name = self.name_of(member);
            self.intake.findings.skipped.add(&name);
        }
    }

    pub fn counted<'b>(&self, bytes: Bytes<'b>) -> Bytes<'b>
    where
        'a: 'b,
    {
        self.intake.progress.bytes.store(0, Relaxed);
        Box::new(Counted(bytes, &self.intake.progress.bytes))
    }

    fn read_path(&mut self, path: &Path, place: &Place) -> Result<(), Fault> {
        let about = fs::metadata(path).map_err(fault_of)?;
        if !self.seen.insert((about.dev(), about.ino())) {
            return Ok(());
        }
        if !about.is_dir() {
            return self.read_file(File::open(path).map_err(fault_of)?, place);
        }
        let names = fs::read_dir(path).and_then(|entries| {
            (entries.map(|entry| Ok(entry?.file_name()))).collect::<io::Result<Vec<_>>>()
        });
        let mut names = names.map_err(fault_of)?;
        names.sort();
        for name in names {
            let (path, member) = (path.join(&name), place.inside(name.as_bytes()));
            // A pipe would never end. A link that leads nowhere is a fault if it should be data.
            let is_readable = fs::metadata(&path).map_or(member.claim.is_some(), |about| {
                about.is_dir() || about.is_file()
            });
            if self.admits(&member, is_readable) {
                self.read_path(&path, &member)?;
            }
        }
        Ok(())
    }

    fn read_file(&mut self, mut file: File, place: &Place) -> Result<(), Fault> {
        let about = file.metadata().map_err(fault_of)?;
        let can_seek = about.is_file() && file.stream_position().is_ok_and(|at| at == 0);
        self.intake.progress.size.store(about.len(), Relaxed);
        self.read_bytes(
            self.counted(Box::new(&file)),
            can_seek.then_some(&file),
            place,
        )
    }

    /// `file` has the same bytes.
    pub fn read_bytes(
        &mut self,
        bytes: Bytes<'_>,
        file: Option<&File>,
        place: &Place,
    ) -> Result<(), Fault> {
        self.intake.stop.check()?;
        let (packing, bytes) = packing_of(bytes).map_err(fault_of)?;
        let inner = place.unpacked();
        match packing {
            Packing::Plain => self.read_document(bytes, place),
            _ if inner.layers > MOST_LAYERS => Err(Fault::refused(format!(
                "archives and compression nest more than {MOST_LAYERS} deep"
            ))),
            Packing::Compressed(kind) => self.read_bytes(decompressed(kind, bytes), None, &inner),
            Packing::Zip | Packing::Tar if !place.may_be_archive() => {
                self.skip(place);
                Ok(())
            }
            Packing::Zip => {
                let file = file.map_or_else(|| spooled(bytes), File::try_clone);
                self.read_zip(file.map_err(fault_of)?, &inner)
            }
            Packing::Tar => self.read_tar(bytes, &inner),
        }
    }

    fn read_document(&mut self, bytes: Bytes<'_>, place: &Place) -> Result<(), Fault> {
        let mut text = Text::open(bytes).map_err(fault_of)?;
        text.needs_full_stop = !syntax::is_by_lines(place.claim);
        let first = text.next_chunk().map_err(fault_of)?.unwrap_or_default();
        let is_sure = place.member.is_empty() || place.claim.is_some();
        if place.needs_content() && first.bytes.trim_ascii().is_empty() {
            return Err(Fault::refused(
                "the file is empty; it may have been cut off",
            ));
        }
        if !is_sure && !syntax::looks_like_rdf(&first.bytes) {
            self.skip(place);
            return Ok(());
        }
        let name = self.name_of(place);
        let document = Document {
            format: syntax::format_of(&first.bytes, place.claim).map_err(Fault::refused)?,
            intake: self.intake,
            contexts: &self.contexts,
            name: &name,
            base: &place.base,
            claim: place.claim,
            state: State::default(),
        };
        self.documents += 1;
        if document.read(first, &mut text)? == 0 {
            self.empty.push((name, place.base.clone()));
        }
        Ok(())
    }
}
