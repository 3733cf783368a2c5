#include "config/ring/hardware_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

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

std::vector<network::Kind> part_kinds(const Hardware& hardware) {
  std::vector<network::Kind> kinds = kinds_of(hardware.topology);
  kinds.push_back({"station", static_cast<std::size_t>(hardware.stations)});
  return kinds;
}

void read_part_lives(const Field& root, Hardware& hardware) {
  const std::optional<Field> network = root.find("network");
  std::map<std::string, Field> figures =
      figures_in(network ? network->find("components") : std::nullopt);
  figures.merge(figures_in(root.find("components")));
  std::set<std::string_view> known;
  for (const network::Kind& kind : part_kinds(hardware)) {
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

/// Refuses failures and repairs so frequent that they would leave no time for a token pass between
/// them.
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

void require_two_stations(const Field& root, int stations) {
  if (stations < 2) {
    root["ring"]["stations"].expected("at least 2, so that a frame has somewhere to go");
  }
}

void check_topology(const Field& section, const Protocol& protocol) {
  if (section.is_list()) {
    section.fail(
        "a ring runs on one network; to compare several, list them under sweep: {network: [...]}");
  }
  check_topology_name(section);
  const std::string topology = section["topology"].word();
  const auto runs_on_it = [&](const Protocol& own) {
    return std::ranges::count(own.topologies, topology) > 0;
  };
  if (const Protocol& other = protocol_for(topology); !runs_on_it(protocol)) {
    section["topology"].fail(
        fmt::format("the {} protocol runs only on {}; use {}, or {}", protocol.name,
                    fmt::join(protocol.topologies, " and "),
                    protocol.topologies.size() > 1 ? "one of those" : "that",
                    runs_on_it(other) ? fmt::format("protocol: {}", other.name)
                                      : "remove ring and traffic to study its reliability alone"));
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

void check_network(const Field& root, const Protocol& protocol) {
  const std::optional<Field> network = root.find("network");
  for (const std::string_view key : {"network", "components", "repair_rate", "repairers"}) {
    const std::optional<Field> field = root.find(key);
    if (field && protocol.topologies.empty()) {
      refuse_key(
          *field,
          fmt::format(
              "the protocol {} has no hardware model, so {} does not apply; remove it, or leave "
              "out ring.protocol to get the one that runs on the network",
              protocol.name, key));
    }
    if (field && !network) {
      refuse_key(*field,
                 fmt::format("{} needs a network; add, for example: network: {{topology: {}}}", key,
                             protocol.topologies.front()));
    }
  }
  if (network) {
    check_topology(*network, protocol);
  }
}

std::optional<network::Topology> read_ring_topology(const Field& root, int stations) {
  if (!root.find("network")) {
    return {};
  }
  require_two_stations(root, stations);
  const Field section = root["network"];
  GraphCache no_files({});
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

std::shared_ptr<const Hardware> read_hardware(const Field& root, int stations,
                                              network::Topology topology) {
  require_two_stations(root, stations);
  if (const std::optional<Field> repairers = root.find("repairers");
      repairers && !repairers->is("each")) {
    repairers->fail(
        "under a running ring, every part is repaired on its own; use each, or remove this");
  }
  Hardware hardware{std::move(topology), stations, {}, {}};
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

Part read_part(const Field& field, const Hardware& hardware) {
  const std::string wanted = squeezed(field.text("the name of a part"));
  std::vector<std::string> ranges;
  Part part = 0;
  for (const network::Kind& kind : part_kinds(hardware)) {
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
