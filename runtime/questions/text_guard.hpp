// Asks whether text outside ASCII travels whole, once a run has some. The text may come from the
// data, so the plan cannot tell.
#pragma once

#include <atomic>

#include "runtime/stores/store.hpp"

namespace sparqal::runtime {

/// The same store, which throws `Unfit` rather than pass garbled text on.
class TextGuard final : public Store {
 public:
  /// With `escapes`, requests are sent in ASCII, with `\u` for other characters.
  TextGuard(Store& store, bool escapes) : store_(store), escapes_(escapes) {}

  /// The caller asks that question, together with others.
  void leave_asking_to_caller() { *has_asked_ = true; }

  std::optional<std::size_t> update(const std::string& text, bool is_repeatable,
                                    const Watchdog& watchdog) override;
  Answer query(const std::string& text, Form form, const Watchdog& watchdog) override;
  std::size_t insert(const std::string& text, const Rows& rows, const Watchdog& watchdog) override {
    return store_.insert(text, rows, watchdog);
  }
  [[nodiscard]] std::unique_ptr<Store> another_connection() const override;
  [[nodiscard]] const StoreTraits& traits() const override { return store_.traits(); }

 private:
  void ask(const Watchdog& watchdog);

  Store& store_;
  bool escapes_;
  std::unique_ptr<Store> own_connection_;
  /// Shared by all connections. A bad answer on one ends the run before any rows are used.
  std::shared_ptr<std::atomic<bool>> has_asked_ =
      std::make_shared<std::atomic<bool>>(!store_.traits().is_shared);
};

}  // namespace sparqal::runtime
