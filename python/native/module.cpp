// `sparqal._native`: the library, as python/sparqal/_native.pyi declares it.

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/unique_ptr.h>
#include <nanobind/stl/vector.h>

#include "api/input/cells.hpp"
#include "api/input/files.hpp"
#include "api/input/table.hpp"
#include "api/run/workspace.hpp"
#include "python/native/control.hpp"
#include "python/native/outcome.hpp"
#include "python/native/values.hpp"

namespace sparqal::python {
namespace {

namespace nb = nanobind;
using Unlocked = nb::call_guard<nb::gil_scoped_release>;

/// A source's text, or else its file.
struct Input {
  std::optional<std::string> text;
  std::string path;

  [[nodiscard]] Source read() const {
    return text ? api::source_of("<text>", *text) : api::read_source(path);
  }
};

std::string compile(const Input& input, const api::PlanSettings& settings, const std::string& emit,
                    Control& control) {
  return api::Translation(input.read(), input.path, settings, control.warner()).text(emit);
}

/// `outcome` gets its page even if the run fails.
void run(api::Workspace& workspace, const Input& input, const api::PlanSettings& plan,
         const api::RunSettings& settings, std::optional<double> timeout, Control& control,
         Outcome& outcome) {
  const api::Watchdog watchdog = control.watchdog(timeout);
  api::Program program(input.read(), input.path, plan, workspace.settings(), control.warner());
  if (!workspace.settings().has_data() && program.reads_data().value_or(false))
    control.listener()(api::Warned{"the source matches triples, but the store has no data"});
  control.begin_on_store();
  api::Report report(program.prefixes(), watchdog);
  const auto make_page = [&] {
    if (report.has_ended()) outcome.page = program.page(report);
  };
  std::optional<api::Answer> answer;
  try {
    answer = workspace.run(program, settings, watchdog, control.listener(),
                           {.report = plan.shows_all ? &report : nullptr});
  } catch (const api::RunError&) {
    make_page();
    throw;
  }
  make_page();
  outcome.prefixes = program.prefixes();
  if (!answer) return;
  if (const bool* truth = std::get_if<bool>(&*answer)) {
    outcome.form = "boolean";
    outcome.truth = *truth;
  } else {
    outcome.form = std::holds_alternative<api::Triples>(*answer) ? "graph" : "rows";
    outcome.rows = api::rows_of(*answer);
  }
}

void bind_failure(nb::module_& module) {
  const nb::handle type = PyErr_NewException("sparqal._native.Failure", nullptr, nullptr);
  module.attr("Failure") = type;
  const auto translate = [](const std::exception_ptr& thrown, void* python_type) {
    try {
      std::rethrow_exception(thrown);
    } catch (const std::exception&) {
      const api::Failure failure = api::current_failure("sparqal");
      const nb::tuple arguments =
          nb::make_tuple(static_cast<int>(failure.status), text_of(failure.what()),
                         text_of(failure.place), text_of(failure.message), text_of(failure.hint));
      PyErr_SetObject(static_cast<PyObject*>(python_type), arguments.ptr());
    }
  };
  nb::register_exception_translator(translate, type.ptr());
}

std::string bytes_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

void bind_store_settings(nb::module_& module) {
  using Settings = api::StoreSettings;
  nb::class_<Settings>(module, "StoreSettings")
      .def(nb::init())
      .def("add_file",
           [](Settings& self, const nb::bytes& path, bool is_named) {
             (is_named ? self.named : self.data).push_back(bytes_of(path));
           })
      .def("add_text",
           [](Settings& self, const std::string& name, const nb::bytes& text) {
             self.texts.push_back({name, bytes_of(text)});
           })
      .def_rw("strict", &Settings::is_strict)
      .def_rw("fetch_contexts", &Settings::fetches_contexts)
      .def_rw("endpoint", &Settings::endpoint)
      .def_rw("update_endpoint", &Settings::update_endpoint)
      .def_rw("read_from", &Settings::read_from)
      .def_rw("auth", &Settings::auth)
      .def_rw("headers", &Settings::headers)
      .def_rw("contact", &Settings::contact)
      .def_rw("cacert", &Settings::authority)
      .def_rw("threads", &Settings::threads)
      .def_rw("memory", &Settings::memory);
}

void bind_plan_settings(nb::module_& module) {
  using Settings = api::PlanSettings;
  nb::class_<Settings>(module, "PlanSettings")
      .def(nb::init())
      .def("add_table",
           [](Settings& self, const std::string& name, const std::vector<std::string>& columns,
              const std::vector<std::vector<std::string>>& rows) {
             self.tables.push_back(api::table_of(name, columns, rows));
           })
      .def("add_table_file",
           [](Settings& self, const std::string& name, const nb::bytes& path, Control& control) {
             const auto warn = [&](const std::string& text) {
               control.listener()(api::Warned{text});
             };
             self.tables.push_back(api::read_table(name, bytes_of(path), warn));
           })
      .def_rw("target", &Settings::target)
      .def_rw("strategy", &Settings::strategy)
      .def_rw("level", &Settings::level)
      .def_rw("default_graph", &Settings::default_graph)
      .def_rw("base", &Settings::base)
      .def_rw("unroll", &Settings::unroll)
      .def_rw("params", &Settings::parameters)
      .def_rw("prefixes", &Settings::prefixes)
      .def_rw("no_pass", &Settings::disabled_passes)
      .def_rw("into", &Settings::into)
      .def_rw("shows_all", &Settings::shows_all)
      .def_rw("allow_unproven", &Settings::allows_unproven);
}

void bind_runs(nb::module_& module) {
  nb::class_<Control>(module, "Control")
      .def(nb::init())
      .def("cancel", &Control::cancel)
      .def("is_on_store", &Control::is_on_store)
      .def("progress",
           [](Control& self) {
             const api::Activity activity = self.activity();
             const auto [done, total] = activity.share();
             return nb::make_tuple(text_of(activity.text()), done, total);
           })
      .def("take_warnings", [](Control& self) {
        nb::list warnings;
        for (const std::string& text : self.take_warnings()) warnings.append(text_of(text));
        return warnings;
      });
  nb::class_<Input>(module, "Input")
      .def_static("of_text",
                  [](const nb::bytes& text) {
                    return Input{bytes_of(text), "-"};
                  })
      .def_static("of_file", [](const nb::bytes& path) {
        return Input{{}, bytes_of(path)};
      });
  nb::class_<api::RunSettings>(module, "RunSettings")
      .def("__init__", [](api::RunSettings* self, std::uint64_t max_rounds, bool overwrite,
                          std::size_t batch_size, std::size_t jobs) {
        new (self) api::RunSettings{max_rounds, {batch_size, jobs}, overwrite};
      });
  nb::class_<api::Workspace>(module, "Workspace")
      .def_static(
          "open",
          [](const api::StoreSettings& settings, Control& control) {
            control.begin_on_store();
            return std::make_unique<api::Workspace>(settings, control.watchdog(),
                                                    control.listener());
          },
          Unlocked())
      .def_prop_ro("target", &api::Workspace::target)
      .def("run", run, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(),
           Unlocked());
  module.def("compile", compile, Unlocked());
}

}  // namespace

NB_MODULE(_native, module) {
  // A store that a notebook still has when Python ends is no leak.
  nb::set_leak_warnings(false);
  bind_failure(module);
  bind_store_settings(module);
  bind_plan_settings(module);
  bind_outcome(module);
  bind_runs(module);
  module.attr("version") = SPARQAL_VERSION;
  module.def("target_names", api::target_names);
  module.def("is_valid_iri", api::is_valid_iri);
  module.def("read_size", api::read_size);
  module.def("default_memory_limit", api::default_memory_limit);
}

}  // namespace sparqal::python
