// Runs a study, prints its miss probabilities, and writes all results as JSON.
// Usage: misses STUDY.yaml OUT.json [KEY=VALUE ...]
#include <fddisim/fddisim.hpp>
#include <fstream>
#include <iostream>

int main(int argc, char** argv) try {
  if (argc < 3) {
    std::cerr << "usage: misses STUDY.yaml OUT.json [KEY=VALUE ...]\n";
    return 2;
  }
  const auto study = fddisim::api::Study::load(argv[1], {argv + 3, argv + argc});
  const fddisim::api::Results results = study.run();
  for (const fddisim::api::Point& point : results.points) {
    for (const auto& [key, value] : point.parameters) {
      std::cout << key << " = " << value << '\n';
    }
    for (const fddisim::api::Miss& miss : point.misses) {
      const auto [value, low, high] = miss.probability;
      std::cout << "  " << miss.flow << ": " << value << " (" << low << " .. " << high << ")\n";
    }
    for (const std::string& warning : point.warnings) {
      std::cout << "  warning: " << warning << '\n';
    }
  }
  return std::ofstream(argv[2]) << results.json << std::flush ? 0 : 1;
} catch (const fddisim::api::InputError& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
