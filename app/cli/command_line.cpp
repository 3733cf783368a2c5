#include "app/cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <functional>
#include <map>
#include <ostream>
#include <sstream>

#include "analysis/wording.hpp"
#include "app/cli/generated/usage.hpp"
#include "app/cli/mpi_transport.hpp"
#include "config/node.hpp"
#include "config/schema.hpp"
#include "config/starters.hpp"
#include "report/ring/json.hpp"
#include "report/version.hpp"
#include "sim/cluster/follower.hpp"
#include "sim/cluster/leader.hpp"
#include "sim/vector/instruction_set.hpp"
#include "sim/work/threads.hpp"

namespace fddisim::app {
namespace {

using Command = std::function<ExitStatus(const CommandOptions&, Console)>;

/// CLI11 would read -1 as a large number, and 010 as eight.
std::uint64_t parse_seed(const std::string& text) {
  std::uint64_t seed = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), seed);
  if (error != std::errc{} || end != text.data() + text.size()) {
    throw CLI::ValidationError("--seed", "expected a whole number that is not negative");
  }
  return seed;
}

void add_common_options(CLI::App& command, CommandOptions& options) {
  command
      .add_option_function<std::string>(
          "--seed", [&](const std::string& text) { options.seed = parse_seed(text); },
          "Seed of the random numbers")
      ->type_name("N");
  command
      .add_option("--threads", options.threads, "Threads to use (default: all, within a CPU quota)")
      ->check(CLI::Range(1, most_threads).description(""))
      ->type_name("N");
  command.add_flag_callback(
      "--quiet", [&] { options.verbosity = Verbosity::quiet; }, "Log no progress");
  command.add_option("--json", options.outputs.json, "Write JSON; - is standard output")
      ->type_name("OUT");
  command
      .add_option_function<std::string>("--instruction-set", use_instruction_set,
                                        "Run vector code on this one (default: the first)")
      ->check(CLI::IsMember(instruction_sets()))
      ->type_name("NAME");
}

CLI::App* add_study_command(CLI::App& app, const std::string& name, const std::string& description,
                            CommandOptions& options) {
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

CLI::App* add_trace_command(CLI::App& app, CommandOptions& options) {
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
      command->add_option("--until", trace.until, "End at this time")->type_name("TIME");
  command->add_flag("--first-miss", trace.first_miss, "Show what led up to the first miss")
      ->excludes(from, until);
  command->add_option("--point", trace.point, "The point of the sweep (default: 1)")
      ->check(CLI::Range(1, 1'000'000).description(""))
      ->type_name("N");
  return command;
}

CLI::App* add_fit_command(CLI::App& app, CommandOptions& options) {
  CLI::App* command = app.add_subcommand(
      "fit", "Print a commented experiment file that is fitted to a capture of a real bus");
  command->add_option("CAPTURE", options.file, "The capture, in pcap or pcapng")
      ->required()
      ->type_name("");
  command
      ->add_option("--rate", options.rate, "The line rate, as in 76800 (default: from the capture)")
      ->type_name("RATE");
  return command;
}

/// CLI11 gives an option's choices only as part of its type: "NAME:{one,other}".
Usage::Argument argument_of(const CLI::Option& option) {
  const std::string type = option.get_type_name();
  Usage::Argument argument{option.get_name(), "", option.get_description(), {}};
  const std::size_t brace = std::min(type.find('{'), type.size());
  if (option.nonpositional() && option.get_items_expected_max() > 0) {
    argument.value = type.substr(0, type.find(':'));
  }
  if (brace < type.size()) {
    std::string choices = type.substr(brace + 1, type.size() - brace - 2);
    std::ranges::replace(choices, ',', ' ');
    argument.choices = words_in(choices);
  }
  return argument;
}

Usage usage_of(const CLI::App& app) {
  Usage usage{report::program_version(), app.get_description(), {}};
  for (const CLI::App* command : app.get_subcommands({})) {
    usage.commands.push_back({command->get_name(), command->get_description(), {}});
    for (const CLI::Option* option : command->get_options()) {
      usage.commands.back().arguments.push_back(argument_of(*option));
    }
  }
  return usage;
}

std::pair<CLI::App*, Command> add_generate_command(CLI::App& app, CommandOptions& options) {
  static const std::map<std::string, std::string (*)(const Usage&)> documents = {
      {"schema",
       [](const Usage& /*usage*/) { return report::json_of(config::experiment_schema()); }},
      {"keys", [](const Usage& /*usage*/) { return key_reference(); }},
      {"man", man_page},
      {"bash", bash_completion},
      {"zsh", zsh_completion}};
  CLI::App* command = app.add_subcommand(
      "generate",
      "Print the JSON Schema of experiments (schema), the reference page of their keys (keys), the "
      "man page (man), or the completion for bash or zsh");
  command->add_option("WHAT", options.document, "The file to print")
      ->required()
      ->check(CLI::IsMember(documents))
      ->type_name("");
  return {command, [&app](const CommandOptions& given, Console console) {
            given.outputs.write({documents.at(given.document)(usage_of(app))}, console.out);
            return ExitStatus::done;
          }};
}

std::pair<CLI::App*, Command> add_init_command(CLI::App& app, CommandOptions& options) {
  static const std::map<std::string, std::string_view> starters = config::starters();
  CLI::App* command = app.add_subcommand("init", "Print a commented experiment file to start from");
  command->add_option("KIND", options.document, "The kind of study (default: ring)")
      ->check(CLI::IsMember(starters))
      ->type_name("");
  return {command, [](const CommandOptions& given, Console console) {
            const auto named = starters.find(given.document.empty() ? "ring" : given.document);
            const std::string_view text =
                (named != starters.end() ? named : starters.begin())->second;
            given.outputs.write({std::string(text)}, console.out);
            return ExitStatus::done;
          }};
}

std::map<CLI::App*, Command> add_commands(CLI::App& app, CommandOptions& options) {
  const std::pair<CLI::App*, Command> starting = add_init_command(app, options);
  CLI::App* running = add_study_command(app, "run", "Run the study in FILE", options);
  running->add_flag("--strict", options.strict,
                    "Exit with status 4 if a requirement fails, and with 3 if one is undecided");
  CLI::App* checking = add_study_command(
      app, "check", "Validate FILE, and show its settings and the stability of its points",
      options);
  CLI::App* comparing = add_study_command(
      app, "compare", "Run FILE directly and by the fast methods, and show the speed-up", options);
  for (CLI::App* command : {running, comparing}) {
    command->add_option("--csv", options.outputs.csv, "Write CSV; - is standard output")
        ->type_name("OUT");
    command->add_option("--html", options.outputs.html, "Write a report with plots, as one page")
        ->type_name("OUT");
    command
        ->add_option("--checkpoint", options.outputs.checkpoint,
                     "Save the work as it goes; if the file is there, go on from it")
        ->type_name("FILE");
    command
        ->add_flag_callback(
            "--verbose", [&] { options.verbosity = Verbosity::verbose; },
            "Show all tables, and log each decision of the method with its reason")
        ->excludes("--quiet");
  }
  CLI::App* testing =
      app.add_subcommand("selftest", "Count how often the intervals cover exact answers");
  testing->add_flag("--long", options.thorough, "Use ten times as many seeds");
  add_common_options(*testing, options);
  return {starting,
          {running, run},
          {checking, check},
          {comparing, compare},
          {add_trace_command(app, options), trace},
          {add_fit_command(app, options), fit},
          {testing, selftest},
          add_generate_command(app, options)};
}

ExitStatus parse_and_run(std::vector<std::string> arguments, Console console,
                         const RankRole& role) {
  CLI::App app(
      "fddisim estimates how often frames miss their deadline on a token ring, and how likely a "
      "network is to stay in one piece.",
      "fddisim");
  app.set_version_flag("--version", "fddisim " + report::program_version());
  app.require_subcommand(0, 1);
  CommandOptions options;
  options.role = role;
  options.threads = available_threads(role.ranks_on_machine);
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
  if (role.follower != nullptr) {
    options.outputs = {};
    options.verbosity = Verbosity::quiet;
  }
  return commands.at(app.get_subcommands().front())(options, console);
}

/// Only rank 0 reads the checkpoint, prints and writes. Its exit status is that of the whole job,
/// since mpirun would kill it as soon as another rank ended with one of its own.
ExitStatus follow(const std::vector<std::string>& arguments, Transport& transport) {
  Follower follower(transport);
  follower.follow([&](const Bytes& briefing) {
    std::ostringstream unread;
    parse_and_run(arguments, {unread, unread},
                  {transport.ranks(), transport.ranks_on_machine(), nullptr, &follower, briefing});
  });
  return ExitStatus::done;
}

}  // namespace

ExitStatus execute(std::vector<std::string> arguments, Console console) {
  std::unique_ptr<Transport> transport;
  try {
    transport = connect_to_ranks();
    if (!transport) {
      return parse_and_run(std::move(arguments), console, {});
    }
    if (transport->rank() > 0) {
      return follow(arguments, *transport);
    }
    Leader leader(*transport);
    return parse_and_run(std::move(arguments), console,
                         {transport->ranks(), transport->ranks_on_machine(), &leader});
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

}  // namespace fddisim::app
