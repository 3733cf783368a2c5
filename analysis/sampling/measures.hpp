#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <vector>

#include "analysis/statistics/sample.hpp"
#include "models/traffic.hpp"

namespace fddisim {

/// Everything that a run estimates of some flows.
struct Measures {
  /// The share of one flow's frames that miss one of its deadlines.
  struct Miss {
    MeasureId id;
    std::size_t flow;
    Ticks deadline;
    Column column;
  };

  /// The share of one source's frames that miss. `of_flow` is its flow's entry in `misses`.
  struct StationMiss {
    Miss miss;
    int station;
    std::size_t of_flow;
  };
  /// The share of frames that miss for one cause. `whole` is the share for all causes.
  struct CauseMiss {
    MeasureId id;
    MeasureId whole;
    Cause cause;
  };
  /// Shares of the frames that arrive, in a ring that can lose frames.
  struct Lost {
    MeasureId dropped;
    MeasureId destroyed;
  };

  struct OfFlow {
    MeasureId mean_wait;
    MeasureId frame_rate;
    std::optional<Lost> lost;
  };

  /// Each flow has no deadline, one, or as many as the flow with the most.
  Measures(const std::vector<Flow>& flows, const Columns& columns);

  /// Adds a measure of the protocol's own to `list` and `own`. Checkpoints store its estimate
  /// under `name`, so a released name keeps its meaning.
  void add_own(std::string name, Measure measure);

  /// The misses and then the overflows.
  [[nodiscard]] std::vector<Miss> rare_events() const;
  /// Those, and the misses of the stations.
  [[nodiscard]] std::vector<Miss> rare_events_and_stations() const;
  /// Those, and each flow's misses by cause: all that splitting can take over.
  [[nodiscard]] std::vector<Miss> all_miss_counts() const;
  /// Whether a run that stops on its verdicts still has to estimate this target: it has a
  /// requirement, or it belongs to a flow without any.
  [[nodiscard]] bool needed_beside_verdicts(MeasureId id) const;
  /// For the misses of one station or cause, the measure of them all; for any other measure, that
  /// itself.
  [[nodiscard]] MeasureId whole_of(MeasureId id) const {
    if (id >= targets && id - targets < causes.size()) {
      return causes[id - targets].whole;
    }
    return id >= first_station && id < first_overflow
               ? misses[stations[id - first_station].of_flow].id
               : id;
  }

  std::vector<Measure> list;
  /// The precision applies to the first `targets` entries of `list`. They are the miss shares;
  /// without a deadline, the mean wait, or the utilisation if a source is saturated, or the time of
  /// a pass without traffic. From `first_station` on they are the misses of single stations, and
  /// from `first_overflow` on the shares that finite buffers drop.
  std::size_t targets = 0;
  MeasureId first_station = 0;
  MeasureId first_overflow = 0;
  /// The miss shares, ordered by flow and then by deadline.
  std::vector<Miss> misses;
  /// In the order of `misses`, and then of the sources.
  std::vector<StationMiss> stations;
  /// If the protocol tells causes apart: those of each of `misses`, and then of the rest of
  /// `all_misses`. They follow the targets in `list`.
  std::vector<CauseMiss> causes;
  /// The requirement on each target that has one.
  std::map<MeasureId, Probability> requirements;
  /// The drop share of each flow with finite buffers. Its deadline is `never`.
  std::vector<Miss> overflows;
  /// The joint miss shares of all flows with deadlines: at their first deadlines, their second, and
  /// so on.
  std::vector<MeasureId> all_misses;
  std::vector<OfFlow> of_flow;
  MeasureId mean_wait = 0;
  MeasureId utilisation = 0;
  MeasureId pass_time = 0;
  /// The mean time of a rotation, if the protocol measures it; otherwise it is that of one pass for
  /// each station.
  std::optional<MeasureId> rotation;
  /// Columns::weighted_wait per second.
  MeasureId weighted_wait = 0;
  std::optional<Lost> lost;
  /// The protocol's own measures, by name.
  std::vector<std::pair<std::string, MeasureId>> own;
};

}  // namespace fddisim
