#include <fmt/core.h>

#include "compiler/analysis/flow.hpp"
#include "compiler/lower/lower.hpp"
#include "compiler/syntax/make.hpp"

namespace sparqal {

void check_shown(const Block& block, const Options& options) {
  Names known = count_assignments(block).tables();
  each<Watch>(block, [&](const Watch& watch) { known.insert(watch.name); });
  for (const std::string& name : options.shown) {
    if (known.contains(name)) continue;
    const std::string hint =
        did_you_mean(name, {known.begin(), known.end()}, "name one that `LET` assigns");
    throw OptionError(
        fmt::format("the source has no solution variable `{}`\nhint: {}", name, hint));
  }
}

void show_tables(Block& block, const std::function<bool(const std::string&)>& wanted) {
  each_block(block, [&](Block& statements) {
    const bool is_round = &statements != &block;
    Block result;
    std::map<std::string, Statement> at_end;
    for (Statement& statement : statements) {
      const Assign* assign = as<Assign>(result.emplace_back(std::move(statement)));
      if (assign == nullptr || !wanted(assign->table)) continue;
      const Query all{.star = true,
                      .where = group_of(read(assign->table, columns_of(assign->query)))};
      const Statement look{Watch{Watch::Purpose::Show, assign->table, all}, result.back().span};
      if (is_round) at_end[assign->table] = look;
      else result.push_back(look);
    }
    for (auto& entry : at_end)
      result.insert(std::ranges::find_if(result, kIs<Exit>), std::move(entry.second));
    statements = std::move(result);
  });
}

}  // namespace sparqal
