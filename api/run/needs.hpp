#pragma once

#include "compiler/syntax/statement.hpp"
#include "runtime/questions/needs.hpp"

namespace sparqal::api {

/// What a plan needs of its store. The statements that it was written from tell more than its text.
runtime::Needs needs_of(const runtime::Plan& plan, const Block& statements);

}  // namespace sparqal::api
