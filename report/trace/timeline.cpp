#include "report/trace/timeline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <utility>

#include "analysis/wording.hpp"
#include "report/markup.hpp"
#include "report/plot/axis_scale.hpp"
#include "report/trace/event_text.hpp"

namespace fddisim::report {
namespace {

/// How far along the trace a time is, from 0 to 1.
double share_of_trace(const Trace& trace, Ticks time) {
  return std::clamp(Seconds(time - trace.from) / std::max(trace.until - trace.from, Ticks{1}), 0.0,
                    1.0);
}

/// The drawing, 1000 units wide and one unit high for each station.
class TimelinePainter {
 public:
  TimelinePainter(const Trace& trace, bool zoomable)
      : trace_(&trace),
        zoomable_(zoomable),
        stations_(trace.ring->stations()),
        sending_(static_cast<std::size_t>(stations_)) {
    for (const RingEvent& event : trace.events) {
      add(event);
    }
    for (int station = 0; station < stations_; ++station) {
      stop_sending(station, trace.until);
    }
  }

  /// Draws the frame's wait on top: up to its deadline, and beyond.
  void mark(const MissedFrame& frame) {
    const Ticks end = frame.departure.time;
    const Ticks due = std::min(frame.arrival() + frame.deadline, end);
    const int station = frame.departure.station;
    dots_ += path("in-time", wait_line(station, frame.arrival(), due));
    dots_ += path("late", wait_line(station, due, end));
    dots_ += path("missed", spot(frame.miss));
  }

  [[nodiscard]] std::string svg(int height) {
    std::string lanes;
    for (int station = 1; station < stations_ && height / stations_ > 4; ++station) {
      lanes += fmt::format("M0 {}H1000", station);
    }
    return fmt::format(
        "<svg viewBox=\"0 0 1000 {}\" style=\"height:{}px\" preserveAspectRatio=\"none\" "
        "role=\"img\"><desc>Time against station</desc>\n{}{}{}{}{}{}</svg>",
        stations_, height, path("lane", lanes), backdrop_, path("token", token_),
        path("wait", waits_), bars_, dots_);
  }

  /// Whether the drawing has a mark of this style.
  [[nodiscard]] bool uses(std::string_view look) const {
    return looks_.contains(look) || (look == "fault" && looks_.contains("miss"));
  }

 private:
  /// A time and a station on the token's line.
  using Corner = std::pair<Ticks, int>;
  /// When a token was last at a station, how long it took to get there, and up to where its line
  /// has been drawn.
  struct Visit {
    Ticks time{0};
    Ticks hop = never;
    Corner drawn = {};
  };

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
      const Flow& flow = trace_->ring->flows()[event.flow];
      bar(flow.access.synchronous ? "sync" : "async", event, event.time + event.span);
      if (!flow.sources.front().saturated) {
        waits_ += wait_line(event.station, event.time - event.wait, event.time);
      }
    } else if (!kind.span_bar.empty()) {
      bar(kind.span_bar, event, event.time + event.span);
    } else if (kind == events::ring_restored) {
      backdrop_ += box("outage", event, {event.time - event.span, event.time}, 0, stations_);
    } else if (event.station == RingEvent::nobody) {
      bars_ += path("change", fmt::format("M{} 0V{}", x_text(event.time), stations_), tip(event));
    }
    if (!kind.dot.empty() || trace_->misses(event)) {
      dots_ += path(kind.dot.empty() ? "miss" : kind.dot, spot(event), tip(event));
    }
  }

  [[nodiscard]] double x_of(Ticks time) const { return 1000 * share_of_trace(*trace_, time); }

  [[nodiscard]] std::string x_text(Ticks time) const {
    return fmt::format("{:.{}f}", x_of(time), zoomable_ ? 5 : 2);
  }

  [[nodiscard]] std::string tip(const RingEvent& event) const {
    // A picture that cannot be zoomed has no room to point at more marks than this.
    constexpr std::size_t most_tips = 5000;
    if (!zoomable_ && trace_->events.size() > most_tips) {
      return "";
    }
    return fmt::format("<title>{}{}: {}</title>",
                       duration_text(zoomable_ ? event.time : event.time - trace_->from, 7),
                       event.station != RingEvent::nobody
                           ? fmt::format(", station {}", trace_->number_of(event.station))
                           : "",
                       markup_text(event_text(*trace_, event)));
  }

  /// The line leaves at the bottom and comes back at the top as the token goes round. A ring in
  /// pieces has several tokens, and each is known by the time that its hop always takes.
  void move_token(const RingEvent& event) {
    const bool released = event.kind.get().token == EventKind::Token::released;
    const int before = trace_->style.skips_stations && last_holder_
                           ? *last_holder_
                           : (event.station + stations_ - 1) % stations_;
    const int source = released ? event.station : before;
    const Visit last = visits_[static_cast<std::size_t>(source)];
    Visit& visit = visits_[static_cast<std::size_t>(event.station)];
    const Ticks hop = released ? visit.hop : event.time - last.time;
    const bool joined = last_holder_ == source || (last_holder_ && hop == visit.hop);
    last_holder_ = event.station;
    visit = {event.time, hop, {event.time, event.station}};
    if (!joined) {
      return;
    }
    const bool round = !released && event.station <= source;
    if (!zoomable_ && !round && event.kind == events::token_repeated &&
        event.station + 1 < stations_ && x_of(event.time) < x_of(last.drawn.first) + 1 &&
        event.station - last.drawn.second < std::max(stations_ / 8, 2)) {
      visit.drawn = last.drawn;  // the corner would not be seen
      return;
    }
    if (std::exchange(pen_, visit.drawn) != last.drawn) {
      token_ += fmt::format("M{} {}.5", x_text(last.drawn.first), last.drawn.second);
    }
    if (round) {
      token_ += fmt::format("L{0} {1}M{0} 0", x_text(last.time + hop / 2), stations_);
    }
    token_ += fmt::format("L{} {}.5", x_text(event.time), event.station);
  }

  void stop_sending(int station, Ticks time) {
    if (const auto start =
            std::exchange(sending_[static_cast<std::size_t>(station)], std::nullopt)) {
      bar(start->kind.get().bar.value(), *start, time);
    }
  }

  void bar(std::string_view look, const RingEvent& event, Ticks end) {
    bars_ += box(look, event, {event.time, end}, event.station + 0.2, 0.6);
  }

  std::string box(std::string_view look, const RingEvent& event, std::pair<Ticks, Ticks> times,
                  double top, double height) {
    looks_.insert(look);
    return fmt::format(
        "<rect class=\"{}\" x=\"{}\" y=\"{:.1f}\" width=\"{:.5f}\" height=\"{}\">{}</rect>\n", look,
        x_text(times.first), top, x_of(times.second) - x_of(times.first), height, tip(event));
  }

  std::string path(std::string_view look, std::string_view course, std::string_view title = "") {
    if (course.empty()) {
      return "";
    }
    looks_.insert(look);
    return fmt::format("<path class=\"{}\" d=\"{}\">{}</path>\n", look, course, title);
  }

  [[nodiscard]] std::string spot(const RingEvent& event) const {
    return fmt::format("M{} {}.5v.001", x_text(event.time), event.station);
  }

  [[nodiscard]] std::string wait_line(int station, Ticks from, Ticks until) const {
    return from < until ? fmt::format("M{} {}.5H{}", x_text(from), station, x_text(until)) : "";
  }

  const Trace* trace_;
  bool zoomable_;
  int stations_;
  /// For each station, the start of the bar that is under way.
  std::vector<std::optional<RingEvent>> sending_;
  std::optional<int> last_holder_;
  std::vector<Visit> visits_ = std::vector<Visit>(static_cast<std::size_t>(stations_));
  /// Where `token_` ends.
  Corner pen_{never, 0};
  std::set<std::string_view> looks_;
  std::string backdrop_;
  std::string token_;
  std::string waits_;
  std::string bars_;
  std::string dots_;
};

std::string legend_of(const Trace& trace, const TimelinePainter& painter) {
  std::vector<TraceStyle::Mark> marks = trace.style.legend;
  marks.insert(marks.end(), {{"wait", "a frame waits"},
                             {"in-time", "the frame that will miss waits"},
                             {"late", "it is overdue"}});
  std::string out;
  for (const auto& [look, text] : marks) {
    if (painter.uses(look)) {
      out += fmt::format("<span class=\"{}\"><i></i><b>{}</b></span> ", look, text);
    }
  }
  return "<p class=\"legend\">" + out + "</p>\n";
}

/// The stations' numbers, as many as fit. That of the missed frame is always among them.
std::string lane_labels(const Trace& trace, int height, std::optional<int> marked) {
  const int stations = trace.ring->stations();
  constexpr int label_height = 16;
  const int room = 1 + (stations * label_height - 1) / height;
  const int step = room > 2 ? (room + 4) / 5 * 5 : room;
  std::string out;
  for (int station = 0; station < stations; ++station) {
    const bool due = (station + 1) % step == 0 && (!marked || std::abs(station - *marked) >= room);
    if (due || station == marked) {
      out += fmt::format("<span{} style=\"top:{:.0f}px\">{}</span>", due ? "" : " class=\"late\"",
                         (station + 0.5) * height / stations, trace.number_of(station));
    }
  }
  return out;
}

std::string fixed_axis(const Trace& trace) {
  const double span = in_seconds(std::max(trace.until - trace.from, Ticks{1}));
  const plot::AxisScale scale({"", plot::Axis::Scale::from_zero, true}, std::array{span});
  std::string out;
  for (const plot::AxisScale::Tick& tick : scale.ticks()) {
    // A label stands to the right of its tick, and needs room there.
    if (const double share = tick.share / scale.share_of(span); share < 0.9) {
      out += fmt::format("<span style=\"left:{:.2f}%\">{}</span>", 100 * share, tick.text);
    }
  }
  return out;
}

/// The indices of the key steps. Of a long list, only the two ends and the missed frame are kept.
std::vector<std::size_t> numbered_steps(const std::vector<Step>& steps) {
  constexpr std::ptrdiff_t at_each_end = 10;
  const auto keys = std::ranges::count(steps, Step::Rank::key, &Step::rank);
  std::vector<std::size_t> chosen;
  std::ptrdiff_t seen = 0;
  for (std::size_t index = 0; index < steps.size(); ++index) {
    const bool key = steps[index].rank == Step::Rank::key;
    seen += key ? 1 : 0;
    if (steps[index].rank == Step::Rank::missed_frame ||
        (key && (seen <= at_each_end || seen > keys - at_each_end))) {
      chosen.push_back(index);
    }
  }
  return chosen;
}

/// The steps' numbers above the drawing, in two rows. Steps that are close together share a flag.
std::string flags_of(const Trace& trace, const std::vector<Step>& steps,
                     const std::vector<std::size_t>& numbered) {
  constexpr double close = 0.04;
  const auto share = [&](std::size_t at) {
    return share_of_trace(trace, steps[numbered[at]].time);
  };
  std::string out;
  for (std::size_t first = 0, next = 0; first < numbered.size(); first = next) {
    while (next < numbered.size() && share(next) < share(first) + close) {
      ++next;
    }
    out += fmt::format(
        "<span style=\"left:{0:.4f}%\"><b style=\"transform:translateX(-{0:.0f}%)\">"
        "{1}{2}</b></span>",
        100 * share(first), first + 1, next > first + 1 ? fmt::format("&#8211;{}", next) : "");
  }
  return out;
}

}  // namespace

Timeline::Timeline(const Trace& trace, const std::vector<Step>& steps, bool zoomable) {
  const int stations = trace.ring->stations();
  const int height = std::min(48 * stations, 520);
  const std::optional<MissedFrame> frame = missed_frame_of(trace);
  TimelinePainter painter(trace, zoomable);
  if (frame) {
    painter.mark(*frame);
  }
  const std::vector<std::size_t> numbered = numbered_steps(steps);
  chart = fmt::format(
      "<div class=\"chart\"><div class=\"lanes\"><b>station</b>{}</div>\n"
      "<div class=\"view\"><div class=\"sheet\"><div class=\"flags\">{}</div>\n"
      "{}<div class=\"axis\">{}</div></div></div></div>\n",
      lane_labels(trace, height, frame ? std::optional(frame->departure.station) : std::nullopt),
      flags_of(trace, steps, numbered), painter.svg(height), zoomable ? "" : fixed_axis(trace));
  legend = legend_of(trace, painter);
  for (const std::size_t index : numbered) {
    const Step& step = steps[index];
    story +=
        fmt::format("<li data-step=\"{}\"{}><time>{}</time> {}</li>\n", index,
                    step.rank == Step::Rank::missed_frame ? " class=\"of-miss\"" : "",
                    zoomable ? duration_text(step.time, 7) : duration_text(step.time - trace.from),
                    markup_text(step.text));
  }
  story = story.empty() ? "" : "<ol class=\"story\">\n" + story + "</ol>\n";
}

}  // namespace fddisim::report
