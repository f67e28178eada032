#include "runtime/questions/needs.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace sparqal::runtime {
namespace {

constexpr auto kXPathFunctions = std::to_array<XPathFunction>({
    {"SQRT", "http://www.w3.org/2005/xpath-functions/math#sqrt", "1"},
    {"LN", "http://www.w3.org/2005/xpath-functions/math#log", "2.718281828459045e0"},
    {"EXP", "http://www.w3.org/2005/xpath-functions/math#exp", "0"},
    {"POW", "http://www.w3.org/2005/xpath-functions/math#pow", "2e0, 0"},
    {"MOD", "http://www.w3.org/2005/xpath-functions#numeric-mod", "7, 2"},
});

/// Notes the functions that a plan's requests call, by their IRIs or by prefixed names.
class FunctionFinder {
 public:
  FunctionFinder(const Plan& plan, Needs& needs) : plan_(plan), needs_(needs) {}

  void look(const Steps& steps) {
    for (const Step& step : steps)
      std::visit([this](const auto& one) { look_in(one); }, step.action);
  }

 private:
  template <class Action>
  void look_in(const Action& action) {
    if constexpr (requires { action.text; }) look(action.text);
    if constexpr (requires { action.update; }) look(action.update.text);
    if constexpr (requires { action.select; }) look(action.select.query);
    if constexpr (requires { action.test; }) look(action.test.query);
    if constexpr (requires { action.body; }) look(action.body);
    if constexpr (requires { action.then; }) look(action.then), look(action.otherwise);
  }

  void look(const QueryText& query) {
    for (const auto& part : query) {
      if (const auto* text = std::get_if<std::string>(&part)) look(*text);
    }
  }

  void look(const std::string& text) {
    for (const XPathFunction& function : kXPathFunctions) {
      const std::string iri(function.iri);
      const auto is_called = [&](const std::string& name) {
        return text.find(name + "(") != std::string::npos;
      };
      const auto abbreviates = [&](const auto& prefix) {
        return iri.starts_with(prefix.second) &&
               is_called(prefix.first + iri.substr(prefix.second.size()));
      };
      if (is_called("<" + iri + ">") || std::ranges::any_of(plan_.prefixes, abbreviates))
        needs_.functions.insert(&function);
    }
  }

  const Plan& plan_;
  Needs& needs_;
};

bool may_have_blank_node(std::string_view text) {
  return text.find("[]") != std::string_view::npos || text.find("_:") != std::string_view::npos;
}

void note_needs(const Update& update, Place place, Needs& needs) {
  if (!needs.writes) needs.writes = place;
  needs.updates_make_nodes |= may_have_blank_node(update.text);
  needs.updates_have_wide_text |= is_wide(update.text);
}

void note_needs(const Steps& steps, Needs& needs) {
  for (const Step& step : steps) {
    if (const auto* update = std::get_if<Update>(&step.action)) {
      note_needs(*update, step.place, needs);
    } else if (const auto* keep = std::get_if<Keep>(&step.action)) {
      note_needs(keep->update, step.place, needs);
    } else if (std::holds_alternative<Insert>(step.action) ||
               std::holds_alternative<Gather>(step.action)) {
      note_needs(Update{}, step.place, needs);
    } else if (const auto* loop = std::get_if<Loop>(&step.action)) {
      note_needs(loop->body, needs);
    } else if (const auto* branch = std::get_if<Branch>(&step.action)) {
      note_needs(branch->then, needs);
      note_needs(branch->otherwise, needs);
    } else if (const auto* result = std::get_if<Result>(&step.action);
               result != nullptr && result->form == Form::Graph) {
      for (const auto& part : result->select.query) {
        const auto* text = std::get_if<std::string>(&part);
        needs.result_makes_nodes |= text != nullptr && may_have_blank_node(*text);
      }
    }
  }
}

}  // namespace

bool is_wide(std::string_view text) {
  // Every cell of an answer comes here, so eight bytes are taken at a time.
  std::uint64_t bits = 0;
  for (std::uint64_t word = 0; text.size() >= sizeof word; text.remove_prefix(sizeof word)) {
    std::memcpy(&word, text.data(), sizeof word);
    bits |= word;
  }
  for (const char c : text) bits |= static_cast<unsigned char>(c);
  return (bits & 0x8080'8080'8080'8080U) != 0;
}

Needs needs_of(const Plan& plan) {
  Needs needs{.reads_scratch_as_data = true};
  if (!plan.settings.contains("--default-graph")) {
    needs.updates_read_default_graph = true;
    needs.patterns.emplace();
  }
  needs.updates_have_wide_text = is_wide(plan.base);
  for (const auto& [prefix, iri] : plan.prefixes)
    needs.updates_have_wide_text |= is_wide(prefix) || is_wide(iri);
  note_needs(plan.steps, needs);
  if (plan.target == "standard") FunctionFinder(plan, needs).look(plan.steps);
  return needs;
}

}  // namespace sparqal::runtime
