#include "runtime/scratch/session.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "runtime/errors.hpp"
#include "runtime/fetch/tables.hpp"
#include "runtime/formats/write.hpp"
#include "runtime/scratch/leftovers.hpp"

namespace sparqal::runtime {

Session::Session(const Plan& plan, Store& store, const Watchdog& watchdog,
                 std::string scratch_namespace)
    : plan_(plan),
      store_(store),
      watchdog_(watchdog),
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
std::string Session::witness() const { return namespace_ + "-witness"; }

std::optional<std::size_t> Session::update(const Update& update) {
  std::string text = prologue_;
  if (!has_written_ && store_.is_shared())
    text += fmt::format("INSERT DATA {{ GRAPH <{0}> {{ <{0}> <{0}> <{0}> }} }} ;\n", witness());
  has_tried_to_write_ = true;
  const auto written = store_.update(text += update.text, update.is_repeatable, watchdog_);
  has_written_ = true;
  return written;
}

void Session::insert(const Insert& insert, const SharedRows& rows) {
  Columns columns;
  for (const auto& [predicate, value] : insert.cells)
    columns.push_back(value.starts_with('?') ? value.substr(1) : "");
  std::string text = fmt::format("INSERT DATA {{ GRAPH {} {{\n", insert.graph);
  const std::size_t empty_size = text.size();
  std::size_t number = 0;
  with_plain_labels(with_columns(rows, columns))->for_each(watchdog_, [&](Row row) {
    const std::string subject = fmt::format("_:r{} ", number++);
    for (std::size_t i = 0; i < row.size(); ++i) {
      const auto& [predicate, value] = insert.cells[i];
      const bool is_constant = columns[i].empty();
      if (!is_constant && row[i].kind == Cell::Kind::Unbound) continue;
      text.append(subject).append(predicate).append(" ");
      if (is_constant) text += value;
      else append_checked_term(text, row[i]);
      text += " .\n";
    }
  });
  if (text.size() > empty_size) update({std::move(text += "} }"), false});
}

bool Session::has_triples(const std::string& graph) {
  const std::string query =
      fmt::format("ASK {{ GRAPH {} {{ ?s ?p ?o }} }}", checked_term({Cell::Kind::Iri, graph}));
  return std::get<bool>(store_.query(query, Form::Boolean, watchdog_));
}

std::string Session::scratch_iri(const std::string& name) const {
  const std::size_t local = name.find(':') + 1;
  const auto prefix = scratch_.find(name.substr(0, local));
  return prefix == scratch_.end() ? name : namespace_ + prefix->second + name.substr(local);
}

std::map<std::string, std::string> Session::scratch_graphs(const Watchdog& watchdog) {
  std::map<std::string, std::string> graphs;
  if (!has_written_ || !store_.is_shared()) return graphs;
  for (const Leftover& leftover : find_leftovers(store_, watchdog)) {
    if (!leftover.graph.starts_with(namespace_) || leftover.graph == witness()) continue;
    std::string name = leftover.graph.substr(namespace_.size());
    const auto swapped = std::ranges::find(scratch_, name, &Prefixes::value_type::second);
    graphs[swapped != scratch_.end() ? plan_.scratch.at(swapped->first) : name] = leftover.graph;
  }
  return graphs;
}

void Session::verify_writes() {
  if (!has_written_ || !store_.is_shared() || has_triples(witness())) return;
  throw RunError(RunError::Cause::Unreachable,
                 "the store accepted this run's updates, but its queries do not see them",
                 "`--endpoint` and `--update-endpoint` must be one dataset, which nothing empties "
                 "during the run");
}

void Session::clean_up(const Watchdog& watchdog, bool spares_ready_graphs) {
  if (!has_tried_to_write_ || !store_.is_shared()) return;
  std::string drops = fmt::format("DROP SILENT GRAPH <{}>", witness());
  for (const auto& part :
       {plan_.cleanup, spares_ready_graphs ? std::nullopt : plan_.cleanup_kept}) {
    if (part) drops += " ;\n" + part->text;
  }
  store_.update(prologue_ + drops, true, watchdog);
}

}  // namespace sparqal::runtime
