#include <fmt/core.h>

#include "api/library/library.hpp"
#include "api/library/standard.hpp"

namespace sparqal::api {
namespace {

/// The comment that starts at this line, without its `#`s.
std::string comment_from(const Source& source, std::size_t line) {
  std::string text;
  for (; source.line(line).starts_with('#'); ++line) {
    const std::string_view words = source.line(line);
    text.append(words.substr(std::min<std::size_t>(2, words.size()))).append("\n");
  }
  return text;
}

std::string describe(const Definition& definition, const Source& source) {
  std::size_t line = source.position(definition.span).line;
  while (line > 1 && source.line(line - 1).starts_with('#')) --line;

  // Up to the bracket that closes the parameters, on one line.
  std::string signature;
  int depth = 0;
  for (const char c : std::string_view(source.text()).substr(definition.span.offset)) {
    const bool is_space = c == ' ' || c == '\n';
    if (c == ')' && signature.ends_with(' ')) signature.pop_back();
    if (!is_space) signature += c;
    else if (!signature.ends_with(' ') && !signature.ends_with('(')) signature += ' ';
    if (c == '(') ++depth;
    if (c == ')' && --depth == 0) break;
  }
  return fmt::format("\n### `{}`\n\n    {}\n\n{}", definition.name, signature,
                     comment_from(source, line));
}

}  // namespace

std::string list_library() {
  std::string text =
      "# The standard library\n\n"
      "`IMPORT` one of these parts, and `CALL` its procedures. Each is SPARQAL, and runs on any "
      "store.\n`sparqalc --list-library` prints this page, from the comments in `library/`.\n";
  for (const std::string& name : standard_names()) {
    const std::shared_ptr<Modules> modules = standard_modules();
    Module user{.parsed = {.imports = {{name}}}};
    modules->load_imports(user, {});
    for (const Module& module : modules->imported()) {
      if (!module.file) continue;
      const Source& source = module.file->source;
      if (&module == user.imports[0])
        text += fmt::format("\n## `IMPORT {};`\n\n{}", name, comment_from(source, 1));
      for (const Definition& definition : module.parsed.definitions) {
        if (!is_private({module, definition})) text += describe(definition, source);
      }
    }
  }
  return text;
}

}  // namespace sparqal::api
