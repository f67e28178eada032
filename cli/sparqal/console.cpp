#include "cli/sparqal/console.hpp"

#include <fmt/core.h>
#include <spdlog/logger.h>
#include <spdlog/sinks/ansicolor_sink.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>

namespace sparqal::cli {
namespace {

constexpr api::Seconds kRedrawInterval{0.1};
constexpr auto kSignals = {SIGINT, SIGTERM, SIGHUP};

std::atomic<int>& interrupts() {
  static std::atomic<int> count = 0;
  return count;
}

spdlog::logger& warnings() {
  static spdlog::logger logger = [] {
    const char* no_colour = std::getenv("NO_COLOR");
    const auto colour = no_colour != nullptr && *no_colour != '\0' ? spdlog::color_mode::never
                                                                   : spdlog::color_mode::automatic;
    spdlog::logger made("sparqal",
                        std::make_shared<spdlog::sinks::ansicolor_stderr_sink_st>(colour));
    made.set_pattern("%n: %^%l%$: %v");
    return made;
  }();
  return logger;
}

bool can_rewrite_lines() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

Console::Console() : is_terminal_(can_rewrite_lines()) {
  interrupts() = 0;
  for (const int number : kSignals) {
    // Under nohup a hang-up is ignored, and must stay so.
    if (std::signal(number, [](int /*number*/) { ++interrupts(); }) == SIG_IGN && number == SIGHUP)
      std::signal(number, SIG_IGN);
  }
}

Console::~Console() {
  erase_progress();
  std::signal(SIGINT, SIG_DFL);
  std::signal(SIGTERM, SIG_DFL);
}

api::Watchdog Console::watchdog(std::optional<double> seconds,
                                std::optional<std::uint64_t> memory) {
  return {interrupts(),
          {seconds ? std::optional(api::Seconds(*seconds)) : std::nullopt, memory},
          [this] { draw_progress(); }};
}

void Console::show(const api::Event& event) {
  activity_.follow(event);
  if (const auto* warning = std::get_if<api::Warned>(&event)) warn(warning->message);
}

void Console::warn(const std::string& message) {
  const std::scoped_lock lock(mutex_);
  erase_progress();
  warnings().warn("{}", message);
}

void Console::say(const std::string& line) {
  const std::scoped_lock lock(mutex_);
  erase_progress();
  std::fputs((line + "\n").c_str(), stderr);
}

void Console::end_progress() {
  erase_progress();
  is_terminal_ = false;
}

void Console::draw_progress() {
  if (!is_terminal_) return;
  const std::scoped_lock lock(mutex_);
  const api::Clock::time_point now = api::Clock::now();
  if (now - last_drawn_ < kRedrawInterval) return;
  const std::string line =
      fmt::format("{}, {:.1f} s", activity_.text(), api::Seconds(now - start_).count());
  std::fputs(fmt::format("\r{:.{}}\x1B[K", line, terminal_width() - 1).c_str(), stderr);
  last_drawn_ = now;
  is_drawn_ = true;
}

void Console::erase_progress() {
  if (std::exchange(is_drawn_, false)) std::fputs("\r\x1B[K", stderr);
}

}  // namespace sparqal::cli
