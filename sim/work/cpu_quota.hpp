#pragma once

#include <optional>
#include <string>

namespace fddisim {

/// The processors' worth of time that this process's control groups allow, rounded up; nothing if
/// they set no limit. It is the tightest quota of its group and that group's parents, in cgroup v1
/// or v2. `root` is put in front of every path that is read.
std::optional<int> cpu_quota(const std::string& root = "");

}  // namespace fddisim
