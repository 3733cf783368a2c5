#include "protocols/mstp/fit/yaml_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <utility>

#include "analysis/wording.hpp"

namespace fddisim::mstp::fit {
namespace {

constexpr std::size_t page_width = 100;
constexpr std::size_t remark_column = 36;

/// Runs of consecutive addresses with the same value, each as its range and that value.
std::vector<std::pair<std::string, std::string>> runs_of(const std::map<int, std::string>& values) {
  std::vector<std::pair<std::string, std::string>> runs;
  for (auto from = values.begin(); from != values.end();) {
    int last = from->first;
    auto to = std::next(from);
    for (; to != values.end() && to->first == last + 1 && to->second == from->second; ++to) {
      ++last;
    }
    runs.emplace_back(
        last == from->first ? std::to_string(last) : fmt::format("{}-{}", from->first, last),
        from->second);
    from = to;
  }
  return runs;
}

}  // namespace

std::string comment(int indent, std::string_view text) {
  const std::string start = fmt::format("{:{}}#", "", indent);
  std::string lines;
  std::string line = start;
  for (const std::string& word : words_in(text)) {
    if (line != start && line.size() + 1 + word.size() > page_width) {
      lines += std::exchange(line, start) + '\n';
    }
    line += ' ' + word;
  }
  return lines + line + '\n';
}

std::string setting(int indent, std::string_view key, std::string_view value,
                    std::string_view remark) {
  const std::string line =
      fmt::format("{:{}}{}:{}{}", "", indent, key, value.empty() ? "" : " ", value);
  if (remark.empty()) {
    return line + '\n';
  }
  const std::string remarked = fmt::format("{:{}}  # {}", line, remark_column - 2, remark);
  return remarked.size() <= page_width ? remarked + '\n' : comment(indent, remark) + line + '\n';
}

std::string node_setting(std::string_view key, const std::map<int, std::string>& values,
                         std::string_view remark) {
  std::vector<std::string> entries;
  for (const auto& [addresses, value] : runs_of(values)) {
    entries.push_back(fmt::format("{}: {}", addresses, value));
  }
  if (entries.empty()) {
    return {};
  }
  const std::string flat = fmt::format("{{{}}}", fmt::join(entries, ", "));
  if (key.size() + flat.size() + 4 <= page_width) {
    return setting(2, key, flat, remark);
  }
  return setting(2, key, "", remark) + fmt::format("    {}\n", fmt::join(entries, "\n    "));
}

std::string address_list(const std::set<int>& addresses) {
  std::map<int, std::string> alike;
  for (const int address : addresses) {
    alike[address];
  }
  std::string list;
  for (const auto& run : runs_of(alike)) {
    list += (list.empty() ? "" : ", ") + run.first;
  }
  return list;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string time_value(Seconds time, bool at_least) {
  const bool in_ms = time < Seconds(1);
  const double value = in_seconds(time) * (in_ms ? 1e3 : 1);
  const double scale = std::pow(10, 3 - std::floor(std::log10(std::max(value, 1e-3))));
  const double digits = at_least ? std::ceil(value * scale) : std::round(value * scale);
  return fmt::format("{:.10g} {}", digits / scale, in_ms ? "ms" : "s");
}

std::string chance_value(double chance) { return fmt::format("{:.1e}", chance); }

}  // namespace fddisim::mstp::fit
