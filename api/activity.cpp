#include "api/activity.hpp"

#include <fmt/core.h>

namespace sparqal::api {

void Activity::follow(const Event& event) {
  if (const auto* loading = std::get_if<Loading>(&event)) loading_ = *loading;
  if (const auto* progress = std::get_if<Progressed>(&event)) {
    loading_.reset();
    rounds_ = progress->rounds;
  }
}

std::string Activity::text() const {
  if (!loading_) return rounds_.empty() ? "running" : describe(rounds_);
  // Without the folder, which could push the figures off the line.
  return fmt::format("loading {}, {}", loading_->path.substr(loading_->path.rfind('/') + 1),
                     loading_->extent());
}

std::pair<std::uint64_t, std::uint64_t> Activity::share() const {
  if (loading_) return {loading_->bytes, loading_->size};
  if (rounds_.empty()) return {0, 0};
  return {rounds_[0].number - 1, rounds_[0].total.value_or(0)};
}

}  // namespace sparqal::api
