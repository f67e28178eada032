#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/algebra.hpp"
#include "compiler/analysis/shape.hpp"
#include "compiler/options.hpp"

namespace sparqal {

/// What a pass did, or what stopped it.
struct Note {
  std::string pass;
  Span span;
  std::string text;
  bool is_change = true;
};

/// What the passes of one compilation share.
struct Context {
  const Options& options;
  /// Whether passes may rely on facts about the data that the plan then checks.
  bool may_assume = false;
  Assumptions assumed;
  std::string pass;  ///< The one that is running.
  std::vector<Note> notes;

  void changed(Span span, std::string text) {
    notes.push_back({pass, span, std::move(text), true});
  }
  void stopped(Span span, std::string text) {
    notes.push_back({pass, span, std::move(text), false});
  }

  /// Whether the value is of these kinds, given what this adds to `needed`.
  bool can_rely_on(const Value& value, Kinds kinds, Assumptions& needed) const {
    if (value.is(kinds)) return true;
    const std::optional<Assumptions> more = may_assume ? value.needs_to_be(kinds) : std::nullopt;
    if (!more) return false;
    Assumptions all = assumed;
    add(all, needed);
    add(all, *more);
    if (std::ranges::any_of(all, [](const auto& entry) { return entry.second == 0; })) return false;
    add(needed, *more);
    return true;
  }
};

}  // namespace sparqal
