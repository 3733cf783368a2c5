#include "protocols/mstp/wire/coding.hpp"
#include "protocols/mstp/wire/frame.hpp"
#include "protocols/mstp/wire/message.hpp"
#include "support/made_captures.hpp"
#include "support/tshark.hpp"
#include "support/workplace.hpp"

namespace fddisim::test::mstp_wire {
namespace {

using namespace std::string_literals;
using mstp::FrameType;
using Condition = mstp::DecodedFrame::Condition;

mstp::DecodedFrame decoded(const std::string& frame) { return mstp::decode(frame.substr(2)); }

TEST_CASE("MS/TP frames have the checksums of recorded ones") {
  CHECK(mstp::encode({FrameType::token, 99, 1, 0, false, 0}) ==
        "\x55\xff\x00\x01\x63\x00\x00\x87"s);
  CHECK(mstp::encode({FrameType::poll, 1, 20, 0, false, 0}) == "\x55\xff\x01\x14\x01\x00\x00\x4e"s);
  // The check value of CRC-16/X-25 is 0x906E.
  CHECK(mstp::data_crc("123456789") == "\x6e\x90");
}

TEST_CASE("COBS gives back what it was given, and never a preamble") {
  for (const std::size_t run : {0U, 1U, 253U, 254U, 255U, 508U}) {
    for (const std::string& end : {""s, "\0"s, "\0\0U"s}) {
      const std::string data = std::string(run, 'U') + end;
      const std::string encoded = mstp::cobs_encode(data);
      CHECK(mstp::cobs_decode(encoded) == data);
      CHECK(encoded.find('\x55') == std::string::npos);
    }
  }
  CHECK_FALSE(mstp::cobs_decode("\x50Q"));  // a block of five octets, with two left
}

TEST_CASE_FIXTURE(Workplace, "tshark accepts MS/TP requests, replies and data of every length") {
  std::vector<CaptureRecord> records;
  for (int octets = 13; octets <= mstp::wire::longest_frame; octets += octets == 511 ? 5 : 1) {
    for (const auto kind :
         {mstp::Message::Kind::request, mstp::Message::Kind::reply, mstp::Message::Kind::one_way}) {
      const FrameType type =
          kind == mstp::Message::Kind::request ? FrameType::request : FrameType::data;
      const std::string frame =
          mstp::encode({type, 3, 200, octets, kind == mstp::Message::Kind::reply, octets});
      const mstp::DecodedFrame read = decoded(frame);
      const mstp::Message message = mstp::read_message(read.data);
      const bool has_id = octets >= 20 && kind != mstp::Message::Kind::one_way;
      CHECK_MESSAGE((std::ssize(frame) == octets && read.octets == octets && read.type == type &&
                     read.condition == Condition::good &&
                     (!has_id || (message.kind == kind && message.invoke_id == octets % 256))),
                    octets);
      records.push_back({std::chrono::seconds(octets), frame});
    }
  }
  write("all.pcap", pcap_of(records, mstp::wire::link_type));
  const std::string sound = tshark(path("all.pcap"),
                                   "bacnet && count(mstp.checksum.status) == 2 && "
                                   "!(mstp.checksum.status ~= 1) && !_ws.malformed && !_ws.expert",
                                   "frame.number");
  CHECK(std::ranges::count(sound, '\n') == std::ssize(records));
}

TEST_CASE("a length that no MS/TP frame has goes to the nearest that one can have") {
  for (const auto& [wanted, given] : std::vector<std::pair<int, std::size_t>>{
           {0, 8}, {10, 8}, {11, 13}, {513, 511}, {514, 516}, {9000, 1516}}) {
    CHECK(mstp::encode({FrameType::data, 1, 2, wanted, false, 0}).size() == given);
  }
}

TEST_CASE("every flipped bit of an MS/TP frame is noticed") {
  for (const int octets : {30, 520}) {
    const std::string frame = mstp::encode({FrameType::request, 1, 2, octets, false, 7});
    for (std::size_t bit = 16; bit<8 * frame.size(); bit += octets> 100 ? 7 : 1) {
      std::string damaged = frame;
      damaged[bit / 8] = static_cast<char>(damaged[bit / 8] ^ (1 << bit % 8));
      CHECK(decoded(damaged).condition ==
            (bit < 64 ? Condition::damaged_header : Condition::damaged_data));
    }
    CHECK(decoded(frame.substr(0, 20)).condition == Condition::cut_off_data);
    CHECK(decoded(frame + "\xff").condition == Condition::good);
  }
}

TEST_CASE("the invoke id of a routed message is found behind its addresses") {
  const mstp::Message request = mstp::read_message("\x01\x0c\x03\x78\x02\xac\x10\x02\x03\x2a\x0c"s);
  CHECK((request.kind == mstp::Message::Kind::request && request.invoke_id == 42));
  const mstp::Message reply = mstp::read_message("\x01\x20\x03\x78\x02\xac\x10\xff\x30\x2a\x0c"s);
  CHECK((reply.kind == mstp::Message::Kind::reply && reply.invoke_id == 42));
  CHECK(mstp::read_message("\x01\x20\x03\x78\xff\x30\x2a"s).kind == mstp::Message::Kind::one_way);
}

}  // namespace
}  // namespace fddisim::test::mstp_wire
