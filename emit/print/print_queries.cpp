#include <fmt/core.h>

#include "compiler/syntax/vocabulary/sorting.hpp"
#include "emit/print/printer.hpp"
#include "emit/print/text.hpp"

namespace sparqal::emit {

std::string Printer::print(const Query& query) {
  std::vector<std::string> head{print_head(query)};
  for (const Term& graph : query.dataset.defaults)
    head.push_back("FROM " + print_graph_name(graph));
  for (const Term& graph : query.dataset.named)
    head.push_back("FROM NAMED " + print_graph_name(graph));

  const bool is_bare_ask = query.form == Query::Form::Ask && head.size() == 1;
  const std::string where = (is_bare_ask ? "" : "WHERE ") + print(query.where);
  // A WHERE clause of several lines opens on the line of the head.
  const std::size_t opening = where.find('\n');
  head.push_back(where.substr(0, opening));
  std::string text = is_bare_ask ? joined(head, " ") : flowed(head);
  if (opening != std::string::npos) text += where.substr(opening);

  const std::vector<std::string> modifiers = print_modifiers(query);
  if (modifiers.empty()) return text;
  const std::string tail = flowed(modifiers);
  return opening != std::string::npos ? text + " " + tail : flowed({text, tail});
}

std::string Printer::print_head(const Query& query) {
  std::vector<std::string> words;
  switch (query.form) {
    case Query::Form::Ask: return "ASK";
    case Query::Form::Construct: return "CONSTRUCT " + print_template(query.constructed);
    case Query::Form::Describe:
      words.emplace_back("DESCRIBE");
      for (const Term& term : query.described) words.push_back(print(term));
      break;
    case Query::Form::Select:
      words.emplace_back(query.distinct  ? "SELECT DISTINCT"
                         : query.reduced ? "SELECT REDUCED"
                                         : "SELECT");
      for (const Selection& selection : query.projection) {
        const std::string target = print(selection.target);
        words.push_back(selection.value ? fmt::format("({} AS {})", print(*selection.value), target)
                                        : target);
      }
      break;
  }
  // SPARQL cannot select no column. One with a constant, which nothing else sees, is as good.
  if (words.size() == 1)
    words.push_back(query.star ? "*" : fmt::format("(0 AS {})", spare_variable()));
  if (!sorts(query.projection)) return joined(words, " ");
  // Calls of the sorting extension are long, so each computed column has a line.
  std::string head = words[0];
  for (const std::string& word : std::span(words).subspan(1))
    head += (word.starts_with('(') ? "\n  " : " ") + word;
  return head;
}

std::vector<std::string> Printer::print_modifiers(const Query& query) {
  std::vector<std::string> clauses;
  const auto add_clause = [&](const char* keyword, const auto& items, const auto& print_item) {
    if (items.empty()) return;
    clauses.emplace_back(keyword);
    for (const auto& item : items) clauses.back() += " " + print_item(item);
  };
  const auto operand = [&](const Expression& value) {
    return variable_name(value) != nullptr ? print(value) : "(" + print(value) + ")";
  };
  add_clause("GROUP BY", query.group_by, [&](const GroupKey& key) {
    return key.alias ? fmt::format("({} AS {})", print(key.value), print(*key.alias))
                     : operand(key.value);
  });
  add_clause("HAVING", query.having,
             [&](const Expression& test) { return "(" + print(test) + ")"; });
  add_clause("ORDER BY", query.order_by, [&](const SortKey& key) {
    return key.descending ? "DESC(" + print(key.value) + ")" : operand(key.value);
  });
  if (query.limit) clauses.push_back("LIMIT " + print(*query.limit));
  if (query.offset) clauses.push_back("OFFSET " + print(*query.offset));
  if (query.values) clauses.push_back(print(*query.values));
  return clauses;
}

}  // namespace sparqal::emit
