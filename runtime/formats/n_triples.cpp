#include "runtime/formats/n_triples.hpp"

#include <charconv>

#include "runtime/formats/terms.hpp"
#include "runtime/rows/table.hpp"

namespace sparqal::runtime {
namespace {

/// As deep as JSON is read.
constexpr int kDeepestTriple = 1024;

void append_utf8(std::string& out, std::uint32_t code) {
  static constexpr std::array kLeads{0x00U, 0xC0U, 0xE0U, 0xF0U};
  unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  out += static_cast<char>(kLeads.at(more) | code >> (6 * more));
  while (more-- > 0) out += static_cast<char>(0x80U | (code >> (6 * more) & 0x3FU));
}

/// Each function tells whether it has found what it reads.
class NTriplesReader {
 public:
  explicit NTriplesReader(std::string_view text) : rest_(text) {}

  bool is_at_end() { return skip_gaps(), rest_.empty(); }

  bool read(std::string_view token) {
    skip_gaps();
    return read_here(token);
  }

  bool read(TripleParts& parts, int depth = 0) {
    return std::ranges::all_of(parts, [&](OwnedCell& part) { return read(part = {}, depth); });
  }

  bool read(OwnedCell& term, int depth) {
    if (read("<<(")) {
      TripleParts parts;
      if (depth == kDeepestTriple || !read(parts, depth + 1)) return false;
      term = triple_term(parts);
      return read(")>>");
    }
    if (read_here("<")) return term.kind = Cell::Kind::Iri, read_iri(term.text);
    if (read_here("_:")) return term.kind = Cell::Kind::Blank, read_word(term.text);
    term.kind = Cell::Kind::Literal;
    if (!read_here("\"") || !read_until("\\\"\n", term.text) || !read_here("\"")) return false;
    if (read_here("@")) return read_word(term.language);
    if (read_here("^^<") && !read_iri(term.datatype)) return false;
    if (term.cell().xsd_type() == "string") term.datatype.clear();
    // No literal may pass for a triple term inside one, where its text is not quoted again.
    return depth == 0 || term.datatype != kTripleType;
  }

 private:
  bool read_iri(std::string& out) { return read_until("\\>\n", out) && read_here(">"); }
  bool read_word(std::string& out) { return read_until("\\ \t\r\n", out); }

  /// Up to one of `stops`, which has the backslash too.
  bool read_until(std::string_view stops, std::string& out) {
    do {
      const std::size_t length = rest_.find_first_of(stops);
      if (length == std::string_view::npos) return false;
      out += rest_.substr(0, length);
      rest_.remove_prefix(length);
      if (!read_here("\\")) return true;
    } while (read_escape(out));
    return false;
  }

  bool read_escape(std::string& out) {
    constexpr std::string_view kLetters = "tbnrf\"'\\";
    constexpr std::string_view kMeanings = "\t\b\n\r\f\"'\\";
    for (std::size_t i = 0; i < kLetters.size(); ++i) {
      if (read_here(kLetters.substr(i, 1))) return out += kMeanings[i], true;
    }
    const std::size_t digits = read_here("u") ? 4 : read_here("U") ? 8 : 0;
    if (digits == 0 || rest_.size() < digits) return false;
    std::uint32_t code = 0;
    const char* end = rest_.data() + digits;
    if (std::from_chars(rest_.data(), end, code, 16).ptr != end || code > 0x10FFFF) return false;
    rest_.remove_prefix(digits);
    append_utf8(out, code);
    return true;
  }

  bool read_here(std::string_view token) {
    if (!rest_.starts_with(token)) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  void skip_gaps() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
  }

  std::string_view rest_;
};

}  // namespace

std::optional<Triples> read_n_triples(std::string_view document, const Watchdog& watchdog) {
  auto triples = std::make_shared<Table>(Columns{"s", "p", "o"});
  TripleParts parts;
  Pace pace(watchdog);
  for (NTriplesReader reader(document); !reader.is_at_end(); pace.step()) {
    if (!reader.read(parts) || !reader.read(".")) return std::nullopt;
    triples->add(std::array{parts[0].cell(), parts[1].cell(), parts[2].cell()});
  }
  return Triples{triples};
}

bool read_term(std::string_view text, OwnedCell& term) {
  const std::string ended = std::string(text) + ' ';
  NTriplesReader reader(ended);
  return reader.read(term = {}, 0) && reader.is_at_end();
}

OwnedCell triple_term(const TripleParts& parts) {
  std::string text = "<<(";
  for (const OwnedCell& part : parts) {
    if (part.datatype == kTripleType) text.append(" ").append(part.text);
    else append_term_in_full(text += ' ', part.cell());
  }
  return {Cell::Kind::Literal, std::move(text += " )>>"), std::string(kTripleType)};
}

std::optional<TripleParts> as_triple(const Cell& cell) {
  if (cell.datatype != kTripleType) return std::nullopt;
  NTriplesReader reader(cell.text);
  TripleParts parts;
  if (reader.read("<<(") && reader.read(parts, 1) && reader.read(")>>") && reader.is_at_end())
    return parts;
  return std::nullopt;
}

}  // namespace sparqal::runtime
