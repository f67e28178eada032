// Windows on partitions that are too large to be joined with themselves.
#pragma once

#include "emit/unfold/members.hpp"

namespace sparqal::emit {

/// How the name of each table of large partitions starts.
inline constexpr const char* kLargePartitions = "large_partitions";

struct LargePartitions {
  /// It has the columns of the partition, and the next two.
  Read table;
  Term size;
  Term leader;  ///< The id of one of its rows.
  /// All other partitions. Each has its columns twice: for a row, and for the other row.
  Read small;
};

LargePartitions find_large_partitions(const Members& members, std::uint64_t most_joined,
                                      OtherRow& other, Expansion& expansion);

struct Placement {
  /// The id, the position and, if asked for, the rank of each row of a large partition.
  Query places;
  /// Gives each such partition the two numbers below.
  Query partitions;
  Term origin;  ///< It owns as many numbers as it has rows, from this one on.
  Term width;   ///< About the cube root of its size.
};

Placement places_by_pivots(const Members& members, const LargePartitions& large, bool needs_ranks,
                           Expansion& expansion);

/// The id and `value` of each row of a large partition whose frame has something to aggregate.
Query frames_by_blocks(Window window, const Members& members, const LargePartitions& large,
                       const Term& value, Expansion& expansion);

}  // namespace sparqal::emit
