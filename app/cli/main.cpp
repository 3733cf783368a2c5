#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <iostream>
#include <string_view>

#include "app/cli/command_line.hpp"

int main(int argc, char** argv) {
  // A limit on the size of files is then an error like a full disk, and not a crash.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  const char* kind = std::getenv("TERM");
  const bool terminal =
      isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
  return static_cast<int>(
      fddisim::app::execute({argv + 1, argv + argc}, {std::cout, std::cerr, terminal}));
}
