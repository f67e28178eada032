#pragma once

#include <memory>
#include <string>
#include <vector>

#include "runtime/store.hpp"

namespace sparqal::runtime {

struct DataFile {
  std::string path;
  std::string iri;        ///< The base of its relative IRIs.
  bool is_named = false;  ///< Its triples go into the graph `iri`, not into the default graph.
};

/// Null if the program was built without the embedded store.
std::unique_ptr<Store> open_embedded_store(const std::vector<DataFile>& files,
                                           const Patience& patience);

}  // namespace sparqal::runtime
