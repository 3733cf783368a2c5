#include "cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <map>
#include <ostream>

#include "config/node.hpp"
#include "sim/vector/instruction_set.hpp"
#include "sim/work/threads.hpp"

namespace fddisim::cli {
namespace {

constexpr int most_threads = 4096;

using Command = ExitStatus (*)(const Options&, Console);

/// CLI11 would read -1 as a large number, and 010 as eight.
std::uint64_t parse_seed(const std::string& text) {
  std::uint64_t seed = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), seed);
  if (error != std::errc{} || end != text.data() + text.size()) {
    throw CLI::ValidationError("--seed", "expected a whole number that is not negative");
  }
  return seed;
}

void add_common_options(CLI::App& command, Options& options) {
  command
      .add_option_function<std::string>(
          "--seed", [&](const std::string& text) { options.seed = parse_seed(text); },
          "Seed of the random numbers")
      ->type_name("N");
  command.add_option("--threads", options.threads, "Threads to use (default: all)")
      ->check(CLI::Range(1, most_threads).description(""))
      ->type_name("N");
  command.add_flag("--quiet", options.quiet, "Log no progress");
  command.add_option("--json", options.outputs.json, "Write JSON; - is standard output")
      ->type_name("OUT");
  command
      .add_option_function<std::string>("--instruction-set", use_instruction_set,
                                        "Run vector code on this one (default: the first)")
      ->check(CLI::IsMember(instruction_sets()))
      ->type_name("NAME");
}

CLI::App* add_study_command(CLI::App& app, const std::string& name, const std::string& description,
                            Options& options) {
  CLI::App* command = app.add_subcommand(name, description);
  command->add_option("FILE", options.file, "The experiment, in YAML")->required()->type_name("");
  command
      ->add_option("--set", options.overrides,
                   "Change a setting, as in traffic.load=0.5; repeatable")
      ->allow_extra_args(false)
      ->type_name("KEY=VALUE");
  add_common_options(*command, options);
  return command;
}

CLI::App* add_trace_command(CLI::App& app, Options& options) {
  CLI::App* command =
      add_study_command(app, "trace", "Show one ring of FILE, event by event", options);
  TraceOptions& trace = options.trace;
  command->add_option("--html", options.outputs.html, "Write a timeline, as one page")
      ->type_name("OUT");
  command->add_option("--pcap", options.outputs.pcap, "Write the frames for Wireshark")
      ->type_name("OUT");
  CLI::Option* from = command->add_option("--from", trace.from, "Start at this time, as in 40ms")
                          ->type_name("TIME");
  CLI::Option* until =
      command->add_option("--until", trace.until, "End at the first token pass after this time")
          ->type_name("TIME");
  command->add_flag("--first-miss", trace.first_miss, "Show what led up to the first miss")
      ->excludes(from, until);
  command->add_option("--point", trace.point, "The point of the sweep (default: 1)")
      ->check(CLI::Range(1, 1'000'000).description(""))
      ->type_name("N");
  return command;
}

std::map<CLI::App*, Command> add_commands(CLI::App& app, Options& options) {
  CLI::App* running = add_study_command(app, "run", "Run the study in FILE", options);
  CLI::App* checking = add_study_command(
      app, "check", "Validate FILE, and show its settings and the stability of its points",
      options);
  CLI::App* comparing = add_study_command(
      app, "compare", "Run FILE directly and by the fast methods, and show the speed-up", options);
  for (CLI::App* command : {running, comparing}) {
    command->add_option("--csv", options.outputs.csv, "Write CSV; - is standard output")
        ->type_name("OUT");
  }
  CLI::App* testing =
      app.add_subcommand("selftest", "Count how often the intervals cover exact answers");
  testing->add_flag("--long", options.thorough, "Use ten times as many seeds");
  add_common_options(*testing, options);
  return {{running, run},
          {checking, check},
          {comparing, compare},
          {add_trace_command(app, options), trace},
          {testing, selftest}};
}

ExitStatus parse_and_run(std::vector<std::string> arguments, Console console) {
  CLI::App app(
      "fddisim estimates how often frames miss their deadline on a token ring, and how likely a "
      "network is to stay in one piece.",
      "fddisim");
  app.set_version_flag("--version", "fddisim " FDDISIM_VERSION);
  app.require_subcommand(0, 1);
  Options options;
  options.threads = available_threads();
  const std::map<CLI::App*, Command> commands = add_commands(app, options);
  try {
    std::ranges::reverse(arguments);  // as CLI11 wants them
    app.parse(arguments);
  } catch (const CLI::Success& request) {
    app.exit(request, console.out, console.log);
    return ExitStatus::done;
  } catch (const CLI::ParseError& error) {
    throw UsageError(std::string(error.what()) + "; see fddisim --help");
  }
  if (app.get_subcommands().empty()) {
    console.log << app.help();
    return ExitStatus::bad_input;
  }
  return commands.at(app.get_subcommands().front())(options, console);
}

}  // namespace

ExitStatus execute(std::vector<std::string> arguments, Console console) {
  try {
    return parse_and_run(std::move(arguments), console);
  } catch (const config::InputError& error) {
    console.log << error.what() << '\n';
    return ExitStatus::bad_input;
  } catch (const UsageError& error) {
    console.log << "fddisim: " << error.what() << '\n';
    return ExitStatus::bad_input;
  } catch (const std::exception& error) {
    console.log << "fddisim: " << error.what() << '\n';
    return ExitStatus::failure;
  }
}

}  // namespace fddisim::cli
