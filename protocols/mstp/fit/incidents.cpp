#include "protocols/mstp/fit/incidents.hpp"

#include <map>

#include "protocols/mstp/fit/samples.hpp"

namespace fddisim::mstp::fit {
namespace {

void count_errors(const std::vector<Frame>& frames, Incidents& found) {
  // Noise that did this much harm at all nodes alike would leave no ring to record.
  constexpr double garbled_share = 0.3;
  constexpr std::size_t fewest_garbled = 5;
  struct Turns {
    std::size_t all = 0;
    std::size_t garbled = 0;
  };
  std::map<int, Turns> turns;
  for (std::size_t index = 1; index < frames.size(); ++index) {
    const Frame& before = frames[index - 1];
    const std::size_t error = frames[index].damaged && !before.damaged ? 1 : 0;
    found.bits += frames[index].octets * wire::octet_bits;
    found.errors += error;
    if (passes_token(before)) {
      ++turns[before.destination].all;
      turns[before.destination].garbled += error;
    }
  }
  for (const auto& [address, own] : turns) {
    if (own.garbled >= fewest_garbled && share_of(own.garbled, own.all) > garbled_share) {
      found.garbled.insert(address);
      found.errors -= own.garbled;
    }
  }
}

/// Follows the token from frame to frame.
class OutageFinder {
 public:
  OutageFinder(const Ring& ring, Incidents& found) : ring_(&ring), found_(&found) {}

  void add(const Frame& before, const Frame& frame) {
    if (frame.cue == Cue::lost_token && holder_) {
      begin(found_->lost_tokens, *holder_, before.time);
    }
    if (frame.cue == Cue::usage_timeout && passes_token(before)) {
      add_unused_token(before, frame);
    } else if (frame.cue == Cue::turn && repeated_) {
      ++found_->repeated_tokens;
    }
    repeated_ = frame.cue == Cue::usage_timeout && passes_token(before) && passes_token(frame);
    if (passes_token(frame) && !repeated_) {
      add_pass(frame);
    }
  }

 private:
  /// An outage by its list and its place there, as the list may grow.
  struct Mark {
    std::vector<Outage>* list;
    std::size_t index;
    /// The token passes before it.
    std::size_t passes;
    [[nodiscard]] Outage& outage() const { return (*list)[index]; }
  };

  void begin(std::vector<Outage>& list, int address, Seconds start) {
    list.push_back({address, start});
    under_way_.push_back({&list, list.size() - 1, found_->passes});
    absent_.emplace(address, under_way_.back());
  }

  void add_unused_token(const Frame& token, const Frame& next) {
    if (next.is(FrameType::poll) && ring_->members.contains(token.destination) &&
        !absent_.contains(token.destination)) {
      begin(found_->departures, token.destination, passed_at_);
    }
  }

  void add_pass(const Frame& token) {
    ++found_->passes;
    holder_ = token.destination;
    passed_at_ = token.time;
    for (const Mark& mark : under_way_) {
      mark.outage().length = token.time - mark.outage().start;
    }
    under_way_.clear();
    while (const auto back = absent_.extract(token.source)) {
      Outage& outage = back.mapped().outage();
      outage.absence = token.time - outage.start;
      outage.stayed = found_->passes - back.mapped().passes <= ring_->members.size();
    }
  }

  const Ring* ring_;
  Incidents* found_;
  std::optional<int> holder_;
  Seconds passed_at_{};
  /// The last frame was the second try of a token.
  bool repeated_ = false;
  std::vector<Mark> under_way_;
  std::multimap<int, Mark> absent_;
};

}  // namespace

Incidents find_incidents(const std::vector<Frame>& frames, const Ring& ring) {
  Incidents found;
  count_errors(frames, found);
  OutageFinder finder(ring, found);
  for (std::size_t index = 1; index < frames.size(); ++index) {
    finder.add(frames[index - 1], frames[index]);
  }
  return found;
}

}  // namespace fddisim::mstp::fit
