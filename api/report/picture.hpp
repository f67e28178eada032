// Which nodes the page draws, and the edges between them.
#pragma once

#include <set>

#include "api/report/node_values.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::api {

/// Where a run has taken place.
struct Scene {
  runtime::Store& store;
  std::string default_graph;
  std::set<std::string> predicates;  ///< Those that the source names.
};

/// The variables that no loop assigns.
using Constants = std::map<std::string, runtime::SharedRows>;

struct Picture {
  using Id = NodeValues::Id;

  std::vector<Id> nodes;
  std::set<std::pair<Id, Id>> edges;
  std::map<Id, std::string> labels;
  std::size_t all_nodes = 0;         ///< Of the loops, if not all are drawn.
  std::string variable;              ///< The one that has the edges.
  std::set<std::string> predicates;  ///< Or else those of the edges.
  bool lacks_edges = false;

  void write(runtime::JsonWriter& json, const NodeValues& values,
             const runtime::Prefixes& prefixes) const;
};

/// All nodes of the loops or, if they are too many, those that change most, and then neighbours.
/// The edges are those of one of the `constants`, or else the
/// store's. Without any edge it is empty.
Picture picture_of(NodeValues& values, const Constants& constants, const Scene& scene,
                   const runtime::Watchdog& watchdog);

}  // namespace sparqal::api
