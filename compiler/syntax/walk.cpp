#include "compiler/syntax/walk.hpp"

#include <algorithm>
#include <iterator>

namespace sparqal {

void each_block(Block& block, const std::function<void(Block&)>& f) {
  each<Statement>(block, [&](Statement& statement) {
    if (Loop* loop = as<Loop>(statement)) f(loop->body);
    if (Branch* branch = as<Branch>(statement)) {
      f(branch->then);
      f(branch->otherwise);
    }
  });
  f(block);
}

void insert_before_each(Block& block, const std::function<void(Statement&, Block&)>& f) {
  Block result;
  for (Statement& statement : block) {
    Loop* loop = as<Loop>(statement);
    if (loop != nullptr) insert_before_each(loop->body, f);
    if (Branch* branch = as<Branch>(statement)) {
      insert_before_each(branch->then, f);
      insert_before_each(branch->otherwise, f);
    }
    f(statement, loop != nullptr ? loop->body : result);
    result.push_back(std::move(statement));
  }
  block = std::move(result);
}

void each_own_query(Statement& statement, const std::function<void(Query&)>& f) {
  if (Loop* loop = as<Loop>(statement)) return each_query(loop->until, f);
  if (Branch* branch = as<Branch>(statement)) return f(branch->condition.query);
  each_query(statement, f);
}

}  // namespace sparqal
