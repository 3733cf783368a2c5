#pragma once

#include <cstddef>
#include <vector>

#include "sim/work/team.hpp"

namespace fddisim {

/// Keeps a journal where it outlasts the process.
class Keeper {
 public:
  virtual ~Keeper() = default;
  /// Whether it is time to save again.
  [[nodiscard]] virtual bool due() const = 0;
  virtual void save(const std::vector<Record>& records) = 0;
};

/// The records of a study's steps so far. A study that is run again with them takes the same steps
/// in the same order, finds each one done, and so arrives where it was.
///
/// A finished step's record replaces those of its parts, and a round keeps only its totals. So a
/// journal is about as large as the results, however much work went into them.
class Journal {
 public:
  /// Without a keeper, it only hands out the past.
  explicit Journal(std::vector<Record> past = {}, Keeper* keeper = nullptr);

  /// Where the records of the next step start.
  [[nodiscard]] std::size_t position() const { return position_; }

  /// The record of the step that is starting, if there is one. That of a round may be unfinished.
  /// Throws Misfit if another step was recorded here.
  const Record* recall(std::uint64_t name, int depth);
  /// The next record is of a part of the step that is starting.
  [[nodiscard]] bool inside(int depth) const;

  /// Whether `write` would lead to a save.
  [[nodiscard]] bool due() const { return keeper_ != nullptr && keeper_->due(); }
  /// Puts a step's record in the place of all that were written since it started.
  void write(std::size_t start, Record record);
  /// Saves for the last time. Later records are dropped.
  void close();
  [[nodiscard]] bool open() const { return keeper_ != nullptr; }

 private:
  std::vector<Record> records_;
  std::size_t position_ = 0;
  Keeper* keeper_;
};

}  // namespace fddisim
