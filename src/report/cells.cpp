#include "report/cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "analysis/wording.hpp"
#include "report/value_text.hpp"

namespace fddisim::report {
namespace {

/// Enough that the ends of the interval differ in their last two.
int digits_of(const Estimate& estimate) {
  const double width = estimate.relative_width();
  return width > 0 ? static_cast<int>(std::clamp(std::ceil(1.5 - std::log10(width)), 3.0, 7.0)) : 4;
}

std::string scientific(double value, int digits) {
  return value == 0 ? "0" : fmt::format("{:.{}e}", value, digits - 1);
}

/// Breaks a text at spaces, and indents all lines but the first further.
std::string wrapped(const std::string& text) {
  constexpr std::size_t width = 100;
  std::string out;
  std::string line = " ";
  std::istringstream words(text);
  for (std::string word; words >> word;) {
    if (line.size() + word.size() >= width) {
      out += line + "\n";
      line = "   ";
    }
    line += " " + word;
  }
  return out + line + "\n";
}

}  // namespace

std::string share_text(const Estimate& share) {
  if (share.high == 0) {
    return "0";
  }
  if (!(share.value > 0) && share.high >= 1) {
    return "unknown";
  }
  return share.value > 0 ? scientific(share.value, digits_of(share))
                         : "< " + scientific(share.high, 2);
}

std::string share_interval(const Estimate& share) {
  const int digits = share.value > 0 ? digits_of(share) : 2;
  return scientific(share.low, digits) + " .. " + scientific(share.high, digits);
}

std::string time_text(const Estimate& time) {
  return std::isfinite(time.value)
             ? duration_text(Seconds(time.value), std::max(4, digits_of(time)))
             : "-";
}

std::string time_interval(const Estimate& time) {
  const auto end = [&](double seconds) {
    return std::isfinite(seconds) ? duration_text(Seconds(seconds), std::max(4, digits_of(time)))
                                  : "unbounded";
  };
  return end(time.low) + " .. " + end(time.high);
}

std::string figure_text(double figure) {
  return std::isfinite(figure) ? fmt::format("{:.3g}", figure) : "-";
}

std::vector<double> shares_by_losses(const Finding& finding) {
  if (finding.causes.size() < loss_names.size() || !(finding.estimate.value > 0)) {
    return {};
  }
  std::vector<double> shares(loss_names.size());
  for (std::size_t losses = 0; losses < finding.causes.size(); ++losses) {
    shares[std::min(losses, shares.size() - 1)] +=
        finding.causes[losses].estimate.value / finding.estimate.value;
  }
  return shares;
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
    out += wrapped(line);
  }
  return out.empty() ? out : title_ + "\n" + out + "\n";
}

}  // namespace fddisim::report
