#pragma once

#include <span>
#include <string>

#include "analysis/reliability/study/results.hpp"
#include "report/table.hpp"

namespace fddisim::report {

/// A reliability to nine decimals, or as many more as it takes to get past the nines.
std::string reliability_text(reliability::Chance chance);
/// The reliability that a simulated unreliability gives, such as "about 0.9574" or "> 0.9999972".
std::string simulated_reliability_text(const Estimate& unreliability);
/// A moment's reliability by formula, or else by simulation, or "unknown".
std::string reliability_cell(const reliability::Moment& moment);
/// One minus a share, such as the reliability from the unreliability.
Estimate complement_of(const Estimate& share);
/// A small share to seven digits, with an exponent.
std::string small_text(double share);
/// Such as "approximation", or "lower bound on " and then `quantity`.
std::string standing_text(reliability::Standing standing, const std::string& quantity);
/// A moment's time; empty if it has none.
std::string time_cell(const reliability::Moment& moment);

/// The first cells of a row, which name its point and network. Cells that would be equal in every
/// row of the study are empty.
Table::Cells leading_headings(const reliability::NetworkResult& any);
Table::Cells leading_cells(std::span<const reliability::NetworkResult> results, std::size_t index);

/// The networks in columns, with the sweep and the times running down. Empty for a single network.
std::string side_by_side_text(std::span<const reliability::NetworkResult> results);

/// The tables that only some topologies have, and the ranking of components.
std::string topology_metrics_text(std::span<const reliability::NetworkResult> results);

}  // namespace fddisim::report
