#include "compiler/syntax/walk.hpp"

#include <algorithm>
#include <iterator>

namespace sparqal {
namespace {

template <class AnyStatement, class Callback>
void each_own_query_of(AnyStatement& statement, const Callback& f) {
  if (auto* loop = as<Loop>(statement)) return each_query(loop->until, f);
  if (auto* branch = as<Branch>(statement)) return f(branch->condition.query);
  each_query(statement, f);
}

}  // namespace

std::vector<Block*> blocks_in(Statement& statement) {
  if (Loop* loop = as<Loop>(statement)) return {&loop->body};
  if (Branch* branch = as<Branch>(statement)) return {&branch->then, &branch->otherwise};
  return {};
}

void each_block(Block& block, const std::function<void(Block&)>& f) {
  each<Statement>(block, [&](Statement& statement) {
    for (Block* inner : blocks_in(statement)) f(*inner);
  });
  f(block);
}

void insert_before_each(Block& block, const std::function<void(Statement&, Block&)>& f) {
  Block result;
  for (Statement& statement : block) {
    for (Block* inner : blocks_in(statement)) insert_before_each(*inner, f);
    Loop* loop = as<Loop>(statement);
    f(statement, loop != nullptr ? loop->body : result);
    result.push_back(std::move(statement));
  }
  block = std::move(result);
}

void each_own_query(Statement& statement, const std::function<void(Query&)>& f) {
  each_own_query_of(statement, f);
}

void each_own_query(const Statement& statement, const std::function<void(const Query&)>& f) {
  each_own_query_of(statement, f);
}

}  // namespace sparqal
