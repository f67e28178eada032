// N-Triples of RDF 1.2, which is also how a cell holds a triple term.
#pragma once

#include <array>
#include <optional>

#include "runtime/rows/answer.hpp"

namespace sparqal::runtime {

using TripleParts = std::array<OwnedCell, 3>;
inline constexpr std::array kPartNames{"subject", "predicate", "object"};

/// Nothing unless the whole document is N-Triples. It takes any IRI, label and language tag.
std::optional<Triples> read_n_triples(std::string_view document, const Watchdog& watchdog);

/// Tells whether the text is just one term.
bool read_term(std::string_view text, OwnedCell& term);

OwnedCell triple_term(const TripleParts& parts);

/// Nothing if the cell is no triple term.
std::optional<TripleParts> as_triple(const Cell& cell);

}  // namespace sparqal::runtime
