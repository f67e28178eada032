#include "api/spark/folders.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstdlib>

#include "api/failure.hpp"

namespace sparqal::api::on_spark {

TemporaryFolder::TemporaryFolder() {
  const char* chosen = std::getenv("TMPDIR");
  const fs::path parent = full_path(chosen != nullptr && *chosen != '\0' ? chosen : "/tmp");
  std::string name = parent / "sparqal-spark-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) fail_to_write(parent);
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

WorkFolder::WorkFolder(const fs::path& work) : path_(work / "sparqal-run") {
  std::error_code error;
  fs::create_directories(path_, error);
  if (error) fail_to_write(work, error);
  lock_ = open((path_ / "lock").c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  if (lock_ < 0) fail_to_write(path_);
  // Some shared file systems have no locks, and fail otherwise.
  if (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(lock_);
    refuse_usage(fmt::format("another run is using `{}`", work.string()),
                 "give each run a `--work` of its own");
  }
}

WorkFolder::~WorkFolder() { close(lock_); }

void WorkFolder::remove() const {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace sparqal::api::on_spark
