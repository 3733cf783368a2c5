#include "report/cells.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>
#include <utility>

#include "report/value_text.hpp"

namespace fddisim::report {

std::string wrapped(const std::string& text, std::size_t indent) {
  constexpr std::size_t width = 100;
  std::string out;
  std::string line;
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (line.empty()) {
      line = std::string(indent, ' ') + word;
    } else if (line.size() + word.size() >= width) {
      out += std::exchange(line, std::string(indent + 2, ' ') + word) + "\n";
    } else {
      line += " " + word;
    }
  }
  return out + line + "\n";
}

Table::Cells point_number(std::size_t index, std::size_t points) {
  return {points > 1 ? std::to_string(index + 1) : ""};
}

Table::Cells parameter_headings(const Value::Map& parameters) {
  Table::Cells cells{"point"};
  for (const auto& [key, value] : parameters) {
    cells.push_back(key);
  }
  return cells;
}

Table::Cells parameter_cells(const Value::Map& parameters) {
  Table::Cells cells;
  for (const auto& [key, value] : parameters) {
    // A section that has a name, such as a network, goes by that.
    const Value* shown = &value;
    if (const auto* map = std::get_if<Value::Map>(&value.content)) {
      const auto name = std::ranges::find(*map, "name", &Value::Entry::key);
      shown = name != map->end() ? &name->value : shown;
    }
    cells.push_back(inline_yaml(*shown));
  }
  return cells;
}

std::string checks_cell(const std::vector<Check>& checks) {
  const auto agreeing = std::ranges::count_if(checks, &Check::agrees);
  return checks.empty() ? "none" : fmt::format("{} of {} agree", agreeing, checks.size());
}

Table::Cells operator+(Table::Cells left, const Table::Cells& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

void Remarks::add(std::size_t index, const std::string& remark) {
  auto known = std::ranges::find_if(remarks_, [&](const auto& own) { return own.first == remark; });
  if (known == remarks_.end()) {
    known = remarks_.insert(known, {remark, {}});
  }
  known->second.push_back(index + 1);
}

void Remarks::add_all(std::size_t index, const std::vector<std::string>& remarks,
                      const std::string& prefix) {
  for (const std::string& remark : remarks) {
    add(index, prefix + remark);
  }
}

std::vector<std::string> Remarks::lines() const {
  std::vector<std::string> lines;
  for (const auto& [remark, points] : remarks_) {
    std::string whose;
    if (points.size() < points_) {
      whose = fmt::format("point{} {}: ", points.size() > 1 ? "s" : "", fmt::join(points, ", "));
    }
    lines.push_back(whose + remark);
  }
  return lines;
}

std::string Remarks::text() const {
  std::string out;
  for (const std::string& line : lines()) {
    out += wrapped(line, 2);
  }
  return out.empty() ? out : title_ + "\n" + out + "\n";
}

}  // namespace fddisim::report
