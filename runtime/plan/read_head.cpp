#include "runtime/plan/read_head.hpp"

#include <fmt/core.h>

#include <set>

namespace sparqal::runtime {
namespace {

constexpr std::uint64_t kVersion = 1;
constexpr const char* kUpgrade = "use a newer sparqal, or compile the source again";

bool is_known_feature(const std::string& name) {
  static const std::set<std::string> kKnown{
      "batches", "branch", "exact",      "imports", "keep",   "loop",      "may-fail",
      "nests",   "pages",  "parts",      "pragma",  "refuse", "remote",    "sorting",
      "swap",    "tables", "unfinished", "watch",   "whole",  "write-back"};
  return kKnown.contains(name);
}

class HeadReader {
 public:
  explicit HeadReader(Lines& lines) : lines_(lines) {}

  Plan read() && {
    read_version();
    while (read_header_line()) {
    }
    return std::move(plan_);
  }

 private:
  void read_version() {
    Directive first = lines_.directive();
    if (first.name() != "sparqal-plan") first.refuse("a plan starts with `#@ sparqal-plan 1`");
    if (const std::uint64_t version = first.number(); version != kVersion) {
      first.refuse(fmt::format("this plan has format version {}, and this runner reads {}", version,
                               kVersion),
                   kUpgrade);
    }
  }

  bool read_header_line() {
    for (const std::string_view line : lines_.plain()) declare(line);
    if (!std::set<std::string>{"source", "target", "features", "setting", "scratch"}.contains(
            lines_.peek())) {
      for (const std::string& prefix : scratch_names_) move_to_scratch(prefix);
      return false;
    }
    Directive line = lines_.directive();
    if (line.name() == "source") plan_.source = line.word();
    if (line.name() == "target") plan_.target = line.word();
    if (line.name() == "setting") {
      const std::string name = line.word();
      plan_.settings.emplace(name, line.word());
    }
    while (line.name() == "scratch" && line.has_more()) scratch_names_.insert(line.word());
    while (line.name() == "features" && line.has_more()) {
      const std::string feature = line.word();
      if (!is_known_feature(feature))
        line.refuse(fmt::format("this runner lacks the feature `{}`", feature), kUpgrade);
      plan_.features.insert(feature);
    }
    line.end();
    return true;
  }

  /// `BASE <iri>` or `PREFIX name: <iri>`
  void declare(std::string_view line) {
    const std::size_t open = line.find(" <");
    const bool is_base = line.starts_with("BASE <");
    constexpr std::size_t kName = std::string_view("PREFIX ").size();
    if (open == std::string_view::npos || !line.ends_with('>') ||
        (!is_base && (!line.starts_with("PREFIX ") || open <= kName))) {
      lines_.refuse(fmt::format("expected `PREFIX` or `BASE` above, but found `{}`", line));
    }
    std::string& iri =
        is_base ? plan_.base : plan_.prefixes[std::string(line.substr(kName, open - kName))];
    iri = line.substr(open + 2, line.size() - open - 3);
  }

  void move_to_scratch(const std::string& prefix) {
    const auto declared = plan_.prefixes.extract(prefix);
    if (declared.empty() || !declared.mapped().starts_with(kPlanNamespace)) {
      lines_.refuse(fmt::format("the scratch prefix `{}` is not declared under `{}`", prefix,
                                kPlanNamespace));
    }
    plan_.scratch[prefix] = declared.mapped().substr(kPlanNamespace.size());
  }

  Lines& lines_;
  Plan plan_;
  std::set<std::string> scratch_names_;
};

}  // namespace

Plan read_head(Lines& lines) { return HeadReader(lines).read(); }

}  // namespace sparqal::runtime
