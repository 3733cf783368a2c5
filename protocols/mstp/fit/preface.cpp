#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "analysis/wording.hpp"
#include "protocols/mstp/fit/sections.hpp"
#include "protocols/mstp/fit/yaml_text.hpp"

namespace fddisim::mstp::fit {
namespace {

/// A share of the rotation that is worth a remark.
constexpr double notable_share = 0.03;

std::string remark_on_rotations(const FittedBus& bus) {
  const Ring& ring = bus.ring;
  const std::string length =
      fmt::format("The capture has {} in {}", counted(bus.capture.frames.size(), "frame"),
                  duration_text(bus.capture.frames.back().time, 3));
  if (ring.rotations == 0) {
    return length + ". A sole manager polls for others, and no token goes round.";
  }
  return fmt::format("{}, and {} of the token. The mean rotation is {}{}.", length,
                     counted(ring.rotations, "rotation"), duration_text(ring.mean_rotation()),
                     bus.stamps.burst > Seconds{}
                         ? ""
                         : ", and the longest " + duration_text(ring.longest_rotation));
}

std::string remark_on_changes(const Ring& ring) {
  if (ring.usual_rotation <= Seconds{} ||
      std::abs(ring.usual_rotation / ring.mean_rotation() - 1) < notable_share) {
    return {};
  }
  return fmt::format(
      "The ring changes during the capture, and this file describes its usual members. Rotations "
      "with just those, and with no lost token, take {} on average.",
      duration_text(ring.usual_rotation));
}

std::string remark_on_flaws(const FittedBus& bus) {
  const Capture& capture = bus.capture;
  std::vector<std::string> flaws;
  const auto add = [&](std::size_t count, std::string_view noun, std::string_view rest) {
    if (count > 0) {
      flaws.push_back(counted(count, noun) + std::string(rest));
    }
  };
  add(capture.damaged, "damaged frame", "");
  add(capture.cut_off, "cut-off frame", "");
  add(capture.foreign, "packet", " without MS/TP");
  add(bus.stamps.backwards, "time stamp", " running backwards");
  add(bus.stamps.jumps, "jump", " of the clock, whose time is left out");
  std::string text = flaws.empty() ? "" : fmt::format("It has {}. ", fmt::join(flaws, ", "));
  if (capture.file_cut_off) {
    text += "The file is cut off, and only its whole packets are used. ";
  }
  if (capture.read_in_part) {
    text += fmt::format("Only the first {} frames of the file are used.", most_frames);
  }
  return text;
}

std::string remark_on_clock(const FittedBus& bus) {
  std::string text;
  if (bus.stamps.burst > Seconds{}) {
    text = fmt::format(
        "The time stamps come in bursts, {} apart, so only means are usable. The delays below add "
        "up to the right rotation, but any one of them may be far off. ",
        duration_text(bus.tick, 2));
  } else if (bus.tick > Seconds{}) {
    text = fmt::format(
        "The recorder's clock is coarse: it moves in steps of about {}. That hides single delays "
        "and their spread. Means over many frames survive it, but may credit a delay to the node "
        "before or after. ",
        duration_text(bus.tick, 2));
  }
  if (bus.delays.cut >= notable_share / 10) {
    text += fmt::format(
        "Some delays came out shorter than a node can be. They are raised to 40 bit times, and the "
        "others are cut by {} to keep the sum.",
        percent_text(bus.delays.cut));
  }
  return text;
}

/// A short capture may catch more or less of the sweeps than the long run has.
std::string remark_on_sweeps(const FittedBus& bus) {
  const Ring& ring = bus.ring;
  Seconds excess{};
  for (const auto& [address, timeout] : bus.delays.usage_timeout) {
    const Manager& manager = ring.managers.at(address);
    const int gap = ring.gap(address);
    excess += (share_of(manager.polling_visits, manager.visits) -
               share_of(gap, gap + visits_between_sweeps)) *
              (timeout + line_time(wire::header_octets, bus.rate.bits_per_second));
  }
  if (ring.rotations == 0 || std::chrono::abs(excess) < notable_share * ring.mean_rotation()) {
    return {};
  }
  return fmt::format(
      "Polls for managers take {} {} of each recorded rotation than they do on this bus in the "
      "long run, so expect a run to differ. A longer capture evens out the sweeps.",
      duration_text(std::chrono::abs(excess), 2), excess > Seconds{} ? "more" : "less");
}

}  // namespace

std::string preface(const FittedBus& bus, std::string_view file_name) {
  std::string text =
      fmt::format("# A BACnet MS/TP bus, fitted to {}.\n#\n", config::quoted(file_name));
  for (const std::string& remark :
       {remark_on_rotations(bus), remark_on_changes(bus.ring), remark_on_flaws(bus),
        remark_on_clock(bus), remark_on_sweeps(bus)}) {
    text += remark.empty() ? "" : comment(0, remark);
  }
  return text + "#\n" +
         comment(0,
                 "Each value says whether it was measured or guessed. A key that is left out has "
                 "its default, since the capture does not show it. To ask \"what if\", change a "
                 "line and run the file again; 'fddisim check' tells where the rotation's time "
                 "goes.");
}

}  // namespace fddisim::mstp::fit
