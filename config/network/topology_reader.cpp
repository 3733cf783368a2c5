#include "config/network/topology_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "config/limits.hpp"
#include "config/network/life_reader.hpp"
#include "config/network_limits.hpp"
#include "config/stations.hpp"
#include "config/text_file.hpp"

namespace fddisim::config {
namespace {

/// What each topology is read from.
struct Section {
  const Field& keys;
  const std::optional<Field>& size;
  GraphCache& graphs;

  [[nodiscard]] Field size_or(std::string_view key) const {
    return size && !keys.find(key) ? *size : keys[key];
  }
  [[nodiscard]] std::size_t count(std::string_view key, std::size_t least, std::size_t most) const {
    return size_or(key).whole(least, most);
  }
};

ReadTopology read_dual_ring(const Section& section) {
  return {network::DualRing{section.count("stations", 2, limits::network_nodes)}};
}

ReadTopology read_dual_homing(const Section& section) {
  const std::size_t pairs = section.keys["pairs"].whole();
  const bool all_stations = section.size && !section.keys.find("stations_per_pair");
  std::size_t stations =
      section.count("stations_per_pair", 1, limits::network_nodes / (all_stations ? 1 : pairs));
  if (all_stations && stations % pairs != 0) {
    section.size->fail(
        fmt::format("{} stations cannot be shared evenly by {} pairs; use a multiple of {}",
                    stations, pairs, pairs));
  }
  stations /= all_stations ? pairs : 1;
  using Policy = network::DualHoming::Policy;
  const std::string policy = section.keys["policy"].word();
  return {network::DualHoming{pairs, stations, policy == "free" ? Policy::free : Policy::priority},
          {policy == "published"}};
}

network::BypassRing read_bypasses(const Field& keys, std::size_t nodes) {
  const Field min_alive = keys["min_alive"];
  return {{nodes},
          read_up_and_down(keys["coverage"]),
          min_alive.is("auto") ? nodes / 2 + 1 : min_alive.whole(1, nodes)};
}

ReadTopology read_flbh(const Section& section) {
  const std::size_t nodes = section.count("nodes", 3, limits::flbh_nodes);
  const auto root = static_cast<std::size_t>(std::lround(std::sqrt(nodes)));
  const Field given = section.keys["hop"];
  if (given.is("auto") && root * root != nodes) {
    section.size_or("nodes").fail(
        fmt::format("{} is not a square, so network.hop has no default; add, for example: hop: {}",
                    nodes, root));
  }
  const std::size_t hop = given.is("auto") ? root : given.whole(1, nodes - 1);
  const auto scheme = static_cast<reliability::FlbhScheme>(
      section.keys["scheme"].choice(reliability::scheme_names));
  if (scheme != reliability::FlbhScheme::exact && hop * hop != nodes) {
    section.keys["scheme"].fail(
        fmt::format("this scheme holds only where nodes is the square of hop, but {} is not {} "
                    "squared; use scheme: exact",
                    nodes, hop));
  }
  return {network::Flbh{nodes, hop}, {false, scheme, read_bypasses(section.keys, nodes)}};
}

template <class Ring>
ReadTopology read_loop(const Section& section) {
  return {Ring{{section.count("nodes", 2, limits::network_nodes)}}};
}

ReadTopology read_bypass_ring(const Section& section) {
  return {read_bypasses(section.keys, section.count("nodes", 2, limits::bypass_nodes))};
}

std::vector<double> read_weights(const Field& field, std::size_t stages) {
  std::vector<double> weights(stages, 1);
  weights.front() = 0;
  if (!field.is("equal")) {
    if (!field.is_list() || field.node().children.size() != stages - 1) {
      field.fail(fmt::format("expected 'equal', or a list of {} weights, for the stages 2 to {}",
                             stages - 1, stages));
    }
    std::ranges::transform(field.items(), weights.begin() + 1, [](const Field& item) {
      return item.number(0, 1e100, "that is not negative");
    });
  }
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  if (total == 0) {
    field.fail("every weight is 0; make one positive");
  }
  for (double& weight : weights) {
    weight /= total;
  }
  return weights;
}

ReadTopology read_drdt(const Section& section) {
  ReadTopology read{network::Drdt{
      static_cast<network::Drdt::Wiring>(section.keys["kind"].choice(network::Drdt::wiring_names)),
      read_weights(section.keys["weights"], section.count("stages", 2, limits::stages))}};
  read.options.most_paths = section.keys["most_paths"].whole();
  return read;
}

ReadTopology read_drrn(const Section& section) {
  const std::string criterion = section.keys["criterion"].word();
  const std::size_t modules = section.count("modules", 2, limits::modules);
  const Field live = section.keys["live_modules"];
  network::Drrn drrn{std::vector<bool>(modules)};
  if (criterion == "relay") {
    for (const int module : read_stations(live, static_cast<int>(modules))) {
      drrn.relays[static_cast<std::size_t>(module)] = true;
    }
  } else if (!live.is("all")) {
    live.fail("only criterion: relay has live stations along the ring; use that, or remove this");
  }
  return {std::move(drrn), {criterion == "published"}};
}

ReadTopology read_graph(const Section& section) {
  const GraphFile& file = section.graphs.graph_of(section.keys);
  network::Graph graph{file.map(), {}};
  if (const std::optional<Field> source = section.keys.find("source")) {
    graph.source = file.vertex_named(*source);
  }
  const Field terminals = section.keys["terminals"];
  std::vector<bool> chosen(graph.map->nodes.size(), terminals.is("all"));
  for (const Field& item : terminals.is("all") ? std::vector<Field>{} : terminals.items()) {
    const network::Vertex vertex = file.vertex_named(item);
    if (chosen[vertex]) {
      item.fail(fmt::format("the node {} is named twice; name it once",
                            quoted(graph.map->nodes[vertex])));
    }
    chosen[vertex] = true;
  }
  for (network::Vertex vertex = 0; vertex < chosen.size(); ++vertex) {
    if (chosen[vertex] && graph.source != vertex) {
      graph.terminals.push_back(vertex);
    }
  }
  if (graph.terminals.size() < (graph.source ? 1U : 2U)) {
    terminals.fail("one node has nothing to reach; name at least two, or write: terminals: all");
  }
  return {std::move(graph)};
}

using Reader = ReadTopology (*)(const Section&);

Reader reader_for(const Field& keys) {
  using namespace network;
  constexpr std::array names = {DualRing::name,   DualHoming::name,   Flbh::name,
                                SimpleRing::name, WrappingRing::name, BypassRing::name,
                                Drdt::name,       Drrn::name,         Graph::name};

  constexpr std::array<Reader, names.size()> readers = {read_dual_ring,
                                                        read_dual_homing,
                                                        read_flbh,
                                                        read_loop<SimpleRing>,
                                                        read_loop<WrappingRing>,
                                                        read_bypass_ring,
                                                        read_drdt,
                                                        read_drrn,
                                                        read_graph};
  return readers.at(keys["topology"].choice(names));
}

}  // namespace

const GraphFile& GraphCache::graph_of(const Field& section) {
  const Field file = section["file"];
  const Field directed = section["directed"];
  const std::pair key(path_beside(experiment_, file.text("the name of a file")),
                      directed.is("auto") ? std::nullopt : std::optional(directed.truth()));
  if (!graphs_.contains(key)) {
    std::string bytes;
    try {
      bytes = read_file(key.first, limits::data_file_bytes);
    } catch (const InputError& error) {
      file.fail(error.what());
    }
    graphs_.try_emplace(key, std::move(bytes), key.first, key.second);
  }
  return graphs_.at(key);
}

std::vector<std::string> GraphCache::paths() const {
  std::vector<std::string> paths;
  paths.reserve(graphs_.size());
  for (const auto& [key, graph] : graphs_) {
    paths.push_back(key.first);
  }
  return paths;
}

void check_topology_name(const Field& section) { reader_for(section); }

ReadTopology read_topology(const Field& section, const std::optional<Field>& size,
                           GraphCache& graphs) {
  return reader_for(section)({section, size, graphs});
}

}  // namespace fddisim::config
