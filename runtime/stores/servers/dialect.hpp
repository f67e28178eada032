// What a kind of server needs on the wire. Each has a small file here.
#pragma once

#include <memory>
#include <string>

#include "runtime/http/connection.hpp"
#include "runtime/stores/store.hpp"

namespace sparqal::runtime {

/// One serves one connection, and may remember how its requests went.
class Dialect {
 public:
  explicit Dialect(StoreTraits traits = {}) : traits_(traits) {}
  Dialect(const Dialect&) = delete;
  Dialect& operator=(const Dialect&) = delete;
  Dialect(Dialect&&) = delete;
  Dialect& operator=(Dialect&&) = delete;
  virtual ~Dialect() = default;

  [[nodiscard]] const StoreTraits& traits() const { return traits_; }
  [[nodiscard]] virtual bool is_sender_of(const HttpResponse& /*response*/) const { return false; }
  /// Whether its answer to `requests::kGreeting` is true.
  [[nodiscard]] virtual bool affirms_greeting() const { return false; }

  /// Where it takes updates, given where it takes queries.
  [[nodiscard]] Url usual_update_url(Url query_url) const;
  /// Every server takes a small form. If not a large one, the request is the whole body.
  [[nodiscard]] virtual bool takes_large_forms() const { return true; }
  /// Whether a graph loses nothing in that format, which can then have odd terms and RDF 1.2.
  [[nodiscard]] virtual bool writes_exact_n_triples() const { return false; }

  virtual void start_request(bool /*is_update*/, bool /*is_repeatable*/) {}
  /// What goes before the text of the request.
  [[nodiscard]] virtual std::string preamble() const { return ""; }
  /// Tells whether the request should be sent again, with another preamble.
  virtual bool adapt_to(std::string_view /*refusal*/) { return false; }
  virtual void correct(Answer& /*answer*/) const {}

  // What says that something is wrong is believed whoever seems to have sent it, since a proxy may
  // hide the server's name.

  /// Makes a success that ends in an error the failure that it is.
  virtual void amend(HttpResponse& /*response*/) const {}
  /// Whether a query that failed with this message may succeed a little later.
  [[nodiscard]] virtual bool is_passing(std::string_view /*cause*/) const { return false; }
  /// Throws if a header takes back a status of 200.
  virtual void refuse_late_error(const HttpResponse& /*response*/) const {}
  virtual void note_row_limit(const HttpResponse& /*response*/, Answer& /*answer*/) const {}

 protected:
  /// Whether queries go to `parent/last`, and so updates to `parent/update`.
  [[nodiscard]] virtual bool is_query_service(std::string_view /*parent*/,
                                              std::string_view last) const {
    return last == "/query";  // As on Oxigraph and Stardog.
  }

 private:
  StoreTraits traits_;
};

std::unique_ptr<Dialect> blazegraph_dialect();
std::unique_ptr<Dialect> fuseki_dialect();
std::unique_ptr<Dialect> neptune_dialect();
std::unique_ptr<Dialect> oxigraph_dialect();
std::unique_ptr<Dialect> qlever_dialect();
std::unique_ptr<Dialect> rdf4j_dialect();
std::unique_ptr<Dialect> virtuoso_dialect();

/// That of the server which responded so to the greeting.
std::unique_ptr<Dialect> dialect_of(const HttpResponse& response, bool answer);
std::unique_ptr<Dialect> dialect_for(std::string_view target);

/// These ask every dialect.
void amend_success(HttpResponse& response);
bool is_passing_error(std::string_view cause);
void refuse_late_errors(const HttpResponse& response);
void note_row_limits(const HttpResponse& response, Answer& answer);

}  // namespace sparqal::runtime
