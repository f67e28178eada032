#pragma once

#include <functional>

#include "compiler/syntax/walk.hpp"

namespace sparqal {

/// Calls `f` with each group whose patterns this store matches, innermost first: all but those
/// inside SERVICE. `in_default_graph` is false inside GRAPH.
template <class Root>
void each_local_group(Root& root, const std::function<void(Group&, bool in_default_graph)>& f,
                      bool in_default_graph = true) {
  walk<Group>(root, [&](Group& group) {
    for (Element& element : group.elements) {
      if (!is<Service>(element))
        each_local_group(element, f, in_default_graph && !is<Graph>(element));
    }
    f(group, in_default_graph);
    return false;
  });
}

}  // namespace sparqal
