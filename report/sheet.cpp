#include "report/sheet.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <utility>

#include "report/value_text.hpp"

namespace fddisim::report {
namespace {

/// Such as ring.rate_in_bit_per_s. A plain suffix would make `deadline` clash with deadline_s.
std::string heading_of(const SweptNumbers& swept) {
  if (swept.unit.empty()) {
    return swept.key + "_as_number";
  }
  std::string suffix = swept.unit.starts_with('/') ? swept.unit : "_in_" + swept.unit;
  if (const std::size_t slash = suffix.find('/'); slash != std::string::npos) {
    suffix.replace(slash, 1, "_per_");
  }
  return swept.key + suffix;
}

}  // namespace

std::string text_cell(std::string text) {
  if (text.find_first_of("=+-@\t\r") == 0) {
    text.insert(0, "'");
  }
  if (text.find_first_of(",;\"\n\r") == std::string::npos) {
    return text;
  }
  std::string quoted = "\"";
  for (const char letter : text) {
    quoted.append(letter == '"' ? 2 : 1, letter);
  }
  return quoted + '"';
}

std::string number_cell(std::optional<double> number) {
  return number && std::isfinite(*number) ? fmt::format("{}", *number) : "";
}

std::string truth_cell(bool truth) { return truth ? "true" : "false"; }

void put_estimate(const Estimate& estimate, Row& row, std::array<std::string_view, 3> columns) {
  row[columns[0]] = number_cell(estimate.value);
  row[columns[1]] = number_cell(estimate.low);
  row[columns[2]] = number_cell(estimate.high);
}

Sheet::Sheet(const Value::Map& parameters, std::vector<std::string_view> columns,
             std::vector<SweptNumbers> swept)
    : columns_(std::move(columns)), swept_(std::move(swept)), out_("point") {
  for (const auto& [key, value] : parameters) {
    out_ += "," + text_cell(key);
  }
  out_ += fmt::format(",{}", fmt::join(columns_, ","));
  for (const SweptNumbers& own : swept_) {
    out_ += "," + text_cell(heading_of(own));
  }
  out_ += "\n";
}

void Sheet::add(std::size_t index, const Value::Map& parameters, Row row) {
  out_ += std::to_string(index + 1);
  for (const auto& [key, value] : parameters) {
    const auto* text = std::get_if<std::string>(&value.content);
    out_ += "," + text_cell(text != nullptr ? *text : inline_yaml(value));
  }
  for (const std::string_view column : columns_) {
    out_ += "," + row[column];
  }
  for (const SweptNumbers& own : swept_) {
    // Fifteen digits drop what multiplying by the unit adds: 4.22 us is not 4.2199999999999995e-06.
    const std::optional<double> number = own.numbers.at(index);
    out_ += number ? fmt::format(",{:.15g}", *number) : ",";
  }
  out_ += "\n";
}

}  // namespace fddisim::report
