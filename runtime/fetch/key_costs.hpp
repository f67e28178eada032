// Decides when a pattern that has been asked for by key is better fetched whole: once the requests
// and keys have cost as much as all its rows would. The run cannot know which keys are still to
// come, and so it pays about twice the least at worst.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

namespace sparqal::runtime {

class KeyCosts {
 public:
  /// Counts the pattern's rows up to a limit. Nothing if the store will not.
  using Counter = std::function<std::optional<std::size_t>(std::size_t limit)>;

  /// With `rows_are_cheap` they come as TSV, and so more of them are worth a key.
  explicit KeyCosts(bool rows_are_cheap) : rows_are_cheap_(rows_are_cheap) {}

  /// Notes keys that are about to be asked for.
  void add(std::size_t keys, std::size_t keys_per_request);

  /// The number of the pattern's rows, if now is the time to fetch them. That is so at most once.
  std::optional<std::size_t> size_if_due(const Counter& count);

 private:
  bool rows_are_cheap_;
  std::size_t spent_ = 0;       ///< In rows of JSON that could have been read in the time.
  std::size_t least_size_ = 0;  ///< As far as the pattern has been counted.
  bool is_counted_ = false;     ///< To its end.
  bool is_settled_ = false;
};

}  // namespace sparqal::runtime
