// The stores that a plan can be compiled for.
#pragma once

#include <string_view>
#include <vector>

#include "emit/sparql/stores/functions.hpp"
#include "emit/sparql/stores/traits.hpp"
#include "emit/sparql/stores/work_around.hpp"

namespace sparqal::emit {

/// What a store gets wrong so often that the pass `steps` keeps it from the store.
struct Distrust {
  bool graphs = false;    ///< `GRAPH ?g` around more than triples.
  bool patterns = false;  ///< Any pattern that is not plain.
  bool paths = false;     ///< Any path but `+` of a simple step.
  bool walks = false;     ///< That too, since it loses pairs if a step leads to a literal.
  /// For a store that is right on most patterns: the queries that must be plain all the same.
  bool (*suspects)(const Query&, const Shapes&) = nullptr;
  /// DISTINCT or GROUP BY on values that are not stored, and sums with DISTINCT.
  bool computed_keys = false;
  /// A sub-select that repeats the rows around it. With no tables, an EXISTS stays in its place.
  bool repeated_rows = false;
  bool nested_optionals = false;
  bool silent_services = false;
  /// A FILTER in an EXISTS, on a variable that only the tested row has.
  bool outer_filters = false;
  /// If not, a step is a sub-select.
  bool stores_steps = true;
  /// How the IRIs of its own services and hints start.
  std::vector<std::string_view> extensions;
};

struct Target {
  std::string_view name;
  std::string_view title;  ///< For messages.
  StoreTraits traits;
  std::vector<WorkAround> work_arounds;
  Distrust distrusts;
  /// Graphs that it has before any data is loaded. `GRAPH ?g` does not find them.
  std::vector<std::string_view> own_graphs;
  /// Whether it mistakes a VALUES of no rows or of one, so that a table gets two more to filter
  /// out.
  bool pads_values = false;
  /// Whether it may cut a result short, so that a plan must say how to read it in pages.
  bool caps_rows = false;
  /// Whether it plans all updates of a request before it runs the first. A graph that one of them
  /// fills then counts as empty, and a later one may scan it for each row.
  bool plans_whole_request = false;
  /// What makes it join in the order written, if it takes minutes to find an order for many
  /// triples.
  std::string_view keeps_join_order;
  /// Whether SERVICE works only in the first operation of a request.
  bool needs_service_first = false;
  /// An update that it refuses, if it does not refuse to LOAD what is not there.
  std::string_view failing_update;
  bool takes_hints = false;  ///< Blazegraph's `hint:` triples.
  /// Null if it has no functions for SQRT and its like.
  Spelling mathematics = nullptr;
};

inline constexpr const char* kStepsPass = "steps";
/// With this turned off, a query that writes nothing gets a plan that writes nothing.
inline constexpr const char* kStoredSteps = "stored-steps";

/// A store's own services and hints act on the patterns around them, which must stay as they are.
bool uses_extension(const Query& query, const Distrust& distrusts);

const std::vector<Target>& all_targets();

/// The target of that name, less the work-arounds that are turned off.
Target target_named(std::string_view name, const Names& disabled = {});

/// All names that `target_named` can turn off.
std::vector<std::string> work_around_names();

// Each store's folder defines its own.
namespace blazegraph {
Target target();
}
namespace embedded {
Target target();
}
namespace fuseki {
Target target();
/// A plan for any store must be right on Fuseki too.
Target standard_target();
}  // namespace fuseki
namespace oxigraph {
Target target();
}
namespace rdf4j {
Target target();
}
namespace virtuoso {
Target target();
}

}  // namespace sparqal::emit
