#include "compiler/syntax/vocabulary/well_known_prefixes.hpp"

namespace sparqal {

const Prefixes& common_prefixes() {
  static const Prefixes kPrefixes{
      {"rdf", rdf("")},
      {"xsd", xsd("")},
      {"rdfs", "http://www.w3.org/2000/01/rdf-schema#"},
      {"owl", "http://www.w3.org/2002/07/owl#"},
      {"skos", "http://www.w3.org/2004/02/skos/core#"},
      {"prov", "http://www.w3.org/ns/prov#"},
      {"dct", "http://purl.org/dc/terms/"},
      {"schema", "http://schema.org/"},
  };
  return kPrefixes;
}

const Prefixes& wikidata_prefixes() {
  static const Prefixes kPrefixes = [] {
    const Prefixes paths{
        {"wd", "entity/"},
        {"wdata", "wiki/Special:EntityData/"},
        {"wds", "entity/statement/"},
        {"wdv", "value/"},
        {"wdref", "reference/"},
        {"wdt", "prop/direct/"},
        {"wdtn", "prop/direct-normalized/"},
        {"wdno", "prop/novalue/"},
        {"p", "prop/"},
        {"ps", "prop/statement/"},
        {"psv", "prop/statement/value/"},
        {"psn", "prop/statement/value-normalized/"},
        {"pq", "prop/qualifier/"},
        {"pqv", "prop/qualifier/value/"},
        {"pqn", "prop/qualifier/value-normalized/"},
        {"pr", "prop/reference/"},
        {"prv", "prop/reference/value/"},
        {"prn", "prop/reference/value-normalized/"},
    };
    Prefixes all = common_prefixes();
    for (const auto& [prefix, path] : paths) all[prefix] = "http://www.wikidata.org/" + path;
    all.insert({
        {"bd", "http://www.bigdata.com/rdf#"},
        {"bds", "http://www.bigdata.com/rdf/search#"},
        {"cc", "http://creativecommons.org/ns#"},
        {"dc", "http://purl.org/dc/elements/1.1/"},
        {"fn", "http://www.w3.org/2005/xpath-functions#"},
        {"foaf", "http://xmlns.com/foaf/0.1/"},
        {"gas", "http://www.bigdata.com/rdf/gas#"},
        {"geo", "http://www.opengis.net/ont/geosparql#"},
        {"geof", "http://www.opengis.net/def/geosparql/function/"},
        {"hint", "http://www.bigdata.com/queryHints#"},
        {"mediawiki", "https://www.mediawiki.org/ontology#"},
        {"mwapi", "https://www.mediawiki.org/ontology#API/"},
        {"ontolex", "http://www.w3.org/ns/lemon/ontolex#"},
        {"sesame", "http://www.openrdf.org/schema/sesame#"},
        {"wikibase", "http://wikiba.se/ontology#"},
    });
    return all;
  }();
  return kPrefixes;
}

}  // namespace sparqal
