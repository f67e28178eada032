// The line of stages from `lower` on, where the back end is Spark.
#pragma once

#include "api/compile/verify.hpp"

namespace sparqal::api {

emit::Compilation compile_for_spark(Procedure procedure, const Algebra& lowered,
                                    const Source& source, const Job& job, Verifier& verify);

}  // namespace sparqal::api
