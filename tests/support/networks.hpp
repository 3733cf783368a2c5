#pragma once

#include <string>
#include <vector>

#include "analysis/reliability/study/run_network.hpp"
#include "support/study.hpp"

namespace fddisim::test::networks {

using namespace fddisim::network;
using namespace fddisim::reliability;

NetworkStudy study_of(const std::string& yaml, const Overrides& overrides = {});
/// The first point, with its cross-check.
NetworkResult checked(const std::string& yaml, const Overrides& overrides = {});
/// The same without it.
NetworkResult solved(const std::string& yaml, const Overrides& overrides = {});
/// Every point of a file in examples/reliability/, without cross-checks.
std::vector<NetworkResult> solved_example(const std::string& name, const Overrides& overrides = {});

/// At the first time.
double reliability_of(const NetworkResult& result);
double fact_of(const NetworkResult& result, std::string_view key);

/// A square of nodes, as a graph with all of them terminals.
Graph grid_of(std::size_t side);
/// Every link with one chance, and perfect nodes.
std::vector<Chance> with_links(const Graph& graph, Chance link);

/// Up to six nodes and eight links: one-way, two-way or mixed, with parallel links and loops, and
/// with any terminals and perhaps a source.
Graph random_graph(Random& random);
/// One of the built-in topologies, with up to about `size` stations, nodes, stages or modules.
Topology random_topology(Random& random, int size);
/// Each different. If `rare`, the chances of failure spread from 1e-2 down to 1e-8.
std::vector<Chance> random_chances(Random& random, std::size_t count, bool rare);

/// The weight of the goals that are met, by a transitive closure. It shares no code with src/.
double service_by_closure(const Structure& structure, const std::vector<bool>& down);
/// Sums that over every state of the components.
Chance by_enumeration(const Structure& structure, Chances chances);

/// Both chances must agree to ten digits.
void check_same(Chance found, Chance expected);

}  // namespace fddisim::test::networks
