#include "sim/vector/instruction_set.hpp"

#include <hwy/targets.h>

#include <cstdint>
#include <stdexcept>

namespace fddisim {
namespace {

std::string name_of(std::int64_t target) {
  switch (target) {
    case HWY_AVX3:
      return "avx512";
    case HWY_AVX2:
      return "avx2";
    case HWY_SSE4:
      return "sse4";
    case HWY_NEON:
      return "neon";
    default:
      return "plain";
  }
}

/// Highway's targets, best first, as they were before any was ruled out.
const std::vector<std::int64_t>& usable_targets() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

}  // namespace

std::vector<std::string> instruction_sets() {
  std::vector<std::string> names;
  for (const std::int64_t target : usable_targets()) {
    names.push_back(name_of(target));
  }
  return names;
}

std::string instruction_set_in_use() {
  return name_of(hwy::SupportedAndGeneratedTargets().front());
}

void use_instruction_set(std::string_view name) {
  for (const std::int64_t target : usable_targets()) {
    if (name_of(target) == name) {
      hwy::DisableTargets(target - 1);  // better targets have lower bits
      return;
    }
  }
  throw std::invalid_argument("this processor cannot run the instruction set " + std::string(name));
}

}  // namespace fddisim
