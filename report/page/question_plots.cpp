#include "report/page/question_plots.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "analysis/wording.hpp"
#include "report/plot/plot_data.hpp"
#include "report/plot/ring_drawing.hpp"
#include "report/ring/answer.hpp"

namespace fddisim::report::page {
namespace {

plot::Axis axis_for(const Found& found) {
  const bool named_unit = !found.unit.empty() && found.unit != "s";
  return {found.key + (named_unit ? " in " + found.unit : ""), plot::Axis::Scale::fitting,
          found.unit == "s"};
}

/// The trials of a search. Where the flows' requirements differ, each share is over its own.
plot::Chart search_chart(const Found& found, std::string title, const std::string& bars) {
  std::vector<Found::Trial> trials = found.trials;
  std::ranges::stable_sort(trials, {}, &Found::Trial::value);
  std::vector<std::string> unstable;
  std::erase_if(trials, [&](const Found::Trial& trial) {
    if (!trial.share) {
      unstable.push_back(quantity_text(trial.value, found.unit, 3));
    }
    return !trial.share;
  });
  const double first = trials.empty() ? 1 : trials.front().requirement.value();
  const bool common = std::ranges::all_of(
      trials, [&](const Found::Trial& own) { return own.requirement.value() == first; });
  plot::Chart chart{
      .form = plot::Chart::Form::curves,
      .title = std::move(title),
      .x = axis_for(found),
      .y = {common ? "share of frames" : "share over its requirement",
            plot::Axis::Scale::logarithmic},
      .series = {{"", {}}},
      .bars = bars,
      .level = std::pair(common ? first : 1,
                         common ? fmt::format("requirement {:g}", first) : "requirement")};
  for (const Found::Trial& trial : trials) {
    const Estimate share =
        (trial.verdict == Verdict::fails ? trial.share.value() : as_shown(trial.share.value()))
            .scaled(common ? 1 : 1 / trial.requirement.value());
    chart.series.front().marks.push_back({trial.value, plot::datum_of(share, true)});
  }
  if (!std::isnan(found.value.value)) {
    chart.band = {found.value.low, found.value.high};
    chart.notes.push_back(
        fmt::format("The shaded band is the interval of the answer, {}.", found_cell(found)));
  }
  if (!unstable.empty()) {
    chart.notes.push_back(fmt::format("There is no stable ring at {}.", fmt::join(unstable, ", ")));
  }
  return chart;
}

std::string search_title(std::size_t index, std::size_t points) {
  return points > 1 ? fmt::format("The search at point {} of {}", index + 1, points) : "The search";
}

}  // namespace

void draw_ring(const std::vector<PointResult>& points, Page& page) {
  const PointResult* worst = worst_point(points);
  const PointResult& point = worst != nullptr ? *worst : points.front();
  if (point.station_loads.empty()) {
    return;
  }
  plot::RingPicture ring{points.size() > 1
                             ? fmt::format("The ring at point {}", &point - points.data() + 1)
                             : "The ring",
                         {},
                         {},
                         point.station_numbers};
  if (point.found) {
    ring.title += fmt::format(" with {} {}", point.found->key,
                              quantity_text(point.found->shown_at, point.found->unit));
  }
  for (const double load : point.station_loads) {
    ring.stations.push_back({load});
  }
  if (const MissResult* miss = point.outcome ? leading_miss(point) : nullptr) {
    for (const auto& [station, share] : miss->stations) {
      ring.stations.at(static_cast<std::size_t>(station)).misses = as_shown(share);
    }
    ring.notes.push_back(
        miss->stations.empty()
            ? "To see each station's misses, add by_station: true."
            : fmt::format("The misses are those at a deadline of {}{}.",
                          duration_text(miss->deadline.value_or(Ticks{0})),
                          miss->flow == all_flows ? "" : ", of flow " + miss->flow));
  }
  page.add_drawing(ring.title, svg_of(ring));
}

void draw_questions(const std::vector<PointResult>& points, Page& page) {
  constexpr std::size_t most_searches = 4;
  const std::string bars = intervals_of(points, &PointResult::confidence);
  plot::PlotData percentiles("Percentiles of the wait", {"wait", plot::Axis::Scale::fitting, true},
                             bars);
  std::optional<plot::PlotData> values;
  std::vector<plot::Chart> searches;
  for (const PointResult& point : points) {
    const plot::Coordinates where = plot::coordinates_of(point.parameters);
    if (const std::optional<Found>& found = point.found) {
      if (!values) {
        values.emplace(fmt::format("The {} value that meets the requirement",
                                   found->largest ? "largest" : "smallest"),
                       axis_for(*found), bars);
      }
      values->add(where, plot::datum_of(found->value, point.answered));
      if (searches.size() < most_searches) {
        searches.push_back(
            search_chart(*found, search_title(searches.size(), points.size()), bars));
      }
    }
    for (const Percentile& own :
         point.outcome ? point.outcome->percentiles : std::vector<Percentile>{}) {
      percentiles.add(with(with(where, {"percentile", fmt::format("percentile {}", own.percent)}),
                           {"flow", own.flow == all_flows ? "all flows" : own.flow}),
                      plot::datum_of(own.wait, point.answered));
    }
  }
  if (values && points.size() > 1) {
    page.add_charts(values->charts());
  }
  page.add_charts(searches);
  page.add_charts(percentiles.charts());
}

}  // namespace fddisim::report::page
