#include "api/compile/confine.hpp"

#include <fmt/core.h>

#include <array>
#include <regex>

#include "compiler/expand/expand.hpp"
#include "compiler/syntax/walk.hpp"

namespace sparqal::api {
namespace {

/// A store's own functions may read files, fetch URLs, run SQL or call any other function by its
/// name. So only those that are known to compute a value, and nothing else, are let through.
bool is_pure_function(const std::string& name) {
  static const std::regex kPure(
      R"(http://www\.w3\.org/2001/XMLSchema#(\w*([iI]nt|[iI]nteger|[lL]ong|[sS]hort|[bB]yte)"
      R"(|[dD]uration)|string|boolean|decimal|float|double|date|time|dateTime(Stamp)?|anyURI)"
      R"(|g(Year|Month|Day|YearMonth|MonthDay)))"
      R"(|http://www\.w3\.org/2005/xpath-functions/math#(pi|exp|exp10|log|log10|pow|sqrt)"
      R"(|a?sin|a?cos|a?tan|atan2))"
      R"(|http://www\.w3\.org/2005/xpath-functions#(abs|ceiling|floor|round|round-half-to-even)"
      R"(|numeric-mod|numeric-integer-divide|format-number|concat|substring(-before|-after)?)"
      R"(|string-length|(upper|lower)-case|normalize-(space|unicode)|encode-for-uri|contains)"
      R"(|(starts|ends)-with|matches|replace|[a-z]+-from-(date|time|dateTime|duration)|dateTime)"
      R"(|adjust-(date|time|dateTime)-to-timezone|implicit-timezone|boolean|not|error))"
      R"(|http://jena\.(apache\.org|hpl\.hp\.com)/ARQ/function#(localname|namespace|pi|e|sqrt|min)"
      R"(|max|evenInteger|strjoin|strlen|substr|substring|sha1sum|langeq|adjust-to-timezone)"
      R"(|sprintf))"
      R"(|http://www\.opengis\.net/def/function/geosparql/\w+)",
      std::regex::nosubs);
  constexpr std::size_t kLongest = 100;
  return name.size() <= kLongest && std::regex_match(name, kPure);
}

/// As a predicate, such an IRI makes Virtuoso or Jena call code.
bool names_code(const Term& term) {
  static constexpr auto kStarts = std::to_array<std::string_view>(
      {"bif:", "sql:", "java:", "http://www.openlinksw.com/schemas/bif#",
       "http://www.openlinksw.com/schemas/sql#"});
  const auto is_start = [&](std::string_view start) { return term.text.starts_with(start); };
  return term.is(Term::Kind::Iri) && term.text != "bif:contains" &&
         std::ranges::any_of(kStarts, is_start);
}

[[noreturn]] void refuse(Span span, const std::string& action) {
  throw SourceError(Fault::Unsupported, span, "a request cannot " + action,
                    "only a source that `sparqal` runs from the command line may");
}

}  // namespace

void confine(const Block& body, std::string_view target) {
  each<Keep>(body, [](const Keep& keep) {
    throw SourceError(Fault::Unsupported, keep.query.span,
                      fmt::format("a request cannot keep the graph <{}>", keep.graph),
                      fmt::format("a graph under `{}` is scratch", kScratchNamespace));
  });
  const bool has_label_service = target == "blazegraph";
  each<Service>(body, [&](const Service& service) {
    if (!has_label_service || service.name != iri(kLabelService))
      refuse(service.name.span, "call a `SERVICE`");
  });
  each<Call>(body, [](const Call& call) {
    if (call.kind == Call::Kind::Custom && !is_pure_function(call.name))
      refuse(call.span, fmt::format("call the function <{}>", call.name));
  });
  each<Term>(body, [](const Term& term) {
    if (names_code(term)) refuse(term.span, fmt::format("use <{}>", term.text));
  });
}

}  // namespace sparqal::api
