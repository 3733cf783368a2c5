#pragma once

#include <boost/preprocessor/seq/for_each.hpp>
#include <boost/preprocessor/stringize.hpp>
#include <boost/preprocessor/variadic/to_seq.hpp>
#include "analysis/reliability/study/results.hpp"
#include "analysis/study/results.hpp"
#include "app/checkpoint/named_fields.hpp"

// The names under which checkpoints store finished results. Every member must be listed, in any
// order. A stored name keeps its meaning and its unit for good. So if a member is renamed, write
// out the fields of its struct with the old name, as for MissResult. If its meaning changes, choose
// a new name, and add a row to upgrades.cpp.

/// Stores each of these members under its own name.
#define FDDISIM_STORED(Struct, ...)                                                     \
  template <>                                                                           \
  inline constexpr auto names<Struct> = std::tuple {                                    \
    BOOST_PP_SEQ_FOR_EACH(FDDISIM_FIELD, Struct, BOOST_PP_VARIADIC_TO_SEQ(__VA_ARGS__)) \
  }
// NOLINTNEXTLINE(bugprone-macro-parentheses): a pointer to a member allows none.
#define FDDISIM_FIELD(r, Struct, member) NamedField(BOOST_PP_STRINGIZE(member), &Struct::member),

namespace fddisim::app::stored {

FDDISIM_STORED(Estimate, value, low, high, standard_error);
FDDISIM_STORED(Check, name, expected, simulated, agrees);
FDDISIM_STORED(Spare, component, index, saves);
FDDISIM_STORED(SpareRanking, of_downtime, hours, simulated, approximate, parts, omitted, remark);

// The result of a ring.

template <>
inline constexpr auto names<Method> = method_names;

template <>
inline constexpr auto names<Engine> = engine_names;

template <>
inline constexpr auto names<MissCause::On> = MissCause::names;

FDDISIM_STORED(Gain, optimal_allocation, speedup, optimal_speedup, speedup_factor,
               optimal_speedup_factor);
FDDISIM_STORED(Validation, affected, error_free, agrees);
FDDISIM_STORED(InjectionReport, measure, affected_passes, faded, batches, allocation, gain,
               affected, error_free, last_fifth, validation);
FDDISIM_STORED(StratumReport, losses, or_more, weight, batches, passes);
FDDISIM_STORED(StrataReport, affected_passes, faded, strata);
FDDISIM_STORED(SplittingReport, ensembles, passes);
FDDISIM_STORED(LossShare, losses, or_more, split, estimate);
FDDISIM_STORED(Extrapolation, token_loss, estimate, gain);
FDDISIM_STORED(Finding, estimate, for_checks, error_free_for_checks, extrapolated, causes,
               variance_error);
FDDISIM_STORED(MissCause, cause, estimate);
template <>
inline constexpr auto names<Verdict> = verdict_names;
template <>
inline constexpr auto names<Found::Range> = Found::range_names;
FDDISIM_STORED(Judgement, requirement, verdict);
FDDISIM_STORED(StationMisses, station, estimate);
FDDISIM_STORED(Percentile, flow, percent, wait);
FDDISIM_STORED(Found::Trial, value, verdict, flow, share, requirement);
FDDISIM_STORED(Found, key, largest, unit, whole, range, value, monotonic, shown_at, trials);

template <>
inline constexpr auto names<MissResult> = std::tuple{
    NamedField("flow", &MissResult::flow),
    NamedField("deadline", &MissResult::deadline),
    NamedField("finding", &MissResult::finding),
    NamedField("blame", &MissResult::by_cause),
    NamedField("stations", &MissResult::stations),
    NamedField("judgement", &MissResult::judgement),
    NamedField("asked", &MissResult::asked),
    NamedField("per_year", &MissResult::per_year),
    NamedField("on_delivery", &MissResult::on_delivery),
    NamedField("in_a_row", &MissResult::in_a_row),
    NamedField("main_cause", &MissResult::main_cause),
    NamedField("main_cause_share", &MissResult::main_cause_share),
};

FDDISIM_STORED(TargetResult, miss, deadline);
FDDISIM_STORED(LostFrames, dropped, destroyed, buffered, judgement);
FDDISIM_STORED(FlowResult, name, mean_wait, frames_per_second, lost, target);
FDDISIM_STORED(JoinedReport::Group, state, faults, or_more, configurations, probability, example,
               bounded);
FDDISIM_STORED(JoinedReport, repairs_per_hour, failures_per_hour, unavailability,
               simulated_unavailability, overlap, groups, spares);
FDDISIM_STORED(Peaks, rotation, access_delay, outage);
FDDISIM_STORED(OwnResults::Named, name, estimate);
FDDISIM_STORED(OwnResults, estimates, longest);
FDDISIM_STORED(Outcome, method, reason, engine, passes, overhead_passes, warmup, misses, mean_wait,
               utilisation, rotation, lost, flows, own, joined, least_precise, target, injection,
               injection_miss, strata, splitting, checks, percentiles);
FDDISIM_STORED(Capacity, offered, limit, station, station_offered, address);
FDDISIM_STORED(PointResult, parameters, token_loss, confidence, ttrt, capacity, outcome, converged,
               warnings, seconds, floor, answered, protocol_metrics, method_metrics, verdict, found,
               station_loads, station_numbers);

// The result of a network.

template <>
inline constexpr auto names<reliability::Standing> = reliability::standing_names;

FDDISIM_STORED(network::Chance, up, down);
FDDISIM_STORED(reliability::Simulated, estimate, for_checks, trials);
FDDISIM_STORED(reliability::Figure, analytic, standing, exact, simulated);
FDDISIM_STORED(reliability::Bound, name, chance);
FDDISIM_STORED(reliability::Moment, time, chance, unreliability, bounds, stages);
FDDISIM_STORED(reliability::ComponentImportance, component, birnbaum, unreliability);
FDDISIM_STORED(reliability::Fact, key, label, value);
FDDISIM_STORED(reliability::LinkFailure, fatal, tolerable_sets);
FDDISIM_STORED(reliability::StagePaths, count, sets);
FDDISIM_STORED(reliability::EngineReport, width, states);
FDDISIM_STORED(reliability::NetworkResult, parameters, sweep_index, name, topology, method,
               standing, confidence, connected, moments, mttf, unavailability, importance, spares,
               irregular, facts, link_failures, paths, engine, checks, converged, warnings,
               seconds);

}  // namespace fddisim::app::stored
