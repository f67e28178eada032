// Blazegraph takes a triple such as `hint:Prior hint:runFirst true` for advice. Any other store
// would look for it in the data, and find no match.

#include "emit/sparql/stages.hpp"

namespace sparqal::emit {

void drop_foreign_hints(Block& block, const SparqlOptions& options) {
  constexpr std::string_view kHints = "http://www.bigdata.com/queryHints#";
  // The remote strategy takes queries apart, and a hint would lose its place.
  if (options.target.takes_hints && options.strategy != Strategy::Remote) return;
  each<Group>(block, [&](Group& group) {
    std::erase_if(group.elements, [&](const Element& element) {
      const Triple* triple = as<Triple>(element);
      return triple != nullptr && triple->subject.is(Term::Kind::Iri) &&
             triple->subject.text.starts_with(kHints) && triple->path.step.text.starts_with(kHints);
    });
  });
}

}  // namespace sparqal::emit
