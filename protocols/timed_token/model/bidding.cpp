#include "protocols/timed_token/model/bidding.hpp"

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

#include "models/clock.hpp"

namespace fddisim::mac {
namespace {

/// In place of a bidder's rank, on a link that carries no claim. Every station repeats that.
constexpr int no_claim = std::numeric_limits<int>::max();

/// What a link carries from some time on.
struct Change {
  Ticks start;
  int rank;
};

/// All that one link will ever carry. Once a station has yielded it repeats the rest unchanged, so
/// each alters only the first few changes, and the whole ring takes linear time.
class LinkHistory {
 public:
  void reset(const BiddingRules& rules) {
    rules_ = rules;
    stack_.clear();
    too_long_unread_ = false;
  }

  [[nodiscard]] bool empty() const { return stack_.empty(); }
  [[nodiscard]] std::int64_t size() const { return std::ssize(stack_); }
  [[nodiscard]] bool too_long_unread() const { return too_long_unread_; }
  /// `never` if there is no change left.
  [[nodiscard]] Ticks next_start() const { return empty() ? never : stack_.back().change.start; }
  [[nodiscard]] int lowest_rank() const { return empty() ? no_claim : stack_.back().lowest_rank; }

  /// Whether a change that is followed by this history lasts for a whole frame.
  [[nodiscard]] bool readable(const Change& change) const {
    return change.rank != no_claim && change.start + rules_.claim_time <= next_start();
  }

  Change pop_first() {
    const Change first = stack_.back().change;
    stack_.pop_back();
    return first;
  }

  void push_first(const Change& change) {
    const Ticks next_read = empty() ? never : stack_.back().first_read;
    // A station's TVX starts when a run of frames that it has read ends.
    const bool read = readable(change);
    too_long_unread_ |= read && !empty() && next_read - next_start() >= rules_.tvx;
    stack_.push_back({change, read ? change.start + rules_.claim_time : next_read,
                      std::min(change.rank, lowest_rank())});
  }

  /// When the first whole frame has been read; `never` if none is.
  [[nodiscard]] Ticks first_read() const { return empty() ? never : stack_.back().first_read; }

 private:
  struct Entry {
    Change change;
    /// `first_read` and `lowest_rank` are minima over this change and all later ones.
    Ticks first_read;
    int lowest_rank;
  };

  BiddingRules rules_{};
  /// The earliest change is on top.
  std::vector<Entry> stack_;
  bool too_long_unread_ = false;
};

/// Takes the history of one link after another round the ring.
class Bidding {
 public:
  std::optional<BiddingOutcome> settle(std::span<Bidder> bidders, const BiddingRules& rules) {
    rules_ = rules;
    Bidder& winner = bidders.front();
    const std::span<Bidder> others = bidders.subspan(1);
    // The winner starts to claim by its timer, or on reading a lower claim. Nothing that it sends
    // can come back to it before that, so a round without it tells when.
    const Ticks first_expiry = std::ranges::min(bidders, {}, &Bidder::expiry).expiry;
    Ticks provoked = never;
    if (first_expiry + rules.latency + rules.claim_time <= winner.expiry) {
      link_.reset(rules);
      go_round(others);
      provoked = link_.first_read() + rules.latency;
    }
    winner.expired = winner.expiry < provoked;

    link_.reset(rules);
    link_.push_first({std::min(winner.expiry, provoked), winner.rank});
    const std::int64_t changes = 1 + go_round(others);
    while (!link_.too_long_unread() && !link_.empty()) {
      if (const Change change = link_.pop_first();
          change.rank == winner.rank && link_.readable(change)) {
        return BiddingOutcome{change.start + rules.claim_time + rules.latency, changes};
      }
    }
    return {};
  }

 private:
  enum class Phase { waiting, claiming, yielded };

  std::int64_t go_round(std::span<Bidder> bidders) {
    std::int64_t changes = 0;
    for (Bidder& bidder : bidders) {
      pass_through(bidder);
      changes += link_.size();
    }
    return changes;
  }

  /// Turns the history of a station's incoming link into that of its outgoing link. In one tick, a
  /// frame is read before the next run arrives, and a timer runs out last.
  void pass_through(Bidder& own) {
    Phase phase = Phase::waiting;
    int heard = no_claim;
    int sent = no_claim;
    const auto update_output = [&](Ticks time) {
      const int repeated = heard > own.rank ? heard : no_claim;
      if (const int next = phase == Phase::claiming ? own.rank : repeated; next != sent) {
        output_.push_back({time, next});
        sent = next;
      }
    };
    const auto expire_before = [&](Ticks time) {
      if (phase == Phase::waiting && own.expiry < time) {
        own.expired = true;
        phase = Phase::claiming;
        update_output(own.expiry);
      }
    };

    own.expired = false;
    while (!link_.empty() && (phase != Phase::yielded || link_.lowest_rank() < own.rank)) {
      const Change change = link_.pop_first();
      expire_before(change.start);
      heard = change.rank;
      update_output(change.start);
      if (link_.readable(change)) {
        const Ticks read = change.start + rules_.claim_time;
        expire_before(read);
        phase = heard > own.rank ? Phase::yielded : Phase::claiming;
        update_output(read);
      }
    }
    expire_before(never);
    for (; !output_.empty(); output_.pop_back()) {
      link_.push_first(output_.back());
    }
  }

  BiddingRules rules_{};
  LinkHistory link_;
  std::vector<Change> output_;
};

}  // namespace

[[gnu::flatten]] std::optional<BiddingOutcome> settle_bids(std::span<Bidder> bidders,
                                                           const BiddingRules& rules) {
  // It keeps its memory from one claim to the next, but is quicker to reach on the stack.
  thread_local Bidding kept;
  Bidding bidding = std::move(kept);
  const std::optional<BiddingOutcome> outcome = bidding.settle(bidders, rules);
  kept = std::move(bidding);
  return outcome;
}

}  // namespace fddisim::mac
