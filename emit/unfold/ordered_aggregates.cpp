// SPARQL's GROUP_CONCAT has no order, so a loop puts the text of an ARRAY together. The elements
// are numbered, and each round joins them in pairs:
//
//     0:a  1:b  2:c  3:d  4:e     ==>     0:ab  1:cd  2:e     ==>     0:abcd  1:e     ==> 0:abcde

#include "compiler/expand/arrays/array_text.hpp"
#include "compiler/expand/expansion.hpp"
#include "compiler/expand/operators.hpp"
#include "compiler/syntax/rewrite/aggregates.hpp"
#include "emit/unfold/unfold.hpp"

namespace sparqal::emit {
namespace {

class Concatenation {
 public:
  /// The columns `groups` of `rows` tell the groups apart, and are always bound.
  Concatenation(const Aggregate& aggregate, Read rows, Columns groups, Expansion& expansion)
      : aggregate_(aggregate),
        rows_(std::move(rows)),
        groups_(std::move(groups)),
        expansion_(expansion) {}

  /// Joins the aggregate's value to the groups in `where`, and gives it as an expression. With
  /// `groups_pieces`, GROUP BY pairs the pieces, and not a join.

  Expression join_to(Group& where, bool groups_pieces) {
    const Read pieces = expansion_.let("pieces", first_pieces(numbered_elements()));
    const Term next = expansion_.fresh("next");
    const Term old_text = expansion_.fresh("start");
    const Term old_pair = expansion_.fresh("place");
    const auto half = [&](const char* side, const Term& text) {
      Query query = with_groups(
          group_of(pieces, Filter{operation(side, index_, operation("*", integer(2), pair_))}));
      query.projection.push_back({old_pair, Expression{pair_}});
      query.projection.push_back({text, Expression{text_}});
      return query;
    };
    const auto half_of_group = [&](const char* side) {
      const Expression is_there = operation(side, index_, operation("*", integer(2), pair_));
      return Expression{Aggregate{"MAX", {built_in("IF", is_there, text_, string_literal(""))}}};
    };
    Group halves = group_of(half("=", old_text), Optional{group_of(half(">", next))});
    if (groups_pieces) {
      Query pairs = with_groups(group_of(pieces));
      for (const std::string& group : groups_) pairs.group_by.push_back({{variable(group)}});
      pairs.group_by.push_back({{pair_}});
      pairs.projection.insert(pairs.projection.end(), {{old_pair, Expression{pair_}},
                                                       {old_text, half_of_group("=")},
                                                       {next, half_of_group(">")}});
      halves = group_of(std::move(pairs));
    }
    const Query merged =
        pieces_of(std::move(halves), {old_pair},
                  built_in("CONCAT", old_text, built_in("COALESCE", next, string_literal(""))));
    expansion_.repeat([&] { expansion_.assign(pieces, merged); },
                      is_empty(group_of(pieces, Filter{operation(">", index_, integer(0))})));

    Query whole = with_groups(group_of(pieces));
    whole.projection.push_back({text_});
    append(where, Optional{group_of(std::move(whole))});
    const Expression text = built_in("COALESCE", text_, string_literal(""));
    return aggregate_.name == "ARRAY" ? array_of(text) : text;
  }

 private:
  [[nodiscard]] Query with_groups(Group where) const { return select(groups_, std::move(where)); }

  /// `pair` is the index that the piece will have in the next round.
  [[nodiscard]] Query pieces_of(Group where, const Expression& index,
                                const Expression& text) const {
    const Expression half{Call{Call::Kind::Custom,
                               xsd("integer"),
                               {built_in("FLOOR", operation("/", index, integer(2)))}}};
    Query query = with_groups(std::move(where));
    query.projection.push_back({index_, built_in("COALESCE", index, integer(0))});
    query.projection.push_back({pair_, built_in("COALESCE", half, integer(0))});
    query.projection.push_back({text_, built_in("COALESCE", text, string_literal(""))});
    return query;
  }

  Read numbered_elements() {
    Group where = group_of(rows_);
    std::vector<SortKey> order = aggregate_.order_by;
    std::map<std::string, Term> fields;
    for (std::size_t i = 0; i < aggregate_.fields.size(); ++i)
      fields[aggregate_.fields[i]] = *as<Term>(aggregate_.arguments[i]);
    const bool is_object = !fields.empty();
    const Term value = expansion_.fresh("item");
    if (!is_object) {
      fields[""] = value;
      append(where, Bind{aggregate_.arguments[0], value});
      append(where, Filter{built_in("BOUND", value)});
    }
    Group blank = where;
    append(blank, Filter{has_blank_node(fields)});
    expansion_.refuse_if(std::move(blank), blank_element_refusal(aggregate_));

    // Ties fall by value, so that the same rows always give the same array.
    for (const Expression& argument : aggregate_.arguments) {
      if (!has(order, SortKey{argument}) && !has(order, SortKey{argument, true}))
        order.push_back({argument});
    }
    Query elements = with_groups(std::move(where));
    elements.distinct = aggregate_.distinct;
    elements.projection.push_back({element_, is_object ? element_of_object(fields)
                                             : aggregate_.name == "ARRAY"
                                                 ? element_of({value})
                                                 : built_in("STR", value)});
    Window number{{"ROW_NUMBER"}};
    for (const std::string& group : groups_) number.partition.push_back({variable(group)});
    for (const SortKey& key : order) {
      const Term column = expansion_.fresh("key");
      elements.projection.push_back({column, key.value});
      number.order_by.push_back({{column}, key.descending});
    }
    Query numbered = with_groups(group_of(expansion_.let("elements", std::move(elements))));
    numbered.projection.push_back({element_});
    numbered.projection.push_back({number_, Expression{std::move(number)}});
    return expansion_.let("numbered", std::move(numbered));
  }

  [[nodiscard]] Query first_pieces(const Read& numbered) const {
    const Expression separator =
        built_in("IF", operation("=", number_, integer(1)), string_literal(""),
                 string_literal(aggregate_.separator.value_or(" ")));
    return pieces_of(group_of(numbered), operation("-", number_, integer(1)),
                     aggregate_.name == "ARRAY" ? entry_of({number_}, {element_})
                                                : built_in("CONCAT", separator, element_));
  }

  const Aggregate& aggregate_;
  Read rows_;
  Columns groups_;
  Expansion& expansion_;
  Term element_ = expansion_.fresh("element");
  Term number_ = expansion_.fresh("number");
  Term index_ = expansion_.fresh("index");
  Term pair_ = expansion_.fresh("pair");
  Term text_ = expansion_.fresh("text");
};

}  // namespace

void join_ordered_aggregates(Query& query, Expansion& expansion,
                             std::optional<Splitting> splitting) {
  if (!check_all_ordered(query, expansion)) return;

  Query grouped = lift_aggregates(query, expansion.names());
  Group pattern = group_of(std::exchange(grouped.where, {}));
  Columns groups;
  for (GroupKey& key : std::exchange(grouped.group_by, {})) {
    if (key.alias) append(pattern, Bind{std::exchange(key.value, {*key.alias}), *key.alias});
    if (variable_name(key.value) != nullptr) grouped.group_by.push_back({key.value});
    const Term group = expansion.fresh("group");
    append(pattern, Bind{or_mark(key.value), group});
    groups.push_back(group.text);
    grouped.group_by.push_back({{group}});
    grouped.projection.push_back({group});
  }
  const Columns columns =
      counts_distinct_rows(grouped) ? in_scope(pattern) : used_by(grouped, pattern);
  const Read rows = expansion.let("grouped", select(columns, std::move(pattern)));
  grouped.where = group_of(rows);

  // Such a store would go through the whole list to find the partner of each piece.
  const bool groups_pieces = splitting && splitting->looks_up_one_column;
  Group joined;
  std::erase_if(grouped.projection, [&](const Selection& column) {
    const Aggregate* aggregate = column.value ? as<Aggregate>(*column.value) : nullptr;
    if (aggregate == nullptr || !is_ordered(*aggregate)) return false;
    const Expression value =
        Concatenation(*aggregate, rows, groups, expansion).join_to(joined, groups_pieces);
    append(joined, Bind{value, column.target});
    return true;
  });
  // With no keys and no aggregate, a query would not group at all.
  if (grouped.projection.empty())
    grouped.projection.push_back({expansion.fresh("rows"), Expression{Aggregate{"COUNT"}}});
  joined.elements.insert(joined.elements.begin(), {std::move(grouped)});
  query.where.elements.insert(query.where.elements.begin(), joined.elements.begin(),
                              joined.elements.end());
}

}  // namespace sparqal::emit
