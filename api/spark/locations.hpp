// Paths and URLs, as users write them and as Spark takes them.
#pragma once

#include <filesystem>
#include <string>

namespace sparqal::api::on_spark {

namespace fs = std::filesystem;

/// `http://` or `https://`, which the embedded store fetches.
bool is_on_the_web(const std::string& name);

/// Any other URL but `file://`, such as `hdfs://` or `s3a://`, which only Spark reaches.
bool is_remote(const std::string& name);

/// The path of a `file://` URL. Any other name stays as it is.
std::string without_file_scheme(const std::string& name);

/// Absolute, and with no `..`, which Spark would resolve without regard to links.
fs::path full_path(const std::string& name);

/// How a job is told of a local path, so that it means the same if the cluster's default is HDFS.
/// Where a file has this very name, the job does not take `*` or `[` in it for a pattern.
std::string job_path(const fs::path& path);

/// Hadoop's paths have no room for a colon, nor for bytes that are no UTF-8.
bool is_fit_for_spark(const fs::path& path);

/// The failure of a call that has set `errno`, or `error`.
[[noreturn]] void fail_to_write(const fs::path& path, std::error_code error = {});

}  // namespace sparqal::api::on_spark
