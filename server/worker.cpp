#include "server/worker.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <cstring>

#include "api/input/files.hpp"
#include "api/run/open_store.hpp"
#include "server/http/socket.hpp"

namespace sparqal::server {
namespace {

/// A run notices its limits itself, and then says where it was. The compiler does not.
constexpr api::Seconds kTimeToNotice{1};
constexpr std::uint64_t kMemoryToNotice = std::uint64_t{64} << 20U;
constexpr std::size_t kLargestReplyHead = std::size_t{16} << 10U;

Refusal refusal_for(const api::RunError& error) { return {503, error.what(), error.hint}; }

Refusal system_refusal() {
  return {503, fmt::format("cannot start a run: {}", std::strerror(errno))};
}

/// The status, each header's name and value, and an empty line, one to a line. Then the body.
bool write_reply(const Reply& reply, int file) {
  std::string head = fmt::format("{}\n", reply.status);
  for (const auto& [name, value] : reply.headers) head += fmt::format("{}\n{}\n", name, value);
  return api::write_all(file, std::array{head + '\n'}) && api::write_all(file, reply.body);
}

/// The reply without its body, and where that starts.
std::pair<Reply, std::size_t> read_reply_head(int file) {
  std::string text(kLargestReplyHead, '\0');
  text.resize(std::max<ssize_t>(0, pread(file, text.data(), text.size(), 0)));
  text.resize(text.find("\n\n"));
  const std::vector<std::string> lines = split(text, '\n');
  Reply head{static_cast<unsigned>(std::stoul(lines[0]))};
  for (std::size_t i = 1; i + 1 < lines.size(); i += 2)
    head.headers.emplace_back(lines[i], lines[i + 1]);
  return {head, text.size() + 2};
}

/// A socket that stayed open here would not close when the server closes it.
void close_all_but(std::array<int, 2> kept) {
  std::ranges::sort(kept);
  unsigned first = STDERR_FILENO + 1;
  for (const int number : kept) {
    close_range(first, number - 1, 0);
    first = number + 1;
  }
  close_range(first, ~0U, 0);
}

/// It starts with all signals blocked.
[[noreturn]] void work_and_exit(const Work& work, const Allowance& allowance, int reply, int life) {
  static std::atomic<int> interrupts = 0;
  close_all_but({reply, life});
  // Ctrl-C goes to the server too, which passes it on once.
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGHUP, SIG_IGN);
  std::signal(SIGTERM, [](int /*number*/) { interrupts = 1; });
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  sigset_t none{};
  sigprocmask(SIG_SETMASK, &none, nullptr);
  bool is_written = false;
  try {
    is_written = write_reply(work({interrupts, {allowance.time, allowance.memory}}), reply);
  } catch (const std::bad_alloc&) {
    is_written = write_reply(refusal_for(api::out_of_memory(allowance.memory)).reply(), reply);
  } catch (const Refusal& refusal) {
    is_written = write_reply(refusal.reply(), reply);
  } catch (const std::exception&) {
    is_written = write_reply(failure_with(500), reply);
  }
  _exit(is_written ? EXIT_SUCCESS : EXIT_FAILURE);
}

}  // namespace

Worker::Worker(Exchange& exchange, const Work& work, Allowance allowance)
    : exchange_(&exchange), allowance_(allowance), reply_(memfd_create("reply", MFD_CLOEXEC)) {
  std::array<int, 2> ends{};
  if (reply_.get() < 0 || pipe2(ends.data(), O_CLOEXEC) != 0) throw system_refusal();
  life_ = Descriptor(ends[0]);
  const Descriptor held_while_alive(ends[1]);

  sigset_t all{};
  sigset_t before{};
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, &before);
  process_ = fork();
  if (process_ == 0) work_and_exit(work, allowance, reply_.get(), held_while_alive.get());
  sigprocmask(SIG_SETMASK, &before, nullptr);
  if (process_ < 0) throw system_refusal();
}

void Worker::stop(const Refusal& reason) {
  if (reason_) return;
  reason_ = reason;
  stopped_ = api::Clock::now();
  kill(process_, SIGTERM);
}

bool Worker::goes_on() {
  pollfd ended{.fd = life_.get()};
  if (poll(&ended, 1, 0) <= 0) {
    enforce_allowance();
    return true;
  }
  int status = 0;
  while (waitpid(process_, &status, 0) < 0 && errno == EINTR) {
  }
  answer(status);
  return false;
}

void Worker::enforce_allowance() {
  const api::Clock::time_point now = api::Clock::now();
  if (has_hung_up(exchange_->socket())) stop({400, "the client has closed the connection"});
  if (now - start_ > allowance_.time + kTimeToNotice)
    stop(refusal_for(api::timed_out(allowance_.time)));
  const bool is_too_large = api::resident_bytes(std::to_string(process_)) >
                            allowance_.memory + allowance_.memory / 2 + kMemoryToNotice;
  if (is_too_large) stop(refusal_for(api::out_of_memory(allowance_.memory)));
  if (is_too_large || (reason_ && now - stopped_ >= allowance_.time_to_clean_up))
    kill(process_, SIGKILL);
}

void Worker::answer(int status) {
  if (reason_) return exchange_->answer(reason_->reply());
  if (status != 0) {
    const std::string cause = WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "no room for it";
    return exchange_->answer(Refusal(500, "the run ended without an answer: " + cause).reply());
  }
  const auto [head, offset] = read_reply_head(reply_.get());
  exchange_->answer(head, std::move(reply_), offset);
}

}  // namespace sparqal::server
