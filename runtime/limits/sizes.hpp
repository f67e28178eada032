// Amounts of memory as people write them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace sparqal::runtime {

/// `1048576`, `500M`, `512mb`, `1.5 GiB`. Every unit is a power of 1024. Nothing unless the text is
/// a size of at least a byte.
std::optional<std::uint64_t> read_size(std::string_view text);

/// `1.5 GiB`
std::string size_text(std::uint64_t bytes);

}  // namespace sparqal::runtime
