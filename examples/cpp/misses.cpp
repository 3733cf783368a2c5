// Runs a study, prints its miss probabilities, and writes NAME.json and NAME.html.
// It shows its progress on standard error.
// Usage: misses STUDY.yaml NAME [KEY=VALUE ...]
#include <fddisim/fddisim.hpp>
#include <fstream>
#include <iostream>

int main(int argc, char** argv) try {
  if (argc < 3) {
    std::cerr << "usage: misses STUDY.yaml NAME [KEY=VALUE ...]\n";
    return 2;
  }
  const auto study = fddisim::api::Study::load(argv[1], {argv + 3, argv + argc});
  fddisim::api::RunOptions options;
  options.html = true;
  options.on_progress = [](const fddisim::api::Progress& progress) {
    if (!progress.estimate) {  // the point has only just started
      std::cerr << "point " << progress.point + 1 << " of " << progress.points << '\n';
    }
  };
  const fddisim::api::RunResults results = study.run_with(options);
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
  const std::string name = argv[2];
  if (!(std::ofstream(name + ".json") << results.json << std::flush) ||
      !(std::ofstream(name + ".html") << results.html << std::flush)) {
    std::cerr << "cannot write " << name << ".json and " << name << ".html\n";
    return 1;
  }
  return 0;
} catch (const fddisim::api::InputError& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
