#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "app/cli/generated/usage.hpp"
#include "config/keys.hpp"

namespace fddisim::app {
namespace {

constexpr std::string_view closing_sections = R"(.SH EXIT STATUS
.TP
.B 0
Done. There may be warnings.
.TP
.B 1
A failure while running or writing.
.TP
.B 2
Bad input or usage.
.TP
.B 3
The results are written, but the run was interrupted, a point missed its precision, or a
cross-check disagreed. With \-\-strict, also if a verdict is undecided.
.TP
.B 4
Only with \-\-strict: a requirement fails.
.SH SIGNALS
SIGINT, SIGTERM and SIGUSR1 make
.B run
and
.B compare
stop, save their checkpoint, and write what is known so far.
.SH ENVIRONMENT
.TP
.B FDDISIM_ALONE
If 1, each task of a launcher such as srun runs alone, and not as a rank of one job.
.SH FILES
These are under the prefix of the installation, such as /usr.
.TP
.I share/fddisim/examples/
Complete studies.
.TP
.I share/fddisim/experiment.schema.json
The JSON Schema of experiment files, for editors.
.TP
.I share/doc/fddisim/
The manual, which explains every key.
.SH EXAMPLES
.EX
fddisim run /usr/share/fddisim/examples/paper.yaml \-\-csv paper.csv
mpirun \-n 8 fddisim run ring.yaml \-\-checkpoint ring.ckpt \-\-json ring.json
.EE
)";

std::string roff(std::string_view text) {
  std::string escaped = text.starts_with('.') || text.starts_with('\'') ? "\\&" : "";
  for (const char letter : text) {
    escaped += letter == '-' ? "\\-" : letter == '\\' ? "\\e" : std::string(1, letter);
  }
  return escaped;
}

std::string man_item(std::string_view bold, std::string_view italic, std::string_view text) {
  return fmt::format(".TP\n\\fB{}\\fR{}\n{}\n", roff(bold),
                     italic.empty() ? "" : fmt::format(" \\fI{}\\fR", roff(italic)), roff(text));
}

std::string command_items(const Usage& usage) {
  std::string items;
  for (const Usage::Command& command : usage.commands) {
    const auto operand = std::ranges::find(command.arguments, false, &Usage::Argument::flag);
    const bool bare = operand == command.arguments.end();
    items += man_item(command.name, bare ? "" : operand->name, command.help + ".");
  }
  return items;
}

/// An option that several commands have alike is listed once.
std::string option_items(const Usage& usage) {
  std::vector<std::pair<const Usage::Argument*, std::string>> options;
  for (const Usage::Command& command : usage.commands) {
    for (const Usage::Argument& own : command.arguments) {
      const auto listed = std::ranges::find_if(options, [&](const auto& other) {
        return other.first->name == own.name && other.first->help == own.help;
      });
      if (listed != options.end()) {
        listed->second += ", " + command.name;
      } else if (own.flag()) {
        options.emplace_back(&own, command.name);
      }
    }
  }
  std::string items;
  for (const auto& [option, commands] : options) {
    items +=
        man_item(option->name, option->value, fmt::format("{}. For {}.", option->help, commands));
  }
  return items;
}

std::string key_items() {
  std::string items;
  for (const config::Key& key : config::key_table()) {
    items += man_item(key.path, "", config::summary_of(key));
  }
  return items;
}

}  // namespace

std::string man_page(const Usage& usage) {
  return fmt::format(R"(.TH FDDISIM 1 "" "fddisim {}" "User Commands"
.nh
.ad l
.SH NAME
fddisim \- simulate the FDDI token ring with fault injection
.SH SYNOPSIS
.B fddisim
\fICOMMAND\fR [\fIFILE\fR] [\fIOPTION\fR ...]
.SH DESCRIPTION
{}
.SH COMMANDS
{}.SH OPTIONS
{}.SH KEYS
An experiment file is YAML. In it, the key ring.stations is stations in the section ring.
{}{})",
                     usage.version, roff(usage.description), command_items(usage),
                     option_items(usage), key_items(), closing_sections);
}

}  // namespace fddisim::app
