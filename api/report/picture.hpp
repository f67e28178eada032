// Which nodes the page draws, and the edges between them.
#pragma once

#include <set>

#include "api/report/node_values.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::api {

struct Picture {
  using Id = NodeValues::Id;

  std::vector<Id> nodes;
  std::set<std::pair<Id, Id>> edges;
  std::map<Id, std::string> labels;
  bool is_part = false;  ///< The loops have more nodes.
  bool lacks_edges = false;

  void write(runtime::JsonWriter& json, const NodeValues& values,
             const runtime::Prefixes& prefixes) const;
};

/// All nodes of the loops or, if they are too many, those that change most, and then neighbours.
/// The edges are those of one of the `constants`, the variables that no loop assigns, or else the
/// store's. Without any edge it is empty.
Picture picture_of(NodeValues& values, const std::vector<runtime::SharedRows>& constants,
                   runtime::Store& store, const std::string& default_graph,
                   const runtime::Watchdog& watchdog);

}  // namespace sparqal::api
