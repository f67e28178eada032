// Stores refuse a VALUES block of a few thousand rows. Where the answer is the union of the answers
// for the keys of a column, the runner sends the keys in batches, each with the rows that it needs:
//
//     SELECT ?b (SUM(?n) AS ?t) { QVALUES(edges) QVALUES(rank) } GROUP BY ?b
//         ==>     edges by their ?b;  rank by its ?a, as far as those edges have it
//
// Safe if the query is deterministic, each row of the answer comes from a row with one key, and no
// DISTINCT, group, window or LIMIT takes in rows of two keys. A row that joins with none of a
// batch's rows adds nothing to its answer.

#include <fmt/core.h>

#include "compiler/analysis/duplicates.hpp"
#include "compiler/analysis/effects.hpp"
#include "emit/sparql/tune/passes.hpp"

namespace sparqal::emit {
namespace {

constexpr std::size_t kMostCandidates = 12;

/// The variable of the WHERE clause whose values a column has, if rows with different values there
/// have no bearing on each other.
std::optional<std::string> independent_source(const Query& query, const std::string& column) {
  const auto selected = std::ranges::find_if(
      query.projection, [&](const Selection& s) { return s.target.text == column; });
  const std::string* source =
      selected != query.projection.end() ? copied_variable(*selected) : nullptr;
  if (source == nullptr || query.values || !has(in_scope(query.where), *source) ||
      !keeps_apart(query, *source)) {
    return std::nullopt;
  }
  return *source;
}

class Slicer {
 public:
  explicit Slicer(const Shapes& shapes) : shapes_(shapes) {}

  int slices = 0;

  /// Slices by its `column` each read that has it.
  void anchor_all(Query& query, const std::string& column) {
    each<Read>(query, [&](Read& read) {
      if (has(read.bindings, column, &Read::Binding::column)) read.slice = {++slices, column};
    });
  }

  /// Slices reads so that each row of the group comes from exactly one batch. With `by_value`, that
  /// must be the batch of the row's value of `name`.
  bool anchor(Group& group, std::string name, bool by_value) {
    for (const Element& element : group.elements) {
      const Bind* bind = as<Bind>(element);
      if (bind != nullptr && bind->target.text == name && variable_name(bind->value) != nullptr) {
        name = *variable_name(bind->value);
        // Only what stands before the BIND gives it its value.
        if (!shapes_.unfiltered({group.elements.data(), &element}).binds({name})) return false;
      }
    }
    for (Element& element : group.elements) {
      Element tried = element;
      const int before = slices;
      if (anchor(tried, name, by_value)) return element = std::move(tried), true;
      slices = before;
    }
    return false;
  }

  /// Slices the other reads to the rows that can join.
  void narrow(Query& query) { narrow(query, {}); }

 private:
  /// For each variable, a slice and its column: a row with a value outside them is of no use.
  using Bounds = std::map<std::string, std::pair<int, std::string>>;

  bool anchor(Element& element, const std::string& name, bool by_value) {
    if (Group* group = as<Group>(element)) return anchor(*group, name, by_value);
    if (Graph* graph = as<Graph>(element)) return anchor(graph->pattern, name, by_value);
    if (Union* alternatives = as<Union>(element)) {
      return std::ranges::all_of(alternatives->branches,
                                 [&](Group& branch) { return anchor(branch, name, by_value); });
    }
    if (Query* select = as<Query>(element)) {
      const std::optional<std::string> source = independent_source(*select, name);
      return source &&
             anchor(select->where, *source, by_value || select->distinct || !is_row_wise(*select));
    }
    Read* read = as<Read>(element);
    if (read == nullptr || shapes_.table(read->table).is_scalar()) return false;
    for (const Read::Binding& binding : read->bindings) {
      if (binding.variable.text != name ||
          (by_value && !shapes_.table(read->table).binds({binding.column})))
        continue;
      read->slice = {++slices, binding.column};
      return true;
    }
    return false;
  }

  /// Gives the bounds that hold for the rows that are left.
  Bounds narrow(Query& query, const Bounds& given) {
    Renaming sources;
    Bounds inside;
    for (const std::string& column : columns_of(query)) {
      const std::optional<std::string> source = independent_source(query, column);
      if (source) sources[column] = *source;
      if (source && given.contains(column)) inside.emplace(*source, given.at(column));
    }
    inside = narrow(query.where, inside);
    Bounds outside;
    for (const auto& [column, source] : sources) {
      if (inside.contains(source)) outside.emplace(column, inside.at(source));
    }
    return outside;
  }

  Bounds narrow(Group& group, Bounds given) {
    Bounds found;
    for (int before = -1; before != slices;) {
      before = slices;
      const std::size_t known = found.size();
      for (Element& element : group.elements) {
        // A copy of a bound variable has its bound, and so has what is joined with the copy.
        if (const Bind* bind = as<Bind>(element);
            bind != nullptr && variable_name(bind->value) != nullptr) {
          const std::string& copied = *variable_name(bind->value);
          if (found.contains(copied) &&
              shapes_.unfiltered({group.elements.data(), &element}).binds({copied})) {
            given.emplace(bind->target.text, found.at(copied));
            found.emplace(bind->target.text, found.at(copied));
          }
        }
        if (!is_joined(element)) continue;
        Bounds more = narrow(element, given);
        given.insert(more.begin(), more.end());
        found.merge(more);
      }
      if (found.size() != known) before = -1;
    }
    for (Element& element : group.elements) {
      if (!is<Optional, Minus, Filter>(element)) continue;
      const Element* end =
          is<Filter>(element) ? group.elements.data() + group.elements.size() : &element;
      const Shape left = shapes_.unfiltered({group.elements.data(), end});
      Bounds usable = given;
      std::erase_if(usable, [&](const auto& entry) { return !left.binds({entry.first}); });

      walk<Group>(element, [&](Group& inner) { return narrow(inner, usable), false; });
    }
    return found;
  }

  Bounds narrow(Element& element, const Bounds& given) {
    if (Group* group = as<Group>(element)) return narrow(*group, given);
    if (Graph* graph = as<Graph>(element)) return narrow(graph->pattern, given);
    if (Query* select = as<Query>(element)) return narrow(*select, given);
    if (Union* alternatives = as<Union>(element)) {
      for (Group& branch : alternatives->branches) narrow(branch, given);
    }
    Read* read = as<Read>(element);
    if (read == nullptr) return {};
    for (const Read::Binding& binding : read->bindings) {
      const auto bound = given.find(binding.variable.text);
      if (!read->slice && bound != given.end())
        read->slice = {++slices, binding.column, bound->second.first, bound->second.second};
    }
    Bounds found;
    for (const Read::Binding& binding :
         read->slice ? read->bindings : std::vector<Read::Binding>{}) {
      found[binding.variable.text] = {read->slice->number, binding.column};
    }
    return found;
  }

  const Shapes& shapes_;
};

/// The query with as many of its reads sliced as any choice of key allows.
std::optional<Query> best_slicing(const Query& query, const Shapes& shapes) {
  if (query.form != Query::Form::Select || !query.order_by.empty() || query.is_sliced() ||
      query.values || !contains<Read>(query) || !is_deterministic(query, shapes)) {
    return std::nullopt;
  }
  const bool by_value = query.distinct || !is_row_wise(query);
  Columns candidates = by_value ? Columns{} : in_scope(query.where);
  for (const std::string& column : columns_of(query)) {
    const std::optional<std::string> source = independent_source(query, column);
    if (by_value && source) candidates.push_back(*source);
  }
  // Among equals, a column with a row for each value makes the most even batches.
  const Shape rows = shapes.of(query.where);
  std::stable_partition(candidates.begin(), candidates.end(),
                        [&](const auto& name) { return rows.has_key_within({name}); });
  candidates.resize(std::min(candidates.size(), kMostCandidates));

  std::optional<Query> best;
  int most = 0;
  for (const std::string& name : candidates) {
    Query sliced = query;
    Slicer slicer(shapes);
    if (!slicer.anchor(sliced.where, name, by_value)) continue;
    slicer.narrow(sliced);
    if (slicer.slices <= most) continue;
    most = slicer.slices;
    best = std::move(sliced);
  }
  return best;
}

}  // namespace

void slice_into_batches(Algebra& algebra, SparqlContext& context) {
  const Shapes shapes(algebra.body);
  const bool is_asked_only = context.options.disabled_passes.contains(context.pass);
  each<Statement>(algebra.body, [&](Statement& statement) {
    Assign* assign = as<Assign>(statement);
    Return* result = as<Return>(statement);
    if (assign != nullptr && assign->mapping) {
      Slicer slicer(shapes);
      slicer.anchor_all(assign->query, assign->mapping->key.text);
      slicer.narrow(assign->query);
      return context.changed(statement.span,
                             fmt::format("`{}` is fetched one key at a time", assign->table));
    }
    if (is_asked_only || (assign == nullptr && (result == nullptr || result->keeps_order))) return;
    Query& query = assign != nullptr ? assign->query : result->query;
    const std::string name = assign != nullptr ? "`" + assign->table + "`" : "the result";
    if (std::optional<Query> sliced = best_slicing(query, shapes)) {
      query = std::move(*sliced);
      context.changed(statement.span, fmt::format("{} can be fetched in batches", name));
    } else if (contains<Read>(query, [&](const Read& read) {
                 return !shapes.table(read.table).is_scalar();
               })) {
      context.stopped(statement.span,
                      fmt::format("{} is fetched in one request: no column splits its rows", name));
    }
  });
}

}  // namespace sparqal::emit
