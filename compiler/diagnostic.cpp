#include "compiler/diagnostic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

namespace sparqal {
namespace {

constexpr std::size_t kExcerptWidth = 120;

bool same_letter(char a, char b) {
  return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

/// Whether `edits` insertions, deletions, replacements or exchanges turn `a` into `b`.
bool within_edits(std::string_view a, std::string_view b, std::size_t edits) {
  while (!a.empty() && !b.empty() && same_letter(a.front(), b.front())) {
    a.remove_prefix(1);
    b.remove_prefix(1);
  }
  if (a.empty() || b.empty()) return a.size() + b.size() <= edits;
  if (edits-- == 0) return false;
  const bool exchanged =
      a.size() > 1 && b.size() > 1 && same_letter(a[0], b[1]) && same_letter(a[1], b[0]);
  return (exchanged && within_edits(a.substr(2), b.substr(2), edits)) ||
         within_edits(a.substr(1), b.substr(1), edits) || within_edits(a.substr(1), b, edits) ||
         within_edits(a, b.substr(1), edits);
}

/// The place and the message, then the line and a caret.
std::string quote(Span span, const Source& whole, std::string_view severity,
                  std::string_view message) {
  const auto [source, written] = written_at(span, whole);
  const Position at = source.position(written);
  const std::size_t skipped = at.column > kExcerptWidth ? at.column - kExcerptWidth / 2 : 0;
  std::string excerpt(slice_characters(source.line(at.line), skipped, kExcerptWidth + 20));
  std::ranges::replace_if(
      excerpt, [](unsigned char c) { return std::iscntrl(c) != 0; }, ' ');

  const std::size_t indent = at.column - 1 - skipped;
  const std::string_view rest = slice_characters(excerpt, indent, kExcerptWidth);
  const std::size_t width = count_characters(rest.substr(0, written.length));

  std::string text = fmt::format("{}: {}: {}\n", source.place(written), severity, message);
  text += fmt::format("{:>5} | {}\n", at.line, excerpt);
  return text + fmt::format("      | {:{}}{:~<{}}\n", "", indent, "^", width);
}

}  // namespace

std::string render(const Diagnostic& diagnostic, const Source& source, std::string_view severity) {
  // It is about a flag, and has no place in the source.
  if (diagnostic.span.offset == std::string::npos) {
    return fmt::format("{}: {}: {}\nhint: {}\n", source.name(), severity, diagnostic.message,
                       diagnostic.hint);
  }
  std::string text = quote(diagnostic.span, source, severity, diagnostic.message);
  if (!diagnostic.hint.empty()) text += fmt::format("      = hint: {}\n", diagnostic.hint);
  for (const Provenance* in = diagnostic.span.provenance; in != nullptr;
       in = in->cause.provenance) {
    text += quote(in->cause, source, "note",
                  in->procedure.empty() ? "imported here"
                                        : fmt::format("`{}` is called here", in->procedure));
  }
  return text;
}

std::string did_you_mean(std::string_view word, const std::vector<std::string>& candidates,
                         std::string_view otherwise) {
  const std::size_t most_edits = std::min<std::size_t>(2, (word.size() + 1) / 3);
  for (std::size_t edits = 0; edits <= most_edits; ++edits) {
    for (const std::string& candidate : candidates) {
      if (within_edits(word, candidate, edits)) return fmt::format("did you mean `{}`?", candidate);
    }
  }
  return std::string(otherwise);
}

}  // namespace sparqal
