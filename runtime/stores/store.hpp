#pragma once

#include <memory>
#include <optional>
#include <string>

#include "runtime/limits/watchdog.hpp"
#include "runtime/rows/answer.hpp"

namespace sparqal::runtime {

/// "Send this update, ask this query." Failures are `RunError`s.
class Store {
 public:
  Store() = default;
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;
  Store(Store&&) = delete;
  Store& operator=(Store&&) = delete;
  virtual ~Store() = default;

  /// Gives the number of triples that were inserted or deleted, if the store tells.
  virtual std::optional<std::size_t> update(const std::string& text, bool is_repeatable,
                                            const Watchdog& watchdog) = 0;
  virtual Answer query(const std::string& text, Form form, const Watchdog& watchdog) = 0;

  /// The same store, for another thread. Null if it takes one request at a time.
  [[nodiscard]] virtual std::unique_ptr<Store> another_connection() const { return nullptr; }

  /// The `--target` that fits.
  [[nodiscard]] virtual std::string target() const = 0;
  /// Whether it outlives the run, and others may use it meanwhile.
  [[nodiscard]] virtual bool is_shared() const = 0;
};

}  // namespace sparqal::runtime
