#include "runtime/scratch/session.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "runtime/errors.hpp"
#include "runtime/questions/questions.hpp"
#include "runtime/requests.hpp"
#include "runtime/scratch/insert_rows.hpp"
#include "runtime/scratch/leftovers.hpp"

namespace sparqal::runtime {

Session::Session(const Plan& plan, Store& store, const Watchdog& watchdog,
                 std::string scratch_namespace)
    : plan_(plan),
      store_(store),
      watchdog_(watchdog),
      namespace_(std::move(scratch_namespace)),
      scratch_(plan.scratch) {
  prologue_ = requests::prologue(plan_, scratch_, namespace_);
}

void Session::swap(const Swap& swap) {
  std::swap(scratch_.at(swap.first), scratch_.at(swap.second));
  prologue_ = requests::prologue(plan_, scratch_, namespace_);
}

/// No plan has a graph of this name, since no local name starts with a hyphen.
std::string Session::witness() const { return namespace_ + "-witness"; }

std::vector<Flaw> Session::examine(const Needs& needs) {
  traces_ = Traces::Questions;
  try {
    store_.update(questions::update(witness(), needs), true, watchdog_);
  } catch (const RunError& error) {
    if (error.cause != RunError::Cause::Refused || retract_questions()) throw;
    return {ask_why_refused(error, store_, witness(), watchdog_)};
  }
  const Replies replies(store_.query(questions::query(witness(), needs), Form::Rows, watchdog_),
                        witness(), watchdog_);
  if (replies.keeps_graphs_apart()) traces_ = Traces::Graphs;
  if (replies.wrote_to_default_graph()) traces_ = Traces::QuestionsInDefaultGraph;
  return replies.flaws(needs);
}

bool Session::retract_questions() {
  bool is_taken = true;
  try {
    clean_up(watchdog_, false);
  } catch (const RunError& error) {
    if (error.cause != RunError::Cause::Refused) throw;
    is_taken = false;
  }
  traces_ = Traces::None;
  return is_taken;
}

std::optional<std::size_t> Session::update(const Update& update) {
  return updates_.send(update.pragma + prologue_, update);
}

std::size_t Session::insert(const Insert& insert, const SharedRows& rows) {
  return insert_rows(store_, prologue_, insert, rows, watchdog_);
}

void Session::drop(const std::string& name) { update({requests::drop(scratch_iri(name))}); }

SharedRows Session::triples_of(const std::string& name) {
  const std::string query = requests::triples_of(scratch_iri(name));
  return std::get<Solutions>(store_.query(query, Form::Rows, watchdog_)).rows;
}

bool Session::has_triples(const std::string& graph) {
  return std::get<bool>(store_.query(requests::has_triples(graph), Form::Boolean, watchdog_));
}

std::string Session::scratch_iri(const std::string& name) const {
  const std::size_t local = name.find(':') + 1;
  const auto prefix = scratch_.find(name.substr(0, local));
  return prefix == scratch_.end() ? name : namespace_ + prefix->second + name.substr(local);
}

std::map<std::string, std::string> Session::scratch_graphs(const Watchdog& watchdog) {
  std::map<std::string, std::string> graphs;
  if (traces_ != Traces::Graphs) return graphs;
  for (const Leftover& leftover : find_leftovers(store_, watchdog)) {
    if (!leftover.graph.starts_with(namespace_) || leftover.graph == witness()) continue;
    std::string name = leftover.graph.substr(namespace_.size());
    const auto swapped = std::ranges::find(scratch_, name, &Prefixes::value_type::second);
    graphs[swapped != scratch_.end() ? plan_.scratch.at(swapped->first) : name] = leftover.graph;
  }
  return graphs;
}

void Session::verify_writes() {
  if (traces_ != Traces::Graphs || has_triples(witness())) return;
  throw RunError(RunError::Cause::Unreachable,
                 "the store accepted this run's updates, but its queries do not see them",
                 "`--endpoint` and `--update-endpoint` must be one dataset, which nothing empties "
                 "during the run");
}

void Session::clean_up(const Watchdog& watchdog, bool spares_ready_graphs) {
  if (traces_ == Traces::None) return;
  if (traces_ != Traces::Graphs) {
    store_.update(questions::retraction(witness(), traces_ == Traces::QuestionsInDefaultGraph),
                  true, watchdog);
    return;
  }
  std::string drops = requests::drop(witness());
  for (const auto& part :
       {plan_.cleanup, spares_ready_graphs ? std::nullopt : plan_.cleanup_kept}) {
    if (part) drops = requests::then(std::move(drops), part->text);
  }
  store_.update(prologue_ + drops, true, watchdog);
  traces_ = Traces::None;
}

Warned Session::warning_of_leftovers(const RunError& failure) const {
  return {fmt::format("could not clean up: {}\nhint: `sparqal --clean` drops the graphs under <{}>",
                      failure.what(), namespace_)};
}

}  // namespace sparqal::runtime
