// The data that a procedure can see, copied from a server into the embedded store.
#pragma once

#include <string>

#include "compiler/syntax/statement.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::api {

/// `default_graph` is the flag's value, and holds for both stores. Gives the triples' objects.
runtime::SharedRows copy_data(const Block& procedure, const std::string& default_graph,
                              runtime::Store& from, runtime::Store& to,
                              const runtime::Watchdog& watchdog);

}  // namespace sparqal::api
