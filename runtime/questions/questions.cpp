#include "runtime/questions/questions.hpp"

#include <fmt/format.h>

#include "runtime/requests.hpp"

namespace sparqal::runtime::questions {
namespace {

constexpr std::string_view kTwoRows = "WHERE { VALUES ?n { 1 2 } }";

std::string branch_about(std::string_view topic, const std::string& pattern) {
  return fmt::format(R"({{ {} BIND("{}" AS ?about) }})", pattern, topic);
}

std::string measured_text(std::string_view topic, const std::string& pattern) {
  return branch_about(topic, pattern + " BIND(STRLEN(?o) AS ?p)");
}

std::string asked_text() {
  return measured_text(kAskedText, fmt::format(R"(BIND("{}" AS ?o))", kText));
}

std::string select_replies(const std::vector<std::string>& branches) {
  return fmt::format("SELECT ?{} WHERE {{\n{}\n}}", fmt::join(kColumns, " ?"),
                     fmt::join(branches, "\nUNION "));
}

}  // namespace

std::string union_seen_by_update(const std::string& graph) { return graph + "-union"; }

std::string update(const std::string& graph, const Needs& needs) {
  std::string text = requests::mark(graph);
  const auto insert = [&](const std::string& subject, std::string_view object,
                          std::string_view where) {
    text = requests::then(std::move(text),
                          fmt::format("INSERT {{ GRAPH <{0}> {{ {1} <{0}> {2} }} }} {3}", graph,
                                      subject, object, where));
  };
  if (needs.updates_read_default_graph) {
    insert(fmt::format("<{}>", union_seen_by_update(graph)), "?o",
           fmt::format("WHERE {{ <{0}> <{0}> ?o }}", graph));
  }
  if (needs.updates_make_nodes) insert("[]", "?n", kTwoRows);
  if (needs.updates_have_wide_text)
    insert(fmt::format("<{}-text>", graph), fmt::format(R"("{}")", kText), "WHERE {}");
  return text;
}

std::string query(const std::string& graph, const Needs& needs) {
  std::vector branches{
      branch_about(kWritten, fmt::format("GRAPH <{0}> {{ ?s <{0}> ?o }}", graph)),
      branch_about(kElsewhere, fmt::format("GRAPH <{0}-empty> {{ <{0}> <{0}> ?o }}", graph)),
      branch_about(kInDefault, fmt::format("<{}> ?p ?o", graph))};
  if (needs.reads_scratch_as_data)
    branches.push_back(
        branch_about(kInScratch, fmt::format("GRAPH <{0}> {{ <{0}> ?p ?o }}", graph)));
  if (needs.updates_have_wide_text) {
    branches.push_back(
        measured_text(kStoredText, fmt::format("GRAPH <{0}> {{ <{0}-text> <{0}> ?o }}", graph)));
    branches.push_back(asked_text());
  }
  return select_replies(branches);
}

std::string retraction(const std::string& graph, bool from_default_graph) {
  if (from_default_graph) return fmt::format("DELETE WHERE {{ ?s <{}> ?o }}", graph);
  // A store that is read-only may take an update that matches nothing.
  return requests::then(fmt::format("DELETE DATA {{ GRAPH <{0}> {{ <{0}> <{0}> <{0}> }} }}", graph),
                        fmt::format("DELETE WHERE {{ GRAPH <{0}> {{ ?s <{0}> ?o }} }}", graph));
}

std::string has_function(const XPathFunction& function) {
  return fmt::format("ASK {{ BIND(<{}>({}) AS ?one) FILTER(?one > 0.999 && ?one < 1.001) }}",
                     function.iri, function.arguments);
}

std::string anything() { return "ASK {}"; }

std::string text_alone() { return select_replies({asked_text()}); }

std::string constructed_nodes() {
  return fmt::format("CONSTRUCT {{ [] <urn:sparqal:row> ?n }} {}", kTwoRows);
}

}  // namespace sparqal::runtime::questions
