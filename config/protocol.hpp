#pragma once

#include <string_view>
#include <vector>
#include "analysis/run/selftest.hpp"
#include "config/capture_fitter.hpp"
#include "config/field.hpp"
#include "config/keys.hpp"

namespace fddisim::config {

/// A commented experiment file that `init` prints. It runs as it is, in seconds.
struct Starter {
  /// The words that name it, with spaces between them. `ring` is the default.
  std::string_view kinds;
  std::string_view text;
};

/// One value of `ring.protocol`. The folder protocols/NAME defines `Protocol NAME_protocol()`, and
/// the build lists those in `protocols()`.
struct Protocol {
  std::string_view name;
  /// Its own keys, and rows that name common ones. Such a row has only a path, or several with
  /// spaces between them. It asks for a common key that applies only on request, and adds its help
  /// and its words to that key's. A default in it replaces the key's for this protocol. In the
  /// table, an own key follows the row before it if that is in the same section, and otherwise ends
  /// its section.
  std::vector<Key> keys;
  /// Reads `ring`, `traffic` and `faults`, and throws InputError. `point` has its settings already,
  /// and `read_traffic` adds to it.
  RingPtr (*read)(const Field& root, Point& point);
  /// The values of `network.topology` that it runs on. Without any, a network is refused.
  std::vector<std::string_view> topologies = {};
  /// Keys of other protocols that `read` refuses itself, to say what to do instead.
  std::vector<std::string_view> explains = {};
  /// For `selftest`; may be null.
  std::vector<SolvedCase> (*solved_cases)() = nullptr;
  std::vector<Starter> starters = {};
  /// For `fit`; by default the protocol reads no captures.
  CaptureFitter fitter = {};
};

/// The protocols of this build. The first is the default.
const std::vector<Protocol>& protocols();

/// The first protocol that runs on a topology. Failing that, the first that runs on any, and then
/// the default.
const Protocol& protocol_for(std::string_view topology);

}  // namespace fddisim::config
