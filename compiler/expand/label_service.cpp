// Wikidata's label service is no join. It adds to the rows of its group, and may take what to add
// from the SELECT clause. No pass could move or split it, so it becomes the patterns that it means:
//
//     SELECT ?xLabel { P                      P  BIND(?x, if it is an IRI, AS ?item)
//       SERVICE wikibase:label {       ==>    OPTIONAL { ?item rdfs:label ?a FILTER(it is German) }
//         ... "de,en" } }                     OPTIONAL { ?item rdfs:label ?b FILTER(it is English)
//         }
//                                             BIND(COALESCE(?a, ?b, the id of ?x) AS ?xLabel)
//
// An item has at most one label and one description in a language. Of any other property, the
// values in a language are first joined with commas.

#include <fmt/core.h>

#include <sstream>

#include "compiler/expand/expand.hpp"
#include "compiler/expand/expansion.hpp"
#include "compiler/syntax/rewrite/normalise.hpp"

namespace sparqal {
namespace {

constexpr const char* kLanguageParameter = "http://wikiba.se/ontology#language";
constexpr const char* kServiceParameters = "http://www.bigdata.com/rdf#serviceParam";
constexpr const char* kLabel = "http://www.w3.org/2000/01/rdf-schema#label";
constexpr const char* kAlias = "http://www.w3.org/2004/02/skos/core#altLabel";
constexpr const char* kDescription = "http://schema.org/description";

bool is_label_service(const Element& element) {
  return is<Service>(element) && as<Service>(element)->name == iri(kLabelService);
}

/// `?x rdfs:label ?xLabel`, for such a name.
std::optional<Triple> lookup_named(const std::string& name) {
  using Suffix = std::pair<std::string_view, const char*>;
  for (const auto& [suffix, property] :
       {Suffix{"AltLabel", kAlias}, Suffix{"Label", kLabel}, Suffix{"Description", kDescription}}) {
    if (name.ends_with(suffix) && name != suffix)
      return triple(variable(name.substr(0, name.size() - suffix.size())), iri(property),
                    variable(name));
  }
  return std::nullopt;
}

[[noreturn]] void refuse_labels(Span span, const std::string& reason, const std::string& hint) {
  throw SourceError(Fault::Unsupported, span, "`SERVICE wikibase:label` " + reason, hint);
}

[[noreturn]] void refuse_missing_item(Span span, const Triple& lookup) {
  refuse_labels(span,
                fmt::format("cannot give `?{}`, because its group does not bind `?{}`",
                            lookup.object.text, lookup.subject.text),
                "put the service in the same `{ }` as the pattern that binds it");
}

/// What stands in the service's braces.
struct LabelCall {
  Span span;
  Columns languages;  ///< The best first.
  std::vector<Triple> lookups;

  explicit LabelCall(const Service& service) : span(service.name.span) {
    for (const Element& element : service.pattern.elements) {
      const Triple* line = as<Triple>(element);
      const bool is_plain =
          line != nullptr && line->path.is_step() && line->path.step.is(Term::Kind::Iri);
      if (is_plain && line->subject == iri(kServiceParameters)) {
        if (line->path.step == iri(kLanguageParameter)) add_languages(line->object);
      } else if (is_plain && line->object.is_variable()) {
        lookups.push_back(*line);
      } else {
        refuse_labels(span, "takes only its parameters, and triples such as `?x rdfs:label ?name`",
                      "move the rest out of it");
      }
    }
    if (languages.empty())
      refuse_labels(span, "names no language", "add `bd:serviceParam wikibase:language \"en\"`");
  }

  /// Only Wikidata's web page fills in `[AUTO_LANGUAGE]`.
  void add_languages(const Term& list) {
    if (!list.is(Term::Kind::Literal))
      refuse_labels(span, "takes its languages as a string", "write them out, or use a `PARAM`");
    std::string text = list.text;
    std::ranges::replace(text, ',', ' ');
    std::istringstream words(text);
    for (std::string word; words >> word;) {
      if (word != "[AUTO_LANGUAGE]" && !has(languages, word)) languages.push_back(word);
    }
  }
};

class LabelExpander {
 public:
  LabelExpander(Query& query, Expansion& expansion)
      : query_(query), expansion_(expansion), mentioned_(mentioned(query)) {}

  void run() {
    walk<Group>(query_, [&](Group& group) {
      expand(group, &group == &query_.where && !expansion_.place().is_recursive);
      return false;
    });
    if (!automatic_) return;
    Columns known = in_scope(query_.where);
    for (const GroupKey& key : query_.group_by) known.push_back(key.alias.value_or(Term{}).text);
    Names wanted = mentioned(query_.constructed);
    for (const Selection& column : query_.projection) {
      if (!column.value) wanted.insert(column.target.text);
    }
    for (const std::string& name : wanted) {
      const std::optional<Triple> lookup = lookup_named(name);
      if (lookup && !has(known, name)) refuse_missing_item(*automatic_, *lookup);
    }
  }

 private:
  /// `is_movable` if the group's patterns would match the same in a statement of their own.
  void expand(Group& group, bool is_movable) {
    std::vector<LabelCall> calls;
    for (Element& element : group.elements) {
      if (is_label_service(element)) calls.emplace_back(*as<Service>(element));
      if (is<Service, Query>(element)) continue;
      const bool stays_movable = is_movable && is<Group, Union, Optional, Minus>(element);
      walk<Group>(element, [&](Group& inner) { return expand(inner, stays_movable), false; });
    }
    std::erase_if(group.elements, is_label_service);
    for (LabelCall& call : calls) {
      if (call.lookups.empty()) infer_lookups(call, group);
      for (const Triple& lookup : call.lookups) add(lookup, call, group, is_movable);
    }
  }

  void infer_lookups(LabelCall& call, const Group& group) {
    automatic_ = call.span;
    for (const std::string& name : mentioned_) {
      const auto brings_it = [&](const Element& element) {
        return is<Read, Query>(element) && has(in_scope(element), name);
      };
      const std::optional<Triple> lookup = lookup_named(name);
      if (lookup && has(in_scope(group), lookup->subject.text) &&
          std::ranges::none_of(group.elements, brings_it))
        call.lookups.push_back(*lookup);
    }
  }

  /// Wherever the service stands, it sees the whole group. So it goes last, but for what reads it.
  void add(const Triple& lookup, const LabelCall& call, Group& group, bool is_movable) {
    const std::string& name = lookup.object.text;
    if (has(in_scope(group), name))
      refuse_labels(call.span, fmt::format("cannot give `?{}`, which its group binds too", name),
                    "rename one of the two");
    if (lookup.subject.is_variable() && !has(in_scope(group), lookup.subject.text))
      refuse_missing_item(call.span, lookup);

    Group rest;
    Group rows;
    bool is_read = false;
    for (Element& element : std::exchange(group.elements, {})) {
      is_read =
          is_read || (is<Bind, Optional, Minus>(element) && mentioned(element).contains(name));
      (is_read || is<Filter>(element) ? rest : rows).elements.push_back(std::move(element));
    }
    if (lookup.subject.is_variable() && !has(in_scope(rows), lookup.subject.text))
      refuse_labels(
          call.span,
          fmt::format("cannot give `?{}` before `?{}` is bound", name, lookup.subject.text),
          "read it later in the group");
    if (has_many_values(lookup) && !is_movable) {
      refuse_labels(
          call.span,
          fmt::format("cannot give `?{}` inside `EXISTS`, `GRAPH`, `PATHS` or `WITH RECURSIVE`",
                      name),
          "ask for it in a later query");
    }
    look_up(lookup, call, rows);
    group = std::move(rows);
    std::ranges::move(rest.elements, std::back_inserter(group.elements));
  }

  static bool has_many_values(const Triple& lookup) {
    return lookup.path.step != iri(kLabel) && lookup.path.step != iri(kDescription);
  }

  void look_up(const Triple& lookup, const LabelCall& call, Group& rows) {
    // Left unbound, it would join with every item there is.
    const Term item = expansion_.fresh("item");
    const Term no_item = iri(std::string(kScratchNamespace) + "none");
    append(rows,
           Bind{built_in("COALESCE",
                         built_in("IF", built_in("isIRI", lookup.subject), lookup.subject, no_item),
                         no_item),
                item});
    std::optional<Read> lists;
    if (has_many_values(lookup)) lists = join_values(item, lookup.path.step, call, rows);

    Call best{Call::Kind::BuiltIn, "COALESCE"};
    for (const std::string& language : call.languages) {
      const Term text = expansion_.fresh("text");
      Group source = group_of(triple(item, lookup.path.step, text));
      if (lists) {
        lists->bindings.back().variable = text;
        source = group_of(*lists);
      }
      append(source, Filter{operation("=", built_in("LANG", text), string_literal(language))});
      append(rows, Optional{std::move(source)});
      best.arguments.push_back({text});
    }
    if (lookup.path.step == iri(kLabel)) {
      best.arguments.push_back(built_in("REPLACE", built_in("STR", lookup.subject),
                                        string_literal("^https?://[^/]+/entity/"),
                                        string_literal("")));
    }
    append(rows, Bind{{std::move(best)}, lookup.object});
  }

  /// A table of each item with one list for each language. The rows are stored for that, as they
  /// may be others the second time.
  Read join_values(const Term& item, const Term& property, const LabelCall& call, Group& rows) {
    expansion_.need_movable("`SERVICE wikibase:label`, for more than labels and descriptions,",
                            call.span);
    rows = group_of(expansion_.let("items", select(in_scope(rows), rows)));
    const Term text = expansion_.fresh("text");
    const Term language = expansion_.fresh("language");
    Call is_wanted{Call::Kind::Operator, "IN", {built_in("LANG", text)}};
    for (const std::string& tag : call.languages)
      is_wanted.arguments.push_back({string_literal(tag)});
    Query lists = select({item.text},
                         group_of(select_distinct({item.text}, rows), triple(item, property, text),
                                  Filter{{is_wanted}}, Bind{built_in("LANG", text), language}));
    lists.group_by = {{{item}}, {{language}}};
    lists.projection.push_back(
        {expansion_.fresh("list"),
         built_in("STRLANG", Aggregate{"GROUP_CONCAT", {built_in("STR", text)}, false, ", "},
                  language)});
    return expansion_.let("lists", std::move(lists));
  }

  Query& query_;
  Expansion& expansion_;
  Names mentioned_;
  std::optional<Span> automatic_;  ///< A service that has no triples of its own.
};

}  // namespace

void expand_label_service(Block& block) {
  if (!contains<Element>(block, is_label_service)) return;
  each_query(block, normalise);
  expand_each_query(block, [](Query& query, Expansion& expansion) {
    if (!expansion.place().is_remote) LabelExpander(query, expansion).run();
  });
  each_query(block, normalise);
}

}  // namespace sparqal
