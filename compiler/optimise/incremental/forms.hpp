// Which form each assignment of a loop takes. derive_changes.cpp lists the forms.
#pragma once

#include <list>

#include "compiler/optimise/incremental/by_key.hpp"
#include "compiler/optimise/passes.hpp"

namespace sparqal {

/// What becomes of one assignment.
struct Choice {
  Site site;
  std::variant<std::monostate, AccumulatingLoop, Query, ByKey> form;  ///< A query is appended.
  std::string obstacle;

  [[nodiscard]] const std::string& table() const { return site.assign().table; }
  [[nodiscard]] bool is_open() const { return std::holds_alternative<std::monostate>(form); }
  [[nodiscard]] bool is(ByKey::Form wanted) const {
    const ByKey* plan = std::get_if<ByKey>(&form);
    return plan != nullptr && plan->form == wanted;
  }
  [[nodiscard]] const char* pass() const {
    const auto* growing = std::get_if<AccumulatingLoop>(&form);
    return std::holds_alternative<ByKey>(form) || (growing != nullptr && !growing->head.is_set())
               ? kChangesOnlyPass
               : kSemiNaivePass;
  }
};

struct Forms {
  std::list<Choice> choices;
  Names tested;                        ///< The loop ends when a round leaves these as they were.
  std::optional<std::size_t> witness;  ///< The place of an assignment that only served that test.
  Names passing;                       ///< The tables that have few rows, and new ones each round.
};

/// For the loop at that place in a block of the algebra. It sets `round.changes`, in which each
/// table still stands for the tables of its own changes.
Forms choose_forms(const Algebra& algebra, const Block& block, std::size_t at, Round& round);

}  // namespace sparqal
