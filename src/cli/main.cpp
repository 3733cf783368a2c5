#include <iostream>

#include "cli/command_line.hpp"

int main(int argc, char** argv) {
  return static_cast<int>(fddisim::cli::execute({argv + 1, argv + argc}, {std::cout, std::cerr}));
}
