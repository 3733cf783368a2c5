#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>
#include <sstream>

#include "app/cli/launcher.hpp"
#include "support/workplace.hpp"

namespace fddisim::test {
namespace {

namespace fs = std::filesystem;
using Json = nlohmann::json;

std::string line_of(const std::string& text, int number) {
  std::istringstream lines(text);
  std::string line;
  for (; number > 0; --number) {
    std::getline(lines, line);
  }
  return line;
}

TEST_CASE_FIXTURE(Workplace, "the JSON of a run has the fields of the interface") {
  const Printed printed =
      execute("run", {"--json", "-"},
              published + Overrides{"estimator.extrapolate=[1.0e-8]", "sweep.traffic.load=[0.5]"});
  REQUIRE(printed.status == 0);
  const Json json = Json::parse(printed.out);
  CHECK(json["format"] == 1);
  CHECK(json["experiment"]["ring"]["rate"] == "100 Mbit/s");
  CHECK(json["experiment"]["estimator"]["precision"] == 0.1);
  CHECK(json["timing"]["threads"] >= 1);
  CHECK(json["timing"]["instruction_set"].is_string());
  const Json& point = json["points"][0];
  CHECK(point["parameters"] == Json{{"traffic.load", 0.5}});
  CHECK(point["method"] == "injection");
  CHECK(point["engine"] == "vector");
  CHECK(point["converged"] == true);
  CHECK(point["warnings"] == Json::array());
  CHECK(point["checks"][0]["name"] == "mean rotation");
  CHECK(point["checks"][0]["agrees"] == true);
  CHECK(point["misses"][0]["flow"] == "all");
  CHECK(point["misses"][0]["deadline_s"] == 0.001024);
  CHECK(point["misses"][0]["extrapolated"][0]["token_loss"] == 1e-8);
  CHECK(point["injection"]["faded"] == true);
  CHECK(point["token_passes"] == 1000 * point["injection"]["batches"].get<int>());

  const auto at = [&](const std::string& path) {
    return point.at(Json::json_pointer(path)).get<double>();
  };
  CHECK(at("/misses/0/estimate") == near(4.87e-4, 0.25));
  CHECK(at("/mean_wait_s/estimate") == near(1.217e-4, 0.01));
  CHECK(at("/utilisation") == near(0.5, 0.01));
  CHECK(at("/rotation_s/mean") == near(1.698e-4, 0.01));
  CHECK(at("/injection/affected/estimate") == near(7.52e-3, 0.25));
  CHECK(at("/injection/speedup") > 2);
  for (const std::string estimate :
       {"/misses/0", "/misses/0/extrapolated/0", "/mean_wait_s", "/injection/affected",
        "/injection/error_free", "/injection/last_fifth"}) {
    CHECK(at(estimate + "/low") <= at(estimate + "/estimate"));
    CHECK(at(estimate + "/estimate") < at(estimate + "/high"));
  }
}

TEST_CASE_FIXTURE(Workplace, "the same file and seed give the same JSON on any number of threads") {
  const auto json = [&](const Overrides& flags, const Overrides& settings) {
    Json all = Json::parse(execute("run", Overrides{"--json", "-"} + flags, settings).out);
    all.erase("timing");
    return all;
  };
  const std::vector<Overrides> studies = {
      published + Overrides{"estimator.precision=0.05", "estimator.validate=true"},
      {"estimator.method=direct", "estimator.engine=event", "faults.token_loss=1e-3",
       "estimator.precision=0.05"},
      {"sweep.ring.service=[1-limited, gated]", "deadline=[1 ttrt, 2 ttrt]"},
      {"estimator.method=splitting", "ring.stations=1", "deadline=100 us"}};
  for (const Overrides& study : studies) {
    const Json one = json({"--threads", "1"}, study);
    CHECK(json({"--threads", "2"}, study) == one);
    CHECK(json({"--threads", "7"}, study) == one);
  }
  CHECK(json({"--seed", "2"}, {})["points"] != json({}, {})["points"]);
  CHECK(json({"--seed", "2"}, {}) == json({}, {"seed=2"}));
}

TEST_CASE_FIXTURE(Workplace, "the settings in a result reproduce it") {
  const Json first = Json::parse(
      execute("run", {"--json", "-", "--seed", "5"}, {"sweep.traffic.load=[0.5, 0.6]"}).out);
  write("ring.yaml", first["experiment"].dump());
  CHECK(Json::parse(execute("run", {"--json", "-"}).out)["points"] == first["points"]);
}

TEST_CASE_FIXTURE(Workplace, "a run prints its table and writes its files") {
  const Printed printed =
      execute("run", {"--json", path("out.json"), "--csv", path("out.csv"), "--quiet"},
              {"sweep.traffic.load=[0.5, 0.6]", "deadline=[1 ttrt, 2 ttrt]"});
  CHECK(printed.status == 0);
  CHECK(printed.log.empty());
  const std::string table = printed.out.substr(printed.out.find("Deadline misses"));
  CHECK(line_of(table, 2).starts_with(
      "  point  traffic.load  deadline  miss probability  90 % interval"));
  CHECK(line_of(table, 4).starts_with("  1      0.5           1.024 ms  "));
  const std::string csv = read("out.csv");
  const std::string miss =
      Json::parse(read("out.json"))["points"][1]["misses"][0]["estimate"].dump();
  CHECK(line_of(csv, 1).starts_with(
      "point,traffic.load,flow,deadline_s,token_loss,extrapolated,estimate,low,"));
  CHECK(line_of(csv, 4).starts_with("2,0.6,all,0.000512,5e-05,false," + miss.substr(0, 12)));
  CHECK(std::ranges::count(csv, '\n') == 5);
  CHECK(std::ranges::count(csv, ',') == 5 * std::ranges::count(line_of(csv, 1), ','));
  CHECK(std::distance(fs::directory_iterator(path("")), {}) == 3);
}

TEST_CASE_FIXTURE(Workplace, "a name stays text in every output") {
  const std::string name = "=1+1, \"{x}\" \u00e9";
  const Printed printed = execute("run", {"--json", path("out.json"), "--csv", path("out.csv")},
                                  {"traffic.name='" + name + "'"});
  CHECK(contains(printed.out, name));
  CHECK(Json::parse(read("out.json"))["points"][0]["misses"][1]["flow"] == name);
  CHECK(contains(read("out.csv"), ",\"'=1+1, \"\"{x}\"\" \u00e9\","));
}

TEST_CASE_FIXTURE(Workplace, "a sweep goes on past an overload and a lone overload is bad input") {
  const Printed swept =
      execute("run", {"--json", path("out.json")}, {"sweep.traffic.load=[0.9, 0.5]"});
  const Json points = Json::parse(read("out.json"))["points"];
  CHECK(swept.status == 3);
  CHECK(contains(swept.out, "point 1: the ring is overloaded"));
  CHECK(points[0]["converged"] == false);
  CHECK(points[0]["stability"]["max_load"].get<double>() == near(0.8578, 1e-4));
  CHECK(points[1]["converged"] == true);
  for (const std::string command : {"run", "check", "compare"}) {
    const Printed lone = execute(command, {}, {"traffic.load=0.9"});
    CHECK(lone.status == 2);
    CHECK(contains(lone.log, "station 1 "));
  }
}

TEST_CASE_FIXTURE(Workplace, "a spent budget writes its results and exits with 3") {
  const Printed printed = execute("run", {"--csv", "-", "--json", path("out.json")},
                                  {"estimator.precision=1e-6", "estimator.max_time=20 ms"});
  CHECK(printed.status == 3);
  CHECK(printed.out.starts_with("point,"));
  CHECK(contains(printed.log, "max_time"));
  CHECK(Json::parse(read("out.json"))["points"][0]["converged"] == false);
}

TEST_CASE_FIXTURE(Workplace, "a warning of the method is in the table and the JSON") {
  const Printed printed = execute("run", {"--json", path("out.json")},
                                  {"estimator.method=injection", "estimator.affected_passes=40"});
  CHECK(printed.status == 0);
  CHECK(contains(printed.out, "the fade-out check failed"));
  CHECK(contains(Json::parse(read("out.json"))["points"][0]["warnings"][0],
                 "the fade-out check failed"));
}

TEST_CASE_FIXTURE(Workplace, "bad input and bad usage exit with 2 and overwrite nothing") {
  write("out.json", "earlier results");
  for (const Overrides& flags :
       std::vector<Overrides>{{"--json", path("out.json"), "--set", "ring.stations=0"},
                              {"--json", path("out.json"), "--csv", path("./out.json")},
                              {"--json", "-", "--csv", "-"},
                              {"--csv", path("ring.yaml")},
                              {"--threads", "0"},
                              {"--seed", "-1"},
                              {"--instruction-set", "abacus"},
                              {"--frobnicate"}}) {
    const Printed printed = execute("run", flags);
    CHECK(printed.status == 2);
    CHECK(printed.out.empty());
    CHECK_FALSE(printed.log.empty());
  }
  CHECK(read("out.json") == "earlier results");
  CHECK(read("ring.yaml") == middle_cell);
  CHECK(program({"run", path("absent.yaml")}).status == 2);
  CHECK(program({"run", path("")}).status == 2);
  CHECK(program({}).status == 2);
  CHECK(program({"--help"}).status == 0);
}

TEST_CASE_FIXTURE(Workplace, "an output that cannot be written exits with 1") {
  const Printed early = execute("run", {"--json", path("no/such/folder.json")});
  CHECK(early.status == 1);
  CHECK(early.out.empty());
  const Printed late = execute("run", {"--json", "/dev/full", "--csv", path("out.csv")});
  CHECK(late.status == 1);
  CHECK(contains(late.log, "No space left"));
  CHECK(contains(late.out, "miss probability"));
  CHECK(read("out.csv").starts_with("point,"));
}

/// Does what the shell does for `descriptor>> file`, for as long as it lives.
class Appending {
 public:
  Appending(int descriptor, const std::string& file)
      : descriptor_(descriptor), saved_(dup(descriptor)) {
    static_cast<void>(std::fflush(nullptr));
    const int opened = open(file.c_str(), O_WRONLY | O_APPEND);
    dup2(opened, descriptor);
    close(opened);
  }
  Appending(const Appending&) = delete;
  Appending& operator=(const Appending&) = delete;
  ~Appending() {
    dup2(saved_, descriptor_);
    close(saved_);
  }

 private:
  int descriptor_;
  int saved_;
};

TEST_CASE_FIXTURE(Workplace, "an output to a file descriptor is appended") {
  const std::string json = execute("check", {"--json", "-"}).out;
  std::string expected = "earlier\n";
  write("log", expected);
  const int log = open(path("log").c_str(), O_WRONLY | O_APPEND);
  const std::string number = std::to_string(log);
  fs::create_symlink("/dev/fd/" + number, path("link"));
  for (const std::string& name : {"/dev/fd/" + number, "/proc/self/fd/" + number, path("link")}) {
    CHECK(execute("check", {"--json", name}).status == 0);
    expected += json;
    CHECK(read("log") == expected);
  }
  CHECK(execute("run", {"--json", path("link"), "--csv", path("log")}).status == 2);
  CHECK(execute("run", {"--checkpoint", path("link")}).status == 2);
  close(log);
  CHECK(execute("check", {"--json", path("link")}).status == 1);
  CHECK(read("log") == expected);
}

TEST_CASE_FIXTURE(Workplace, "standard output is one output under all its names") {
  const std::string json = execute("check", {"--json", "-"}).out;
  CHECK(execute("check", {"--json", "/dev/stdout"}).out == json);
  CHECK(execute("run", {"--json", "/dev/stdout", "--csv", "-"}).status == 2);
  CHECK(execute("run", {"--json", "/dev/null", "--csv", "/dev/null"}).status == 0);
  write("log", "earlier\n");
  const auto status = [&](int descriptor, const std::string& file, const Overrides& flags) {
    const Appending redirection(descriptor, path(file));
    return execute("run", flags).status;
  };
  CHECK(status(STDOUT_FILENO, "log", {"--json", path("log")}) == 2);
  CHECK(status(STDOUT_FILENO, "log", {"--json", "-", "--csv", path("log")}) == 2);
  CHECK(status(STDOUT_FILENO, "log", {"--checkpoint", path("log")}) == 2);
  CHECK(status(STDERR_FILENO, "log", {"--json", path("log")}) == 2);
  CHECK(status(STDOUT_FILENO, "ring.yaml", {}) == 2);
  CHECK(read("log") == "earlier\n");
}

TEST_CASE_FIXTURE(Workplace, "an output goes through links and into pipes") {
  const std::string json = execute("check", {"--json", "-"}).out;
  fs::create_directory(path("results"));
  fs::create_symlink("new.json", path("results/latest"));
  fs::create_symlink("results/latest", path("dangling"));
  CHECK(execute("run", {"--json", path("dangling"), "--csv", path("results/new.json")}).status ==
        2);
  CHECK(execute("check", {"--json", path("dangling")}).status == 0);
  CHECK(fs::is_symlink(path("dangling")));
  CHECK(read("results/new.json") == json);

  fs::create_hard_link(path("ring.yaml"), path("hard"));
  fs::create_symlink("loop", path("loop"));
  CHECK(execute("check", {"--json", path("hard")}).status == 2);
  CHECK(execute("check", {"--json", path("loop")}).status == 1);

  REQUIRE(mkfifo(path("pipe").c_str(), S_IRWXU) == 0);
  const int reader = open(path("pipe").c_str(), O_RDONLY | O_NONBLOCK);
  CHECK(execute("run", {"--json", path("pipe"), "--csv", path("pipe")}).status == 2);
  CHECK(execute("check", {"--json", path("pipe")}).status == 0);
  std::string received(json.size(), ' ');
  CHECK(::read(reader, received.data(), received.size()) == std::ssize(json));
  CHECK(received == json);
  close(reader);
}

TEST_CASE("a task knows from its launcher whether it is one of several") {
  using Variables = std::map<std::string, std::string>;
  const auto verdict = [](const Variables& variables) -> std::string {
    const auto launch = app::find_launch([&](const char* name) {
      return variables.contains(name) ? variables.at(name).c_str() : nullptr;
    });
    if (!launch) {
      return "alone";
    }
    return launch->evidence + (launch->surely_several ? "" : ", perhaps") +
           (launch->offers_mpi ? "" : ", no MPI");
  };
  CHECK(verdict({}) == "alone");
  // A batch script, the shell of salloc, and a step of one task.
  CHECK(verdict({{"SLURM_NTASKS", "4"}, {"SLURM_PROCID", "0"}}) == "alone");
  CHECK(verdict({{"SLURM_NTASKS", "4"}, {"SLURM_STEP_ID", "4294967290"}}) == "alone");
  CHECK(verdict({{"SLURM_NTASKS", "4"}, {"SLURM_STEP_ID", "0"}, {"SLURM_STEP_NUM_TASKS", "1"}}) ==
        "alone");
  CHECK(verdict({{"SLURM_STEP_NUM_TASKS", "4"}, {"OMPI_COMM_WORLD_SIZE", "1"}}) == "alone");
  CHECK(verdict({{"SLURM_STEP_NUM_TASKS", "4"}, {"FDDISIM_ALONE", "1"}}) == "alone");
  CHECK(verdict({{"SLURM_STEP_NUM_TASKS", "4"}}) == "SLURM_STEP_NUM_TASKS=4, no MPI");
  CHECK(verdict({{"SLURM_STEP_NUM_TASKS", "4"}, {"PMIX_RANK", "0"}}) == "SLURM_STEP_NUM_TASKS=4");
  CHECK(verdict({{"SLURM_NTASKS", "4"}, {"SLURM_STEP_ID", "0"}}) == "SLURM_NTASKS=4, no MPI");
  CHECK(verdict({{"PMI_SIZE", "2"}, {"PMI_RANK", "0"}}) == "PMI_SIZE=2");
  CHECK(verdict({{"PALS_RANKID", "3"}}) == "PALS_RANKID=3");
  CHECK(verdict({{"PMIX_RANK", "0"}}) == "PMIX_RANK=0, perhaps");
}

TEST_CASE_FIXTURE(Workplace, "check shows the settings and the stability of each point") {
  const Printed printed = execute("check", {}, {"sweep.traffic.load=[0.5, 0.9]"});
  CHECK(printed.status == 0);
  CHECK(contains(printed.out, "  service: 1-limited\n"));
  CHECK(contains(printed.out, "stable, at 58.3 % of capacity"));
  CHECK(contains(printed.out, "OVERLOADED"));
}

TEST_CASE_FIXTURE(Workplace, "compare gives the speed-up by formula and in passes and in seconds") {
  const Printed printed = execute("compare", {"--json", path("out.json"), "--csv", path("out.csv")},
                                  published + Overrides{"estimator.precision=0.05"});
  const Json json = Json::parse(read("out.json"));
  CHECK(printed.status == 0);
  CHECK(contains(printed.out, "by formula  in passes  in seconds"));
  CHECK(json["points"][0]["runs"]["direct"]["method"] == "direct");
  CHECK(json["points"][0]["speedup"]["injection"]["formula"].get<double>() == near(5.79, 0.35));
  CHECK(json["points"][0]["speedup"]["auto"]["passes"] > 1);
  CHECK(json["timing"]["points"][0]["speedup"]["injection"] > 0);
  CHECK(line_of(read("out.csv"), 3).starts_with("1,injection,injection,vector,"));
}

}  // namespace
}  // namespace fddisim::test
