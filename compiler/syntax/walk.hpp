// The one traversal of the tree. It enters everything: loops, sub-selects, expressions, EXISTS.
#pragma once

#include <functional>
#include <type_traits>
#include <utility>

#include "compiler/syntax/statement.hpp"

namespace sparqal {
namespace walking {

template <class T, class... Candidates>
inline constexpr bool kOneOf = (std::is_same_v<std::remove_const_t<T>, Candidates> || ...);

/// Calls `f` with the direct children of a node.
template <class N, class F>
void children(N& n, const F& f) {
  if constexpr (kOneOf<N, Element, Expression, Statement>) f(n.node);
  else if constexpr (kOneOf<N, Group>) f(n.elements);
  else if constexpr (kOneOf<N, Call, Invocation>) f(n.arguments);
  else if constexpr (kOneOf<N, Aggregate>) f(n.arguments, n.order_by);
  else if constexpr (kOneOf<N, Window>)
    f(n.function.arguments, n.function.order_by, n.partition, n.order_by, n.condition,
      n.first.distance, n.last.distance);
  else if constexpr (kOneOf<N, PathSearch>)
    f(n.start, n.end, n.path, n.starts, n.ends, n.via, n.longest, n.length);
  else if constexpr (kOneOf<N, Exists, Optional, Minus>) f(n.pattern);
  else if constexpr (kOneOf<N, Path>) n.is_step() ? f(n.step) : f(n.parts);
  else if constexpr (kOneOf<N, Triple>) f(n.subject, n.path, n.object);
  else if constexpr (kOneOf<N, Union>) f(n.branches);
  else if constexpr (kOneOf<N, Graph, Service>) f(n.name, n.pattern);
  else if constexpr (kOneOf<N, Filter, Refuse, Exit>) f(n.condition);
  else if constexpr (kOneOf<N, Bind, Selection>) f(n.value, n.target);
  else if constexpr (kOneOf<N, Values>) f(n.variables, n.rows);
  else if constexpr (kOneOf<N, Read>) f(n.bindings);
  else if constexpr (kOneOf<N, Read::Binding>) f(n.variable);
  else if constexpr (kOneOf<N, GroupKey>) f(n.value, n.alias);
  else if constexpr (kOneOf<N, SortKey, Invocation::Argument>) f(n.value);
  else if constexpr (kOneOf<N, Dataset>) f(n.defaults, n.named);
  else if constexpr (kOneOf<N, Query>)
    f(n.projection, n.constructed, n.described, n.dataset, n.where, n.group_by, n.having,
      n.order_by, n.limit, n.offset, n.values);
  else if constexpr (kOneOf<N, Ask, Keep, Watch>) f(n.query);
  else if constexpr (kOneOf<N, Assign>) f(n.query, n.mapping);
  else if constexpr (kOneOf<N, Mapping>) f(n.selectors);
  else if constexpr (kOneOf<N, Return>) f(n.query, n.keeps);
  else if constexpr (kOneOf<N, Recursion>) f(n.query, n.rounds);
  else if constexpr (kOneOf<N, Times>) f(n.count);
  else if constexpr (kOneOf<N, Fixpoint>) f(n.rows, n.others);
  else if constexpr (kOneOf<N, Loop>) f(n.body, n.until, n.alternatives);
  else if constexpr (kOneOf<N, Branch>) f(n.condition, n.then, n.otherwise);
  else static_assert(kOneOf<N, Term, Swap, Drop>, "list this node's children");
}

/// Its address stands for the type.
template <class T>
inline constexpr char kKind = 0;

/// It learns at run time which kind of node is wanted. As a template over that kind, the whole
/// traversal would be compiled some eighty times in each file.
class Walker {
 public:
  enum class Order { OutermostFirst, InnermostFirst };

  /// `Callback` takes a `T&`. Outermost first, it tells whether to go inside.
  template <class T, Order order, class Root, class Callback>
  static void run(Root& root, const Callback& callback) {
    Walker walker;
    walker.wanted_ = &kKind<std::remove_const_t<T>>;
    walker.wants_statement_ =
        kOneOf<T, Statement, Assign, Loop, Exit, Return, Branch, Swap, Recursion, Invocation>;
    walker.order_ = order;
    walker.callback_ = &callback;
    walker.call_ = [](const void* function, const void* node) {
      // Only a tree that the caller may change is walked with a `T` that is not const.
      T& found = const_cast<T&>(*static_cast<const T*>(node));
      const Callback& call = *static_cast<const Callback*>(function);
      if constexpr (order == Order::OutermostFirst) return call(found);
      else return call(found), true;
    };
    walker.visit(std::as_const(root));
  }

  template <class... N>
  void operator()(const N&... nodes) const {
    (visit(nodes), ...);
  }

 private:
  template <class N>
  void visit(const N& node) const {
    if constexpr (requires { node.begin(); }) {
      for (const auto& item : node) visit(item);
    } else if constexpr (requires { node.has_value(); }) {
      if (node) visit(*node);
    } else if constexpr (requires { node.valueless_by_exception(); }) {
      std::visit(std::cref(*this), node);
    } else if (wanted_ != &kKind<N>) {
      // No statement stands inside a query.
      if (!kOneOf<N, Query> || !wants_statement_) children(node, *this);
    } else {
      if (order_ == Order::InnermostFirst || call_(callback_, &node)) children(node, *this);
      if (order_ == Order::InnermostFirst) call_(callback_, &node);
    }
  }

  const char* wanted_ = nullptr;
  bool wants_statement_ = false;
  Order order_ = Order::OutermostFirst;
  const void* callback_ = nullptr;
  bool (*call_)(const void* callback, const void* node) = nullptr;
};

/// `T`, and const if `Root` is.
template <class T, class Root>
using Like = std::conditional_t<std::is_const_v<Root>, const T, T>;

}  // namespace walking

/// Calls `enter` with each `T` in the tree, outermost first, and skips its inside on `false`.
template <class T, class Root>
void walk(Root& root, const std::function<bool(walking::Like<T, Root>&)>& enter) {
  walking::Walker::run<walking::Like<T, Root>, walking::Walker::Order::OutermostFirst>(root, enter);
}

/// Calls `f` with each `T` in the tree, innermost first and otherwise in the order written.
/// `f` may replace what it is given.
template <class T, class Root>
void each(Root& root, const std::function<void(walking::Like<T, Root>&)>& f) {
  walking::Walker::run<walking::Like<T, Root>, walking::Walker::Order::InnermostFirst>(root, f);
}

/// Whether the tree has a `T`, or one that passes the test.
template <class T, class Root>
bool contains(const Root& root, const std::function<bool(const T&)>& test = nullptr) {
  bool found = false;
  walk<T>(root, [&](const T& node) {
    found = found || !test || test(node);
    return !found;
  });
  return found;
}

/// Calls `f` with each query of the statements, but not with sub-selects.
template <class Root>
void each_query(Root& root, const std::function<void(walking::Like<Query, Root>&)>& f) {
  walk<Query>(root, [&](auto& query) {
    f(query);
    return false;
  });
}

/// The blocks that are directly in the statement: a loop's body, or both of a branch.
std::vector<Block*> blocks_in(Statement& statement);

/// Calls `f` with the block and with each block in it, innermost first.
void each_block(Block& block, const std::function<void(Block&)>& f);

/// Calls `f` with each statement, after those in it. What `f` puts in `before` runs just before the
/// statement or, for a loop, just before its test.
void insert_before_each(Block& block, const std::function<void(Statement&, Block& before)>& f);

/// Calls `f` with the statement's own queries: not with those of the statements in it.
void each_own_query(Statement& statement, const std::function<void(Query&)>& f);
void each_own_query(const Statement& statement, const std::function<void(const Query&)>& f);

}  // namespace sparqal
