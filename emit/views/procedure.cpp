#include "emit/print/statements.hpp"
#include "emit/sparql/unfold/unfold.hpp"
#include "emit/views/views.hpp"

namespace sparqal::emit {

std::string print_plain_procedure(Procedure procedure, std::vector<Diagnostic>& warnings) {
  unfold_operators(procedure.body, false);
  Return& result = *as<Return>(procedure.body.back());
  if (std::exchange(result.is_silent, false)) {
    result.query = std::move(result.keeps.back().query);
    result.keeps.pop_back();
  }
  for (const Keep& keep : std::exchange(result.keeps, {})) {
    warnings.push_back({Fault::Unsupported, procedure.body.back().span,
                        "the procedure has this answer, but does not keep `<" + keep.graph + ">`"});
  }
  return print_procedure(procedure);
}

}  // namespace sparqal::emit
