#include "config/ring/replay_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <utility>

namespace fddisim::config {
namespace {

/// The replays of a point share their tables.
void add_replay_row(Metrics& tables, const std::string& title, std::vector<Metric> row,
                    MetricTable::Form form = MetricTable::Form::plain) {
  const auto known = std::ranges::find(tables, title, &MetricTable::title);
  MetricTable& table =
      known != tables.end() ? *known : tables.emplace_back(MetricTable{title, {}, form});
  table.rows.push_back(std::move(row));
}

}  // namespace

void show_replay(ReplaySummary summary, std::size_t index, Metrics& tables) {
  const std::string path = fmt::format("replays.{}.", index);
  double load = 0;
  for (const ReplaySummary::Sender& sender : summary.senders) {
    load += sender.load;
  }
  constexpr std::size_t most_shown = 1000;
  if (summary.senders.size() > most_shown) {
    summary.reading += fmt::format("; of its {} sources, the {} busiest are listed",
                                   summary.senders.size(), most_shown);
    std::ranges::stable_sort(summary.senders, std::greater<>{}, &ReplaySummary::Sender::load);
    summary.senders.resize(most_shown);
  }
  std::ranges::stable_sort(summary.senders, {}, &ReplaySummary::Sender::station);

  const auto load_metric = [](const std::string& at, double own) {
    return metric(at + "load", "load", own).shown_as(fmt::format("{:.4g}", own));
  };
  const auto size = [&](const std::string& name, double ReplaySummary::Sizes::*member) {
    const double bytes = summary.sizes.value_or(ReplaySummary::Sizes{}).*member;
    return metric(path + "size_bytes." + name, name + " size",
                  summary.sizes ? Value{bytes} : Value{})
        .shown_as(summary.sizes ? fmt::format("{:.6g} byte", bytes) : "-");
  };
  add_replay_row(
      tables, "Replayed files",
      {metric(path + "file", "file", summary.file),
       metric(path + "frames", "frames", summary.frames),
       metric(path + "duration_s", "duration", Seconds(summary.duration)),
       metric(path + "repeat_s", "repeat", Seconds(summary.cycle)),
       size("min", &ReplaySummary::Sizes::least), size("mean", &ReplaySummary::Sizes::mean),
       size("max", &ReplaySummary::Sizes::most), load_metric(path, load)});
  add_replay_row(tables, "How they were read",
                 {metric(path + "read_as", "read as", summary.reading)
                      .shown_as(fmt::format("{} is {}", summary.file, summary.reading))},
                 MetricTable::Form::remarks);
  for (std::size_t row = 0; row < summary.senders.size(); ++row) {
    const ReplaySummary::Sender& sender = summary.senders[row];
    const std::string at = fmt::format("{}sources.{}.", path, row);
    add_replay_row(tables, "Replayed sources",
                   {metric("", "file", summary.file), metric(at + "source", "source", sender.name),
                    metric(at + "station", "station", sender.station),
                    metric(at + "frames", "frames", sender.frames), load_metric(at, sender.load)});
  }
}

}  // namespace fddisim::config
