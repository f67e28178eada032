//! Compression and archives, which are told by their first bytes.

use super::words_of;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};
use std::io::{self, BufRead, BufReader, Cursor, Read};

pub type Bytes<'a> = Box<dyn Read + 'a>;

/// Enough for a header of tar, or a byte-order mark and an XML declaration.
const HEAD_BYTES: u64 = 1024;
const BUFFER_BYTES: usize = 1 << 16;
/// What `zstd --long=31` uses.
const LARGEST_WINDOW: u64 = 1 << 31;

#[derive(Clone, Copy, PartialEq)]
pub enum Compression {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Packing {
    Plain,
    Compressed(Compression),
    Zip,
    Tar,
}

pub fn head_of(source: &mut Bytes<'_>) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    source.take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok(head)
}

/// Gives the bytes back whole, since a pipe cannot be read again.
pub fn packing_of(mut source: Bytes<'_>) -> io::Result<(Packing, Bytes<'_>)> {
    let head = head_of(&mut source)?;
    let packing = match head[..] {
        [0x1F, 0x8B, ..] => Packing::Compressed(Compression::Gzip),
        [b'B', b'Z', b'h'] | [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
            Packing::Compressed(Compression::Bzip2)
        }
        [0xFD, b'7', b'z', b'X', b'Z', ..] => Packing::Compressed(Compression::Xz),
        [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
            Packing::Compressed(Compression::Zstd)
        }
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Packing::Zip,
        _ if matches!(head.get(257..263), Some(b"ustar\0" | b"ustar "))
            && head[..257].contains(&0) =>
        {
            Packing::Tar
        }
        _ => Packing::Plain,
    };
    Ok((packing, Box::new(Cursor::new(head).chain(source))))
}

/// Each reads on through all the streams that were put end to end.
pub fn decompressed(compression: Compression, source: Bytes<'_>) -> Bytes<'_> {
    let source = BufReader::with_capacity(BUFFER_BYTES, source);
    match compression {
        Compression::Gzip => explained("gzip", flate2::bufread::MultiGzDecoder::new(source)),
        Compression::Bzip2 => explained("bzip2", bzip2::bufread::MultiBzDecoder::new(source)),
        Compression::Xz => explained("xz", lzma_rust2::XzReader::new(source, true)),
        Compression::Zstd => {
            let mut frame = FrameDecoder::new();
            frame.set_max_window_size(LARGEST_WINDOW);
            explained("zstd", Frames { source, frame })
        }
    }
}

pub fn damage(kind: &str, cause: &str) -> String {
    format!("the {kind} data is damaged or cut short: {cause}")
}

/// Makes its errors name the kind of data.
pub fn explained<'a>(kind: &'static str, source: impl Read + 'a) -> Bytes<'a> {
    struct Explained<R>(&'static str, R);
    impl<R: Read> Read for Explained<R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.1.read(buffer).map_err(|error| {
                let cause = words_of(&error);
                match cause.contains("damaged or cut short") {
                    true => error,
                    false => io::Error::other(damage(self.0, &cause)),
                }
            })
        }
    }
    Box::new(Explained(kind, source))
}

/// The library reads one frame of zstd, and leaves its checksum to us.
struct Frames<R> {
    source: R,
    frame: FrameDecoder,
}

impl<R: BufRead> Frames<R> {
    fn begin_frame(&mut self) -> io::Result<()> {
        match self.frame.reset(&mut self.source) {
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let skipped =
                    io::copy(&mut (&mut self.source).take(length.into()), &mut io::sink())?;
                (skipped == length.into())
                    .then_some(())
                    .ok_or(io::ErrorKind::UnexpectedEof.into())
            }
            other => other.map_err(|_| io::Error::other("a frame has no valid header")),
        }
    }
}

impl<R: BufRead> Read for Frames<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.frame.can_collect() == 0 {
            if !self.frame.is_finished() {
                let step = BlockDecodingStrategy::UptoBlocks(1);
                (self.frame.decode_blocks(&mut self.source, step))
                    .map_err(|_| io::Error::other("a block cannot be decoded"))?;
                continue;
            }
            let stated = self.frame.get_checksum_from_data();
            if stated.is_some() && stated != self.frame.get_calculated_checksum() {
                return Err(io::Error::other("the checksum is wrong"));
            }
            if self.source.fill_buf()?.is_empty() {
                return Ok(0);
            }
            self.begin_frame()?;
        }
        self.frame.read(buffer)
    }
}
