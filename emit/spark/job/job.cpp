// The whole file: what it is, the procedure, and then the support code.

#include <fmt/format.h>

#include "compiler/analysis/assumptions.hpp"
#include "compiler/syntax/make.hpp"
#include "emit/print/text.hpp"
#include "emit/spark/job/statements.hpp"
#include "emit/spark/job/support.hpp"
#include "emit/spark/spark.hpp"
#include "emit/spark/sql/text.hpp"
#include "emit/spark/translator.hpp"

namespace sparqal::emit::spark {
namespace {

constexpr std::string_view kHead =
    R"("""A Spark job that sparqalc has compiled. It needs pyspark 4, and nothing else.

    spark-submit --master URL job.py --data PATH... --output PATH [--work PATH]

`procedure` has the steps, each under its line of the source. What follows is the same in each job.
A STRING column holds terms as Turtle spells them, NULL is unbound, and `rdf_add` is SPARQL's `+`.
"""
)";

/// FNV-1a, which tells one job's saved state from another's.
std::string digest_of(std::string_view text) {
  std::uint64_t digest = 0xCBF29CE484222325;
  for (const char c : text) digest = (digest ^ static_cast<unsigned char>(c)) * 0x100000001B3;
  return fmt::format("{:016x}", digest);
}

std::string function_text(const std::string& name, const std::string& body) {
  return fmt::format("\n\ndef {}(job: \"Job\") -> None:\n{}", name, indented(body, "    "));
}

/// The names that are followed by a bracket. One in a user's text only costs some support code.
Names support_calls(std::string_view text) {
  Names calls;
  for (std::size_t at = text.find("rdf_"); at != std::string_view::npos;
       at = text.find("rdf_", at + 1))
    calls.emplace(
        text.substr(at, text.find_first_not_of("abcdefghijklmnopqrstuvwxyz_0123456789", at) - at));
  return calls;
}

class JobWriter {
 public:
  JobWriter(const Prologue& prologue, const Source& source, const Options& options)
      : source_(source),
        options_(options),
        setting_{
            .base = prologue.base,
            .has_native_types = !options.disabled_passes.contains(std::string(kNativeTypesPass))} {}

  std::string procedure(const std::vector<Variant>& variants) {
    if (variants.size() == 1) {
      const std::string body = statements(variants[0].algebra);
      return function_text("procedure", script_.load_call() + "\n\n" + body);
    }
    std::string functions = function_text("on_usual_data", statements(variants[0].algebra));
    functions += function_text("on_any_data", statements(variants[1].algebra));
    const Ask holds = assumptions_hold(variants[0].assumed);
    const Shapes shapes(Block{});
    Surroundings around{script_, setting_, shapes};
    script_.write("# The shorter steps rely on the kinds of term in the data.");
    script_.nest("if not " + Translator(around, holds.query).test(holds.query),
                 [&] { script_.write("on_usual_data(job)"); });
    script_.nest("else", [&] { script_.write("on_any_data(job)"); });
    return function_text("procedure", script_.load_call() + "\n\n" + script_.take_text()) +
           functions;
  }

 private:
  std::string statements(const Algebra& algebra) {
    return write_statements(algebra, source_,
                            options_.optimise && !options_.disabled_passes.contains("join-order"),
                            script_, setting_);
  }

  const Source& source_;
  const Options& options_;
  Setting setting_;
  Script script_;
};

}  // namespace

std::string write_job(const std::vector<Variant>& variants, const Prologue& prologue,
                      const Source& source, const Options& options) {
  const std::string procedure = JobWriter(prologue, source, options).procedure(variants);
  const Bundle support = support_for(support_calls(procedure));
  return fmt::format(
      "{}\n{}{}{}\n\nif __name__ == \"__main__\":\n    sys.exit(main(procedure, source={}, "
      "digest=\"{}\"))\n",
      kHead, support.imports, procedure, support.code, python_string(source.name()),
      digest_of(procedure));
}

}  // namespace sparqal::emit::spark
