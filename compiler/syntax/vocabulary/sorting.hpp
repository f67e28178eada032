// The extension of a store that sorts, for windows and ordered aggregates. Its calls have the
// syntax of SPARQL's functions, but see many rows. docs/plan-format.md defines them.
#pragma once

#include <string_view>

#include "compiler/syntax/walk.hpp"

namespace sparqal {

inline constexpr std::string_view kSortingNamespace = "urn:sparqal:sort:";

/// `over` for a call of `sort:over`. Empty for a call that is not of the extension.
inline std::string_view sorting_name(const Call& call) {
  const bool is_ours = call.kind == Call::Kind::Custom && call.name.starts_with(kSortingNamespace);
  return is_ours ? std::string_view(call.name).substr(kSortingNamespace.size()) : "";
}

inline bool is_sorting(const Call& call) { return !sorting_name(call).empty(); }

/// Whether the tree uses the extension.
template <class Root>
bool sorts(const Root& root) {
  return contains<Call>(root, is_sorting);
}

/// `(sort:over(...) AS ?column)`, which is the only place of a window.
inline bool is_sorted_window(const Selection& column) {
  const Call* call = column.value ? as<Call>(*column.value) : nullptr;
  return call != nullptr && sorting_name(*call) == "over";
}

/// `SAMPLE(sort:array(...))` or `SAMPLE(sort:group-concat(...))`
inline bool is_sorted_aggregate(const Aggregate& aggregate) {
  const Call* call = aggregate.name == "SAMPLE" ? as<Call>(aggregate.arguments.at(0)) : nullptr;
  return call != nullptr &&
         (sorting_name(*call) == "array" || sorting_name(*call) == "group-concat");
}

}  // namespace sparqal
