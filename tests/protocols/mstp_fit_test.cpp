#include <zlib.h>

#include <nlohmann/json.hpp>

#include "support/buses.hpp"
#include "support/made_captures.hpp"
#include "support/tshark.hpp"
#include "support/workplace.hpp"

namespace fddisim::test::mstp_fit {
namespace {

using namespace std::chrono_literals;
using mstp::FrameType;
using Records = std::vector<CaptureRecord>;

/// Records a bus without the simulator: managers 2, 5 and 9 below a Max_Manager of 12, with a usage
/// delay of as many milliseconds as their address, and a wait of 30 ms. In every tenth rotation,
/// node 2 reads three times from subordinate 200, which takes 12 ms to answer.
class Recorder {
 public:
  explicit Recorder(int rotations, double rate = 38400) : rate_(rate) {
    for (int rotation = 0; rotation < rotations; ++rotation) {
      for (const auto& [address, successor] : {std::pair(2, 5), {5, 9}, {9, 2}}) {
        const std::chrono::milliseconds delay(address);
        for (int read = 0; address == 2 && rotation % 10 == 5 && read < 3; ++read) {
          send(delay, {FrameType::request, 2, 200, 23, false, ++invoke_id_});
          send(12ms, {FrameType::data, 200, 2, 29, true, invoke_id_});
        }
        const int gap = (successor - address + 12) % 13;
        const int step = rotation % (gap + 49);
        if (step < gap) {
          send(delay, {FrameType::poll, address, (address + 1 + step) % 13, 0, false, 0});
        }
        send(step < gap ? 30ms : delay, {FrameType::token, address, successor, 0, false, 0});
      }
    }
  }

  Records records;

 private:
  void send(Seconds silence, const mstp::MadeUpFrame& frame) {
    const std::string bytes = mstp::encode(frame);
    time_ += silence + Seconds(10.0 * static_cast<double>(bytes.size()) / rate_);
    records.push_back({std::chrono::round<std::chrono::nanoseconds>(time_), bytes});
  }

  double rate_;
  Seconds time_{};
  int invoke_id_ = 0;
};

const mstp::Node& node_at(const mstp::Bus& bus, int address) {
  const auto node = std::ranges::find(bus.nodes, address, &mstp::Node::address);
  REQUIRE(node != bus.nodes.end());
  return *node;
}

class Fitting : public Workplace {
 public:
  /// Leaves the printed file in ring.yaml, and in `text` as one line without the comments' marks.
  mstp::Bus fit_file(const std::string& name, const Overrides& flags = {}) {
    const Printed printed = program(Overrides{"fit", path(name)} + flags);
    REQUIRE_MESSAGE(printed.status == 0, printed.log);
    write("ring.yaml", printed.out);
    text.clear();
    std::istringstream words(printed.out);
    for (std::string word; words >> word;) {
      text += word == "#" ? "" : word + ' ';
    }
    return bus_of(point_of({}, printed.out));
  }

  mstp::Bus fit(const Records& records, const Overrides& flags = {}) {
    write("bus.pcap", pcap_of(records, mstp::wire::link_type));
    return fit_file("bus.pcap", flags);
  }

  /// Fits the simulator's own capture of a study.
  mstp::Bus refit(const std::string& study, const std::string& until) {
    write("ring.yaml", study);
    const Printed traced = execute("trace", {"--until", until, "--pcap", path("own.pcap")});
    REQUIRE_MESSAGE(traced.status == 0, traced.log);
    return fit_file("own.pcap");
  }

  [[nodiscard]] std::string refusal(const std::string& file, const Overrides& flags = {}) const {
    write("bad.pcap", file);
    const Printed printed = program(Overrides{"fit", path("bad.pcap")} + flags);
    CHECK(printed.status == 2);
    CHECK(printed.out.empty());
    return printed.log;
  }

  /// The mean rotation of ring.yaml, in seconds.
  [[nodiscard]] double rotation() const {
    const Printed printed = execute("run", {"--json", "-"});
    REQUIRE_MESSAGE(printed.status == 0, printed.log);
    return nlohmann::json::parse(printed.out)["points"][0]["rotation_s"]["mean"];
  }

  [[nodiscard]] double number_after(const std::string& key) const {
    REQUIRE_MESSAGE(contains(text, key), text);
    return std::stod(text.substr(text.find(key) + key.size()));
  }

  std::string text;
};

/// Holds a fitted bus to that of `Recorder`.
void check_recorded(const mstp::Bus& bus, double share, double rate = 38400) {
  REQUIRE(bus.size() == 4);
  CHECK(in_seconds(bus.octet) == near(10 / rate));
  for (const int address : {2, 5, 9}) {
    const mstp::Node& node = node_at(bus, address);
    CHECK(node.manager);
    CHECK(node.max_manager == 12);
    CHECK(in_ms(node.usage_delay) == near(address, share));
    CHECK(in_ms(node.usage_timeout) == near(30, share));
  }
  CHECK(node_at(bus, 2).max_info_frames == 3);
  CHECK_FALSE(node_at(bus, 200).manager);
  CHECK(in_ms(node_at(bus, 200).reply_delay.mean()) == near(12, share));
  REQUIRE(bus.flows.size() == 1);
  CHECK(bus.flows[0].sources.at(0).message == 3);
  REQUIRE(bus.reply_to(bus.flows[0]) != nullptr);
  CHECK(bus.reply_to(bus.flows[0])->mean() / bus.octet == near(29, 1e-6));
}

TEST_CASE_FIXTURE(Fitting, "fit measures a recorded bus, and the file gives its rotation") {
  const Records records = Recorder(600).records;
  check_recorded(fit(records), 1e-3);
  CHECK(contains(text, "No fault was seen"));
  CHECK_FALSE(contains(text, "coarse"));
  CHECK(rotation() == near(in_seconds(records.back().time) / 600, 0.02));
}

TEST_CASE_FIXTURE(Fitting, "fit finds each standard rate, and takes another from --rate") {
  for (const double rate : {57600, 76800, 115200}) {
    check_recorded(fit(Recorder(200, rate).records), 1e-3, rate);
  }
  for (const double rate : {9600, 19200}) {
    CHECK(in_seconds(fit(Recorder(200, rate).records).octet) == near(10 / rate));
  }
  const Records records = Recorder(200, 50000).records;
  for (const std::string rate : {"50000", "50 kbit/s"}) {
    check_recorded(fit(records, {"--rate", rate}), 1e-3, 50000);
  }
  const std::string file = pcap_of(records, mstp::wire::link_type);
  CHECK(contains(refusal(file, {"--rate", "2400"}), "would take longer than the capture"));
  CHECK(contains(refusal(file, {"--rate", "5"}), "--rate must be from"));
  CHECK(contains(refusal(file, {"--rate", "fast"}), "--rate"));
}

TEST_CASE_FIXTURE(Fitting, "fit reads MS/TP in Ethernet, and counts the other packets") {
  using namespace std::string_literals;
  Records records = Recorder(200).records;
  for (CaptureRecord& record : records) {
    record.bytes = std::string(14, '\0') + "\xaa\xaa\x03\x00\x10\x90\x00\x01\x00\x00\x80"s +
                   record.bytes.substr(2);
    record.bytes.resize(std::max<std::size_t>(record.bytes.size(), 60));
  }
  const CaptureRecord foreign{1s, std::string(60, 'x')};
  records.insert(records.begin() + 50, 2, foreign);
  write("snap.pcap", pcap_of(records, 1));
  check_recorded(fit_file("snap.pcap"), 1e-3);
  CHECK(contains(text, "2 packets without MS/TP"));
  CHECK(contains(refusal(pcap_of({foreign}, 1)), "no capture of MS/TP"));
}

TEST_CASE_FIXTURE(Fitting, "fit reads gzip, and keeps a file's name out of the YAML") {
  const std::string name = "a\nseed: 5 #\x1b\xff.gz";
  const std::string file = pcap_of(Recorder(200).records, mstp::wire::link_type);
  gzFile packed = gzopen(path(name).c_str(), "wb");
  gzwrite(packed, file.data(), static_cast<unsigned>(file.size()));
  gzclose(packed);
  check_recorded(fit_file(name), 1e-3);
  CHECK_FALSE(contains(read("ring.yaml"), "\nseed"));
  CHECK_FALSE(contains(text, "\x1b"));
}

TEST_CASE_FIXTURE(Fitting, "fit uses the good frames of a damaged capture, and counts the rest") {
  Records records = Recorder(600).records;
  for (const std::size_t index : {100U, 400U, 700U, 1000U}) {
    records[index].bytes[4] ^= 0x10;
  }
  records[1300].bytes.resize(5);
  // A recorder that keeps only the start of each frame is no fault of the bus.
  int replies = 0;
  for (CaptureRecord& record : records) {
    if (record.bytes.size() == 29 && record.bytes[4] == '\xc8') {
      ++replies;
      record = {record.time, record.bytes.substr(0, 20), 9};
    }
  }
  const std::string file = pcap_of(records, mstp::wire::link_type);
  write("bus.pcap", file.substr(0, file.size() - 3));
  const mstp::Bus bus = fit_file("bus.pcap");
  check_recorded(bus, 1e-3);
  CHECK(contains(text, "5 damaged frames, " + std::to_string(replies) +
                           " cut-off frames. The file is cut off"));
  const double bits = 10 * (8.0 * static_cast<double>(records.size()) + 180 * (15 + 21));
  CHECK(bus.bit_error.value() == near(5 / bits, 0.05));
}

TEST_CASE_FIXTURE(Fitting, "fit survives stamps that run backwards, and a clock that is set") {
  Records records = Recorder(600).records;
  records[500].time += 60ms;
  records[900].time -= 24h;
  for (std::size_t index = 1500; index < records.size(); ++index) {
    records[index].time += 1h;
  }
  check_recorded(fit(records), 0.05);
  CHECK(contains(text, "2 time stamps running backwards, 3 jumps of the clock"));
}

TEST_CASE_FIXTURE(Fitting, "fit takes means through a coarse clock, and says so") {
  const Records exact = Recorder(sanitized ? 4000 : 8000).records;
  const auto stamped_every = [&](std::chrono::nanoseconds tick) {
    Records records = exact;
    for (CaptureRecord& record : records) {
      record.time -= record.time % tick;
    }
    return records;
  };
  check_recorded(fit(stamped_every(15625us)), 0.15);
  CHECK(contains(text, "moves in steps of about 16 ms"));
  const double recorded = rotation();
  fit(stamped_every(1s));
  CHECK(contains(text, "only means are usable"));
  CHECK(contains(text, "No fault was seen"));
  CHECK(rotation() == near(recorded, 0.05));
}

TEST_CASE_FIXTURE(Fitting, "fit names a file that it cannot use") {
  Records records = Recorder(100).records;
  CHECK(contains(refusal("ring: {}"), "bad.pcap: this is not a capture"));
  CHECK(contains(refusal(pcap_of(records, 10)), "capture of FDDI, but fit reads only BACnet"));
  CHECK(contains(refusal(pcap_of({}, 165)), "too short"));
  CHECK(contains(refusal(pcap_of(Recorder(10).records, 165)), "9 whole rotations"));
  CHECK(contains(refusal(pcap_of(Records(50, {0s, "noise on the line"}), 165)),
                 "no capture of MS/TP: none of its 50 packets"));
  for (CaptureRecord& record : records) {
    record.time = 0s;
  }
  CHECK(contains(refusal(pcap_of(records, 165)), "do not advance"));
  CHECK(program({"fit", path("missing.pcap")}).status == 2);
}

const std::string own_bus = R"(
ring:
  protocol: mstp
  rate: 76800 bit/s
  addresses: [1, 3, 4, 20]
  subordinates: [130]
  max_manager: 40
  max_info_frames: {1: 4}
  usage_delay: {1: 1 ms, 3: 2.5 ms, 4: 6 ms, 20: 3 ms}
  usage_timeout: {1: 22 ms, 3: 30 ms, 4: 30 ms, 20: 45 ms}
  reply_delay: {3: 8 ms, 4: 300 ms, 20: {uniform: [10 ms, 50 ms]}, 130: 17 ms}
  postpone_after: 200 ms
)";

TEST_CASE_FIXTURE(Fitting, "fit gives back the parameters of a trace that tshark accepts") {
  const std::string study = own_bus + R"(
traffic:
  - {stations: 1, to: [3, 4, 20, 130], period: 4 s, message: 8, frame: 23 byte, reply: 600 byte}
  - {stations: 20, load: 0.01, frame: 40 byte}
)";
  write("ring.yaml", study);
  const double original = rotation();
  const auto given = bus_of(point_of({}, study));
  const mstp::Bus bus = refit(study, "200s");
  CHECK(tshark(path("own.pcap"), "_ws.malformed || _ws.expert || !mstp", "frame.number").empty());
  CHECK(in_seconds(bus.octet) == near(in_seconds(given.octet)));
  REQUIRE(bus.size() == given.size());
  for (const mstp::Node& node : given.nodes) {
    const mstp::Node& found = node_at(bus, node.address);
    CHECK(found.manager == node.manager);
    if (node.manager) {
      CHECK(found.max_manager == 40);
      CHECK(found.max_info_frames == node.max_info_frames);
      CHECK(in_ms(found.usage_delay) == near(in_ms(node.usage_delay), 1e-3));
      CHECK(in_ms(found.usage_timeout) == near(in_ms(node.usage_timeout), 1e-3));
    }
  }
  CHECK(in_ms(node_at(bus, 3).reply_delay.mean()) == near(8, 1e-3));
  CHECK(in_ms(node_at(bus, 130).reply_delay.mean()) == near(17, 1e-3));
  CHECK(in_ms(node_at(bus, 20).reply_delay.mean()) == near(30, 0.1));
  CHECK(in_ms(node_at(bus, 4).postpone_after) == near(200, 1e-3));
  CHECK(node_at(bus, 4).reply_delay.mean() > 200ms);
  REQUIRE(bus.flows.size() == 2);
  CHECK(contains(text, "to: [3-4, 20, 130] period:"));
  CHECK(number_after("period:") == near(4, 0.02));
  CHECK(contains(text, "message: 8"));
  CHECK(contains(text, "frame: 23 byte reply: 600 byte"));
  CHECK(number_after("load:") == near(0.01, 0.15));
  CHECK(rotation() == near(original, 0.03));
}

TEST_CASE_FIXTURE(Fitting, "fit finds a dead node, and the time-outs that it causes") {
  const mstp::Bus bus = refit(own_bus + R"(
  reply_timeout: 280 ms
  apdu_timeout: 2 s
  apdu_retries: 2
traffic: {stations: 1, to: [3, 20, 130], period: 2.1 s, frame: 23 byte, reply: 29 byte}
faults: {dead: [3, 130]}
)",
                              "100s");
  CHECK((node_at(bus, 3).dead && node_at(bus, 130).dead && !node_at(bus, 20).dead));
  const mstp::Node& router = node_at(bus, 1);
  CHECK(in_ms(router.reply_timeout) == near(280, 1e-3));
  CHECK(in_ms(router.apdu_timeout) == near(2000, 0.05));
  CHECK(router.apdu_retries == 2);
  CHECK(contains(text, "to: [3, 20, 130] period:"));
  CHECK(number_after("period:") == near(2.1, 0.03));
}

TEST_CASE_FIXTURE(Fitting, "fit gives rates to faults that it sees often, and lists the others") {
  const mstp::Bus noisy = refit(own_bus + "faults: {bit_error_rate: 1.0e-4}", "200s");
  CHECK(noisy.bit_error.value() == near(1e-4, 0.25));
  const mstp::Bus dying = refit(own_bus + "faults: {holder_death: 1.0e-3, downtime: 5 s}", "1000s");
  CHECK(dying.holder_death.value() == near(1e-3, 0.3));
  CHECK(in_ms(dying.downtime) == near(5000, 0.25));

  const mstp::Bus once =
      refit(own_bus + "faults: {script: {fault: fail, station: 4, at: 10 s, for: 5 s}}", "60s");
  CHECK_FALSE(once.fault_chance().possible());
  // W + E + kE + H, for the 15 addresses between nodes 4 and 20.
  CHECK(contains(text, "node 4 does not take the token: no token for 535 ms"));
}

TEST_CASE_FIXTURE(Fitting, "fit recognises a saturated router, and a sole manager") {
  const std::string saturated =
      own_bus +
      "traffic: {stations: 1, to: [3, 130], saturated: true, frame: 23 byte, reply: 29 byte}";
  refit(saturated, "30s");
  CHECK(contains(text, "saturated: true"));
  const mstp::Bus sole =
      refit("ring: {protocol: mstp, addresses: [6], max_manager: 20, usage_timeout: 25 ms}", "9s");
  REQUIRE(sole.size() == 1);
  CHECK(node_at(sole, 6).max_manager == 20);
  CHECK(in_ms(node_at(sole, 6).usage_timeout) == near(25, 1e-3));
}

}  // namespace
}  // namespace fddisim::test::mstp_fit
