// Any text is read as a plan, or refused with a message.

#include "runtime/plan/plan.hpp"

#include <cstdint>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    sparqal::runtime::read_plan(std::string(data, data + size), "fuzz.ru");
  } catch (const sparqal::runtime::RunError&) {
    return 0;
  }
  return 0;
}
