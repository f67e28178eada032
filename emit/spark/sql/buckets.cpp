#include "emit/spark/sql/buckets.hpp"

#include <fmt/format.h>

#include "emit/print/text.hpp"
#include "emit/spark/sql/text.hpp"

namespace sparqal::emit::spark {

void Buckets::note_join(Rows& left, Rows& right) {
  if (!is_noting) return;
  Columns shared = right.names();
  std::erase_if(shared, [&](const std::string& name) {
    return !left[name].is_certain() || !right[name].is_certain();
  });
  if (shared.empty()) return;
  for (Rows* side : {&left, &right}) {
    std::map<std::string, Columns> by_table;
    for (const std::string& name : shared) {
      if (const auto origin = (*side)[name].origin)
        by_table[origin->table].push_back(origin->column);
    }
    for (auto& [table, columns] : by_table) {
      std::ranges::sort(columns);
      note(*side, table, columns);
    }
    for (auto& entry : side->cells) entry.second.origin.reset();
  }
}

void Buckets::note(Rows& side, const std::string& table, const Columns& columns) {
  const auto view = views_.find(table);
  if (view == views_.end()) {
    ++joins_[table][columns];
  } else if (const std::string& copy = view->second;
             !copy.empty() && columns == Columns{"o"} && side.sources.size() == 1) {
    side.sources[0] = copy + " AS " + side.aliases[0];
    copied_views_[copy] = table;
    ++joins_[copy][columns];
  }
}

std::string Buckets::take_preamble() {
  std::vector<std::string> entries;
  for (const auto& [table, counts] : std::exchange(joins_, {})) {
    Columns names =
        std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })->first;
    std::ranges::transform(names, names.begin(), python_string);
    entries.push_back(fmt::format("\"{}\": [{}]", table, fmt::join(names, ", ")));
  }
  if (entries.empty()) return "";
  const std::string line = joined(entries, ", ");
  std::string text = fmt::format(
      "# Loops join these tables on these columns, and so need not shuffle them.\n"
      "job.bucket_by({{{}}})\n",
      line.size() <= kLineWidth ? line : "\n" + indented(joined(entries, ",\n"), "    ") + ",\n");
  for (const auto& [copy, view] : std::exchange(copied_views_, {}))
    text += fmt::format(
        "job.let(\"{}\", \"SELECT * FROM {}\")  # The same rows, in other buckets.\n", copy, view);
  return text + "\n";
}

}  // namespace sparqal::emit::spark
