// `*`, `+` and `?` in a property path. The first two are a search by frontiers, from a constant end
// or from the values that the rows so far have for one end.

#include "compiler/syntax/rewrite/paths.hpp"

#include "compiler/diagnostic.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/spark/translator.hpp"

namespace sparqal::emit::spark {

/// The subjects and objects of the frame's graph, with duplicates.
Rows Translator::nodes(const std::string& name, const Frame& frame) {
  std::vector<Rows> ends;
  for (const char* column : {"s", "o"}) {
    Rows rows = data("", frame);
    rows.cells[name] = rows[column];
    ends.push_back(builder_.projected(std::move(rows), {name}));
  }
  return either(ends);
}

Rows Translator::advanced(Rows rows, const Relation& steps) {
  join(rows, builder_.scan(steps));
  rows.cells[kAt] = rows[kNext];
  rows.cells.erase(kNext);
  return builder_.distinct(std::move(rows));
}

/// The rows, and all that further steps make of them.
Relation Translator::closure(const Rows& first, const Relation& steps) {
  Script& script = around_.script;
  Relation frontier = relation_for({first});
  frontier.columns.at(kAt).content.include(steps.columns.at(kNext).content);
  frontier.columns.at(kAt).content.type = Type::Term;
  frontier.cost = 1;
  Relation all = frontier;
  all.name = script.fresh_table("path");
  frontier.name = script.fresh_table(all.name + "_new");

  script.step("let", frontier, first);
  script.step("let", all, builder_.scan(frontier));
  script.loop("job.search()", [&] {
    Rows gained = advanced(builder_.scan(frontier), steps);
    const Rows known = builder_.scan(all);
    attach(buckets(), gained, Join::Anti, known, agreement_of(gained, known).tests());
    script.step("let", frontier, gained);
    script.nest("if not " + has_rows_call(builder_.scan(frontier)), [&] { script.write("break"); });
    script.step("append", all, builder_.scan(frontier));
  });
  return all;
}

void Translator::follow(Rows& rows, const Triple& triple, const Frame& frame) {
  const bool may_stay = triple.path.kind != Path::Kind::OneOrMore;
  const auto is_fixed = [&](const Term& end) {
    return !end.is_variable() || frame.given.contains(end.text);
  };
  const auto is_known = [&](const Term& end) {
    return !end.is_variable() || rows[end.text].is_certain();
  };
  const auto merit = [&](const Term& end) {
    if (may_stay && is_fixed(end) && !is_known(end)) {
      throw SourceError(Fault::Unsupported, end.span,
                        "Spark cannot match a path of length 0 from a variable that may be unbound "
                        "outside `EXISTS`",
                        "test it with `BOUND` in a `FILTER` before this one");
    }
    return std::tuple(is_known(end), is_fixed(end), !end.is_variable());
  };
  const bool is_backward = merit(triple.object) > merit(triple.subject);
  const Term& origin = is_backward ? triple.object : triple.subject;

  const Frame graph{.graph = frame.graph};
  const Term from = variable(is_backward ? kNext : kAt);
  const Term to = variable(is_backward ? kAt : kNext);
  const Rows step = builder_.projected(
      group(group_of(Triple{from, triple.path.parts[0], to}), graph), {kAt, kNext});
  const Relation steps = relation_for({step}).cost > 1 ? around_.script.store("steps", step)
                                                       : builder_.as_part(step, "steps");

  Rows walks;
  if (!origin.is_variable()) {
    walks.cells[kAt] = constant(origin);
  } else if (is_known(origin)) {
    const Relation so_far = shareable(rows);
    rows = builder_.scan(so_far);
    walks = builder_.scan(so_far);
    walks.cells[kAt] = walks[origin.text];
    std::erase_if(walks.cells, [&](const auto& cell) {
      return cell.first != kAt && !(cell.first == kGraphKey && frame.has_graph_key());
    });
  } else {
    walks = may_stay ? nodes(kAt, graph) : builder_.projected(builder_.scan(steps), {kAt});
  }
  if (frame.has_graph_key() && !walks.cells.contains(kGraphKey)) join(walks, graph_names());
  // Only a constant is a path of length 0 without being in the graph.
  const bool is_node = walks[kAt].is_node && !frame.graph && dataset_.empty();
  if (may_stay && is_known(origin) && !is_fixed(origin) && !is_node) {
    const Rows all = nodes(kAt, graph);
    builder_.settle(walks);
    if (walks.sources.empty()) builder_.seal(walks);
    attach(buckets(), walks, Join::Semi, all, agreement_of(walks, all).tests());
  }
  walks.cells[kOrigin] = walks.cells[kAt] = converted(walks[kAt], Type::Term);
  if (origin.is_variable()) walks = builder_.distinct(std::move(walks));

  if (triple.path.kind == Path::Kind::ZeroOrOne) {
    const Relation origins = shareable(walks);
    walks = builder_.distinct(
        either({builder_.scan(origins), advanced(builder_.scan(origins), steps)}));
    builder_.seal(walks);
  } else {
    walks = builder_.scan(closure(may_stay ? walks : advanced(walks, steps), steps));
  }
  const Cells ends = walks.cells;
  walks = builder_.projected(std::move(walks), {});
  if (origin.is_variable()) place(walks, origin, ends.at(kOrigin));
  place(walks, is_backward ? triple.subject : triple.object, ends.at(kAt));
  join(rows, std::move(walks));
}

}  // namespace sparqal::emit::spark
