#include "compiler/syntax/rewrite/paths.hpp"

#include "compiler/syntax/make.hpp"

namespace sparqal {

bool repeats(const Path& path) {
  return path.kind == Path::Kind::OneOrMore || path.kind == Path::Kind::ZeroOrMore ||
         path.kind == Path::Kind::ZeroOrOne;
}

Group no_steps(const Term& from, const Term& to, NameSupply& names) {
  const auto fresh = [&](const char* stem) { return variable(names.fresh(stem)); };
  if (!from.is_variable() && !to.is_variable())
    return from == to ? group_of(Values{{fresh("_node")}, {{from}}}) : no_rows();
  if (!from.is_variable()) return group_of(Values{{to}, {{from}}});
  if (!to.is_variable()) return group_of(Values{{from}, {{to}}});
  Group nodes = union_of({group_of(triple(from, fresh("_p"), fresh("_o"))),
                          group_of(triple(fresh("_s"), fresh("_p"), from))});
  if (from != to) append(nodes, Bind{{from}, to});
  return nodes;
}

Group spell_out_path(const Triple& triple, NameSupply& names,
                     const std::function<Element(Triple)>& match) {
  const std::vector<Path>& parts = triple.path.parts;
  if (triple.path.kind == Path::Kind::Inverse)
    return spell_out_path({triple.object, parts[0], triple.subject}, names, match);
  if (triple.path.kind == Path::Kind::Alternative) {
    Union ways;
    for (const Path& part : parts)
      ways.branches.push_back(spell_out_path({triple.subject, part, triple.object}, names, match));
    return group_of(std::move(ways));
  }
  if (triple.path.kind != Path::Kind::Sequence) return {{match(triple)}};

  Group steps;
  Term from = triple.subject;
  for (const Path& part : parts) {
    const Term to = &part == &parts.back() ? triple.object : variable(names.fresh("_via"));
    std::ranges::move(spell_out_path({from, part, to}, names, match).elements,
                      std::back_inserter(steps.elements));
    from = to;
  }
  return steps;
}

bool may_take_no_step(const Path& path) {
  switch (path.kind) {
    case Path::Kind::ZeroOrOne:
    case Path::Kind::ZeroOrMore: return true;
    case Path::Kind::Step:
    case Path::Kind::Negated: return false;
    case Path::Kind::Alternative: return std::ranges::any_of(path.parts, may_take_no_step);
    default: return std::ranges::all_of(path.parts, may_take_no_step);
  }
}

bool is_matched_beside(const Term& end, const Group& group) {
  return end.is_variable() && std::ranges::any_of(group.elements, [&](const Element& element) {
           const Triple* other = as<Triple>(element);
           return other != nullptr && !may_take_no_step(other->path) &&
                  (other->subject == end || other->object == end);
         });
}

}  // namespace sparqal
