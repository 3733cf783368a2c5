#include "protocols/mstp/fit/delays.hpp"

#include <cmath>

namespace fddisim::mstp::fit {
namespace {

using Silences = std::map<int, std::vector<Seconds>>;

constexpr std::size_t reply_delay_bins = 4;
/// Delays that differ by less are one value.
constexpr Seconds same_delay{0.5e-3};
/// The least time by which a wait outlasts what it waits for: two octets at the lowest rate.
constexpr Seconds wait_margin{2e-3};
constexpr Seconds standard_postpone_after{0.250};
constexpr Seconds standard_reply_timeout{0.255};

struct Measured {
  Silences turns;
  Silences usage_timeouts;
  Silences replies;
  Silences postponements;
  Silences reply_timeouts;
};

Measured sort_silences(const std::vector<Frame>& frames, const Ring& ring,
                       const Exchanges& exchanges, double rate) {
  Measured measured;
  for (const Frame& frame : frames) {
    const Seconds silence = frame.gap - line_time(frame.octets, rate);
    const bool member = ring.members.contains(frame.source);
    if (frame.cue == Cue::request && (member || exchanges.subordinates.contains(frame.source))) {
      (frame.is(FrameType::postponed) ? measured.postponements : measured.replies)[frame.source]
          .push_back(silence);
    } else if (member && frame.cue == Cue::turn) {
      measured.turns[frame.source].push_back(silence);
    } else if (member && frame.cue == Cue::usage_timeout) {
      measured.usage_timeouts[frame.source].push_back(silence);
    } else if (member && frame.cue == Cue::reply_timeout) {
      measured.reply_timeouts[frame.source].push_back(silence);
    }
  }
  return measured;
}

/// A late stamp moves time from one gap to the gap before it, so a mean may come out below `least`.
/// This raises it, and takes that time from the other means. It returns the share that they lose.
double make_possible(const std::vector<Silences*>& kinds, Seconds least) {
  Seconds lacking{};
  Seconds spare{};
  for (const Silences* kind : kinds) {
    for (const auto& [address, silences] : *kind) {
      const Seconds above = (mean(silences) - least) * static_cast<double>(silences.size());
      (above < Seconds{} ? lacking : spare) += std::chrono::abs(above);
    }
  }
  const double cut = lacking < spare ? lacking / spare : 1;
  for (Silences* kind : kinds) {
    for (auto& [address, silences] : *kind) {
      const double kept = mean(silences) < least ? 0 : 1 - cut;
      for (Seconds& silence : silences) {
        silence = least + kept * (silence - least);
      }
    }
  }
  return cut;
}

/// A few waits on a coarse clock say less than a guess does. Those that make up a notable part of
/// the capture stay, since the rotation needs their time.
void drop_vague(Silences& waits, Seconds tick, Seconds span) {
  constexpr double most_error = 0.2;
  constexpr double notable_part = 0.002;
  std::erase_if(waits, [&](const auto& node) {
    const auto count = static_cast<double>(node.second.size());
    const Seconds wait = mean(node.second);
    return tick / std::sqrt(count) > most_error * wait &&
           count * std::max(wait, tick) < notable_part * span;
  });
}

std::map<int, Seconds> means_of(const Silences& silences) {
  std::map<int, Seconds> means;
  for (const auto& [address, own] : silences) {
    means[address] = mean(own);
  }
  return means;
}

/// The spread of the delays is kept only if it is not just the clock's.
std::vector<Bin<Seconds>> reply_histogram(const std::vector<Seconds>& delays, Seconds least,
                                          Seconds tick) {
  std::vector<Bin<Seconds>> bins = histogram(delays, reply_delay_bins, same_delay);
  if (bins.front().value < least || bins.back().value - bins.front().value < 3 * tick) {
    return {{mean(delays), delays.size()}};
  }
  return bins;
}

/// A node postpones just the replies that are slower than `postpone_after`, so those that were
/// postponed get a bin above it, and the others must stay below it.
void add_postponements(const Measured& measured, const Exchanges& exchanges, const Ring& ring,
                       Seconds least, Delays& delays) {
  for (const auto& [address, bins] : delays.reply_delay) {
    if (bins.back().value >= standard_postpone_after) {
      delays.postpone_after[address] = bins.back().value + wait_margin;
    }
  }
  for (const auto& [address, silences] : measured.postponements) {
    if (!ring.members.contains(address)) {
      continue;
    }
    std::vector<Bin<Seconds>>& bins = delays.reply_delay[address];
    Seconds after = std::max(mean(silences), least);
    if (!bins.empty() && bins.back().value >= after) {
      after = bins.back().value + wait_margin;
    }
    delays.postpone_after[address] = after;
    // The reply was ready about half a rotation before its node had the token.
    const auto responder = exchanges.responders.find(address);
    const Seconds ready =
        responder == exchanges.responders.end()
            ? Seconds{}
            : mean(responder->second.postponed_replies) - ring.mean_rotation() / 2;
    bins.push_back({std::max(ready, after + wait_margin), silences.size()});
  }
}

/// A node that got its answers waited long enough for them.
void outlast_answers(const Ring& ring, Delays& delays) {
  for (auto& [address, timeout] : delays.usage_timeout) {
    const auto next = delays.usage_delay.find(ring.successor(address));
    if (next != delays.usage_delay.end() && next->first != address) {
      timeout = std::max(timeout, next->second + wait_margin);
    }
  }
  Seconds slowest{};
  for (const auto& [address, bins] : delays.reply_delay) {
    const auto postpones = delays.postpone_after.find(address);
    slowest = std::max(
        slowest, postpones != delays.postpone_after.end() ? postpones->second : bins.back().value);
  }
  for (const int address : ring.members) {
    const auto own = delays.reply_timeout.find(address);
    if ((own != delays.reply_timeout.end() ? own->second : standard_reply_timeout) <
        slowest + wait_margin) {
      delays.reply_timeout[address] = slowest + wait_margin;
    }
  }
}

}  // namespace

Delays measure_delays(const std::vector<Frame>& frames, const Ring& ring,
                      const Exchanges& exchanges, double bits_per_second, Seconds tick) {
  const Seconds least = turnaround(bits_per_second);
  Measured measured = sort_silences(frames, ring, exchanges, bits_per_second);
  drop_vague(measured.usage_timeouts, tick, ring.span);
  Delays delays;
  delays.cut = make_possible(
      {&measured.turns, &measured.usage_timeouts, &measured.replies, &measured.reply_timeouts},
      least);
  delays.usage_delay = means_of(measured.turns);
  delays.usage_timeout = means_of(measured.usage_timeouts);
  delays.reply_timeout = means_of(measured.reply_timeouts);
  for (const auto& [address, silences] : measured.replies) {
    delays.reply_delay[address] = reply_histogram(silences, least, tick);
  }
  add_postponements(measured, exchanges, ring, least, delays);
  outlast_answers(ring, delays);
  return delays;
}

}  // namespace fddisim::mstp::fit
