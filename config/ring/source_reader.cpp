#include "config/ring/source_reader.hpp"

#include <fmt/format.h>

#include <initializer_list>
#include <memory>

#include "analysis/wording.hpp"
#include "config/limits.hpp"
#include "config/stations.hpp"
#include "config/units.hpp"

namespace fddisim::config {
namespace {

/// Loads above 1 are read, so that a sweep can pass them and name them as overloads.
double read_load(const Field& field) {
  constexpr double most = 2;
  return field.number(0, most, "from 0 to 1, as a share of the line rate");
}

/// A plain duration is the most that a frame can be late by.
Distribution read_jitter(const Field& field, const Distribution& period,
                         std::optional<Ticks> ttrt) {
  if (!field.is_map() && read_duration(field, ttrt) == Seconds{0}) {
    return {};
  }
  Distribution jitter = field.is_map()
                            ? read_distribution(field, durations(ttrt))
                            : Distribution::uniform(Ticks{0}, read_time(field, durations(ttrt)));
  if (jitter.max() > period.min()) {
    field.fail(
        fmt::format("the jitter can exceed the period, which would reorder frames; keep it "
                    "to at most {}",
                    duration_text(period.min())));
  }
  return jitter;
}

void refuse_all(const Field& flow, std::initializer_list<std::string_view> keys,
                std::string_view why) {
  for (const std::string_view key : keys) {
    if (const std::optional<Field> field = flow.find(key)) {
      field->fail(why);
    }
  }
}

void check_kind(const Field& flow, bool saturated) {
  int kinds = saturated ? 1 : 0;
  for (const std::string_view key : {"load", "period", "replay"}) {
    kinds += flow.find(key) ? 1 : 0;
  }
  if (kinds != 1) {
    flow.fail(kinds == 0
                  ? "the flow needs one of load, period, replay and saturated; add, for example: "
                    "load: 0.5"
                  : "the flow has more than one of load, period, replay and saturated; keep one");
  }
  if (!flow.find("period")) {
    refuse_all(flow, {"jitter", "phase"},
               "only a flow with a period has jitter or a phase; remove it, or use period");
  }
  if (!flow.find("replay")) {
    refuse_all(flow, {"repeat"}, "only a replay is repeated; remove it");
  }
  if (saturated || flow.find("replay")) {
    refuse_all(flow, {"on_time", "off_time"},
               "only a flow with a load or a period comes in bursts; remove it");
  }
  if (saturated) {
    refuse_all(flow, {"message", "buffer"},
               "a saturated flow always has just one frame ready; remove it");
  }
}

/// What all sources of a flow share.
Source read_pattern(const Field& flow, std::optional<Ticks> ttrt) {
  Source source;
  source.saturated = flow.find("saturated") && flow["saturated"].truth();
  check_kind(flow, source.saturated);
  if (const std::optional<Field> message = flow.find("message")) {
    source.message = static_cast<int>(message->whole());
  }
  if (const std::optional<Field> buffer = flow.find("buffer")) {
    source.buffer = buffer->whole();
  }
  if (flow.find("on_time") || flow.find("off_time")) {
    refuse_all(flow, {"phase"},
               "pauses shift the frames of a flow in bursts, so it keeps no phase; remove it");
    source.bursts =
        std::make_shared<const OnOff>(OnOff{read_distribution(flow["on_time"], durations(ttrt)),
                                            read_distribution(flow["off_time"], durations(ttrt))});
  }
  if (const std::optional<Field> period = flow.find("period")) {
    const std::optional<Field> jitter = flow.find("jitter");
    source.gap = read_distribution(*period, durations(ttrt));
    source.jitter = jitter ? read_jitter(*jitter, source.gap, ttrt) : Distribution{};
  }
  return source;
}

/// The value for one of a flow's stations, of a setting that is one for all or a list.
Field value_for(const Field& field, std::size_t index, std::size_t stations,
                std::string_view plural) {
  if (!field.is_list()) {
    return field;
  }
  if (field.node().children.size() != stations) {
    field.fail(
        fmt::format("the list has {} {} for {} stations; give one for each, or one in all. "
                    "To try several {}, use sweep",
                    field.node().children.size(), plural, stations, plural));
  }
  return field.part(field.node().children[index]);
}

std::optional<Ticks> read_phase(const Field& field, const Distribution& period,
                                std::optional<Ticks> ttrt) {
  if (field.is("random")) {
    return {};
  }
  if (period.kind() != Distribution::Kind::constant) {
    field.fail("only a constant period keeps a phase; remove it, or use jitter");
  }
  const Ticks phase = read_span(field, durations(ttrt));
  if (phase >= period.max()) {
    field.expected(
        fmt::format("random, or less than the period of {}", duration_text(period.max())));
  }
  return phase;
}

void check_pace(const Field& field, const Source& source, int number, Seconds gap) {
  if (gap / (source.bursts ? source.bursts->duty() : 1) > limits::longest_gap) {
    field.fail(
        fmt::format("station {} would get less than one frame in {}; raise the load, or make it 0",
                    number, duration_text(limits::longest_gap)));
  }
  constexpr double most_empty_bursts = 1000;
  if (source.bursts && gap > most_empty_bursts * source.bursts->on.mean()) {
    field.fail(fmt::format(
        "hardly a burst of station {} would have a frame; lengthen on_time to at least {}", number,
        duration_text(gap / most_empty_bursts)));
  }
}

}  // namespace

std::vector<Source> read_sources(const Field& flow, const Stations& stations, Seconds frame,
                                 std::optional<Ticks> ttrt,
                                 const std::optional<Recording>& recording) {
  const std::vector<int> chosen = read_stations(flow["stations"], stations);
  const std::optional<Field> load = flow.find("load");
  const std::optional<Field> phase = flow.find("phase");
  const Source pattern = read_pattern(flow, ttrt);
  std::vector<Source> sources;
  for (std::size_t index = 0; index < chosen.size(); ++index) {
    Source source = pattern;
    source.station = chosen[index];
    if (load) {
      const double own = read_load(value_for(*load, index, chosen.size(), "loads")) /
                         static_cast<double>(load->is_list() ? 1 : chosen.size());
      if (own == 0) {
        continue;
      }
      const Seconds gap =
          source.message * (source.bursts ? source.bursts->duty() : 1) * frame / own;
      check_pace(*load, source, stations.number_of(source.station), gap);
      source.gap = Distribution::exponential(gap);
    } else if (recording) {
      source.replay = recording->replays[static_cast<std::size_t>(source.station)];
      if (!source.replay) {
        continue;
      }
    } else if (!source.saturated) {
      check_pace(flow["period"], source, stations.number_of(source.station), source.gap.mean());
    }
    if (phase) {
      source.phase =
          read_phase(value_for(*phase, index, chosen.size(), "phases"), source.gap, ttrt);
    }
    sources.push_back(source);
  }
  return sources;
}

}  // namespace fddisim::config
