#pragma once

#include <map>
#include <optional>
#include <string>

#include "analysis/reliability/study/study.hpp"
#include "config/network/graph_file.hpp"

namespace fddisim::config {

/// The graph files of a study, each read once.
class GraphCache {
 public:
  /// Graph files are found relative to the `experiment` file.
  explicit GraphCache(std::string experiment) : experiment_(std::move(experiment)) {}

  /// The file that a network's section names.
  const GraphFile& graph_of(const Field& section);
  [[nodiscard]] std::vector<std::string> paths() const;

 private:
  std::string experiment_;
  std::map<std::pair<std::string, std::optional<bool>>, GraphFile> graphs_;
};

struct ReadTopology {
  network::Topology topology;
  reliability::TopologyOptions options = {};
};

/// Fails unless a network's section names a known topology.
void check_topology_name(const Field& section);

/// Reads a network's section. `size` stands in for the count of stations or nodes if the section
/// lacks it.
ReadTopology read_topology(const Field& section, const std::optional<Field>& size,
                           GraphCache& graphs);

}  // namespace fddisim::config
