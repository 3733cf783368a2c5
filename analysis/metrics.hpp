#pragma once

#include <concepts>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>
#include "analysis/statistics/estimate.hpp"
#include "analysis/value.hpp"
#include "sim/time.hpp"

// What a protocol or an estimator adds to the results. Every writer renders it without knowing it.

namespace fddisim {

/// A named figure, with its place in each output.
struct Metric {
  enum class Unit { none, seconds, share };

  /// The metric's place in the JSON of a point, with dots, such as "outage_s.mean". A number in the
  /// path is an index into a list. Empty to leave it out of JSON.
  std::string path;
  /// The heading of its column in the text. Empty to leave it out of the text.
  std::string label;
  std::variant<Value, Estimate> value;
  Unit unit = Unit::none;
  /// The cell in the text, where the usual form of its unit will not do.
  std::optional<std::string> text = {};
  /// The column in CSV; empty for none.
  std::string column = {};
  /// The title of an axis. If it is set, the HTML report of a study without deadlines plots it.
  std::string axis = {};

  Metric in(Unit own) && { return with(&Metric::unit, own); }
  Metric shown_as(std::string own) && { return with(&Metric::text, std::move(own)); }
  Metric in_csv(std::string own) && { return with(&Metric::column, std::move(own)); }
  Metric plotted_as(std::string own) && { return with(&Metric::axis, std::move(own)); }

  template <class Member, class T>
  Metric with(Member Metric::*member, T own) {
    this->*member = std::move(own);
    return std::move(*this);
  }
};

/// Makes a metric of an Estimate, a duration, a number, a count that is not negative, a truth
/// value, a text or a Value. An optional duration that is empty gives null.
template <class T>
Metric metric(std::string path, std::string label, const T& value) {
  Metric made{std::move(path), std::move(label), {}};
  if constexpr (std::convertible_to<T, std::optional<Seconds>>) {
    const std::optional<Seconds> time = value;
    made.value = time ? Value{time->count()} : Value{};
    made.unit = Metric::Unit::seconds;
  } else if constexpr (std::same_as<T, Estimate> || std::same_as<T, Value>) {
    made.value = value;
  } else if constexpr (std::integral<T> && !std::same_as<T, bool>) {
    made.value = Value{static_cast<std::uint64_t>(value)};
  } else {
    made.value = Value{value};
  }
  return made;
}

/// Metrics that belong together. In the text, the tables of one title are joined over the points of
/// a sweep, so all rows need the same labels. A row without labels is only for JSON and CSV.
struct MetricTable {
  enum class Form {
    plain,
    /// A column with the interval of the last estimate in each row follows.
    with_intervals,
    /// A bar as long as the last share in each row follows.
    with_bars,
    /// Each row has one label, and its text is a sentence.
    remarks,
    /// Each row has one metric, whose text is a sentence of the answer that a run opens with.
    answer
  };

  std::string title;
  std::vector<std::vector<Metric>> rows;
  Form form = Form::plain;
};

using Metrics = std::vector<MetricTable>;

}  // namespace fddisim
