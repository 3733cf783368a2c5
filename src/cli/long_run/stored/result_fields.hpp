#pragma once

#include "analysis/reliability/results.hpp"
#include "analysis/study/results.hpp"
#include "cli/long_run/stored/named_fields.hpp"

// The names under which checkpoints store finished results. Every member needs a line, in any
// order. A name keeps its meaning and its unit for good, whatever its member is called: otherwise
// choose a new name, and add a row to upgrades.cpp.

namespace fddisim::cli::stored {

template <>
inline constexpr auto names<Estimate> = std::tuple{
    Field("value", &Estimate::value),
    Field("low", &Estimate::low),
    Field("high", &Estimate::high),
    Field("standard_error", &Estimate::standard_error),
};

template <>
inline constexpr auto names<Check> = std::tuple{
    Field("name", &Check::name),
    Field("expected", &Check::expected),
    Field("simulated", &Check::simulated),
    Field("agrees", &Check::agrees),
};

// The result of a ring.

template <>
inline constexpr auto names<Method> = method_names;

template <>
inline constexpr auto names<Engine> = engine_names;

template <>
inline constexpr auto names<Blame::On> = Blame::names;

template <>
inline constexpr auto names<Gain> = std::tuple{
    Field("optimal_allocation", &Gain::optimal_allocation),
    Field("speedup", &Gain::speedup),
    Field("optimal_speedup", &Gain::optimal_speedup),
};

template <>
inline constexpr auto names<Validation> = std::tuple{
    Field("affected", &Validation::affected),
    Field("error_free", &Validation::error_free),
    Field("agrees", &Validation::agrees),
};

template <>
inline constexpr auto names<InjectionReport> = std::tuple{
    Field("measure", &InjectionReport::measure),
    Field("affected_passes", &InjectionReport::affected_passes),
    Field("faded", &InjectionReport::faded),
    Field("batches", &InjectionReport::batches),
    Field("allocation", &InjectionReport::allocation),
    Field("gain", &InjectionReport::gain),
    Field("affected", &InjectionReport::affected),
    Field("error_free", &InjectionReport::error_free),
    Field("last_fifth", &InjectionReport::last_fifth),
    Field("validation", &InjectionReport::validation),
};

template <>
inline constexpr auto names<StratumReport> = std::tuple{
    Field("losses", &StratumReport::losses), Field("or_more", &StratumReport::or_more),
    Field("weight", &StratumReport::weight), Field("batches", &StratumReport::batches),
    Field("passes", &StratumReport::passes),
};

template <>
inline constexpr auto names<StrataReport> = std::tuple{
    Field("affected_passes", &StrataReport::affected_passes),
    Field("faded", &StrataReport::faded),
    Field("strata", &StrataReport::strata),
};

template <>
inline constexpr auto names<SplittingReport> = std::tuple{
    Field("ensembles", &SplittingReport::ensembles),
    Field("passes", &SplittingReport::passes),
};

template <>
inline constexpr auto names<Cause> = std::tuple{
    Field("losses", &Cause::losses),
    Field("or_more", &Cause::or_more),
    Field("split", &Cause::split),
    Field("estimate", &Cause::estimate),
};

template <>
inline constexpr auto names<Extrapolation> = std::tuple{
    Field("token_loss", &Extrapolation::token_loss),
    Field("estimate", &Extrapolation::estimate),
    Field("gain", &Extrapolation::gain),
};

template <>
inline constexpr auto names<Finding> = std::tuple{
    Field("estimate", &Finding::estimate),
    Field("for_checks", &Finding::for_checks),
    Field("error_free_for_checks", &Finding::error_free_for_checks),
    Field("extrapolated", &Finding::extrapolated),
    Field("causes", &Finding::causes),
};

template <>
inline constexpr auto names<Blame> = std::tuple{
    Field("cause", &Blame::cause),
    Field("estimate", &Blame::estimate),
};

template <>
inline constexpr auto names<MissResult> = std::tuple{
    Field("flow", &MissResult::flow),
    Field("deadline", &MissResult::deadline),
    Field("finding", &MissResult::finding),
    Field("blame", &MissResult::blame),
};

template <>
inline constexpr auto names<LostFrames> = std::tuple{
    Field("dropped", &LostFrames::dropped),
    Field("destroyed", &LostFrames::destroyed),
    Field("buffered", &LostFrames::buffered),
};

template <>
inline constexpr auto names<FlowResult> = std::tuple{
    Field("name", &FlowResult::name),
    Field("mean_wait", &FlowResult::mean_wait),
    Field("frames_per_second", &FlowResult::frames_per_second),
    Field("lost", &FlowResult::lost),
};

template <>
inline constexpr auto names<CounterName> = std::tuple{
    Field("group", &CounterName::group),
    Field("name", &CounterName::name),
};

template <>
inline constexpr auto names<CountedRate> = std::tuple{
    Field("counter", &CountedRate::counter),
    Field("per_second", &CountedRate::per_second),
};

template <>
inline constexpr auto names<JoinedReport::Group> = std::tuple{
    Field("state", &JoinedReport::Group::state),
    Field("faults", &JoinedReport::Group::faults),
    Field("or_more", &JoinedReport::Group::or_more),
    Field("configurations", &JoinedReport::Group::configurations),
    Field("probability", &JoinedReport::Group::probability),
    Field("example", &JoinedReport::Group::example),
    Field("bounded", &JoinedReport::Group::bounded),
};

template <>
inline constexpr auto names<JoinedReport> = std::tuple{
    Field("repairs_per_hour", &JoinedReport::repairs_per_hour),
    Field("failures_per_hour", &JoinedReport::failures_per_hour),
    Field("unavailability", &JoinedReport::unavailability),
    Field("simulated_unavailability", &JoinedReport::simulated_unavailability),
    Field("overlap", &JoinedReport::overlap),
    Field("groups", &JoinedReport::groups),
};

template <>
inline constexpr auto names<Peaks> = std::tuple{
    Field("rotation", &Peaks::rotation),
    Field("access_delay", &Peaks::access_delay),
    Field("outage", &Peaks::outage),
};

template <>
inline constexpr auto names<MacOutcome::OutageBin> = std::tuple{
    Field("from", &MacOutcome::OutageBin::from),
    Field("to", &MacOutcome::OutageBin::to),
    Field("share", &MacOutcome::OutageBin::share),
};

template <>
inline constexpr auto names<MacOutcome> = std::tuple{
    Field("longest", &MacOutcome::longest),
    Field("mean_outage", &MacOutcome::mean_outage),
    Field("outages", &MacOutcome::outages),
};

template <>
inline constexpr auto names<TargetResult> = std::tuple{
    Field("miss", &TargetResult::miss),
    Field("deadline", &TargetResult::deadline),
};

template <>
inline constexpr auto names<Outcome> = std::tuple{
    Field("method", &Outcome::method),
    Field("reason", &Outcome::reason),
    Field("engine", &Outcome::engine),
    Field("passes", &Outcome::passes),
    Field("overhead_passes", &Outcome::overhead_passes),
    Field("warmup", &Outcome::warmup),
    Field("misses", &Outcome::misses),
    Field("mean_wait", &Outcome::mean_wait),
    Field("utilisation", &Outcome::utilisation),
    Field("rotation", &Outcome::rotation),
    Field("lost", &Outcome::lost),
    Field("flows", &Outcome::flows),
    Field("rates", &Outcome::rates),
    Field("mac", &Outcome::mac),
    Field("joined", &Outcome::joined),
    Field("least_precise", &Outcome::least_precise),
    Field("target", &Outcome::target),
    Field("injection", &Outcome::injection),
    Field("injection_miss", &Outcome::injection_miss),
    Field("strata", &Outcome::strata),
    Field("splitting", &Outcome::splitting),
    Field("checks", &Outcome::checks),
};

template <>
inline constexpr auto names<Capacity> = std::tuple{
    Field("offered", &Capacity::offered),
    Field("limit", &Capacity::limit),
    Field("station", &Capacity::station),
    Field("station_offered", &Capacity::station_offered),
};

template <>
inline constexpr auto names<PointResult> = std::tuple{
    Field("parameters", &PointResult::parameters), Field("token_loss", &PointResult::token_loss),
    Field("confidence", &PointResult::confidence), Field("ttrt", &PointResult::ttrt),
    Field("capacity", &PointResult::capacity),     Field("outcome", &PointResult::outcome),
    Field("converged", &PointResult::converged),   Field("warnings", &PointResult::warnings),
    Field("seconds", &PointResult::seconds),       Field("floor", &PointResult::floor),
    Field("answered", &PointResult::answered),
};

// The result of a network.

template <>
inline constexpr auto names<reliability::Standing> = reliability::standing_names;

template <>
inline constexpr auto names<network::Chance> = std::tuple{
    Field("up", &network::Chance::up),
    Field("down", &network::Chance::down),
};

template <>
inline constexpr auto names<reliability::Simulated> = std::tuple{
    Field("estimate", &reliability::Simulated::estimate),
    Field("for_checks", &reliability::Simulated::for_checks),
    Field("trials", &reliability::Simulated::trials),
};

template <>
inline constexpr auto names<reliability::Figure> = std::tuple{
    Field("analytic", &reliability::Figure::analytic),
    Field("standing", &reliability::Figure::standing),
    Field("exact", &reliability::Figure::exact),
    Field("simulated", &reliability::Figure::simulated),
};

template <>
inline constexpr auto names<reliability::Bound> = std::tuple{
    Field("name", &reliability::Bound::name),
    Field("chance", &reliability::Bound::chance),
};

template <>
inline constexpr auto names<reliability::Moment> = std::tuple{
    Field("time", &reliability::Moment::time),
    Field("chance", &reliability::Moment::chance),
    Field("unreliability", &reliability::Moment::unreliability),
    Field("bounds", &reliability::Moment::bounds),
    Field("stages", &reliability::Moment::stages),
};

template <>
inline constexpr auto names<reliability::Importance> = std::tuple{
    Field("component", &reliability::Importance::component),
    Field("birnbaum", &reliability::Importance::birnbaum),
    Field("unreliability", &reliability::Importance::unreliability),
};

template <>
inline constexpr auto names<reliability::Fact> = std::tuple{
    Field("key", &reliability::Fact::key),
    Field("label", &reliability::Fact::label),
    Field("value", &reliability::Fact::value),
};

template <>
inline constexpr auto names<reliability::LinkFailure> = std::tuple{
    Field("fatal", &reliability::LinkFailure::fatal),
    Field("tolerable_sets", &reliability::LinkFailure::tolerable_sets),
};

template <>
inline constexpr auto names<reliability::StagePaths> = std::tuple{
    Field("count", &reliability::StagePaths::count),
    Field("sets", &reliability::StagePaths::sets),
};

template <>
inline constexpr auto names<reliability::EngineReport> = std::tuple{
    Field("width", &reliability::EngineReport::width),
    Field("states", &reliability::EngineReport::states),
};

template <>
inline constexpr auto names<reliability::NetworkResult> = std::tuple{
    Field("parameters", &reliability::NetworkResult::parameters),
    Field("sweep_index", &reliability::NetworkResult::sweep_index),
    Field("name", &reliability::NetworkResult::name),
    Field("topology", &reliability::NetworkResult::topology),
    Field("method", &reliability::NetworkResult::method),
    Field("standing", &reliability::NetworkResult::standing),
    Field("confidence", &reliability::NetworkResult::confidence),
    Field("connected", &reliability::NetworkResult::connected),
    Field("moments", &reliability::NetworkResult::moments),
    Field("mttf", &reliability::NetworkResult::mttf),
    Field("unavailability", &reliability::NetworkResult::unavailability),
    Field("importance", &reliability::NetworkResult::importance),
    Field("irregular", &reliability::NetworkResult::irregular),
    Field("facts", &reliability::NetworkResult::facts),
    Field("link_failures", &reliability::NetworkResult::link_failures),
    Field("paths", &reliability::NetworkResult::paths),
    Field("engine", &reliability::NetworkResult::engine),
    Field("checks", &reliability::NetworkResult::checks),
    Field("converged", &reliability::NetworkResult::converged),
    Field("warnings", &reliability::NetworkResult::warnings),
    Field("seconds", &reliability::NetworkResult::seconds),
};

}  // namespace fddisim::cli::stored
