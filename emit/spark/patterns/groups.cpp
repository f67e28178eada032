// Group patterns, and the elements that are simply joined.

#include "compiler/analysis/duplicates.hpp"
#include "compiler/diagnostic.hpp"
#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/paths.hpp"
#include "emit/spark/translator.hpp"

namespace sparqal::emit::spark {
namespace {

bool is_repetition(const Element& element) {
  const Triple* triple = as<Triple>(element);
  return triple != nullptr && repeats(triple->path);
}

/// `{ A } UNION { B } T  ==>  { A T } UNION { B T }`, where each is one scan, so that all of them
/// meet in their buckets.
void join_inside_union(std::vector<Element>& elements) {
  if (elements.size() < 2) return;
  const std::size_t at = is<Union>(elements[0]) ? 0 : 1;
  Union* ways = as<Union>(elements[at]);
  const Element& table = elements[1 - at];
  const auto is_joined_scan = [&](const Group& branch) {
    return (sole<Triple>(branch) != nullptr || sole<Read>(branch) != nullptr) &&
           !contains<Path>(branch, repeats) && !common(mentioned(branch), mentioned(table)).empty();
  };
  if (ways == nullptr || !is<Read>(table) || !std::ranges::all_of(ways->branches, is_joined_scan))
    return;
  for (Group& branch : ways->branches) branch.elements.push_back(table);
  elements.erase(elements.begin() + static_cast<std::ptrdiff_t>(1 - at));
}

Rows with_cell(Rows rows, const std::string& name, bool is_bound) {
  Cell& cell = rows.cells.at(name);
  if (!cell.is_certain())
    rows.conditions.push_back(
        truth(cell.sql + (is_bound ? " IS NOT NULL" : " IS NULL"), Binding::Comparison));
  cell.kinds &= kBound;
  if (!is_bound) rows.cells.erase(name);
  return rows;
}

}  // namespace

Translator::Translator(Surroundings& surroundings, const Query& query)
    : around_(surroundings), variables_(mentioned(query)), dataset_(query.dataset) {}

Columns keys_of(const Rows& rows) {
  Columns names = rows.names();
  std::erase_if(names, std::not_fn(is_key));
  return names;
}

Relation Translator::shareable(const Rows& rows) {
  constexpr int kMostComputedTwice = 2;
  if (relation_for({rows}).cost <= kMostComputedTwice) return builder_.as_part(rows, "found");
  builder_.release(rows);
  return around_.script.store("so_far", rows);
}

Rows Translator::start(const Frame& frame) {
  if (!frame.seed) return {};
  Rows rows = builder_.scan(*frame.seed);
  for (const std::string& name : frame.given) rows.cells[name] = rows[key_for(name)];
  return rows;
}

Rows Translator::group(const Group& pattern, const Frame& frame) {
  Rows rows = start(frame);
  for (const Element& element : in_order(pattern, rows)) add(rows, element, frame);
  return rows;
}

/// With paths spelt out. A repetition waits for the joins that may bind its ends, and filters for
/// all else.
std::vector<Element> Translator::in_order(const Group& pattern, const Rows& rows) {
  std::vector<Element> elements;
  for (const Element& element : pattern.elements) {
    const Triple* triple = as<Triple>(element);
    Group parts = triple != nullptr
                      ? spell_out_path(*triple, variables_,
                                       [](Triple part) { return Element{std::move(part)}; })
                      : Group{{element}};
    std::ranges::move(parts.elements, std::back_inserter(elements));
  }
  std::stable_partition(elements.begin(), elements.end(), std::not_fn(kIs<Filter>));

  Size known;
  for (const std::string& name : rows.names()) known.values[name] = 1;
  for (auto first = elements.begin(); first != elements.end();) {
    const auto last = std::find_if_not(first, elements.end(), is_joined);
    const std::span<Element> run(first,
                                 std::stable_partition(first, last, std::not_fn(is_repetition)));
    if (around_.sizes != nullptr && run.size() > 2) {
      std::vector<Operand> operands;
      for (const Element& element : run) operands.push_back(around_.sizes->operand(element));
      std::vector<Element> ordered;
      for (const std::size_t index : plan_joins(known, operands).order)
        ordered.push_back(std::move(run[index]));
      std::ranges::move(ordered, first);
    }
    for (const Element& element : run) {
      for (const std::string& name : in_scope(element)) known.values[name] = 1;
    }
    first = std::find_if(last, elements.end(), is_joined);
  }
  if (buckets().is_noting) join_inside_union(elements);
  return elements;
}

void Translator::add(Rows& rows, const Element& element, const Frame& frame) {
  const auto inner = [&] { return narrowed(frame, Group{{element}}); };
  sparqal::match(
      element.node,
      [&](const Triple& triple) {
        if (repeats(triple.path)) follow(rows, triple, frame);
        else join(rows, match(triple, frame));
      },
      [&](const Group& nested) { join(rows, group(nested, inner())); },
      [&](const Union& ways) {
        const Frame each_way = inner();
        std::vector<Rows> branches;
        for (const Group& branch : ways.branches) branches.push_back(group(branch, each_way));
        join(rows, either(branches));
      },
      [&](const Query& query) { join(rows, select(query, inner())); },
      [&](const Graph& graph) { join(rows, in_graph(graph, inner())); },
      [&](const Values& values) { join(rows, listed(values)); },
      [&](const Read& table) { join(rows, read(table)); },
      [&](const Optional& maybe) { optional(rows, maybe.pattern, frame); },
      [&](const Minus& without) { minus(rows, without.pattern, frame); },
      [&](const Filter& test) { filter(rows, test.condition, frame); },
      [&](const Bind& named) { bind(rows, named.target.text, evaluate(rows, named.value, frame)); },
      [&](const Service& service) {
        throw SourceError(Fault::Unsupported, service.name.span, "Spark cannot run `SERVICE`",
                          "save that data as N-Triples, and give it with `--data`");
      },
      [](const PathSearch&) { throw std::logic_error("PATHS has not been unfolded"); });
}

Rows Translator::either(const std::vector<Rows>& branches) {
  return branches.size() == 1 ? branches[0] : builder_.scan(builder_.as_part(branches, "either"));
}

Rows Translator::listed(const Values& values) {
  Columns names;
  for (const Term& name : values.variables) names.push_back(name.text);
  std::vector<std::vector<Cell>> constants;
  for (const Values::Row& row : values.rows) {
    std::vector<Cell>& cells = constants.emplace_back();
    for (const std::optional<Term>& term : row)
      cells.push_back(term ? as_allowed(constant(*term), around_.setting) : no_cell());
  }
  if (constants.size() > 1) return builder_.scan(builder_.as_part(names, constants));
  if (constants.empty()) return {.conditions = {constant(boolean(false))}};
  Rows row;
  for (std::size_t i = 0; i < names.size(); ++i) row.cells[names[i]] = constants[0][i];
  return row;
}

Rows Translator::read(const Read& table) {
  Rows rows = builder_.scan(around_.tables.at(table.table));
  const Cells columns = std::exchange(rows.cells, {});
  for (const auto& [column, name] : table.bindings) {
    if (columns.contains(column)) bind(rows, name.text, columns.at(column));
  }
  return rows;
}

void Translator::join(Rows& left, Rows right) {
  for (Rows* side : {&left, &right})
    std::erase_if(side->cells, [](const auto& entry) { return entry.first == "#row"; });
  if (left.sources.empty() && left.conditions.empty() && left.cells.empty() && left.is_open()) {
    left = std::move(right);
    return;
  }
  builder_.settle(left);
  make_operand(builder_, right, true);
  const Agreement agreement = agreement_of(left, right);
  if (agreement.needs_all_pairs() && !left.sources.empty() && !right.sources.empty())
    return join_by_cases(left, right, agreement.doubts.begin()->first);
  attach(buckets(), left, Join::Inner, right, agreement.tests());
}

/// The rows that bind the variable on both sides meet by equality. Only the others try all pairs.
void Translator::join_by_cases(Rows& left, const Rows& right, const std::string& doubtful) {
  const Relation ours = shareable(left);
  const Relation theirs = shareable(right);
  std::vector<Rows> cases;
  const auto add_case = [&](Rows one, const Rows& other) {
    const Agreement agreement = agreement_of(one, other);
    if (agreement.needs_all_pairs() && agreement.doubts.size() == 1) join(one, other);
    else attach(buckets(), one, Join::Inner, other, agreement.tests());
    cases.push_back(std::move(one));
  };
  const auto part = [&](const Relation& side, bool is_bound) {
    return with_cell(builder_.scan(side), doubtful, is_bound);
  };
  add_case(part(ours, true), part(theirs, true));
  if (!right[doubtful].is_certain()) add_case(part(ours, true), part(theirs, false));
  if (!left[doubtful].is_certain()) add_case(part(ours, false), builder_.scan(theirs));
  left = either(cases);
}

}  // namespace sparqal::emit::spark
