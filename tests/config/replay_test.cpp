#include <fmt/format.h>
#include <zlib.h>

#include <nlohmann/json.hpp>

#include "analysis/protocol/trace_style.hpp"
#include "config/data_stream.hpp"
#include "config/replay/time_text.hpp"
#include "support/workplace.hpp"

namespace fddisim::test::replays {
namespace {

using namespace std::string_literals;

/// A frame's station from 1, its arrival in microseconds, and its bytes on the wire.
using Played = std::vector<std::array<std::int64_t, 3>>;

/// What most files of these tests hold, in the order of the stations.
const Played three_frames = {{1, 0, 200}, {1, 4000, 64}, {2, 1500, 1000}};

/// Three stations at 100 Mbit/s, which replay a file.
class ReplayPlace : public Workplace {
 public:
  ReplayPlace() {
    write("ring.yaml", "{ring: {stations: 3, switchover: 5 us}, traffic: {replay: f}}");
  }

  [[nodiscard]] Point load(const std::string& bytes, const Overrides& settings = {}) const {
    write("f", bytes);
    return point_of(Overrides{"traffic.replay=" + path("f")} + settings, read("ring.yaml"));
  }

  [[nodiscard]] std::string refusal(const std::string& bytes,
                                    const Overrides& settings = {}) const {
    write("f", bytes);
    const Printed printed = execute("check", {}, settings);
    CHECK(printed.status == 2);
    return printed.log;
  }

  [[nodiscard]] std::string packed(const std::string& bytes, int times = 1) const {
    gzFile file = gzopen(path("packed").c_str(), "wb");
    gzwrite(file, bytes.data(), static_cast<unsigned>(bytes.size()));
    gzclose(file);
    const std::string member = read("packed");
    std::string members;
    for (; times > 0; --times) {
      members += member;
    }
    return members;
  }
};

Played played_in(const Point& point) {
  Played played;
  for (const Source& source : point.ring->flows().at(0).sources) {
    for (const Frame& frame : source.replay->frames) {
      CHECK(frame.arrival % std::chrono::microseconds(1) == Ticks{0});
      played.push_back({source.station + 1, frame.arrival / std::chrono::microseconds(1),
                        frame.length / std::chrono::nanoseconds(80)});
    }
  }
  return played;
}

void check_one_warning(const Point& point, const std::string& part) {
  REQUIRE(point.warnings.size() == 1);
  INFO(point.warnings[0]);
  CHECK(contains(point.warnings[0], part));
}

/// A big-endian pcap file of `three_frames`, which keeps only what `start` gives for a station.
std::string capture_of(unsigned link_type, const std::function<std::string(char)>& start) {
  std::string file = big_endian(0xa1b2c3d4'0002'0004, 8) + big_endian(0, 8) + big_endian(64, 4) +
                     big_endian(link_type, 4);
  for (const std::size_t row : {0U, 2U, 1U}) {
    const auto [station, microseconds, length] = three_frames[row];
    // The later source has the lower address.
    const std::string bytes = start(static_cast<char>(9 - station));
    file += big_endian(1'700'000'000, 4) + big_endian(microseconds, 4) +
            big_endian(bytes.size(), 4) + big_endian(length, 4) + bytes;
  }
  return file;
}

std::string ethernet_capture() {
  return capture_of(1, [](char host) { return "target\x0a\0\0\0\0"s + host + "\x08"; });
}

TEST_CASE_FIXTURE(ReplayPlace, "captures of each link type give their sources and full lengths") {
  const auto ipv4 = [](char host) { return "E...........\xc0\0\2"s + host; };
  for (const std::string& bytes :
       {ethernet_capture(), packed(ethernet_capture()), capture_of(101, ipv4),
        capture_of(229, [](char host) { return "`......." + std::string(16, host); }),
        capture_of(0, [&](char host) { return "\0\0\0\2"s + ipv4(host); }),
        capture_of(113, [](char host) { return "\0\0\0\1\0\6....."s + host + "...."; }),
        capture_of(113, [&](char host) { return std::string(16, '\0') + ipv4(host); }),
        capture_of(276, [](char host) { return "..........\0\6....."s + host + ".."; })}) {
    const Point point = load(bytes);
    CHECK(played_in(point) == three_frames);
    CHECK(point.warnings.empty());
  }
  CHECK(contains(refusal(capture_of(105, ipv4)), "a capture of 802.11, but only Ethernet"));
  CHECK(contains(refusal(ethernet_capture(), {"traffic.frame=1 byte"}), "already, in the capture"));
}

TEST_CASE_FIXTURE(ReplayPlace, "a file that is cut off gives its whole frames and a warning") {
  const std::string whole = ethernet_capture();
  for (const std::size_t missing : {1U, 13U, 28U}) {
    const Point point = load(whole.substr(0, whole.size() - missing));
    CHECK(played_in(point) == Played{{1, 0, 200}, {2, 1500, 1000}});
    check_one_warning(point, "cut off after packet 2");
  }
  CHECK(contains(refusal(whole.substr(0, 30)), "no whole frame"));
  CHECK(contains(refusal(whole.substr(0, 10)), "header cannot be read"));
  CHECK(contains(refusal(std::string(whole).replace(61, 1, "\x7f")), "packet 2 cannot be read"));

  // Without its checksum, nothing shows that the last row is whole.
  const std::string rows = packed("time_ms,station,bytes\n0,1,200\n1.5,2,1000\n4,1,6");
  const Point point = load(rows.substr(0, rows.size() - 8));
  CHECK(played_in(point) == Played{{1, 0, 200}, {2, 1500, 1000}});
  check_one_warning(point, "cut off after arrival 2");
  CHECK(contains(refusal(std::string(rows).replace(rows.size() - 8, 4, "oops")), "is damaged"));
}

TEST_CASE_FIXTURE(ReplayPlace, "the capture of a trace replays its frames at their stations") {
  write("sent.yaml",
        "{ring: {protocol: timed-token, stations: 3, ttrt: 4 ms, fibre: 1 km},"
        " traffic: {stations: 3, period: 1 ms, phase: 0 ms, frame: 300 byte}}");
  REQUIRE(program({"trace", path("sent.yaml"), "--until", "4.9ms", "--pcap", path("f")}).status ==
          0);
  const Point point = point_of({"traffic={replay: " + path("f") + "}"}, read("sent.yaml"));
  const Flow& flow = point.ring->flows().at(0);
  REQUIRE(flow.sources.size() == 1);
  CHECK(flow.sources[0].station == 2);
  CHECK(flow.sources[0].replay->frames.size() == 5);
  CHECK(flow.frame.min() == 328 * std::chrono::nanoseconds(80));
  CHECK(flow.frame.max() == flow.frame.min());
}

TEST_CASE_FIXTURE(ReplayPlace, "tables of other programs give the same frames, with no warning") {
  for (const std::string& text : std::vector<std::string>{
           // NOLINTNEXTLINE(bugprone-suspicious-missing-comma): one table on several lines
           "\"No.\",\"Time\",\"Source\",\"Protocol\",\"Length\",\"Info\"\n"
           "\"1\",\"0.000000\",\"b\",\"UDP\",\"200\",\"say \"\"a, b\"\"\"\n"
           "\"2\",\"0.001500\",\"a\",\"UDP\",\"1000\",\"\"\n\"3\",\"0.004\",\"B\",\"TCP\",\"64\","
           "\"\"",
           "No.,Time,Source,Protocol,Length\n1,0,x,FDDI,13\n2,0,b,LLC,213\n3,0.001,x,FDDI,17\n"
           "4,0.0015,a,LLC,1013\n5,0.004,b,LLC,77",
           "frame.time_epoch\tframe.time_delta\tip.src\tframe.cap_len\tframe.len\n"
           "1700000000.999000000\t0\t10.0.0.2\t60\t200\n1700000001.000500000\t0\t10.0.0."
           "1\t60\t1000\n"
           "1700000001.003000000\t0\t10.0.0.2,10.0.0.7\t60\t64",
           "frame.time\teth.src\tframe.len\nFeb 29, 2024 23:59:59.999000000 CET\tb\t200\n"
           "Mar  1, 2024 00:00:00.000500000 CET\ta\t1000\nMar  1, 2024 00:00:00.003 CET\tb\t64",
           "timestamp,source,bytes\n2023-12-31T23:59:59.999Z,1,200\n"
           "2024-01-01T01:00:00.0005+01:00,2,1000\n2023-12-31 19:00:00.003-0500,1,64",
           "Date;Time;Sender;Bytes\n31.12.2023;23:59:59,999;b;200\n01.01.2024;00:00:00,0005;a;"
           "1000\n"
           "01.01.2024;00:00:00,003;b;64",
           "Arrival times\nTime (ms)  Station  Size (bytes)\n  0 1 200\n1.5 2 1000\n  4 1   64",
           "# time_s src len_bytes\n0.0e+00 b 2.0e+02\n1.5e-03 a 1.0e+03\n4.0e-03 b 6.4e+01",
           "time_ms source bytes\n0 h 200\n1.5 d 1000\n4 h 64",
           "inter-arrival time (us),station,size_bytes\n0,1,200\n1500,2,1000\n2500,1,64",
           packed("time_ms,station,bytes\r0,1,200\r1.5,2,1000\r4,1,64")}) {
    CAPTURE(text);
    const Point point = load(text);
    CHECK(played_in(point) == three_frames);
    CHECK(point.warnings.empty());
  }
  CHECK(played_in(
            load("send time (ms)\n1\n2500 us", {"traffic.frame=1 byte", "traffic.stations=2"})) ==
        Played{{2, 0, 0}, {2, 1500, 0}});
  CHECK(load("gap_ms,bytes\n7,1\n1,1\n1,1").ring->flows()[0].sources[0].replay->cycle ==
        std::chrono::milliseconds(9));
}

TEST_CASE_FIXTURE(ReplayPlace, "what a replay assumes or ignores is named in a warning") {
  for (const auto& [text, warning] : std::vector<std::pair<std::string, std::string>>{
           {"time_ms,station,bytes,prio\xe9\n0,1,200,1\n1.5,2,1000,1\n4,1,64,1",
            "'prioé' is ignored"},
           {"0.000000 10.0.0.2 200\n0.001500 10.0.0.1 1000\n0.004000 10.0.0.2 64", "no header"},
           {"time_ms,source,bytes\n0,0,200\n1.5,7,1000\n4,0,64", "in rising order"},
           {"time_ms,source,bytes\n0,2,200\n1.5,n/a,1000\n4,2,64", "only some sources are numbers"},
           {"time_ms,ip.src,bytes\n0,a,200\n1.5,,1000\n4,a,64", "no source address"},
           {"ts,src,bytes\n1700000000000000,b,200\n1700000000001500,a,1000\n1700000000004000,b,64",
            "Unix time in us"},
           {"time,src,bytes\n23:59:59.999,b,200\n00:00:00.0005,a,1000\n0:00:00.003,b,64",
            "line 3 is read as that of the next day"}}) {
    CAPTURE(text);
    const Point point = load(text);
    CHECK(played_in(point) == three_frames);
    check_one_warning(point, warning);
  }
  check_one_warning(load("time_ms,bytes\n9,1\n7,1\n8,1\n6,1"), "may be gaps");
  CHECK(load("time_ms,bytes\n1,1\n2,1\n3,1\n0,2\n1,2\n2,2").warnings.empty());
  check_one_warning(load("frame.time_relative,frame.len\n0,1\n1,1"), "each of 3 stations");
  const Point shared = load("time_ms,src,bytes\n0,a,1\n1,b,2\n2,c,3", {"traffic.stations=[3, 1]"});
  CHECK(played_in(shared) == Played{{3, 0, 1}, {3, 2000, 3}, {1, 1000, 2}});
  check_one_warning(shared, "3 sources share the flow's 2 stations");
}

TEST_CASE_FIXTURE(ReplayPlace, "a replay with two readings is refused with both") {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"time,bytes\n1,1",
            "f:2:1: '1' in the column 'time' needs a unit; name the column time_s"},
           {"time_s,len\n1,1", "f:2:3: '1' in the column 'len' needs a unit"},
           {"time_s,udp.length\n1,1", "no column of sizes was found among 'udp.length'"},
           {"time_s,Time (ms)\n1,1", "f:1:8: the column 'Time (ms)' says the same"},
           {"time_s,station,bytes\n0,n/a,1\n1,2,1",
            "f:3:3: this station is a number, but the first"},
           {"id,time_s,bytes\n1,1,1\n2,2,1\nTotal,3,2", "f:4:1: this row sums up"},
           {"0.5 100\n1.5 100", "needs a header"},
           {"No.,Time,Info,Length\n1,0,,9\n2,0.1,,9\n3,0.1,,9\n4,0.1,,9",
            "gaps or times out of order"},
           {"time,bytes\n01/02/2024 23:59:59,1\n02/02/2024 00:00:01,1", "f:3:1: the date changes"},
           {"time,bytes\n02:59:59 CEST,1\n02:00:01 CET,1",
            "f:3:1: expected a time with a date and"},
           {"time,bytes\n15:00.1,1", "f:2:1: expected a time with hours"},
           {"time_h,bytes\n12,1\n0,1\n24,1", "f:4:1: arrival 3 is"},
           {"PK\3\4", "a zip archive"}}) {
    const std::string log = refusal(text);
    INFO(text, log);
    CHECK(contains(log, message));
  }
}

TEST_CASE("dates and times of day are read to the picosecond") {
  // `date -u -d '2024-03-05 22:15:00' +%s` prints 1709676900.
  const config::Instant expected = 1'709'676'900 * config::instant_second + 250'000'000'001;
  for (const char* text :
       {"2024-03-05T22:15:00.250000000001Z", "2024/065 22:15:00,250000000001",
        "2024-03-06 03:45:00.250000000001 +05:30", "5 March 2024 10:15:00.250000000001 PM",
        "Mar  5, 2024 22:15:00.250000000001 UTC", "5.3.2024 22:15:00.250000000001"}) {
    CAPTURE(text);
    CHECK((config::clock_time(text).value_or(config::ClockTime{}).time == expected));
  }
  for (const char* text : {"2023-02-29 10:00:00", "24:00:00", "110:00:00", "10:00:00 5", "10:00"}) {
    CAPTURE(text);
    CHECK_FALSE(config::clock_time(text).has_value());
  }
}

TEST_CASE_FIXTURE(ReplayPlace, "rows and quoted cells may straddle the blocks of a long file") {
  std::string text = "time_us,station,bytes,note\r\n";
  Played expected;
  for (std::int64_t row = 0; row < 6000; ++row) {
    text += fmt::format("{},1,{},\"two\r\nlines\"\r\n", 10 * row, 1 + row % 7);
    expected.push_back({1, 10 * row, 1 + row % 7});
  }
  std::string wide = "\xff\xfe";
  for (const char letter : text) {
    wide += {letter, '\0'};
  }
  for (const std::string& bytes : {text, wide, packed(wide)}) {
    CHECK((played_in(load(bytes)) == expected));
  }
  CHECK(contains(refusal(text + "x,1,1"), "f:12002:1: expected a number"));
}

TEST_CASE_FIXTURE(ReplayPlace, "a replay past a limit is refused") {
  const std::string long_line = std::string(1 << 20, 'x');
  CHECK(contains(refusal("time_s\n" + long_line + long_line), "a line is longer than"));
  CHECK(contains(refusal(packed("time_s\n") + packed(long_line, 65)),
                 "more than 200 times its size"));
  CHECK(contains(refusal(packed(std::string(1'000'001, '\n'), 12)), "more than 12000000 lines"));
  CHECK(contains(refusal(std::string(100'001, ',')), "more than 100000 cells"));
  std::filesystem::resize_file(path("f"), config::limits::stream_bytes + 1);
  CHECK(contains(execute("check", {}).log, "more than 16 GiB"));
}

TEST_CASE_FIXTURE(ReplayPlace, "check shows how a replay was understood") {
  write("f", ethernet_capture());
  const nlohmann::json replay =
      nlohmann::json::parse(execute("check", {"--json", "-"}).out)["points"][0]["replays"][0];
  CHECK(replay["frames"] == 3);
  CHECK(replay["duration_s"] == 0.004);
  CHECK(replay["size_bytes"]["min"] == 64);
  CHECK(replay["size_bytes"]["max"] == 1000);
  CHECK(replay["load"].get<double>() == near(1264 * 80e-9 / 0.006));
  CHECK(replay["sources"][1]["source"] == "0a:00:00:00:00:07");
  CHECK(replay["sources"][1]["station"] == 2);
  CHECK(replay["sources"][1]["load"].get<double>() == near(1000 * 80e-9 / 0.006));

  write("f", "time_s,source,bytes,Info\n0,\x1b[2Ja\x81,1,\n1,b,1,\n");
  const Printed printed = execute("check", {"--json", path("out.json")});
  CHECK(printed.status == 0);
  CHECK(contains(printed.out, "'Info'"));
  CHECK_FALSE(contains(printed.out, "\x1b"));
}

}  // namespace
}  // namespace fddisim::test::replays
