// Asks one store the queries of a plan: with rows in their holes, in batches, and in pages.
#pragma once

#include <atomic>

#include "runtime/events.hpp"
#include "runtime/fetch/batches.hpp"
#include "runtime/fetch/pages.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::runtime {

struct Batching {
  std::size_t most_keys = 1000;
  std::size_t jobs = 1;
};

class Fetcher {
 public:
  /// `prologue` goes in front of each query, as it stands at the time.
  Fetcher(Store& store, const std::string& prologue, Batching batching, const Watchdog& watchdog,
          const Listener& listener)
      : store_(store),
        prologue_(prologue),
        batching_(batching),
        watchdog_(watchdog),
        listener_(listener) {}

  Answer ask(const QueryText& query, Form form, const Tables& tables) {
    return ask(store_, query, form, tables);
  }
  SharedRows select(const Select& select, const Tables& tables);

  /// The number of rows, or `limit` if there are more. Nothing if the store fails to tell.
  std::optional<std::size_t> count(const Select& select, std::size_t limit, const Tables& tables);
  /// For rows that can be had in another way. Null if the store fails, gives another number than
  /// `size`, would have to sort pages, or gives a blank node, which no later answer could then
  /// have.
  SharedRows try_select(const Select& select, std::size_t size, const Tables& tables);

  [[nodiscard]] bool has_read_blank_nodes() const { return remote_answers_with_blank_nodes_ > 0; }

 private:
  Answer ask(Store& store, const QueryText& query, Form form, const Tables& tables);
  SharedRows select_whole(Store& store, const Select& select, const Tables& tables);
  Solutions first_answer(Store& store, const Select& select, const Tables& tables);
  AskRows page_asker(Store& store, const Tables& tables);
  /// One answer for each request that it took.
  std::vector<SharedRows> select_batch(Store& store, const Select& select, const Batches& batches,
                                       Batches::Keys keys);
  std::vector<SharedRows> select_batches(const Select& select, const Batches& batches);
  void warn_of_language_tags(const Rows& rows);

  Store& store_;
  const std::string& prologue_;
  Batching batching_;
  const Watchdog& watchdog_;
  const Listener& listener_;
  std::vector<std::unique_ptr<Store>> other_connections_;
  std::atomic<bool> has_warned_ = false;
  std::atomic<bool> reads_tsv_ = true;
  std::size_t remote_answers_with_blank_nodes_ = 0;
};

}  // namespace sparqal::runtime
