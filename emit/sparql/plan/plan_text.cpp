#include "emit/sparql/plan/plan_text.hpp"

#include <fmt/core.h>

#include "compiler/syntax/make.hpp"
#include "emit/print/statements.hpp"
#include "emit/print/text.hpp"
#include "emit/sparql/plan/directives.hpp"

namespace sparqal::emit {
namespace {

/// The runner puts the namespace of its run in the place of this one.
constexpr const char* kRunNamespace = "urn:sparqal:run:";

/// The same rows in a total order, if they are the same each time. The order stands in a
/// sub-select, because Virtuoso refuses to sort more than 10,000 rows for an OFFSET.
std::optional<Query> in_fixed_order(Query query) {
  if (!query.is_repeatable) return std::nullopt;
  const Columns columns = columns_of(query);
  for (const std::string& column : columns) {
    const bool is_sorted = has(query.order_by, Expression{variable(column)}, &SortKey::value);
    if (!is_sorted && !column.ends_with(kExactSuffix))
      query.order_by.push_back({{variable(column)}});
  }
  const Dataset dataset = std::exchange(query.dataset, {});
  Query outer = select(columns, group_of(std::move(query)));
  outer.dataset = dataset;
  return outer;
}

std::string slice_name(const Read& read) {
  return read.slice ? fmt::format("{}.{}", read.table, read.slice->number) : read.table;
}

}  // namespace

Words with_variables(Words words, const Columns& names) {
  for (const std::string& name : names) words.push_back("?" + name);
  return words;
}

PlanText::PlanText(const Prologue& prologue, const Source& source, const Target& target,
                   bool is_split)
    : printer(prologue, kRunNamespace), source_(source), target_(target), is_split_(is_split) {
  printer.print_read = [&](const Read& read) { return values_hole(read); };
}

std::string PlanText::at(Span span) {
  const Position position = source_.position(span);
  std::string place = fmt::format("{}:{}", position.line, position.column);
  const auto [file, written] = written_at(span, source_);
  if (&file == &source_) return place;
  features.insert("imports");
  return place + ">" + file.place(written);
}

void PlanText::add(const Words& directive_words, const char* feature) {
  if (feature != nullptr) features.insert(feature);
  text += directive(directive_words);
}

void PlanText::add_sparql(const std::string& sparql) {
  text += indented(sparql, std::string(2 * depth, ' ')) + "\n";
}

void PlanText::add_comment(Span span) {
  std::string comment = source_comment(span, source_);
  if (comment != last_comment_) add_sparql(comment);
  last_comment_ = std::move(comment);
}

void PlanText::add_query(const Words& words, const Query& query) {
  text += directive(words) + attached(printer.print(query));
}

void PlanText::add_select(const Words& words, const Query& query, Columns columns, bool is_remote) {
  Columns texts = columns;
  std::erase_if(texts, [](const std::string& name) { return !name.ends_with(kExactSuffix); });
  std::erase_if(columns, [&](const std::string& name) { return has(texts, name); });
  add_query(with_variables(words, columns), query);
  for (const std::string& name : texts) {
    add(with_variables({"exact"}, {name.substr(0, name.size() - kExactSuffix.size()), name}),
        "exact");
  }
  if (const std::optional<Query> pages =
          target_.caps_rows && is_remote == is_split_ ? in_fixed_order(query) : std::nullopt) {
    features.insert("pages");
    add_query({"pages"}, *pages);
  }
  add_slices(query);
  if (is_remote) add({"remote"}, "remote");
}

void PlanText::add_slices(const Query& query) {
  std::map<int, const Read*> sliced;
  each<Read>(query, [&](const Read& read) {
    if (read.slice) sliced[read.slice->number] = &read;
  });
  for (const auto& [number, read] : sliced) {
    const Read::Slice& slice = *read->slice;
    Words words{"slice", slice_name(*read), read->table, "?" + slice.column};
    if (slice.source != 0)
      words.insert(words.end(), {slice_name(*sliced.at(slice.source)), "?" + slice.source_column});
    add(words, "batches");
  }
}

void PlanText::start_update(const Words& words) {
  add_gap();
  add(words);
  last_comment_.clear();
}

void PlanText::add_update(const Assign& assign, const Columns& parts) {
  graphs.insert(assign.table);
  if (assign.mode == Assign::Mode::Replace) add_sparql(drop_graph(assign.table) + " ;");
  const Query& query = assign.query;
  if (query.constructed.empty()) return;
  const Term graph = scratch(assign.table);
  Words clauses{(assign.mode == Assign::Mode::Remove ? "DELETE " : "INSERT ") +
                printer.print_template(query.constructed, &graph)};
  for (const Term& name : query.dataset.defaults)
    clauses.push_back("USING " + printer.print_graph_name(name));
  for (const Term& name : query.dataset.named)
    clauses.push_back("USING NAMED " + printer.print_graph_name(name));
  const Group where = solutions_of_construct(query);
  if (!parts.empty()) add(with_variables({"in-parts"}, parts), "parts");
  // A sub-select gets braces of its own where a filter may follow it.
  clauses.push_back("WHERE " +
                    (parts.empty() ? printer.print(where) : braced(printer.print_elements(where))));
  add_sparql(joined(clauses, "\n") + " ;");
}

std::string PlanText::drop_graph(const std::string& table) {
  return "DROP SILENT GRAPH " + printer.print_graph_name(scratch(table));
}

std::string PlanText::values_hole(const Read& read) {
  Words variables;
  Columns columns;
  for (const Read::Binding& binding : read.bindings) {
    variables.push_back(printer.print(binding.variable));
    columns.push_back(binding.column);
  }
  // Not every store takes rows with no cells, so those get one that is unbound.
  if (variables.empty()) variables.push_back(printer.spare_variable());
  if (!target_.pads_values || is_split_) {
    return fmt::format("VALUES ({}) {{\n{}}}", joined(variables, " "),
                       directive(with_variables({"rows", slice_name(read)}, columns)));
  }
  // The table has no column of that name, so only the two rows here bind it.
  const std::string padding = printer.spare_variable();
  if (columns.empty()) variables.clear();
  const auto padding_row = [&](int number) {
    Words cells(variables.size(), fmt::format("<urn:sparqal:padding-{}>", number));
    cells.push_back(std::to_string(number));
    return "(" + joined(cells, " ") + ")";
  };
  const std::string rows = padding_row(1) + " " + padding_row(2);
  variables.push_back(padding);
  columns.emplace_back("sparqal_padding");
  return fmt::format("VALUES ({}) {{ {}\n{}}} FILTER(COALESCE({}, 0) = 0)", joined(variables, " "),
                     rows, directive(with_variables({"rows", slice_name(read)}, columns)), padding);
}

}  // namespace sparqal::emit
