// Calls that have a meaning only as a part of a window or an ordered aggregate.

#include <set>

#include "compiler/check/check.hpp"
#include "compiler/syntax/vocabulary/sorting.hpp"

namespace sparqal {
namespace {

bool is_other(const Call& call) { return call.kind == Call::Kind::BuiltIn && call.name == "OTHER"; }

void check_other_calls(const Block& block) {
  std::set<const Call*> placed;
  each<Window>(block, [&](const Window& window) {
    walk<Call>(window.condition, [&](const Call& call) {
      if (is_other(call)) placed.insert(&call);
      return !is_other(call);
    });
  });
  each<Call>(block, [&](const Call& call) {
    if (!is_other(call) || placed.contains(&call)) return;
    throw SourceError(Fault::BadWindow, call.span,
                      "`OTHER` stands only in the condition of `OVER (WHERE ...)`");
  });
}

/// A source may call the sorting extension, as printed algebra does, but only in the same places.
void check_sorting_calls(const Block& block) {
  std::set<const Call*> placed;
  each<Selection>(block, [&](const Selection& column) {
    if (is_sorted_window(column)) placed.insert(as<Call>(*column.value));
  });
  each<Aggregate>(block, [&](const Aggregate& aggregate) {
    if (is_sorted_aggregate(aggregate)) placed.insert(as<Call>(aggregate.arguments[0]));
  });
  walk<Call>(block, [&](const Call& call) {
    if (!is_sorting(call)) return true;
    if (placed.contains(&call)) return false;
    throw SourceError(Fault::BadWindow, call.span, "`<" + call.name + ">` cannot stand here",
                      "write the window with `OVER`, or the aggregate with `ORDER BY`");
  });
}

}  // namespace

void check_window_calls(const Block& block) {
  check_sorting_calls(block);
  check_other_calls(block);
}

}  // namespace sparqal
