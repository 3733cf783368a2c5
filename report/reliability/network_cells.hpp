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
/// An MTTF by formula, or else by simulation with its precision, or "unknown".
std::string mttf_cell(const reliability::Figure& mttf);
/// The downtime in a year that an unavailability gives, likewise.
std::string downtime_cell(const reliability::Figure& unavailability, bool with_precision);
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

/// Such as "point 3 (dual-ring, size 9)".
std::string point_name(std::span<const reliability::NetworkResult> results, std::size_t index);

/// The answer in a few sentences: the figures, or the best and the worst point, and the weakest
/// part.
std::vector<std::string> answer_lines(std::span<const reliability::NetworkResult> results);
/// A row for each point, with the reliability at its last time if that is asked for.
std::string points_text(std::span<const reliability::NetworkResult> results, bool with_reliability);
/// The `most` best spares of each point.
std::string spares_text(std::span<const reliability::NetworkResult> results, std::size_t most);
/// The methods and the verdicts of the cross-checks, and where the other tables are.
std::string closing_line(std::span<const reliability::NetworkResult> results);

/// Every table, without the answer and the warnings.
std::string all_tables_text(std::span<const reliability::NetworkResult> results);

/// The networks in columns, with the sweep and the times running down. Empty for a single network.
/// `main_figure` is the unavailability, or else the last reliability, or else the MTTF.
enum class SideBySide { reliabilities, main_figure, all };
std::string side_by_side_text(std::span<const reliability::NetworkResult> results,
                              SideBySide which);
/// A line for each network whose figures are not simply exact.
std::string caveats_text(std::span<const reliability::NetworkResult> results);

/// The tables that only some topologies have. The first of them compares with other rings.
std::string topology_metrics_text(std::span<const reliability::NetworkResult> results);
std::string facts_text(std::span<const reliability::NetworkResult> results);

}  // namespace fddisim::report
