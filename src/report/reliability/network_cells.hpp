#pragma once

#include <span>
#include <string>

#include "analysis/reliability/results.hpp"
#include "report/table.hpp"

namespace fddisim::report {

/// To nine decimals, or as many more as it takes to get past the nines.
std::string reliability_text(reliability::Chance chance);
/// To seven digits, with an exponent.
std::string small_text(double share);
/// Empty if there is no time.
std::string time_cell(const reliability::Moment& moment);

/// The first cells of a row, which say whose it is. Those that would be the same in every row of
/// the study are empty.
Table::Cells leading_headings(const reliability::NetworkResult& any);
Table::Cells leading_cells(std::span<const reliability::NetworkResult> results, std::size_t index);

/// The networks in columns, with the sweep and the times running down. Empty for a single network.
std::string side_by_side_text(std::span<const reliability::NetworkResult> results);

/// The tables that only some topologies have, and the ranking of components.
std::string particulars_text(std::span<const reliability::NetworkResult> results);

}  // namespace fddisim::report
