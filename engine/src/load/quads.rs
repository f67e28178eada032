//! The quads that a parser gives, as the keys of a part. An error says why one cannot be loaded.

use super::odd::Oddity;
use super::part::Part;
use super::shown;
use super::triple_terms::TripleTerm;
use crate::terms::{Id, keys};
use oxrdf::{GraphName, LiteralRef, NamedOrBlankNode, Quad, Term, TermRef, Triple};
use values::Value;

const DEEPEST_TRIPLE: usize = 128;

impl Part {
    pub fn add(&mut self, quad: &Quad) -> Result<(), String> {
        let subject = self.term(quad.subject.as_ref().into())?;
        let predicate = self.term(quad.predicate.as_ref().into())?;
        let object = self.term(quad.object.as_ref())?;
        let graph = match &quad.graph_name {
            GraphName::NamedNode(name) => self.term(name.into())?,
            GraphName::BlankNode(name) => self.term(name.into())?,
            GraphName::DefaultGraph => self.graph,
        };
        self.push([graph, subject, predicate, object]);
        Ok(())
    }

    fn term(&mut self, term: TermRef<'_>) -> Result<Id, String> {
        Ok(match term {
            TermRef::NamedNode(iri) => {
                let iri = iri.as_str();
                if iri.starts_with(keys::BLANK) {
                    return Err(format!("the IRI `{}` begins with `>`", shown(iri)));
                }
                // Otherwise `look_up` checks each once, but then the line is not known.
                if self.is_strict {
                    self.note(Oddity::of_iri(iri))?;
                }
                self.likely_repeated_iri(iri)
            }
            TermRef::BlankNode(node) => self.blank_node(node.as_str()),
            TermRef::Literal(literal) => {
                let value = self.checked(literal)?;
                self.literal(value)
            }
            TermRef::Triple(triple) => {
                let mut term = TripleTerm::default();
                let depth = self.spell(triple, &mut term, 1)?;
                term.close(depth);
                self.add_triple_term(term)
            }
        })
    }

    /// Gives the depth of the innermost triple.
    fn spell(
        &mut self,
        triple: &Triple,
        term: &mut TripleTerm,
        depth: usize,
    ) -> Result<usize, String> {
        if depth > DEEPEST_TRIPLE {
            return Err(format!("triple terms nest more than {DEEPEST_TRIPLE} deep"));
        }
        term.open();
        match &triple.subject {
            NamedOrBlankNode::NamedNode(iri) => term.add_iri(self.checked_iri(iri.as_str())?),
            NamedOrBlankNode::BlankNode(node) => {
                term.add_blank_node(self.blank_node(node.as_str()))
            }
        }
        term.add_iri(self.checked_iri(triple.predicate.as_str())?);
        match &triple.object {
            Term::NamedNode(iri) => term.add_iri(self.checked_iri(iri.as_str())?),
            Term::BlankNode(node) => term.add_blank_node(self.blank_node(node.as_str())),
            Term::Literal(literal) => term.add_literal(self.checked(literal.as_ref())?),
            Term::Triple(inner) => return self.spell(inner, term, depth + 1),
        }
        Ok(depth)
    }

    fn checked_iri<'i>(&mut self, iri: &'i str) -> Result<&'i str, String> {
        self.note(Oddity::of_iri(iri)).map(|()| iri)
    }

    /// Refuses the few literals that the store would take for other terms.
    fn checked<'l>(&mut self, literal: LiteralRef<'l>) -> Result<Value<'l>, String> {
        let (value, datatype) = (keys::value_of(literal), literal.datatype().as_str());
        let is_typed = literal.language().is_none();
        if is_typed && datatype == self.checked_datatype {
            return Ok(value);
        }
        if keys::is_reserved(datatype) {
            return Err(format!("the datatype `<{datatype}>` is reserved"));
        }
        let oddity = Oddity::of_literal(literal);
        if oddity.is_some() && !keys::can_write(&value) {
            return Err("a datatype or a language tag has a NUL character".into());
        }
        if is_typed && oddity.is_none() && !Oddity::needs_no_check(literal.datatype()) {
            datatype.clone_into(&mut self.checked_datatype);
        }
        self.note(oddity).map(|()| value)
    }

    fn note(&mut self, oddity: Option<Oddity>) -> Result<(), String> {
        match oddity {
            Some(oddity) if self.is_strict => return Err(oddity.refusal()),
            other => self.oddities.extend(other),
        }
        Ok(())
    }
}
