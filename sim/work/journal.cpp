#include "sim/work/journal.hpp"

#include <utility>

namespace fddisim {

Journal::Journal(std::vector<Record> past, JournalStore* store)
    : records_(std::move(past)), store_(store) {}

const Record* Journal::recall(std::uint64_t name, int depth) {
  if (position_ == records_.size()) {
    return nullptr;
  }
  const Record& record = records_[position_++];
  if (record.name != name || record.depth != depth ||
      (record.units_done && position_ < records_.size())) {
    throw FormatMismatch();
  }
  return &record;
}

bool Journal::inside(int depth) const {
  return position_ < records_.size() && records_[position_].depth > depth;
}

void Journal::write(std::size_t start, Record record) {
  if (position_ < records_.size()) {
    throw FormatMismatch();
  }
  if (open()) {
    records_.resize(start);
    records_.push_back(std::move(record));
    position_ = records_.size();
  }
  if (due()) {
    store_->save(records_);
  }
}

void Journal::close() {
  if (open()) {
    std::exchange(store_, nullptr)->save(records_);
  }
}

}  // namespace fddisim
