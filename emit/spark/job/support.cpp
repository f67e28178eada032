#include "emit/spark/job/support.hpp"

#include <fmt/format.h>

#include "emit/print/text.hpp"

namespace sparqal::emit::spark {
namespace {

/// By the name that an import ends with.
const std::map<std::string, std::string_view>& modules() {
  static const std::map<std::string, std::string_view> kModules{
#include "support.inc"
  };
  return kModules;
}

bool defines(std::string_view module, const std::string& function) {
  return module.find('"' + function + '"') != std::string_view::npos;
}

std::string_view take_through(std::string_view& text, std::string_view end) {
  const std::size_t at = std::min(text.find(end), text.size());
  const std::string_view taken = text.substr(0, at);
  text.remove_prefix(std::min(at + end.size(), text.size()));
  return taken;
}

/// Relies on the form that the formatter gives a module: a docstring, imports, and then the rest.
class Bundler {
 public:
  void add(const std::string& name) {
    if (!added_.insert(name).second) return;
    std::string_view text = modules().at(name);
    take_through(text, R"(""")");
    std::string_view summary = take_through(text, "\"\"\"\n");
    while (true) {
      text.remove_prefix(std::min(text.find_first_not_of('\n'), text.size()));
      if (text.starts_with("import ")) plain_imports_.emplace(take_through(text, "\n"));
      else if (text.starts_with("from ")) take_import(text);
      else break;
    }
    constexpr std::size_t kRuleWidth = 98;
    code_ += fmt::format("\n\n# {:-<{}}\n", name + " ", kRuleWidth);
    while (!summary.empty()) {
      const std::string_view line = take_through(summary, "\n");
      code_ += fmt::format("#{}{}\n", line.empty() ? "" : " ", line);
    }
    code_ += fmt::format("\n{}", text);
  }

  [[nodiscard]] Bundle bundle() const {
    std::string imports = fmt::format("{}\n", fmt::join(plain_imports_, "\n"));
    for (const auto& [module, names] : imported_names_)
      imports += fmt::format("from {} import {}\n", module, fmt::join(names, ", "));
    return {imports, code_};
  }

 private:
  void take_import(std::string_view& text) {
    take_through(text, "from ");
    const std::string module(take_through(text, " import "));
    std::string_view names = take_through(text, text.starts_with('(') ? ")" : "\n");
    if (module.starts_with('.')) return add(module.substr(module.rfind('.') + 1));
    while (names.find_first_not_of("( \n") != std::string_view::npos) {
      names.remove_prefix(names.find_first_not_of("( \n"));
      imported_names_[module].emplace(take_through(names, ","));
    }
  }

  Names added_;
  Names plain_imports_{"import sys"};
  std::map<std::string, Names> imported_names_;
  std::string code_;
};

}  // namespace

bool has_function(const std::string& name) {
  return std::ranges::any_of(modules(),
                             [&](const auto& module) { return defines(module.second, name); });
}

bool has_cast_to(const std::string& name) {
  constexpr std::string_view kTypes =
      " string boolean integer decimal float double long int short byte nonNegativeInteger "
      "positiveInteger nonPositiveInteger negativeInteger unsignedLong unsignedInt unsignedShort "
      "unsignedByte dateTime dateTimeStamp date time gYear gYearMonth gMonth gMonthDay gDay "
      "duration "
      "yearMonthDuration dayTimeDuration anyURI normalizedString token language Name NCName "
      "NMTOKEN "
      "hexBinary base64Binary ";
  return kTypes.find(" " + name + " ") != std::string_view::npos;
}

Bundle support_for(const Names& calls) {
  Bundler bundler;
  bundler.add("main");
  for (const auto& [name, text] : modules()) {
    const std::string_view module = text;
    const auto is_defined = [&](const std::string& call) {
      return call.starts_with("rdf_") && defines(module, call);
    };
    if (std::ranges::any_of(calls, is_defined)) bundler.add(name);
  }
  return bundler.bundle();
}

}  // namespace sparqal::emit::spark
