#include "sim/work/cpu_quota.hpp"

#include <filesystem>

#include "support/workplace.hpp"

namespace fddisim::test {
namespace {

/// A folder that stands for the root of a machine with control groups.
struct MockCgroups : Workplace {
  void put(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
    write(name, text + "\n");
  }
  /// 0 for none.
  [[nodiscard]] int quota() const { return cpu_quota(path("")).value_or(0); }
};

TEST_CASE_FIXTURE(MockCgroups,
                  "the CPU quota of cgroup v2 is the tightest of a group and its parents") {
  CHECK(quota() == 0);
  put("proc/self/cgroup", "0::/pod/job");
  put("proc/self/mountinfo",
      "21 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
      "30 21 0:26 / /control\\040groups rw shared:4 - cgroup2 cgroup2 rw,nsdelegate");
  put("control groups/pod/job/cpu.max", "max 100000");
  put("control groups/other/cpu.max", "100000 100000");
  CHECK(quota() == 0);
  put("control groups/pod/job/cpu.max", "400000 50000");
  CHECK(quota() == 8);
  put("control groups/pod/cpu.max", "250000 100000");
  CHECK(quota() == 3);
  put("control groups/cpu.max", "10000 100000");
  CHECK(quota() == 1);
}

TEST_CASE_FIXTURE(MockCgroups,
                  "the CPU quota of cgroup v1 is found below a container's own group") {
  put("proc/self/cgroup", "5:cpuset:/elsewhere\n4:cpu,cpuacct:/docker/abc/job\n0::/");
  put("proc/self/mountinfo",
      "30 21 0:26 / /groups/unified rw - cgroup2 cgroup2 rw\n"
      "31 21 0:27 /docker/abc /groups/cpu rw - cgroup cgroup rw,cpu,cpuacct");
  for (const std::string group : {"groups/cpu/", "groups/cpu/job/"}) {
    put(group + "cpu.cfs_quota_us", "-1");
    put(group + "cpu.cfs_period_us", "100000");
  }
  CHECK(quota() == 0);
  put("groups/cpu/cpu.cfs_quota_us", "600000");
  CHECK(quota() == 6);
  put("groups/cpu/job/cpu.cfs_quota_us", "200000");
  CHECK(quota() == 2);
  put("groups/cpu/job/cpu.cfs_period_us", "0");
  CHECK(quota() == 6);
}

}  // namespace
}  // namespace fddisim::test
