#include "runtime/scratch/write_back.hpp"

#include <fmt/core.h>

#include "runtime/requests.hpp"
#include "runtime/scratch/parcels.hpp"

namespace sparqal::runtime {

WriteBack::WriteBack(const Plan& plan, Store& server, const Watchdog& watchdog,
                     std::string scratch_namespace)
    : plan_{.base = plan.base,
            .prefixes = plan.prefixes,
            .scratch = plan.scratch,
            .cleanup_kept = plan.cleanup_kept},
      watchdog_(watchdog),
      server_(server),
      session_(plan_, server, watchdog, std::move(scratch_namespace)) {}

void WriteBack::try_out(const Needs& needs) {
  // The triples are not known yet, and may have any text.
  needs_ = {.reads_scratch_as_data = needs.reads_scratch_as_data, .updates_have_wide_text = true};
  examine();
  session_.clean_up(watchdog_, false);
}

void WriteBack::examine() {
  std::vector<Flaw> flaws = session_.examine(needs_);
  if (flaws.empty()) return;
  Flaw& flaw = flaws.front();
  if (flaw.topic == Flaw::Topic::Updates) {
    flaw.remedy =
        "the result cannot be written back: log in as a user who may write, say where updates go "
        "with `--update-endpoint`, or print the graph, which needs no update";
  }
  throw Unfit(flaw);
}

void WriteBack::send(const Keep& keep, Session& home, bool may_be_stored_nodes) {
  const Parcels parcels = pack(home.triples_of(keep.ready), server_.traits(), watchdog_);
  if (may_be_stored_nodes && !parcels.with_blank_nodes.empty()) {
    throw RunError(
        RunError::Cause::Input,
        fmt::format("<{}> would get blank nodes that may be the store's own, which no update can "
                    "name",
                    keep.graph),
        "filter them out with `!isBlank(...)`, or use `--endpoint`");
  }
  if (!std::exchange(is_examined_, true)) examine();
  const std::string graph = session_.scratch_iri(keep.ready);
  for (const std::string& triples : parcels.plain)
    session_.update({requests::insert_data(graph, triples)});
  for (const std::string& triples : parcels.with_blank_nodes)
    session_.update({requests::insert_with_new_nodes(graph, triples), false});
}

}  // namespace sparqal::runtime
