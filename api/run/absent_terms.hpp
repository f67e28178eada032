// Why an answer may be empty: the data lacks a predicate or a class of the source, or has a
// value in another spelling.
#pragma once

#include "api/run/vocabulary.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::api {

/// `False` is the answer to an ASK, which may well be about just that lack.
enum class Emptiness { None, False, Empty };

Emptiness emptiness_of(const runtime::Answer& answer);

/// Asks the store a bounded number of small questions, for a few seconds at most. What it does not
/// answer is left out. After `False`, so is a word that is like none in the data.
std::vector<Diagnostic> find_absent_terms(const Vocabulary& vocabulary, Emptiness emptiness,
                                          runtime::Store& store, const std::string& default_graph,
                                          const runtime::Watchdog& watchdog);

}  // namespace sparqal::api
