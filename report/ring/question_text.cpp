#include "report/ring/question_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/wording.hpp"
#include "report/cells.hpp"
#include "report/ring/answer.hpp"

namespace fddisim::report {
namespace {

std::string searched_key(const std::vector<PointResult>& points) {
  return points.front().found ? points.front().found->key : "";
}

}  // namespace

std::string verdict_cell(Verdict verdict) {
  return std::string(verdict == Verdict::fails ? "FAILS" : name_of(verdict));
}

QuestionTables::QuestionTables(const std::vector<PointResult>& points, const std::string& interval,
                               bool all)
    : all_(all),
      sweep_(points.size() > 1),
      found_("What meets the requirement", parameter_headings(points.front().parameters) +
                                               Table::Cells{searched_key(points), interval, ""}),
      trials_("Values tried",
              {"point", searched_key(points), "flow", "share of frames", interval, "verdict"}),
      stations_(all ? "Misses by station" : "The stations that miss most",
                {"point", "flow", "deadline", "station", "miss probability", interval}),
      percentiles_("Percentiles of the wait", {"point", "flow", "percentile", "wait", interval}) {}

void QuestionTables::add(const Table::Cells& number, const PointResult& point) {
  if (const std::optional<Found>& found = point.found) {
    const bool at_end =
        found->range == Found::Range::all_meet || found->range == Found::Range::end_meets;
    if (sweep_) {
      found_.add(number + parameter_cells(point.parameters) +
                 Table::Cells{found_cell(*found), found_interval(*found),
                              at_end ? "the end of the range" : ""});
    }
    if (all_ || !sweep_) {
      add_trials(number, point);
    }
  }
  for (const Percentile& own :
       point.outcome ? point.outcome->percentiles : std::vector<Percentile>{}) {
    percentiles_.add(number + Table::Cells{point.outcome->flows.empty() ? "" : own.flow,
                                           fmt::format("{}", own.percent), time_text(own.wait),
                                           time_interval(own.wait)});
  }
}

void QuestionTables::add_trials(const Table::Cells& number, const PointResult& point) {
  const Found& found = *point.found;
  std::vector<Found::Trial> trials = found.trials;
  std::ranges::stable_sort(trials, {}, &Found::Trial::value);
  for (const auto& [value, verdict, flow, share, requirement] : trials) {
    trials_.add(number +
                Table::Cells{
                    quantity_text(value, found.unit), flow == all_flows ? "" : flow,
                    share ? share_cell(point, *share, verdict == Verdict::fails) : "no stable ring",
                    share ? share_interval(*share) : "",
                    verdict == Verdict::undecided ? "near the limit" : verdict_cell(verdict)});
  }
}

void QuestionTables::add_stations(const Table::Cells& which, const PointResult& point,
                                  const MissResult& miss) {
  std::vector<StationMisses> stations = miss.stations;
  if (!all_) {
    const std::size_t most = sweep_ || point.outcome->misses.size() > 2 ? 3 : 8;
    std::ranges::stable_sort(stations, std::greater<>{},
                             [](const StationMisses& own) { return own.estimate.value; });
    stations.resize(std::min(stations.size(), most));
  }
  for (const auto& [station, share] : stations) {
    stations_.add(which + Table::Cells{std::to_string(point.number_of(station)),
                                       share_cell(point, share), share_interval(share)});
  }
}

std::string QuestionTables::search_text() const { return found_.text() + trials_.text(); }

}  // namespace fddisim::report
