#include "api/verify/judge.hpp"

#include <fmt/core.h>

#include "api/verify/ties.hpp"

namespace sparqal::api {

using runtime::SharedTable;

Judge::Judge(const Ending& ending, const Variation& variation, const Source& source,
             const runtime::Prefixes& prefixes, const runtime::Watchdog& watchdog)
    : ending_(ending),
      variation_(variation),
      source_(source),
      prefixes_(prefixes),
      watchdog_(watchdog),
      spells_numbers_(contains<Call>(ending.whole.body, [](const Call& call) {
        return call.name == "STR" || call.name == xsd("string");
      })) {}

Judge::Objection Judge::compare_rows(SharedTable given, SharedTable expected,
                                     const WholeAnswer& whole_answer) {
  const auto [as_given, as_computed] = std::pair(given, expected);
  Objection objection = compare(given, expected, Duplicates::Count);
  if (objection) {
    given = without_free_values(given);
    expected = without_free_values(expected);
    objection = compare(given, expected, Duplicates::Count);
  }
  if (objection && !(ending_.is_sliced && given->size() == expected->size())) return objection;
  if (!objection &&
      (!ending_.is_sorted || same_sequence(*given, *expected, by_value({given, expected}))))
    return std::nullopt;

  const SharedTable whole = ending_.is_rewritten ? whole_answer() : as_computed;
  if (!whole) {
    gaps.insert(objection ? "only the number of rows is compared: `LIMIT` has left other rows, and "
                            "those that it could choose from cannot be computed"
                          : "the order of the rows is not compared");
    return std::nullopt;
  }
  if (Objection misplaced =
          compare_places(without_free_values(as_given), without_free_values(whole)))
    return objection ? objection : misplaced;
  allowances.insert(
      objection ? "`LIMIT` or `OFFSET` leaves a choice of rows, and the store's is a right one"
                : "rows whose order `ORDER BY` leaves open come in another order");
  return std::nullopt;
}

Judge::Objection Judge::compare_graphs(const SharedTable& given, const SharedTable& expected) {
  if (!compare(given, expected, Duplicates::AreIgnored)) return std::nullopt;
  return compare(without_free_triples(given), without_free_triples(expected),
                 Duplicates::AreIgnored);
}

Judge::Objection Judge::compare(const SharedTable& given, const SharedTable& expected,
                                Duplicates duplicates) {
  if (difference(*given, *expected, {}, duplicates, watchdog_).empty()) return std::nullopt;
  const Difference found =
      difference(*given, *expected, by_value({given, expected}), duplicates, watchdog_);
  if (found.empty()) {
    allowances.insert("some literals agree only by value, and up to rounding");
    return std::nullopt;
  }
  return listing("only in the store's", *given, found.only_first, prefixes_, "  ") +
         listing("only in the embedded store's", *expected, found.only_second, prefixes_, "  ");
}

/// Each row must be one of those that tie for its place in the whole answer.
Judge::Objection Judge::compare_places(const SharedTable& given, const SharedTable& whole) {
  Columns sort_keys = ending_.keys;
  const auto is_free = [&](const std::string& key) { return variation_.values.contains(key); };
  sort_keys.erase(std::ranges::find_if(sort_keys, is_free), sort_keys.end());
  if (ending_.has_more_keys || sort_keys != ending_.keys) {
    gaps.insert(
        fmt::format("`ORDER BY` is not checked from its key number {} on", sort_keys.size() + 1));
  }

  const Keys keys = by_value({given, whole});
  const std::vector<std::size_t> stretches = stretches_of_ties(*whole, sort_keys, keys, watchdog_);
  std::unordered_map<Key, std::size_t> unused;
  std::size_t place = 0;
  runtime::with_columns(whole, given->columns())->for_each(watchdog_, [&](runtime::Row row) {
    ++unused[combined(stretches[place++], keys.of(row))];
  });
  for (std::size_t row = 0; row < given->size(); ++row) {
    place = ending_.offset + row;
    if (place < stretches.size() &&
        unused[combined(stretches[place], keys.of(given->read(row)))]-- > 0)
      continue;
    return listing(fmt::format("out of order from row {} on, in the store's", row + 1), *given,
                   {row}, prefixes_, "  ");
  }
  return std::nullopt;
}

SharedTable Judge::without_free_values(const SharedTable& rows) {
  std::map<std::size_t, const Licence*> free;
  for (const auto& [name, licence] : variation_.values) {
    if (!has(rows->columns(), name)) continue;
    free[rows->index_of(name)] = &licence;
    if (name.starts_with(kKeyStem)) continue;
    gaps.insert(fmt::format(
        "?{} is {}, because of {}", name,
        licence.only_shuffles ? "compared only by the characters that it has" : "not compared",
        licence.describe(source_)));
  }
  if (free.empty()) return rows;
  std::vector<std::string> texts(rows->columns().size());
  const auto hide = [&](std::span<runtime::Cell> row) {
    for (const auto& [column, licence] : free) {
      std::ranges::sort(texts[column].assign(row[column].text));
      row[column] =
          licence->only_shuffles ? runtime::Cell{row[column].kind, texts[column]} : runtime::Cell{};
    }
  };
  return runtime::as_table(runtime::edited(rows, hide), watchdog_);
}

SharedTable Judge::without_free_triples(const SharedTable& triples) {
  for (const auto& [predicate, licence] : variation_.predicates) {
    gaps.insert(fmt::format("the triples of <{}> are not compared, because of {}", predicate,
                            licence.describe(source_)));
  }
  auto rest = std::make_shared<runtime::Table>(triples->columns());
  triples->for_each(watchdog_, [&](runtime::Row triple) {
    if (!variation_.predicates.contains(std::string(triple[1].text))) rest->add(triple);
  });
  return rest;
}

Keys Judge::by_value(const std::vector<SharedTable>& tables) const {
  return {tables, spells_numbers_, watchdog_};
}

}  // namespace sparqal::api
