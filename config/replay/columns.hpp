#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "config/csv_table.hpp"

// What the columns of a table of arrivals hold.

namespace fddisim::config {

struct ArrivalColumn {
  std::size_t index;
  std::string heading;
  /// The unit that the heading gives to bare numbers; it may be empty.
  std::string unit;
  /// Of two columns that hold the same, the one of higher rank is used.
  int rank;
};

struct ArrivalColumns {
  /// The times of arrival, or with `gaps` the time since the row before.
  std::optional<ArrivalColumn> time;
  std::optional<ArrivalColumn> date;
  std::optional<ArrivalColumn> source;
  std::optional<ArrivalColumn> size;
  /// Wireshark's, which tells the tokens of an FDDI capture from its data.
  std::optional<ArrivalColumn> protocol;
  bool gaps = false;
  /// The source's heading says that it holds stations.
  bool stations = false;
  /// The source is FDDI's address field.
  bool fddi = false;
  /// "Wireshark" or "tshark", if the headings are theirs.
  std::string_view exporter;
  /// There is no header, and the columns were told by their cells.
  bool guessed = false;
  std::size_t count = 0;
  /// The headings of the other columns, and those of them that might have mattered.
  std::vector<std::string> unused;
  std::vector<std::string> unknown;
  /// A heading that says the same as an earlier one, so that neither can be preferred.
  std::optional<CsvTable::Cell> repeated;

  /// How well the row does as a header; 0 if it names no time.
  [[nodiscard]] int merit() const;
};

/// Reads a row as a header.
ArrivalColumns columns_named_in(const CsvTable::Row& row);

/// The columns of a file without a header, if its first row is as the Bellcore traces and tshark
/// write them: a time with six or nine decimals, perhaps an address, and a whole number.
std::optional<ArrivalColumns> columns_guessed_from(const CsvTable::Row& row);

/// Where spaces part the cells, this joins the words that belong together: "Time (s)", "4 ms".
void join_spaced_units(CsvTable::Row& row);

}  // namespace fddisim::config
