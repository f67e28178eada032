// CONSTRUCT and DESCRIBE.

#include <fmt/format.h>

#include "compiler/syntax/make.hpp"
#include "emit/print/text.hpp"
#include "emit/spark/translator.hpp"

namespace sparqal::emit::spark {

Rows Translator::constructed(Query query) {
  std::vector<Triple> triples = std::exchange(query.constructed, {});
  query.projection = sparqal::select(used_by(triples, query.where), {}).projection;
  Rows rows = select(std::move(query));
  Renaming nodes;
  each<Term>(triples, [&](Term& term) {
    if (!term.is(Term::Kind::Blank)) return;
    if (!nodes.contains(term.text)) nodes[term.text] = name_of(rows, built_in("BNODE"), "node", {});
    term = variable(nodes[term.text]);
  });
  builder_.settle(rows);
  for (auto& entry : rows.cells) entry.second = converted(entry.second, Type::Term);
  builder_.need_columns(rows, rows.names());

  std::vector<std::string> structs;
  for (const Triple& triple : triples) {
    const auto term = [&](const Term& part) {
      return as_term(translate({part}, rows.cells, around_.setting));
    };
    structs.push_back(fmt::format("named_struct('s', {}, 'p', {}, 'o', {})", term(triple.subject),
                                  term(triple.path.step), term(triple.object)));
  }
  if (structs.empty()) structs.emplace_back("named_struct('s', '', 'p', '', 'o', '')");
  rows.cells = {{"t", cell_of(Type::Term, kBound,
                              "explode(array(\n" + indented(joined(structs, ",\n")) + "\n))")}};
  builder_.seal(rows, "filled");
  const std::string triple = rows["t"].sql;
  rows.cells.clear();
  for (const char* part : {"s", "p", "o"})
    rows.cells[part] = cell_of(Type::Term, kUnbound | kBound, triple + "." + part);
  const Term subject = variable("s");
  filter(rows,
         all_of({operation("!", built_in("isLiteral", subject)), built_in("isIRI", variable("p")),
                 built_in("BOUND", variable("o"))}),
         {});
  return builder_.distinct(std::move(rows));
}

/// The triples that start at a described term, or at a blank node that those lead to.
Rows Translator::described(Query query) {
  const std::vector<Term> terms = std::exchange(query.described, {});
  const Names names = mentioned(terms);
  query.projection = sparqal::select({names.begin(), names.end()}, {}).projection;
  query.star = false;
  const Relation solutions = shareable(select(std::move(query)));
  std::vector<Rows> starts{
      {.conditions = {constant(boolean(false))}, .cells = {{kAt, constant(string_literal(""))}}}};
  for (const Term& term : terms) {
    Rows& rows = starts.emplace_back(builder_.scan(solutions));
    rows.cells = {{kAt, converted(translate({term}, rows.cells, around_.setting), Type::Term)}};
  }
  if (!terms.empty()) starts.erase(starts.begin());
  Rows first = either(starts);
  filter(first, built_in("BOUND", variable(kAt)), {});

  const Term predicate = variable("p");
  const Rows links = group(group_of(triple(variable(kAt), predicate, variable(kNext)),
                                    Filter{built_in("isBlank", variable(kNext))}),
                           {});
  const Relation steps =
      around_.script.store("blank_nodes", builder_.projected(links, {kAt, kNext}));
  Rows rows = builder_.scan(closure(builder_.distinct(first), steps));
  join(rows, match(triple(variable(kAt), predicate, variable("o")), {}));
  rows.cells["s"] = rows.cells.extract(kAt).mapped();
  return rows;
}

}  // namespace sparqal::emit::spark
