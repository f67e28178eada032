#include "runtime/questions/text_guard.hpp"

#include <fmt/core.h>
#include <utf8.h>

#include "runtime/questions/flaws.hpp"

namespace sparqal::runtime {
namespace {

/// SPARQL decodes these escapes before it parses, so they may stand anywhere.
std::string in_ascii(const std::string& text) {
  std::string ascii;
  for (auto at = text.begin(); at != text.end();) {
    const std::uint32_t point = utf8::next(at, text.end());
    if (point < 0x80) ascii += static_cast<char>(point);
    else if (point <= 0xFFFF) ascii += fmt::format("\\u{:04X}", point);
    else ascii += fmt::format("\\U{:08X}", point);
  }
  return ascii;
}

/// An encoder writes a question mark for a character that it lacks.
bool may_be_garbled(const Answer& answer, const Watchdog& watchdog) {
  if (std::holds_alternative<bool>(answer)) return false;
  const auto* solutions = std::get_if<Solutions>(&answer);
  const SharedRows rows = solutions != nullptr ? solutions->rows : std::get<Triples>(answer).rows;
  bool found = false;
  rows->for_each(watchdog, [&](Row row) {
    for (const Cell& cell : row)
      found = found || is_wide(cell.text) || cell.text.find('?') != std::string_view::npos;
  });
  return found;
}

}  // namespace

std::optional<std::size_t> TextGuard::update(const std::string& text, bool is_repeatable,
                                             const Watchdog& watchdog) {
  if (escapes_) return store_.update(in_ascii(text), is_repeatable, watchdog);
  return store_.update(text, is_repeatable, watchdog);
}

Answer TextGuard::query(const std::string& text, Form form, const Watchdog& watchdog) {
  if (!*has_asked_ && is_wide(text)) ask(watchdog);
  Answer answer =
      escapes_ ? store_.query(in_ascii(text), form, watchdog) : store_.query(text, form, watchdog);
  if (!*has_asked_ && may_be_garbled(answer, watchdog)) ask(watchdog);
  return answer;
}

std::unique_ptr<Store> TextGuard::another_connection() const {
  std::unique_ptr<Store> connection = store_.another_connection();
  if (!connection) return nullptr;
  auto guard = std::make_unique<TextGuard>(*connection, escapes_);
  guard->own_connection_ = std::move(connection);
  guard->has_asked_ = has_asked_;
  return guard;
}

void TextGuard::ask(const Watchdog& watchdog) {
  if (has_asked_->exchange(true)) return;
  try {
    if (const std::optional<Flaw> flaw = ask_about_text(*this, watchdog)) throw Unfit(*flaw);
  } catch (...) {
    *has_asked_ = false;  // The caller may try again, with a smaller batch.
    throw;
  }
}

}  // namespace sparqal::runtime
