#pragma once

#include <cstddef>
#include <vector>

#include "sim/work/executor.hpp"

namespace fddisim {

/// Persistent storage for a journal, such as a checkpoint file.
class JournalStore {
 public:
  virtual ~JournalStore() = default;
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
  /// Without a store, the journal only replays `past` and records nothing.
  explicit Journal(std::vector<Record> past = {}, JournalStore* store = nullptr);

  /// Where the records of the next step start.
  [[nodiscard]] std::size_t position() const { return position_; }

  /// The record of the step that is starting, if there is one. The record of a round may be
  /// unfinished. Throws FormatMismatch if another step was recorded here.
  const Record* recall(std::uint64_t name, int depth);
  /// Whether the next record belongs to a step nested in the one that is starting.
  [[nodiscard]] bool inside(int depth) const;

  /// Whether `write` would lead to a save.
  [[nodiscard]] bool due() const { return store_ != nullptr && store_->due(); }
  /// Puts a step's record in the place of all that were written since it started.
  void write(std::size_t start, Record record);
  /// Saves for the last time. Later records are dropped.
  void close();
  [[nodiscard]] bool open() const { return store_ != nullptr; }

 private:
  std::vector<Record> records_;
  std::size_t position_ = 0;
  JournalStore* store_;
};

}  // namespace fddisim
