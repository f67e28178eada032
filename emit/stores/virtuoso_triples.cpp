// Virtuoso's departures in a single triple pattern.

#include "compiler/syntax/make.hpp"
#include "compiler/syntax/paths.hpp"
#include "emit/stores/work_around.hpp"

namespace sparqal::emit::virtuoso {
namespace {

bool repeats(const Path& path) {
  return path.kind == Path::Kind::OneOrMore || path.kind == Path::Kind::ZeroOrMore;
}

/// `?a :p+ ?b` as `?a :p ?via . ?via :p* ?b`, with the single step at an end that is known.
Group with_first_step(const Triple& triple, const Names& bound, NameSupply& names) {
  if (triple.path.kind != Path::Kind::OneOrMore) return group_of(triple);
  const auto is_known = [&](const Term& end) {
    return !end.is_variable() || bound.contains(end.text);
  };
  const Path& step = triple.path.parts[0];
  const Path rest{Path::Kind::ZeroOrMore, {}, {step}};
  const Term via = variable(names.fresh("_via"));
  if (is_known(triple.object) && !is_known(triple.subject))
    return group_of(Triple{via, step, triple.object}, Triple{triple.subject, rest, via});
  return group_of(Triple{triple.subject, step, via}, Triple{via, rest, triple.object});
}

class PathMender {
 public:
  explicit PathMender(NameSupply& names) : names_(names) {}

  /// In EXISTS, repeats do not show, and a value from outside would not reach into a sub-select.
  void mend(Group& group, Names bound, bool in_exists) const {
    for (const Element& element : group.elements) {
      if (contains<Path>(element, repeats)) continue;
      for (const std::string& name : in_scope(element)) bound.insert(name);
    }
    for (Element& element : group.elements) {
      if (is<Service>(element) || !contains<Path>(element, repeats)) continue;
      if (const Triple* triple = as<Triple>(element)) {
        element = {spell_out_path(
            *triple, names_, [&](const Triple& part) { return mended(part, bound, in_exists); })};
        continue;
      }
      walk<Group>(element, [&](Group& inner) {
        mend(inner, bound, !is<Query>(element) && (in_exists || is<Filter, Bind>(element)));
        return false;
      });
    }
  }

 private:
  [[nodiscard]] Element mended(const Triple& triple, const Names& bound, bool in_exists) const {
    if (!repeats(triple.path)) return {triple};
    Group walks = with_first_step(triple, bound, names_);
    if (in_exists) return {std::move(walks)};
    Query ends = select_distinct(in_scope(Element{triple}), std::move(walks));
    if (ends.projection.empty())
      ends.projection.push_back({variable(names_.fresh("_one")), Expression{integer(1)}});
    return {std::move(ends)};
  }

  NameSupply& names_;
};

}  // namespace

// `*` and `+` give a pair once for each walk, and `+` never comes back to its start.
void match_repeated_paths_once(Adaptation& adaptation) {
  PathMender(adaptation.names).mend(adaptation.query.where, {}, false);
}

// In a join, `?a :p ?a` may match as if its variables were two.
void compare_repeated_variables(Adaptation& adaptation) {
  walk<Element>(adaptation.query, [&](Element& element) {
    const Triple* triple = as<Triple>(element);
    if (triple == nullptr || !triple->path.is_step()) return !is<Service>(element);
    Group apart = group_of(*triple);
    std::vector<Expression> conditions;
    Names seen;
    each<Term>(apart, [&](Term& term) {
      if (!term.is_variable() || seen.insert(term.text).second) return;
      const Term first = std::exchange(term, variable(adaptation.names.fresh(term.text)));
      conditions.push_back(operation("=", built_in("COALESCE", first), term));
    });
    if (conditions.empty()) return false;
    append(apart, Filter{all_of(std::move(conditions))});
    element = {std::move(apart)};
    return false;
  });
}

}  // namespace sparqal::emit::virtuoso
