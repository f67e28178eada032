#include "compiler/check/check.hpp"

namespace sparqal {

void check(Procedure& procedure, const Options& options, bool need_parameters,
           std::vector<Diagnostic>& warnings) {
  Block& body = procedure.body;
  assign_given_tables(procedure, options, warnings);
  bind_parameters(procedure, options, need_parameters);
  check_graphs(body);
  resolve_columns(body);
  check_scopes(body);
  check_window_calls(body);
  if (procedure.has_all_parameters())
    std::ranges::move(find_likely_mistakes(body), std::back_inserter(warnings));
}

}  // namespace sparqal
