//! The members of zip and tar files, in the order in which they were packed.

use super::files::Walk;
use super::packing::{Bytes, damage, explained};
use super::place::Place;
use super::{fault_of, hinted, words_of};
use crate::engine::Fault;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::os::unix::fs::{FileExt, OpenOptionsExt};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use zip::ZipArchive;
use zip::result::ZipError;

pub type Zip = ZipArchive<Shared>;

/// A file with a position of its own, so that a context can be read in the middle of a member.
#[derive(Clone)]
pub struct Shared {
    file: Arc<File>,
    position: u64,
}

impl Read for Shared {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.file.read_at(buffer, self.position)?;
        self.position += length as u64;
        Ok(length)
    }
}

impl Seek for Shared {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
            SeekFrom::End(step) => self.file.metadata()?.len().checked_add_signed(step),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

/// A zip file is read from its end, so one that comes through a pipe is first copied.
pub fn spooled(mut bytes: Bytes<'_>) -> io::Result<File> {
    let path = std::env::temp_dir().join(format!("sparqal-{:x}", rand::random::<u64>()));
    let mut options = File::options();
    let opened = options
        .read(true)
        .write(true)
        .create_new(true)
        .mode(0o600)
        .open(&path);
    let mut file = opened.map_err(|error| {
        let message = format!(
            "cannot copy the zip data to a temporary file: {}",
            words_of(&error)
        );
        io::Error::other(hinted(&message, "TMPDIR names the folder for it"))
    })?;
    std::fs::remove_file(path)?;
    io::copy(&mut bytes, &mut file)?;
    Ok(file)
}

fn zip_fault(error: ZipError) -> Fault {
    Fault::refused(match error {
        ZipError::UnsupportedArchive(_) | ZipError::InvalidPassword => hinted(
            "this zip file is encrypted, or packed in a rare way",
            "unpack it, and give the folder",
        ),
        other => damage("zip", &other.to_string()),
    })
}

/// A tar file has a mark for its end, but the library also takes the end of the bytes for one.
struct Endless<'a>(Bytes<'a>);

impl Read for Endless<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.read(buffer)? {
            0 if !buffer.is_empty() => Err(io::Error::other(damage("tar", "it has no end mark"))),
            length => Ok(length),
        }
    }
}

impl Walk<'_, '_> {
    pub fn read_zip(&mut self, file: File, place: &Place) -> Result<(), Fault> {
        let file = Arc::new(file);
        let mut zip = Zip::new(Shared { file, position: 0 }).map_err(zip_fault)?;
        // What is left of a cut-off file may end with the directory of a zip file inside it.
        if zip.offset() != 0 {
            return Err(Fault::refused(damage("zip", "it has no directory")));
        }
        self.contexts.add_archive(&place.base, zip.clone());
        let progress = self.intake.progress;
        for index in 0..zip.len() {
            let about = zip.by_index_raw(index).map_err(zip_fault)?;
            let (member, is_file) = (place.inside(about.name().as_bytes()), about.is_file());
            let (is_folder, size) = (about.is_dir(), about.size());
            drop(about);
            if is_folder || !self.admits(&member, is_file) {
                continue;
            }
            progress.size.store(size, Relaxed);
            let bytes = explained("zip", zip.by_index(index).map_err(zip_fault)?);
            self.read_bytes(self.counted(bytes), None, &member)?;
        }
        Ok(())
    }

    pub fn read_tar(&mut self, bytes: Bytes<'_>, place: &Place) -> Result<(), Fault> {
        let mut tar = tar::Archive::new(Endless(Box::new(BufReader::new(bytes))));
        for entry in tar.entries().map_err(fault_of)? {
            self.announce(place);
            let entry = entry.map_err(fault_of)?;
            let (member, kind) = (
                place.inside(&entry.path_bytes()),
                entry.header().entry_type(),
            );
            let is_about_others = kind.is_dir() || kind.is_pax_global_extensions();
            if !is_about_others && self.admits(&member, kind.is_file()) {
                self.read_bytes(Box::new(entry), None, &member)?;
            }
        }
        self.announce(place);
        // The checksum of any compression comes last.
        io::copy(&mut tar.into_inner().0, &mut io::sink()).map_err(fault_of)?;
        Ok(())
    }
}
