#pragma once

#include <filesystem>

#include "runtime/rows/answer.hpp"

namespace sparqal::runtime::spark {

/// Reads what a job has written: N-Triples for a graph, and otherwise TSV.
Answer read_answer_file(const std::filesystem::path& path, Form form, const Watchdog& watchdog);

}  // namespace sparqal::runtime::spark
