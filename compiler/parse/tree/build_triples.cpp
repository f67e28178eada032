#include <fmt/core.h>

#include "compiler/parse/escapes.hpp"
#include "compiler/parse/tree/builder.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/walk.hpp"

namespace sparqal::parsing {
namespace {

Path combine(Path::Kind kind, std::vector<Path> parts) {
  return parts.size() == 1 ? std::move(parts[0]) : Path{kind, {}, std::move(parts)};
}

Path wrap(Path::Kind kind, Path part) { return {kind, {}, {std::move(part)}}; }

void refuse_variables_in(const Path& path) {
  each<Term>(path, [](const Term& step) {
    if (!step.is_variable()) return;
    throw SourceError(Fault::BadTriple, step.span, "a variable cannot be part of a property path",
                      "write one triple for each step");
  });
}

/// `[ :p ?o ]` and `( 1 2 )` say something by themselves. Any other subject needs a predicate.
bool has_triples(Parser::NodeContext* node) {
  return node->properties() != nullptr || !node->node().empty();
}

}  // namespace

Builder::Triples Builder::build(Parser::TriplesBlockContext* block) {
  Triples triples;
  for (Parser::TriplesContext* statement : block->triples()) {
    const Term subject = build(statement->node(), triples);
    if (statement->properties() != nullptr) {
      add(statement->properties(), subject, triples);
    } else if (!has_triples(statement->node())) {
      throw SourceError(Fault::BadTriple, span_of(statement),
                        fmt::format("`{}` has no predicate and object", text_of(statement)));
    }
  }
  return triples;
}

Builder::Triples Builder::build(Parser::TriplesTemplateContext* block) {
  Triples triples = block->triplesBlock() != nullptr ? build(block->triplesBlock()) : Triples{};
  for (const Triple& triple : triples) {
    if (triple.path.is_step()) continue;
    throw SourceError(Fault::BadTriple, triple.object.span,
                      "a property path cannot stand in a `CONSTRUCT` template");
  }
  return triples;
}

Term Builder::build(Parser::NodeContext* node, Triples& triples) {
  const Span span = span_of(node);
  if (node->term() != nullptr) return build(node->term());
  if (node->BLANK_LABEL() != nullptr) {
    return {Term::Kind::Blank, unescape_name(text_of(node).substr(2), span), "", span};
  }
  if (node->bracket != nullptr) {
    Term blank = fresh_blank_node(span);
    if (node->properties() != nullptr) add(node->properties(), blank, triples);
    return blank;
  }
  const std::vector<Parser::NodeContext*> members = node->node();
  Term head = members.empty() ? iri(rdf("nil")) : fresh_blank_node(span);
  Term cell = head;
  for (Parser::NodeContext* member : members) {
    const Term rest = member == members.back() ? iri(rdf("nil")) : fresh_blank_node(span);
    const Term first = build(member, triples);
    triples.push_back(triple(cell, iri(rdf("first")), first));
    triples.push_back(triple(cell, iri(rdf("rest")), rest));
    cell = rest;
  }
  return head;
}

void Builder::add(Parser::PropertiesContext* properties, const Term& subject, Triples& triples) {
  for (Parser::PropertyContext* property : properties->property()) {
    const Path path = build(property->path());
    if (!path.is_step()) refuse_variables_in(path);
    for (Parser::NodeContext* node : property->node()) {
      // The link to a nested node comes before what is said of it: some stores join in this order.
      const std::size_t link = triples.size();
      triples.push_back({subject, path, {}});
      Term object = build(node, triples);
      triples[link].object = std::move(object);
    }
  }
}

Path Builder::build(Parser::PathContext* path) {
  return combine(Path::Kind::Alternative, build_all(path->pathSequence()));
}

Path Builder::build(Parser::PathSequenceContext* sequence) {
  return combine(Path::Kind::Sequence, build_all(sequence->pathStep()));
}

Path Builder::build(Parser::PathStepContext* step) {
  Path path = build(step->pathPrimary());
  if (step->repeat != nullptr) {
    const std::string_view symbol = text_of(step->repeat);
    path = wrap(symbol == "?"   ? Path::Kind::ZeroOrOne
                : symbol == "*" ? Path::Kind::ZeroOrMore
                                : Path::Kind::OneOrMore,
                std::move(path));
  }
  return step->inverse != nullptr ? wrap(Path::Kind::Inverse, std::move(path)) : path;
}

Path Builder::build(Parser::PathPrimaryContext* primary) {
  if (primary->predicate() != nullptr) return build(primary->predicate());
  if (primary->negated != nullptr) return {Path::Kind::Negated, {}, build_all(primary->excluded())};
  Path path = build(primary->path());
  refuse_variables_in(path);
  return path;
}

Path Builder::build(Parser::ExcludedContext* excluded) {
  Path step = build(excluded->predicate());
  return excluded->inverse != nullptr ? wrap(Path::Kind::Inverse, std::move(step)) : step;
}

Path Builder::build(Parser::PredicateContext* predicate) {
  if (predicate->resource() != nullptr) return {Path::Kind::Step, build(predicate->resource())};
  return {Path::Kind::Step, {Term::Kind::Iri, rdf("type"), "", span_of(predicate)}};
}

}  // namespace sparqal::parsing
