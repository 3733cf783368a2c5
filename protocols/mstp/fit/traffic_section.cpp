#include <fmt/format.h>

#include "config/limits.hpp"
#include "protocols/mstp/fit/sections.hpp"
#include "protocols/mstp/fit/yaml_text.hpp"

namespace fddisim::mstp::fit {
namespace {

std::string size_value(const std::vector<Bin<double>>& bins) {
  return distribution_value(bins, [](double octets) { return fmt::format("{} byte", octets); });
}

std::string arrival_settings(const FittedFlow& flow, const FittedBus& bus) {
  using enum FittedFlow::Arrivals;
  if (flow.arrivals == saturated) {
    return setting(4, "saturated", "true", "measured: the node fills nearly every visit");
  }
  const std::string burst =
      flow.message > 1 ? setting(4, "message", std::to_string(flow.message),
                                 "guessed: so many usually leave before the queue is empty")
                       : "";
  const Seconds period =
      std::min(bus.ring.span * share_of(flow.message, flow.frames), config::limits::longest_time);
  if (flow.arrivals != poisson) {
    return setting(4, "period", time_value(period),
                   flow.arrivals == periodic
                       ? "measured"
                       : "the mean is measured; the even pace is guessed, as the bus is busy") +
           burst;
  }
  double octets = 0;
  for (const Bin<double>& bin : flow.frame) {
    octets += bin.value * share_of(bin.count, flow.frames);
  }
  const Seconds message_time =
      line_time(octets, bus.rate.bits_per_second) * static_cast<double>(flow.message);
  return setting(4, "load", fmt::format("{:#.4g}", message_time / period),
                 "the mean is measured; Poisson arrivals are guessed") +
         burst;
}

/// `number` counts the node's flows of requests.
std::string flow_name(const FittedFlow& flow, int number) {
  if (flow.reply.empty()) {
    return fmt::format("{}-{}", flow.to.empty() ? "broadcasts" : "data", flow.source);
  }
  return number == 1 ? fmt::format("reads-{}", flow.source)
                     : fmt::format("reads-{}-{}", flow.source, number);
}

std::string flow_entry(const FittedFlow& flow, int number, const FittedBus& bus) {
  const bool requests = !flow.reply.empty();
  const bool unanswered = requests && std::ranges::includes(bus.exchanges.dead, flow.to);
  return setting(2, "- name", flow_name(flow, number),
                 counted(flow.frames, requests ? "request" : "frame") + " seen") +
         setting(4, "stations", std::to_string(flow.source)) +
         (flow.to.empty() ? "" : setting(4, "to", '[' + address_list(flow.to) + ']')) +
         arrival_settings(flow, bus) + setting(4, "frame", size_value(flow.frame)) +
         (requests ? setting(4, "reply", size_value(flow.reply),
                             unanswered ? "guessed: no reply came" : "")
                   : "");
}

}  // namespace

std::string traffic_section(const FittedBus& bus) {
  const Traffic& traffic = bus.traffic;
  std::string text;
  if (traffic.left_out > 0) {
    text = comment(0, fmt::format("Left out: {} from or to nodes that are not listed above.",
                                  counted(traffic.left_out, "data frame")));
  }
  if (traffic.flows.empty()) {
    return text + comment(0, "The bus is idle: its nodes send no data.");
  }
  text += setting(0, "traffic", "", "sizes are measured, as whole frames on the wire");
  std::map<int, int> numbers;
  for (const FittedFlow& flow : traffic.flows) {
    text += flow_entry(flow, ++numbers[flow.source], bus);
  }
  return text;
}

std::string estimator_section(const FittedBus& bus) {
  if (std::ranges::all_of(bus.traffic.flows, [](const auto& flow) { return flow.reply.empty(); })) {
    return {};
  }
  return "\n" +
         comment(0, "This keeps the run short. Remove it to learn how rare failed reads are.") +
         "estimator: {method: direct, floor: 0.01}\n";
}

}  // namespace fddisim::mstp::fit
