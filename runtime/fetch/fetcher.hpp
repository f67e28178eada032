// Asks one store the queries of a plan: with rows in their holes, in batches, and in pages.
#pragma once

#include <atomic>

#include "runtime/events.hpp"
#include "runtime/fetch/batches.hpp"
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

 private:
  Answer ask(Store& store, const QueryText& query, Form form, const Tables& tables);
  SharedRows select_whole(Store& store, const Select& select, const Tables& tables);
  SharedRows select_in_pages(Store& store, const Select& select, const Tables& tables,
                             std::size_t page_size);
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
  std::size_t remote_answers_with_blank_nodes_ = 0;
};

}  // namespace sparqal::runtime
