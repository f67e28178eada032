#include "runtime/fetcher.hpp"

#include <fmt/core.h>

#include <future>

#include "runtime/results/read.hpp"

namespace sparqal::runtime {
namespace {

/// A refusal of a query with fewer rows in it is unlikely to be about its size.
constexpr std::size_t kRowsWorthBlaming = 50;

void restore_digits(Table& table, const std::map<std::string, std::string>& exact) {
  for (const auto& [column, text_column] : exact) {
    const std::size_t value = table.index_of(column);
    const std::size_t text = table.index_of(text_column);
    if (std::max(value, text) >= table.columns.size()) continue;
    for (Row& row : table.rows) {
      const bool is_floating =
          row[value].xsd_type() == "double" || row[value].xsd_type() == "float";
      if (is_floating && !row[text].text.empty()) row[value].text = row[text].text;
    }
  }
}

std::size_t rows_in(const QueryText& query, const Tables& tables) {
  std::size_t rows = 0;
  for (const auto& part : query) {
    if (const auto* hole = std::get_if<Hole>(&part)) rows += tables.get(hole->table).rows.size();
  }
  return rows;
}

}  // namespace

Answer Fetcher::ask(Store& store, const QueryText& query, Form form, const Tables& tables) {
  for (const auto& part : query) {
    if (const auto* hole = std::get_if<Hole>(&part)) warn_of_language_tags(tables.get(hole->table));
  }
  try {
    return store.query(prologue_ + tables.fill(query), form, patience_);
  } catch (RunError& error) {
    const std::size_t rows = rows_in(query, tables);
    if (error.cause == RunError::Cause::Refused && rows >= kRowsWorthBlaming &&
        error.hint.empty()) {
      error.hint = fmt::format(
          "the query has {} rows of `VALUES`, which may be too many for this store, and cannot be "
          "split into smaller "
          "batches with the same answer; say how with `MAP`, or use `--strategy updates`",
          rows);
    }
    throw;
  }
}

void Fetcher::warn_of_language_tags(const Table& table) {
  if (store_.target() != "virtuoso" || has_warned_) return;
  const auto has_tag = [](const Row& row) {
    return std::ranges::any_of(row, [](const Cell& cell) { return !cell.language.empty(); });
  };
  if (std::ranges::none_of(table.rows, has_tag) || has_warned_.exchange(true)) return;
  listener_(
      Warned{"rows with language tags go back to Virtuoso, which may lose a tag from "
             "`VALUES`, in `LANG` or in a join"});
}

Table Fetcher::select(const Select& select, const Tables& tables) {
  const Batches batches(select.slices, tables);
  std::vector<Table> answers = select.slices.empty()
                                   ? std::vector{select_whole(store_, select, tables)}
                                   : select_batches(select, batches);

  // A label names a blank node only within one answer.
  const auto with_blank_nodes =
      static_cast<std::size_t>(std::ranges::count_if(answers, &Table::has_blank_node));
  if (select.is_remote) remote_answers_with_blank_nodes_ += with_blank_nodes;
  if (remote_answers_with_blank_nodes_ > 1 || (with_blank_nodes > 1 && select.one_key)) {
    throw RunError(
        RunError::Cause::Input,
        "two answers of the store hold blank nodes, and there is no telling which are the same",
        "match all that passes through a blank node in one group of triples, or filter it out with "
        "`!isBlank(...)`");
  }
  if (with_blank_nodes > 1)
    return select_whole(store_, select, batches.tables_for(batches.all_keys()));

  Table whole{select.columns};
  for (Table& answer : answers) std::ranges::move(answer.rows, std::back_inserter(whole.rows));
  return whole;
}

std::vector<Table> Fetcher::select_batches(const Select& select, const Batches& batches) {
  const std::vector<Batches::Keys> runs = batches.split(select.one_key ? 1 : batching_.most_keys);
  std::vector<std::vector<Table>> answers(runs.size());
  std::atomic<std::size_t> next = 0;
  const auto work = [&](Store& store) {
    try {
      for (std::size_t i = next++; i < runs.size(); i = next++)
        answers[i] = select_batch(store, select, batches, runs[i]);
    } catch (...) {
      next = runs.size();
      throw;
    }
  };

  std::vector<std::future<void>> helpers;
  for (std::size_t job = 1; job < std::min(batching_.jobs, runs.size()); ++job) {
    if (other_connections_.size() < job) other_connections_.push_back(store_.another_connection());
    if (Store* other = other_connections_[job - 1].get())
      helpers.push_back(std::async(std::launch::async, work, std::ref(*other)));
  }
  work(store_);
  for (std::future<void>& helper : helpers) helper.get();

  std::vector<Table> all;
  for (std::vector<Table>& some : answers) std::ranges::move(some, std::back_inserter(all));
  return all;
}

std::vector<Table> Fetcher::select_batch(Store& store, const Select& select, const Batches& batches,
                                         Batches::Keys keys) {
  const Tables tables = batches.tables_for(keys);
  try {
    std::vector<Table> answers;
    answers.push_back(select_whole(store, select, tables));
    return answers;
  } catch (const RunError& error) {
    if (error.cause != RunError::Cause::Refused || keys.size() < 2 ||
        rows_in(select.query, tables) < kRowsWorthBlaming)
      throw;
  }
  std::vector<Table> answers = select_batch(store, select, batches, keys.first(keys.size() / 2));
  std::ranges::move(select_batch(store, select, batches, keys.subspan(keys.size() / 2)),
                    std::back_inserter(answers));
  return answers;
}

Table Fetcher::select_whole(Store& store, const Select& select, const Tables& tables) {
  Table table = std::get<Table>(ask(store, select.query, Form::Rows, tables));
  if (table.is_capped) table = select_in_pages(store, select, tables, table.rows.size());
  restore_digits(table, select.exact);
  return with_columns(std::move(table), select.columns);
}

Table Fetcher::select_in_pages(Store& store, const Select& select, const Tables& tables,
                               std::size_t page_size) {
  if (select.pages.empty() || page_size == 0) {
    throw RunError(RunError::Cause::Refused,
                   fmt::format("the store cut its answer off after {} rows", page_size),
                   "raise its limit, or compile for its `--target`; a query that may give other "
                   "rows each time is read in pages only once `LET` has stored it");
  }
  Table whole;
  for (bool is_full = true; is_full;) {
    QueryText page_query = select.pages;
    page_query.emplace_back(fmt::format("OFFSET {} LIMIT {}", whole.rows.size(), page_size));
    Table page = std::get<Table>(ask(store, page_query, Form::Rows, tables));
    is_full = page.rows.size() >= page_size || (page.is_capped && !page.rows.empty());
    whole.columns = page.columns;
    std::ranges::move(page.rows, std::back_inserter(whole.rows));
  }
  return whole;
}

}  // namespace sparqal::runtime
