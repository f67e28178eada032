#pragma once

#include "api/events.hpp"

namespace sparqal::api {

/// What a load or a run is at, for a line or a bar of progress.
class Activity {
 public:
  void follow(const Event& event);

  [[nodiscard]] std::string text() const;
  /// How much is done, and of how much. That is 0 if it is not known.
  [[nodiscard]] std::pair<std::uint64_t, std::uint64_t> share() const;

 private:
  std::optional<Loading> loading_;
  Rounds rounds_;
};

}  // namespace sparqal::api
