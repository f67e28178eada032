#pragma once

#include <optional>
#include <string>

#include "runtime/results/answer.hpp"

namespace sparqal::runtime {

/// Nothing if the document is not whole and valid.
std::optional<Triples> read_turtle(const std::string& document);

/// Sorted, with one paragraph for each subject.
std::string write_turtle(Triples triples, const Prefixes& prefixes);

}  // namespace sparqal::runtime
