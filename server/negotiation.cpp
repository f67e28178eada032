#include "server/negotiation.hpp"

#include <fmt/format.h>

#include <array>
#include <cstdlib>

#include "server/http/message.hpp"

namespace sparqal::server {
namespace {

using api::Format;

/// In the order in which they are chosen where the client likes them equally.
constexpr auto kOffers = std::to_array<Representation>({
    {"application/sparql-results+json", Format::FlatJson},
    {"application/sparql-results+xml", Format::Xml},
    {"text/tab-separated-values", Format::Tsv},
    {"text/csv", Format::Csv},
    {"application/json", Format::FlatJson},
    {"application/xml", Format::Xml},
    {"text/xml", Format::Xml},
    {"text/plain", Format::Table},
    {"text/turtle", Format::Turtle},
    {"application/n-triples", Format::NTriples},
    {"application/ld+json", Format::JsonLd},
    {"application/rdf+xml", Format::RdfXml},
    {"application/trig", Format::Turtle},
    {"application/n-quads", Format::NTriples},
    {"application/x-turtle", Format::Turtle},
    {"text/n3", Format::Turtle},
    {"application/json", Format::JsonLd},
    {"application/xml", Format::RdfXml},
    {"text/plain", Format::NTriples},
});

constexpr std::array<std::array<std::string_view, 2>, 2> kTwins{{
    {"application/sparql-results+xml", "application/rdf+xml"},
    {"application/sparql-results+json", "application/ld+json"},
}};

/// The `q` of the most specific range that has the type, and how specific that is.
std::pair<double, int> liking(const std::vector<MediaType>& ranges, std::string_view type) {
  const std::string family = std::string(type.substr(0, type.find('/'))) + "/*";
  std::pair<double, int> found{0, 0};
  for (const auto& range : ranges) {
    const bool is_any = range.name == "*/*" || range.name == "*";
    const int fit = range.name == type ? 3 : range.name == family ? 2 : is_any ? 1 : 0;
    if (fit <= found.second) continue;
    const auto q = range.parameters.find("q");
    found = {q == range.parameters.end() ? 1 : std::strtod(q->second.c_str(), nullptr), fit};
  }
  return found;
}

}  // namespace

std::vector<Representation> negotiate(const std::string& accept, const api::Answer& answer,
                                      bool is_procedure) {
  std::vector<MediaType> ranges;
  for (const std::string& range : split(accept.empty() ? "*/*" : accept, ','))
    ranges.emplace_back(range);
  for (const auto& twins : kTwins) {
    const auto is_liked = [&](std::string_view type) { return liking(ranges, type).first > 0; };
    if (!is_procedure || std::ranges::none_of(twins, is_liked)) continue;
    for (const std::string_view type : twins) {
      if (liking(ranges, type).second == 0) ranges.emplace_back(std::string(type) + ";q=0.001");
    }
  }

  std::vector<std::string_view> offered;
  std::multimap<std::pair<double, int>, Representation, std::greater<>> ranked;
  for (const Representation& offer : kOffers) {
    if (api::is_for_graphs(offer.format) != std::holds_alternative<api::Triples>(answer)) continue;
    offered.push_back(offer.media_type);
    auto rank = liking(ranges, offer.media_type);
    // The standard has `true` and `false` only in JSON and XML.
    if (std::holds_alternative<bool>(answer) && offer.format != Format::FlatJson &&
        offer.format != Format::Xml)
      rank.first /= 1e4;
    if (rank.first > 0) ranked.emplace(rank, offer);
  }
  if (ranked.empty()) {
    throw Refusal(406, "this answer has none of the formats that the request accepts",
                  fmt::format("it comes as {}", fmt::join(offered, ", ")));
  }
  std::vector<Representation> best;
  for (const auto& [rank, offer] : ranked) best.push_back(offer);
  return best;
}

}  // namespace sparqal::server
