#include "runtime/scratch/parcels.hpp"

#include "runtime/formats/blank_nodes.hpp"
#include "runtime/requests.hpp"

namespace sparqal::runtime {
namespace {

/// Half of what the least generous store takes in one update.
constexpr std::size_t kMostTriples = 1000;
constexpr std::size_t kMostBytes = 1U << 19U;

/// Triples that must travel together.
struct Bundle {
  std::string text;
  std::size_t triples = 0;
};

void add_to(std::vector<std::string>& parcels, std::size_t& triples_in_last, const Bundle& bundle) {
  if (parcels.empty() || triples_in_last + bundle.triples > kMostTriples ||
      parcels.back().size() + bundle.text.size() > kMostBytes) {
    parcels.emplace_back();
    triples_in_last = 0;
  }
  parcels.back() += bundle.text;
  triples_in_last += bundle.triples;
}

/// The groups of blank nodes that triples connect.
class NodeGroups {
 public:
  /// Joins the triple's blank nodes, and gives the number of their group as it is so far.
  std::size_t join(Row triple) {
    std::optional<std::size_t> group;
    for (const Cell& cell : triple) {
      each_blank_node(cell, [&](std::string_view label) {
        const Cell node{Cell::Kind::Blank, label};
        const auto [number, is_new] = nodes_.insert({&node, 1});
        if (is_new) parents_.push_back(number);
        const std::size_t own = leader(number);
        group = parents_[own] = group.value_or(own);
      });
    }
    return group.value_or(0);
  }

  std::size_t leader(std::size_t node) {
    while (parents_[node] != node) node = parents_[node] = parents_[parents_[node]];
    return node;
  }

 private:
  RowSet nodes_{1};
  std::vector<std::size_t> parents_;
};

}  // namespace

Parcels pack(const SharedRows& triples, const StoreTraits& store, const Watchdog& watchdog) {
  Parcels parcels;
  std::size_t in_last = 0;
  NodeGroups groups;
  std::vector<std::pair<std::size_t, std::string>> waiting;
  with_plain_labels(triples)->for_each(watchdog, [&](Row triple) {
    std::string line = requests::line_of(triple, store);
    if (has_blank_node(triple)) waiting.emplace_back(groups.join(triple), std::move(line));
    else add_to(parcels.plain, in_last, {std::move(line), 1});
  });

  std::map<std::size_t, Bundle> bundles;
  Pace pace(watchdog);
  for (const auto& [node, line] : waiting) {
    pace.step();
    Bundle& bundle = bundles[groups.leader(node)];
    bundle.text += line;
    ++bundle.triples;
  }
  for (const auto& entry : bundles) add_to(parcels.with_blank_nodes, in_last, entry.second);
  return parcels;
}

}  // namespace sparqal::runtime
