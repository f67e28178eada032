// The frames of a large partition are put together from blocks of neighbouring rows. A block that
// lies inside the frames of all rows of another counts there by its total. Only the blocks at the
// edges of those frames are taken row by row:
//
//     rows      a b c | d e f | g h i | j k l
//     SUM from the first row to k    ==>    total(a b c) + total(d e f) + total(g h i) + j + k
//
// Nothing is subtracted, so a large double leaves no trace outside its frames, and MIN and MAX work
// as SUM does. As frames only move forward, a block has about two others at each edge.

#include "emit/unfold/large_partitions.hpp"

namespace sparqal::emit {
namespace {

class Blocks {
 public:
  Blocks(Window window, const Members& members, const LargePartitions& large, Expansion& expansion)
      : window_(std::move(window)), members_(members), expansion_(expansion) {
    Aggregate& function = window_.function;
    if (function.name == "DENSE_RANK") {
      const Expression leads_tie = operation("=", members.rank, members.position);
      window_ = {{"SUM", {built_in("IF", leads_tie, integer(1), integer(0))}}};
    }
    if (function.arguments.empty()) function.arguments = {{integer(1)}};
    if (!Names{"COUNT", "SUM", "AVG"}.contains(function.name)) function.distinct = false;
    place_rows(places_by_pivots(members, large, !window_.counts_rows, expansion));
    others_ = other_.of(rows_, {});
    tests_ = frame_tests(window_, members_, other_);
    measure_blocks();
  }

  Query aggregate_frames(const Term& value) {
    const Aggregate& function = window_.function;
    // Distinct values cannot be counted from totals, so there each block is at an edge.
    if (function.distinct) {
      Aggregate of_others = function;
      of_others.arguments = {{other_(argument_)}};
      return for_each({members_.id}, rows_at_edges(holds_for(Rows::Some)),
                      {{value, Expression{of_others}}});
    }
    const Expression is_inside = holds_for(Rows::All);
    const Query near{
        .projection = {{members_.id},
                       {total_, Expression{other_(argument_)}},
                       {count_, Expression{integer(1)}}},
        .where = rows_at_edges(operation("&&", holds_for(Rows::Some), operation("!", is_inside)))};
    const Query far = select({members_.id.text, total_.text, count_.text},
                             group_of(rows_, totals_inside(is_inside)));
    const Expression count = aggregate("SUM", count_);
    const Expression result = function.name == "COUNT" ? count
                              : function.name == "AVG" ? operation("/", combine(total_), count)
                                                       : combine(total_);
    return for_each({members_.id}, union_of({group_of(near), group_of(far)}), {{value, result}});
  }

 private:
  enum class Rows { Some, All };

  void place_rows(const Placement& placement) {
    origin_ = placement.origin;
    const Expression before = operation("-", members_.position, integer(1));
    const Expression index{Call{Call::Kind::Custom,
                                xsd("integer"),
                                {built_in("FLOOR", operation("/", before, placement.width))}}};
    block_ = {expansion_.fresh("block")};
    Query rows{
        .projection = {{block_[0],
                        built_in("COALESCE", operation("+", origin_, index), integer(0))}},
        .where = group_of(members_.table, store_groups("places", placement.places, expansion_),
                          placement.partitions)};
    measures_ = {{{window_.counts_rows ? members_.position : members_.rank}}};
    if (measures_distance(window_)) {
      const Comparable& key = members_.keys[0];
      measures_.insert(measures_.end(), {{{key.kind}}, {{key.value}, key.descending}});
      // 0.4 - 0.1 is less than 0.4e0 - 0.1, so frames move forward only within one type.
      block_.push_back(expansion_.fresh("type"));
      rows.projection.push_back(
          {block_[1], built_in("COALESCE", built_in("STR", built_in("DATATYPE", key.value)),
                               string_literal(""))});
    }
    for (const SortKey& measure : measures_) rows.projection.push_back({*as<Term>(measure.value)});
    rows.projection.insert(rows.projection.end(),
                           {{members_.id}, {origin_}, {argument_, window_.function.arguments[0]}});
    rows_ = expansion_.let("in_blocks", std::move(rows));
  }

  /// A block has what the frame tests would see in its first row, and in its last.
  void measure_blocks() {
    std::vector<Term> keys{origin_};
    keys.insert(keys.end(), block_.begin(), block_.end());
    Query blocks = for_each(keys, group_of(rows_), {});
    for (const SortKey& measure : measures_) {
      const Term& column = *as<Term>(measure.value);
      for (const bool is_first : {true, false}) {
        const Term end = expansion_.fresh((is_first ? "first_" : "last_") + column.text);
        blocks.projection.push_back(
            {end, aggregate(is_first != measure.descending ? "MIN" : "MAX", column)});
        (is_first ? first_ : last_)[column.text] = end.text;
      }
    }
    const Read table = store_groups("blocks", std::move(blocks), expansion_);
    block_pairs_ = group_of(table, other_.of(table, {origin_.text}));
  }

  /// For a pair of blocks: that some rows of the other may be in a frame of this one, or that all
  /// are in each.
  [[nodiscard]] Expression holds_for(Rows rows) const {
    std::vector<Expression> conditions;
    for (FrameTest test : tests_) {
      // The start of a frame is hardest to meet for the other's first row, seen from our last.
      const bool takes_last = test.is_of_start == (rows == Rows::All);
      Renaming ends = takes_last ? last_ : first_;
      for (const auto& [column, end] : takes_last ? first_ : last_)
        ends[other_.names().at(column)] = other_.names().at(end);
      rename(test.holds, ends);
      conditions.push_back(std::move(test.holds));
    }
    return all_of(std::move(conditions));
  }

  /// Each row with those rows of its frame that are in such a block, and have an argument.
  Group rows_at_edges(Expression is_at_edge) {
    std::vector<Term> both = block_;
    for (const Term& key : block_) both.push_back(other_(key));
    Query edges = for_each(both, block_pairs_, {});
    append(edges.where, Filter{std::move(is_at_edge)});
    Group where = group_of(store_groups("edges", std::move(edges), expansion_), rows_, others_);
    for (const FrameTest& test : tests_) append(where, Filter{test.holds});
    append(where, Filter{built_in("BOUND", other_(argument_))});
    return where;
  }

  /// For each block, the total and count of all such blocks together.
  Read totals_inside(Expression is_inside) {
    const Term total = expansion_.fresh("block_total");
    const Term count = expansion_.fresh("block_count");
    const Query of_block =
        for_each(block_, group_of(rows_, Filter{built_in("BOUND", argument_)}),
                 {{total, combine(argument_)}, {count, Expression{Aggregate{"COUNT"}}}});
    Query inside = for_each(
        block_, block_pairs_,
        {{total_, combine(other_.name(total))}, {count_, aggregate("SUM", other_.name(count))}});
    append(inside.where, other_.of(store_groups("totals", of_block, expansion_), {}));
    append(inside.where, Filter{std::move(is_inside)});
    return store_groups("inside", std::move(inside), expansion_);
  }

  /// The total of some arguments or totals. A sum that has no value leaves the next with none.
  /// It keeps the function's span: only the user's sums get all of a store's work-arounds.
  [[nodiscard]] Expression combine(const Term& parts) const {
    Aggregate total = window_.function;
    if (total.name == "AVG") total.name = "SUM";
    total.arguments = {{parts}};
    return {std::move(total)};
  }

  Window window_;
  const Members& members_;
  Expansion& expansion_;
  OtherRow other_{expansion_};
  Term argument_ = expansion_.fresh("argument");
  Term total_ = expansion_.fresh("total");
  Term count_ = expansion_.fresh("count");
  Term origin_;
  std::vector<Term> block_;        ///< The columns that tell a block from all others.
  std::vector<SortKey> measures_;  ///< The columns that the frame tests read.
  std::vector<FrameTest> tests_;
  Read rows_;
  Query others_;
  Group block_pairs_;
  Renaming first_;
  Renaming last_;
};

}  // namespace

Query frames_by_blocks(Window window, const Members& members, const LargePartitions& large,
                       const Term& value, Expansion& expansion) {
  return Blocks(std::move(window), members, large, expansion).aggregate_frames(value);
}

}  // namespace sparqal::emit
