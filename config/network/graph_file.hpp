#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "config/field.hpp"
#include "models/network/life.hpp"
#include "models/network/topology.hpp"

namespace fddisim::config {

class RawGraph;

/// A checked graph from a file in GML, GraphML or CSV. Everything here throws InputError.
class GraphFile {
 public:
  /// The format goes by the content. `directed` overrides what the file says.
  GraphFile(std::string bytes, const std::string& name, std::optional<bool> directed = {});

  [[nodiscard]] const std::shared_ptr<const network::Graph::Map>& map() const { return map_; }

  /// The vertex that a field names, by label or else by id.
  [[nodiscard]] network::Vertex vertex_named(const Field& field) const;

  /// By kind, as in Graph::kinds(), and by component: the file's own figure, if it has one.
  [[nodiscard]] const std::vector<std::vector<std::optional<network::Life>>>& lives() const {
    return lives_;
  }

  /// Warnings of what may be a mistake in the file.
  [[nodiscard]] const std::vector<std::string>& doubts() const { return doubts_; }

 private:
  /// The nodes' names for the user. It also fills the tables for finding a node.
  std::vector<std::string> name_nodes(RawGraph& raw);

  std::string name_;
  std::shared_ptr<const network::Graph::Map> map_;
  std::map<std::string, network::Vertex> ids_;
  std::multimap<std::string, network::Vertex> labels_;
  /// The labels and ids that tidy_name() changes, in their tidy spelling.
  std::multimap<std::string, network::Vertex> tidied_;
  std::vector<std::vector<std::optional<network::Life>>> lives_;
  std::vector<std::string> doubts_;
};

}  // namespace fddisim::config
