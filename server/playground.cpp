#include "server/playground.hpp"

#include <fmt/core.h>

#include "api/input/files.hpp"
#include "server/examples.hpp"

namespace sparqal::server {
namespace {

using api::JsonWriter;

template <class Members>
Reply json_reply(Members write_members) {
  std::string text;
  JsonWriter json(text);
  json.object([&] { write_members(json); });
  return reply_of(200, "application/json", std::move(text));
}

std::string choice(const Request& request, const char* field,
                   const std::vector<std::string>& known) {
  std::string value = request.one(field).value_or("");
  if (!value.empty() && std::ranges::count(known, value) == 0)
    throw Refusal(400, fmt::format("there is no such `{}`", field));
  return value;
}

/// One request of the page: its source, its data, and the messages so far.
class Attempt {
 public:
  Attempt(const Request& request, const Service& service, const api::Watchdog& watchdog)
      : source(api::source_of("source", request.one("source").value_or(""))), service_(service) {
    if (const std::string file = request.one("data").value_or(""); !file.empty()) {
      if (!example_files().contains(file)) throw Refusal(400, "there is no such `data`");
      example_.emplace(api::StoreSettings{.texts = {{file, std::string(example_files().at(file))}},
                                          .memory = service.workspace.settings().memory},
                       watchdog, listener());
    }
    settings = service.plan_settings(data());
    if (const std::string level = choice(request, "level", {"0", "2"}); !level.empty())
      settings.level = level;
  }

  api::Workspace& data() { return example_ ? *example_ : service_.workspace; }

  api::WarningListener warner() {
    return [this](const api::Warning& warning) {
      const Diagnostic& found = warning.diagnostic;
      add("warning", found.message, found.hint, found.span);
    };
  }

  api::Listener listener() {
    return [this](const api::Event& event) {
      service_.check_rounds(event);
      if (const auto* warning = std::get_if<api::Warned>(&event)) add("warning", warning->message);
    };
  }

  /// Gives false, with a message, if the work fails.
  template <class Work>
  bool succeeds(Work work) {
    try {
      work();
      return true;
    } catch (const std::exception&) {
      const api::Failure failure = api::current_failure("sparqal");
      const bool has_place = !failure.span && failure.place != "sparqal";
      add("error", (has_place ? failure.place + ": " : "") + failure.message, failure.hint,
          failure.span);
      return false;
    }
  }

  void write_messages(JsonWriter& json) const {
    const auto write_position = [&](const char* key, std::size_t offset) {
      const Position position = source.position({offset});
      json.key(key).array([&] {
        json.number(position.line);
        json.number(position.column);
      });
    };
    json.key("messages").array(messages_, [&](const Message& message) {
      json.object([&] {
        json.key("severity").string(message.severity);
        json.key("text").string(message.text);
        if (!message.span || message.span->offset > source.text().size()) return;
        write_position("from", message.span->offset);
        write_position("to",
                       std::min(message.span->offset + message.span->length, source.text().size()));
      });
    });
  }

  Source source;
  api::PlanSettings settings;

 private:
  struct Message {
    const char* severity;
    std::string text;
    std::optional<Span> span;
  };

  void add(const char* severity, const std::string& text, const std::string& hint = "",
           std::optional<Span> span = std::nullopt) {
    const std::scoped_lock lock(mutex_);
    messages_.push_back({severity, hint.empty() ? text : text + "\nhint: " + hint, span});
  }

  const Service& service_;
  std::mutex mutex_;
  std::vector<Message> messages_;
  std::optional<api::Workspace> example_;
};

}  // namespace

Reply playground_page() {
  return reply_of(200, "text/html",
#include "playground.inc"
  );
}

Reply playground_setup(const Service& service) {
  return json_reply([&](JsonWriter& json) {
    json.key("store").string(service.workspace.settings().has_data()
                                 ? fmt::format("yours ({})", service.workspace.target())
                                 : "");
    json.key("targets").strings(api::target_names(true));
    json.key("examples").array(example_files(), [&](const auto& file) {
      const std::string& path = file.first;
      if (!path.ends_with(".rq")) return;
      json.object([&] {
        json.key("name").string(path.substr(0, path.rfind('.')));
        json.key("source").string(file.second);
        json.key("data").string(data_of_example(path));
      });
    });
  });
}

Reply playground_compile(const Request& request, const Service& service,
                         const api::Watchdog& watchdog) {
  Attempt attempt(request, service, watchdog);
  api::PlanSettings& settings = attempt.settings;
  if (const std::string target = choice(request, "target", api::target_names(true));
      !target.empty()) {
    settings.target = target;
    settings.strategy.clear();
    if (target == "spark") settings.default_graph.clear();
  } else {
    settings = api::for_run_on(attempt.data().settings(), settings);
  }
  return json_reply([&](JsonWriter& json) {
    std::string page;
    JsonWriter writer(page);
    const auto compile = [&] {
      api::Translation(attempt.source, "-", settings, attempt.warner()).write_page_data(writer);
    };
    if (attempt.succeeds(compile)) json.key("page").verbatim(page);
    attempt.write_messages(json);
  });
}

Reply playground_run(const Request& request, const Service& service,
                     const api::Watchdog& watchdog) {
  Attempt attempt(request, service, watchdog);
  attempt.settings.shows_all = true;
  return json_reply([&](JsonWriter& json) {
    std::optional<api::Program> program;
    const auto compile = [&] {
      program.emplace(attempt.source, "-", attempt.settings, attempt.data().settings(),
                      attempt.warner());
    };
    if (attempt.succeeds(compile)) {
      api::Report report(program->prefixes(), watchdog);
      attempt.succeeds([&] {
        attempt.data().run(*program, service.settings.run, watchdog, attempt.listener(),
                           {.report = &report});
      });
      if (report.has_ended()) program->write_page_data(json.key("page"), report);
    }
    attempt.write_messages(json);
  });
}

}  // namespace sparqal::server
