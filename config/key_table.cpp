#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include "analysis/estimators/estimate.hpp"
#include "config/limits.hpp"
#include "config/network_limits.hpp"
#include "config/protocol.hpp"

namespace fddisim::config {

namespace {

/// For Key::only: the key applies to those protocols that name it among their keys.
const std::string on_request = "on request";

std::string method_help() {
  std::vector<std::string> parts;
  for (const Estimator& own : estimators()) {
    parts.push_back(fmt::format("{} {}", name_of(own.method), own.summary));
  }
  return fmt::format("How misses are estimated: {}.", fmt::join(parts, "; "));
}

/// A sentence on the methods that use this key of the section `estimator`.
std::string used_by(const std::string& key) {
  std::vector<std::string_view> names;
  for (const Estimator& own : estimators()) {
    if (std::ranges::count(words_in(own.keys), key) > 0) {
      names.push_back(name_of(own.method));
    }
  }
  return fmt::format(" Used by method {}.", fmt::join(names, ", "));
}

std::vector<Key> common_keys() {
  const Takes time = Takes::quantity(dimension::duration);
  const Takes size = Takes::quantity(dimension::size);
  const Takes length = Takes::quantity(dimension::length);
  const Takes chance = Takes::chance();
  const Takes frames = Takes::whole(1, limits::frames_at_once);
  const Takes share = Takes::number(1e-30, chance.range->most, "from 1e-30 to below 1");
  const Takes in_a_row = Takes::whole(1, limits::in_a_row);
  const Takes deadline_on = Takes::one_of("wait delivery");
  const auto one_of = Takes::one_of;
  const auto any_of = [](const auto& names) {
    return Takes::one_of(fmt::format("{}", fmt::join(names, " ")));
  };
  std::vector<std::string_view> names;
  std::ranges::transform(protocols(), std::back_inserter(names), &Protocol::name);
  // A row has the path, the default, an example, what the key takes, its help, and where it
  // applies.
  // clang-format off
  return {
    {"ring", "", "{stations: 20, switchover: 4.22 us}", {},
     "The ring whose deadline misses are studied.", "ring"},
    {"ring.protocol", names.front(), names.front(), any_of(names),
     "How stations share the ring. With a network, the default is the protocol that runs on it."},
    {"ring.stations", "", "20", Takes::whole(1, limits::stations),
     "How many there are. They are numbered from 1."},
    {"ring.rate", "100 Mbit/s", "100 Mbit/s", Takes::quantity(dimension::rate), "The line rate."},
    {"ring.ttrt", "auto", "8 ms", time,
     "The target token rotation time (TTRT), which is also what the unit ttrt means. auto is the "
     "number of stations times the mean frame time."},
    {"ring.fibre", "auto", "4 km", length,
     "The length of the whole ring. auto is 100 m for each link.", on_request},
    {"ring.station_latency", "0.6 us", "1 us", time,
     "The delay that each station adds to what it repeats.", on_request},
    {"ring.token", "11 byte", "11 byte", size,
     "The length of the token, with its preamble.", on_request},
    {"ring.frame_overhead", "28 byte", "28 byte", size,
     "What each frame has on the wire besides its data.", on_request},
    {"ring.drop", "100 m", "100 m", length,
     "The cable from a station to its concentrator or node.", on_request},
    {"ring.concentrator_latency", "0.6 us", "1 us", time,
     "The delay that a concentrator or node adds.", on_request},
    {"traffic", "", "{load: 0.5, frame: 2560 bit}", {},
     "One flow of frames, or a list of flows.", "ring"},
    {"traffic.name", "", "control", {},
     "The flow's name in results. Unnamed flows are flow1, flow2, and so on."},
    {"traffic.stations", "all", "[1, 4-7]", {},
     "The stations at which the flow's frames arrive: a number, a range, or a list of those."},
    {"traffic.to", "all", "[1, 4-7]", {},
     "The destinations. Each frame goes to one of them other than its sender, with equal chance.",
     on_request},
    {"traffic.load", "", "0.5", {},
     "Poisson arrivals with this share of the line rate, spread evenly over the flow's stations; "
     "or a list with each station's own."},
    {"traffic.period", "", "10 ms", time,
     "Instead of load: a frame arrives at each station once in this time."},
    {"traffic.jitter", "", "1 ms", time,
     "Each periodic frame is late by a uniform time up to this, or by a draw from a distribution. "
     "At most the period."},
    {"traffic.phase", "", "2 ms", time,
     "When in its period a frame is due, on a clock that all stations share: one time, or a list "
     "with each station's own. By default each is random, and results average over the phases."},
    {"traffic.on_time", "", "{exponential: 5 ms}", time,
     "How long the source stays on before it pauses for off_time. The gap to its next frame runs "
     "only while it is on, and load stays the long-run mean."},
    {"traffic.off_time", "", "{exponential: 45 ms}", time, "How long it then stays off."},
    {"traffic.replay", "", "arrivals.csv", {},
     "Instead of load: a capture or a table of arrivals, relative to the experiment file."},
    {"traffic.repeat", "", "1 s", time,
     "The time after which a replay starts again. By default its first frame follows its last "
     "after a mean gap."},
    {"traffic.saturated", "", "true", {},
     "Instead of load: with true, a new frame arrives as soon as the last has been sent."},
    {"traffic.message", "", "4", frames, "So many frames arrive together."},
    {"traffic.buffer", "", "16", frames,
     "So many of the flow's frames can wait at each station, and others are dropped. By default "
     "there is no limit. The share that is dropped is estimated as a rare event, with or without "
     "a deadline."},
    {"traffic.class", "async", "sync", one_of("async sync asynchronous synchronous"),
     "Synchronous frames are sent before asynchronous ones.", on_request},
    {"traffic.priority", "", "3", Takes::whole(0, Access::priorities - 1),
     "The rank of an asynchronous flow. The default is 0, and the highest goes first.", on_request},
    {"traffic.frame", "", "2560 bit", size,
     "The size of a frame, or a distribution of sizes, without ring.frame_overhead. Required."},
    {"traffic.deadline", "", "2 ms", time, "The flow's own deadlines, in place of the study's."},
    {"traffic.deadline_on", "", "delivery", deadline_on, "The flow's own deadline_on."},
    {"traffic.in_a_row", "", "3", in_a_row, "The flow's own in_a_row."},
    {"traffic.requirement", "", "1.0e-9", share, "The flow's own requirement."},
    {"traffic.target", "", "1.0e-9", share,
     "A miss probability. The run finds the smallest deadline that meets it for this flow."},
    {"deadline", "", "2 ttrt", time,
     "The longest wait that is no miss: one, a list, or {from: 1 ms, to: 3 ms, step: 0.25 ms}. "
     "One run answers them all.", "ring"},
    {"deadline_on", "", "delivery", deadline_on,
     "Until when a deadline runs: until the frame starts to be sent (wait, the default), or until "
     "its last bit reaches the destination (delivery).", "ring"},
    {"in_a_row", "", "3", in_a_row,
     "With 3, only a source's third successive miss counts, and its later ones. The default is 1.",
     "ring"},
    {"requirement", "", "1.0e-9", share,
     "The largest share of frames that may miss, for each flow with a deadline. Without any "
     "deadline, it is the share that buffers may drop. The run gives a verdict.", "ring"},
    {"by_station", "", "true", {}, "With true, each station gets a miss probability of its own.",
     "ring"},
    {"target", "", "1.0e-9", share,
     "A miss probability. The run finds the smallest deadline that meets it.", "ring"},
    {"percentiles", "", "[50, 99, 99.9]", {},
     "Percentiles of the wait, for all flows together and for each.", "ring"},
    {"find", "", "{largest: traffic.load, between: [0.05, 0.9]}", {},
     "Searches for the largest or smallest value of a key that meets the requirement.", "ring"},
    {"find.largest", "", "traffic.load", {}, "The dotted key whose largest value is wanted."},
    {"find.smallest", "", "traffic.buffer", {}, "Instead of largest: the key whose smallest value is wanted."},
    {"find.between", "", "[0.05, 0.9]", {},
     "The least and the most that the key may be, written as for that key. Required."},
    {"faults", "{}", "{token_loss: 5.0e-5, recovery: 1 ms}", {},
     "What goes wrong with tokens and frames.", "ring"},
    {"faults.token_loss", "0", "5.0e-5", chance, "The chance that a token pass loses the token."},
    {"faults.bit_error_rate", "0", "2.5e-10", chance,
     "The chance that a link corrupts a bit of a token or frame.", on_request},
    {"faults.frame_error", "0", "1.0e-6", chance,
     "The chance that a link corrupts a data frame.", on_request},
    {"faults.claim_error", "0", "1.0e-3", chance,
     "The chance that a link corrupts a frame that stations recover with.", on_request},
    {"faults.duplicate_token", "0", "1.0e-9", chance,
     "The chance that a token pass gives rise to a second token.", on_request},
    {"faults.holder_death", "0", "1.0e-12", chance,
     "The chance, for each token pass, that a station dies with the token.", on_request},
    {"faults.downtime", "100 ms", "100 ms", time,
     "How long such a station stays dead.", on_request},
    {"faults.script", "", "[{fault: token-loss, token: 3}]", {},
     "A list of faults at chosen moments, for fddisim trace.", on_request},
    {"faults.script.fault", "", "token-loss",
     one_of("token-loss duplicate-token holder-death frame-error claim-error break "
     "claim fail repair cut"), "The kind of fault. cut is the same as fail."},
    {"faults.script.at", "", "40 ms", time, "When it strikes."},
    {"faults.script.token", "", "3", Takes::whole(1, 1e12),
     "Instead of at: the number of a token pass."},
    {"faults.script.station", "", "2", {}, "The station at which it strikes."},
    {"faults.script.part", "", "fibre 2 -> 3", {}, "The part that fails or is repaired."},
    {"faults.script.for", "", "200 ms", time, "How long it lasts."},
    {"network", "", "{topology: dual-ring, stations: 7}", {},
     "The hardware whose reliability is studied, or on which the ring runs. Without a ring it may "
     "be a list of networks."},
    {"network.name", "", "backbone", {},
     "Its name in results. An unnamed network goes by its topology."},
    {"network.topology", "", "dual-ring",
     one_of("dual-ring dual-homing flbh simple-ring wrapping-ring bypass-ring drdt drrn graph"),
     "How its components are connected. Required."},
    {"network.stations", "", "7", {}, "The stations of a dual ring.", "dual-ring"},
    {"network.pairs", "1", "3", Takes::whole(1, limits::concentrator_pairs),
     "The pairs of concentrators.", "dual-homing"},
    {"network.stations_per_pair", "", "7", {},
     "The stations that each pair serves.", "dual-homing"},
    {"network.policy", "priority", "priority", one_of("priority free published"),
     "How a station chooses between its two concentrators.", "dual-homing"},
    {"network.nodes", "", "9", {},
     "How many nodes the network has.", "flbh simple-ring wrapping-ring bypass-ring"},
    {"network.hop", "auto", "3", {},
     "How far the backward links go. auto is the square root of nodes.", "flbh"},
    {"network.scheme", "exact", "approx", one_of("exact approx worst best"),
     "How the chance is found that each further link failure is fatal.", "flbh"},
    {"network.coverage", "0.9", "0.9", {},
     "The chance that a bypass ring bypasses a dead node. For flbh, it describes the bypass ring "
     "to compare with.", "bypass-ring flbh"},
    {"network.min_alive", "auto", "5", {},
     "The fewest working nodes that a bypass ring needs. auto is more than half.",
     "bypass-ring flbh"},
    {"network.kind", "", "II", one_of("I II III SR UDLR"),
     "How the nodes of one stage are wired to later stages.", "drdt"},
    {"network.stages", "", "10", {}, "How many stages the ring has.", "drdt"},
    {"network.weights", "equal", "[3, 2, 1]", {},
     "How much each of the stages 2, 3, ... counts as a destination. They need not add up to 1.",
     "drdt"},
    {"network.most_paths", "32", "1000", Takes::whole(0, limits::listed_paths),
     "A stage's minimal path sets are listed if there are no more than this.", "drdt"},
    {"network.modules", "", "4", {}, "How many modules, of two nodes each, the ring has.", "drrn"},
    {"network.criterion", "relay", "relay", one_of("relay source published"),
     "When the ring counts as working.", "drrn"},
    {"network.live_modules", "all", "[1, 3-4]", {},
     "For criterion relay: the modules that have a live station.", "drrn"},
    {"network.file", "", "backbone.gml", {},
     "A graph in GML, GraphML or CSV, relative to the experiment file.", "graph"},
    {"network.directed", "auto", "true", {},
     "Whether its links are one-way. auto follows the file; a CSV file is undirected.", "graph"},
    {"network.terminals", "all", "[Cork, Galway]", {},
     "The nodes that must all reach one another, by label or id.", "graph"},
    {"network.source", "", "Cork", {},
     "A node that must reach the terminals, with no need for a way back.", "graph"},
    {"network.components", "", "{link: {mtbf: 5 y}}", {},
     "Figures for this network alone. They replace those of the same kind in components."},
    {"size", "", "8", {},
     "The stations, nodes, stages or modules of every network that does not give its own. Sweep "
     "it to compare networks over size.", "network"},
    {"components", "", "{fibre: {failure_rate: 0.001 /h}}", {},
     "For each kind of component, a failure_rate, mtbf, reliability or unreliability. Kinds that "
     "are not named never fail."},
    {"times", "", "[5 h, 10 h, 50 h]", Takes::quantity(dimension::lifetime),
     "When the reliability is wanted: one time, a list, or {from: 0 h, to: 100 h, step: 10 h}.",
     "network"},
    {"repair_rate", "", "1 /h", Takes::quantity(dimension::frequency),
     "How fast a component is repaired. It adds the availability."},
    {"repairers", "one", "each", one_of("one each"),
     "One repairer for the whole network, or one for each component. Under a ring, it is always "
     "each.", "network"},
    {"estimator", "{}", "{precision: 0.01}", {},
     "How the figures are estimated, and when to stop."},
    {"estimator.method", "auto", "auto", any_of(method_names), method_help(), "ring"},
    {"estimator.engine", "auto", "auto", any_of(engine_names),
     "event runs any ring. vector runs many at once, for a protocol that has it and traffic "
     "without phases, bursts, replays, messages and buffers. auto takes the faster.", "ring"},
    {"estimator.affected_passes", "auto", "1000", Takes::whole(1, most_affected_passes),
     "How many token passes a loss disturbs. auto finds it by a pilot run. With method auto, a "
     "number is only the least to try." + used_by("affected_passes"), "ring"},
    {"estimator.precision", "0.1", "0.1",
     Takes::number(1e-9, 1, "above 0 and up to 1, or a percentage"),
     "The half-width of the interval to reach, as a share of the estimate. With a requirement the "
     "default is auto: the run stops as soon as its verdicts are sure."},
    {"estimator.confidence", "0.9", "0.9",
     Takes::number(0.5, 1 - 1e-9, "from 0.5 to below 1, or a percentage"),
     "The confidence level of every interval."},
    {"estimator.floor", "1.0e-15", "1.0e-12",
     Takes::number(0, chance.range->most, "from 0 to below 1; 0 turns it off"),
     "A miss or overflow probability whose upper limit is below this is negligible, and needs no "
     "more work. At most the target.", "ring"},
    {"estimator.max_time", "60 s", "60 s", time,
     "The wall-clock budget of one point, pilot runs included. It is kept to within about a "
     "second or 5 %."},
    {"estimator.passes", "", "1.0e+9", Takes::whole(1, 1e18),
     "Run about this many token passes instead of stopping on precision.", "ring"},
    {"estimator.extrapolate", "", "[1.0e-8, 1.0e-6]", chance,
     "Further values of token_loss to answer from the same run." + used_by("extrapolate"), "ring"},
    {"estimator.validate", "false", "true", {},
     "With true, the two streams are held against a sorted direct run."
     + used_by("validate"), "ring"},
    {"estimator.max_memory", "512 MB", "2 GB", Takes::quantity(dimension::memory),
     "The exact engine gives up beyond this.", "network"},
    {"estimator.cross_check", "true", "false", {},
     "With false, the simulation is skipped wherever there is a formula.", "network"},
    {"seed", "1", "1", {}, "A whole number that fixes all random numbers."},
    {"sweep", "", "{traffic.load: [0.25, 0.5]}", {},
     "Dotted keys, each with a list of values. Every combination is a point, and the last key "
     "varies fastest."},
  };
  // clang-format on
}

/// Adds a protocol's row to the common key that it names.
void share_key(Key& key, const Key& row, std::string_view protocol) {
  if (key.only == on_request) {
    key.only = protocol;
  } else if (!key.only.empty() && key.only != "ring") {
    key.only += fmt::format(" {}", protocol);
  }
  key.help += (row.help.empty() ? "" : " ") + row.help;
  key.takes.words += (row.takes.words.empty() ? "" : " ") + row.takes.words;
}

void add_keys(const Protocol& protocol, std::vector<Key>& table) {
  std::string previous;
  for (const Key& row : protocol.keys) {
    for (const std::string& path : words_in(row.path)) {
      if (const auto known = std::ranges::find(table, path, &Key::path); known != table.end()) {
        share_key(*known, row, protocol.name);
      } else {
        const std::string section = path.substr(0, path.rfind('.') + 1);
        const auto before = std::find_if(table.rbegin(), table.rend(), [&](const Key& key) {
          return previous.starts_with(section) ? key.path == previous
                                               : key.path.starts_with(section);
        });
        table.insert(before.base(), row)->only = protocol.name;
      }
      previous = path;
    }
  }
}

}  // namespace

Takes Takes::whole(double least, double most) {
  return {nullptr, Range{least, most, true, fmt::format("from {:.0f} to {:.0f}", least, most)}};
}

Takes Takes::chance() { return number(0, std::nextafter(1.0, 0.0), "from 0 to below 1"); }

const Protocol& protocol_for(std::string_view topology) {
  return *std::ranges::max_element(protocols(), {}, [&](const Protocol& own) {
    return std::pair(std::ranges::count(own.topologies, topology) > 0, !own.topologies.empty());
  });
}

std::span<const Key> key_table() {
  static const std::vector<Key> table = [] {
    std::vector<Key> keys = common_keys();
    for (const Protocol& protocol : protocols()) {
      add_keys(protocol, keys);
    }
    std::erase_if(keys, [](const Key& key) { return key.only == on_request; });
    return keys;
  }();
  return table;
}

}  // namespace fddisim::config
