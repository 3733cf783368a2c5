#include "protocols/mstp/fit/flows.hpp"

#include <cmath>
#include <functional>

namespace fddisim::mstp::fit {
namespace {

constexpr std::size_t size_bins = 6;
/// A flow asks its destinations in turn, so they may differ only by this factor in their counts.
constexpr double similar_counts = 0.75;
/// With 128 nodes, this stays within the limit on flows.
constexpr std::size_t most_request_flows = 5;
/// A queue that is full in this share of the visits is taken never to empty.
constexpr double always_full = 0.9;
/// Above this share of the time or of a node's turns, Poisson arrivals would build up queues of
/// seconds, which the recorded application did not.
constexpr double busy_share = 0.5;
/// The standard deviation of periodic gaps over their mean is below this; that of Poisson's is 1.
constexpr double regular_spread = 0.4;
/// Fewer bursts show no pattern.
constexpr std::size_t fewest_bursts = 4;
constexpr Seconds standard_apdu_timeout{3};
constexpr Seconds longest_common_timeout{12};
/// A time-out leaves room for a burst that takes twice its usual time.
constexpr double burst_margin = 2;

std::vector<Bin<double>> size_histogram(const std::vector<double>& sizes) {
  std::vector<Bin<double>> bins = histogram(sizes, size_bins, 0.0);
  for (Bin<double>& bin : bins) {
    bin.value = std::min<double>(std::round(bin.value), wire::longest_frame);
  }
  return bins;
}

/// The share of the time that data takes, with the silences before it.
double data_share(const std::vector<Frame>& frames) {
  Seconds time{};
  for (const Frame& frame : frames) {
    const bool data = frame.readable && frame.type > FrameType::poll_reply;
    time += data || frame.cue == Cue::reply_timeout ? frame.gap : Seconds{};
  }
  return time / frames.back().time;
}

/// Groups of destinations that a node asks about equally often, the most often asked first.
std::vector<std::set<int>> request_groups(const std::vector<Sent>& sent) {
  std::map<int, std::size_t> counts;
  for (const Sent& one : sent) {
    if (one.request) {
      ++counts[one.destination];
    }
  }
  std::multimap<std::size_t, int, std::greater<>> by_count;
  for (const auto& [address, count] : counts) {
    by_count.emplace(count, address);
  }
  std::vector<std::set<int>> groups;
  std::size_t most = 0;
  for (const auto& [count, address] : by_count) {
    // A capture may end anywhere in a poll list, so counts that differ by one are alike too.
    const bool alike = share_of(count, most) >= similar_counts || count + 1 >= most;
    if (groups.empty() || (!alike && groups.size() < most_request_flows)) {
      groups.emplace_back();
      most = count;
    }
    groups.back().insert(address);
  }
  return groups;
}

bool is_regular(const std::vector<Seconds>& starts) {
  if (starts.size() < fewest_bursts) {
    return false;
  }
  const Seconds period = (starts.back() - starts.front()) / static_cast<double>(starts.size() - 1);
  std::vector<double> squares;
  for (std::size_t index = 1; index < starts.size(); ++index) {
    squares.push_back(std::pow((starts[index] - starts[index - 1]) / period - 1, 2));
  }
  return std::sqrt(mean(squares)) < regular_spread;
}

/// A capture shows when frames leave, not when they were queued. Those that leave before the queue
/// is next seen empty are taken to have come together.
void fit_arrivals(const std::vector<Sent>& sent, const Sender& sender, Seconds apdu_timeout,
                  FittedFlow& flow) {
  std::vector<Seconds> starts;
  std::vector<Seconds> lengths;
  std::vector<std::size_t> sizes;
  for (auto from = sent.begin(); from != sent.end();) {
    const auto to = std::find_if(from, sent.end(),
                                 [&](const Sent& one) { return one.backlog != from->backlog; });
    starts.push_back(from->time);
    lengths.push_back((to - 1)->time - from->time);
    sizes.push_back(static_cast<std::size_t>(to - from));
    from = to;
  }
  // Where most visits have a burst, those are just what has gathered during a rotation.
  if (sizes.size() >= fewest_bursts &&
      share_of(sizes.size(), sender.frames_by_visit.size()) < busy_share) {
    flow.message = median(sizes);
  }
  flow.burst_time = flow.message > 1 ? median(lengths) : Seconds{};
  // A burst that outlasts the time-out would be repeated, so the node queued it in parts.
  if (const double parts = burst_margin * flow.burst_time / apdu_timeout; parts > 1) {
    flow.message = static_cast<std::size_t>(std::ceil(share_of(flow.message, parts)));
    flow.burst_time /= parts;
  }
  flow.arrivals =
      is_regular(starts) ? FittedFlow::Arrivals::periodic : FittedFlow::Arrivals::poisson;
}

FittedFlow fit_flow(int source, const std::vector<Sent>& sent, const Sender& sender,
                    Seconds apdu_timeout) {
  FittedFlow flow{source, {}, sent.size()};
  std::vector<double> sizes;
  std::vector<double> replies;
  for (const Sent& one : sent) {
    sizes.push_back(one.octets);
    if (one.reply_octets > 0) {
      replies.push_back(one.reply_octets);
    }
    if (one.destination != wire::broadcast) {
      flow.to.insert(one.destination);
    }
  }
  flow.frame = size_histogram(sizes);
  if (sent.front().request) {
    // A reply that never came is guessed to be as long as its request.
    flow.reply = replies.empty() ? flow.frame : size_histogram(replies);
  }
  fit_arrivals(sent, sender, apdu_timeout, flow);
  return flow;
}

std::vector<FittedFlow> fit_node(int source, const std::vector<Sent>& sent, const Sender& sender,
                                 Seconds apdu_timeout, bool busy_bus) {
  std::vector<FittedFlow> flows;
  const auto add = [&](const auto& belongs) {
    std::vector<Sent> own;
    std::ranges::copy_if(sent, std::back_inserter(own), belongs);
    if (!own.empty()) {
      flows.push_back(fit_flow(source, own, sender, apdu_timeout));
    }
  };
  for (const std::set<int>& group : request_groups(sent)) {
    add([&](const Sent& one) { return one.request && group.contains(one.destination); });
  }
  add([](const Sent& one) { return !one.request && one.destination != wire::broadcast; });
  add([](const Sent& one) { return one.destination == wire::broadcast; });

  const std::vector<int>& visits = sender.frames_by_visit;
  const double turns_used = share_of(std::accumulate(visits.begin(), visits.end(), 0.0),
                                     static_cast<double>(visits.size()) * sender.most_frames);
  for (FittedFlow& flow : flows) {
    if (flow.arrivals == FittedFlow::Arrivals::poisson && (busy_bus || turns_used > busy_share)) {
      flow.arrivals = FittedFlow::Arrivals::paced;
      flow.message = 1;
    }
  }
  if (turns_used >= always_full && !flows.empty()) {
    FittedFlow& main = *std::ranges::max_element(flows, {}, &FittedFlow::frames);
    main.arrivals = FittedFlow::Arrivals::saturated;
    main.message = 1;
  }
  return flows;
}

/// A node that asks the dead and never repeats a request has no retries.
void fit_retries(int address, const Sender& sender, const Exchanges& exchanges, const Ring& ring,
                 Traffic& traffic) {
  const Seconds end = sender.sent.empty() ? Seconds{} : sender.sent.front().time + ring.span;
  const bool gave_up = std::ranges::any_of(sender.sent, [&](const Sent& one) {
    return one.request && exchanges.dead.contains(one.destination) &&
           one.time + 2 * longest_common_timeout < end;
  });
  if (const Seconds timeout = median(sender.repeat_times); timeout > ring.mean_rotation()) {
    traffic.apdu_timeout[address] = timeout;
  }
  if (gave_up) {
    traffic.apdu_retries[address] = sender.most_repeats;
  }
}

}  // namespace

Traffic fit_traffic(const std::vector<Frame>& frames, const Ring& ring,
                    const Exchanges& exchanges) {
  const auto on_bus = [&](const Sent& one) {
    return one.destination == wire::broadcast || ring.members.contains(one.destination) ||
           exchanges.subordinates.contains(one.destination) ||
           exchanges.dead.contains(one.destination);
  };
  const bool busy_bus = data_share(frames) > busy_share;
  Traffic traffic;
  for (const auto& [address, sender] : exchanges.senders) {
    std::vector<Sent> sent;
    if (ring.members.contains(address)) {
      const int source = address;
      std::ranges::copy_if(sender.sent, std::back_inserter(sent), [&](const Sent& one) {
        return on_bus(one) && one.destination != source;
      });
      fit_retries(address, sender, exchanges, ring, traffic);
    }
    traffic.left_out += sender.sent.size() - sent.size();
    const auto measured = traffic.apdu_timeout.find(address);
    const bool known = measured != traffic.apdu_timeout.end();
    Seconds needed{};
    for (FittedFlow& flow : fit_node(address, sent, sender,
                                     known ? measured->second : longest_common_timeout, busy_bus)) {
      // On a busy bus, a few repeats would lengthen the queue until all requests are repeated.
      if (!flow.reply.empty()) {
        needed =
            std::max(needed, busy_bus ? longest_common_timeout : burst_margin * flow.burst_time);
      }
      traffic.flows.push_back(std::move(flow));
    }
    if (!known && needed > standard_apdu_timeout) {
      traffic.apdu_timeout[address] = std::chrono::ceil<std::chrono::seconds>(needed);
      traffic.guessed_timeouts.insert(address);
    }
  }
  return traffic;
}

}  // namespace fddisim::mstp::fit
