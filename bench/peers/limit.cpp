// limit VERTICES EDGES FILE: ten rounds of PageRank as a plain loop over arrays, on one thread.
//
// FILE holds each edge as two 32-bit numbers. The ranks go to standard output, and the seconds that
// the rounds alone took to standard error.

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <numeric>
#include <string>
#include <vector>

namespace {

constexpr int kRounds = 10;
constexpr double kDamping = 0.85;

struct Edge {
  std::uint32_t start;
  std::uint32_t end;
};

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  const std::size_t size = std::stoul(argv[1]);
  std::vector<Edge> edges(std::stoul(argv[2]));
  std::ifstream file(argv[3], std::ios::binary);
  if (!file.read(reinterpret_cast<char*>(edges.data()), edges.size() * sizeof(Edge))) return 1;

  std::vector<std::uint32_t> degrees(size);
  for (const Edge& edge : edges) ++degrees[edge.start];
  std::vector<double> ranks(size, 1.0 / size);
  std::vector<double> shares(size);

  const auto start = std::chrono::steady_clock::now();
  for (int round = 0; round < kRounds; ++round) {
    for (std::size_t v = 0; v < size; ++v) {
      shares[v] = kDamping * ranks[v] / std::max(degrees[v], 1U);
      ranks[v] = 0;
    }
    for (const Edge& edge : edges) ranks[edge.end] += shares[edge.start];
    const double rest = (1 - std::reduce(ranks.begin(), ranks.end())) / size;
    for (double& rank : ranks) rank += rest;
  }
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;

  std::puts("?v\t?value");
  for (std::size_t v = 0; v < size; ++v)
    std::printf("<http://example.org/v/%zu>\t%.9e\n", v, ranks[v]);
  std::fprintf(stderr, "%.9f\n", time.count());
}
