// The rows of a large partition are numbered as in a sample sort. Each is compared with a few rows
// drawn at random, the pivots, which puts it in a bucket. Its place is then the size of the buckets
// before its own, and its place within that:
//
//     7 2 9 4 1 8 5   with the pivots 4 and 7   ==>   0 + { 2 4 1 }   3 + { 7 5 }   5 + { 9 8 }
//
// Two rounds leave buckets of about w rows, where w is the cube root of the partition's size. So a
// row is compared with some 5w others, and written twice. The draw decides only how long that
// takes: any pivots give the same places, as long as each bucket has one.

#include "emit/unfold/large_partitions.hpp"

namespace sparqal::emit {
namespace {

/// A power of two near the cube root, which SPARQL has no function for.
Expression width_for(const Term& size) {
  Expression width{integer(64)};
  for (const std::uint64_t less : {32, 16, 8, 2}) {
    width =
        built_in("IF", operation("<", size, integer(4 * less * less * less)), integer(less), width);
  }
  return width;
}

/// The value is never missing. Where the analyses see that, it can be joined on.
Expression certain(Expression number) {
  return built_in("COALESCE", std::move(number), integer(0));
}

/// In an aggregate, Virtuoso subtracts two stored numbers far faster than it compares them.
Expression is_less(const Term& first, const Term& second) {
  return operation("<", operation("-", first, second), integer(0));
}

Expression sum_where(Expression condition, const Term& number) {
  return {Aggregate{"SUM", {built_in("IF", std::move(condition), number, integer(0))}}};
}

class Splitter {
 public:
  Splitter(const Members& members, const LargePartitions& large, bool needs_ranks,
           Expansion& expansion)
      : members_(members), needs_ranks_(needs_ranks), expansion_(expansion), leader_(large.leader) {
    for (const Comparable& key : members.keys)
      sort_columns_.insert(sort_columns_.end(), {key.kind.text, key.value.text});
    const Read partitions = lay_end_to_end(large);
    Columns columns = members.partition;
    columns.insert(columns.end(), {origin_.text, width_.text});
    partitions_ = select(columns, group_of(partitions));
    leaders_ = select({origin_.text, leader_.text}, group_of(partitions));
  }

  Placement place() {
    split(operation("*", width_, width_));
    split({width_});
    const Read keyed = read(members_.table.table, sort_columns_);
    Group pairs = group_of(starts_, buckets_, keyed, other_.of(buckets_, {bucket_.text}),
                           other_.of(keyed, {}));
    Query places = count_places(members_, std::move(pairs), other_, expansion_);
    const auto start_at = [&](const Term& place, const Term& start) {
      Selection& column = *std::ranges::find(places.projection, place, &Selection::target);
      column.value = certain(operation("+", start, *column.value));
      places.group_by.push_back({{start}});
    };
    start_at(members_.position, earlier_);
    if (needs_ranks_) start_at(members_.rank, lesser_);
    else
      std::erase_if(places.projection,
                    [&](const Selection& column) { return column.target == members_.rank; });
    return {std::move(places), partitions_, origin_, width_};
  }

 private:
  /// Gives each partition its origin, so that one number tells a bucket from all others.
  Read lay_end_to_end(const LargePartitions& large) {
    const Query others = other_.of(large.table, {});
    const Query origins = for_each(
        {leader_}, group_of(large.table, others),
        {{origin_,
          certain(sum_where(operation("<", other_(leader_), leader_), other_(large.size)))}});
    Query partitions = select(members_.partition, group_of(origins, large.table));
    partitions.projection.insert(partitions.projection.end(),
                                 {{leader_}, {origin_}, {width_, certain(width_for(large.size))}});
    return expansion_.let("partitions", std::move(partitions));
  }

  [[nodiscard]] bool is_first_round() const { return bucket_ == origin_; }

  /// The rows, each with its partition and its bucket.
  [[nodiscard]] Group rows() const {
    Group rows = group_of(partitions_, members_.table);
    if (!is_first_round()) append(rows, buckets_);
    return rows;
  }

  /// One row in `spacing` is a pivot, and so is the leader of each bucket.
  Read draw_pivots(const Expression& spacing) {
    Group where = rows();
    append(where, leaders_);
    const Expression is_drawn =
        operation("<", operation("*", built_in("RAND"), spacing), integer(1));
    append(where, Filter{operation("||", is_drawn, operation("=", members_.id, leader_))});
    Columns columns{bucket_.text};
    columns.insert(columns.end(), sort_columns_.begin(), sort_columns_.end());
    return expansion_.let("pivots", select(columns, std::move(where)));
  }

  /// What a pivot adds to the number of a row's next bucket. Ids split a tie, however large. For
  /// ranks, the rows that tie with a pivot are also kept apart from those that do not.
  [[nodiscard]] Expression score(const Term& order) const {
    const std::uint64_t step = needs_ranks_ ? 1 : 0;
    const Expression in_tie = built_in("IF", operation("<", other_(members_.id), members_.id),
                                       integer(1 + step), integer(step));
    return built_in("IF", operation("<", order, integer(0)), integer(1 + 2 * step),
                    built_in("IF", operation(">", order, integer(0)), integer(0), in_tie));
  }

  void split(const Expression& spacing) {
    const Term order = expansion_.fresh("order");
    const Term next = expansion_.fresh("bucket");
    // The pivots after a row less those before it. It falls as the keys rise, and ties share it.
    const Term balance = expansion_.fresh("balance");

    const Read pivots = draw_pivots(spacing);
    Group pairs = rows();
    if (!is_first_round()) append(pairs, starts_);
    append(pairs, other_.of(pivots, {bucket_.text}));
    append(pairs, Bind{compare_rows(members_.keys, other_.names()), order});
    // A pivot scores less than 4, so the numbers stay below those of the bucket that follows.
    const Expression start =
        is_first_round() ? Expression{origin_} : operation("+", origin_, earlier_);
    const Expression number =
        operation("+", operation("*", integer(4), start), Aggregate{"SUM", {score(order)}});
    Query moved = for_each({members_.id, bucket_}, std::move(pairs), {{next, certain(number)}});
    // A store that joins in the order written must come first to the column that it looks up by.
    if (!is_first_round()) std::swap(moved.projection.front(), moved.projection.back());
    if (needs_ranks_) moved.projection.push_back({balance, certain(aggregate("SUM", order))});
    if (!is_first_round()) moved.group_by.insert(moved.group_by.end(), {{{origin_}}, {{earlier_}}});
    const Read table = expansion_.let("buckets", std::move(moved));

    count_buckets(table, next, balance);
    buckets_ = read(table.table, {next.text, members_.id.text});
    bucket_ = next;
  }

  /// Finds where each new bucket starts, from the sizes of those that come of the same old one.
  void count_buckets(const Read& moved, const Term& next, const Term& balance) {
    const Term size = expansion_.fresh("size");
    std::vector<Term> keys{next, bucket_};
    if (needs_ranks_) keys.push_back(balance);
    const Read sizes = store_groups("sizes",
                                    for_each(keys, group_of(moved),
                                             {{size, Expression{Aggregate{"COUNT"}}},
                                              {leader_, aggregate("SAMPLE", members_.id)}}),
                                    expansion_);
    leaders_ = select({next.text, leader_.text}, group_of(sizes));

    Query starts = for_each({next}, group_of(sizes), {});
    if (!is_first_round()) append(starts.where, starts_);
    append(starts.where, other_.of(sizes, {bucket_.text}));
    const auto advance = [&](Term& count, const char* stem, Expression is_ahead) {
      Expression ahead = sum_where(std::move(is_ahead), other_(size));
      if (!is_first_round()) {
        ahead = operation("+", count, std::move(ahead));
        starts.group_by.push_back({{count}});
      }
      count = expansion_.fresh(stem);
      starts.projection.push_back({count, certain(std::move(ahead))});
    };
    advance(earlier_, "earlier", is_less(other_(next), next));
    if (needs_ranks_) advance(lesser_, "lesser", is_less(balance, other_(balance)));
    starts_ = store_groups("starts", std::move(starts), expansion_);
  }

  const Members& members_;
  bool needs_ranks_;
  Expansion& expansion_;
  OtherRow other_{expansion_};
  Columns sort_columns_{members_.id.text};
  Query partitions_;
  Term origin_ = expansion_.fresh("origin");
  Term width_ = expansion_.fresh("width");

  // The buckets as the last round left them. Before the first, each partition is one.
  Term bucket_ = origin_;
  Read buckets_;  ///< The bucket of each row.
  Query leaders_;
  Term leader_;
  /// For each bucket, the rows of its partition in `earlier_` buckets, and those of them that have
  /// `lesser_` keys.
  Read starts_;
  Term earlier_;
  Term lesser_;
};

}  // namespace

Placement places_by_pivots(const Members& members, const LargePartitions& large, bool needs_ranks,
                           Expansion& expansion) {
  return Splitter(members, large, needs_ranks, expansion).place();
}

}  // namespace sparqal::emit
