// The statements of the table algebra as lines of a job.
#pragma once

#include "compiler/algebra.hpp"
#include "compiler/source.hpp"
#include "emit/spark/job/script.hpp"
#include "emit/spark/sql/expressions.hpp"

namespace sparqal::emit::spark {

/// The lines for the algebra. `script` keeps the views that they read.
std::string write_statements(const Algebra& algebra, const Source& source, bool orders_joins,
                             Script& script, Setting& setting);

}  // namespace sparqal::emit::spark
