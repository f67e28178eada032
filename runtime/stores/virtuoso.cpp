#include "runtime/stores/virtuoso.hpp"

#include <fmt/core.h>

#include <array>

namespace sparqal::runtime {
namespace {

/// The planner fails on some queries, depending on its statistics. With less to choose from, it
/// mostly does not.
constexpr std::string_view kPlannerFailed = "Error SQ156";
constexpr std::array kPlannerOptions{"order", "loop", "order, loop"};

/// Neither happens if each row is committed by itself, but writing then takes twice as long.
constexpr std::string_view kTransactionTooLarge = "Error SR325";
constexpr std::string_view kDeadlock = "Error SR172";

/// A mode stays with the server's thread, so each update names its own. Both keep the log, which
/// the next client's updates need.
constexpr int kOneTransaction = 1;
constexpr int kRowByRow = 3;

/// An update would lock each triple that it reads, the user's too, and so read ten times as slowly.
constexpr std::string_view kNoReadLocks = "DEFINE sql:table-option \"isolation read committed\"\n";

}  // namespace

void VirtuosoPragmas::start_request(bool is_update, bool is_repeatable) {
  is_update_ = is_update;
  is_repeatable_ = is_repeatable;
  planner_failures_ = 0;
}

std::string VirtuosoPragmas::text() const {
  std::string text;
  if (is_update_) {
    const bool may_fail = is_repeatable_ && !has_failed_transaction_;
    text += fmt::format("DEFINE sql:log-enable {}\n", may_fail ? kOneTransaction : kRowByRow);
    text += kNoReadLocks;
  }
  if (planner_failures_ > 0) {
    text +=
        fmt::format("DEFINE sql:select-option \"{}\"\n", kPlannerOptions.at(planner_failures_ - 1));
  }
  return text;
}

bool VirtuosoPragmas::adapt_to(std::string_view refusal) {
  if (!is_repeatable_) return false;
  const auto says = [&](std::string_view code) {
    return refusal.find(code) != std::string_view::npos;
  };
  if (says(kPlannerFailed)) return ++planner_failures_ <= kPlannerOptions.size();
  if (!is_update_ || has_failed_transaction_) return false;
  has_failed_transaction_ = says(kTransactionTooLarge) || says(kDeadlock);
  return has_failed_transaction_;
}

}  // namespace sparqal::runtime
