#include "app/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <filesystem>
#include <random>
#include <system_error>

namespace fddisim::app {
namespace {

namespace fs = std::filesystem;

constexpr mode_t new_file_mode = 0666;

/// Whether a resolved path is an entry in some process's table of open files. It looks like a link,
/// but stands for the open file, whatever name that has.
bool is_descriptor_entry(const fs::path& path) {
  const fs::path folder = path.parent_path();
  return folder == "/dev/fd" ||
         (folder.filename() == "fd" && folder.string().starts_with("/proc/"));
}

/// Follows links, also to a file that is not there yet, so that it is their target that is written.
fs::path target_of(const std::string& path) {
  constexpr int most_links = 40;  // as in Linux, which reports a loop after so many
  std::error_code error;
  fs::path target = fs::absolute(path, error);
  for (int links = 0; links < most_links; ++links) {
    if (const fs::path folder = fs::weakly_canonical(target.parent_path(), error); !error) {
      target = folder / target.filename();
    }
    const fs::path next = fs::read_symlink(target, error);
    if (error || is_descriptor_entry(target)) {
      break;
    }
    target = target.parent_path() / next;
  }
  return target;
}

std::optional<struct stat> file_status_of(const std::string& path) {
  struct stat status {};
  const std::optional<int> descriptor = descriptor_of(path);
  const int result =
      descriptor ? fstat(*descriptor, &status) : stat(target_of(path).c_str(), &status);
  return result == 0 ? std::optional(status) : std::nullopt;
}

[[noreturn]] void cannot_write(const std::string& path, int error) {
  throw std::system_error(error, std::generic_category(), "cannot write " + path);
}

/// Sets errno if it fails.
bool write_all(int file, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = write(file, content.data(), content.size());
    if (written < 0 && errno == EAGAIN) {  // an inherited pipe may be non-blocking
      pollfd room{file, POLLOUT, 0};
      poll(&room, 1, -1);
    } else if (written < 0 && errno != EINTR) {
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

std::optional<int> descriptor_of(const std::string& path) {
  const fs::path target = target_of(path);
  const std::string name = target.filename();
  int descriptor = 0;
  const auto [end, error] = std::from_chars(name.data(), name.data() + name.size(), descriptor);
  if (error != std::errc{} || end != name.data() + name.size()) {
    return {};
  }
  for (const char* own : {"/dev/fd/", "/proc/self/fd/", "/proc/thread-self/fd/"}) {
    if (target == target_of(own + name)) {
      return descriptor;
    }
  }
  return {};
}

bool is_device(const std::string& path) {
  std::error_code ignored;
  const fs::path target = target_of(path);
  return is_descriptor_entry(target) || fs::is_other(target, ignored);
}

bool same_file(const std::string& one, const std::string& other) {
  const auto first = file_status_of(one);
  const auto second = file_status_of(other);
  if (!first || !second) {
    return target_of(one) == target_of(other);
  }
  return !S_ISCHR(first->st_mode) && first->st_dev == second->st_dev &&
         first->st_ino == second->st_ino;
}

void check_writable(const std::string& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored) || path.ends_with('/')) {
    cannot_write(path, EISDIR);
  }
  if (const std::optional<int> descriptor = descriptor_of(path)) {
    if (const int flags = fcntl(*descriptor, F_GETFL);
        flags < 0 || (flags & O_ACCMODE) == O_RDONLY) {
      cannot_write(path, EBADF);
    }
    return;
  }
  const bool in_place = is_device(path);
  if (access(path.c_str(), W_OK) != 0 && (errno != ENOENT || in_place)) {
    cannot_write(path, errno);
  }
  if (!in_place) {
    TemporaryFile(path).try_a_byte();
  }
}

void write_file(const std::string& path, std::string_view content) {
  if (!is_device(path)) {
    return TemporaryFile(path).put_in_place(content);
  }
  // A copy of a descriptor shares its position, so what the shell writes next comes after.
  const std::optional<int> descriptor = descriptor_of(path);
  const int device =
      descriptor ? dup(*descriptor) : open(path.c_str(), O_WRONLY | O_APPEND | O_NOCTTY);
  const int error = device >= 0 && write_all(device, content) ? 0 : errno;
  close(device);
  if (error != 0) {
    cannot_write(path, error);
  }
}

}  // namespace fddisim::app
