#include "report/sheet.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "report/value_text.hpp"

namespace fddisim::report {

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

Sheet::Sheet(const Value::Map& parameters, std::vector<std::string_view> columns)
    : columns_(std::move(columns)), out_("point") {
  for (const auto& [key, value] : parameters) {
    out_ += "," + text_cell(key);
  }
  out_ += fmt::format(",{}\n", fmt::join(columns_, ","));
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
  out_ += "\n";
}

}  // namespace fddisim::report
