#include "sim/work/cpu_quota.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <limits>
#include <sstream>
#include <vector>

namespace fddisim {
namespace {

constexpr double no_cpu_quota = std::numeric_limits<int>::max();

enum class CgroupVersion { v1, v2 };

bool lists_cpu_controller(const std::string& list) {
  return ("," + list + ",").find(",cpu,") != std::string::npos;
}

/// The group of this process, from lines such as "4:cpu,cpuacct:/a/b" (v1) and "0::/a/b" (v2).
std::optional<std::string> own_cgroup(const std::string& root, CgroupVersion version) {
  std::ifstream file(root + "/proc/self/cgroup");
  std::string hierarchy;
  std::string controllers;
  std::string group;
  while (std::getline(file, hierarchy, ':') && std::getline(file, controllers, ':') &&
         std::getline(file, group)) {
    if (version == CgroupVersion::v2 ? hierarchy == "0" : lists_cpu_controller(controllers)) {
      return group;
    }
  }
  return {};
}

/// The table of mounts writes a space or a backslash in a path as three octal digits, as in \040.
std::string unescaped_mount_path(std::string path) {
  for (std::size_t at = path.find('\\'); at != std::string::npos; at = path.find('\\', at + 1)) {
    if (int code = 0; std::istringstream(path.substr(at + 1, 3)) >> std::oct >> code) {
      path.replace(at, 4, 1, static_cast<char>(code));
    }
  }
  return path;
}

/// The quota of one group, in processors. v2 writes "max" for none, and v1 writes -1.
double quota_of_cgroup(const std::filesystem::path& folder, CgroupVersion version) {
  double quota = 0;
  double period = 0;
  if (version == CgroupVersion::v2) {
    std::ifstream(folder / "cpu.max") >> quota >> period;
  } else {
    std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
    std::ifstream(folder / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : no_cpu_quota;
}

/// The tightest quota that a line of /proc/self/mountinfo leads to.
double quota_under_mount(const std::string& root, const std::string& line) {
  std::istringstream stream(line);
  const std::vector<std::string> words(std::istream_iterator<std::string>{stream}, {});
  // The fourth word is the group that is mounted, and the fifth is where. The last three are the
  // type of the file system, its source and its options.
  constexpr std::size_t fewest_words = 10;
  if (words.size() < fewest_words) {
    return no_cpu_quota;
  }
  const std::string& type = words[words.size() - 3];
  if (type != "cgroup2" && (type != "cgroup" || !lists_cpu_controller(words.back()))) {
    return no_cpu_quota;
  }
  const CgroupVersion version = type == "cgroup2" ? CgroupVersion::v2 : CgroupVersion::v1;
  const std::optional<std::string> group = own_cgroup(root, version);
  if (!group) {
    return no_cpu_quota;
  }
  std::filesystem::path folder = root + unescaped_mount_path(words[4]);
  double tightest = quota_of_cgroup(folder, version);
  for (const std::filesystem::path& name :
       std::filesystem::path(*group).lexically_relative(unescaped_mount_path(words[3]))) {
    if (name == "..") {
      break;  // a container may know its group by a name from outside, and see only the top
    }
    folder /= name;
    tightest = std::min(tightest, quota_of_cgroup(folder, version));
  }
  return tightest;
}

}  // namespace

std::optional<int> cpu_quota(const std::string& root) {
  double tightest = no_cpu_quota;
  std::ifstream mounts(root + "/proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    tightest = std::min(tightest, quota_under_mount(root, line));
  }
  if (tightest >= no_cpu_quota) {
    return {};
  }
  return static_cast<int>(std::ceil(tightest));
}

}  // namespace fddisim
