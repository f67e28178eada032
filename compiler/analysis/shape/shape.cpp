#include "compiler/analysis/shape/shape.hpp"

#include "compiler/analysis/shape/combine.hpp"
#include "compiler/analysis/shape/counts.hpp"
#include "compiler/syntax/vocabulary/sorting.hpp"

namespace sparqal {
namespace {

Names names_of(const Columns& columns) { return {columns.begin(), columns.end()}; }

bool calls_foreign_function(const std::vector<Selection>& projection) {
  return contains<Call>(projection,
                        [](const Call& call) { return is_foreign(call) && !is_sorting(call); });
}

Shape shape_of_values(const Values& values) {
  Shape shape{.has_no_rows = values.rows.empty()};
  bool all_iris = true;
  std::set<std::vector<std::string>> distinct;
  for (const Values::Row& row : values.rows) {
    std::vector<std::string> texts;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::optional<Term>& cell = row[i];
      shape.variables[values.variables[i].text].include(cell ? Value::of(*cell)
                                                             : Value::of(kUnbound));
      all_iris = all_iris && cell && cell->is(Term::Kind::Iri);
      if (all_iris) texts.push_back(cell->text);
    }
    distinct.insert(std::move(texts));
  }
  // Literals that are spelt differently may be one term to the store.
  if (values.rows.size() == 1) add_key(shape, {});
  if (all_iris && distinct.size() == values.rows.size()) add_key(shape, mentioned(values));
  return shape;
}

}  // namespace

/// One visit of a tree. It knows the active graph, to say where in the data a value comes from.
class Shapes::Inference {
 public:
  Inference(const Shapes& shapes, std::optional<std::string> graph)
      : shapes_(shapes), graph_(std::move(graph)) {}

  [[nodiscard]] Shape unfiltered(std::span<const Element> elements) const {
    Shape shape = unit_shape();
    for (const Element& element : elements) {
      if (const auto* optional = as<Optional>(element)) {
        // Its filters see the left side too, so they say nothing of the right side alone.
        left_join(shape, unfiltered(optional->pattern.elements));
      } else if (const auto* bind = as<Bind>(element)) {
        extend(shape, bind->target.text, bind->value, true);
      } else if (!is<Filter, Minus>(element)) {
        Shape operand = of(element);
        rule_out_zero_counts(operand, elements);
        join(shape, operand);
      }
    }
    return shape;
  }

  [[nodiscard]] Shape of(const Group& group) const {
    Shape shape = unfiltered(group.elements);
    for (const Element& element : group.elements) {
      const auto* filter = as<Filter>(element);
      if (filter == nullptr) continue;
      apply_filter(filter->condition, shape.variables);
      if (filter->condition == Expression{boolean(false)}) shape.has_no_rows = true;
    }
    return shape;
  }

  [[nodiscard]] Shape of(const Element& element) const {
    return match(
        element.node, [&](const Triple& triple) { return of(triple); },
        [&](const Group& group) { return of(group); },
        [&](const Union& alternatives) { return of(alternatives); },
        [&](const Graph& graph) { return of(graph); }, [&](const Read& read) { return of(read); },
        [&](const Query& query) { return of(query); },
        [](const Values& values) { return shape_of_values(values); },
        [&](const auto& /*service, or an element that means nothing by itself*/) {
          Shape anything;
          for (const std::string& name : in_scope(element)) {
            anything.variables[name] = Value::of(kUnbound | kBound);
          }
          return anything;
        });
  }

  [[nodiscard]] Shape of(const Query& query) const {
    Shape shape = Inference(shapes_, query.dataset.empty() ? graph_ : std::nullopt).of(query.where);
    if (is_grouped(query)) group(shape, query);
    if (query.values) join(shape, shape_of_values(*query.values));

    Renaming copies;
    for (const Selection& selection : query.projection) {
      const std::string& name = selection.target.text;
      if (selection.value) extend(shape, name, *selection.value, query.group_by.empty());
      if (selection.value && is<Aggregate>(*selection.value) && query.group_by.empty() &&
          shapes_.tracks_counts_)
        shape.variables[name].counted = counted_pattern(*selection.value, query, graph_);
      copies[name] = name;
    }
    shape = project(shape, copies);

    // A function that we do not know may be an aggregate.
    if (calls_foreign_function(query.projection)) shape = anything_like(query);
    if (query.distinct) add_key(shape, names_of(columns_of(query)));
    if (query.limit && count_of(*query.limit) <= 1) add_key(shape, {});
    return shape;
  }

 private:
  void rule_out_zero_counts(Shape& operand, std::span<const Element> joined) const {
    for (auto& [name, value] : operand.variables) {
      if (value.counted.empty() || !value.may_be_zero) continue;
      value.may_be_zero = !matched_patterns(joined, graph_).contains(value.counted);
    }
  }

  static Shape anything_like(const Query& query) {
    Shape shape;
    for (const std::string& name : columns_of(query)) {
      shape.variables[name] = Value::of(kUnbound | kBound);
    }
    return shape;
  }

  static void extend(Shape& shape, const std::string& name, const Expression& value,
                     bool may_be_empty) {
    shape.variables[name] = value_of(value, shape.variables, may_be_empty);
    const std::string* copied = variable_name(value);
    if (copied == nullptr) return;
    for (Names key : std::vector(shape.keys)) {
      if (key.erase(*copied) == 0) continue;
      key.insert(name);
      add_key(shape, key);
    }
  }

  /// The other variables stay, to stand for what the aggregates get.
  static void group(Shape& shape, const Query& query) {
    for (const GroupKey& key : query.group_by) {
      if (key.alias) shape.variables[key.alias->text] = value_of(key.value, shape.variables);
    }
    shape.keys.clear();
    const Columns named = group_variables(query);
    if (named.size() == query.group_by.size()) shape.keys.push_back(names_of(named));
    if (query.group_by.empty() && shape.has_no_rows) shape = unit_shape();
  }

  /// `^:p` and `:p|:q` have the values of the triples that they stand for.
  [[nodiscard]] std::optional<Shape> of_short_path(const Triple& triple) const {
    const Path& path = triple.path;
    if (path.kind == Path::Kind::Inverse)
      return of(Triple{triple.object, path.parts[0], triple.subject});
    if (path.kind != Path::Kind::Alternative) return std::nullopt;
    Union ways;
    for (const Path& part : path.parts)
      ways.branches.push_back({{{Triple{triple.subject, part, triple.object}}}});
    return of(ways);
  }

  [[nodiscard]] Shape of(const Triple& triple) const {
    if (const std::optional<Shape> spelt_out = of_short_path(triple)) return *spelt_out;
    const bool plain = triple.path.is_step();
    const auto place = [&](bool is_subject) {
      Value value = Value::of(plain && is_subject ? kResource : kBound);
      if (!plain || !graph_ || !triple.path.step.is(Term::Kind::Iri)) return value;
      const Origin origin{*graph_, triple.path.step.text, is_subject};
      if (shapes_.assumed_.contains(origin)) value.keep_only(shapes_.assumed_.at(origin));
      value.own = 0;
      value.origins.insert(origin);
      return value;
    };
    Shape shape;
    const auto bind = [&](const Term& term, const Value& value) {
      if (!term.is_variable()) return;
      const auto [entry, is_new] = shape.variables.try_emplace(term.text, value);
      if (!is_new) entry->second = joined(entry->second, value);
    };
    bind(triple.subject, place(true));
    bind(triple.object, place(false));
    if (plain) bind(triple.path.step, Value::of(kIri));
    if (plain) add_key(shape, mentioned(triple));
    return shape;
  }

  [[nodiscard]] Shape of(const Union& alternatives) const {
    Shape shape{.has_no_rows = true};
    for (const Group& branch : alternatives.branches) cover(shape, of(branch));
    shape.keys.clear();
    return shape;
  }

  [[nodiscard]] Shape of(const Graph& graph) const {
    const bool named = graph.name.is(Term::Kind::Iri);
    Shape shape =
        Inference(shapes_, named ? std::optional(graph.name.text) : std::nullopt).of(graph.pattern);
    if (!graph.name.is_variable()) return shape;
    const std::string& name = graph.name.text;
    if (shape.variables.contains(name)) shape.keys.clear();
    for (Names& key : shape.keys) key.insert(name);
    shape.variables[name] = Value::of(kResource);
    return shape;
  }

  [[nodiscard]] Shape of(const Read& read) const {
    Renaming copies;
    for (const Read::Binding& binding : read.bindings) {
      copies[binding.variable.text] = binding.column;
    }
    return project(shapes_.table(read.table), copies);
  }

  const Shapes& shapes_;
  std::optional<std::string> graph_;  ///< Empty text for the default graph; none if it varies.
};

Names Shape::certain() const {
  Names names;
  for (const auto& [name, value] : variables) {
    if (value.is_bound()) names.insert(name);
  }
  return names;
}

bool Shape::binds(const Names& names) const {
  return std::ranges::all_of(
      names, [&](const std::string& name) { return value_of(name, variables).is_bound(); });
}

bool Shape::has_key_within(const Names& names) const {
  return has_no_rows || std::ranges::any_of(keys, [&](const Names& key) {
           return std::ranges::includes(names, key);
         });
}

// Every table starts with no rows and is widened until all its assignments fit.
Shapes::Shapes(const Block& block, Assumptions assumed)
    : assumed_(std::move(assumed)), tracks_counts_(reads_tables_in_one_graph(block)) {
  const bool has_loop = contains<Loop>(block);
  for (bool changed = true; changed; changed = changed && has_loop) {
    changed = false;
    each<Statement>(block, [&](const Statement& statement) {
      if (const auto* assign = as<Assign>(statement)) changed = learn(*assign) || changed;
      if (const auto* swap = as<Swap>(statement)) {
        const Table first = tables_[swap->first];
        const Table second = tables_[swap->second];
        changed = widen(swap->first, second.shape, second.columns) || changed;
        changed = widen(swap->second, first.shape, first.columns) || changed;
      }
    });
  }
}

bool Shapes::learn(const Assign& assign) {
  if (assign.mode == Assign::Mode::Remove && !assign.is_of_graph()) return false;
  Shape shape = of(assign.query);
  if (assign.mode == Assign::Mode::Append || assign.mapping) shape.keys.clear();
  if (assign.mode == Assign::Mode::Add || !assign.key.empty()) shape.keys = {names_of(assign.key)};
  return widen(assign.table, shape, columns_of(assign.query));
}

bool Shapes::widen(const std::string& name, const Shape& shape, const Columns& columns) {
  Table& table = tables_[name];
  const Table before = table;
  for (const std::string& column : columns) {
    if (!has(table.columns, column)) table.columns.push_back(column);
  }
  cover(table.shape, shape);
  std::ranges::sort(table.shape.keys);
  return table.shape != before.shape || table.columns != before.columns;
}

const Shape& Shapes::table(const std::string& name) const {
  static const Table kUnassigned;
  const auto found = tables_.find(name);
  return (found == tables_.end() ? kUnassigned : found->second).shape;
}

const Columns& Shapes::columns(const std::string& name) const { return tables_.at(name).columns; }

Shape Shapes::of(const Query& query) const { return Inference(*this, "").of(query); }
Shape Shapes::of(const Group& group) const { return Inference(*this, "").of(group); }
Shape Shapes::of(const Element& element) const { return Inference(*this, "").of(element); }
Shape Shapes::unfiltered(std::span<const Element> elements) const {
  return Inference(*this, "").unfiltered(elements);
}

}  // namespace sparqal
