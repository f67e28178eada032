#include "compiler/analysis/flow.hpp"

namespace sparqal {
namespace {

/// Nothing follows a branch, and the body of a loop runs at least once. So a use sees the
/// assignment before it and, for each loop entered since, the last assignment in that loop.
class Tracer {
 public:
  std::vector<Use> trace(Block& block) && {
    visit(block);
    return std::move(uses_);
  }

 private:
  struct Sources {
    std::vector<Assign*> from;
    bool may_be_unassigned = true;
  };

  void visit(Block& block) {
    for (Statement& statement : block) {
      if (Loop* loop = as<Loop>(statement)) {
        visit(*loop);
        continue;
      }
      if (Branch* branch = as<Branch>(statement)) {
        use_all(branch->condition);
        const auto before = reaching_;
        visit(branch->then);
        reaching_ = before;
        visit(branch->otherwise);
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
    std::map<std::string, Assign*> last;
    each<Assign>(loop.body, [&](Assign& assign) { last[assign.table] = &assign; });
    for (const auto& [table, assign] : last) {
      if (!has(reaching_[table].from, assign)) reaching_[table].from.push_back(assign);
    }
    // FIXPOINT compares the start of a round with its end. The start has the sources of both.
    const bool is_fixpoint = std::holds_alternative<Fixpoint>(loop.until);
    if (is_fixpoint) use_all(loop.until);
    visit(loop.body);
    if (!is_fixpoint) use_all(loop.until);
  }

  template <class Node>
  void use_all(Node& node) {
    each<Read>(node, [&](Read& read) { use(read.table, &read); });
  }

  void use(const std::string& table, Read* read) {
    const Sources& sources = reaching_[table];
    uses_.push_back({table, read, sources.from, sources.may_be_unassigned});
  }

  std::map<std::string, Sources> reaching_;
  std::vector<Use> uses_;
};

}  // namespace

std::vector<Use> trace_flow(Block& block) { return Tracer().trace(block); }

Names TableCounts::tables() const {
  Names names;
  for (const auto& entry : counts_) names.insert(names.end(), entry.first);
  return names;
}

NameSupply table_names(const Block& block) { return NameSupply(count_assignments(block).tables()); }

}  // namespace sparqal
