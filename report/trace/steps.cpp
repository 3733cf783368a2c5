#include "report/trace/steps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "analysis/wording.hpp"
#include "report/trace/event_text.hpp"

namespace fddisim::report {
namespace {

bool same_event(const RingEvent& one, const RingEvent& other) {
  return one.kind.get() == other.kind.get() && one.time == other.time &&
         one.station == other.station && one.flow == other.flow;
}

/// An event's text with its station as the subject, or as the place if it has another subject.
std::string sentence_of(const Trace& trace, const RingEvent& event) {
  std::string text = event_text_without_miss(trace, event);
  std::string_view pattern = event.kind.get().text;
  std::string label;
  if (pattern.starts_with("FAULT: ") || pattern.starts_with("ALARM: ")) {
    label = text.substr(0, text.find(' ') + 1);
    text.erase(0, label.size());
    pattern.remove_prefix(label.size());
  }
  if (event.station != RingEvent::nobody) {
    const std::string_view word = pattern.substr(0, pattern.find_first_of(" ,"));
    const bool verb = word.ends_with('s') && word != "its";
    text = verb ? fmt::format("station {} {}", trace.number_of(event.station), text)
                : fmt::format("at station {}, {}", trace.number_of(event.station), text);
  }
  text = label + text + ".";
  text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
  return text;
}

/// What the ring did while the frame waited; empty if the trace does not have all of that time.
std::string meanwhile_text(const Trace& trace, const MissedFrame& frame) {
  if (frame.arrival() < trace.from || frame.departure.wait == Ticks{0}) {
    return "";
  }
  int frames = 0;
  Ticks busy{0};
  for (const RingEvent& event : trace.events) {
    const Ticks overlap = std::min(event.time + event.span, frame.departure.time) -
                          std::max(event.time, frame.arrival());
    if (event.kind == events::frame_sent && overlap > Ticks{0}) {
      ++frames;
      busy += overlap;
    }
  }
  if (frames == 0) {
    return " While it waited, the ring sent no other frame.";
  }
  return fmt::format(" While it waited, the ring sent {} other {}, for {} of that time.", frames,
                     frames == 1 ? "frame" : "frames",
                     percent_text(std::min(Seconds(busy) / frame.departure.wait, 1.0)));
}

class Storyteller {
 public:
  explicit Storyteller(const Trace& trace) : trace_(&trace), frame_(missed_frame_of(trace)) {}

  std::vector<Step> tell() {
    // Shorter runs of unused tokens are told station by station.
    constexpr std::ptrdiff_t long_run = 8;
    const auto unused = [](const RingEvent& event) { return event.kind == events::token_repeated; };
    const auto end = trace_->events.end();
    for (auto event = trace_->events.begin(); event != end;) {
      const auto next = std::find_if_not(event, end, unused);
      add(*event++);
      if (next - event >= long_run) {
        const RingEvent& last = *(next - 1);
        steps_.push_back({last.time, last.station, Step::Rank::plain,
                          fmt::format("The token is let pass {} more times, last by station {}.",
                                      next - event, trace_->number_of(last.station))});
        event = next;
      }
    }
    add_deadline();
    return std::move(steps_);
  }

 private:
  void add(const RingEvent& event) {
    Step step{event.time, event.station, rank_of(event), sentence_of(*trace_, event)};
    if (trace_->misses(event)) {
      step.text += miss_text(event);
    }
    if (frame_ && !missed_ && same_event(event, frame_->miss) && event.wait == frame_->miss.wait) {
      missed_ = true;
      step.rank = Step::Rank::missed_frame;
      step.text += event.fatal ? "" : meanwhile_text(*trace_, *frame_);
    } else if (frame_ && !arrived_ && same_event(event, arrival_event())) {
      arrived_ = true;
      step.rank = Step::Rank::missed_frame;
      step.text += " This is the frame that will miss its deadline.";
    }
    std::ranges::replace(step.text, '\n', ' ');
    steps_.push_back(std::move(step));
  }

  [[nodiscard]] RingEvent arrival_event() const {
    return {.kind = events::frame_arrives,
            .time = frame_->arrival(),
            .station = frame_->departure.station,
            .flow = frame_->departure.flow};
  }

  Step::Rank rank_of(const RingEvent& event) {
    const EventKind& kind = event.kind;
    if (is_fault(event)) {
      told_.clear();
      return Step::Rank::key;
    }
    const bool everyday = kind == events::token_repeated || kind == events::token_captured ||
                          kind == events::token_released || kind == events::frame_arrives ||
                          kind == events::frame_sent || kind == events::frame_answered;
    return !everyday && told_.insert(&kind).second ? Step::Rank::key : Step::Rank::plain;
  }

  [[nodiscard]] std::string miss_text(const RingEvent& event) const {
    if (event.fatal) {
      return " The frame is lost, which counts as a miss.";
    }
    const Ticks deadline = trace_->deadline_of(event);
    return fmt::format(" The frame misses its deadline of {}{} by {}.", duration_text(deadline),
                       event.transit > Ticks{0} ? " for delivery" : "",
                       duration_text(event.wait + event.transit - deadline));
  }

  void add_deadline() {
    if (!frame_ || frame_->departure.wait <= frame_->deadline) {
      return;
    }
    if (const Ticks time = frame_->arrival() + frame_->deadline; time >= trace_->from) {
      steps_.insert(std::ranges::upper_bound(steps_, time, {}, &Step::time),
                    {time, frame_->departure.station, Step::Rank::missed_frame,
                     fmt::format("The deadline of {} passes, and the frame still waits at station "
                                 "{}.",
                                 duration_text(frame_->deadline),
                                 trace_->number_of(frame_->departure.station))});
    }
  }

  const Trace* trace_;
  std::optional<MissedFrame> frame_;
  /// Whether the arrival and the miss of that frame have been told.
  bool arrived_ = false;
  bool missed_ = false;
  /// The kinds of event that have come since the last fault.
  std::set<const EventKind*> told_;
  std::vector<Step> steps_;
};

}  // namespace

std::optional<MissedFrame> missed_frame_of(const Trace& trace) {
  const auto first = std::ranges::find_if(
      trace.events, [&](const RingEvent& event) { return trace.misses(event); });
  if (first == trace.events.end()) {
    return {};
  }
  const RingEvent miss = trace.miss.value_or(*first);
  return MissedFrame{miss, departure_of(miss, trace.events), trace.deadline_of(miss)};
}

std::vector<Step> steps_of(const Trace& trace) { return Storyteller(trace).tell(); }

}  // namespace fddisim::report
