#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

#include "app/cli/command_line.hpp"
#include "support/study.hpp"

namespace fddisim::test {

struct Printed {
  int status;
  std::string out;
  std::string log;
};

/// A fresh folder with the middle cell in it.
class Workplace {
 public:
  Workplace() {
    std::string pattern = std::filesystem::temp_directory_path() / "fddisim-test-XXXXXX";
    folder_ = mkdtemp(pattern.data());
    write("ring.yaml", middle_cell);
  }
  Workplace(const Workplace&) = delete;
  Workplace& operator=(const Workplace&) = delete;
  ~Workplace() { std::filesystem::remove_all(folder_); }

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ / name; }
  void write(const std::string& name, const std::string& text) const {
    std::ofstream(path(name)) << text;
  }
  [[nodiscard]] std::string read(const std::string& name) const {
    std::ostringstream text;
    text << std::ifstream(path(name)).rdbuf();
    return text.str();
  }

  [[nodiscard]] Printed execute(const std::string& command, const Overrides& flags,
                                const Overrides& settings = {}) const {
    Overrides arguments = Overrides{command, path("ring.yaml")} + flags;
    for (const std::string& setting : settings) {
      arguments = arguments + Overrides{"--set", setting};
    }
    return program(arguments);
  }

  static Printed program(const Overrides& arguments) {
    std::ostringstream out;
    std::ostringstream log;
    const auto status = static_cast<int>(app::execute(arguments, {out, log}));
    return {status, out.str(), log.str()};
  }

 private:
  std::filesystem::path folder_;
};

}  // namespace fddisim::test
