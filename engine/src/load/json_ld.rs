//! JSON-LD, where a key that the context does not define is dropped with all that is below it.
//!
//! The parser that takes odd IRIs takes such a key for one. The strict parser drops the key, but also
//! each odd term, without a word. So the first reads the document, and the second only if it must.

use super::document::Document;
use super::fault_of;
use super::odd::has_scheme;
use super::part::Part;
use super::stream::Parsing;
use super::text::{Chunk, Text};
use crate::Fault;
use oxrdf::Quad;
use std::collections::VecDeque;

impl Document<'_, '_> {
    pub fn read_json_ld(
        &mut self,
        mut chunks: VecDeque<Chunk>,
        source: &mut Text<'_>,
    ) -> Result<(), Fault> {
        while let Some(chunk) = source.next_chunk().map_err(fault_of)? {
            self.intake.stop.check()?;
            chunks.push_back(chunk);
        }
        let mut has_nodes_to_drop = false;
        let is_wanted = |quad: &Quad| {
            let is_defined = has_scheme(quad.predicate.as_str());
            has_nodes_to_drop |= !is_defined && !quad.object.is_literal();
            is_defined
        };
        let mut parts: Vec<Part> = Vec::new();
        self.stream_with(
            Parsing::Lenient,
            chunks.clone(),
            source,
            is_wanted,
            |document, part| {
                parts.push(part);
                document.intake.stop.check()
            },
        )?;
        if !has_nodes_to_drop {
            return parts.into_iter().try_for_each(|part| self.take(vec![part]));
        }
        if parts.into_iter().any(|part| !part.oddities.is_empty()) {
            self.intake.findings.with_dropped_oddities.add(self.name);
        }
        self.stream(Parsing::Strict, chunks, source)
    }
}
