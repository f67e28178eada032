// The text of a plan while it is written, and what its header will have to declare.
#pragma once

#include "compiler/source.hpp"
#include "emit/print/printer.hpp"
#include "emit/sparql/stores/target.hpp"

namespace sparqal::emit {

using Words = std::vector<std::string>;

/// The words, and after them `?name` for each column.
Words with_variables(Words words, const Columns& names);

class PlanText {
 public:
  PlanText(const Prologue& prologue, const Source& source, const Target& target, bool is_split);

  /// `LINE:COLUMN`, and for what that calls in another file, `>FILE:LINE:COLUMN`.
  std::string at(Span span);

  /// An empty line, outside loops.
  void add_gap() { text += depth == 0 ? "\n" : ""; }
  void add(const Words& directive_words, const char* feature = nullptr);
  void add_sparql(const std::string& sparql);
  void add_comment(Span span);
  void add_query(const Words& words, const Query& query);
  /// The directive gets the columns too, and is followed by how to fetch the rows.
  void add_select(const Words& words, const Query& query, Columns columns, bool is_remote = false);

  /// Starts a request of updates. Its first comment is given even if the last one was the same.
  void start_update(const Words& words);
  /// With `parts`, the runner may send it for some values of those variables at a time.
  void add_update(const Assign& assign, const Columns& parts = {});
  std::string drop_graph(const std::string& table);

  Printer printer;
  std::string text;
  std::size_t depth = 0;
  Names features;
  Names graphs;

 private:
  std::string values_hole(const Read& read);
  void add_slices(const Query& query);

  const Source& source_;
  const Target& target_;
  /// Updates and most queries go to the embedded store, and not to the target.
  bool is_split_;
  std::string last_comment_;
};

}  // namespace sparqal::emit
