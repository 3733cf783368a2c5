#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "protocols/mstp/fit/samples.hpp"
#include "sim/time.hpp"

/// The pieces of a commented experiment file. Those that are whole lines end with a line feed.
namespace fddisim::mstp::fit {

/// A paragraph of comment lines.
std::string comment(int indent, std::string_view text);
/// The line "key: value", with a remark after it, or above it if there is no room.
std::string setting(int indent, std::string_view key, std::string_view value,
                    std::string_view remark = "");
/// A map from addresses to values, with a range for neighbours that are alike. It takes one line
/// if it is short. Empty if the map is.
std::string node_setting(std::string_view key, const std::map<int, std::string>& values,
                         std::string_view remark);

/// Such as "0, 2, 5-9".
std::string address_list(const std::set<int>& addresses);
/// Such as "1 frame" or "2 frames".
std::string counted(std::size_t count, std::string_view noun);
/// To four digits and without an exponent, in ms or s. It is rounded up if `at_least`.
std::string time_value(Seconds time, bool at_least = false);
/// Such as 2.5e-06, which every reader of YAML takes for a number.
std::string chance_value(double chance);

/// A constant for one bin, and otherwise a histogram.
template <class T, class Text>
std::string distribution_value(const std::vector<Bin<T>>& bins, Text text_of) {
  // Bins that are written alike must become one, as a map may not repeat a key.
  std::vector<Bin<std::string>> written;
  for (const Bin<T>& bin : bins) {
    if (std::string text = text_of(bin.value); written.empty() || written.back().value != text) {
      written.push_back({std::move(text), 0});
    }
    written.back().count += bin.count;
  }
  std::string entries;
  for (const Bin<std::string>& bin : written) {
    entries += (entries.empty() ? "" : ", ") + bin.value + ": " + std::to_string(bin.count);
  }
  return written.size() == 1 ? written.front().value : "{histogram: {" + entries + "}}";
}

}  // namespace fddisim::mstp::fit
