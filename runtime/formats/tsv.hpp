// Rows as tab-separated terms, which some stores write several times as fast as JSON.
#pragma once

#include <optional>

#include "runtime/rows/answer.hpp"
#include "runtime/rows/table.hpp"

namespace sparqal::runtime {

/// Reads a document while it arrives. TSV does not show where it ends, so the query has one more
/// column, and a last row that alone binds it. Neither is in the result.
class MarkedTsv {
 public:
  /// Takes the document as far as it has come.
  void read_on(std::string_view document);

  /// Nothing unless the document is whole and of that form.
  std::optional<Solutions> finish(std::string_view document);

 private:
  bool read_head(std::string_view line);
  bool read_row(std::string_view line);

  std::shared_ptr<Table> table_;
  std::vector<Cell> row_;
  std::vector<OwnedCell> made_;
  std::size_t bytes_read_ = 0;
  bool has_ended_ = false;
  bool is_broken_ = false;
};

}  // namespace sparqal::runtime
