#include "compiler/link/arguments.hpp"

#include <fmt/format.h>

#include "compiler/syntax/names.hpp"

namespace sparqal {
namespace {

using Formal = Definition::Formal;

std::string spelling_of(const Formal& formal) {
  if (!formal.table) return "$" + formal.name;
  Columns columns = in_scope(Element{*formal.table});
  for (std::string& column : columns) column.insert(0, "?");
  return fmt::format("{}({})", formal.name, fmt::join(columns, ", "));
}

std::string signature_of(const Definition& definition) {
  std::vector<std::string> formals(definition.formals.size());
  std::ranges::transform(definition.formals, formals.begin(), spelling_of);
  return fmt::format("it is `{}({})`", definition.name, fmt::join(formals, ", "));
}

std::size_t place_of_label(const Invocation::Argument& argument, const Definition& definition) {
  std::vector<std::string> names;
  for (const Formal& formal : definition.formals) {
    if (formal.name == argument.label) return names.size();
    names.push_back((formal.table ? "" : "$") + formal.name);
  }
  const std::string label =
      (std::holds_alternative<Term>(argument.value) ? "$" : "") + argument.label;
  throw SourceError(Fault::BadCall, argument.span,
                    fmt::format("`{}` has no parameter `{}`", definition.name, label),
                    did_you_mean(label, names, signature_of(definition)));
}

}  // namespace

std::vector<const Invocation::Argument*> match_arguments(const Invocation& call,
                                                         const Definition& definition) {
  const std::vector<Formal>& formals = definition.formals;
  const auto refusal = [&](Span span, const std::string& message) {
    return SourceError(Fault::BadCall, span, message, signature_of(definition));
  };
  std::vector<const Invocation::Argument*> matched(formals.size());
  std::size_t next = 0;
  for (const Invocation::Argument& argument : call.arguments) {
    // One with no name goes to the first parameter that is still free.
    while (next < matched.size() && matched[next] != nullptr) ++next;
    const std::size_t place = argument.label.empty() ? next : place_of_label(argument, definition);
    if (place == formals.size())
      throw refusal(argument.span, fmt::format("too many arguments for `{}`", definition.name));
    const std::string formal = spelling_of(formals[place]);
    if (matched[place] != nullptr)
      throw refusal(argument.span, fmt::format("`{}` is given twice", formal));
    if (std::holds_alternative<Term>(argument.value) == formals[place].table.has_value()) {
      throw refusal(
          argument.span,
          fmt::format("`{}` takes {}", formal,
                      formals[place].table ? "a solution variable or `(SELECT ...)`, not a constant"
                                           : "a constant, not a table"));
    }
    matched[place] = &argument;
  }
  for (std::size_t i = 0; i < formals.size(); ++i) {
    if (matched[i] != nullptr || formals[i].value) continue;
    throw refusal(call.span,
                  fmt::format("`{}` needs `{}`", definition.name, spelling_of(formals[i])));
  }
  return matched;
}

}  // namespace sparqal
