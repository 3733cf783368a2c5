#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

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
  /// If its value is one of some words: those, with spaces between them. Editors offer them.
  std::string_view words = {};
};

std::span<const Key> key_table();

/// The keys of a section, or with "" those at the top level.
std::vector<const Key*> keys_in(std::string_view section);
/// The last part of a dotted path.
std::string_view name_in(std::string_view path);
/// Whether the section may also be a list of maps with its keys.
bool may_be_list(std::string_view section);

/// Sentences on where a key applies, on its default, and on what it may be.
std::string summary_of(const Key& key);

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

/// Takes out the keys that are at their defaults, and sorts the rest by name. What is left does
/// not change when the table gains a key. Keys that the table lacks stay.
void remove_defaults(Node& root);

}  // namespace fddisim::config
