// Compares the store's answer with the embedded store's: strictly at first, and then with each
// allowance that the procedure calls for. It keeps account of those that it has used.
#pragma once

#include <functional>
#include <set>

#include "api/compare/difference.hpp"
#include "api/verify/ending.hpp"
#include "api/verify/variation.hpp"

namespace sparqal::api {

class Judge {
 public:
  /// How the answers differ, or nothing if both may be right.
  using Objection = std::optional<std::string>;
  /// Gives the answer to `Ending::whole`, or null if that cannot be had.
  using WholeAnswer = std::function<runtime::SharedTable()>;

  Judge(const Ending& ending, const Variation& variation, const Source& source,
        const runtime::Prefixes& prefixes, const runtime::Watchdog& watchdog);

  Objection compare_rows(runtime::SharedTable given, runtime::SharedTable expected,
                         const WholeAnswer& whole_answer);
  Objection compare_graphs(const runtime::SharedTable& given, const runtime::SharedTable& expected);

  /// In what the answers differ, though both are right.
  std::set<std::string> allowances;
  /// What was not compared.
  std::set<std::string> gaps;

 private:
  Objection compare(const runtime::SharedTable& given, const runtime::SharedTable& expected,
                    Duplicates duplicates);
  Objection compare_places(const runtime::SharedTable& given, const runtime::SharedTable& whole);
  runtime::SharedTable without_free_values(const runtime::SharedTable& rows);
  runtime::SharedTable without_free_triples(const runtime::SharedTable& triples);
  [[nodiscard]] Keys by_value(const std::vector<runtime::SharedTable>& tables) const;

  const Ending& ending_;
  const Variation& variation_;
  const Source& source_;
  const runtime::Prefixes& prefixes_;
  const runtime::Watchdog& watchdog_;
  bool spells_numbers_;
};

}  // namespace sparqal::api
