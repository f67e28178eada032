#pragma once

#include <memory>
#include <optional>
#include <string>

#include "runtime/limits/watchdog.hpp"
#include "runtime/rows/answer.hpp"

namespace sparqal::runtime {

/// What a run must know of its store.
struct StoreTraits {
  std::string_view target = "standard";  ///< The `--target` that fits.
  bool is_shared = true;                 ///< It outlives the run, and others may use it meanwhile.
  bool sorts = false;                    ///< It has the plan's feature `sorting`.
  bool takes_quoted_terms = false;       ///< It reads any term from a `urn:sparqal:term`.
  bool lists_graphs_unread = false;      ///< It knows `GRAPH ?g {}`.
  bool reads_escapes_in_iris = false;    ///< It takes `<a:\u0020>` for an IRI with a space.
  bool drops_dot_segments = false;       ///< It takes `<a:/b/../c>` for `<a:/c>`.
  bool writes_exact_tsv = false;         ///< Rows lose nothing in that format.
  std::string_view warning_for_language_tags;  ///< In VALUES, if they are not safe there.
  std::string_view
      words_for_too_many_triples;  ///< In its refusal of an update that it would take in parts.
};

/// An answer of the form `MarkedRows` is cut off, or has a term that cannot be read.
class UnreadableRows : public RunError {
 public:
  UnreadableRows() : RunError(Cause::Unreachable, "the store's answer is not whole TSV") {}
};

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

  /// Applies `requests::row_template` to each row.
  virtual std::size_t insert(const std::string& /*text*/, const Rows& /*rows*/,
                             const Watchdog& /*watchdog*/) {
    throw RunError(RunError::Cause::Input, "only the embedded store takes a plan's `insert`");
  }

  /// The same store, for another thread. Null if it takes one request at a time.
  [[nodiscard]] virtual std::unique_ptr<Store> another_connection() const { return nullptr; }

  [[nodiscard]] virtual const StoreTraits& traits() const = 0;
};

}  // namespace sparqal::runtime
