#include "compiler/analysis/flow.hpp"

#include "compiler/syntax/make.hpp"

namespace sparqal {
namespace {

/// The assignments that may be the last to a table at some point.
struct Sources {
  std::vector<Assign*> from;
  bool may_be_unassigned = true;

  void add(const std::vector<Assign*>& more) {
    for (Assign* assign : more) {
      if (!has(from, assign)) from.push_back(assign);
    }
  }
};
using Reaching = std::map<std::string, Sources>;

/// After either of two ways.
Reaching either(Reaching first, Reaching second) {
  for (const auto& entry : first) second.try_emplace(entry.first);
  for (const auto& [table, sources] : second) {
    first[table].add(sources.from);
    first[table].may_be_unassigned |= sources.may_be_unassigned;
  }
  return first;
}

/// At the end of the block, given what holds at its start.
Reaching after(Block& block, Reaching reaching) {
  for (Statement& statement : block) {
    if (Assign* assign = as<Assign>(statement)) reaching[assign->table] = {{assign}, false};
    if (Loop* loop = as<Loop>(statement)) reaching = after(loop->body, std::move(reaching));
    if (Branch* branch = as<Branch>(statement))
      reaching = either(after(branch->then, reaching), after(branch->otherwise, reaching));
  }
  return reaching;
}

/// The body of a loop runs at least once. So a use sees the assignments before it and, for each
/// loop entered since, the last ones in that loop.
class Tracer {
 public:
  std::vector<Use> trace(Block& block) && {
    visit(block);
    return std::move(uses_);
  }

 private:
  void visit(Block& block) {
    for (Statement& statement : block) {
      if (Loop* loop = as<Loop>(statement)) {
        visit(*loop);
        continue;
      }
      if (Branch* branch = as<Branch>(statement)) {
        use_all(branch->condition);
        Reaching other = reaching_;
        visit(branch->then);
        std::swap(other, reaching_);
        visit(branch->otherwise);
        reaching_ = either(std::move(other), std::move(reaching_));
        continue;
      }
      use_all(statement);
      Assign* assign = as<Assign>(statement);
      if (assign == nullptr) continue;
      if (assign->mode != Assign::Mode::Replace) {
        use(assign->table, nullptr);
        uses_.back().from.push_back(assign);
      }
      reaching_[assign->table] = {{assign}, false};
    }
  }

  void visit(Loop& loop) {
    for (const auto& [table, last] : after(loop.body, {})) reaching_[table].add(last.from);
    // FIXPOINT compares the start of a round with its end. The start has the sources of both.
    const auto use_tests = [&](bool at_start) {
      const auto use_test = [&](Condition& test) {
        if (std::holds_alternative<Fixpoint>(test) == at_start) use_all(test);
      };
      use_test(loop.until);
      std::ranges::for_each(loop.alternatives, use_test);
    };
    use_tests(true);
    visit(loop.body);
    use_tests(false);
  }

  template <class Node>
  void use_all(Node& node) {
    each<Read>(node, [&](Read& read) { use(read.table, &read); });
  }

  void use(const std::string& table, Read* read) {
    const Sources& sources = reaching_[table];
    uses_.push_back({table, read, sources.from, sources.may_be_unassigned});
  }

  Reaching reaching_;
  std::vector<Use> uses_;
};

}  // namespace

std::vector<Use> trace_flow(Block& block) { return Tracer().trace(block); }

Columns columns_of(const std::vector<Assign*>& assignments) {
  Columns columns;
  Names seen;
  for (const Assign* assign : assignments) {
    for (std::string& column : columns_of(assign->query)) {
      if (seen.insert(column).second) columns.push_back(std::move(column));
    }
  }
  return columns;
}

void start_with_first_appends(Block& block) {
  for (const Use& use : trace_flow(block)) {
    if (use.read != nullptr || use.from.size() != 1) continue;
    Assign& first = *use.from[0];
    if (!first.is_of_graph() && first.mode == Assign::Mode::Append)
      first.mode = Assign::Mode::Replace;
  }
}

Block empty_starts(Block& block) {
  Block starts;
  Names done;
  for (Use& use : trace_flow(block)) {
    if (!use.may_be_unassigned || use.table.starts_with('<') || !done.insert(use.table).second)
      continue;
    const Span span = use.read != nullptr ? use.read->span : use.from.back()->query.span;
    std::erase_if(use.from, [](const Assign* from) { return from->mode == Assign::Mode::Remove; });
    starts.push_back({Assign{use.table, select(columns_of(use.from), no_rows())}, span});
  }
  return starts;
}

Names TableCounts::tables() const {
  Names names;
  for (const auto& entry : counts_) names.insert(names.end(), entry.first);
  return names;
}

NameSupply table_names(const Block& block) { return NameSupply(count_assignments(block).tables()); }

}  // namespace sparqal
