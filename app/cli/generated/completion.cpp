#include <fmt/format.h>
#include <fmt/ranges.h>

#include <string_view>

#include "app/cli/generated/usage.hpp"
#include "config/keys.hpp"

namespace fddisim::app {
namespace {

/// The start of each KEY=VALUE, with spaces between them.
std::string assignments() {
  std::vector<std::string> starts;
  for (const config::Key& key : config::key_table()) {
    starts.push_back(fmt::format("{}=", key.path));
  }
  return fmt::format("{}", fmt::join(starts, " "));
}

/// With no reply and `-o default`, bash offers files.
std::string bash_reply(const Usage::Argument& argument) {
  if (argument.takes_file()) {
    return "compopt -o default";
  }
  if (argument.takes_setting()) {
    return "compopt -o nospace; words=$keys";
  }
  return fmt::format("words='{}'", fmt::join(argument.choices, " "));
}

std::string bash_cases(const Usage::Command& command) {
  std::string cases;
  std::vector<std::string> flags;
  std::string operand = "words=";
  for (const Usage::Argument& argument : command.arguments) {
    if (!argument.flag()) {
      operand = bash_reply(argument);
      continue;
    }
    flags.push_back(argument.name);
    if (!argument.value.empty()) {
      cases +=
          fmt::format("    '{} {} '*) {} ;;\n", command.name, argument.name, bash_reply(argument));
    }
  }
  return fmt::format("{1}    '{0} '*' -'*) words='{2}' ;;\n    '{0} '*) {3} ;;\n", command.name,
                     cases, fmt::join(flags, " "), operand);
}

/// For a text in single quotes, within a specification of `_arguments`.
std::string zsh_text(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    escaped += std::string_view("[]:\\").find(letter) != std::string_view::npos ? "\\" : "";
    escaped += letter == '\'' ? "'\\''" : std::string(1, letter);
  }
  return escaped;
}

std::string zsh_specification(const Usage::Argument& argument) {
  std::string action = " ";
  if (argument.takes_file()) {
    action = "_files";
  } else if (argument.takes_setting()) {
    action = "{compadd -S \"\" -a keys}";
  } else if (!argument.choices.empty()) {
    action = fmt::format("({})", fmt::join(argument.choices, " "));
  }
  if (!argument.flag()) {
    return fmt::format("':{}:{}'", argument.name, action);
  }
  return fmt::format("'{}{}[{}]{}'", argument.takes_setting() ? "*" : "", argument.name,
                     zsh_text(argument.help),
                     argument.value.empty() ? "" : fmt::format(":{}:{}", argument.value, action));
}

}  // namespace

std::string bash_completion(const Usage& usage) {
  std::string names;
  std::string cases;
  for (const Usage::Command& command : usage.commands) {
    names += command.name + " ";
    cases += bash_cases(command);
  }
  return fmt::format(R"sh(# Completion of fddisim for bash, from: fddisim generate bash
_fddisim() {{
  local word=$2 before=$3 words=
  local keys='{}'
  ((COMP_CWORD > 1)) || words='{}--help --version'
  ((COMP_CWORD == 1)) || case "${{COMP_WORDS[1]}} $before $word" in
{}  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -F _fddisim fddisim
)sh",
                     assignments(), names, cases);
}

std::string zsh_completion(const Usage& usage) {
  std::string names;
  std::string cases;
  for (const Usage::Command& command : usage.commands) {
    names += fmt::format("\n  '{}:{}'", command.name, zsh_text(command.help));
    cases += fmt::format("  {}) _arguments", command.name);
    for (const Usage::Argument& argument : command.arguments) {
      cases += " \\\n    " + zsh_specification(argument);
    }
    cases += " ;;\n";
  }
  return fmt::format(R"sh(#compdef fddisim
# From: fddisim generate zsh
local -a keys=({})
local -a names=({})
if ((CURRENT == 2)); then
  _describe command names
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)sh",
                     assignments(), names, cases);
}

}  // namespace fddisim::app
