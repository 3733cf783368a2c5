#pragma once

#include <span>
#include <string>
#include <string_view>

#include "config/node.hpp"

namespace fddisim::config {

/// An entry of the key table: the one list of what an experiment file may say.
struct Key {
  /// Dotted. A key that others start with is a section.
  std::string_view path;
  /// In YAML; empty if the key has no default.
  std::string_view fallback;
  /// In YAML.
  std::string_view example;
  /// Where the key may be used, if not wherever its section may: a kind of study ("ring" or
  /// "network"), or some protocols or topologies with spaces between them. Elsewhere it is an
  /// error and has no default.
  std::string_view only = {};
};

std::span<const Key> key_table();

/// A line that sets the key, such as "load: 0.5".
std::string example_of(std::string_view path);

/// Throws InputError for a key that the table lacks, naming the nearest one that it has, and for a
/// section that is not a map.
void check_keys(const Node& root);

/// Throws InputError for a key that belongs to another kind of study, protocol or topology. Call it
/// once the protocol or the topologies are known to be valid.
void check_scope(const Node& root);

/// Whether the file has `network` in place of `ring`.
bool is_reliability_study(const Node& root);

/// Adds the defaults of the missing and removed keys, and puts keys in the table's order. The keys
/// must have been checked. A protocol or topology that is swept brings no defaults.
void add_defaults(Node& root);

}  // namespace fddisim::config
