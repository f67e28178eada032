#include "compiler/analysis/assumptions.hpp"
#include "emit/sparql/stages.hpp"

namespace sparqal::emit {

void add_general_branch(Algebra& algebra, SparqlContext& context, Algebra general,
                        Layouts general_layouts) {
  const Span span = algebra.body.front().span;
  Branch branch{assumptions_hold(context.assumed), std::move(algebra.body),
                std::move(general.body)};
  algebra.body = {{std::move(branch), span}};
  context.general_branch_layouts = std::move(general_layouts);
}

}  // namespace sparqal::emit
