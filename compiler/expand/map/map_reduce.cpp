// `LET x = (Q) MAP(?v, [I]) REDUCE UNION` is the union of Q's answers for each key, where each
// QVALUES has only the rows for that key (section 4.2 of the SPARQAL preprint). First Q is written
// for one key:
//
//     QVALUES(a), with ?v          ==>     the rows whose ?v is the key
//     QVALUES(b), with I's ?n      ==>     the rows whose ?n is an answer to I, with the key for ?v
//
// Then it takes all keys at once where that is the same, and else one key at a time.

#include "compiler/analysis/flow.hpp"
#include "compiler/expand/expand.hpp"
#include "compiler/expand/expansion.hpp"
#include "compiler/expand/map/thread_keys.hpp"
#include "compiler/syntax/rewrite/normalise.hpp"

namespace sparqal {
namespace {

Read under_own_names(Read read) {
  for (Read::Binding& binding : read.bindings) binding.variable.text = binding.column;
  return read;
}

class MapReduce {
 public:
  MapReduce(Assign& assign, Shapes& shapes, bool tables_are_fetched, Expansion& expansion)
      : table_(assign.table),
        query_(assign.query),
        mapping_(*assign.mapping),
        shapes_(shapes),
        tables_are_fetched_(tables_are_fetched),
        expansion_(expansion) {}

  /// The assignment that takes the place of the one with MAP.
  Assign expand() {
    name_picked_columns();
    normalise(query_);
    if (!query_.is_sliced()) query_.order_by.clear();
    find_keys();
    for (Query& selector : mapping_.selectors) links_.push_back(link(std::move(selector)));
    each<Element>(query_, [&](Element& element) {
      const Read* read = as<Read>(element);
      if (read == nullptr) return;
      Renaming variables;
      for (const Read::Binding& binding : read->bindings)
        variables[binding.column] = binding.variable.text;
      element = rows_for_key(under_own_names(*read));
      rename(element, variables);
    });
    return for_each_key(table_, query_);
  }

 private:
  static bool has_column(const Read& read, const std::string& column) {
    return has(read.bindings, column, &Read::Binding::column);
  }

  /// Keys go by the names that the query gives to columns, so a read that renames gets a table.
  void name_picked_columns() {
    each<Read>(query_, [&](Read& read) {
      if (read == under_own_names(read)) return;
      const Query rows = select(in_scope(Element{read}), group_of(read));
      read = expansion_.let(read.table + "_picked", rows);
      shapes_.learn({read.table, rows});
    });
  }

  void require_column(const std::string& column, Span span, const char* hint) const {
    if (contains<Read>(query_, [&](const Read& read) { return has_column(read, column); })) return;
    throw SourceError(Fault::BadMapping, span,
                      "no `QVALUES` of this query has the column `?" + column + "`", hint);
  }

  void find_keys() {
    const Term& mapped = mapping_.key;
    require_column(mapped.text, mapped.span, "the keys of `MAP` are the values of a column");
    std::vector<Group> holders;
    each<Read>(query_, [&](const Read& read) {
      if (!has_column(read, mapped.text)) return;
      const Group keys =
          group_of(select({mapped.text}, binding(under_own_names(read), mapped.text)));
      if (!has(holders, keys)) holders.push_back(keys);
    });
    const Query keys{.distinct = true,
                     .projection = {{key_, Expression{mapped}}},
                     .where = union_of(std::move(holders))};
    keys_ = expansion_.let(table_ + "_keys", keys);
    shapes_.learn({keys_.table, keys});
  }

  /// Pairs of a key and an answer of the selector.
  Read link(Query selector) {
    normalise(selector);
    const Columns columns = columns_of(selector);
    if (columns.size() != 1 || columns[0] == mapping_.key.text) {
      throw SourceError(Fault::BadMapping, selector.span,
                        "a query of `MAP` selects one variable, other than the key");
    }
    require_column(columns[0], selector.span, "a query of `MAP` selects the values of a column");
    put_key_in(selector);
    Query pairs = select_distinct({key_.text, columns[0]}, {});
    pairs.dataset = std::exchange(selector.dataset, {});
    pairs.where =
        group_of(keys_, std::move(selector), Filter{built_in("BOUND", variable(columns[0]))});
    pairs.projection[0] = {link_key_, Expression{key_}};
    const Assign assign = for_each_key(table_ + "_links", pairs);
    Read links = expansion_.let(assign.table, assign.query, assign.mapping);
    shapes_.learn({links.table, pairs});
    return links;
  }

  /// Each group gets the key under a name of its own, which is as good as a constant.
  void put_key_in(Query& selector) {
    const std::string& mapped = mapping_.key.text;
    const auto refuse_binding = [&](const Term& target) {
      if (target.text != mapped) return;
      throw SourceError(Fault::BadMapping, target.span,
                        "`?" + mapped + "` stands for the key here, and cannot be given a value");
    };
    each<Bind>(selector, [&](const Bind& bind) { refuse_binding(bind.target); });
    each<Values>(selector,
                 [&](const Values& values) { each<Term>(values.variables, refuse_binding); });
    each<Read>(selector, [](const Read& read) {
      throw SourceError(Fault::BadMapping, read.span,
                        "a query of `MAP` is standard SPARQL, with no `QVALUES`");
    });
    each<Query>(selector, [&](Query& select) {
      for (const Selection& column : select.projection) {
        if (column.value) refuse_binding(column.target);
      }
      std::erase_if(select.projection,
                    [&](const Selection& column) { return column.target.text == mapped; });
    });
    const auto give_key = [&](auto& user, Group& group) {
      if (!mentioned(user).contains(mapped)) return;
      const Term own = expansion_.fresh(mapped);
      rename(user, {{mapped, own.text}});
      group.elements.insert(group.elements.begin(), {renamed(keys_, {{key_.text, own}})});
    };
    each<Group>(selector, [&](Group& group) {
      for (Element& element : group.elements) {
        if (Query* select = as<Query>(element)) give_key(*select, select->where);
      }
      give_key(group, group);
    });
    give_key(selector, selector.where);
  }

  /// The rows of the table that bind the column.
  [[nodiscard]] Group binding(const Read& read, const std::string& column) const {
    if (shapes_.table(read.table).binds({column})) return group_of(read);
    return group_of(read, Filter{built_in("BOUND", variable(column))});
  }

  /// The first rule that some row of the table binds a column for decides for the whole table.
  Element rows_for_key(const Read& read) const {
    const Columns columns = in_scope(Element{read});
    const Shape& shape = shapes_.table(read.table);
    std::vector<Group> cases;
    std::vector<Element> no_earlier_rule;
    const auto add_case = [&](Group rows, const std::vector<Element>& tests) {
      rows.elements.insert(rows.elements.end(), tests.begin(), tests.end());
      cases.push_back(std::move(rows));
    };
    const auto rule_out = [&](const std::string& column) {
      no_earlier_rule.push_back({filter_not_exists(group_of(select({}, binding(read, column))))});
      return shape.binds({column});
    };

    bool is_decided = false;
    if (const std::string& mapped = mapping_.key.text; has(columns, mapped)) {
      add_case(group_of(renamed(keys_, {{key_.text, variable(mapped)}}), binding(read, mapped)),
               {});
      is_decided = rule_out(mapped);
    }
    std::vector<Element> not_linked_yet = no_earlier_rule;
    for (const Read& links : is_decided ? std::vector<Read>{} : links_) {
      const std::string& column = links.bindings[1].column;
      if (!has(columns, column)) continue;
      const Query answers =
          select({column}, group_of(renamed(keys_, {{key_.text, link_key_}}), links));
      add_case(group_of(answers, binding(read, column)), not_linked_yet);
      not_linked_yet.push_back(
          {Filter{operation("||", operation("!", built_in("BOUND", variable(column))),
                            Exists{group_of(answers), true})}});
      is_decided = rule_out(column) || is_decided;
    }
    if (cases.empty()) return {read};
    if (!is_decided) add_case(group_of(read), no_earlier_rule);
    return {select(columns, union_of(std::move(cases)))};
  }

  Assign for_each_key(const std::string& table, Query query) {
    if (std::optional<Query> whole = for_all_keys(query, keys_, shapes_))
      return {table, std::move(*whole)};
    // The runner holds the keys, and can send the query once for each.
    if (tables_are_fetched_)
      return {.table = table, .query = std::move(query), .mapping = Mapping{key_}};

    const Columns columns = columns_of(query);
    const Read waiting = expansion_.let(table + "_waiting", copy_of(keys_.table, {key_.text}));
    const Read parts = expansion_.let(table + "_parts", select(columns, no_rows()));
    const auto round = [&] {
      Query one = copy_of(waiting.table, {key_.text});
      one.limit = integer(1);
      const Read current = expansion_.let(table + "_key", std::move(one));
      expansion_.assign(waiting, select({key_.text}, group_of(waiting, Minus{group_of(current)})));
      each<Read>(query, [&](Read& read) {
        read.table = read.table == keys_.table ? current.table : read.table;
      });
      const Read part = expansion_.let(table + "_part", std::move(query));
      expansion_.assign(parts,
                        select(columns, union_of({group_of(parts), group_of(current, part)})));
    };
    expansion_.repeat(round, is_empty(group_of(waiting)));
    return {table, copy_of(parts.table, columns)};
  }

  std::string table_;
  Query query_;
  Mapping mapping_;
  Shapes& shapes_;
  bool tables_are_fetched_;
  Expansion& expansion_;
  Term key_ = expansion_.fresh("key");
  Term link_key_ = expansion_.fresh("linked");
  Read keys_;
  std::vector<Read> links_;
};

}  // namespace

void expand_mappings(Block& block, bool tables_are_fetched) {
  if (!contains<Mapping>(block)) return;
  Block plain = block;
  each_query(plain, [](Query& query) { normalise(query); });
  Shapes shapes(plain);
  NameSupply tables = table_names(block);
  insert_before_each(block, [&](Statement& statement, Block& before) {
    Assign* assign = as<Assign>(statement);
    if (assign == nullptr || !assign->mapping) return;
    NameSupply variables(mentioned(*assign));
    Expansion expansion(tables, variables, before, statement.span, {});
    *assign = MapReduce(*assign, shapes, tables_are_fetched, expansion).expand();
  });
}

}  // namespace sparqal
