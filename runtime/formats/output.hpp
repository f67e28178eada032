#pragma once

#include <string>
#include <vector>

namespace sparqal::runtime {

/// The text of an answer. It is held in chunks, since one string would be copied each time it grew.
class Output {
 public:
  /// The chunk to append the next row to.
  std::string& tail() {
    if (chunks_.empty() || chunks_.back().size() > kChunkBytes - kRoomForRow)
      chunks_.emplace_back().reserve(kChunkBytes);
    return chunks_.back();
  }

  [[nodiscard]] const std::vector<std::string>& chunks() const& { return chunks_; }
  [[nodiscard]] std::vector<std::string> chunks() && { return std::move(chunks_); }

  [[nodiscard]] std::string joined() const {
    std::string text;
    for (const std::string& chunk : chunks_) text += chunk;
    return text;
  }

 private:
  static constexpr std::size_t kChunkBytes = std::size_t{1} << 20U;
  static constexpr std::size_t kRoomForRow = std::size_t{1} << 13U;

  std::vector<std::string> chunks_;
};

}  // namespace sparqal::runtime
