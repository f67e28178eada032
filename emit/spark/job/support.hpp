// The Python of support/, which the build puts into the compiler.
#pragma once

#include <string>

#include "compiler/syntax/names.hpp"

namespace sparqal::emit::spark {

/// Whether the support code gives SQL this function, such as `rdf_add`.
bool has_function(const std::string& name);

/// Whether `rdf_cast` takes the datatype with this name in XML Schema.
bool has_cast_to(const std::string& name);

/// Modules made into one file.
struct Bundle {
  std::string imports;
  std::string code;
};

/// The support code of a job whose SQL has these calls, and none that it does not need.
Bundle support_for(const Names& calls);

}  // namespace sparqal::emit::spark
