#include "emit/plan/plan.hpp"

#include <fmt/core.h>

#include "compiler/analysis/effects.hpp"
#include "compiler/analysis/flow.hpp"
#include "compiler/lower/lower.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/plan/directives.hpp"
#include "emit/plan/requests.hpp"
#include "emit/print/printer.hpp"
#include "emit/print/statements.hpp"
#include "emit/print/text.hpp"

namespace sparqal::emit {
namespace {

/// The runner puts the namespace of its run in the place of this one.
constexpr const char* kRunNamespace = "urn:sparqal:run:";

using Words = std::vector<std::string>;

Words with_variables(Words words, const Columns& names) {
  for (const std::string& name : names) words.push_back("?" + name);
  return words;
}

/// The same rows in a total order, if they are the same each time. The order stands in a
/// sub-select, because Virtuoso refuses to sort more than 10,000 rows for an OFFSET.
std::optional<Query> in_fixed_order(Query query) {
  if (!is_deterministic(query, Shapes({}))) return std::nullopt;
  const Columns columns = columns_of(query);
  for (const std::string& column : columns) {
    if (!column.ends_with(kExactSuffix)) query.order_by.push_back({{variable(column)}});
  }
  const Dataset dataset = std::exchange(query.dataset, {});
  Query outer = select(columns, group_of(std::move(query)));
  outer.dataset = dataset;
  return outer;
}

class PlanPrinter {
 public:
  PlanPrinter(const Compilation& compilation, const Source& source, const Target& target)
      : body_(compilation.body),
        source_(source),
        target_(target),
        printer_(compilation.prologue, kRunNamespace),
        table_names_(table_names(body_)) {
    printer_.print_read = [&](const Read& read) { return values_hole(read); };
    each<Swap>(body_, [&](const Swap& swap) {
      printer_.declare_graph(swap.first);
      printer_.declare_graph(swap.second);
    });
  }

  std::string print(const Settings& settings) {
    print(body_);
    print_cleanup();

    std::string head = directive({"sparqal-plan", "1"});
    head += directive({"source", source_.name()});
    head += directive({"target", std::string(target_.name)});
    if (!features_.empty()) head += listing("features", {features_.begin(), features_.end()});
    for (const auto& [name, value] : settings) head += directive({"setting", name, value});
    if (!printer_.scratch_prefixes().empty())
      head += listing("scratch", printer_.scratch_prefixes());
    head += printer_.declarations();
    if (needs_runner()) {
      head += "\n" + directive({"skip"});
      head += "# Posted whole, this plan would run each step once. So it fails here instead.\n";
      head += "LOAD <urn:sparqal:run-this-plan-with-sparqal> ;\n";
    }
    return head + text_ + directive({"end"});
  }

 private:
  static std::string listing(const char* name, Words words) {
    words.insert(words.begin(), name);
    return directive(words);
  }

  [[nodiscard]] bool needs_runner() const {
    return features_.contains("loop") || features_.contains("branch") ||
           features_.contains("swap") || features_.contains("tables");
  }

  [[nodiscard]] std::string at(Span span) const {
    const Position position = source_.position(span);
    return fmt::format("{}:{}", position.line, position.column);
  }

  void add_sparql(const std::string& text) {
    text_ += indented(text, std::string(2 * depth_, ' ')) + "\n";
  }

  void add_comment(Span span) {
    std::string text = source_comment(span, source_);
    if (text != last_comment_) add_sparql(text);
    last_comment_ = std::move(text);
  }

  void add_query(const Words& words, const Query& query) {
    text_ += directive(words) + attached(printer_.print(query));
  }

  void print(std::span<const Statement> block) {
    while (!block.empty()) {
      const Assign* assign = as<Assign>(block.front());
      const bool is_fetch = assign != nullptr && assign->query.form == Query::Form::Select;
      if (is_update(block.front()) && !is_fetch) {
        const Request request = next_request(block);
        print(request);
        block = block.subspan(request.updates.size());
      } else {
        std::visit([&](const auto& node) { print(node, block.front().span); }, block.front().node);
        block = block.subspan(1);
      }
    }
  }

  void print(const Request& request) {
    const auto first = std::ranges::find_if(request.updates, kIs<Assign>);
    Words words{"update",
                at(first != request.updates.end() ? first->span : request.updates[0].span)};
    if (!request.is_repeatable) words.emplace_back("once");
    text_ += (depth_ == 0 ? "\n" : "") + directive(words);
    last_comment_.clear();
    if (!target_.update_pragma.empty()) add_pragma();
    for (const Statement& statement : request.updates) {
      if (const Drop* drop = as<Drop>(statement)) {
        add_sparql(drop_graph(drop->table) + " ;");
      } else {
        add_comment(statement.span);
        print_update(*as<Assign>(statement));
      }
    }
  }

  /// No SPARQL parser but the store's own takes it, so it stands in a directive.
  void add_pragma() {
    features_.insert("pragma");
    text_ += directive({"pragma", std::string(target_.update_pragma)});
  }

  std::string drop_graph(const std::string& table) {
    return "DROP SILENT GRAPH " + printer_.print_graph_name(scratch(table));
  }

  void print_update(const Assign& assign) {
    graphs_.insert(assign.table);
    if (assign.mode == Assign::Mode::Replace) add_sparql(drop_graph(assign.table) + " ;");
    const Query& query = assign.query;
    if (query.constructed.empty()) return;

    const Term graph = scratch(assign.table);
    Words clauses{(assign.mode == Assign::Mode::Remove ? "DELETE " : "INSERT ") +
                  printer_.print_template(query.constructed, &graph)};
    for (const Term& name : query.dataset.defaults)
      clauses.push_back("USING " + printer_.print_graph_name(name));
    for (const Term& name : query.dataset.named)
      clauses.push_back("USING NAMED " + printer_.print_graph_name(name));
    clauses.push_back("WHERE " + printer_.print(query.where));
    add_sparql(joined(clauses, "\n") + " ;");
  }

  void print(const Assign& fetch, Span span) {
    features_.insert("tables");
    text_ += depth_ == 0 ? "\n" : "";
    add_comment(span);
    add_select({"fetch", at(span), fetch.table}, fetch.query, columns_of(fetch.query));
  }

  void add_select(const Words& words, const Query& query, Columns columns) {
    std::string exact;
    std::erase_if(columns, [&](const std::string& name) {
      if (!name.ends_with(kExactSuffix)) return false;
      exact += directive(
          with_variables({"exact"}, {name.substr(0, name.size() - kExactSuffix.size()), name}));
      features_.insert("exact");
      return true;
    });
    add_query(with_variables(words, columns), query);
    text_ += exact;
    if (const std::optional<Query> pages =
            target_.caps_rows ? in_fixed_order(query) : std::nullopt) {
      features_.insert("pages");
      add_query({"pages"}, *pages);
    }
  }

  std::string values_hole(const Read& read) {
    Words variables;
    Columns columns;
    for (const Read::Binding& binding : read.bindings) {
      variables.push_back(printer_.print(binding.variable));
      columns.push_back(binding.column);
    }
    // Not every store takes rows with no cells, so those get one that is unbound.
    if (variables.empty()) variables.push_back(printer_.spare_variable());
    return fmt::format("VALUES ({}) {{\n{}}}", joined(variables, " "),
                       directive(with_variables({"rows", read.table}, columns)));
  }

  void print(const Loop& loop, Span span) {
    features_.insert("loop");
    Words words{"loop", at(span)};
    if (const auto* times = std::get_if<Times>(&loop.until)) words.push_back(times->count.text);
    text_ += "\n" + directive(words);

    const auto* fixpoint = std::get_if<Fixpoint>(&loop.until);
    const std::string before =
        fixpoint != nullptr ? table_names_.fresh(fixpoint->rows.table + "_before") : "";
    if (fixpoint != nullptr) text_ += directive({"copy", fixpoint->rows.table, before});
    ++depth_;
    print(loop.body);
    if (!std::holds_alternative<Times>(loop.until)) add_comment(loop.until_span);
    --depth_;
    if (fixpoint != nullptr)
      text_ += directive({"exit-if-same", at(loop.until_span), fixpoint->rows.table, before});
    if (const auto* test = std::get_if<Ask>(&loop.until)) {
      add_query({test->expected ? "exit-if" : "exit-unless", at(loop.until_span)}, test->query);
    }
    text_ += directive({"end"});
  }

  void print(const Branch& branch, Span span) {
    features_.insert("branch");
    text_ += "\n# The first steps below are faster, but wrong for data that this query finds.\n";
    add_query({branch.condition.expected ? "if" : "unless", at(span)}, branch.condition.query);
    print(branch.then);
    text_ += "\n" + directive({"else"});
    print(branch.otherwise);
    text_ += directive({"end"});
  }

  void print(const Swap& swap, Span /*span*/) {
    features_.insert("swap");
    graphs_.insert({swap.first, swap.second});
    text_ += directive(
        {"swap", printer_.declare_graph(swap.first), printer_.declare_graph(swap.second)});
  }

  void print(const Refuse& refuse, Span span) {
    features_.insert("refuse");
    add_query({refuse.condition.expected ? "refuse-if" : "refuse-unless", at(span), refuse.message},
              refuse.condition.query);
  }

  void print(const Drop& /*drop*/, Span /*span*/) {}  // Part of a request.

  void print(const Return& result, Span span) {
    const Query& query = result.query;
    text_ += "\n";
    add_comment(span);
    if (query.form != Query::Form::Select) {
      return add_query({"result", at(span), query.form == Query::Form::Ask ? "boolean" : "graph"},
                       query);
    }
    Columns columns = columns_of(query);
    if (const Read* table = result.keeps_order ? sole<Read>(query.where) : nullptr) {
      text_ += directive(with_variables({"result-table", at(span), table->table}, columns));
      return;
    }
    const bool may_be_unfinished = !graphs_.empty() && std::erase(columns, kUnfinishedColumn) > 0;
    add_select({"result", at(span), "rows"}, query, columns);
    if (may_be_unfinished) {
      features_.insert("unfinished");
      text_ += directive(with_variables({"unfinished"}, {kUnfinishedColumn}));
    }
  }

  void print_cleanup() {
    if (graphs_.empty()) return;
    Words drops;
    for (const std::string& graph : graphs_) drops.push_back(drop_graph(graph));
    text_ += "\n" + directive({"cleanup"});
    if (!target_.update_pragma.empty()) add_pragma();
    text_ += attached(joined(drops, " ;\n"));
  }

  const Block& body_;
  const Source& source_;
  const Target& target_;
  Printer printer_;
  NameSupply table_names_;
  std::string text_;
  std::string last_comment_;
  std::size_t depth_ = 0;
  Names features_;
  Names graphs_;
};

}  // namespace

std::string print_plan(const Compilation& compilation, const Source& source, const Target& target,
                       const Settings& settings) {
  return PlanPrinter(compilation, source, target).print(settings);
}

}  // namespace sparqal::emit
