#include "api/check_store/checks.hpp"

#include <fmt/format.h>

#include "api/compare/cells.hpp"
#include "api/compare/difference.hpp"
#include "compiler/parse/parse.hpp"
#include "compiler/syntax/walk.hpp"
#include "runtime/rows/row_set.hpp"

namespace sparqal::api {

Check::Check(const std::string& name, const std::string& text)
    : source(name, text), claim(source.line(1).substr(2)) {
  for (std::size_t number = 2; source.line(number).starts_with("# "); ++number) {
    const std::string_view line = source.line(number).substr(2);
    if (!line.starts_with(' ')) heading_ = line;
    else (heading_ == "data:" ? data : answer_).append(line).append("\n");
  }
}

runtime::SharedTable Check::expected_rows(const runtime::Columns& columns) const {
  Prologue prologue;
  for (const auto& [prefix, iri] : kCheckPrefixes)
    prologue.prefixes[prefix.substr(0, prefix.size() - 1)] = iri;
  const Procedure listed = parse({source.name(), fmt::format("ASK {{ VALUES (?{}) {{ {} }} }}",
                                                             fmt::join(columns, " ?"), answer_)},
                                 prologue);
  auto table = std::make_shared<runtime::Table>(columns);
  each<Values>(listed.body, [&](const Values& values) {
    for (const Values::Row& terms : values.rows) {
      std::vector<runtime::Cell> row;
      for (const auto& term : terms) row.push_back(term ? cell_of(*term) : runtime::Cell{});
      table->add(row);
    }
  });
  return table;
}

std::optional<std::string> Check::fault_in(const runtime::Answer& answer,
                                           const runtime::Watchdog& watchdog) const {
  const auto* graph = std::get_if<runtime::Triples>(&answer);
  const runtime::SharedTable given = runtime::as_table(
      graph != nullptr ? graph->rows : std::get<runtime::Solutions>(answer).rows, watchdog);
  if (heading_ == "number of different rows:") {
    runtime::RowSet different(given->columns().size());
    given->for_each(watchdog, [&](runtime::Row row) { different.insert(row); });
    const std::size_t count = std::stoull(answer_);
    if (given->size() == count && different.size() == count) return std::nullopt;
    return fmt::format("{} rows came, and {} of them differ; both should be {}", given->size(),
                       different.size(), count);
  }

  const runtime::SharedTable expected = expected_rows(given->columns());
  const Keys keys({given, expected}, false, watchdog);
  const Difference found =
      difference(*given, *expected, keys,
                 graph != nullptr ? Duplicates::AreIgnored : Duplicates::Count, watchdog);
  if (!found.empty()) {
    return (listing("wrong rows", *given, found.only_first, kCheckPrefixes, "") +
            listing("missing rows", *expected, found.only_second, kCheckPrefixes, ""))
        .substr(1);
  }
  if (heading_ != "answer, in order:" || same_sequence(*given, *expected, keys))
    return std::nullopt;
  return "the rows come in a wrong order";
}

std::vector<Check> built_in_checks() {
  return {
#include "checks.inc"
  };
}

}  // namespace sparqal::api
