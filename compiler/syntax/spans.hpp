#pragma once

#include "compiler/syntax/walk.hpp"

namespace sparqal {

/// Calls `f` with every span in the statements.
inline void each_span(Block& block, const std::function<void(Span&)>& f) {
  const auto own = [&](auto& node) { f(node.span); };
  each<Term>(block, own);
  each<Call>(block, own);
  each<Aggregate>(block, own);
  each<Read>(block, own);
  each<Query>(block, own);
  each<Invocation>(block, own);
  each<Invocation::Argument>(block, own);
  each<Statement>(block, own);
  each<Window>(block, [&](Window& window) { f(window.function.span); });
  each<Mapping>(block, [&](Mapping& mapping) { f(mapping.key.span); });
  each<Loop>(block, [&](Loop& loop) { f(loop.until_span); });
}

}  // namespace sparqal
