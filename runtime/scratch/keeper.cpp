#include "runtime/scratch/keeper.hpp"

#include <fmt/core.h>

namespace sparqal::runtime {

void Keeper::check(const Steps& steps) {
  for (const Step& step : steps) {
    if (const auto* keep = std::get_if<Keep>(&step.action)) check(*keep);
    if (const auto* branch = std::get_if<Branch>(&step.action)) {
      check(branch->then);
      check(branch->otherwise);
    }
  }
}

void Keeper::check(const Keep& keep) {
  if (may_overwrite_ || !session_.has_triples(keep.graph)) return;
  throw RunError(
      RunError::Cause::Usage,
      fmt::format("the graph <{}> has triples, which this run would replace", keep.graph),
      "give `--overwrite` to allow that, or name another graph");
}

std::map<std::string, std::string> Keeper::ready_graphs() const {
  std::map<std::string, std::string> graphs;
  for (const Keep* keep : pending_) graphs[keep->graph] = session_.scratch_iri(keep->ready);
  return graphs;
}

void Keeper::hand_over() {
  is_stranded_ = true;
  std::size_t done = 0;
  try {
    // Someone may have written to a graph since the run began.
    for (const Keep* keep : pending_) check(*keep);
    for (; done < pending_.size(); ++done) session_.update(pending_[done]->update);
  } catch (RunError& error) {
    error.hint.clear();
    for (; done < pending_.size(); ++done) {
      error.hint += fmt::format("the new triples of <{}> are kept in <{}>; ", pending_[done]->graph,
                                session_.scratch_iri(pending_[done]->ready));
    }
    error.hint += "copy them before any `sparqal --clean`";
    throw;
  }
  is_stranded_ = false;
}

}  // namespace sparqal::runtime
