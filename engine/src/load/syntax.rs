//! Which syntax a document has. Its content decides; its name only settles what that leaves open.

use super::{hinted, shown, xml};
use memchr::memmem::find;
use oxrdfio::{JsonLdProfileSet, RdfFormat, RdfParser};

pub const SYNTAXES: &str = "data is Turtle (.ttl), TriG (.trig), N-Triples (.nt), N-Quads (.nq), \
    RDF/XML (.rdf) or JSON-LD (.jsonld)";

pub fn json_ld() -> RdfFormat {
    RdfFormat::JsonLd {
        profile: JsonLdProfileSet::empty(),
    }
}

/// `.xml` and `.json` say nothing, since most such files are not RDF.
pub fn claim_of(ending: &str) -> Option<RdfFormat> {
    Some(match ending {
        "ttl" | "turtle" => RdfFormat::Turtle,
        "trig" => RdfFormat::TriG,
        "n3" => RdfFormat::N3,
        "nt" | "ntriples" => RdfFormat::NTriples,
        "nq" | "nquads" => RdfFormat::NQuads,
        "rdf" | "rdfs" | "owl" => RdfFormat::RdfXml,
        "jsonld" => json_ld(),
        _ => return None,
    })
}

pub fn claim_of_media_type(media_type: &str) -> Option<RdfFormat> {
    claim_of(match media_type {
        "text/turtle" | "application/x-turtle" => "ttl",
        "application/trig" => "trig",
        "text/n3" => "n3",
        "application/n-triples" => "nt",
        "application/n-quads" => "nq",
        "application/rdf+xml" => "rdf",
        "application/ld+json" => "jsonld",
        _ => return None,
    })
}

pub fn is_by_lines(claim: Option<RdfFormat>) -> bool {
    matches!(claim, Some(RdfFormat::NTriples | RdfFormat::NQuads))
}

/// The format to begin with, or why the document is not RDF. `head` is its first chunk.
pub fn format_of(head: &[u8], claim: Option<RdfFormat>) -> Result<RdfFormat, String> {
    let head = head.trim_ascii_start();
    if is_markup(head, claim) {
        return check_root(head).map(|()| RdfFormat::RdfXml);
    }
    let mut marks = head.iter().filter(|byte| !byte.is_ascii_whitespace());
    Ok(match [marks.next(), marks.next(), marks.next()] {
        [Some(b'{' | b'['), Some(b'"'), _]
        | [Some(b'['), Some(b'{'), _]
        | [Some(b'['), Some(b']'), None] => json_ld(),
        _ if claim == Some(RdfFormat::N3) => RdfFormat::N3,
        _ => RdfFormat::NQuads,
    })
}

/// Whether there is a positive sign of RDF, as a file in a folder needs if its name gives none.
pub fn looks_like_rdf(head: &[u8]) -> bool {
    match format_of(head, None) {
        Err(_) => false,
        // A drawing or an office file may have some RDF inside.
        Ok(RdfFormat::RdfXml) => xml::root_of(head).is_some_and(|root| root.ends_with("RDF")),
        Ok(RdfFormat::JsonLd { .. }) => {
            (["\"@context\"", "\"@id\"", "\"@graph\""].iter()).any(|key| has(head, key))
        }
        Ok(_) => [RdfFormat::NQuads, RdfFormat::TriG].iter().any(|&format| {
            let mut quads = RdfParser::from_format(format).lenient().for_slice(head);
            matches!(quads.next(), Some(Ok(_)))
        }),
    }
}

fn has(head: &[u8], text: &str) -> bool {
    find(head, text.as_bytes()).is_some()
}

/// Turtle may begin with `<` too, but then with an IRI, which has no space.
fn is_markup(head: &[u8], claim: Option<RdfFormat>) -> bool {
    let Some(rest) = head.strip_prefix(b"<") else {
        return false;
    };
    let begins = |word: &str| {
        (rest.get(..word.len())).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
    };
    let in_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b":_-.".contains(byte);
    let (name, after_name) = rest.split_at(rest.iter().take_while(in_name).count());
    match after_name.first() {
        _ if ["?xml", "!--", "!doctype"].into_iter().any(begins) => true,
        Some(b'>') if begins("html>") => has(head, "</"),
        Some(b'>') => head
            .trim_ascii_end()
            .ends_with(&[b"</", name, b">"].concat()),
        Some(byte) if !byte.is_ascii_whitespace() => false,
        _ => claim == Some(RdfFormat::RdfXml) || begins("html") || has(head, "xmlns"),
    }
}

fn check_root(head: &[u8]) -> Result<(), String> {
    let root = xml::root_of(head);
    let is_named = |name: &str| (root.as_ref()).is_some_and(|root| root.eq_ignore_ascii_case(name));
    let start = head[..head.len().min(64)].to_ascii_lowercase();
    if start.starts_with(b"<!doctype html") || ["html", "head", "body"].into_iter().any(is_named) {
        return Err(hinted(
            "this is a web page in HTML, not RDF",
            "a download may have given an error page, or a page about the data; use the link to the raw file",
        ));
    }
    if is_named("Ontology") && has(head, "IRI=") {
        return Err(hinted(
            "this is OWL/XML, not RDF/XML",
            "save the ontology as RDF/XML or Turtle",
        ));
    }
    match root {
        Some(root) if !root.contains(':') && !has(head, "22-rdf-syntax-ns#") => Err(hinted(
            &format!("this is XML with the root `{}`, not RDF/XML", shown(&root)),
            SYNTAXES,
        )),
        _ => Ok(()),
    }
}

/// How far a parser gets before its first fault.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Reach {
    Line(u64),
    End,
}

pub fn reach(format: RdfFormat, text: &[u8]) -> Reach {
    let mut quads = RdfParser::from_format(format).lenient().for_slice(text);
    (quads.find_map(Result::err)).map_or(Reach::End, |error| {
        Reach::Line(error.location().map_or(0, |place| place.start.line))
    })
}
