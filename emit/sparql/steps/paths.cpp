// Property paths, as joins and unions of single steps and of `+`. No part then matches whatever the
// graph holds, so scratch data can be filtered out.
//
//     ?a :p* ?b   ==>   SELECT DISTINCT ?a ?b { { each node, as ?a and ?b } UNION { ?a :p+ ?b } }

#include "compiler/syntax/rewrite/paths.hpp"

#include "compiler/syntax/make.hpp"
#include "compiler/syntax/rewrite/datasets.hpp"
#include "emit/sparql/steps/plain_group.hpp"

namespace sparqal::emit {
namespace {

using Kind = Path::Kind;

Group negated_steps(const Triple& pattern, Steps& steps) {
  std::vector<Group> directions;
  for (const bool is_inverse : {false, true}) {
    const Term predicate = steps.fresh("_p");
    Group matches = group_of(is_inverse ? triple(pattern.object, predicate, pattern.subject)
                                        : triple(pattern.subject, predicate, pattern.object));
    for (const Path& part : pattern.path.parts) {
      if (part.is_step() == is_inverse) continue;
      append(matches, Filter{operation("!=", predicate, (is_inverse ? part.parts[0] : part).step)});
    }
    if (matches.elements.size() > 1 || (!is_inverse && pattern.path.parts.empty()))
      directions.push_back(std::move(matches));
  }
  return union_of(std::move(directions));
}

/// Whether every store repeats this step rightly: it is one predicate, or a choice or chain of
/// them.
bool is_simple(const Path& step) {
  if (step.kind == Kind::Alternative) return std::ranges::all_of(step.parts, &Path::is_step);
  return step.kind != Kind::Negated && !repeats(step) && std::ranges::all_of(step.parts, is_simple);
}

}  // namespace

void refuse_walks_to_literals(const Query& query, Span span, Block& before) {
  each<Path>(query, [&](const Path& path) {
    if (path.kind != Kind::ZeroOrMore && path.kind != Kind::OneOrMore) return;
    const Group step = group_of(Triple{variable("from"), path.parts[0], variable("to")});
    Query probe = ask(union_of({step, group_of(Graph{variable("graph"), step})}));
    append(probe.where, Filter{built_in("isLiteral", variable("to"))});
    before.push_back({Refuse{{std::move(probe)},
                             "the store may give wrong rows for a repeated path that leads to "
                             "literals; write it as a loop, or use `--allow-unproven`"},
                      span});
  });
}

bool PlainGroup::join_path(const Triple& pattern, const std::optional<Term>& graph) {
  const auto is_hard = [&](const Path& path) {
    return path.kind != Kind::ZeroOrOne && repeats(path) &&
           (steps_.distrusts.walks || !is_simple(path.parts[0]) || (graph && graph->is_variable()));
  };
  const bool needs_loop = steps_.has_loops() && contains<Path>(pattern, is_hard);
  const bool varies_graph = graph && graph->is_variable();
  const bool starts_anywhere = pattern.subject.is_variable() && pattern.object.is_variable() &&
                               pattern.path.kind != Kind::OneOrMore;
  // With the rows before it, with the other parts of its path, or with all nodes.
  const bool is_joined_walk =
      steps_.has_tables() && contains<Path>(pattern, repeats) &&
      (!rows_.elements.empty() || !repeats(pattern.path) || starts_anywhere);
  if (pattern.path.is_step() ||
      !(steps_.distrusts.paths || needs_loop || varies_graph || is_joined_walk))
    return false;

  const auto in_graph = [&](Group group) {
    if (graph) redirect_default_graph(group, *graph);
    return group;
  };
  if (pattern.path.kind == Kind::Negated) {
    join({in_graph(negated_steps(pattern, steps_))});
    return true;
  }
  if (!repeats(pattern.path)) {
    Group parts = spell_out_path(pattern, steps_.names, [](Triple part) { return Element{part}; });
    for (Element& part : in_graph(std::move(parts)).elements) join(std::move(part));
    return true;
  }

  // Walks start from an end that is known, if one is.
  const auto is_known = [&](const Term& end) {
    return !end.is_variable() || shape().binds({end.text});
  };
  Triple walk = pattern;
  if (!is_known(walk.subject) && is_known(walk.object))
    walk = {pattern.object,
            {pattern.path.kind, {}, {{Kind::Inverse, {}, pattern.path.parts}}},
            pattern.subject};
  Group starts;
  if (walk.subject.is_variable() && is_known(walk.subject))
    starts.elements.push_back(keys_for({walk.subject.text}).rows);
  const auto from_starts = [&](Group rest) {
    Group whole = starts;
    append(whole, in_graph(std::move(rest)));
    return whole;
  };

  Columns ends = in_scope(Element{pattern});
  if (varies_graph && !has(ends, graph->text)) ends.push_back(graph->text);
  std::vector<Group> walks;
  if (walk.path.kind != Kind::OneOrMore) {
    Group nodes = no_steps(walk.subject, walk.object, steps_.names);
    if (varies_graph && !contains<Triple>(nodes))
      append(nodes, triple(steps_.fresh("_s"), steps_.fresh("_p"), steps_.fresh("_o")));
    // Each branch looks its starts up. Joined afterwards, the UNION would be a copy of all data.
    Union* places = as<Union>(nodes.elements[0]);
    if (places != nullptr) {
      for (Group& place : places->branches) place = from_starts(std::move(place));
    }
    walks.push_back(places != nullptr ? std::move(nodes) : from_starts(std::move(nodes)));
  }
  const Path& step = walk.path.parts[0];
  if (walk.path.kind == Kind::ZeroOrOne) {
    walks.push_back(from_starts(group_of(Triple{walk.subject, step, walk.object})));
  } else if (needs_loop) {
    const Term last = steps_.fresh("_last");
    const Term next = steps_.fresh("_next");
    Read reached = steps_.closure(from_starts(group_of(Triple{walk.subject, step, last})),
                                  in_graph(group_of(Triple{last, step, next})),
                                  used_by(std::vector{walk.subject, graph.value_or(walk.subject)},
                                          from_starts(group_of(Triple{walk.subject, step, last}))),
                                  last, next);
    const bool is_free =
        walk.object.is_variable() && !mentioned(reached).contains(walk.object.text);
    if (is_free) rename(reached, {{last.text, walk.object.text}});
    walks.push_back(group_of(std::move(reached)));
    if (!is_free) append(walks.back(), Filter{built_in("sameTerm", last, walk.object)});
  } else {
    Triple more = pattern;
    more.path.kind = Kind::OneOrMore;
    walks.push_back(starts);
    for (Element& part : in_graph(group_of(more)).elements)
      walks.back().elements.push_back(std::move(part));
  }
  for (Group& way : walks) {
    if (!contains<Path>(way, repeats) || needs_loop || walk.path.kind == Kind::ZeroOrOne)
      way = plain(std::move(way), steps_);
  }
  Query pairs = select_distinct(ends, union_of(std::move(walks)));
  if (ends.empty()) pairs.projection.push_back({steps_.fresh("_one"), Expression{integer(1)}});
  join_plain(steps_.stored(std::move(pairs)));
  return true;
}

}  // namespace sparqal::emit
