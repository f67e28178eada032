#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/algebra.hpp"
#include "compiler/analysis/shape/shape.hpp"
#include "compiler/options.hpp"

namespace sparqal {

/// What a pass did, or what stopped it.
struct Note {
  std::string pass;
  Span span;
  std::string text;
  bool is_change = true;
  bool is_outdated = false;  ///< The pass has looked at that place again.
};

/// The algebra as a stage or a pass left it.
struct Revision {
  std::string maker;
  Algebra algebra;
  Assumptions assumed;
  std::size_t notes = 0;  ///< How many there were by then.
};

/// What the passes of one compilation share.
struct Context {
  const Options& options;
  /// Whether the data may be asked about at the start of a run, so that there are two branches.
  bool may_branch = false;
  bool keeps_revisions = false;

  /// `optimise` settles these two. A source with no tables is left as it is, and only a loop is
  /// worth the facts about the data that passes may rely on and the plan then checks.
  bool optimises = false;
  bool may_assume = false;

  Assumptions assumed;
  std::set<Counted> wanted_counts;  ///< Those on which a decision by cost hangs.
  std::string pass;                 ///< The one that is running.
  std::vector<Note> notes;
  std::vector<Revision> revisions;

  [[nodiscard]] bool is_on(std::string_view name) const {
    return optimises && !options.disabled_passes.contains(std::string(name));
  }
  void record(std::string_view maker, const Algebra& algebra) {
    if (keeps_revisions) revisions.push_back({std::string(maker), algebra, assumed, notes.size()});
  }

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
