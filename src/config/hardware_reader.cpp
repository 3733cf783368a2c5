#include "config/hardware_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/wording.hpp"
#include "config/limits.hpp"
#include "config/network/life_reader.hpp"
#include "config/network/topology_reader.hpp"

namespace fddisim::config {
namespace {

[[noreturn]] void refuse_key(const Field& field, std::string_view cause) {
  throw InputError(field.node().key_place, cause);
}

void check_protocol(const Field& section, bool drrn) {
  const Field topology = section["topology"];
  if (drrn && !topology.is("drrn")) {
    topology.fail(
        "the drrn protocol runs only on topology: drrn; use that, or protocol: timed-token");
  }
  if (!drrn && !topology.is("dual-ring") && !topology.is("dual-homing")) {
    topology.fail(fmt::format(
        "the timed-token protocol runs only on dual-ring and dual-homing; use one of those, or {}",
        topology.is("drrn") ? "protocol: drrn"
                            : "remove ring and traffic to study its reliability alone"));
  }
  if (topology.is("dual-homing") && !section["policy"].is("priority")) {
    section["policy"].fail("a real station always prefers its primary; use policy: priority");
  }
  if (drrn && (!section["criterion"].is("relay") || !section["live_modules"].is("all"))) {
    section.fail(
        "the ring's stations decide which modules relay; remove criterion and live_modules");
  }
}

network::Topology read_ring_topology(const Field& root, int stations, bool drrn) {
  const Field section = root["network"];
  if (section.is_list()) {
    section.fail(
        "a ring runs on one network; to compare several, list them under sweep: {network: [...]}");
  }
  check_topology_name(section);
  check_protocol(section, drrn);
  GraphShelf no_files({});
  network::Topology topology = read_topology(section, root["ring"]["stations"], no_files).topology;
  const auto wanted = static_cast<std::size_t>(stations);
  if (const auto* ring = std::get_if<network::DualRing>(&topology);
      ring != nullptr && ring->stations != wanted) {
    section["stations"].fail(
        fmt::format("ring.stations is {}, but the network has {}; make them equal, or remove this",
                    stations, ring->stations));
  }
  if (const auto* homing = std::get_if<network::DualHoming>(&topology);
      homing != nullptr && homing->stations() != wanted) {
    section["stations_per_pair"].fail(
        fmt::format("ring.stations is {}, but {} pairs with {} stations each have {}; make them "
                    "equal, or remove this",
                    stations, homing->pairs, homing->stations_per_pair, homing->stations()));
  }
  return topology;
}

void read_part_lives(const Field& root, Hardware& hardware) {
  std::vector<network::Kind> kinds = kinds_of(hardware.topology);
  kinds.push_back({"station", static_cast<std::size_t>(hardware.stations)});
  const std::optional<Field> network = root.find("network");
  std::map<std::string, Field> figures =
      figures_in(network ? network->find("components") : std::nullopt);
  figures.merge(figures_in(root.find("components")));
  std::set<std::string_view> known;
  for (const network::Kind& kind : kinds) {
    known.insert(kind.name);
    const auto given = figures.find(std::string(kind.name));
    const std::vector<network::Life> lives =
        given != figures.end() ? read_lives(given->second, kind) : std::vector<network::Life>(1);
    for (std::size_t index = 0; index < kind.count; ++index) {
      hardware.lives.push_back(lives[lives.size() == 1 ? 0 : index]);
      if (hardware.lives.back().at_start.down > 0 && root.find("repair_rate")) {
        given->second.fail("repair needs rates of failure; give a failure_rate or an mtbf");
      }
    }
  }
  for (const auto& [name, field] : figures) {
    if (!known.contains(name)) {
      refuse_key(field, "components: " + unknown_kind(name, known));
    }
  }
}

/// Faster changes than this would leave no time for a token pass between them.
void check_pace_of_changes(const Field& root, const Hardware& hardware) {
  constexpr double most_per_second = 1e4;
  for (Part part = 0; part < hardware.lives.size(); ++part) {
    if (std::max(hardware.rate_of_change(part, false), hardware.rate_of_change(part, true)) >
        most_per_second) {
      root["network"].fail(
          fmt::format("{} would fail or be repaired more than {} times a second; lower the rate",
                      hardware.name_of(part), most_per_second));
    }
  }
}

std::string squeezed(std::string_view name) {
  std::string text = lower_case(name);
  std::erase_if(text, [](char letter) { return letter == ' ' || letter == '_' || letter == '>'; });
  return text;
}

}  // namespace

Ticks delay_of(double km, const Field& field) {
  if (km * delay_of_a_km > limits::longest_time / limits::stations) {
    field.fail(fmt::format("a link's delay exceeds {}; make it shorter",
                           duration_text(limits::longest_time / limits::stations)));
  }
  return nearest_tick(km * delay_of_a_km);
}

std::shared_ptr<const Hardware> read_hardware(const Field& root, int stations, bool drrn) {
  const bool described = root.find("network").has_value();
  for (const std::string_view key : {"components", "repair_rate", "repairers"}) {
    if (const std::optional<Field> field = root.find(key); field && !described) {
      refuse_key(*field,
                 fmt::format("{} needs a network; add, for example: network: {{topology: {}}}", key,
                             drrn ? "drrn" : "dual-ring"));
    }
  }
  if (!described && !drrn) {
    return nullptr;
  }
  if (stations < 2) {
    root["ring"]["stations"].expected("at least 2, so that a frame has somewhere to go");
  }
  if (const std::optional<Field> repairers = root.find("repairers");
      repairers && !repairers->is("each")) {
    repairers->fail(
        "under a running ring, every part is repaired on its own; use each, or remove this");
  }
  Hardware hardware{described
                        ? read_ring_topology(root, stations, drrn)
                        : network::Drrn{std::vector<bool>(static_cast<std::size_t>(stations))},
                    stations,
                    {},
                    {}};
  if (auto* own = std::get_if<network::Drrn>(&hardware.topology)) {
    own->relays.assign(own->modules(), false);
    for (std::size_t station = 0; station < static_cast<std::size_t>(stations); ++station) {
      own->relays[station * own->modules() / static_cast<std::size_t>(stations)] = true;
    }
  }
  read_part_lives(root, hardware);
  if (const std::optional<Field> rate = root.find("repair_rate")) {
    hardware.repair = read_rate(*rate);
  }
  check_pace_of_changes(root, hardware);
  if (const std::optional<Field> rates = root["estimator"].find("extrapolate");
      rates && hardware.can_fail()) {
    rates->fail("a study with failing hardware cannot extrapolate; use sweep");
  }
  if (const std::optional<Field> passes = root["estimator"].find("passes");
      passes && hardware.can_fail()) {
    passes->fail("a study with failing hardware stops on precision or max_time; remove this");
  }
  return std::make_shared<const Hardware>(std::move(hardware));
}

void refuse_hardware(const Field& root) {
  for (const std::string_view key : {"network", "components", "repair_rate", "repairers"}) {
    if (const std::optional<Field> field = root.find(key)) {
      refuse_key(*field, fmt::format("a polling ring has no hardware, so {} does not apply; use "
                                     "protocol: timed-token or drrn, or remove it",
                                     key));
    }
  }
}

Part read_part(const Field& field, const Hardware& hardware) {
  const std::string wanted = squeezed(field.text("the name of a part"));
  std::vector<std::string> ranges;
  std::vector<network::Kind> kinds = kinds_of(hardware.topology);
  kinds.push_back({"station", static_cast<std::size_t>(hardware.stations)});
  Part part = 0;
  for (const network::Kind& kind : kinds) {
    ranges.push_back(fmt::format("'{}' to '{}'", hardware.name_of(part),
                                 hardware.name_of(part + kind.count - 1)));
    for (const Part end = part + kind.count; part < end; ++part) {
      if (squeezed(hardware.name_of(part)) == wanted) {
        return part;
      }
    }
  }
  field.fail(fmt::format("this network has no {}; its parts are {}", quoted(field.text()),
                         fmt::join(ranges, ", ")));
}

}  // namespace fddisim::config
