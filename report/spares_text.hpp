#pragma once

#include <string>
#include <vector>

#include "analysis/spares.hpp"

// How a ranking of spares is put into words, for reliability studies and joined ones.

namespace fddisim::report {

/// The time that a network is down in a year, such as "17.03 s".
std::string yearly_downtime(double unavailability);
/// Such as "the downtime" or "the unreliability at 5 h".
std::string saved_figure_text(const SpareRanking& spares);
/// A share with enough digits to tell it from 0 and 1, such as "52 %" or "99.97 %".
std::string share_saved_text(double share);
/// The same, followed by the interval if it has one.
std::string saves_text(const Estimate& saves);
/// Whether the first of the parts saves something, and surely over half of its estimate.
bool clearly_best(const SpareRanking& spares);

/// One component, or many of a kind that save the same.
struct SpareRow {
  /// Such as "fibre 1 -> 2 and 39 alike".
  std::string components;
  Estimate saves;
  bool several;
};
std::vector<SpareRow> best_spares(const SpareRanking& spares, std::size_t most);

/// Which part to double, or why that is not known. Empty if there is nothing to save.
std::string spares_sentence(const SpareRanking& spares);

}  // namespace fddisim::report
