#include "emit/sparql/plan/plan.hpp"

#include <fmt/core.h>

#include "compiler/analysis/flow.hpp"
#include "compiler/syntax/graphs.hpp"
#include "compiler/syntax/vocabulary/sorting.hpp"
#include "emit/print/text.hpp"
#include "emit/sparql/plan/directives.hpp"
#include "emit/sparql/plan/head.hpp"
#include "emit/sparql/plan/nesting.hpp"
#include "emit/sparql/plan/parts.hpp"
#include "emit/sparql/plan/plan_text.hpp"
#include "emit/sparql/plan/requests.hpp"
#include "emit/sparql/steps/plain.hpp"
#include "emit/sparql/unfold/unfold.hpp"

namespace sparqal::emit {
namespace {

/// Whether a pattern that is fetched whole is followed by the keys for which it may be instead.
bool is_choice(const Statement& first, const Statement& second) {
  const auto has_route = [](const Statement& statement, Assign::Route route) {
    return is<Assign>(statement) && as<Assign>(statement)->route == route;
  };
  return has_route(first, Assign::Route::Inward) && has_route(second, Assign::Route::Outward);
}

class PlanPrinter {
 public:
  PlanPrinter(const Block& block, const Prologue& prologue, const Source& source,
              const SparqlOptions& options)
      : body_(block),
        source_(source),
        target_(options.target),
        is_split_(options.strategy == Strategy::Remote),
        plan_(prologue, source, options.target, is_split_),
        table_names_(table_names(body_)) {
    each<Swap>(body_, [&](const Swap& swap) {
      plan_.printer.declare_graph(swap.first);
      plan_.printer.declare_graph(swap.second);
    });
  }

  std::string print(const Settings& settings) {
    print(body_);
    print_cleanup();
    if (sorts(body_)) plan_.features.insert("sorting");
    return head_of(plan_, source_, target_, settings) + plan_.text + directive({"end"});
  }

 private:
  void print(std::span<const Statement> block) {
    while (!block.empty()) {
      if (is_update(block.front())) {
        const Request request = next_request(block, target_);
        print(request);
        block = block.subspan(request.updates.size());
      } else {
        std::visit([&](const auto& node) { print(node, block.front().span); }, block.front().node);
        if (block.size() > 1 && is_choice(block[0], block[1])) plan_.add({"or-by-key"});
        block = block.subspan(1);
      }
    }
  }

  void print(const Request& request) {
    const auto writes_nothing = [](const Statement& update) {
      const Assign* assign = as<Assign>(update);
      return assign != nullptr && assign->mode != Assign::Mode::Replace &&
             assign->query.constructed.empty();
    };
    if (std::ranges::all_of(request.updates, writes_nothing)) return;
    const auto first = std::ranges::find_if(request.updates, kIs<Assign>);
    if (target_.needs_service_first && contains<Service>(request.updates.front()) &&
        as<Assign>(*first)->mode == Assign::Mode::Replace) {
      Block apart{{Drop{as<Assign>(*first)->table}, first->span}, *first};
      as<Assign>(apart[1])->mode = Assign::Mode::Append;
      print(Request{std::span(apart).first(1)});
      return print(Request{std::span(apart).last(1), false});
    }
    Words words{"update",
                plan_.at(first != request.updates.end() ? first->span : request.updates[0].span)};
    if (!request.is_repeatable) words.emplace_back("once");
    if (may_fail(request.updates.front())) {
      words.emplace_back("may-fail");
      plan_.features.insert("may-fail");
    }
    if (!is_split_ && !target_.keeps_join_order.empty() &&
        contains<Group>(request.updates, is_wide)) {
      words.insert(words.end(), {"pragma", std::string(target_.keeps_join_order)});
      plan_.features.insert("pragma");
    }
    plan_.start_update(words);
    for (const Statement& statement : request.updates) {
      if (const Drop* drop = as<Drop>(statement)) {
        plan_.add_sparql(plan_.drop_graph(drop->table) + " ;");
      } else {
        plan_.add_comment(statement.span);
        plan_.add_update(*as<Assign>(statement), part_variables(statement, target_));
      }
    }
  }

  /// An assignment whose rows pass through the runner.
  void print(const Assign& assign, Span span) {
    plan_.features.insert("tables");
    if (assign.is_of_graph()) return print_insert(assign, span);
    plan_.add_gap();
    plan_.add_comment(span);
    if (assign.route == Assign::Route::Inward && assign.only_new) {
      plan_.features.insert("whole");
      return print_fetch("fetch-whole", assign, span);
    }
    print_fetch("fetch", assign, span);
    if (assign.mapping) plan_.add({"one-key"}, "batches");
    if (assign.only_new) plan_.add({"only-new"}, "remote");
  }

  void print_fetch(const char* name, const Assign& assign, Span span) {
    const bool is_inward = assign.route == Assign::Route::Inward;
    const Columns columns = columns_of(assign.query);
    plan_.add_select({name, plan_.at(span), assign.table}, assign.query, columns, is_inward);
    if (is_inward && !columns.empty() && can_nest(assign.query)) plan_.add({"nests"}, "nests");
  }

  /// VALUES cannot hold blank nodes, so the runner writes these rows as triples itself.
  void print_insert(const Assign& assign, Span span) {
    const Block drop{{Drop{assign.table}, span}};
    if (assign.mode == Assign::Mode::Replace) print(Request{drop});
    plan_.graphs.insert(assign.table);
    Words words{"insert", plan_.at(span), sole<Read>(assign.query.where)->table,
                plan_.printer.print(scratch(assign.table))};
    for (const Triple& cell : assign.query.constructed) {
      words.insert(words.end(),
                   {plan_.printer.print(cell.path.step), plan_.printer.print(cell.object)});
    }
    plan_.add(words, "remote");
  }

  void print(const Loop& loop, Span span) {
    Words words{"loop", plan_.at(span)};
    if (const std::optional<std::uint64_t> most = loop.bound())
      words.push_back(std::to_string(*most));
    plan_.text += "\n";
    plan_.add(words, "loop");
    const auto* fixpoint = std::get_if<Fixpoint>(&loop.until);
    if (fixpoint != nullptr) plan_.add({"copy", fixpoint->rows.table, fixpoint->saved_in});
    ++plan_.depth;
    print(loop.body);
    if (!std::holds_alternative<Times>(loop.until)) plan_.add_comment(loop.until_span);
    --plan_.depth;
    if (fixpoint != nullptr)
      plan_.add(
          {"exit-if-same", plan_.at(loop.until_span), fixpoint->rows.table, fixpoint->saved_in});
    if (const auto* test = std::get_if<Ask>(&loop.until)) print_exit(*test, loop.until_span);
    plan_.add({"end"});
  }

  void print(const Exit& exit, Span span) {
    plan_.add_comment(span);
    print_exit(exit.condition, span);
  }

  void print_exit(const Ask& test, Span span) {
    plan_.add_query({test.expected ? "exit-if" : "exit-unless", plan_.at(span)}, test.query);
  }

  void print(const Branch& branch, Span span) {
    plan_.features.insert("branch");
    const bool is_whole_run = contains<Return>(branch);
    if (is_whole_run) {
      plan_.text +=
          "\n# The first steps below are faster, but right only where this test allows them.\n";
    } else if (!branch.remark.empty()) {
      plan_.text += fmt::format("\n# {}\n", branch.remark);
    } else {
      plan_.add_gap();
      plan_.add_comment(span);
    }
    plan_.add_query({branch.condition.expected ? "if" : "unless", plan_.at(span)},
                    branch.condition.query);
    // The two halves of a whole run are not indented.
    const std::size_t indent = is_whole_run ? 0 : 1;
    plan_.depth += indent;
    print(branch.then);
    if (!branch.otherwise.empty()) {
      plan_.add_gap();
      plan_.add({"else"});
      print(branch.otherwise);
    }
    plan_.depth -= indent;
    plan_.add({"end"});
  }

  void print(const Swap& swap, Span /*span*/) {
    plan_.graphs.insert({swap.first, swap.second});
    plan_.add(
        {"swap", plan_.printer.declare_graph(swap.first), plan_.printer.declare_graph(swap.second)},
        "swap");
  }

  void print(const Refuse& refuse, Span span) {
    plan_.features.insert("refuse");
    plan_.add_query(
        {refuse.condition.expected ? "refuse-if" : "refuse-unless", plan_.at(span), refuse.message},
        refuse.condition.query);
  }

  void print(const Watch& watch, Span span) {
    const char* purpose = watch.purpose == Watch::Purpose::Show    ? "show"
                          : watch.purpose == Watch::Purpose::Count ? "count"
                                                                   : "state";
    plan_.features.insert("watch");
    const Columns columns = columns_of(watch.query);
    if (watch.purpose == Watch::Purpose::State) plan_.add_comment(span);
    if (const Read* table = sole<Read>(watch.query.where)) {
      return plan_.add(with_variables(
          {"watch-table", plan_.at(span), purpose, watch.name, table->table}, columns));
    }
    plan_.add_select({"watch", plan_.at(span), purpose, watch.name}, watch.query, columns);
  }

  void print(const Drop& /*drop*/, Span /*span*/) {}            // Part of a request.
  void print(const Recursion& /*recursion*/, Span /*span*/) {}  // Rewritten as a loop.
  void print(const Invocation& /*call*/, Span /*span*/) {}      // Replaced by the procedure.

  void print(const Return& result, Span span) {
    plan_.text += "\n";
    if (result.is_silent) plan_.add({"result", plan_.at(span), "none"}, "keep");
    else print_final_query(result, span);
    for (const Keep& keep : result.keeps) print(keep, span);
  }

  void print_final_query(const Return& result, Span span) {
    const Query& query = result.query;
    plan_.add_comment(span);
    if (query.form != Query::Form::Select) {
      plan_.add_query(
          {"result", plan_.at(span), query.form == Query::Form::Ask ? "boolean" : "graph"}, query);
      if (result.is_remote) plan_.add({"remote"}, "remote");
      return;
    }
    Columns columns = columns_of(query);
    if (const Read* table = result.keeps_order ? sole<Read>(query.where) : nullptr) {
      return plan_.add(with_variables({"result-table", plan_.at(span), table->table}, columns));
    }
    const bool may_be_unfinished =
        !plan_.graphs.empty() && std::erase(columns, kUnfinishedColumn) > 0;
    plan_.add_select({"result", plan_.at(span), "rows"}, query, columns, result.is_remote);
    if (may_be_unfinished)
      plan_.add(with_variables({"unfinished"}, {kUnfinishedColumn}), "unfinished");
  }

  /// The new triples are whole in a scratch graph before the user's graph is touched.
  void print(const Keep& keep, Span span) {
    const Graph* copied = sole<Graph>(keep.query.where);
    const bool is_ready = copied != nullptr && copied->name.is(Term::Kind::Scratch) &&
                          keep.query == copy_of_graph(copied->name);
    const Term ready = is_ready ? copied->name : scratch(table_names_.fresh("kept"));
    if (!is_ready) {
      plan_.start_update({"update", plan_.at(span)});
      plan_.add_update({ready.text, keep.query});
    }
    ready_graphs_.insert(ready.text);
    if (is_split_) plan_.features.insert({"remote", "write-back"});
    const Term graph = iri(keep.graph);
    const Query copy = copy_of_graph(ready);
    Printer& printer = plan_.printer;
    plan_.add({"keep", plan_.at(span), keep.graph, printer.print_graph_name(ready)}, "keep");
    const std::string drop = "DROP SILENT GRAPH " + printer.print(graph);
    const std::string insert = printer.print_template(copy.constructed, &graph);
    plan_.text +=
        attached(fmt::format("{} ;\nINSERT {}\nWHERE {}", drop, insert, printer.print(copy.where)));
  }

  void print_cleanup() {
    std::erase_if(plan_.graphs,
                  [&](const std::string& graph) { return ready_graphs_.contains(graph); });
    print_cleanup({"cleanup"}, plan_.graphs);
    print_cleanup({"cleanup-kept"}, ready_graphs_);
  }

  void print_cleanup(const Words& words, const Names& graphs) {
    if (graphs.empty()) return;
    Words drops;
    for (const std::string& graph : graphs) drops.push_back(plan_.drop_graph(graph));
    plan_.text += "\n";
    plan_.add(words);
    plan_.text += attached(joined(drops, " ;\n"));
  }

  const Block& body_;
  const Source& source_;
  const Target& target_;
  bool is_split_;  ///< The target has the data, and the embedded store the variables.
  PlanText plan_;
  NameSupply table_names_;
  Names ready_graphs_;
};

}  // namespace

std::string write_plan(const Block& block, const Prologue& prologue, const Source& source,
                       const SparqlOptions& options, const Settings& settings) {
  return PlanPrinter(block, prologue, source, options).print(settings);
}

}  // namespace sparqal::emit
