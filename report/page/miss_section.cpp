#include "report/page/miss_section.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "analysis/trace/typical_miss.hpp"
#include "analysis/wording.hpp"
#include "report/markup.hpp"
#include "report/plot/plot_data.hpp"
#include "report/trace/timeline.hpp"
#include "report/trace/timeline_page.hpp"

namespace fddisim::report::page {
namespace {

/// Says which ring a miss is of, where the study has several.
std::string whose_miss_text(const RunReport& report, std::size_t index) {
  const PointResult& point = report.points[index];
  std::string text;
  if (report.points.size() > 1) {
    std::vector<std::string> values;
    for (const plot::Coordinate& own : plot::coordinates_of(point.parameters)) {
      values.push_back(own.label);
    }
    text = fmt::format(" It is from point {} ({}), which has the highest miss probability.",
                       index + 1, fmt::join(values, ", "));
  }
  if (point.found) {
    text += fmt::format(" The ring is that with {} at {}.", point.found->key,
                        quantity_text(point.found->shown_at, point.found->unit));
  }
  return text;
}

std::string miss_caption(const RunReport& report, const TypicalMiss& typical) {
  const Trace& trace = *typical.drawn.trace;
  const bool streaks = std::ranges::any_of(report.points[typical.point].outcome->misses,
                                           [](const MissResult& own) { return own.in_a_row > 1; });
  return fmt::format(
      "One {}miss: a frame of {} with a deadline of {}.{} How it was found: {}.{}{}",
      typical.doubtful ? "" : "typical ", trace.ring->flows()[trace.miss->flow].name,
      duration_text(trace.deadline_of(*trace.miss)), whose_miss_text(report, typical.point),
      typical.drawn.method,
      typical.doubtful ? " That search came upon far fewer misses than the run, so most of them "
                         "may happen in another way."
                       : "",
      streaks ? " It is a single miss, whereas in_a_row counts only streaks of them." : "");
}

}  // namespace

void add_miss_section(Page& page, const RunReport& report) {
  if (!report.typical_miss) {
    return;
  }
  constexpr std::string_view title = "How a miss happens";
  const TypicalMiss& typical = *report.typical_miss;
  if (!typical.drawn.trace) {
    return page.add_section(title,
                            "<p>No miss is shown: " + markup_text(typical.drawn.method) + ".</p>");
  }
  const Timeline picture(*typical.drawn.trace, steps_of(*typical.drawn.trace), false);
  page.add_section(
      title,
      fmt::format("<div class=\"timeline\"><p style=\"overflow-wrap:anywhere\">{}</p>\n{}{}{}"
                  "<p>To step through a miss, use <code>fddisim trace</code> with "
                  "<code>--first-miss --html</code>.</p></div>",
                  markup_text(miss_caption(report, typical)), picture.chart, picture.legend,
                  picture.story),
      timeline::style);
}

}  // namespace fddisim::report::page
