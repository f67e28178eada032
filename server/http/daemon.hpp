// HTTP, by libmicrohttpd. It has no thread of its own, so that the process can fork at any time.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "server/http/descriptor.hpp"
#include "server/http/message.hpp"

struct MHD_Connection;
struct MHD_Daemon;
struct MHD_Response;

namespace sparqal::server {

/// A request that has come in whole. It lives until `answer` is called, and the daemon runs again.
class Exchange {
 public:
  Request request;
  Fields headers;  ///< For whatever reply it gets.

  [[nodiscard]] int socket() const;

  void answer(const Reply& reply);
  /// The body is the rest of the file, from this offset.
  void answer(const Reply& head, Descriptor file, std::uint64_t offset);

 private:
  friend class Daemon;

  void send(const Reply& head, MHD_Response* response);

  MHD_Connection* connection_ = nullptr;
  std::uint64_t bytes_ = 0;
  bool is_answered_ = false;
  bool is_suspended_ = false;
};

class Daemon {
 public:
  /// Each may throw a `Refusal`.
  struct Handlers {
    /// Gets each request before its body is read.
    std::function<void(Exchange&)> admit;
    /// May answer at once, or later.
    std::function<void(Exchange&)> take;
  };

  Daemon(Descriptor listening, std::uint64_t largest_request, Handlers handlers);

  /// It becomes readable when there is something to `run`.
  [[nodiscard]] int descriptor() const;
  /// The milliseconds after which it must `run` anyway, if they are fewer than `most`.
  [[nodiscard]] int patience(int most) const;
  void run();

 private:
  struct Callbacks;

  void begin(Exchange& exchange) const;
  bool add(Exchange& exchange, std::string_view part) const;
  void finish(Exchange& exchange) const;
  [[nodiscard]] Refusal too_large() const;

  std::uint64_t largest_request_;
  Handlers handlers_;
  std::unique_ptr<MHD_Daemon, void (*)(MHD_Daemon*)> daemon_;
};

}  // namespace sparqal::server
