#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <optional>
#include <utility>
#include "analysis/wording.hpp"
#include "config/dimensions.hpp"
#include "config/node.hpp"

namespace fddisim::config {

/// The values that a key takes. The reader, its messages, the schema and the manual all use this.
struct Takes {
  struct Range {
    double least;
    double most;
    bool whole;
    /// The range in words, such as "from 0 to below 1".
    std::string text;
  };

  /// For a quantity with a unit.
  const Dimension* dimension = nullptr;
  /// For a plain number whose limits do not depend on other keys.
  std::optional<Range> range = {};
  /// For a choice: its words, with spaces between them.
  std::string words = {};

  static Takes quantity(const Dimension& dimension) { return {&dimension}; }
  static Takes number(double least, double most, std::string text) {
    return {nullptr, Range{least, most, false, std::move(text)}};
  }
  static Takes whole(double least, double most);
  /// The probability of something that must not be certain.
  static Takes chance();
  static Takes one_of(std::string words) { return {nullptr, {}, std::move(words)}; }
};

/// An entry of the key table: the one list of what an experiment file may say.
struct Key {
  /// The dotted path, such as "ring.rate". A key that others start with is a section.
  std::string_view path;
  /// The default, in YAML; empty if there is none.
  std::string_view fallback = {};
  /// A value in YAML, which errors show as the fix.
  std::string_view example = {};
  Takes takes = {};
  /// What it means, in whole sentences.
  std::string help = {};
  /// Where the key may be used, if not wherever its section may: a kind of study ("ring" or
  /// "network"), or some protocols or topologies with spaces between them. Elsewhere it is an
  /// error and has no default.
  std::string only = {};
};

/// The common keys (key_table.cpp), merged with those of each protocol.
std::span<const Key> key_table();

/// The entry for a path; null if the table has no such key.
const Key* key_at(std::string_view path);

/// The keys of a section, or with "" those at the top level.
std::vector<const Key*> keys_in(std::string_view section);
/// The last part of a dotted path.
std::string_view name_in(std::string_view path);
/// Whether the section may also be a list of maps with its keys.
bool may_be_list(std::string_view section);

/// What a key takes, such as "a length in m, km"; empty if only its help says so.
std::string values_of(const Key& key);

/// A key's help, and sentences on what it takes, its default, and where it applies.
std::string summary_of(const Key& key);

/// A line that sets the key, such as "load: 0.5".
std::string example_of(std::string_view path);

/// Throws InputError for a key that the table lacks, naming the nearest one that it has, and for a
/// section that is not a map.
void check_keys(const Node& root);

/// Throws InputError for a key that belongs to another kind of study, protocol or topology. Call it
/// once the protocol or the topologies are known to be valid. It lets the keys in `spared` pass.
void check_scope(const Node& root, std::span<const std::string_view> spared = {});

/// Whether the file has `network` in place of `ring`.
bool is_reliability_study(const Node& root);

/// Adds the defaults of the missing and removed keys, and puts keys in the table's order. The keys
/// must have been checked. A protocol or topology that is swept brings no defaults.
void add_defaults(Node& root);

/// Takes out the keys that are at their defaults, and sorts the rest by name. What is left does
/// not change when the table gains a key. Keys that the table lacks stay.
void remove_defaults(Node& root);

}  // namespace fddisim::config
