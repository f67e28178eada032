// Virtuoso refuses some valid requests, and takes them with a pragma in front.

#include <fmt/core.h>
#include <utf8.h>

#include <array>

#include "runtime/rows/table.hpp"
#include "runtime/stores/servers/dialect.hpp"

namespace sparqal::runtime {
namespace {

/// The planner fails on some queries, depending on its statistics. With less to choose from, it
/// mostly does not.
constexpr std::string_view kPlannerFailed = "Error SQ156";
constexpr std::array kPlannerOptions{"order", "loop", "order, loop"};

/// Neither happens if each row is committed by itself, but writing then takes twice as long.
constexpr std::string_view kTransactionTooLarge = "Error SR325";
constexpr std::string_view kDeadlock = "Error SR172";

/// A mode stays with the server's thread, so each update names its own. Both keep the log, which
/// the next client's updates need.
constexpr int kOneTransaction = 1;
constexpr int kRowByRow = 3;

/// An update would lock each triple that it reads, the user's too, and so read ten times as slowly.
constexpr std::string_view kNoReadLocks = "DEFINE sql:table-option \"isolation read committed\"\n";

/// It takes each byte of a variable's name for a character, so `Höhe` comes back as `HÃ¶he`.
std::string name_as_sent(const std::string& name) {
  std::string bytes;
  for (const char32_t code : utf8::utf8to32(name)) {
    if (code > 0xFF) return name;
    bytes += static_cast<char>(code);
  }
  return utf8::is_valid(bytes) ? bytes : name;
}

SharedRows with_names_as_sent(const SharedRows& rows) {
  Columns names = rows->columns();
  std::ranges::transform(names, names.begin(), name_as_sent);
  if (names == rows->columns()) return rows;
  auto renamed = std::make_shared<Table>(names);
  for (std::size_t number = 0; number < rows->size(); ++number) renamed->add(rows->read(number));
  return renamed;
}

class Virtuoso final : public Dialect {
 public:
  Virtuoso()
      : Dialect({.target = "virtuoso",
                 .warning_for_language_tags =
                     "rows with language tags go back to Virtuoso, which may "
                     "lose a tag from `VALUES`, in `LANG` or in a join",
                 .words_for_too_many_triples = "Error D1CTX"}) {}

  [[nodiscard]] bool is_sender_of(const HttpResponse& response) const override {
    return response.header("server").starts_with("Virtuoso") ||
           response.headers.contains("x-sparql-default-graph");
  }

  void start_request(bool is_update, bool is_repeatable) override {
    is_update_ = is_update;
    is_repeatable_ = is_repeatable;
    planner_failures_ = 0;
  }

  [[nodiscard]] std::string preamble() const override {
    std::string text;
    if (is_update_) {
      const bool may_fail = is_repeatable_ && !has_failed_transaction_;
      text += fmt::format("DEFINE sql:log-enable {}\n", may_fail ? kOneTransaction : kRowByRow);
      text += kNoReadLocks;
    }
    if (planner_failures_ > 0) {
      text += fmt::format("DEFINE sql:select-option \"{}\"\n",
                          kPlannerOptions.at(planner_failures_ - 1));
    }
    return text;
  }

  bool adapt_to(std::string_view refusal) override {
    if (!is_repeatable_) return false;
    const auto says = [&](std::string_view code) {
      return refusal.find(code) != std::string_view::npos;
    };
    if (says(kPlannerFailed)) return ++planner_failures_ <= kPlannerOptions.size();
    if (!is_update_ || has_failed_transaction_) return false;
    has_failed_transaction_ = says(kTransactionTooLarge) || says(kDeadlock);
    return has_failed_transaction_;
  }

  /// It writes booleans as 1 and 0.
  void correct(Answer& answer) const override {
    auto* solutions = std::get_if<Solutions>(&answer);
    if (solutions == nullptr) return;
    solutions->rows = edited(with_names_as_sent(solutions->rows), [](std::span<Cell> row) {
      for (Cell& cell : row) {
        if (cell.xsd_type() == "boolean" && (cell.text == "1" || cell.text == "0"))
          cell.text = cell.text == "1" ? "true" : "false";
      }
    });
  }

  void refuse_late_error(const HttpResponse& response) const override {
    if (response.header("x-sql-state") != "S1TAT") return;
    throw RunError(RunError::Cause::Unreachable,
                   "the store stopped early, at a time limit of its own",
                   "remove `timeout` from the URL, or raise Virtuoso's MaxQueryExecutionTime");
  }

  void note_row_limit(const HttpResponse& response, Answer& answer) const override {
    if (!response.headers.contains("x-sparql-maxrows")) return;
    if (auto* solutions = std::get_if<Solutions>(&answer)) solutions->is_capped = true;
    if (!std::holds_alternative<Triples>(answer)) return;
    throw RunError(RunError::Cause::Refused, "the store cut the graph off at its limit on rows",
                   "raise Virtuoso's ResultSetMaxRows, or return rows, which can be read in pages");
  }

 private:
  bool is_update_ = false;
  bool is_repeatable_ = false;
  std::size_t planner_failures_ = 0;
  bool has_failed_transaction_ = false;  ///< In any request so far.
};

}  // namespace

std::unique_ptr<Dialect> virtuoso_dialect() { return std::make_unique<Virtuoso>(); }

}  // namespace sparqal::runtime
