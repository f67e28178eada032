#include "runtime/fetch/fetcher.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <future>
#include <utility>

#include "runtime/formats/blank_nodes.hpp"
#include "runtime/questions/flaws.hpp"
#include "runtime/requests.hpp"

namespace sparqal::runtime {
namespace {

/// A refusal of a query with fewer rows in it is unlikely to be about its size.
constexpr std::size_t kRowsWorthBlaming = 50;

std::size_t count_with_blank_nodes(const std::vector<SharedRows>& answers,
                                   const Watchdog& watchdog) {
  std::size_t count = 0;
  for (const SharedRows& answer : answers) {
    watchdog.check();
    bool found = false;
    answer->for_each(watchdog, [&](Row row) { found = found || has_blank_node(row); });
    if (found) ++count;
  }
  return count;
}

std::size_t rows_in(const QueryText& query, const Tables& tables) {
  std::size_t rows = 0;
  for (const auto& part : query) {
    if (const auto* hole = std::get_if<Hole>(&part)) rows += tables.get(hole->table)->size();
  }
  return rows;
}

/// For a request that the run can do without: a failure of the store's gives an empty value.
template <class Request>
auto unless_it_fails(Request request) -> decltype(request()) {
  try {
    return request();
  } catch (const Unfit&) {
    throw;
  } catch (const RunError& error) {
    if (error.cause != RunError::Cause::Refused && error.cause != RunError::Cause::Unreachable)
      throw;
    return {};
  }
}

}  // namespace

Answer Fetcher::ask(Store& store, const QueryText& query, Form form, const Tables& tables) {
  for (const auto& part : query) {
    if (const auto* hole = std::get_if<Hole>(&part))
      warn_of_language_tags(*tables.get(hole->table));
  }
  try {
    return store.query(requests::filled(prologue_, query, tables, store.traits(), watchdog_), form,
                       watchdog_);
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

void Fetcher::warn_of_language_tags(const Rows& rows) {
  const std::string_view warning = store_.traits().warning_for_language_tags;
  if (warning.empty() || has_warned_) return;
  bool has_tag = false;
  rows.for_each(watchdog_, [&](Row row) {
    for (const Cell& cell : row) has_tag = has_tag || !cell.language.empty();
  });
  if (!has_tag || has_warned_.exchange(true)) return;
  listener_(Warned{std::string(warning)});
}

SharedRows Fetcher::select(const Select& select, const Tables& tables) {
  if (select.slices.empty() && !select.is_remote) return select_whole(store_, select, tables);
  const Batches batches(select.slices, tables, watchdog_);
  std::vector<SharedRows> answers = select.slices.empty()
                                        ? std::vector{select_whole(store_, select, tables)}
                                        : select_batches(select, batches);

  // A label names a blank node only within one answer.
  const std::size_t with_blank_nodes = count_with_blank_nodes(answers, watchdog_);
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

  if (answers.size() == 1) return answers[0];
  auto whole = std::make_shared<Table>(select.columns);
  for (SharedRows& answer : answers) {
    watchdog_.check();
    whole->add_all(*std::exchange(answer, nullptr), watchdog_);
  }
  return whole;
}

std::vector<SharedRows> Fetcher::select_batches(const Select& select, const Batches& batches) {
  const std::vector<Batches::Keys> runs = batches.split(select.one_key ? 1 : batching_.most_keys);
  std::vector<std::vector<SharedRows>> answers(runs.size());
  std::atomic<std::size_t> next = 0;
  const auto work = [&](Store& store) {
    try {
      for (std::size_t i = next++; i < runs.size(); i = next++) {
        watchdog_.check();
        answers[i] = select_batch(store, select, batches, runs[i]);
      }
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

  std::vector<SharedRows> all;
  for (std::vector<SharedRows>& some : answers) std::ranges::move(some, std::back_inserter(all));
  return all;
}

std::vector<SharedRows> Fetcher::select_batch(Store& store, const Select& select,
                                              const Batches& batches, Batches::Keys keys) {
  const Tables tables = batches.tables_for(keys);
  try {
    return {select_whole(store, select, tables)};
  } catch (const RunError& error) {
    const bool may_be_too_large = error.cause == RunError::Cause::Refused &&
                                  rows_in(select.query, tables) >= kRowsWorthBlaming;
    if (keys.size() < 2 || !(may_be_too_large || error.is_time_out)) throw;
    if (error.is_time_out)
      listener_(Warned{
          fmt::format("the store ran out of time on {} keys; trying half as many", keys.size())});
  }
  std::vector<SharedRows> answers =
      select_batch(store, select, batches, keys.first(keys.size() / 2));
  std::ranges::move(select_batch(store, select, batches, keys.subspan(keys.size() / 2)),
                    std::back_inserter(answers));
  return answers;
}

std::optional<std::size_t> Fetcher::count(const Select& select, std::size_t limit,
                                          const Tables& tables) {
  return unless_it_fails([&]() -> std::optional<std::size_t> {
    const QueryText query = requests::count_up_to(select.query, limit);
    const SharedRows rows = std::get<Solutions>(ask(query, Form::Rows, tables)).rows;
    if (rows->size() != 1 || rows->columns().size() != 1) return std::nullopt;
    const std::string_view text = rows->read(0)[0].text;
    std::size_t count = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
    return error == std::errc() ? std::optional(count) : std::nullopt;
  });
}

SharedRows Fetcher::try_select(const Select& select, std::size_t size, const Tables& tables) {
  const SharedRows rows = unless_it_fails([&] {
    const auto [first, is_capped] = first_answer(store_, select, tables);
    if (!is_capped) return exact_rows(first, select);
    return read_unsorted_pages(select, first, page_asker(store_, tables), watchdog_);
  });
  const bool is_fit =
      rows && rows->size() == size && count_with_blank_nodes({rows}, watchdog_) == 0;
  return is_fit ? rows : nullptr;
}

SharedRows Fetcher::select_whole(Store& store, const Select& select, const Tables& tables) {
  const auto [first, is_capped] = first_answer(store, select, tables);
  if (!is_capped) return exact_rows(first, select);
  const AskRows ask_page = page_asker(store, tables);
  if (SharedRows rows = read_unsorted_pages(select, first, ask_page, watchdog_)) return rows;
  return read_sorted_pages(select, first->size(), ask_page, watchdog_);
}

Solutions Fetcher::first_answer(Store& store, const Select& select, const Tables& tables) {
  if (select.nests && select.exact.empty() && store.traits().writes_exact_tsv && reads_tsv_) {
    try {
      const QueryText query = requests::marked(select.query, select.columns);
      return std::get<Solutions>(ask(store, query, Form::MarkedRows, tables));
    } catch (const UnreadableRows&) {
      reads_tsv_ = false;
    }
  }
  return std::get<Solutions>(ask(store, select.query, Form::Rows, tables));
}

AskRows Fetcher::page_asker(Store& store, const Tables& tables) {
  return [this, &store, &tables](const QueryText& page) {
    return std::get<Solutions>(ask(store, page, Form::Rows, tables));
  };
}

}  // namespace sparqal::runtime
