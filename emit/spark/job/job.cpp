// The whole file: what it is, the procedure, and then the support code.

#include <fmt/format.h>

#include "compiler/analysis/assumptions.hpp"
#include "compiler/optimise/optimise.hpp"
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
            .has_native_types = !options.disabled_passes.contains(std::string(kNativeTypesPass))},
        script_(is_on(kBucketsPass)) {}

  std::string procedure(const std::vector<Variant>& variants) {
    std::vector<Way> ways;
    const Variant& first = variants.front();
    if (variants.size() > 1)
      ways.push_back({"on_usual_data", statements(first.algebra), holds(first.assumed)});
    ways.push_back({"on_any_data", statements(variants.back().algebra)});
    if (is_on(kAssumePass) && setting_.has_native_types && !setting_.counted.empty() &&
        contains<Loop>(first.algebra.body)) {
      ways.insert(ways.begin(), on_integers(first));
    }
    if (ways.size() == 1)
      return function_text("procedure", script_.load_call() + "\n\n" + ways[0].body);

    script_.write(script_.load_call() +
                  "\n\n# The faster steps rely on the kinds of term in the data.");
    std::string functions;
    for (const Way& way : ways) {
      script_.nest(
          way.condition.empty() ? "else" : (functions.empty() ? "if " : "elif ") + way.condition,
          [&] { script_.write(way.name + "(job)"); });
      functions += function_text(way.name, way.body);
    }
    return function_text("procedure", script_.take_text()) + functions;
  }

 private:
  /// A function that runs the whole procedure, if the data meets its condition.
  struct Way {
    std::string name;
    std::string body;
    std::string condition;
  };

  [[nodiscard]] bool is_on(std::string_view pass) const {
    return options_.optimise && !options_.disabled_passes.contains(std::string(pass));
  }

  std::string holds(const Assumptions& assumed) {
    const Query exceptions = assumptions_hold(assumed).query;
    const Shapes shapes(Block{});
    Surroundings around{script_, setting_, shapes};
    return "not " + Translator(around, exceptions).test(exceptions);
  }

  /// What the procedure computes with is a BIGINT, if the data's are so small that no product of
  /// two overflows.
  Way on_integers(const Variant& variant) {
    setting_.integers = setting_.counted;
    Way way{"on_integers", statements(variant.algebra)};
    Assumptions assumed = variant.assumed;
    std::vector<std::string> others;
    for (const std::string& predicate : std::exchange(setting_.integers, {})) {
      others.push_back(fmt::format("SELECT o FROM {} WHERE o NOT RLIKE '^(0|-?[1-9][0-9]{{0,8}})$'",
                                   script_.data(predicate, false).name));
      const auto implied = assumed.find({.predicate = predicate});
      if (implied != assumed.end() && (implied->second & kOtherNumber) != 0) assumed.erase(implied);
    }
    way.condition =
        fmt::format("not job.has_rows({}){}", python_statement(joined(others, "\nUNION ALL\n")),
                    assumed.empty() ? "" : " and " + holds(assumed));
    return way;
  }

  std::string statements(const Algebra& algebra) {
    return write_statements(algebra, source_, is_on("join-order"), script_, setting_);
  }

  const Source& source_;
  const Options& options_;
  Setting setting_;
  Script script_;
};

}  // namespace

bool looks_like_job(std::string_view text) {
  return text.starts_with(kHead.substr(0, kHead.find(" that ")));
}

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
