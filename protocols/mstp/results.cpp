#include "protocols/mstp/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/wording.hpp"
#include "protocols/mstp/formulas/load.hpp"
#include "protocols/mstp/mstp_model.hpp"

// What a run measures of a bus, reports of it, and holds against the formulas.

namespace fddisim {
namespace mstp {
namespace {

constexpr std::string_view mean_rotation = "rotation";

/// The name of one of a flow's measures.
std::string measure_name(std::string_view what, const Flow& flow) {
  return fmt::format("{} of {}", what, flow.name);
}

/// The share of a flow's requests that fail. If that is also one of its deadlines, this is the
/// measure of its misses, and so gets their estimate however rare they are.
Measure failed_share(const Layout& layout, std::size_t index) {
  const Flow& flow = layout.flows[index];
  const Columns& columns = layout.columns;
  Measure failed{{columns.destroyed(index), columns.dropped(index)},
                 {columns.frames(index), columns.dropped(index)},
                 true};
  for (std::size_t deadline = 0; deadline < flow.deadlines.size() && !flow.has_streaks();
       ++deadline) {
    if (flow.deadlines[deadline] >= layout.bus.patience_of(flow)) {
      failed.numerator = {columns.misses(index, deadline)};
    }
  }
  return failed;
}

Metric sentence(std::string text) { return metric("", "", Value{}).shown_as(std::move(text)); }

std::string reads_sentence(const Bus& bus, const Flow& flow, const OwnResults& results) {
  const Estimate failed = results[measure_name("failed reads", flow)];
  const Estimate list = results[measure_name("poll list", flow)];
  const Estimate time = results[measure_name("read time", flow)];
  std::string text =
      fmt::format("{} {} reads a second",
                  bus.flows.size() > 1 ? "Flow " + flow.name + " makes" : "The bus makes",
                  figure_text(results[measure_name("reads", flow)].value));
  if (time.value > 0) {
    text +=
        fmt::format(", each of which takes {} on average", duration_text(Seconds(time.value), 3));
  }
  if (list.value > time.value) {
    text += fmt::format("; a whole poll list takes {}", duration_text(Seconds(list.value), 3));
  }
  return text + (failed.value > 0
                     ? fmt::format(". The share of reads that fail is {}.", share_text(failed))
                     : ".");
}

/// The share of time that repeated requests may take beyond what the formulas know of.
double share_of_repeats(const Bus& bus, const Load& load, double repeats_per_second) {
  Seconds costliest{0};
  for (std::size_t index = 0; index < bus.flows.size(); ++index) {
    const Flow& flow = bus.flows[index];
    for (const Source& source :
         bus.reply_to(flow) != nullptr ? flow.sources : std::vector<Source>{}) {
      const Exchange each = exchange_of(bus, flow, source.station);
      costliest = std::max<Seconds>(costliest, each.time + bus.node(source.station).reply_timeout);
      repeats_per_second -= source.rate() * (each.attempts - 1);
    }
  }
  const double errors_per_second =
      load.throughput.utilisation * bus.error_chance(bus.octet) / in_seconds(bus.octet);
  return (std::max(repeats_per_second, 0.0) + errors_per_second) * in_seconds(costliest);
}

}  // namespace

void add_measures(const Layout& layout, Measures& measures) {
  using enum Layout::Total;
  // Strata that force faults see many of these events, and must not hide that the others saw too
  // few.
  for (const auto& [name, id] : measures.own) {
    measures.list[id].bursts = true;
  }
  measures.add_own(std::string(mean_rotation), {{Columns::time}, {layout.rotations()}});
  measures.rotation = measures.own.back().second;
  for (std::size_t index = 0; index < layout.flows.size(); ++index) {
    const Flow& flow = layout.flows[index];
    if (layout.bus.reply_to(flow) != nullptr) {
      const auto column = [&](Layout::Total total) {
        return std::vector{layout.column(index, total)};
      };
      measures.add_own(
          measure_name("reads", flow),
          {.numerator = column(answered), .denominator = {Columns::time}, .count = true});
      measures.add_own(measure_name("read time", flow), {column(read_time), column(answered)});
      measures.add_own(measure_name("poll list", flow), {column(list_time), column(lists)});
      measures.add_own(measure_name("failed reads", flow), failed_share(layout, index));
    }
  }
}

}  // namespace mstp

Metrics MstpModel::metrics(const OwnResults& results) const {
  using mstp::measure_name;
  const Ticks longest = results.longest.rotation;
  MetricTable answer{"", {}, MetricTable::Form::answer};
  if (const double mean = results[mstp::mean_rotation].value; mean > 0) {
    answer.rows.push_back({mstp::sentence(fmt::format(
        "The token goes round in {} on average{}.", duration_text(Seconds(mean)),
        token_loss().possible() ? "" : ", and in " + duration_text(longest) + " at the longest"))});
  }
  MetricTable reads{"Reads", {{metric("reads", "", Value{Value::List{}})}}};
  for (const Flow& flow : ring.flows) {
    if (ring.reply_to(flow) == nullptr) {
      continue;
    }
    const std::size_t index = reads.rows.size() - 1;
    const std::string at = fmt::format("reads.{}.", index);
    // The first flow has the plain names in the CSV.
    const auto column = [&](std::string_view name) {
      return index == 0 ? std::string(name) : fmt::format("{}_{}", name, index + 1);
    };
    const Estimate failed = results[measure_name("failed reads", flow)];
    reads.rows.push_back(
        {metric(at + "flow", "flow", flow.name),
         metric(at + "per_s", "reads a second", results[measure_name("reads", flow)])
             .in_csv(column("reads_per_s"))
             .plotted_as(index == 0 ? "reads a second" : ""),
         metric(at + "time_s", "a read takes", results[measure_name("read time", flow)])
             .in(Metric::Unit::seconds)
             .in_csv(column("read_time_s")),
         metric(at + "poll_list_s", "a poll list takes", results[measure_name("poll list", flow)])
             .in(Metric::Unit::seconds)
             .in_csv(column("poll_list_s")),
         metric(at + "failed", "failed", failed)
             .shown_as(share_text(failed))
             .in_csv(column("failed_reads"))});
    // The answer stays short; --verbose has all flows.
    if (constexpr std::size_t most_told = 3; index < most_told) {
      answer.rows.push_back({mstp::sentence(mstp::reads_sentence(ring, flow, results))});
    }
  }
  const MetricTable peaks{"Longest times seen",
                          {{metric("rotation_s.max", "rotation", longest).in_csv("max_rotation_s"),
                            metric("outage_s.max", "stop", results.longest.outage)}}};
  return {answer, reads, peaks, rate_table(counters(), results)};
}

void MstpModel::cross_check(const Job& job, const Findings& found, Checklist& list) const {
  const mstp::Load load = mstp::load_of(ring, {});
  const Measures& measures = job.model.measures;
  const auto without_faults = [&](MeasureId id) {
    return found.measures[id].error_free_for_checks;
  };
  const MeasureId repeats = measures.own[static_cast<std::size_t>(mstp::Counter::repeats)].second;
  if (!load.exact || !without_faults(repeats)) {
    return;
  }
  // Time that is lost lengthens the rotation as the traffic's own does, and may end a visit early.
  const double slack =
      2 * mstp::share_of_repeats(ring, load, without_faults(repeats)->value) / (1 - load.held);
  const std::string proviso = token_loss().possible() ? " without faults" : "";
  list.add("mean rotation (M2)" + proviso, in_seconds(load.rotation),
           without_faults(*measures.rotation), slack * in_seconds(load.rotation));
  for (std::size_t flow = 0; flow < ring.flows.size(); ++flow) {
    if (ring.flows[flow].sources.front().saturated) {
      list.add(fmt::format("frame rate (M8) of {}{}", ring.flows[flow].name, proviso),
               load.rates[flow], without_faults(measures.of_flow[flow].frame_rate),
               slack * load.rates[flow]);
    }
  }
  if (ring.flows.empty() && found.method == Method::direct && !token_loss().possible()) {
    const Seconds rounding = Ticks{ring.size()};
    list.add_bound("longest rotation (M3)", mstp::idle_rotation(ring).most + rounding,
                   job.peaks.rotation);
  }
}

}  // namespace fddisim
