#include "sim/work/bytes.hpp"

#include <boost/crc.hpp>
#include <mutex>
#include <set>

namespace fddisim {

std::uint32_t checksum_of(std::string_view bytes) {
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return crc.checksum();
}

std::string_view interned(std::string_view name) {
  static std::mutex mutex;
  static std::set<std::string> names;
  const std::scoped_lock lock(mutex);
  return *names.emplace(name).first;
}

namespace bytes_detail {

std::string_view take(std::uint64_t count, std::string_view& in) {
  if (count > in.size()) {
    throw FormatMismatch();
  }
  return std::exchange(in, in.substr(count)).substr(0, count);
}

}  // namespace bytes_detail
}  // namespace fddisim
