#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fddisim {

/// The instruction sets that this build has and this processor can run, best first: some of
/// "avx512", "avx2", "sse4", "neon" and "plain".
std::vector<std::string> instruction_sets();

/// The instruction set that vector code currently runs on.
std::string instruction_set_in_use();

/// Makes all vector code of the process run on one of `instruction_sets()`. Call it while no
/// simulation is running. Throws std::invalid_argument for any other name.
void use_instruction_set(std::string_view name);

}  // namespace fddisim
