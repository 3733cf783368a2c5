#include "report/plot/plot_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include "report/cells.hpp"

namespace fddisim::report::plot {
namespace {

/// The most charts of one quantity, and the most rows of a chart. More would crowd the page.
constexpr std::size_t most_parts = 4;
constexpr std::size_t most_rows = 40;

/// At most `most` of the items, spread evenly from the first to the last.
template <class Item>
std::vector<Item> thinned(std::vector<Item> items, std::size_t most) {
  if (items.size() <= most) {
    return items;
  }
  std::vector<Item> kept;
  kept.reserve(most);
  for (std::size_t index = 0; index < most; ++index) {
    kept.push_back(std::move(items[index * (items.size() - 1) / (most - 1)]));
  }
  return kept;
}

void note_thinning(Chart& chart, std::size_t count, std::size_t most, std::string_view what) {
  if (count > most) {
    chart.notes.push_back(fmt::format("Only {} of {} {} are shown.", most, count, what));
  }
}

Coordinate coordinate_of(const std::string& key, const Value& value) {
  const std::string text = parameter_cells({{key, value}}).front();
  const auto* section = std::get_if<Value::Map>(&value.content);
  const bool named =
      section != nullptr && std::ranges::count(*section, "name", &Value::Entry::key) > 0;
  Coordinate coordinate{key, named ? text : key + " " + text};
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  std::string unit(end);
  unit.erase(0, unit.find_first_not_of(' '));
  // A range of stations, such as 2-5, is no amount.
  if (error == std::errc{} && std::isfinite(number) && number >= 0 && !unit.starts_with('-') &&
      !named) {
    coordinate.number = number;
    coordinate.unit = unit;
  }
  return coordinate;
}

}  // namespace

Coordinates coordinates_of(const Value::Map& parameters) {
  Coordinates coordinates;
  for (const auto& [key, value] : parameters) {
    coordinates.push_back(coordinate_of(key, value));
  }
  return coordinates;
}

Coordinates with(Coordinates coordinates, Coordinate last) {
  coordinates.push_back(std::move(last));
  return coordinates;
}

Datum datum_of(const Estimate& estimate, bool converged) {
  if (std::isnan(estimate.low)) {
    return datum_of(estimate.value, converged);
  }
  if (estimate.value == 0 && estimate.high > 0) {
    return {estimate.high, {}, Datum::Kind::at_most};
  }
  return {estimate.value, Datum::Interval{estimate.low, estimate.high},
          converged ? Datum::Kind::plain : Datum::Kind::unsettled};
}

Datum datum_of(double value, bool converged) {
  return {value, {}, converged ? Datum::Kind::plain : Datum::Kind::unsettled};
}

std::vector<PlotData::Group> PlotData::grouped(const Entries& entries, const Indices& by) {
  std::vector<Group> groups;
  std::map<std::string, std::size_t> known;
  for (const Entry* entry : entries) {
    std::string label;
    for (const std::size_t index : by) {
      const std::string& own = entry->where.at(index).label;
      label += (label.empty() || own.empty() ? "" : ", ") + own;
    }
    const auto [place, fresh] = known.emplace(label, groups.size());
    if (fresh) {
      groups.push_back({label, {}});
    }
    groups[place->second].entries.push_back(entry);
  }
  return groups;
}

PlotData::Entries PlotData::all() const {
  Entries entries;
  for (const Entry& entry : entries_) {
    entries.push_back(&entry);
  }
  return entries;
}

PlotData::Indices PlotData::varying() const {
  Indices indices;
  for (std::size_t index = 0; !entries_.empty() && index < entries_[0].where.size(); ++index) {
    if (std::ranges::any_of(entries_, [&](const Entry& entry) {
          return entry.where.at(index).label != entries_[0].where[index].label;
        })) {
      indices.push_back(index);
    }
  }
  return indices;
}

std::optional<Axis> PlotData::axis_of(std::size_t index) const {
  const Coordinate& first = entries_.front().where[index];
  if (std::ranges::any_of(entries_, [&](const Entry& entry) {
        return !entry.where[index].number || entry.where[index].unit != first.unit;
      })) {
    return {};
  }
  return Axis{first.unit.empty() ? first.name : fmt::format("{} ({})", first.name, first.unit),
              Axis::Scale::fitting, first.duration};
}

Chart PlotData::blank(Chart::Form form) const {
  Chart chart{.form = form, .title = title_, .x = {}, .y = axis_, .bars = bars_};
  if (!note_.empty()) {
    chart.notes.push_back(note_);
  }
  return chart;
}

std::vector<Chart> PlotData::curves_along(const std::string& name) const {
  Indices others = varying();
  const auto found = std::ranges::find_if(
      others, [&](std::size_t index) { return entries_.front().where[index].name == name; });
  const std::optional<Axis> axis = found != others.end() ? axis_of(*found) : std::nullopt;
  if (!axis) {
    return {};
  }
  const std::size_t along = *found;
  others.erase(found);
  if (grouped(all(), others).size() == entries_.size()) {
    return {};
  }

  Indices splitting;
  std::vector<Group> parts = grouped(all(), splitting);
  const auto crowded = [&](const Group& part) {
    return grouped(part.entries, others).size() > most_series;
  };
  while (others.size() > 1 && std::ranges::any_of(parts, crowded)) {
    splitting.push_back(others.front());
    others.erase(others.begin());
    parts = grouped(all(), splitting);
  }

  std::vector<Chart> charts;
  for (const Group& part : thinned(parts, most_parts)) {
    Chart& chart = charts.emplace_back(blank(Chart::Form::curves));
    chart.title += " against " + name + (part.label.empty() ? "" : ": " + part.label);
    chart.x = *axis;
    note_thinning(chart, parts.size(), most_parts, "such plots");
    const std::vector<Group> curves = grouped(part.entries, others);
    note_thinning(chart, curves.size(), most_series, "curves");
    for (const Group& curve : thinned(curves, most_series)) {
      std::vector<Mark> marks;
      for (const Entry* entry : curve.entries) {
        marks.push_back({*entry->where[along].number, entry->datum});
      }
      std::ranges::stable_sort(marks, {}, &Mark::x);
      chart.series.push_back({curve.label, std::move(marks)});
    }
  }
  return charts;
}

std::vector<Chart> PlotData::rows(Chart::Form form) const {
  if (entries_.empty()) {
    return {};
  }
  Indices by_row = varying();
  Indices by_series;
  const std::size_t coordinates = entries_.front().where.size();
  const bool last_varies = !by_row.empty() && by_row.back() + 1 == coordinates;
  if (form == Chart::Form::shares ||
      (last_varies && by_row.size() > 1 && grouped(all(), {by_row.back()}).size() <= most_series)) {
    by_series = {coordinates - 1};
    std::erase(by_row, coordinates - 1);
  }

  Chart chart = blank(form);
  const std::vector<Group> rows = grouped(all(), by_row);
  note_thinning(chart, rows.size(), most_rows, "rows");
  std::map<const Entry*, double> row_of;
  for (const Group& row : thinned(rows, most_rows)) {
    for (const Entry* entry : row.entries) {
      row_of[entry] = static_cast<double>(chart.rows.size());
    }
    // A stacked bar has no mark that could be hollow.
    const bool rough =
        form == Chart::Form::shares && row.entries.front()->datum.kind == Datum::Kind::unsettled;
    chart.rows.push_back((rough ? "(imprecise) " : "") + row.label);
  }
  for (const Group& group : grouped(all(), by_series)) {
    Series& series = chart.series.emplace_back(Series{group.label, {}});
    for (const Entry* entry : group.entries) {
      if (const auto row = row_of.find(entry); row != row_of.end()) {
        series.marks.push_back({row->second, entry->datum});
      }
    }
  }
  return {chart};
}

std::vector<Chart> PlotData::charts() const {
  std::vector<Chart> charts;
  Indices indices = varying();
  std::ranges::reverse(indices);
  for (const std::size_t index : indices) {
    std::ranges::move(curves_along(entries_.front().where[index].name), std::back_inserter(charts));
  }
  return charts.empty() ? rows(Chart::Form::dots) : charts;
}

}  // namespace fddisim::report::plot
