// Virtuoso's `*` and `+` give a pair once for each walk, `+` never comes back to its start, and `*`
// loses a start that is a literal. So a repeated path becomes a set of pairs:
//
//     :a :p* ?b   ==>   SELECT DISTINCT ?b {
//                         { VALUES ?b { :a } } UNION { :a :p ?b } UNION { :a :p ?via . ?via :p+ ?b
//                         }
//                       }

#include "compiler/syntax/rewrite/paths.hpp"

#include "compiler/syntax/make.hpp"
#include "emit/sparql/stores/virtuoso/work_arounds.hpp"

namespace sparqal::emit::virtuoso {
namespace {

using Kind = Path::Kind;

bool is_known(const Term& end, const Names& bound) {
  return !end.is_variable() || bound.contains(end.text);
}

bool is_inverse(const Path& path) { return path.kind == Kind::Inverse; }

/// `:p` for `^:p`, and `:p|:q` for `^:p|^:q`.
std::optional<Path> turned_forward(Path step) {
  if (is_inverse(step)) return step.parts[0];
  if (step.kind != Kind::Alternative || !std::ranges::all_of(step.parts, is_inverse))
    return std::nullopt;
  for (Path& part : step.parts) part = Path(part.parts[0]);
  return step;
}

/// Whether the step is a plain join to Virtuoso. In a GRAPH it cannot repeat any other, and in a
/// UNION it then leaves the branch out without an error.
bool can_repeat(const Path& step) {
  if (step.kind == Kind::Alternative || step.kind == Kind::Negated)
    return std::ranges::all_of(step.parts, &Path::is_step);
  return !repeats(step) && std::ranges::all_of(step.parts, can_repeat);
}

class PathRewriter {
 public:
  explicit PathRewriter(Adaptation& adaptation) : adaptation_(adaptation) {}

  /// `bound` has the variables that other patterns bind. A walk starts from one, if it can.
  void rewrite(Group& group, Names bound) const {
    for (const Element& element : group.elements) {
      if (contains<Path>(element, repeats)) continue;
      for (const std::string& name : in_scope(element)) bound.insert(name);
    }
    for (Element& element : group.elements) {
      if (is<Service>(element) || !contains<Path>(element, repeats)) continue;
      if (const Triple* triple = as<Triple>(element)) {
        element = {spelt_out(*triple, bound)};
        continue;
      }
      if (const Graph* graph = as<Graph>(element); graph != nullptr && graph->name.is_variable()) {
        refuse(graph->name);  // A sub-select would lose the graph.
        continue;
      }
      walk<Group>(element, [&](Group& inner) {
        rewrite(inner, bound);
        return false;
      });
    }
  }

 private:
  [[nodiscard]] Group spelt_out(const Triple& triple, Names bound) const {
    return spell_out_path(triple, adaptation_.names, [&](const Triple& part) {
      // The neighbours in a sequence bind the nodes between its steps.
      for (const Term& end : {part.subject, part.object}) {
        if (end != triple.subject && end != triple.object) bound.insert(end.text);
      }
      return repeats(part.path) ? pairs(part, bound) : Element{part};
    });
  }

  [[nodiscard]] Element pairs(const Triple& triple, const Names& bound) const {
    const auto& [from, path, to] = triple;
    const Path& step = path.parts[0];
    if (const std::optional<Path> forward = turned_forward(step))
      return pairs({to, {path.kind, {}, {*forward}}, from}, bound);
    if (repeats(step)) {
      const Kind kind = step.kind == path.kind ? path.kind : Kind::ZeroOrMore;
      return pairs({from, {kind, {}, step.parts}, to}, bound);
    }
    if (path.kind != Kind::ZeroOrOne && !can_repeat(step)) {
      refuse(from);
      return {triple};
    }
    std::vector<Group> walks;
    if (path.kind != Kind::OneOrMore) walks.push_back(no_steps(from, to, adaptation_.names));
    // From a literal, Virtuoso would find a row with nothing bound.
    if (!from.is(Term::Kind::Literal) || contains<Path>(step, is_inverse)) {
      walks.push_back(spelt_out({from, step, to}, bound));
      if (path.kind != Kind::ZeroOrOne) walks.push_back(more_steps({from, step, to}, bound));
    }
    Query ends = select_distinct(in_scope(Element{triple}), union_of(std::move(walks)));
    if (ends.projection.empty()) ends.projection.push_back({fresh("_one"), Expression{integer(1)}});
    // Where it puts in values for both ends, DISTINCT may let a pair through twice.
    if (is_known(from, bound) && is_known(to, bound)) ends.limit = integer(kNoLimit);
    return {std::move(ends)};
  }

  /// Virtuoso follows `+` only from an end that a triple beside it binds.
  [[nodiscard]] Group more_steps(const Triple& one_step, const Names& bound) const {
    const auto& [from, step, to] = one_step;
    const Path rest{Kind::OneOrMore, {}, {step}};
    const Term via = fresh("_via");
    if (from.is_variable() &&
        (!to.is_variable() || (is_known(to, bound) && !is_known(from, bound))))
      return group_of(Triple{via, step, to}, Triple{from, rest, via});
    return group_of(Triple{from, step, via}, Triple{via, rest, to});
  }

  void refuse(const Term& place) const {
    adaptation_.refuse(place.span, "this repeated path",
                       "write it as a loop, or with `WITH RECURSIVE`");
  }

  [[nodiscard]] Term fresh(const char* name) const {
    return variable(adaptation_.names.fresh(name));
  }

  Adaptation& adaptation_;
};

}  // namespace

void match_repeated_paths_once(Adaptation& adaptation) {
  PathRewriter(adaptation).rewrite(adaptation.query.where, {});
}

}  // namespace sparqal::emit::virtuoso
