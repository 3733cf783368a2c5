#pragma once

#include <string>
#include <vector>

namespace fddisim::app {

/// The command line as its parser defines it, for the documents that are generated from it.
struct Usage {
  struct Argument {
    /// Such as "--json", or "FILE" for one that needs no flag.
    std::string name;
    /// What follows a flag, such as "OUT"; empty if nothing does.
    std::string value;
    std::string help;
    /// Empty if the value is free.
    std::vector<std::string> choices;

    [[nodiscard]] bool flag() const { return name.starts_with("-"); }
    [[nodiscard]] bool takes_file() const {
      return name == "FILE" || name == "CAPTURE" || value == "FILE" || value == "OUT";
    }
    [[nodiscard]] bool takes_setting() const { return value == "KEY=VALUE"; }
  };

  struct Command {
    std::string name;
    std::string help;
    std::vector<Argument> arguments;
  };

  std::string version;
  std::string description;
  std::vector<Command> commands;
};

/// The man page, in the man macros of roff.
std::string man_page(const Usage& usage);
/// The page docs/keys.md.
std::string key_reference();
std::string bash_completion(const Usage& usage);
std::string zsh_completion(const Usage& usage);

}  // namespace fddisim::app
