// OPTIONAL, MINUS and EXISTS. Most are one outer, semi or anti join. A pattern that looks at the
// row in another way is matched for each distinct row at once, and then joined back by those keys:
//
//     P FILTER EXISTS { Q }     ==>     seed = SELECT DISTINCT (what Q mentions) FROM P
//                                       P SEMI JOIN (Q, starting from seed)

#include "compiler/analysis/effects.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/paths.hpp"
#include "emit/spark/sql/numbers.hpp"
#include "emit/spark/sql/text.hpp"
#include "emit/spark/translator.hpp"

namespace sparqal::emit::spark {
namespace {

Names variables_of(const Rows& rows) {
  Names names;
  for (const auto& [name, cell] : rows.cells) {
    if (is_variable(name) && (cell.type != Type::None || cell.is_certain())) names.insert(name);
  }
  return names;
}

/// Takes those filters out of the pattern that may read what the row outside it binds.
std::vector<Expression> take_outer_filters(Group& pattern, const Names& outside,
                                           const Shapes& shapes) {
  const Names certain = shapes.unfiltered(pattern.elements).certain();
  std::vector<Expression> taken;
  std::erase_if(pattern.elements, [&](const Element& element) {
    const Filter* test = as<Filter>(element);
    if (test == nullptr || std::ranges::includes(certain, common(mentioned(*test), outside)))
      return false;
    taken.push_back(test->condition);
    return true;
  });
  return taken;
}

/// Makes the rows the left side of an outer join.
void make_left(Builder& builder, Rows& rows) {
  builder.settle(rows);
  if (rows.sources.empty()) builder.seal(rows);
}

/// Whether a join's condition can hold it, whatever the types.
bool is_simple(const Expression& condition) {
  return !contains<Exists>(condition) && !contains<Call>(condition, varies);
}

}  // namespace

/// Whether putting in values for these variables is the same as joining with them afterwards.
bool Translator::is_independent(const Group& pattern, const Names& given) const {
  const Shapes& shapes = around_.shapes;
  Names certain;
  const auto reads_only_certain = [&](const auto& node) {
    return std::ranges::includes(certain, common(mentioned(node), given));
  };
  const auto fits = [&](const Element& element) {
    if (common(mentioned(element), given).empty()) return true;
    return sparqal::match(
        element.node, [&](const Triple& triple) { return !contains<Path>(triple, repeats); },
        [&](const Group& nested) { return is_independent(nested, given); },
        [&](const Graph& graph) { return is_independent(graph.pattern, given); },
        [&](const Union& ways) {
          return std::ranges::all_of(ways.branches,
                                     [&](const Group& way) { return is_independent(way, given); });
        },
        [&](const Query& query) {
          const Names passed = common(names_in_scope(element), given);
          return passed.empty() || (!query.is_sliced() && shapes.of(query.where).binds(passed) &&
                                    is_independent(query.where, passed));
        },
        [&](const Optional& maybe) {
          Group body = maybe.pattern;
          std::erase_if(body.elements, kIs<Filter>);
          return reads_only_certain(maybe) && is_independent(body, given);
        },
        [&](const Minus& without) { return reads_only_certain(without); },
        [&](const Bind& named) { return reads_only_certain(named); },
        [](const auto&) { return true; });
  };
  for (const Element& element : pattern.elements) {
    if (!fits(element)) return false;
    if (!is<Filter, Optional, Minus, Bind>(element)) certain.merge(shapes.of(element).certain());
  }
  return std::ranges::all_of(pattern.elements, [&](const Element& element) {
    return !is<Filter>(element) || reads_only_certain(element);
  });
}

/// Without the seed, if the pattern does not need it.
Frame Translator::narrowed(const Frame& frame, const Group& pattern) const {
  if (!frame.seed || !is_independent(pattern, frame.given)) return frame;
  if (!frame.has_graph_key()) return {.graph = frame.graph};
  return contains<Triple>(pattern) || contains<Graph>(pattern) ? frame : Frame{};
}

/// Gives up where the condition would have no equality, or a function of the support code.
bool Translator::attach_directly(Rows& rows, Join kind, const Group& pattern, const Frame& frame) {
  Group body = pattern;
  const Names outside = variables_of(rows);
  const std::vector<Expression> outer = take_outer_filters(body, outside, around_.shapes);
  if (!std::ranges::all_of(outer, is_simple) ||
      (kind != Join::Left && !is_independent(body, outside)))
    return false;

  // A trial, which must leave no step behind.
  const Script before = around_.script;
  const Builder names = builder_;
  Frame inner = frame;
  if (kind != Join::Left) inner.given.clear();
  Rows left = rows;
  make_left(builder_, left);
  Rows right = group(body, narrowed(inner, body));
  if (kind != Join::Left && outer.empty() && agreement_of(left, right).tests().empty()) {
    builder_.settle(right);
    right = builder_.projected(std::move(right), {});
    if (right.cells.empty()) right.ending = "LIMIT 1";
  }
  make_operand(builder_, right, false);
  const Agreement agreement = agreement_of(left, right);
  std::vector<Cell> tests = agreement.tests();
  const Cells both = merged_cells(left, right);
  for (const Expression& condition : outer)
    tests.push_back(as_test(translate(condition, both, around_.setting)));
  if (agreement.needs_all_pairs() || calls_support(connected(tests).sql)) {
    around_.script = before;
    builder_ = names;
    return false;
  }
  attach(buckets(), left, kind, right, std::move(tests));
  rows = std::move(left);
  return true;
}

void Translator::optional(Rows& rows, const Group& pattern, const Frame& frame) {
  if (attach_directly(rows, Join::Left, pattern, frame)) return;

  const Relation all = shareable(rows);
  rows = builder_.scan(all);
  const Names read = common(variables_of(rows), mentioned(pattern));
  Rows found =
      builder_.distinct(builder_.projected(builder_.scan(all), {read.begin(), read.end()}));
  Rows probe = builder_.projected(rows, {});
  for (const std::string& name : read) {
    const std::string key = "^" + builder_.fresh(name);
    probe.cells[key] = rows[name];
    found.cells[key] = found[name];
  }
  Group body = pattern;
  const std::vector<Expression> outer = take_outer_filters(body, read, around_.shapes);
  join(found, group(body, narrowed(frame, body)));
  for (const Expression& condition : outer) filter(found, condition, frame);
  Columns gained = in_scope(pattern);
  std::erase_if(gained, [&](const std::string& name) { return rows[name].is_certain(); });
  found = builder_.projected(std::move(found), gained);
  make_operand(builder_, found, false);
  const std::vector<Cell> tests = agreement_of(probe, found).tests();
  std::erase_if(found.cells, [](const auto& cell) { return is_key(cell.first); });
  attach(buckets(), rows, Join::Left, found, tests);
}

void Translator::minus(Rows& rows, const Group& pattern, const Frame& frame) {
  const Names shared = common(variables_of(rows), names_in_scope(pattern));
  if (shared.empty()) return;
  Frame inner = frame;
  inner.given.clear();
  Rows right =
      builder_.projected(group(pattern, narrowed(inner, pattern)), {shared.begin(), shared.end()});
  make_left(builder_, rows);
  make_operand(builder_, right, false);

  const auto is_certain = [&](const std::string& name) {
    return rows[name].is_certain() && right[name].is_certain();
  };
  if (std::ranges::any_of(shared, is_certain))
    return attach(buckets(), rows, Join::Anti, right, agreement_of(rows, right).tests());
  // Some variable must be bound on both sides, so each has a join of its own.
  const Relation removed = shareable(right);
  for (const std::string& name : shared) {
    const Rows part = builder_.scan(removed);
    Agreement agreement = agreement_of(rows, part);
    if (agreement.doubts.erase(name) == 0) continue;
    agreement.equalities.push_back(same_term(part[name], rows[name]));
    attach(buckets(), rows, Join::Anti, part, agreement.tests());
  }
}

std::string Translator::exists(Rows& rows, Join kind, const Group& pattern, const Frame& frame) {
  if (kind != Join::Left && attach_directly(rows, kind, pattern, frame)) return "";

  const Relation all = shareable(rows);
  const Names given = common(variables_of(rows), mentioned(pattern));
  const auto keys = [&](Rows some) {
    Cells cells;
    for (const std::string& name : given) cells[key_for(name)] = some[name];
    if (frame.has_graph_key()) cells[kGraphKey] = some[kGraphKey];
    some.cells = std::move(cells);
    return some;
  };
  Relation seed = builder_.as_part(builder_.distinct(keys(builder_.scan(all))), "wanted");
  seed.cost = 1;
  Rows found = builder_.projected(group(pattern, {seed, given, frame.graph}), {});
  std::string mark = builder_.fresh("found");
  if (kind == Join::Left) {
    found = builder_.distinct(std::move(found));
    found.cells[mark] = constant(boolean(true));
  }
  make_operand(builder_, found, false);
  rows = builder_.scan(all);
  const std::vector<Cell> tests = agreement_of(keys(rows), found).tests();
  std::erase_if(found.cells, [](const auto& cell) { return is_key(cell.first); });
  attach(buckets(), rows, kind, found, tests);
  return mark;
}

}  // namespace sparqal::emit::spark
