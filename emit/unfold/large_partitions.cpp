// Each partition is either small, and joined with itself, or large, and split. The rows of a small
// one are paired by way of a table:
//
//     members(?p ?id)  small(?p ?other_p)  members(?other_p ?other_id)
//
// With a MINUS of the large ones, Virtuoso would first pair all rows, and then drop theirs.

#include "emit/unfold/large_partitions.hpp"

namespace sparqal::emit {

LargePartitions find_large_partitions(const Members& members, std::uint64_t most_joined,
                                      OtherRow& other, Expansion& expansion) {
  std::vector<Term> partition;
  partition.reserve(members.partition.size());
  for (const std::string& column : members.partition) partition.push_back(variable(column));

  const Expression size{Aggregate{"COUNT"}};
  std::vector<Expression> reasons{operation("<=", size, integer(most_joined))};
  // A pivot that does not compare with the other rows would put them in the wrong buckets.
  for (const Comparable& key : members.keys)
    reasons.push_back(operation("<", Aggregate{"SUM", {is_comparable(key)}}, size));
  Query small = for_each(partition, group_of(members.table), {});
  small.having = {all_of(std::move(reasons), "||")};
  for (const Term& key : partition) small.projection.push_back({other.name(key), Expression{key}});

  LargePartitions large{.size = expansion.fresh("size"),
                        .leader = expansion.fresh("leader"),
                        .small = expansion.let("small_partitions", std::move(small))};
  const Group rows =
      group_of(members.table, Minus{group_of(select(members.partition, group_of(large.small)))});
  large.table = expansion.let(
      kLargePartitions,
      for_each(partition, rows,
               {{large.size, size}, {large.leader, aggregate("SAMPLE", members.id)}}));
  return large;
}

}  // namespace sparqal::emit
