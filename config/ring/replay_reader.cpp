#include "config/ring/replay_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <unordered_map>
#include <utility>

#include "analysis/wording.hpp"
#include "config/capture_file.hpp"
#include "config/limits.hpp"
#include "config/replay/captured_arrivals.hpp"
#include "config/replay/listed_arrivals.hpp"
#include "config/replay/source_stations.hpp"
#include "config/ring/replay_summary.hpp"
#include "config/stations.hpp"
#include "config/text_file.hpp"
#include "config/units.hpp"

namespace fddisim::config {
namespace {

ArrivalLog read_arrival_log(const std::string& path, const Medium& medium) {
  DataStream stream(path);
  return is_capture(stream.peek())
             ? read_captured_arrivals(stream)
             : read_listed_arrivals(stream, medium.stations, medium.bits_per_second);
}

/// The sizes must come from either the file or the flow.
void check_replayed_sizes(const Field& flow, const ArrivalLog& log) {
  const std::optional<Field> frame = flow.find("frame");
  if (frame && !log.sizes_from.empty()) {
    frame->fail(
        fmt::format("the replayed file has the sizes already, in {}; remove this", log.sizes_from));
  }
  if (!frame && log.sizes_from.empty() && !log.unknown_columns.empty()) {
    flow["replay"].fail(fmt::format(
        "no column of sizes was found among {}; name it size_bytes or size_bits, or else give the "
        "flow a frame",
        fmt::join(log.unknown_columns, ", ")));
  }
}

/// Leaves the data of each frame, and returns the range of their sizes.
ReplaySummary::Sizes take_data_sizes(ArrivalLog& log, const Medium& medium) {
  ReplaySummary::Sizes bytes{log.entries.front().bits, 0, 0};
  for (ArrivalLog::Entry& entry : log.entries) {
    entry.bits -= log.fddi ? 8 * fddi_header_bytes : 0;
    bytes = {std::min(bytes.least, entry.bits / 8), bytes.mean + entry.bits / 8,
             std::max(bytes.most, entry.bits / 8)};
  }
  bytes.mean /= static_cast<double>(log.entries.size());
  if (Seconds(8 * bytes.least / medium.bits_per_second) < limits::shortest_time ||
      Seconds(8 * bytes.most / medium.bits_per_second) > limits::longest_time) {
    throw InputError(log.file, fmt::format("the frames have {} to {} bytes of data, but each must "
                                           "take from 1 ns to 1 h to send; check the ring's rate",
                                           bytes.least, bytes.most));
  }
  constexpr double jumbo_frame_bytes = 9216;
  if (log.captured && bytes.most > jumbo_frame_bytes) {
    log.warn(
        fmt::format("it has frames of up to {} bytes, which a network card has probably "
                    "joined, and they are replayed whole; capture with offloading turned off",
                    bytes.most));
  }
  return bytes;
}

/// By default the first arrival comes again one mean gap after the last.
Ticks read_cycle(const Field& flow, const ArrivalLog& log) {
  const Ticks span = log.latest - log.earliest;
  const std::optional<Field> repeat = flow.find("repeat");
  if (!repeat && log.cycle >= limits::shortest_time) {
    return *log.cycle;
  }
  if (!repeat) {
    if (span < limits::shortest_time) {
      flow["replay"].fail(
          "all arrivals have one time, so say how often they come; add, for example: repeat: 10 "
          "ms");
    }
    return span + std::max(span / static_cast<std::int64_t>(log.entries.size() - 1), Ticks{1});
  }
  const Seconds cycle = read_duration(*repeat, {});
  if (cycle > limits::longest_replay || cycle < limits::shortest_time ||
      nearest_tick(cycle) <= span) {
    repeat->expected(fmt::format("more than the {} that the file spans, and at most {}",
                                 duration_text(span), duration_text(limits::longest_replay)));
  }
  return nearest_tick(cycle);
}

/// A recording that starts late has the time of day or a Unix time, and is played at once.
Ticks start_of_replay(const ArrivalLog& log) {
  const Instant first = log.origin + log.earliest.count();
  return log.by_clock || first < 0 || first > nearest_tick(limits::longest_time).count()
             ? Ticks{0}
             : Ticks{static_cast<Ticks::rep>(first)};
}

/// Gives the frames of a log to the stations of a flow.
class ReplayMaker {
 public:
  ReplayMaker(const Field& flow, const Medium& medium, ArrivalLog& log)
      : medium_(&medium),
        log_(&log),
        cycle_(read_cycle(flow, log)),
        chosen_(read_stations(flow["stations"], medium.stations)),
        shared_(log.naming == ArrivalLog::Naming::none),
        stations_(shared_ ? std::vector{chosen_.front()}
                          : stations_of_sources(log, medium.stations, chosen_)),
        totals_(stations_.size()) {
    const std::set<int> players(chosen_.begin(), chosen_.end());
    for (const ArrivalLog::Entry& entry : log.entries) {
      ++totals_[entry.source].frames;
    }
    for (std::size_t source = 0; source < totals_.size(); ++source) {
      totals_[source].played = players.contains(stations_[source]);
    }
    if (std::ranges::none_of(totals_, &Total::played)) {
      flow["stations"].fail("the file has no arrivals at these stations");
    }
  }

  void make(Recording& recording) {
    std::vector<std::vector<Frame>> frames = frames_of_stations();
    recording.replays.resize(frames.size());
    for (std::size_t station = 0; station < frames.size(); ++station) {
      std::vector<Frame>& own = frames[station];
      if (!std::ranges::is_sorted(own, {}, &Frame::arrival)) {
        std::ranges::stable_sort(own, {}, &Frame::arrival);
      }
      if (!own.empty()) {
        recording.replays[station] =
            std::make_shared<const Replay>(Replay{std::move(own), cycle_, start_of_replay(*log_)});
      }
    }
    for (const int station : shared_ ? chosen_ : std::vector<int>{}) {
      recording.replays[static_cast<std::size_t>(station)] =
          recording.replays[static_cast<std::size_t>(chosen_.front())];
    }
    if (!log_->sizes_from.empty()) {
      std::vector<Distribution::Bin> bins;
      bins.reserve(lengths_.size());
      for (const auto& [length, count] : lengths_) {
        bins.push_back({Ticks{length}, Ticks{length}, count});
      }
      recording.lengths = Distribution::histogram(std::move(bins));
    }
  }

  /// After `make`. `drawn` is the mean time of a frame whose size the file does not give, and
  /// `message` is the number of frames in an arrival.
  [[nodiscard]] std::vector<ReplaySummary::Sender> senders(Seconds drawn, double message) const {
    std::vector<ReplaySummary::Sender> senders;
    for (std::size_t index = 0; index < (shared_ ? chosen_ : stations_).size(); ++index) {
      const Total& total = totals_[shared_ ? 0 : index];
      const Seconds busy = total.busy + static_cast<double>(total.frames) * drawn;
      std::string name = shared_ ? "(all)" : log_->sources[index];
      senders.push_back({name.empty() ? "(none)" : std::move(name),
                         medium_->stations.number_of((shared_ ? chosen_ : stations_)[index]),
                         total.frames, total.played ? message * (busy / cycle_) : 0});
    }
    return senders;
  }

  [[nodiscard]] Ticks cycle() const { return cycle_; }
  /// How many stations play each frame.
  [[nodiscard]] std::size_t copies() const { return shared_ ? chosen_.size() : 1; }

 private:
  /// What one source sends in a cycle.
  struct Total {
    std::size_t frames = 0;
    Seconds busy{0};
    bool played = false;
  };

  std::vector<std::vector<Frame>> frames_of_stations() {
    std::vector<std::vector<Frame>> frames(static_cast<std::size_t>(medium_->stations.count));
    std::vector<std::size_t> counts(frames.size());
    for (std::size_t source = 0; source < totals_.size(); ++source) {
      counts[static_cast<std::size_t>(stations_[source])] += totals_[source].frames;
    }
    for (const int station : chosen_) {
      frames[static_cast<std::size_t>(station)].reserve(counts[static_cast<std::size_t>(station)]);
    }
    const bool sized = !log_->sizes_from.empty();
    for (const ArrivalLog::Entry& entry : log_->entries) {
      if (Total& total = totals_[entry.source]; total.played) {
        const Ticks length =
            sized ? nearest_tick(Seconds(entry.bits / medium_->bits_per_second)) + medium_->overhead
                  : Ticks{0};
        frames[static_cast<std::size_t>(stations_[entry.source])].push_back(
            {entry.time - log_->earliest, length});
        total.busy += length;
        ++lengths_[length.count()];
      }
    }
    return frames;
  }

  const Medium* medium_;
  const ArrivalLog* log_;
  Ticks cycle_;
  std::vector<int> chosen_;
  /// The file has no sources, so each chosen station plays all of it.
  bool shared_;
  /// These two have an entry for each source.
  std::vector<int> stations_;
  std::vector<Total> totals_;
  /// The number of played frames of each length.
  std::unordered_map<Ticks::rep, double> lengths_;
};

/// Tells what of the file does not reach the ring as it stands there.
void note_replay_changes(ArrivalLog& log, std::size_t copies) {
  if (!log.unknown_columns.empty()) {
    log.warn(fmt::format(
        "{} {} ignored; name a column as in time_s, station, source or size_bytes to use it, or "
        "remove it",
        log.unknown_columns.size() > 1 ? "the columns" : "the column",
        fmt::format("{} {}", fmt::join(log.unknown_columns, ", "),
                    log.unknown_columns.size() > 1 ? "are" : "is")));
  }
  if (log.captured && copies > 1) {
    log.warn(
        fmt::format("it names no sources, so each of {} stations plays all of it; add a column "
                    "of sources, or give the flow one station",
                    copies));
  }
  if (log.left_out > 0) {
    log.reading +=
        fmt::format("; packets without data, such as tokens, are left out: {}", log.left_out);
  }
  if (log.fddi && !log.sizes_from.empty()) {
    log.reading += fmt::format("; sizes are without FDDI's header of {} bytes", fddi_header_bytes);
  }
}

}  // namespace

Recording read_recording(const Field& flow, const std::string& experiment, const Medium& medium,
                         Point& point) {
  const std::string_view name = flow["replay"].text("the name of a capture or a table");
  Recording recording{path_beside(experiment, name), {}, {}};
  ArrivalLog log = read_arrival_log(recording.path, medium);
  check_replayed_sizes(flow, log);
  std::optional<ReplaySummary::Sizes> sizes;
  Seconds drawn{0};
  if (log.sizes_from.empty()) {
    drawn = read_distribution(flow["frame"], frame_sizes(medium.bits_per_second)).mean() +
            medium.overhead;
  } else {
    sizes = take_data_sizes(log, medium);
  }
  ReplayMaker maker(flow, medium, log);
  maker.make(recording);
  note_replay_changes(log, maker.copies());

  const std::optional<Field> message = flow.find("message");
  show_replay({printable_text(name), log.reading, log.entries.size(), log.latest - log.earliest,
               maker.cycle(), sizes,
               maker.senders(drawn, message ? static_cast<double>(message->whole()) : 1)},
              point.inputs.size(), point.understood);
  point.warnings.insert(point.warnings.end(), log.warnings.begin(), log.warnings.end());
  return recording;
}

}  // namespace fddisim::config
