#include "config/starters.hpp"

#include "analysis/wording.hpp"
#include "config/protocol.hpp"

namespace fddisim::config {
namespace {

constexpr std::string_view reliability_starter =
    R"(# How likely is this network to stay in one piece? Run it with: fddisim run FILE
network:
  topology: dual-ring      # or dual-homing, simple-ring, and others
  stations: 12
# For a network of your own, in GML, GraphML or a CSV list of links, write this instead,
# and call the components link and node:
# network: {topology: graph, file: backbone.gml}

components:                # kinds that are not named never fail
  fibre: {mtbf: 10 y}      # the mean time between failures of one fibre

times: [30 d, 1 y]         # when the reliability is wanted, if nothing is repaired
repair_rate: 0.25 /h       # a repair takes four hours on average; this adds the downtime
)";

}  // namespace

std::map<std::string, std::string_view> starters() {
  std::map<std::string, std::string_view> all{{"reliability", reliability_starter}};
  for (const Protocol& protocol : protocols()) {
    for (const Starter& starter : protocol.starters) {
      for (const std::string& kind : words_in(starter.kinds)) {
        all.emplace(kind, starter.text);
      }
    }
  }
  return all;
}

}  // namespace fddisim::config
