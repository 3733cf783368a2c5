#include "app/cli/launcher.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cstdint>
#include <string_view>

namespace fddisim::app {
namespace {

/// Set by Open MPI; by MPICH, Intel MPI and srun with PMI-2; by MVAPICH; and by jsrun. They come
/// before Slurm's, as an mpirun may use srun to start one daemon on each machine.
constexpr std::array task_count_variables{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE",
                                          "JSM_NAMESPACE_SIZE"};
/// For launchers that give a task its number, from 0, but not the number of tasks.
constexpr std::array task_number_variables{"PMIX_RANK", "PMI_RANK", "PMI_ID", "PALS_RANKID",
                                           "ALPS_APP_PE"};
/// Slurm's steps from this number up are a batch script, the shell of salloc and the like.
constexpr std::uint64_t first_special_step = 0xfffffff0;

std::optional<std::uint64_t> number_from(const Environment& environment, const char* name) {
  const char* value = environment(name);
  const std::string_view text = value != nullptr ? value : "";
  std::uint64_t number = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc{}) {
    return {};
  }
  return number;
}

/// The variable that counts the tasks which were started with this one, or null.
const char* task_count_variable(const Environment& environment) {
  for (const char* name : task_count_variables) {
    if (number_from(environment, name)) {
      return name;
    }
  }
  // Outside a step of srun, SLURM_NTASKS is only what the job has been granted.
  const std::optional<std::uint64_t> step = number_from(environment, "SLURM_STEP_ID");
  if (step.value_or(0) >= first_special_step) {
    return nullptr;
  }
  if (number_from(environment, "SLURM_STEP_NUM_TASKS")) {
    return "SLURM_STEP_NUM_TASKS";
  }
  return step && number_from(environment, "SLURM_NTASKS") ? "SLURM_NTASKS" : nullptr;
}

}  // namespace

std::optional<Launch> find_launch(const Environment& environment) {
  if (number_from(environment, "FDDISIM_ALONE").value_or(0) > 0) {
    return {};
  }
  const bool has_pmi = environment("PMIX_RANK") != nullptr || environment("PMI_RANK") != nullptr;
  const auto shown_by = [&](const char* name, bool surely_several) {
    return Launch{fmt::format("{}={}", name, environment(name)), surely_several,
                  has_pmi || !std::string_view(name).starts_with("SLURM_")};
  };
  if (const char* name = task_count_variable(environment)) {
    return number_from(environment, name).value_or(0) > 1 ? std::optional(shown_by(name, true))
                                                          : std::nullopt;
  }
  for (const char* name : task_number_variables) {
    if (const std::optional<std::uint64_t> task = number_from(environment, name)) {
      return shown_by(name, *task > 0);
    }
  }
  // A batch script is task 0 too, so only a higher number tells of other tasks.
  if (number_from(environment, "SLURM_PROCID").value_or(0) > 0) {
    return shown_by("SLURM_PROCID", true);
  }
  return {};
}

}  // namespace fddisim::app
