#include "analysis/splitting/plan.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fddisim {
namespace {

/// A climb to the longest deadline is cut at least this often.
constexpr double cuts_per_deadline = 20;
/// The frames or switch-overs in a step that are drawn from their far tail, on average. The tail
/// of an exponential is so long that most of those are wasted.
constexpr double tilted_draws = 1.2;
constexpr double tilted_exponential_draws = 0.3;
/// A kind of frame or switch-over that a step has less often than this needs that help.
constexpr double rare_in_a_step = 0.5;
/// Sources whose share of the load is at least this, and whose phases are random, can fill the
/// queues only by coming several times as fast as usual.
constexpr double crowding_share = 0.3;
/// Plain rings must meet each rare kind of gap, and each burst, about this often.
constexpr double least_meetings = 30;
/// With more losses than this in an affected period, it matters which episode a ring starts in.
constexpr double common_episodes = 0.005;

/// The mean length of the frame that is on the line at a random instant.
Seconds typical_frame(const SimulationModel& model) {
  double squares = 0;
  double sum = 0;
  const std::vector<Flow>& flows = model.single.layout->flows;
  for (std::size_t flow = 0; flow < flows.size(); ++flow) {
    const Distribution& frame = model.single.frame_times[flow];
    const double rate =
        flows[flow].sources.front().saturated ? 1 / in_seconds(frame.mean()) : flows[flow].rate();
    squares += rate * frame.second_moment();
    sum += rate * in_seconds(frame.mean());
  }
  return Seconds(squares / sum);
}

/// The time between cuts. Shorter steps steer more closely, and cost more cuts. The natural step is
/// a typical frame or an eighth of a rotation, and it may shrink to a quarter of that.
Ticks step_for(const SimulationModel& model, const SplittingTask& task) {
  const Seconds rotation = model.stations * model.scales.pass_time;
  const Seconds natural = std::max(typical_frame(model), rotation / 8);
  if (task.kind == SplittingTask::Kind::overflow) {
    // Where frames differ in length, a buffer fills during a long one, which needs several cuts.
    const Seconds mean = model.scales.frame_time;
    return nearest_tick(std::clamp(mean * (mean / typical_frame(model)), natural / 4, natural)) +
           Ticks{1};
  }
  const Seconds deadline(highest_single_level(*model.single.layout, task));
  return nearest_tick(std::clamp(deadline / cuts_per_deadline, natural / 4, natural)) + Ticks{1};
}

/// The tilted sampler for a random time that is drawn `draws` times in a step.
TailSampler tail_of(const Distribution& time, double draws, Seconds step) {
  const auto share = [&](double tilted) { return std::min(tilted / std::max(draws, 1.0), 0.5); };
  if (time.kind() == Distribution::Kind::exponential) {
    return TailSampler(std::exp(-Distribution::exponential_reach), share(tilted_exponential_draws));
  }
  // The longest values are the rare ones that matter.
  double rarest = 1;
  double longer = 0;
  for (const Distribution::Bin& bin : time.bins()) {
    longer += bin.weight;
    if (bin.high > time.mean() + step / 2 && longer * std::max(draws, 1.0) < rare_in_a_step) {
      rarest = std::min(rarest, longer);
    }
  }
  return TailSampler(rarest, share(tilted_draws));
}

/// On the likeliest way to a long queue, a flow's messages come exp(t x) times as often, where x is
/// their work and t solves sum(load (exp(t x) - 1) / x) = t (Cramer's
/// condition). Copies alone make up for a modest factor, and this gives the rest of it for each
/// flow; nothing if no flow needs it.
std::vector<double> gap_boosts_of(const SimulationModel& model) {
  constexpr double left_to_copies = 20;
  constexpr double most_exponent = 60;
  struct FlowWork {
    double load;
    /// A message's sending time in seconds: its mean, and the mean of the one under way at a random
    /// instant.
    double mean;
    double typical;
  };
  const std::vector<Flow>& flows = model.single.layout->flows;
  std::vector<FlowWork> works;
  double longest = 0;
  for (std::size_t flow = 0; flow < flows.size(); ++flow) {
    const Distribution& frame = model.single.frame_times[flow];
    const double each = in_seconds(frame.mean());
    const double mean = flows[flow].sources.front().message * each;
    works.push_back({flows[flow].rate() * each, mean, mean + frame.variance() / each});
    longest = works.back().load > 0 ? std::max(longest, works.back().typical) : longest;
  }
  double low = 0;
  double high = longest > 0 ? most_exponent / longest : 0;
  for (int halving = 0; halving < 20; ++halving) {
    const double tilt = (low + high) / 2;
    double growth = 0;
    for (const FlowWork& work : works) {
      growth += work.load > 0 ? work.load * std::expm1(tilt * work.typical) / work.typical : 0;
    }
    (growth < tilt ? low : high) = tilt;
  }
  std::vector<double> boosts;
  for (const FlowWork& work : works) {
    const double exponent = std::min(low * work.typical, most_exponent);
    boosts.push_back((1 + work.mean / work.typical * std::expm1(exponent)) / left_to_copies);
  }
  return std::ranges::max(boosts) > 1 ? boosts : std::vector<double>{};
}

/// The time in which a plain ring meets all that a source does and that copies cannot draw again.
Seconds time_to_show_all(const ArrivalLaw& law, std::size_t sources) {
  const Source& source = law.source;
  if (source.replay) {
    return 3 * source.replay->cycle;
  }
  if (source.saturated || law.kind == ArrivalLaw::Kind::interrupted_poisson) {
    return Seconds{0};
  }
  Seconds time{0};
  if (const double rarest = std::min(source.gap.rarest_weight(), source.jitter.rarest_weight());
      rarest < 1 || source.phase) {
    time = source.gap.mean() / rarest;
  }
  if (const OnOff* bursts = source.bursts.get()) {
    time = std::max(time, (bursts->on.mean() + bursts->off.mean()) /
                              std::min(bursts->on.rarest_weight(), bursts->off.rarest_weight()));
  }
  return least_meetings * time / static_cast<double>(source.phase ? 1 : sources);
}

/// How long a ring runs after new phases: long enough for the queues to forget the old phases, and
/// short enough to leave most of the new ones unseen. The first is the relaxation time of a queue
/// (Roth, "The relaxation time heuristic for the initial transient problem in M/M/k queueing
/// systems"). It is 0 if the ring is to keep its phases.
///
/// A new phase can also bring a source's message right behind its last, which never happens in
/// truth. Under limited service, that extra message takes a rotation for each frame, and only the
/// queue's spare capacity works it off.
Ticks rephasing_time(const SimulationModel& model) {
  const QueueLayout& layout = *model.single.layout;
  Seconds work{0};
  double load = 0;
  int sources = 0;
  int message = 1;
  for (std::size_t feed = 0; feed < layout.feeds.size(); ++feed) {
    if (const auto& [source, flow] = layout.feeds[feed];
        layout.laws[feed].kind == ArrivalLaw::Kind::renewal) {
      const Seconds frame = model.single.frame_times[flow].mean();
      work += source.message * frame;
      ++sources;
      message = std::max(message, source.message);
      load += source.rate() * in_seconds(frame);
    }
  }
  if (load == 0) {
    return Ticks{0};
  }
  const double spare = 1 - std::sqrt(std::min(model.single.offered, 0.999));
  const Seconds frame = typical_frame(model);
  const Seconds rotation = model.stations * model.single.passes_per_visit * model.scales.pass_time;
  const Seconds period = work / load;
  const double queue_spare =
      std::min(model.scales.spare / (1 - std::min(model.single.offered, 0.999)), 1.0);
  const Seconds time =
      std::max({std::max(4.0, 3 * message / queue_spare) * (rotation + frame),
                std::min(1.5 * frame / (spare * spare), period / 5), model.single.memory});
  // One source alone shows all its phases in a period.
  return sources == 1 && time >= period ? Ticks{0}
                                        : nearest_tick(std::min<Seconds>(time, clock_range));
}

}  // namespace

bool has_unsteered_phases(const SimulationModel& model) {
  const Ticks settled = rephasing_time(model);
  return std::ranges::any_of(model.single.layout->laws, [&](const ArrivalLaw& law) {
    return law.kind == ArrivalLaw::Kind::renewal && law.source.gap.mean() < 3 * Seconds(settled);
  });
}

SplittingPlan::SplittingPlan(const Job& job_to_serve, SplittingTask described)
    : job(&job_to_serve),
      task(std::move(described)),
      step(step_for(job->model, task)),
      least_time(0) {
  const SimulationModel& model = job->model;
  const QueueLayout& layout = *model.single.layout;
  const Seconds pass = model.scales.pass_time;
  groups.resize(layout.flows.size());
  std::vector<double> periodic_loads(groups.size());
  for (std::size_t feed = 0; feed < layout.feeds.size(); ++feed) {
    using enum ArrivalLaw::Kind;
    const ArrivalLaw& law = layout.laws[feed];
    const std::size_t flow = layout.feeds[feed].flow;
    least_time = std::max(least_time, time_to_show_all(law, layout.flows[flow].sources.size()));
    if (law.kind == poisson || law.kind == interrupted_poisson || law.kind == renewal) {
      // Alike flows are one group, so that it makes no difference how a file lists them.
      const std::size_t index = std::ranges::count(task.flows, flow) > 0 ? task.flows[0] : flow;
      Group& group = groups[index];
      group.feeds.push_back(feed);
      group.rate += law.start_rate();
      const double load = law.source.rate() * in_seconds(model.single.frame_times[flow].mean());
      periodic_loads[index] += law.kind == renewal ? load : 0;
      group.crowding = periodic_loads[index] >= crowding_share * model.single.offered;
    }
  }
  std::erase_if(groups, [&](const Group& group) {
    return group.feeds.empty() || !group.needs_branches(step);
  });

  double draws = 0;
  for (const Flow& flow : layout.flows) {
    draws += step / flow.frame.mean() / static_cast<double>(layout.flows.size());
  }
  for (const Flow& flow : layout.flows) {
    probe.frame_tails.push_back(tail_of(flow.frame, draws, step));
  }
  probe.sought = task.selection(layout.flows.size());
  probe.gap_boosts = gap_boosts_of(model);
  probe.switchover_tail =
      tail_of(model.single.switchover, step / model.single.switchover.mean(), step);
  for (const std::size_t flow : task.flows) {
    // A saturated source is taken to send once in a rotation.
    const std::vector<Source>& sources = layout.flows[flow].sources;
    source_count += static_cast<double>(sources.size());
    frame_rate += sources.front().saturated
                      ? static_cast<double>(sources.size()) / in_seconds(model.stations * pass)
                      : layout.flows[flow].rate();
  }

  // Copies follow a streak from its first miss on, so they need no earlier frames.
  Seconds settling = std::max(static_cast<double>(job->warmup) - model.scales.streak, 0.0) * pass;
  if (task.law.recurrence() > common_episodes) {
    settling = std::max(settling, 2 * static_cast<double>(task.law.affected()) * pass);
  }
  warmup = nearest_tick(std::min<Seconds>(settling, clock_range));
  rephasing = rephasing_time(model);
}

}  // namespace fddisim
