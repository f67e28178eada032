#include "runtime/fetch/pages.hpp"

#include <fmt/core.h>

#include "runtime/formats/terms.hpp"
#include "runtime/requests.hpp"

namespace sparqal::runtime {
namespace {

bool is_floating(const Cell& cell) {
  return cell.xsd_type() == "double" || cell.xsd_type() == "float";
}

bool has_floating(const Rows& rows, const Watchdog& watchdog) {
  bool found = false;
  rows.for_each(watchdog, [&](Row row) { found = found || std::ranges::any_of(row, is_floating); });
  return found;
}

bool is_full(const Solutions& page, std::size_t page_size) {
  return page.rows->size() >= page_size || (page.is_capped && page.rows->size() > 0);
}

}  // namespace

SharedRows read_sorted_pages(const Select& select, std::size_t page_size, const AskRows& ask,
                             const Watchdog& watchdog) {
  if (select.pages.empty() || page_size == 0) {
    throw RunError(RunError::Cause::Refused,
                   fmt::format("the store cut its answer off after {} rows", page_size),
                   "raise its limit, or compile for its `--target`; a query that may give other "
                   "rows each time is read in pages only once `LET` has stored it");
  }
  auto whole = std::make_shared<Table>(select.columns);
  while (true) {
    const Solutions page = ask(requests::page(select.pages, whole->size(), page_size));
    whole->add_all(*exact_rows(page.rows, select), watchdog);
    if (!is_full(page, page_size)) return whole;
  }
}

SharedRows read_unsorted_pages(const Select& select, const SharedRows& first_page,
                               const AskRows& ask, const Watchdog& watchdog) {
  const std::size_t page_size = first_page->size();
  if (!select.nests || select.pages.empty() || page_size == 0) return nullptr;
  RowSet seen(select.columns);
  const auto ask_for = [&](const Columns& columns) {
    return ask(requests::page(requests::nested(select.query, columns), seen.size(), page_size));
  };
  // The texts of `exact` would make each page half as large again, so they wait until needed.
  bool needs_texts = false;
  for (Solutions page{first_page, true};;) {
    const std::size_t expected = seen.size() + page.rows->size();
    exact_rows(page.rows, select)->for_each(watchdog, [&](Row row) { seen.insert(row); });
    if (seen.size() < expected) return nullptr;
    if (!is_full(page, page_size)) return std::move(seen).rows();
    if (!needs_texts) {
      page = ask_for(select.columns);
      needs_texts = !select.exact.empty() && has_floating(*page.rows, watchdog);
    }
    if (needs_texts) page = ask_for(first_page->columns());
  }
}

SharedRows exact_rows(SharedRows rows, const Select& select) {
  for (const auto& [column, text_column] : select.exact) {
    const std::size_t value = rows->index_of(column);
    const std::size_t text = rows->index_of(text_column);
    if (std::max(value, text) >= rows->columns().size()) continue;
    rows = edited(rows, [value, text](std::span<Cell> row) {
      if (is_floating(row[value]) && !row[text].text.empty())
        row[value].text = special_double(row[text].text).value_or(row[text].text);
    });
  }
  return with_columns(rows, select.columns);
}

}  // namespace sparqal::runtime
