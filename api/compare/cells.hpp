#pragma once

#include "compiler/syntax/term.hpp"
#include "runtime/rows/cell.hpp"

namespace sparqal::api {

/// Of an IRI or a literal, whose texts it borrows.
inline runtime::Cell cell_of(const Term& term) {
  using Kind = runtime::Cell::Kind;
  if (term.is(Term::Kind::Iri)) return {Kind::Iri, term.text};
  const std::string_view qualifier = term.qualifier;
  if (qualifier.starts_with('@')) return {Kind::Literal, term.text, "", qualifier.substr(1)};
  return {Kind::Literal, term.text, qualifier};
}

}  // namespace sparqal::api
