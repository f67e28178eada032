// Which IRI may have been meant by one that is wrong.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace sparqal::api {

/// With `http` for `https`, `#` for `/` or a capital for a small letter, or the other way round.
std::vector<std::string> respellings(const std::string& iri);

/// The one whose last part is most like that of `iri`, if any is like it. Of two that are as near,
/// one in the same namespace.
std::optional<std::string> nearest_iri(const std::string& iri, std::vector<std::string> candidates);

}  // namespace sparqal::api
