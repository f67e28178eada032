//! What the loads of a run have to warn of. Each kind makes one warning, however often it occurs.

use super::odd::Oddity;
use crate::terms::hash;
use std::collections::HashSet;

const MOST_NAMES: usize = 3;

#[derive(Default)]
pub struct Findings {
    pub(super) skipped: Names,
    pub(super) empty: Names,
    /// Their ending says that they have only triples.
    pub(super) with_stray_graphs: Names,
    pub(super) with_dropped_oddities: Names,
    with_oddities: Names,
    /// Hashes, so that each counts once.
    odd_iris: HashSet<u64>,
    odd_languages: HashSet<u64>,
    example: Option<String>,
}

#[derive(Default)]
pub(super) struct Names(Vec<String>);

impl Names {
    pub fn add(&mut self, name: &str) {
        if self.0.last().is_none_or(|last| last != name) {
            self.0.push(name.into());
        }
    }

    /// The names, and then the words that fit their number.
    fn sentence(&self, one: &str, several: &str) -> Option<String> {
        let mut names: Vec<_> = (self.0.iter().take(MOST_NAMES))
            .map(|name| format!("`{name}`"))
            .collect();
        names.extend(counted(self.0.len() - names.len(), "other file"));
        Some(match names.split_last()? {
            (only, []) => format!("{only} {one}"),
            (last, others) => format!("{} and {last} {several}", others.join(", ")),
        })
    }
}

fn counted(count: usize, thing: &str) -> Option<String> {
    (count > 0).then(|| format!("{count} {thing}{}", if count == 1 { "" } else { "s" }))
}

impl Findings {
    pub(super) fn note_oddity(&mut self, oddity: &Oddity, file: &str) {
        let is_new = match oddity {
            Oddity::Iri(iri) => self.odd_iris.insert(hash(iri)),
            Oddity::Language(tag) => self.odd_languages.insert(hash(&tag.to_ascii_lowercase())),
        };
        if is_new {
            self.example.get_or_insert_with(|| oddity.shown());
            self.with_oddities.add(file);
        }
    }

    pub fn warnings(&self) -> Vec<String> {
        let counts = [
            counted(self.odd_iris.len(), "ill-formed IRI"),
            counted(self.odd_languages.len(), "ill-formed language tag"),
        ];
        let oddities = (self.with_oddities.sentence("has", "have")).map(|start| {
            format!(
                "{start} {}, such as {}; these are loaded as they are, and `--strict` refuses them",
                Vec::from_iter(counts.into_iter().flatten()).join(" and "),
                self.example.as_deref().unwrap_or_default()
            )
        });
        let warnings = [
            (self.skipped.sentence("was", "were"))
                .map(|start| start + " skipped, as hidden or not RDF"),
            (self.empty).sentence("has no triples", "have no triples"),
            (self.with_stray_graphs.sentence("has", "have")).map(|start| {
                start + " named graphs, despite the ending; only `GRAPH` matches their triples"
            }),
            oddities,
            (self.with_dropped_oddities.sentence("has", "have")).map(|start| {
                start + " ill-formed IRIs or language tags, whose triples are left out, as JSON-LD prescribes"
            }),
        ];
        warnings.into_iter().flatten().collect()
    }
}
