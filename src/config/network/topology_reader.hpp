#pragma once

#include <map>
#include <optional>
#include <string>

#include "analysis/reliability/study.hpp"
#include "config/network/graph_file.hpp"

namespace fddisim::config {

/// The graph files of a study, each read once.
class GraphShelf {
 public:
  /// Files are relative to this one.
  explicit GraphShelf(std::string experiment) : experiment_(std::move(experiment)) {}

  /// The file that a network's section names.
  const GraphFile& graph_of(const Field& section);
  [[nodiscard]] std::vector<std::string> paths() const;

 private:
  std::string experiment_;
  std::map<std::pair<std::string, std::optional<bool>>, GraphFile> graphs_;
};

struct ReadTopology {
  network::Topology topology;
  reliability::Options options = {};
};

/// Fails unless a network's section names a known topology.
void check_topology_name(const Field& section);

/// `size` stands in for the count that the section lacks.
ReadTopology read_topology(const Field& section, const std::optional<Field>& size,
                           GraphShelf& shelf);

}  // namespace fddisim::config
