// Virtuoso refuses some valid requests, and takes them with a pragma in front.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace sparqal::runtime {

/// The pragmas for one request after another, to one store.
class VirtuosoPragmas {
 public:
  void start_request(bool is_update, bool is_repeatable);

  /// What goes before the text of the request.
  [[nodiscard]] std::string text() const;

  /// Chooses other pragmas after a refusal. Tells whether the request should be sent again.
  bool adapt_to(std::string_view refusal);

 private:
  bool is_update_ = false;
  bool is_repeatable_ = false;
  std::size_t planner_failures_ = 0;
  bool has_failed_transaction_ = false;  ///< In any request so far.
};

}  // namespace sparqal::runtime
