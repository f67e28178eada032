// The `ORDER BY`, `LIMIT` and `OFFSET` of an answer. Where they leave a choice, the store's rows
// are checked against all the rows that it could choose from.
#pragma once

#include "compiler/syntax/names.hpp"

namespace sparqal::api {

/// What the name of a column that only holds a sort key starts with.
inline constexpr const char* kKeyStem = "sparqal_key";

struct Ending {
  /// The procedure without that `LIMIT` and `OFFSET`, and with a column for each sort key.
  Procedure whole;
  /// If not, `whole` has the same answer as the procedure.
  bool is_rewritten = false;
  bool is_sliced = false;
  std::size_t offset = 0;
  bool is_sorted = false;
  /// The columns of `whole` that it is sorted by, as far as they could be had.
  Columns keys;
  bool has_more_keys = false;
};

/// Of an expanded procedure. Its queries come back normalised.
Ending ending_of(Procedure procedure);

}  // namespace sparqal::api
