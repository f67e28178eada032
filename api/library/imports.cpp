#include <fmt/format.h>

#include <filesystem>

#include "api/input/files.hpp"
#include "api/library/library.hpp"
#include "api/library/standard.hpp"

namespace sparqal::api {
namespace {

namespace fs = std::filesystem;

fs::path beside(const std::string& importer, const std::string& path) {
  return (fs::path(importer).parent_path() / path).lexically_normal();
}

std::string identity_of(const fs::path& path) {
  std::error_code unknown;
  const fs::path real = fs::canonical(path, unknown);
  return unknown ? fs::absolute(path).string() : real.string();
}

ImportedFile import_standard(const Import& import, const ImportedFile* importer) {
  const bool is_inside = importer != nullptr && importer->is_standard;
  const std::string name = !import.is_path ? fmt::format("library/{}.rq", import.name)
                           : is_inside     ? beside(importer->source.name(), import.name).string()
                                           : "";
  if (const auto found = standard_files().find(name); found != standard_files().end())
    return {{name, std::string(found->second)}, name, "", true};
  const std::vector<std::string> known = standard_names();
  throw SourceError(
      Fault::BadImport, import.span, fmt::format("the standard library has no `{}`", import.name),
      did_you_mean(import.name, known,
                   fmt::format("it has `{}`; a file is imported as `IMPORT \"{}.rq\";`",
                               fmt::join(known, "` and `"), import.name)));
}

ImportedFile import_file(const Import& import, const std::string& importer) {
  const fs::path path = fs::path(importer).parent_path() / import.name;
  const auto refusal = [&](const std::string& reason) {
    const std::vector<std::string> known = standard_names();
    const bool is_standard = std::ranges::count(known, path.stem().string()) > 0;
    return SourceError(
        Fault::BadImport, import.span, fmt::format("cannot import `{}`: {}", path.string(), reason),
        is_standard ? fmt::format("the standard library's is `IMPORT {};`", path.stem().string())
                    : "a path is relative to the file that has the `IMPORT`");
  };
  // A device or a pipe might never end.
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (error || !fs::is_regular_file(status) || import.name.find('\0') != std::string::npos)
    throw refusal(error ? error.message() : "it is no file");
  const std::string name = path == "-" ? "./-" : path.string();
  return {read_source(name), identity_of(path), file_url(name)};
}

}  // namespace

std::shared_ptr<Modules> standard_modules() {
  return std::make_shared<Modules>([](const Import& import, const ImportedFile* importer) {
    if (!import.is_path || importer != nullptr) return import_standard(import, importer);
    throw SourceError(Fault::BadImport, import.span, "a request cannot import a file",
                      "put its procedures into the source; the standard library can be imported");
  });
}

std::shared_ptr<Modules> modules_beside(const std::string& path) {
  const auto find = [path](const Import& import, const ImportedFile* importer) {
    if (!import.is_path || (importer != nullptr && importer->is_standard))
      return import_standard(import, importer);
    return import_file(import, importer != nullptr ? importer->source.name() : path);
  };
  return std::make_shared<Modules>(find, path == "-" ? "" : identity_of(path));
}

}  // namespace sparqal::api
