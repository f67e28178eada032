// PATHS as loops over a table of the edges that VIA matches.
//
// SHORTEST first finds each node's distance from the start. It then walks back from the ends,
// always to a node that is one nearer, so it builds no path that it does not return. On a server,
// the search for distances stops once it has reached every end.
//
// ALL extends every path by every edge to a node that it has not visited, and keeps those that end
// in the right place.

#include "compiler/analysis/shape/shape.hpp"
#include "compiler/expand/arrays/array_text.hpp"
#include "compiler/expand/expansion.hpp"
#include "emit/unfold/unfold.hpp"

namespace sparqal::emit {
namespace {

constexpr const char* kBlankOnPath =
    "a path passes through a blank node, which cannot be an element of an array";

Expression differ(const Term& first, const Term& second) {
  return operation("!", built_in("sameTerm", first, second));
}

class PathFinder {
 public:
  PathFinder(PathSearch search, std::optional<Splitting> splitting, Expansion& expansion)
      : search_(std::move(search)), splitting_(splitting), expansion_(expansion) {
    const Columns& fields = search_.fields;
    if (search_.starts) anchors_ = nodes("starts", *search_.starts, search_.start);
    if (search_.ends) goals_ = nodes("ends", *search_.ends, search_.end);
    // One node for both ends can only mean its cycles.
    const Values* start = search_.starts ? sole<Values>(*search_.starts) : nullptr;
    const Values* end = search_.ends ? sole<Values>(*search_.ends) : nullptr;
    if (start != nullptr && end != nullptr && start->rows.size() == 1 && start->rows == end->rows)
      search_.is_cyclic = true;
    is_backward_ = search_.is_shortest && !anchors_ && goals_;
    if (is_backward_) std::swap(anchors_, goals_);

    Group via = search_.via;
    for (const Term& node : {search_.start, search_.end}) {
      if (contains<Read>(via) || !Shapes({}).of(via).binds({node.text}))
        append(via, Filter{built_in("BOUND", node)});
    }
    std::vector<std::pair<std::string, Term>> names;
    for (const std::string& field : fields) {
      const bool is_end = field == search_.start.text || field == search_.end.text;
      fields_[field] = !is_end                                         ? variable(field)
                       : (field == search_.start.text) != is_backward_ ? near_
                                                                       : far_;
      names.emplace_back(field, fields_[field]);
    }
    hop_ = renamed(expansion_.let("edges", select_distinct(fields, std::move(via))), names);
  }

  /// Makes the query select the paths.
  void answer(Query& query) {
    std::optional<Term> most;
    if (query.limit)
      most = integer(count_of(*query.limit) + (query.offset ? count_of(*query.offset) : 0));
    query.where = group_of(search_.is_shortest ? shortest_paths() : all_paths(most));
    for (Selection& column : query.projection) {
      if (column.target == search_.start) column.value = {is_backward_ ? goal_ : anchor_};
      if (column.target == search_.end) column.value = {is_backward_ ? anchor_ : goal_};
      if (column.target == search_.path) column.value = array_of({text_});
    }
  }

 private:
  Read nodes(const char* stem, Group pattern, const Term& node) {
    if (sole<Values>(pattern) == nullptr || contains<Read>(pattern))
      append(pattern, Filter{built_in("BOUND", node)});
    return expansion_.let(stem, select_distinct({node.text}, std::move(pattern)));
  }

  static void keep_among(Group& where, const std::optional<Read>& nodes, const Term& node) {
    if (nodes) append(where, renamed(*nodes, {{nodes->bindings[0].column, node}}));
  }

  void keep_ends(Group& where) const {
    keep_among(where, goals_, goal_);
    append(where, Filter{search_.is_cyclic ? built_in("sameTerm", anchor_, goal_)
                                           : differ(anchor_, goal_)});
  }

  void keep_short(Group& where, Expression length) const {
    if (search_.longest)
      append(where, Filter{operation("<=", std::move(length), *search_.longest)});
  }

  [[nodiscard]] Group first_hops() const {
    Group where;
    keep_among(where, anchors_, near_);
    append(where, hop_);
    keep_short(where, {integer(1)});
    return where;
  }

  /// The table's rows, with some columns under other names.
  static Query with_names(const Read& table, const Renaming& names) {
    std::vector<std::pair<std::string, Term>> all;
    for (const Read::Binding& binding : table.bindings) {
      all.emplace_back(binding.column, names.contains(binding.column)
                                           ? variable(names.at(binding.column))
                                           : binding.variable);
    }
    return renamed(table, all);
  }

  /// The entry for the edge of `hop_`. One with a blank node is `!`, which no element is.
  [[nodiscard]] Expression edge_entry(const Expression& position) const {
    return entry_of(position, built_in("IF", has_blank_node(fields_), string_literal("!"),
                                       element_of_object(fields_)));
  }

  void refuse_blank_nodes(const Read& paths) {
    expansion_.refuse_if(group_of(paths, Filter{built_in("CONTAINS", built_in("STR", text_),
                                                         string_literal("=!,"))}),
                         kBlankOnPath);
  }

  Read distances() {
    const Term hops = expansion_.fresh("hops");
    Read distance = expansion_.let("distance", {.distinct = true,
                                                .projection = {{anchor_, Expression{near_}},
                                                               {goal_, Expression{far_}},
                                                               {length_, Expression{integer(1)}}},
                                                .where = first_hops()});
    Query further{.projection = {{anchor_},
                                 {goal_, Expression{far_}},
                                 {hops, operation("+", length_, integer(1))}},
                  .where = group_of(with_names(distance, {{goal_.text, near_.text}}), hop_)};
    const Query least{
        .projection = {{anchor_}, {goal_}, {length_, aggregate("MIN", hops)}},
        .where = union_of(
            {group_of(with_names(distance, {{length_.text, hops.text}})), group_of(further)}),
        .group_by = {{{anchor_}}, {{goal_}}}};
    const auto round = [&] { expansion_.assign(distance, least); };
    // The first edge is in the table before the loop.
    const std::uint64_t longest = search_.longest ? count_of(*search_.longest) : 0;
    if (!search_.longest || longest > kMostCountedRounds)
      expansion_.repeat(round, Fixpoint{distance});
    else if (longest > 1) expansion_.repeat(round, Times{integer(longest - 1)});
    return distance;
  }

  /// The same, as far as the farthest end: each round adds the nodes that are new at its length.
  Read distances_by_frontier() {
    // A store that looks a row up by its first column must come to the goal first.
    const auto row = [&](Group where, const Term& anchor, Expression length) {
      return Query{.distinct = true,
                   .projection = {{goal_, Expression{far_}},
                                  selection({anchor}, anchor_),
                                  {length_, std::move(length)}},
                   .where = std::move(where)};
    };
    const Read frontier = expansion_.let("frontier", row(first_hops(), near_, {integer(1)}));
    const Query latest = select(in_scope(Element{frontier}), group_of(frontier));
    Read distance = expansion_.let("distance", latest);
    const auto is_new = [&](const Term& node) {
      return filter_not_exists(
          group_of(renamed(distance, {{goal_.text, node}, {anchor_.text, anchor_}})));
    };

    const Term hops = expansion_.fresh("hops");
    const Expression longer = built_in("COALESCE", operation("+", hops, integer(1)), integer(0));
    Group onward =
        group_of(with_names(frontier, {{goal_.text, near_.text}, {length_.text, hops.text}}), hop_,
                 is_new(far_));
    keep_short(onward, longer);
    Group open = group_of(select_distinct({anchor_.text, length_.text}, group_of(frontier)));
    keep_short(open, operation("+", length_, integer(1)));
    if (goals_) {
      keep_ends(open);
      append(open, is_new(goal_));
    }
    expansion_.repeat(
        [&] {
          expansion_.assign(frontier, row(onward, anchor_, longer));
          expansion_.append_to(distance, latest);
        },
        is_empty(std::move(open)));
    return distance;
  }

  Read shortest_paths() {
    const Read distance = splitting_ ? distances_by_frontier() : distances();
    const Term at = expansion_.fresh("at");
    const Term left = expansion_.fresh("left");
    const Term was_left = expansion_.fresh("was_left");
    const Term so_far = expansion_.fresh("so_far");
    const auto row = [&](Group where, const Term& node, Expression rest, Expression text) {
      return Query{.projection = {{anchor_},
                                  {goal_},
                                  {length_},
                                  {at, Expression{node}},
                                  {left, std::move(rest)},
                                  {text_, std::move(text)}},
                   .where = std::move(where)};
    };
    Group ends = group_of(distance);
    keep_ends(ends);
    keep_short(ends, {length_});
    Read paths =
        expansion_.let("paths", row(std::move(ends), goal_, {length_}, {string_literal("")}));

    const Expression text =
        is_backward_
            ? built_in("CONCAT", so_far,
                       edge_entry(operation("+", operation("-", length_, was_left), integer(1))))
            : built_in("CONCAT", edge_entry({was_left}), so_far);
    const auto step = [&](Group where) {
      return group_of(row(std::move(where), near_, operation("-", was_left, integer(1)),
                          built_in("COALESCE", text, string_literal("=!,"))));
    };
    const Query before = with_names(
        paths, {{at.text, far_.text}, {left.text, was_left.text}, {text_.text, so_far.text}});
    const Term nearer = expansion_.fresh("nearer");
    const Query of_near =
        with_names(distance, {{goal_.text, near_.text}, {length_.text, nearer.text}});
    Group to_nearer = group_of(before, hop_);
    if (splitting_ && splitting_->looks_up_one_column) {
      // After the BIND, the distances cannot be joined first, which would be by the anchor alone.
      append(to_nearer,
             Bind{built_in("COALESCE", operation("-", was_left, integer(1)), integer(0)), nearer});
      append(to_nearer, of_near);
    } else {
      append(to_nearer, of_near);
      append(to_nearer, Filter{operation("=", operation("+", nearer, integer(1)), was_left)});
    }
    append(to_nearer, Filter{differ(near_, anchor_)});
    const Group to_anchor = group_of(before, hop_, Filter{operation("=", was_left, integer(1))},
                                     Filter{built_in("sameTerm", near_, anchor_)});
    const Group finished = group_of(paths, Filter{operation("=", left, integer(0))});
    expansion_.repeat(
        [&] {
          expansion_.assign(paths, select(in_scope(Element{paths}),
                                          union_of({finished, step(to_nearer), step(to_anchor)})));
        },
        is_empty(group_of(paths, Filter{operation(">", left, integer(0))})));
    refuse_blank_nodes(paths);
    return paths;
  }

  Read all_paths(const std::optional<Term>& most) {
    const Term visited = expansion_.fresh("visited");
    const Expression mark =
        built_in("CONCAT", string_literal(","), element_of({far_}), string_literal(","));
    const auto row = [&](Group where, const Term& anchor, const Expression& length,
                         const Term& seen, const Term& text) {
      if (!search_.is_cyclic) append(where, Filter{differ(far_, anchor)});
      return Query{
          .projection = {selection({anchor}, anchor_),
                         {goal_, Expression{far_}},
                         {length_, length},
                         {visited,
                          built_in("COALESCE", built_in("CONCAT", seen, mark), string_literal(""))},
                         {text_, built_in("COALESCE", built_in("CONCAT", text, edge_entry(length)),
                                          string_literal("=!,"))}},
          .where = std::move(where)};
    };
    const Read walks = expansion_.let(
        "walks", row(first_hops(), near_, {integer(1)}, string_literal(""), string_literal("")));
    const Columns columns{anchor_.text, goal_.text, length_.text, text_.text};
    Read paths = expansion_.let("paths", select(columns, no_rows()));

    const Term shorter = expansion_.fresh("shorter");
    const Term seen = expansion_.fresh("seen");
    const Term so_far = expansion_.fresh("so_far");
    const Expression longer = operation("+", shorter, integer(1));
    const Expression is_new =
        operation("||", built_in("isBlank", far_),
                  operation("!", built_in("CONTAINS", built_in("STR", seen), mark)));
    Group onward = group_of(with_names(walks, {{goal_.text, near_.text},
                                               {length_.text, shorter.text},
                                               {visited.text, seen.text},
                                               {text_.text, so_far.text}}),
                            hop_, Filter{differ(near_, anchor_)}, Filter{is_new});
    keep_short(onward, longer);
    if (most) {
      const Term found = expansion_.fresh("found");
      append(onward, Query{.projection = {{found, Expression{Aggregate{"COUNT"}}}},
                           .where = group_of(paths)});
      append(onward, Filter{operation("<", found, *most)});
    }
    Group arrived = group_of(walks);
    keep_ends(arrived);
    expansion_.repeat(
        [&] {
          refuse_blank_nodes(walks);
          expansion_.assign(paths, select(columns, union_of({group_of(paths), arrived})));
          expansion_.assign(walks, row(onward, anchor_, longer, seen, so_far));
        },
        is_empty(group_of(walks)));
    return paths;
  }

  /// Beyond this, searching until nothing changes is likely to end sooner.
  static constexpr std::uint64_t kMostCountedRounds = 32;

  PathSearch search_;
  std::optional<Splitting> splitting_;
  Expansion& expansion_;
  /// The search goes from anchors to goals: from START to END or, if only END is given, backward.
  std::optional<Read> anchors_;
  std::optional<Read> goals_;
  bool is_backward_ = false;
  /// One edge, from `near_` to `far_` as the search goes.
  Query hop_;
  std::map<std::string, Term> fields_;
  Term near_ = expansion_.fresh("near");
  Term far_ = expansion_.fresh("far");
  Term anchor_ = expansion_.fresh("anchor");
  Term goal_ = expansion_.fresh("goal");
  Term length_ = search_.length.value_or(Term{});
  Term text_ = expansion_.fresh("text");
};

}  // namespace

void unfold_path_search(Query& query, Expansion& expansion, std::optional<Splitting> splitting) {
  const PathSearch* search = sole<PathSearch>(query.where);
  if (search == nullptr) return;

  PathFinder(*search, splitting, expansion).answer(query);
  query.dataset = {};
}

}  // namespace sparqal::emit
