#pragma once

#include <string>

#include "analysis/study/results.hpp"
#include "report/table.hpp"

namespace fddisim::report {

/// The tables that a study with failing hardware adds.
class JoinedTables {
 public:
  JoinedTables();

  /// `first` has the cells of the point, the flow and the deadline.
  void add_miss_causes(const Table::Cells& first, const MissResult& miss);
  void add(const Table::Cells& number, const JoinedReport& report);
  [[nodiscard]] std::string causes_text() const { return miss_causes_.text(); }
  [[nodiscard]] std::string text() const;

 private:
  Table miss_causes_;
  Table hardware_;
  Table groups_;
  Table spares_;
};

}  // namespace fddisim::report
