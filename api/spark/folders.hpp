// Where a run on Spark has its files.
#pragma once

#include "api/spark/locations.hpp"

namespace sparqal::api::on_spark {

/// It is removed with all that it holds.
class TemporaryFolder {
 public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  [[nodiscard]] const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

/// `sparqal-run` under `--work`, so that nothing else there is touched. One run has it at a time,
/// and it stays until one succeeds.
class WorkFolder {
 public:
  explicit WorkFolder(const fs::path& work);
  WorkFolder(const WorkFolder&) = delete;
  WorkFolder& operator=(const WorkFolder&) = delete;
  ~WorkFolder();

  [[nodiscard]] const fs::path& path() const { return path_; }
  void remove() const;

 private:
  fs::path path_;
  int lock_ = -1;
};

}  // namespace sparqal::api::on_spark
