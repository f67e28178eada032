#include <fmt/core.h>

#include <cctype>

#include "compiler/analysis/flow.hpp"
#include "compiler/expand/graphs/graphs.hpp"
#include "compiler/syntax/active_graph.hpp"
#include "compiler/syntax/graphs.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

/// `reach` for `http://example.org/reach`.
std::string stem_of_graph(const std::string& name) {
  std::string stem = name.substr(name.find_last_of("/#:") + 1);
  std::ranges::replace_if(
      stem, [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
  return stem.empty() || std::isalpha(static_cast<unsigned char>(stem[0])) == 0 ? "graph" + stem
                                                                                : stem;
}

class GraphNamer {
 public:
  explicit GraphNamer(Block& block) : is_recursive_(contains<Recursion>(block)) {
    NameSupply names = table_names(block);
    each<Statement>(block, [&](Statement& statement) {
      for (std::string* table : written_graphs(statement)) {
        const std::string name = table->substr(1, table->size() - 2);
        const auto [entry, is_new] = graphs_.try_emplace(name);
        if (is_new) {
          entry->second = {names.fresh(stem_of_graph(name)), is<Recursion>(statement)};
        }
        *table = entry->second.table;
      }
    });
  }

  void redirect_reads(Block& block) const {
    each_query(block, [&](Query& query) { redirect_reads(query); });
    each<Fixpoint>(block, [&](Fixpoint& fixpoint) {
      std::string& table = fixpoint.rows.table;
      if (!table.starts_with('<')) return;
      table = graphs_.at(table.substr(1, table.size() - 2)).table;
    });
  }

  /// `ready` has the graphs that statements before the block have given a value.
  void start_and_end(Block& block, Names ready) const {
    Block starts;
    const auto need = [&](const std::string& table, Span span) {
      for (const auto& [name, graph] : graphs_) {
        if (graph.table != table || graph.is_recursive || !ready.insert(table).second) continue;
        const Query nothing{.form = Query::Form::Construct};
        starts.push_back({Assign{table, is_kept(name) ? copy_of_graph(iri(name)) : nothing}, span});
      }
    };
    walk<Statement>(block, [&](Statement& statement) {
      note_reads(statement, need);
      for (const std::string* table : written_graphs(statement)) ready.insert(*table);
      if (is_shortcut(statement)) return false;
      // What an `IF` does not assign after all keeps its value.
      if (is<Branch>(statement)) {
        each<Statement>(statement, [&](Statement& inner) {
          for (const std::string* table : written_graphs(inner)) need(*table, statement.span);
        });
      }
      return true;
    });
    // What a loop's test reads, its body has had the chance to assign.
    each<Loop>(block, [&](const Loop& loop) {
      each<Term>(loop.until, [&](const Term& term) {
        if (term.is(Term::Kind::Scratch)) need(term.text, loop.until_span);
      });
    });

    if (Branch* branch = as<Branch>(block.back())) {
      start_and_end(branch->then, ready);
      start_and_end(branch->otherwise, ready);
    } else {
      for (const auto& [name, graph] : graphs_) {
        if (!is_kept(name) || !ready.contains(graph.table)) continue;
        as<Return>(block.back())->keeps.push_back({name, copy_of_graph(scratch(graph.table))});
      }
    }
    block.insert(block.begin(), starts.begin(), starts.end());
  }

 private:
  struct Written {
    std::string table;
    bool is_recursive = false;
  };

  static void note_reads(Statement& statement,
                         const std::function<void(const std::string&, Span)>& need) {
    if (const Loop* loop = as<Loop>(statement)) {
      if (const auto* fixpoint = std::get_if<Fixpoint>(&loop->until))
        need(fixpoint->rows.table, statement.span);
      return;
    }
    each_own_query(statement, [&](const Query& query) {
      each<Term>(query, [&](const Term& term) {
        if (term.is(Term::Kind::Scratch)) need(term.text, statement.span);
      });
    });
    const Assign* assign = as<Assign>(statement);
    if (is<Swap>(statement) || (assign != nullptr && assign->mode != Assign::Mode::Replace)) {
      for (const std::string* table : written_graphs(statement)) need(*table, statement.span);
    }
  }

  [[nodiscard]] bool is_kept(const std::string& name) const {
    return !graphs_.at(name).is_recursive && !name.starts_with(kScratchNamespace);
  }

  void redirect(Term& name) const {
    if (!name.is(Term::Kind::Iri)) return;
    if (const auto found = graphs_.find(name.text); found != graphs_.end()) {
      name = {Term::Kind::Scratch, found->second.table, "", name.span};
    } else if (name.text == std::string(kScratchNamespace) + "no-graph") {
      name = scratch("no-graph");

    } else if (is_recursive_ && name.text.ends_with("/Quad.defaultGraphIRI")) {
      name = iri(std::string(kDefaultGraphName));  // As that paper's listings spell it.
    }
  }

  void redirect_reads(Query& query) const {
    Dataset& dataset = query.dataset;
    const Dataset written = dataset;
    each<Term>(dataset, [&](Term& name) { redirect(name); });
    if (is_recursive_ && !dataset.empty() && dataset.defaults.empty()) {
      dataset.defaults.push_back(iri(std::string(kDefaultGraphName)));
    }
    each_local_group(query, [&](Group& group, bool /*in_default_graph*/) {
      for (Element& element : group.elements) {
        Graph* graph = as<Graph>(element);
        if (graph == nullptr) continue;
        redirect(graph->name);
        if (is_recursive_ && !dataset.empty() && graph->name.is(Term::Kind::Scratch))
          dataset.named.push_back(graph->name);
        if (graph->name.is_variable()) element = over_all_graphs(*graph, written);
      }
    });
  }

  /// `GRAPH ?g` sees the new value of a graph that the source writes, and never the stored one.
  [[nodiscard]] Element over_all_graphs(const Graph& graph, const Dataset& dataset) const {
    std::vector<Group> branches{group_of(graph)};
    for (const auto& [name, written] : graphs_) {
      if (!name.starts_with(kScratchNamespace))
        append(branches[0], Filter{operation("!=", graph.name, iri(name))});
      if (dataset.empty() ? !is_kept(name) : !has(dataset.named, iri(name))) continue;
      branches.push_back(group_of(Graph{scratch(written.table), graph.pattern},
                                  Values{{graph.name}, {{iri(name)}}}));
    }
    return {union_of(std::move(branches))};
  }

  bool is_recursive_;
  std::map<std::string, Written> graphs_;
};

}  // namespace

void name_graphs(Block& block) {
  if (!writes_graphs(block)) return;
  const GraphNamer namer(block);
  namer.redirect_reads(block);
  namer.start_and_end(block, {});
}

}  // namespace sparqal
