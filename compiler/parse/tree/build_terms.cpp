#include <fmt/core.h>

#include "compiler/parse/escapes.hpp"
#include "compiler/parse/iri.hpp"
#include "compiler/parse/tree/builder.hpp"
#include "compiler/syntax/vocabulary/well_known_prefixes.hpp"

namespace sparqal::parsing {
namespace {

std::string hint_for_prefix(const std::string& prefix, const Prefixes& declared) {
  if (const auto known = common_prefixes().find(prefix); known != common_prefixes().end()) {
    return fmt::format("declare it with `PREFIX {}: <{}>`", prefix, known->second);
  }
  if (wikidata_prefixes().contains(prefix)) return "`--prefixes wikidata` declares it";
  std::vector<std::string> candidates;
  for (const auto& entry : declared) candidates.push_back(entry.first + ":");
  return did_you_mean(prefix + ":", candidates,
                      fmt::format("declare it with `PREFIX {}: <...>`", prefix));
}

}  // namespace

Term Builder::build(Parser::LoneTermContext* term) {
  return term->iri() != nullptr ? build(term->iri()) : build(term->literal());
}

Term Builder::build(Parser::TermContext* term) {
  return term->resource() != nullptr ? build(term->resource()) : build(term->literal());
}

Term Builder::build(Parser::ResourceContext* resource) {
  return resource->iri() != nullptr ? build(resource->iri())
                                    : variable_or_parameter(resource->VARIABLE());
}

Term Builder::build(Parser::IriContext* name) {
  const Span span = span_of(name);
  if (name->IRI_REF() != nullptr) return {Term::Kind::Iri, absolute_iri(name->IRI_REF()), "", span};

  const std::string_view text = text_of(name);
  const std::size_t colon = text.find(':');
  const std::string prefix = unescape_name(text.substr(0, colon), span);
  const auto found = in_force_.prefixes.find(prefix);
  if (found == in_force_.prefixes.end()) {
    throw SourceError(Fault::UnknownPrefix, span,
                      fmt::format("the prefix `{}:` is not declared", prefix),
                      hint_for_prefix(prefix, in_force_.prefixes));
  }
  printed_.prefixes.insert(*found);
  return {Term::Kind::Iri, found->second + unescape_name(text.substr(colon + 1), span), "", span};
}

Term Builder::build(Parser::LiteralContext* literal) {
  const Span span = span_of(literal);
  if (literal->STRING() == nullptr) {
    if (literal->K_TRUE() == nullptr && literal->K_FALSE() == nullptr) {
      return number(text_of(literal), span);
    }
    Term value = boolean(literal->K_TRUE() != nullptr);
    value.span = span;
    return value;
  }
  std::string qualifier;
  if (literal->LANGUAGE_TAG() != nullptr) qualifier = text_of(literal->LANGUAGE_TAG());
  if (literal->iri() != nullptr) qualifier = build(literal->iri()).text;
  if (qualifier == xsd("string")) qualifier.clear();
  return {Term::Kind::Literal, string_value(literal->STRING()), qualifier, span};
}

Term Builder::number(std::string_view text, Span span) {
  const auto holds = [&](const char* any) { return text.find_first_of(any) < text.size(); };
  const char* type = holds("eE") ? "double" : holds(".") ? "decimal" : "integer";
  return {Term::Kind::Literal, std::string(text), xsd(type), span};
}

std::string Builder::absolute_iri(Terminal* reference) {
  const std::string_view text = text_of(reference);
  return resolve_iri(unescape_iri(text.substr(1, text.size() - 2), span_of(reference)),
                     in_force_.base);
}

std::string Builder::string_value(Terminal* string) {
  const std::string_view text = text_of(string);
  const std::size_t quotes = text.starts_with(R"(""")") || text.starts_with("'''") ? 3 : 1;
  return unescape_string(text.substr(quotes, text.size() - 2 * quotes), span_of(string));
}

Term Builder::variable_or_parameter(Terminal* name) {
  const std::string_view text = text_of(name);
  Term term{Term::Kind::Variable, unescape_name(text.substr(1), span_of(name)), "", span_of(name)};
  if (!parameters_.contains(term.text)) return term;
  if (text.starts_with('?')) {
    throw SourceError(
        Fault::MisusedParameter, term.span, fmt::format("`{}` has the name of a parameter", text),
        fmt::format("write `${}` for the parameter, or rename the variable", term.text));
  }
  term.kind = Term::Kind::Parameter;
  return term;
}

Term Builder::plain_variable(Terminal* name) {
  Term term = variable_or_parameter(name);
  if (term.is_variable()) return term;
  throw SourceError(Fault::MisusedParameter, term.span,
                    fmt::format("`${}` is a parameter, but a variable is needed here", term.text),
                    fmt::format("to make a column of it, write `(${} AS ?name)`", term.text));
}

Term Builder::fresh_blank_node(Span span) {
  return {Term::Kind::Blank, blank_stem_ + std::to_string(++blank_nodes_), "", span};
}

}  // namespace sparqal::parsing
