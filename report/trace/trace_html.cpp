#include <fmt/format.h>

#include <algorithm>

#include "report/markup.hpp"
#include "report/trace/event_text.hpp"
#include "report/trace/timeline.hpp"
#include "report/trace/timeline_page.hpp"
#include "report/trace/trace_formats.hpp"

namespace fddisim::report {
namespace {

/// The most events on a page. More would make it too slow to use.
constexpr std::size_t most_drawn = 100'000;

double in_microseconds(Ticks time) {
  return std::chrono::duration<double, std::micro>(time).count();
}

/// The controls, the picture, and the steps in the form that the script reads.
std::string stepper_of(const Trace& trace) {
  const std::vector<Step> steps = steps_of(trace);
  if (steps.empty()) {
    return "<p>Nothing happens in this time.</p>\n";
  }
  std::string lines;
  for (const Step& step : steps) {
    lines += fmt::format("{:.4f} {} {} {}\n", in_microseconds(step.time), step.station + 1,
                         static_cast<int>(step.rank), markup_text(step.text));
  }
  const Timeline picture(trace, steps, true);
  return fmt::format(
      R"html(<div class="timeline"><div class="controls"><div>
<button data-key="p" title="Previous key event (p)">&#171; Key event</button>
<button data-key="ArrowLeft" title="Previous step (left arrow)">&#8249; Back</button>
<button data-key="ArrowRight" title="Next step (right arrow)">Next &#8250;</button>
<button data-key="n" title="Next key event (n)">Key event &#187;</button>
<label>Step <input id="step" type="range" min="0" value="0"></label>
<label>Zoom <input id="zoom" type="range" min="0" max="12" step="0.25" value="0"></label></div>
<p id="sentence" aria-live="polite"><b id="place"></b> <span id="text"></span></p></div>
{chart}{legend}<p class="help">Keys: &#8592; and &#8594; step, n and p go to the next and previous key
event, Home and End to the ends, + and &#8722; zoom. Click the picture to go to an event, and
double-click to zoom in there, or with Shift out.</p>
{story}</div>
<div id="steps" hidden data-from="{from}" data-until="{until}" data-stations="{stations}">
{lines}</div>
<script>{script}</script>
)html",
      fmt::arg("chart", picture.chart), fmt::arg("legend", picture.legend),
      fmt::arg("story", picture.story), fmt::arg("from", in_microseconds(trace.from)),
      fmt::arg("until", in_microseconds(std::max(trace.until, trace.from + Ticks{1}))),
      fmt::arg("stations", trace.ring->stations()), fmt::arg("lines", lines),
      fmt::arg("script", timeline::script));
}

std::string page_of(const Trace& trace) {
  std::string warnings;
  for (const std::string& warning : trace.warnings) {
    warnings += "<p class=\"warning\">Warning: " + markup_text(warning) + "</p>\n";
  }
  return fmt::format(
      R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{title}</title><style>{page_style}{style}</style></head><body>
<h1>{title}</h1>
{warnings}{stepper}<h2>All events</h2>
<pre>{text}</pre></body></html>
)",
      fmt::arg("title", title_of(trace)), fmt::arg("page_style", timeline::page_style),
      fmt::arg("style", timeline::style), fmt::arg("warnings", warnings),
      fmt::arg("stepper", stepper_of(trace)), fmt::arg("text", markup_text(trace_text(trace))));
}

}  // namespace

std::string trace_html(const Trace& trace) {
  if (trace.events.size() <= most_drawn) {
    return page_of(trace);
  }
  Trace last = trace;
  last.events.erase(last.events.begin(), last.events.end() - most_drawn);
  last.from = last.events.front().time;
  last.warnings.push_back(fmt::format(
      "this page has only the last {} events; for others, use --from and --until", most_drawn));
  return page_of(last);
}

}  // namespace fddisim::report
