#pragma once

#include <string>
#include <vector>

namespace sparqal::cli {

/// Refuses to read standard input twice, and an output that is another output, an input, or a file
/// in a folder that is one. An empty path is no file.
void refuse_clashes(const std::vector<std::string>& inputs,
                    const std::vector<std::string>& outputs);

}  // namespace sparqal::cli
