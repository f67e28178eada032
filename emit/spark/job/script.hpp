// The lines of the job's procedure, and the views and tables that they name.
#pragma once

#include "emit/spark/sql/buckets.hpp"

namespace sparqal::emit::spark {

class Script {
 public:
  explicit Script(bool has_buckets) : has_buckets_(has_buckets) {}

  /// Adds a statement, or several.
  void write(const std::string& text);
  void comment(const std::string& text);
  /// `head:`, and under it what `body` writes.
  void nest(const std::string& head, const std::function<void()>& body);
  /// The same for a `for` over this iterator.
  void loop(const std::string& rounds, const std::function<void()>& body);
  /// What has been written since the last call.
  std::string take_text() { return buckets_.take_preamble() + std::exchange(text_, ""); }
  Buckets& buckets() { return buckets_; }

  /// A name for a table that no other table or view has.
  std::string fresh_table(const std::string& stem);
  /// Lets another variant of the procedure have the names of this one's tables.
  void release_tables() { taken_ = taken_for_views_; }

  /// The view of a predicate's triples, or of all if it is empty. Its cells are `s`, `p`, `o` and
  /// `g`, as far as they vary.
  Relation data(const std::string& predicate, bool is_of_named_graphs);
  /// The call that makes those views.
  [[nodiscard]] std::string load_call() const;

  /// `job.let` or `job.append`.
  void step(const char* verb, const Relation& table, const Rows& rows);
  /// Stores the rows in a new table.
  Relation store(const std::string& stem, const Rows& rows);

 private:
  std::string text_;
  std::string indent_;
  std::size_t statements_ = 0;
  Names taken_;
  Names taken_for_views_;
  bool has_buckets_;
  Buckets buckets_;
  /// By predicate, and whether it is of the named graphs.
  std::map<std::pair<std::string, bool>, std::string> views_;
};

/// The Python that tells whether there are any. The rows are open.
std::string has_rows_call(const Rows& rows);

}  // namespace sparqal::emit::spark
