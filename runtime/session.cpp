#include "runtime/session.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "runtime/results/read.hpp"

namespace sparqal::runtime {
namespace {

std::size_t index_of(const std::string& column, const Table& table) {
  return static_cast<std::size_t>(std::ranges::find(table.columns, column) - table.columns.begin());
}

void restore_digits(Table& table, const std::map<std::string, std::string>& exact) {
  for (const auto& [column, text_column] : exact) {
    const std::size_t value = index_of(column, table);
    const std::size_t text = index_of(text_column, table);
    if (std::max(value, text) >= table.columns.size()) continue;
    for (Row& row : table.rows) {
      const bool is_floating =
          row[value].xsd_type() == "double" || row[value].xsd_type() == "float";
      if (is_floating && !row[text].text.empty()) row[value].text = row[text].text;
    }
  }
}

}  // namespace

Session::Session(const Plan& plan, Store& store, const Patience& patience,
                 std::string scratch_namespace)
    : plan_(plan),
      store_(store),
      patience_(patience),
      namespace_(std::move(scratch_namespace)),
      scratch_(plan.scratch) {
  write_prologue();
}

void Session::write_prologue() {
  prologue_ = plan_.base.empty() ? "" : fmt::format("BASE <{}>\n", plan_.base);
  for (const auto& [prefix, iri] : plan_.prefixes)
    prologue_ += fmt::format("PREFIX {} <{}>\n", prefix, iri);
  for (const auto& [prefix, name] : scratch_)
    prologue_ += fmt::format("PREFIX {} <{}{}>\n", prefix, namespace_, name);
}

void Session::swap(const Swap& swap) {
  std::swap(scratch_.at(swap.first), scratch_.at(swap.second));
  write_prologue();
}

/// No plan has a graph of this name, since no local name starts with a hyphen.
std::string Session::witness() const { return fmt::format("<{}-witness>", namespace_); }

void Session::update(const Update& update) {
  std::string text = fmt::format("{}\n{}", update.pragma, prologue_);
  if (!has_written_ && store_.is_shared())
    text += fmt::format("INSERT DATA {{ GRAPH {0} {{ {0} {0} {0} }} }} ;\n", witness());
  has_tried_to_write_ = true;
  store_.update(text + update.text, update.is_repeatable, patience_);
  has_written_ = true;
}

void Session::verify_writes() {
  if (!has_written_ || !store_.is_shared()) return;
  if (holds({{fmt::format("ASK {{ GRAPH {0} {{ {0} {0} {0} }} }}", witness())}})) return;
  throw RunError(RunError::Cause::Unreachable,
                 "the store accepted this run's updates, but its queries do not see them",
                 "`--endpoint` and `--update-endpoint` must be one dataset, which nothing empties "
                 "during the run");
}

void Session::clean_up(const Patience& patience) {
  if (!has_tried_to_write_ || !store_.is_shared()) return;
  const Update cleanup = plan_.cleanup.value_or(Update{});
  store_.update(fmt::format("{}\n{}DROP SILENT GRAPH {}{}{}", cleanup.pragma, prologue_, witness(),
                            cleanup.text.empty() ? "" : " ;\n", cleanup.text),
                true, patience);
}

Answer Session::query(const QueryText& query, Form form) {
  return store_.query(prologue_ + tables_.fill(query), form, patience_);
}

bool Session::holds(const Test& test) {
  return std::get<bool>(query(test.query, Form::Boolean)) == test.expected;
}

Table Session::select(const Select& select) {
  Table table = std::get<Table>(query(select.query, Form::Rows));
  if (table.is_capped) table = select_in_pages(select, table.rows.size());
  restore_digits(table, select.exact);
  return with_columns(std::move(table), select.columns);
}

Table Session::select_in_pages(const Select& select, std::size_t page_size) {
  if (select.pages.empty() || page_size == 0) {
    throw RunError(RunError::Cause::Refused,
                   fmt::format("the store cut its answer off after {} rows", page_size),
                   "raise its limit, or compile for its `--target`; only a query that gives the "
                   "same rows each time "
                   "can be read in pages");
  }
  Table whole;
  for (bool is_full = true; is_full;) {
    QueryText page_query = select.pages;
    page_query.emplace_back(fmt::format("OFFSET {} LIMIT {}", whole.rows.size(), page_size));
    Table page = std::get<Table>(query(page_query, Form::Rows));
    is_full = page.rows.size() >= page_size || (page.is_capped && !page.rows.empty());
    whole.columns = page.columns;
    std::ranges::move(page.rows, std::back_inserter(whole.rows));
  }
  return whole;
}

}  // namespace sparqal::runtime
