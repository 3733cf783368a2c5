#include "config/traffic_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "analysis/study/results.hpp"
#include "analysis/wording.hpp"
#include "config/limits.hpp"
#include "config/units.hpp"

namespace fddisim::config {
namespace {

/// Loads above 1 are read, so that a sweep can pass them and name them as overloads.
double read_load(const Field& field) {
  constexpr double most = 2;
  return field.number(0, most, "from 0 to 1, as a share of the line rate");
}

std::string read_name(const Field& field) {
  const std::string_view name = field.text("a name");
  const auto control = [&](std::size_t at) {
    const auto byte = static_cast<unsigned char>(name[at]);
    const bool c1_control = at > 0 && name[at - 1] == '\xc2' && byte < 0xa0;
    return byte < 0x20 || byte == 0x7f || c1_control;
  };
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (control(at)) {
      field.fail("a name must be one line of text, without control characters");
    }
  }
  if (name.empty() || name == all_flows) {
    field.expected(fmt::format("a name other than '{}', which stands for all flows", all_flows));
  }
  return std::string(name);
}

std::vector<Source> poisson_sources(const Field& load, const std::vector<int>& stations,
                                    Seconds frame) {
  const std::vector<Field> loads = load.items();
  if (load.is_list() && loads.size() != stations.size()) {
    load.fail(
        fmt::format("the list has {} loads for {} stations; give one for each, or one in all. "
                    "To try several loads, use sweep",
                    loads.size(), stations.size()));
  }
  std::vector<Source> sources;
  for (std::size_t index = 0; index < stations.size(); ++index) {
    const double own = load.is_list() ? read_load(loads[index])
                                      : read_load(load) / static_cast<double>(stations.size());
    if (own > 0 && frame / own > limits::longest_gap) {
      load.fail(
          fmt::format("station {} would get less than one frame in {}; raise the load, or "
                      "make it 0",
                      stations[index] + 1, duration_text(limits::longest_gap)));
    }
    if (own > 0) {
      sources.push_back({stations[index], Distribution::exponential(frame / own), {}, false});
    }
  }
  return sources;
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

std::vector<Source> read_sources(const Field& flow, const std::vector<Service>& service,
                                 Seconds frame, std::optional<Ticks> ttrt) {
  const std::vector<int> stations =
      read_stations(flow["stations"], static_cast<int>(service.size()));
  const std::optional<Field> load = flow.find("load");
  const std::optional<Field> period = flow.find("period");
  const std::optional<Field> jitter = flow.find("jitter");
  const bool saturated = flow.find("saturated") && flow["saturated"].truth();
  const int kinds = (load ? 1 : 0) + (period ? 1 : 0) + (saturated ? 1 : 0);
  if (kinds != 1) {
    flow.fail(kinds == 0
                  ? "the flow needs one of load, period and saturated; add, for example: load: 0.5"
                  : "the flow has more than one of load, period and saturated; keep one");
  }
  if (jitter && !period) {
    jitter->fail("only a flow with a period has jitter; remove it, or use period");
  }
  if (load) {
    return poisson_sources(*load, stations, frame);
  }
  Source source{0, {}, {}, saturated};
  if (period) {
    source.gap = read_distribution(*period, durations(ttrt));
    source.jitter = jitter ? read_jitter(*jitter, source.gap, ttrt) : Distribution{};
  }
  std::vector<Source> sources;
  for (const int station : stations) {
    if (saturated && service[static_cast<std::size_t>(station)].limit == Service::unlimited) {
      flow["saturated"].fail(
          fmt::format("station {} would never run out of frames, so its service needs a limit; set "
                      "ring.service "
                      "to, for example, 1-limited",
                      station + 1));
    }
    source.station = station;
    sources.push_back(source);
  }
  return sources;
}

/// Over all frames. A saturated flow has no rate of its own, so then each source counts alike.
Seconds mean_frame_time(const std::vector<Flow>& flows) {
  const bool saturated = std::ranges::any_of(flows, [](const Flow& flow) {
    return std::ranges::any_of(flow.sources, &Source::saturated);
  });
  Seconds time{0};
  double frames = 0;
  for (const Flow& flow : flows) {
    for (const Source& source : flow.sources) {
      const double weight = saturated ? 1 : source.rate();
      time += weight * flow.frame.mean();
      frames += weight;
    }
  }
  return time / frames;
}

std::vector<Ticks> read_deadline_range(const Field& field, Ticks ttrt) {
  const auto end = [&](std::string_view name) {
    const Node* node = field.node().find(name);
    if (node == nullptr || field.node().children.size() != 3) {
      field.fail("a range of deadlines is written {from: 1 ms, to: 3 ms, step: 0.5 ms}");
    }
    return read_time(field.part(*node), durations(ttrt));
  };
  const Ticks from = end("from");
  const Ticks to = end("to");
  const Ticks step = end("step");
  if (to < from || std::cmp_greater_equal((to - from) / step, limits::deadlines)) {
    field.fail(
        fmt::format("the range must run forward, in fewer than {} steps", limits::deadlines));
  }
  std::vector<Ticks> deadlines;
  // Rounding the step to a tick must not drop the last deadline.
  for (Ticks deadline = from; deadline <= to + step / 1000; deadline += step) {
    deadlines.push_back(deadline);
  }
  return deadlines;
}

void assign_deadlines(const Field& root, const std::vector<Field>& fields, Traffic& traffic) {
  if (const std::optional<Field> common = root.find("deadline")) {
    traffic.deadlines = read_deadlines(*common, traffic.ttrt);
  }
  std::size_t several = 1;
  std::size_t count = 0;
  for (std::size_t index = 0; index < fields.size(); ++index) {
    const std::optional<Field> own = fields[index].find("deadline");
    std::vector<Ticks>& deadlines = traffic.flows[index].deadlines;
    deadlines = own ? read_deadlines(*own, traffic.ttrt) : traffic.deadlines;
    if (own && root.find("target")) {
      own->fail("target looks for one deadline for all flows; remove this one, or the target");
    }
    if (deadlines.size() > 1 && several > 1 && deadlines.size() != several) {
      fields[index].fail(
          fmt::format("the flow has {} deadlines and an earlier one has {}; to add "
                      "the flows up, each needs one deadline or equally many",
                      deadlines.size(), several));
    }
    several = std::max(several, deadlines.size());
    if ((count += deadlines.size()) > limits::deadlines) {
      fields[index].fail(fmt::format("the flows have more than {} deadlines together; use fewer",
                                     limits::deadlines));
    }
  }
}

}  // namespace

std::vector<int> read_stations(const Field& field, int stations) {
  std::vector<int> chosen;
  std::vector<bool> taken(static_cast<std::size_t>(stations));
  for (const Field& item : field.items()) {
    const std::string text = item.is("all") ? fmt::format("1-{}", stations)
                                            : std::string(item.text("a station or a range"));
    const std::size_t dash = text.find('-', 1);
    const auto number = [&](const std::string& digits) {
      const Node node{Node::Kind::scalar, item.node().place, digits};
      return item.part(node).whole(1, taken.size()) - 1;
    };
    const std::size_t first = number(text.substr(0, dash));
    const std::size_t last = dash == std::string::npos ? first : number(text.substr(dash + 1));
    if (last < first) {
      item.fail(fmt::format("the range runs backward; write {}-{}", last + 1, first + 1));
    }
    for (std::size_t station = first; station <= last; ++station) {
      if (taken[station]) {
        item.fail(fmt::format("station {} is named twice; name it once", station + 1));
      }
      taken[station] = true;
      chosen.push_back(static_cast<int>(station));
    }
  }
  return chosen;
}

std::vector<Ticks> read_deadlines(const Field& field, Ticks ttrt) {
  if (field.is_map()) {
    return read_deadline_range(field, ttrt);
  }
  std::vector<Ticks> deadlines;
  for (const Field& item : field.items()) {
    deadlines.push_back(read_time(item, durations(ttrt)));
  }
  return deadlines;
}

Traffic read_traffic(const Field& root, const std::vector<Service>& service, double bits_per_second,
                     std::optional<Ticks> ttrt) {
  const Field section = root["traffic"];
  const std::vector<Field> fields = section.items();
  if (fields.size() > limits::flows) {
    section.fail(
        fmt::format("there are more than {} flows; join those that are alike", limits::flows));
  }
  const auto stations = static_cast<double>(service.size());
  Traffic traffic{{}, {}, {}, fields.size() > 1};
  std::set<std::string> names;
  for (const Field& field : fields) {
    const std::optional<Field> name = field.find("name");
    traffic.named = traffic.named || name;
    traffic.flows.push_back({name ? read_name(*name) : fmt::format("flow{}", names.size() + 1),
                             read_distribution(field["frame"], frame_sizes(bits_per_second)),
                             {},
                             {}});
    if (!names.insert(traffic.flows.back().name).second) {
      name.value_or(field).fail(
          fmt::format("two flows are named {}; rename one", quoted(traffic.flows.back().name)));
    }
  }

  // With frames of different means, the default TTRT depends on the periods, so they cannot use it.
  const auto as_rotation = [&](Seconds frame) {
    return nearest_tick(std::min(stations * frame, 2 * limits::longest_time));
  };
  const Seconds first_frame = traffic.flows.front().frame.mean();
  if (!ttrt && std::ranges::all_of(traffic.flows, [&](const Flow& flow) {
        return flow.frame.mean() == first_frame;
      })) {
    ttrt = as_rotation(first_frame);
  }
  std::size_t sources = 0;
  for (std::size_t index = 0; index < fields.size(); ++index) {
    Flow& flow = traffic.flows[index];
    flow.sources = read_sources(fields[index], service, flow.frame.mean(), ttrt);
    if ((sources += flow.sources.size()) > limits::sources) {
      fields[index].fail(
          fmt::format("flows times their stations exceed {}; use fewer", limits::sources));
    }
  }
  if (sources == 0) {
    fields.front()["load"].expected("a load above 0, so that there are frames to measure");
  }
  traffic.ttrt = ttrt.value_or(as_rotation(mean_frame_time(traffic.flows)));
  assign_deadlines(root, fields, traffic);
  std::erase_if(traffic.flows, [](const Flow& flow) { return flow.sources.empty(); });
  return traffic;
}

}  // namespace fddisim::config
