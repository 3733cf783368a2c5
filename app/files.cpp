#include "app/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <random>
#include <system_error>

namespace fddisim::app {
namespace {

namespace fs = std::filesystem;

constexpr mode_t new_file_mode = 0666;

/// Follows links, so that it is their target that gets replaced.
fs::path target_of(const std::string& path) {
  std::error_code error;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(path), error);
  return error ? fs::absolute(path) : resolved;
}

[[noreturn]] void cannot_write(const std::string& path, int error) {
  throw std::system_error(error, std::generic_category(), "cannot write " + path);
}

/// Sets errno if it fails.
bool write_all(int file, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = write(file, content.data(), content.size());
    if (written < 0 && errno != EINTR) {
      return false;
    }
    content.remove_prefix(written < 0 ? 0 : static_cast<std::size_t>(written));
  }
  return true;
}

/// A file's next content. It lies beside the file, and vanishes unless it is put in its place.
class TemporaryFile {
 public:
  /// Without a name, not even a kill leaves it behind. Some file systems, such as NFS, need one.
  explicit TemporaryFile(const std::string& path)
      : path_(path),
        target_(target_of(path)),
        name_(target_.parent_path() / fmt::format(".fddisim-{:x}.part", std::random_device()())),
        file_(open(target_.parent_path().c_str(), O_TMPFILE | O_WRONLY, new_file_mode)) {
    if (file_ < 0 || access(handle().c_str(), F_OK) != 0) {
      close(file_);
      file_ = open(name_.c_str(), O_CREAT | O_EXCL | O_WRONLY, new_file_mode);
      require(named_ = file_ >= 0);
    }
  }
  TemporaryFile(const TemporaryFile&) = delete;
  TemporaryFile& operator=(const TemporaryFile&) = delete;
  ~TemporaryFile() {
    close(file_);
    if (named_) {
      unlink(name_.c_str());
    }
  }

  /// Finds a disk that is full already.
  void try_a_byte() const { require(write_all(file_, "?")); }

  void put_in_place(std::string_view content) {
    require(write_all(file_, content));
    if (struct stat old{}; stat(target_.c_str(), &old) == 0) {
      fchmod(file_, old.st_mode & ACCESSPERMS);
    }
    require(fsync(file_) == 0 || errno == EINVAL);
    if (!named_) {
      require(named_ = linkat(AT_FDCWD, handle().c_str(), AT_FDCWD, name_.c_str(),
                              AT_SYMLINK_FOLLOW) == 0);
    }
    require(rename(name_.c_str(), target_.c_str()) == 0);
    named_ = false;
  }

 private:
  [[nodiscard]] std::string handle() const { return fmt::format("/proc/self/fd/{}", file_); }

  void require(bool success) const {
    if (!success) {
      cannot_write(path_, errno);
    }
  }

  std::string path_;
  fs::path target_;
  fs::path name_;
  int file_;
  bool named_ = false;
};

}  // namespace

bool is_device(const std::string& path) {
  std::error_code ignored;
  return fs::is_other(path, ignored);
}

bool same_file(const std::string& one, const std::string& other) {
  std::error_code ignored;
  return !is_device(one) &&
         (target_of(one) == target_of(other) || fs::equivalent(one, other, ignored));
}

void check_writable(const std::string& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored) || path.ends_with('/')) {
    cannot_write(path, EISDIR);
  }
  if (access(path.c_str(), W_OK) != 0 && errno != ENOENT) {
    cannot_write(path, errno);
  }
  if (!is_device(path)) {
    TemporaryFile(path).try_a_byte();
  }
}

void write_file(const std::string& path, std::string_view content) {
  if (!is_device(path)) {
    return TemporaryFile(path).put_in_place(content);
  }
  const int device = open(path.c_str(), O_WRONLY);
  const int error = device >= 0 && write_all(device, content) ? 0 : errno;
  close(device);
  if (error != 0) {
    cannot_write(path, error);
  }
}

}  // namespace fddisim::app
