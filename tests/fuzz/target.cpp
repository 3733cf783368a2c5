// libFuzzer's entry. The variable READER chooses one of tests/support/readers.hpp.

#include <cstdint>
#include <cstdlib>

#include "support/readers.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer sets the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const auto read = fddisim::test::readers::by_name.at(std::getenv("READER"));
  try {
    read({data, data + size});
  } catch (const fddisim::config::InputError&) {
    // A refusal is a right answer.
  }
  return 0;
}
