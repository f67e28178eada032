//! Where in a source some bytes are, and what their name says of them.

use super::{Source, syntax};
use oxiri::Iri;
use oxrdfio::RdfFormat;
use percent_encoding::{AsciiSet, CONTROLS, percent_encode};

pub const MOST_LAYERS: usize = 8;

const COMPRESSED: [&str; 6] = ["gz", "gzip", "bz2", "xz", "zst", "zstd"];
const ARCHIVES: [&str; 5] = ["zip", "tar", "tgz", "tbz2", "txz"];
/// These may well begin as RDF, but are old or unfinished copies, or examples.
const UNWANTED: [&str; 8] = [
    "bak",
    "old",
    "orig",
    "swp",
    "tmp",
    "part",
    "crdownload",
    "md",
];
const LITTER: [&str; 3] = ["__MACOSX", ".DS_Store", "Thumbs.db"];

const NOT_IN_IRI: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}')
    .add(b'[')
    .add(b']');
const NOT_IN_PATH: &AsciiSet = &NOT_IN_IRI.add(b'%').add(b'#').add(b'?');

#[derive(Clone)]
pub struct Place {
    /// The path below the source, as in `/a/b.ttl`. Empty for the source itself.
    pub member: String,
    pub base: String,
    pub claim: Option<RdfFormat>,
    /// In lower case, without those of compression.
    ending: String,
    is_named_as_packed: bool,
    /// How many archives and compressions are around it.
    pub layers: usize,
}

impl Place {
    pub fn of(source: &Source) -> Self {
        // A URL may be one that no parser takes for a base.
        let mut base = source.base.clone();
        for odd in [NOT_IN_IRI, NOT_IN_PATH] {
            if Iri::parse(&*base).is_err() {
                base = percent_encode(source.base.as_bytes(), odd).collect();
            }
        }
        let name = source.name.to_string_lossy();
        let path = match source.opened.is_none() {
            true => &*name,
            false => source.base.split('?').next().unwrap_or_default(),
        };
        let mut place = Self::new(String::new(), base, path, 0);
        place.claim = syntax::claim_of_media_type(&source.media_type).or(place.claim);
        place
    }

    fn new(member: String, base: String, path: &str, layers: usize) -> Self {
        let name = path.rsplit('/').next().unwrap_or_default().to_lowercase();
        let endings: Vec<_> = name.split('.').skip(1).collect();
        let ending = endings.iter().rfind(|ending| !COMPRESSED.contains(ending));
        let ending = ending.copied().unwrap_or_default();
        Self {
            member,
            base,
            claim: syntax::claim_of(ending),
            is_named_as_packed: ARCHIVES.contains(&ending)
                || endings.last().is_some_and(|last| COMPRESSED.contains(last)),
            ending: ending.into(),
            layers,
        }
    }

    /// A member of this folder or archive.
    pub fn inside(&self, path: &[u8]) -> Self {
        let steps = path.split(|&byte| byte == b'/');
        let path = Vec::from_iter(steps.filter(|step| !matches!(step, [] | [b'.']))).join(&b'/');
        let folder = self
            .base
            .split('?')
            .next()
            .unwrap_or_default()
            .trim_end_matches('/');
        let base = format!("{folder}/{}", percent_encode(&path, NOT_IN_PATH));
        let member = format!("{}/{}", self.member, String::from_utf8_lossy(&path));
        Self::new(member.clone(), base, &member, self.layers)
    }

    pub fn unpacked(&self) -> Self {
        Self {
            layers: self.layers + 1,
            is_named_as_packed: false,
            ..self.clone()
        }
    }

    /// What a desktop leaves behind, which is not worth a word.
    pub fn is_litter(&self) -> bool {
        (self.member.split('/')).any(|step| LITTER.contains(&step) || step.starts_with("._"))
    }

    pub fn is_unwanted(&self) -> bool {
        self.is_litter()
            || (self.member.split('/')).any(|step| step.starts_with('.') && step != "..")
            || self.member.ends_with('~')
            || UNWANTED.contains(&&*self.ending)
    }

    /// An office file or a program is a zip file too.
    pub fn may_be_archive(&self) -> bool {
        let is_archive = self.ending.is_empty() || ARCHIVES.contains(&&*self.ending);
        self.member.is_empty() || is_archive || self.claim.is_some()
    }

    /// Whether no whole file of this name is empty.
    pub fn needs_content(&self) -> bool {
        self.is_named_as_packed
            || matches!(
                self.claim,
                Some(RdfFormat::RdfXml | RdfFormat::JsonLd { .. })
            )
    }
}
