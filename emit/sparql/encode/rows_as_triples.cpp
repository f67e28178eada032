#include "emit/sparql/encode/rows_as_triples.hpp"

#include "compiler/syntax/make.hpp"

namespace sparqal::emit {
namespace {

Term table_node(const Layout& layout) {
  return scratch(layout.has_own_predicates ? layout.name + "-rows" : "table");
}

const Term* variable_for(const std::string& column, const std::vector<Read::Binding>& cells) {
  const auto found = std::ranges::find(cells, column, &Read::Binding::column);
  return found == cells.end() ? nullptr : &found->variable;
}

Term subject_of(const Layout& layout, const std::vector<Read::Binding>& cells, const Term& row) {
  if (layout.subject == Layout::Subject::Table) return table_node(layout);
  const Term* key = layout.subject == Layout::Subject::Column
                        ? variable_for(layout.subject_column, cells)
                        : nullptr;
  return key != nullptr ? *key : row;
}

Triple cell(const Layout& layout, const Term& subject, const std::string& column, Term value) {
  return triple(subject, scratch(layout.has_own_predicates ? layout.name + "." + column : column),
                std::move(value));
}

Triple marker(const Layout& layout, const Term& subject) {
  return triple(subject, scratch("row-of"), table_node(layout));
}

/// A triple that each row has exactly once.
Triple anchor(const Layout& layout, const Term& subject, NameSupply& names) {
  if (layout.has_marker()) return marker(layout, subject);
  const auto column = std::ranges::find_if(layout.cells, [&](const std::string& name) {
    return layout.has_placeholder || !layout.optional.contains(name);
  });
  return cell(layout, subject, *column, variable(names.fresh("_" + *column)));
}

Element optional_cell(const Layout& layout, const Triple& stored, NameSupply& names,
                      bool in_exists) {
  Triple other = stored;
  if (layout.has_placeholder) {
    other.object = placeholder();
    const Filter is_value{operation("!", built_in("sameTerm", stored.object, placeholder()))};
    return {Union{{group_of(stored, is_value), group_of(other)}}};
  }
  if (!in_exists) return {Optional{group_of(stored)}};
  other.object = variable(names.fresh("_any"));
  return {Union{{group_of(stored), group_of(anchor(layout, stored.subject, names),
                                            filter_not_exists(group_of(other)))}}};
}

}  // namespace

std::vector<Triple> row_template(const Layout& layout, const std::vector<Read::Binding>& cells,
                                 const Term& row) {
  const Term subject = subject_of(layout, cells, row);
  std::vector<Triple> triples;
  if (layout.has_marker()) triples.push_back(marker(layout, subject));
  for (const std::string& column : layout.cells) {
    if (const Term* value = variable_for(column, cells)) {
      triples.push_back(cell(layout, subject, column, *value));
    }
  }
  return triples;
}

Graph row_pattern(const Layout& layout, const Read& read, Reading reading, NameSupply& names) {
  Term subject = subject_of(layout, read.bindings, Term{});
  if (subject.text.empty()) subject = variable(names.fresh("_row"));

  Group certain;
  std::vector<Element> uncertain;
  for (const std::string& column : layout.cells) {
    const Term* value = variable_for(column, read.bindings);
    if (value == nullptr) continue;
    const Triple stored = cell(layout, subject, column, *value);
    if (!layout.optional.contains(column) ||
        (layout.has_placeholder && reading.keeps_placeholder)) {
      append(certain, stored);
    } else {
      uncertain.push_back(optional_cell(layout, stored, names, reading.in_exists));
    }
  }
  const bool anchored = !certain.elements.empty() || (layout.has_placeholder && !uncertain.empty());
  if (!anchored) append(certain, anchor(layout, subject, names));
  certain.elements.insert(certain.elements.end(), uncertain.begin(), uncertain.end());
  return {scratch(read.table), std::move(certain)};
}

}  // namespace sparqal::emit
