#include "runtime/http/client.hpp"

#include <sstream>

namespace sparqal::runtime {

std::string Client::without_secrets(std::string text) const {
  constexpr std::string_view kHidden = "***";
  const auto hide = [&](const std::string& secret) {
    // A shorter one would turn up by chance, and be given away by where it is missing.
    constexpr std::size_t kShortest = 6;
    if (secret.size() < kShortest) return;
    for (std::size_t at = 0; (at = text.find(secret, at)) != std::string::npos;
         at += kHidden.size())
      text.replace(at, secret.size(), kHidden);
  };
  hide(login.password);
  hide(login.token);
  for (const std::string& header : headers) {
    std::istringstream value(header.substr(header.find(':') + 1));
    for (std::string word; value >> word;) hide(word);
  }
  return text;
}

}  // namespace sparqal::runtime
