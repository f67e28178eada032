#include "api/report/picture.hpp"

#include "api/run/program.hpp"
#include "runtime/requests.hpp"

namespace sparqal::api {
namespace {

using Id = NodeValues::Id;
using Edge = std::pair<Id, Id>;

constexpr std::size_t kMostNodes = 600;
constexpr std::size_t kMostEdges = 4000;
/// Of one question to the store. Some refuse to sort more.
constexpr std::size_t kMostTriples = 9000;
/// Of a larger graph.
constexpr std::size_t kChangingNodes = 100;
constexpr std::size_t kNodesOfPart = 350;

class Drawing {
 public:
  Drawing(NodeValues& values, const Scene& scene, const runtime::Watchdog& watchdog)
      : values_(values), known_(values.nodes()), scene_(scene), watchdog_(watchdog) {}

  Picture draw(const Constants& constants) && {
    if (known_.empty()) return {};
    choose_table(constants);
    const bool is_part = known_.size() > kMostNodes;
    if (is_part) picture_.all_nodes = values_.count();
    for (const Id node : is_part ? values_.most_changed(kChangingNodes) : known_) add(node);
    if (!table_) find_predicates();
    const std::size_t most = is_part ? kNodesOfPart : kMostNodes;
    std::vector<Edge> edges = edges_at(picture_.nodes);
    const std::vector<Edge> further = edges_at(add_neighbours(edges, most));
    edges.insert(edges.end(), further.begin(), further.end());
    for (const auto& [from, to] : edges) {
      if (!drawn_.contains(from) || !drawn_.contains(to)) continue;
      if (picture_.edges.size() < kMostEdges) picture_.edges.emplace(from, to);
      else picture_.lacks_edges = true;
    }
    if (picture_.edges.empty()) return {};
    find_labels();
    return std::move(picture_);
  }

 private:
  [[nodiscard]] bool is_known(const Cell& term) const {
    const std::optional<Id> id = values_.find(term);
    return id && std::binary_search(known_.begin(), known_.end(), *id);
  }

  bool add(Id node) {
    const bool is_new = drawn_.insert(node).second;
    if (is_new) picture_.nodes.push_back(node);
    return is_new;
  }

  /// The variable whose first two columns link the most nodes, if that is at least half of them.
  void choose_table(const Constants& constants) {
    std::size_t most = (known_.size() - 1) / 2;
    for (const auto& [name, rows] : constants) {
      if (rows->columns().size() < 2) continue;
      std::set<Id> linked;
      rows->for_each(watchdog_, [&](Row row) {
        if (row[0] != row[1] && is_known(row[0]) && is_known(row[1]))
          linked.insert({values_.id_of(row[0]), values_.id_of(row[1])});
      });
      if (linked.size() <= most) continue;
      most = linked.size();
      table_ = rows;
      picture_.variable = name;
    }
  }

  /// The edges with one of these nodes at either end.
  std::vector<Edge> edges_at(const std::vector<Id>& nodes) {
    const std::set<Id> wanted(nodes.begin(), nodes.end());
    const auto is_wanted = [&](const Cell& term) {
      return term.kind != Cell::Kind::Unbound &&
             wanted.contains(values_.find(term).value_or(UINT32_MAX));
    };
    const SharedRows rows = table_ ? table_ : links_at(nodes);
    std::vector<Edge> edges;
    if (!rows) return edges;
    rows->for_each(watchdog_, [&](Row row) {
      if (row[0].kind == Cell::Kind::Unbound || row[1].kind == Cell::Kind::Unbound) return;
      if (row[0] == row[1] || (!is_wanted(row[0]) && !is_wanted(row[1]))) return;
      const Id from = values_.id_of(row[0]);
      edges.emplace_back(from, values_.id_of(row[1]));
    });
    return edges;
  }

  /// Those that link two nodes of the loops, in a sample of the triples at the drawn ones. If
  /// the source names any of them, it has no use for the others.
  void find_predicates() {
    const SharedRows rows = triples_at(picture_.nodes, "SELECT ?from ?to ?p {", "}");
    if (!rows) return;
    std::array<std::set<std::string>, 2> found;
    rows->for_each(watchdog_, [&](Row row) {
      const std::string iri(row[2].text);
      if (is_known(row[0]) && is_known(row[1])) found.at(scene_.predicates.count(iri)).insert(iri);
    });
    picture_.predicates = found[1].empty() ? found[0] : found[1];
    for (const std::string& iri : picture_.predicates)
      predicates_ += " " + runtime::checked_term({Cell::Kind::Iri, iri});
  }

  SharedRows links_at(const std::vector<Id>& nodes) {
    SharedRows rows =
        triples_at(nodes, "SELECT DISTINCT ?from ?to { VALUES ?p {" + predicates_ + " }",
                   "} ORDER BY ?from ?to");
    picture_.lacks_edges = picture_.lacks_edges || (rows && rows->size() == kMostTriples);
    return rows;
  }

  SharedRows triples_at(const std::vector<Id>& nodes, const std::string& head, const char* tail) {
    const std::string iris = iris_of(nodes);
    if (iris.empty()) return nullptr;
    return ask(fmt::format(
        "{1} {{ VALUES ?from {{{0}}} ?from ?p ?to }} UNION {{ VALUES ?to {{{0}}} ?from ?p ?to }} "
        "FILTER(isIRI(?from) && isIRI(?to)) {2} LIMIT {3}",
        iris, head, tail, kMostTriples));
  }

  /// Each node gets one neighbour before any gets a second.
  std::vector<Id> add_neighbours(const std::vector<Edge>& edges, std::size_t most) {
    std::map<Id, std::size_t> counts;
    std::set<std::pair<std::size_t, Id>> by_turn;
    for (const auto& [from, to] : edges) {
      if (!drawn_.contains(to)) by_turn.emplace(counts[from]++, to);
      if (!drawn_.contains(from)) by_turn.emplace(counts[to]++, from);
    }
    std::vector<Id> added;
    for (const auto& [turn, node] : by_turn) {
      if (drawn_.size() < most && values_.is_followed(node) && add(node)) added.push_back(node);
    }
    return added;
  }

  void find_labels() {
    const std::string iris = iris_of(picture_.nodes);
    if (iris.empty()) return;
    const SharedRows rows = ask(fmt::format(
        "SELECT ?node (MIN(STR(?text)) AS ?label) {{ VALUES ?node {{{}}} ?node ?p ?text "
        "FILTER(isLiteral(?text) && (LANG(?text) = '' || LANGMATCHES(LANG(?text), 'en')) && "
        "REGEX(STR(?p), '[/#:](label|prefLabel|name|title)$')) }} GROUP BY ?node",
        iris));
    rows->for_each(watchdog_,
                   [&](Row row) { picture_.labels.emplace(values_.id_of(row[0]), row[1].text); });
  }

  [[nodiscard]] std::string iris_of(const std::vector<Id>& nodes) const {
    std::string iris;
    for (const Id node : nodes) {
      const Cell term = values_.term(node);
      if (term.kind == Cell::Kind::Iri) iris += " " + runtime::checked_term(term);
    }
    return iris;
  }

  SharedRows ask(const std::string& query) {
    return select_from(scene_.store, {"the report's picture", query}, scene_.default_graph,
                       watchdog_);
  }

  NodeValues& values_;
  std::vector<Id> known_;
  const Scene& scene_;
  const runtime::Watchdog& watchdog_;
  runtime::SharedRows table_;
  std::string predicates_;
  std::set<Id> drawn_;
  Picture picture_;
};

}  // namespace

Picture picture_of(NodeValues& values, const Constants& constants, const Scene& scene,
                   const runtime::Watchdog& watchdog) {
  return Drawing(values, scene, watchdog).draw(constants);
}

void Picture::write(runtime::JsonWriter& json, const NodeValues& values,
                    const runtime::Prefixes& prefixes) const {
  std::map<Id, std::size_t> places;
  json.object([&] {
    json.key("allNodes").number(all_nodes);
    json.key("variable").string(variable);
    json.key("predicates").array(predicates, [&](const std::string& iri) {
      json.string(runtime::display({Cell::Kind::Iri, iri}, prefixes));
    });
    json.key("lacksEdges").boolean(lacks_edges);
    json.key("nodes").array(nodes, [&](Id node) {
      places.emplace(node, places.size());
      json.object([&] {
        json.key("name").string(runtime::display(values.term(node), prefixes));
        if (labels.contains(node)) json.key("label").string(labels.at(node));
      });
    });
    json.new_line().key("edges").array(edges, [&](const Edge& edge) {
      json.array([&] {
        json.number(places.at(edge.first));
        json.number(places.at(edge.second));
      });
    });
  });
}

}  // namespace sparqal::api
