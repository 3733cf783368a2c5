#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "analysis/wording.hpp"
#include "report/markup.hpp"
#include "report/trace/event_text.hpp"
#include "report/trace/timeline_page.hpp"
#include "report/trace/trace_formats.hpp"

namespace fddisim::report {
namespace {

/// The most events on a page. More would make it too slow to use.
constexpr std::size_t most_drawn = 100'000;

/// The timeline, 1000 units wide and one unit high for each station.
class TimelinePainter {
 public:
  explicit TimelinePainter(const Trace& trace)
      : trace_(&trace),
        stations_(trace.ring->stations()),
        sending_(static_cast<std::size_t>(stations_)) {
    for (const RingEvent& event : trace.events) {
      add(event);
    }
    for (int station = 0; station < stations_; ++station) {
      stop_sending(station, trace.until);
    }
  }

  [[nodiscard]] std::string svg(int height) const {
    std::string lanes;
    for (int station = 1; station < stations_ && height / stations_ > 4; ++station) {
      lanes += fmt::format("M0 {}H1000", station);
    }
    return fmt::format(
        "<svg viewBox=\"0 0 1000 {}\" height=\"{}\" preserveAspectRatio=\"none\" role=\"img\" "
        "aria-label=\"Timeline\">\n<path class=\"lane\" d=\"{}\"/>\n{}<path class=\"token\" "
        "d=\"{}\"/>\n{}{}</svg>",
        stations_, height, lanes, backdrop_, token_, bars_, dots_);
  }

 private:
  void add(const RingEvent& event) {
    using enum EventKind::Token;
    const EventKind& kind = event.kind;
    if (kind.bar) {
      stop_sending(event.station, event.time);
      sending_[static_cast<std::size_t>(event.station)] =
          kind.bar->empty() ? std::nullopt : std::optional(event);
    }
    if (kind.token == issued || kind.token == gone) {
      last_holder_.reset();
    }
    if (kind.token != unaffected && kind.token != gone) {
      move_token(event);
    }
    if (kind == events::frame_sent) {
      bar(trace_->ring->flows()[event.flow].access.synchronous ? "sync" : "async", event,
          event.time + event.span);
    } else if (kind == events::ring_restored) {
      backdrop_ += fmt::format(
          "<rect class=\"outage\" x=\"{:.5f}\" width=\"{:.5f}\" height=\"{}\">{}</rect>\n",
          x_of(event.time - event.span), x_of(event.time) - x_of(event.time - event.span),
          stations_, tip(event));
    } else if (event.station == RingEvent::nobody) {
      bars_ += fmt::format("<path class=\"change\" d=\"M{:.5f} 0V{}\">{}</path>\n",
                           x_of(event.time), stations_, tip(event));
    }
    if (!kind.dot.empty() || trace_->misses(event)) {
      dot(kind.dot.empty() ? "miss" : kind.dot, event);
    }
  }

  [[nodiscard]] double x_of(Ticks time) const {
    return 1000 * (Seconds(time - trace_->from) / std::max(trace_->until - trace_->from, Ticks{1}));
  }

  [[nodiscard]] std::string tip(const RingEvent& event) const {
    return fmt::format(
        "<title>{}{}: {}</title>", duration_text(event.time, 7),
        event.station != RingEvent::nobody ? fmt::format(", station {}", event.station + 1) : "",
        markup_text(event_text(*trace_, event)));
  }

  /// The line breaks where the token goes round to the first station, or another token is meant.
  void move_token(const RingEvent& event) {
    const int expected =
        event.station - (event.kind.get().token == EventKind::Token::released ? 0 : 1);
    token_ += fmt::format("{}{:.5f} {}", last_holder_ == expected ? 'L' : 'M', x_of(event.time),
                          event.station + 0.5);
    last_holder_ = event.station;
  }

  void stop_sending(int station, Ticks time) {
    if (const auto start =
            std::exchange(sending_[static_cast<std::size_t>(station)], std::nullopt)) {
      bar(start->kind.get().bar.value(), *start, time);
    }
  }

  void bar(std::string_view look, const RingEvent& event, Ticks end) {
    bars_ += fmt::format(
        "<rect class=\"{}\" x=\"{:.5f}\" y=\"{}.2\" width=\"{:.5f}\" height=\".6\">{}</rect>\n",
        look, x_of(event.time), event.station, x_of(end) - x_of(event.time), tip(event));
  }

  void dot(std::string_view look, const RingEvent& event) {
    dots_ += fmt::format("<path class=\"{}\" d=\"M{:.5f} {}.5v.001\">{}</path>\n", look,
                         x_of(event.time), event.station, tip(event));
  }

  const Trace* trace_;
  int stations_;
  /// For each station, the start of the bar that is under way.
  std::vector<std::optional<RingEvent>> sending_;
  std::optional<int> last_holder_;
  std::string backdrop_;
  std::string token_;
  std::string bars_;
  std::string dots_;
};

std::string legend(const Trace& trace) {
  std::string out;
  for (const auto& [look, text] : trace.style.legend) {
    const bool shown = look != "change" || trace.ring->hardware() != nullptr;
    out += shown ? fmt::format("<span class=\"{}\"><i></i><b>{}</b></span> ", look, text) : "";
  }
  return out;
}

std::string lane_labels(int stations, int height) {
  constexpr int label_height = 14;
  const int step = 1 + (stations * label_height - 1) / height;
  std::string out;
  for (int station = 0; station < stations; station += step) {
    out += fmt::format("<span style=\"top:{:.0f}px\">{}</span>",
                       (station + 0.5) * height / stations, station + 1);
  }
  return out;
}

std::string page_of(const Trace& trace) {
  using Microseconds = std::chrono::duration<double, std::micro>;
  const int stations = trace.ring->stations();
  const int height = std::min(40 * stations, 560);
  return fmt::format(
      R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>{title}</title><style>{style}</style></head><body>
<h1>{title}</h1>
<p class="legend">{legend}</p>
<p><label>Zoom <input id="zoom" type="range" min="0" max="12" step="0.25" value="0"></label>
Double-click to zoom in there, and with Shift to zoom out. Point at a mark to read its event.</p>
<div class="chart"><div class="lanes" title="Station">{lanes}</div>
<div id="view"><div id="sheet" data-from="{from}" data-until="{until}"><div id="axis"></div>
{svg}</div></div></div>
<pre>{text}</pre>
<script>{script}</script></body></html>
)",
      fmt::arg("title", title_of(trace)), fmt::arg("style", timeline::style),
      fmt::arg("legend", legend(trace)), fmt::arg("lanes", lane_labels(stations, height)),
      fmt::arg("from", Microseconds(trace.from).count()),
      fmt::arg("until", Microseconds(std::max(trace.until, trace.from + Ticks{1})).count()),
      fmt::arg("svg", TimelinePainter(trace).svg(height)),
      fmt::arg("text", markup_text(trace_text(trace))), fmt::arg("script", timeline::script));
}

}  // namespace

std::string trace_html(const Trace& trace) {
  if (trace.events.size() <= most_drawn) {
    return page_of(trace);
  }
  Trace last = trace;
  last.events.erase(last.events.begin(), last.events.end() - most_drawn);
  last.from = last.events.front().time;
  last.warnings.push_back(fmt::format("this page has only the last {} events", most_drawn));
  return page_of(last);
}

}  // namespace fddisim::report
