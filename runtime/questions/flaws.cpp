#include "runtime/questions/flaws.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "runtime/questions/questions.hpp"
#include "runtime/requests.hpp"

namespace sparqal::runtime {
namespace {

using Topic = Flaw::Topic;

Flaw without_named_graphs() {
  return {Topic::NamedGraphs, "this store has no named graphs", "use a store of quads"};
}

Flaw with_garbled_text() {
  return {Topic::Text, "text outside ASCII does not reach this store, or come back, whole",
          "set the store, and any proxy before it, to UTF-8"};
}

}  // namespace

Replies::Replies(const Answer& answer, std::string graph, const Watchdog& watchdog)
    : graph_(std::move(graph)) {
  with_columns(std::get<Solutions>(answer).rows, questions::kColumns)
      ->for_each(watchdog, [&](Row row) {
        replies_.push_back({std::string(row[0].text), std::string(row[1].text),
                            std::string(row[2].text), std::string(row[3].text)});
      });
}

std::vector<Replies::Reply> Replies::about(std::string_view topic) const {
  std::vector<Reply> found = replies_;
  std::erase_if(found, [&](const Reply& reply) { return reply.about != topic; });
  return found;
}

bool Replies::keeps_graphs_apart() const {
  return !about(questions::kWritten).empty() && about(questions::kElsewhere).empty();
}

bool Replies::queries_see_union() const {
  return std::ranges::count(about(questions::kInDefault), graph_, &Reply::predicate) > 0;
}

bool Replies::wrote_to_default_graph() const {
  return !keeps_graphs_apart() && queries_see_union();
}

bool Replies::has_whole_text(std::string_view topic) const {
  // The length shows a fault on the way in that the way out undoes.
  const std::vector<Reply> found = about(topic);
  return !found.empty() && found[0].object == questions::kText &&
         found[0].predicate == questions::kTextLength;
}

Flaw Replies::lack_of_graphs() const {
  if (queries_see_union() || !about(questions::kElsewhere).empty()) return without_named_graphs();
  return {Topic::NamedGraphs,
          "the store accepted this run's updates, but its queries do not see them",
          "`--endpoint` and `--update-endpoint` must be one dataset, with named graphs"};
}

std::optional<Flaw> Replies::split_default_graph() const {
  const bool updates_see_union =
      std::ranges::count(about(questions::kWritten), questions::union_seen_by_update(graph_),
                         &Reply::subject) > 0;
  if (updates_see_union == queries_see_union()) return std::nullopt;
  return Flaw{Topic::DefaultGraph,
              fmt::format("this store's default graph is the union of all graphs for {}",
                          updates_see_union ? "updates, but not for queries"
                                            : "queries, but not for updates"),
              "set both services alike, or name the data with `--default-graph`"};
}

std::optional<Flaw> Replies::inference(const Needs& needs) const {
  const auto is_looked_for = [&](const Reply& triple) {
    return std::ranges::any_of(needs.patterns, [&](const Needs::Pattern& pattern) {
      // Where the question's own term stands, a run's would have a term of the data.
      return (pattern.first.empty() || pattern.first == triple.predicate) &&
             (pattern.second.empty() || pattern.second == triple.object || triple.object == graph_);
    });
  };
  for (const Reply& reply : replies_) {
    const bool is_in_scratch = reply.about == questions::kInScratch;
    const bool is_seen =
        is_in_scratch || (reply.about == questions::kInDefault && is_looked_for(reply));
    if (!is_seen || reply.predicate == graph_) continue;
    return Flaw{Topic::Inference,
                fmt::format("this store infers triples from scratch data, which show in {}",
                            is_in_scratch ? "scratch graphs" : "the default graph"),
                is_in_scratch ? "turn inference off"
                              : "turn inference off, or name the data with `--default-graph`"};
  }
  return std::nullopt;
}

/// An update that was sent twice has made more nodes, but none with both numbers.
bool Replies::shares_nodes() const {
  std::map<std::string, int> numbers_of_node;
  for (const Reply& reply : about(questions::kWritten)) {
    if (reply.object == "1" || reply.object == "2") ++numbers_of_node[reply.subject];
  }
  return numbers_of_node.size() < 2 ||
         std::ranges::any_of(numbers_of_node, [](const auto& node) { return node.second > 1; });
}

std::vector<Flaw> Replies::flaws(const Needs& needs) const {
  if (!keeps_graphs_apart()) return {lack_of_graphs()};
  std::vector<Flaw> found;
  const auto add = [&](const std::optional<Flaw>& flaw) {
    if (flaw) found.push_back(*flaw);
  };
  if (needs.updates_read_default_graph) add(split_default_graph());
  add(inference(needs));
  if (needs.updates_make_nodes && shares_nodes())
    add(Flaw{Topic::InsertedNodes, "this store's updates give all rows the same blank node"});
  if (needs.updates_have_wide_text &&
      !(has_whole_text(questions::kStoredText) && has_whole_text(questions::kAskedText)))
    add(with_garbled_text());
  return found;
}

Flaw ask_why_refused(const RunError& refusal, Store& store, const std::string& graph,
                     const Watchdog& watchdog) {
  try {
    store.query(requests::has_triples(graph), Form::Boolean, watchdog);
  } catch (const RunError& error) {
    if (error.cause != RunError::Cause::Refused) throw;
    return without_named_graphs();
  }
  return {Topic::Updates, refusal.what(),
          refusal.hint + (refusal.hint.empty() ? "" : "; else ") +
              "the endpoint is read-only: use `--strategy values`, which sends no update, or name "
              "another with `--update-endpoint`"};
}

void need_function(const XPathFunction& function, Store& store, const Watchdog& watchdog) {
  try {
    if (std::get<bool>(store.query(questions::has_function(function), Form::Boolean, watchdog)))
      return;
  } catch (const RunError& error) {
    if (error.cause != RunError::Cause::Refused) throw;
    // A store that refuses any query, as for want of a log-in, says so here.
    store.query(questions::anything(), Form::Boolean, watchdog);
  }
  throw RunError(RunError::Cause::Input,
                 fmt::format("this store lacks <{}>, which the plan calls for `{}`", function.iri,
                             function.name),
                 "compile for the store's own target, or run the source with `--read-from`");
}

std::optional<Flaw> ask_about_text(Store& store, const Watchdog& watchdog) {
  const Replies replies(store.query(questions::text_alone(), Form::Rows, watchdog), "", watchdog);
  if (replies.has_whole_text(questions::kAskedText)) return std::nullopt;
  return with_garbled_text();
}

std::optional<Flaw> ask_about_constructed_nodes(Store& store, const Watchdog& watchdog) {
  const Answer answer = store.query(questions::constructed_nodes(), Form::Graph, watchdog);
  std::set<std::string> nodes;
  std::get<Triples>(answer).rows->for_each(watchdog, [&](Row row) { nodes.emplace(row[0].text); });
  if (nodes.size() == 2) return std::nullopt;
  return Flaw{Topic::ConstructedNodes,
              "this store's `CONSTRUCT` gives all rows the same blank node",
              "make the node in the pattern, with `BIND(BNODE() AS ?node)`"};
}

}  // namespace sparqal::runtime
