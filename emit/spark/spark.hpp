// The Spark back end: from the table algebra to a Python file whose steps are Spark SQL.
#pragma once

#include "compiler/algebra.hpp"
#include "compiler/optimise/context.hpp"

namespace sparqal::emit::spark {

inline constexpr std::string_view kTarget = "spark";

/// With this turned off, every number is a general term, so that none can overflow.
inline constexpr std::string_view kNativeTypesPass = "native-types";

/// See sql/buckets.hpp.
inline constexpr std::string_view kBucketsPass = "buckets";

/// Rewrites PATHS as loops, and windows with a condition as joins. Tells whether there were any.
bool unfold(Algebra& algebra, Context& context);

/// The algebra of a procedure, for data that is as `assumed`.
struct Variant {
  Algebra algebra;
  Assumptions assumed;
};

/// The text of the job. It runs the first variant that fits the data; the last assumes nothing.
std::string write_job(const std::vector<Variant>& variants, const Prologue& prologue,
                      const Source& source, const Options& options);

/// Whether the text starts as `write_job` starts it.
bool looks_like_job(std::string_view text);

}  // namespace sparqal::emit::spark
