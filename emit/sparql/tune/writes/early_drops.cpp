// A scratch graph is dropped after its last use, not at the end of the run:
//
//     a <- P;  b <- Q(a);  c <- R(b)     ==>     a <- P;  b <- Q(a);  DROP a;  c <- R(b)
//
// A graph that a loop uses lasts until that loop ends. The clean-up drops what the result reads.

#include <fmt/core.h>

#include "compiler/analysis/flow.hpp"
#include "emit/sparql/lay_out/snapshots.hpp"
#include "emit/sparql/tune/passes.hpp"

namespace sparqal::emit {

void drop_after_last_use(Algebra& algebra, SparqlContext& context) {
  take_snapshots(algebra.body, Snapshot::Copy);
  Block& block = algebra.body;
  std::map<std::string, std::size_t> last_use;
  for (std::size_t i = 0; i < block.size(); ++i) {
    for (const std::string& table : count_reads(block[i]).tables()) last_use[table] = i;
    for (const std::string& table : count_assignments(block[i]).tables()) last_use[table] = i;
  }
  std::multimap<std::size_t, std::string> drops;
  for (const auto& [table, index] : last_use) drops.emplace(index, table);

  Block result;
  for (std::size_t i = 0; i < block.size(); ++i) {
    const Span span = block[i].span;
    result.push_back(std::move(block[i]));
    // With nothing more to write, the clean-up comes as soon.
    if (i + 2 >= block.size()) continue;
    for (auto [drop, end] = drops.equal_range(i); drop != end; ++drop) {
      result.push_back({Drop{drop->second}, span});
      context.changed(span, fmt::format("`{}` is dropped after this", drop->second));
    }
  }
  block = std::move(result);
}

}  // namespace sparqal::emit
