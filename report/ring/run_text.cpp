#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/wording.hpp"
#include "report/cells.hpp"
#include "report/metric_tables.hpp"
#include "report/ring/answer.hpp"
#include "report/ring/joined_text.hpp"
#include "report/ring/question_text.hpp"
#include "report/ring/terminal.hpp"

namespace fddisim::report {
namespace {

using Cells = Table::Cells;

std::string ending_text(const PointResult& point) {
  if (point.converged) {
    return "yes";
  }
  return point.answered ? "no need" : "NO";
}

/// The ring that a search shows lies at the boundary, so its own verdict would only confuse.
Cells judgement_cells(const PointResult& point, const std::optional<Judgement>& judgement) {
  if (!judgement) {
    return {};
  }
  return {judgement->requirement ? fmt::format("{:g}", judgement->requirement->value()) : "",
          point.found ? "" : verdict_cell(judgement->verdict)};
}

/// Whether these are the misses of all flows together, where only one flow has deadlines.
bool repeats_a_flow(const Outcome& outcome, const MissResult& miss) {
  std::set<std::string_view> flows;
  for (const MissResult& own : outcome.misses) {
    flows.insert(own.flow);
  }
  return miss.flow == all_flows && flows.size() == 2;
}

std::string misses_title(const std::vector<PointResult>& points) {
  const std::optional<Found>& found = points.front().found;
  if (!found) {
    return "Deadline misses";
  }
  return points.size() > 1 ? "Deadline misses near those values"
                           : fmt::format("Deadline misses with {} {}", found->key,
                                         quantity_text(found->shown_at, found->unit));
}

/// One line in place of the tables on the runs.
std::string closing_line(const RunReport& report) {
  std::vector<Check> checks;
  for (const PointResult& point : report.points) {
    if (point.outcome) {
      checks.insert(checks.end(), point.outcome->checks.begin(), point.outcome->checks.end());
    }
  }
  return fmt::format("It took {}. Cross-checks: {}. Add --verbose for all tables.\n",
                     duration_text(report.timing.seconds, 2), checks_cell(checks));
}

/// The tables of a run. Each point adds rows to those that apply to it.
class RunTables {
 public:
  /// Unless `all` is set, it leaves out the rows that repeat others, or that nobody asked for.
  RunTables(const std::vector<PointResult>& points, bool all)
      : all_(all),
        points_(points.size()),
        has_misses_(std::ranges::any_of(points,
                                        [](const PointResult& point) {
                                          return point.outcome && !point.outcome->misses.empty();
                                        })),
        interval_(interval_heading(points)),
        questions_(points, interval_, all),
        misses_(misses_title(points), parameter_headings(points.front().parameters) +
                                          Cells{"flow", "deadline", "miss probability", interval_,
                                                "a year", "one every", "requirement", "verdict"}),
        waits_("Waits",
               parameter_headings(has_misses_ ? Value::Map{} : points.front().parameters) +
                   Cells{"flow", "mean wait", interval_, "frames/s", "rotation", "utilisation"}),
        targets_("Smallest deadline that meets the target",
                 {"point", "flow", "target", "deadline", interval_}),
        extrapolations_("Extrapolated to other chances of token loss",
                        {"point", "flow", "deadline", "token_loss", "miss probability", "mean wait",
                         interval_, "best allocation", "speed-up", "at best allocation"}),
        lost_("Frames that never arrive", {"point", "flow", "dropped", interval_, "destroyed",
                                           interval_, "requirement", "verdict"}),
        protocol_(points_, interval_),
        method_(points_, interval_),
        reasons_("Why this method", points_) {
    for (std::size_t index = 0; index < points_; ++index) {
      add(index, points[index]);
    }
  }

  [[nodiscard]] std::string text() const {
    const std::string asked =
        questions_.search_text() + misses_.text() + targets_.text() + questions_.text();
    if (!all_) {
      return asked + extrapolations_.text() + joined_.causes_text() +
             (has_misses_ ? "" : waits_.text()) + lost_.text();
    }
    return asked + causes_.text() + extrapolations_.text() + joined_.text() + waits_.text() +
           lost_.text() + protocol_.text() + method_.text() + runs_.text() + reasons_.text();
  }

 private:
  void add(std::size_t index, const PointResult& point) {
    const Cells number = point_number(index, points_);
    const Cells first = number + parameter_cells(point.parameters);
    questions_.add(number, point);
    if (!point.outcome) {
      if (has_misses_) {
        misses_.add(first + Cells{"", "", "overloaded"});
      }
      waits_.add((has_misses_ ? number : first) + Cells{"", "overloaded"});
      return;
    }
    const Outcome& outcome = *point.outcome;
    for (const MissResult& miss : outcome.misses) {
      if (all_ || (miss.asked && !repeats_a_flow(outcome, miss))) {
        add_miss(index, point, miss);
      }
    }
    if (has_misses_ && outcome.misses.empty()) {
      misses_.add(first + Cells{"", "none"});
    }
    add_target(number + Cells{std::string(outcome.flows.empty() ? "" : all_flows)}, outcome.target);
    add_waits(has_misses_ ? number : first, outcome, point.has_traffic());
    for (const Extrapolation& other : outcome.mean_wait.extrapolated) {
      add_extrapolation(number + Cells{"", ""}, other,
                        {"", time_text(other.estimate), time_interval(other.estimate)});
    }
    add_lost(point, number + Cells{std::string(outcome.flows.empty() ? "" : all_flows)},
             outcome.lost);
    for (const FlowResult& flow : outcome.flows) {
      add_lost(point, number + Cells{flow.name}, flow.lost);
      add_target(number + Cells{flow.name}, flow.target);
    }
    protocol_.add(index, point.protocol_metrics);
    method_.add(index, point.method_metrics);
    if (outcome.joined) {
      joined_.add(number, *outcome.joined);
    }
    add_run(number, point);
    if (!outcome.reason.empty()) {
      reasons_.add(index, fmt::format("{}: {}", name_of(outcome.method), outcome.reason));
    }
  }

  void add_miss(std::size_t index, const PointResult& point, const MissResult& miss) {
    const Cells number = point_number(index, points_);
    const Outcome& outcome = *point.outcome;
    const Cells which{outcome.flows.empty() ? "" : miss.flow,
                      miss.deadline ? duration_text(*miss.deadline) : "each its own"};
    const Estimate& share = miss.finding.estimate;
    misses_.add(number + parameter_cells(point.parameters) + which +
                Cells{share_cell(point, share, fails(miss.judgement)), share_interval(share),
                      per_year_cell(miss), time_between_cell(miss)} +
                judgement_cells(point, miss.judgement));
    questions_.add_stations(number + which, point, miss);
    add_loss_shares(number + which, miss.shares_by_losses());
    joined_.add_miss_causes(number + which, miss);
    for (const Extrapolation& other : miss.finding.extrapolated) {
      add_extrapolation(number + which, other,
                        {share_cell(point, other.estimate), "", share_interval(other.estimate)});
    }
  }

  void add_target(const Cells& first, const std::optional<TargetResult>& target) {
    if (target) {
      targets_.add(first + Cells{figure_text(target->miss.value()), time_text(target->deadline),
                                 time_interval(target->deadline)});
    }
  }

  void add_loss_shares(const Cells& first, const std::vector<Estimate>& shares) {
    if (shares.empty()) {
      return;
    }
    Cells row = first;
    for (const Estimate& share : shares) {
      row.push_back(fmt::format("{:5.1f} % ({:.0f} .. {:.0f})", 100 * share.value,
                                std::floor(100 * share.low), std::ceil(100 * share.high)));
    }
    causes_.add(row);
  }

  void add_extrapolation(const Cells& first, const Extrapolation& other, const Cells& figures) {
    Cells row = first + Cells{figure_text(other.token_loss.value())} + figures;
    if (const auto& gain = other.gain) {
      row = row + Cells{fmt::format("{:.3f}", gain->optimal_allocation), figure_text(gain->speedup),
                        figure_text(gain->optimal_speedup)};
    }
    extrapolations_.add(row);
  }

  void add_waits(const Cells& first, const Outcome& outcome, bool has_traffic) {
    const Estimate& wait = outcome.mean_wait.estimate;
    waits_.add(first + Cells{std::string(outcome.flows.empty() ? "" : all_flows),
                             has_traffic ? time_text(wait) : "",
                             has_traffic ? time_interval(wait) : "", "",
                             duration_text(Seconds(outcome.rotation.value)),
                             fmt::format("{:.4f}", outcome.utilisation.value)});
    for (const FlowResult& flow : outcome.flows) {
      waits_.add(first + Cells{flow.name, time_text(flow.mean_wait), time_interval(flow.mean_wait),
                               fmt::format("{:.5g}", flow.frames_per_second.value)});
    }
  }

  void add_lost(const PointResult& point, const Cells& first,
                const std::optional<LostFrames>& lost) {
    const auto cells = [&](const Estimate& share, bool asked) {
      return share.value > 0 || asked
                 ? Cells{share_cell(point, share, asked && fails(lost->judgement)),
                         share_interval(share)}
                 : Cells{"", ""};
    };
    if (lost && (lost->buffered || (all_ && lost->dropped.value + lost->destroyed.value > 0))) {
      lost_.add(first + cells(lost->dropped, lost->buffered) + cells(lost->destroyed, false) +
                judgement_cells(point, lost->judgement));
    }
  }

  void add_run(const Cells& number, const PointResult& point) {
    const Outcome& outcome = *point.outcome;

    runs_.add(number + Cells{std::string(name_of(outcome.method)),
                             std::string(name_of(outcome.engine)),
                             figure_text(static_cast<double>(outcome.passes)),
                             duration_text(point.seconds, 2), ending_text(point),
                             checks_cell(outcome.checks)});
  }

  bool all_;
  std::size_t points_;
  bool has_misses_;
  std::string interval_;
  QuestionTables questions_;
  Table misses_;
  Table waits_;
  Table targets_;
  Table extrapolations_;
  Table causes_{"Where the misses come from",
                Cells{"point", "flow", "deadline"} + Cells(loss_names.begin(), loss_names.end())};
  Table runs_{"Runs", {"point", "method", "engine", "passes", "time", "converged", "cross-checks"}};
  Table lost_;
  MetricTables protocol_;
  MetricTables method_;
  JoinedTables joined_;
  Remarks reasons_;
};

}  // namespace

std::string all_tables_of(const RunReport& report) { return RunTables(report.points, true).text(); }

std::string text_of(const RunReport& report) {
  const Answer answer = answer_of(report);
  std::string text;
  for (const std::string& sentence : answer.sentences) {
    text += wrapped(sentence, 0);
  }
  for (const std::string& warning : answer.warnings) {
    text += wrapped("Warning: " + warning, 0);
  }
  return text + "\n" + RunTables(report.points, report.all_tables).text() +
         (report.all_tables ? "" : closing_line(report));
}

}  // namespace fddisim::report
