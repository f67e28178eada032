#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "compiler/source.hpp"

namespace sparqal {

inline constexpr std::string_view kScratchNamespace = "urn:sparqal:";
inline constexpr std::string_view kXsd = "http://www.w3.org/2001/XMLSchema#";

/// What a dimension of a CUBE holds where it was aggregated over.
inline constexpr std::string_view kAllValues = "urn:sparqal:all";
/// The name that the paper on WITH RECURSIVE gives the default graph. It holds on every store.
inline constexpr std::string_view kDefaultGraphName = "urn:x-arq:DefaultGraph";

inline std::string xsd(std::string_view name) { return std::string(kXsd).append(name); }
inline std::string rdf(std::string_view name) {
  return std::string("http://www.w3.org/1999/02/22-rdf-syntax-ns#").append(name);
}

struct Term {
  enum class Kind {
    Variable,
    Parameter,
    Iri,
    Blank,
    Literal,
    Scratch,  ///< An IRI in the namespace of the run.
  };

  Kind kind = Kind::Variable;
  /// The name, the absolute IRI, or the lexical form. A blank node with no name is `[]`.
  std::string text;
  /// A literal's datatype IRI or `@language`. Empty for a plain string.
  std::string qualifier;
  Span span;

  [[nodiscard]] bool is(Kind other) const { return kind == other; }
  [[nodiscard]] bool is_variable() const { return kind == Kind::Variable; }
  bool operator==(const Term&) const = default;
};

inline Term variable(std::string name) { return {Term::Kind::Variable, std::move(name)}; }
inline Term iri(std::string text) { return {Term::Kind::Iri, std::move(text)}; }
inline Term string_literal(std::string text) { return {Term::Kind::Literal, std::move(text)}; }
inline Term boolean(bool value) {
  return {Term::Kind::Literal, value ? "true" : "false", xsd("boolean")};
}
inline Term integer(std::uint64_t value) {
  return {Term::Kind::Literal, std::to_string(value), xsd("integer")};
}
inline Term scratch(std::string name) { return {Term::Kind::Scratch, std::move(name)}; }

/// The number in a LIMIT, OFFSET or TIMES, once parameters are bound.
inline std::uint64_t count_of(const Term& term) { return std::stoull(term.text); }

}  // namespace sparqal
