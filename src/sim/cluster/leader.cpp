#include "sim/cluster/leader.hpp"

#include <deque>
#include <numeric>
#include <set>
#include <stdexcept>
#include <string>
#include <thread>
#include <tuple>

#include "sim/cluster/crew.hpp"

namespace fddisim {
namespace {

/// Which rank has room for another unit.
class Loads {
 public:
  explicit Loads(const std::vector<int>& threads) : threads_(&threads), units_(threads.size()) {
    for (std::size_t rank = 0; rank < threads.size(); ++rank) {
      ranking_.emplace(0, rank);
    }
  }

  /// Each thread may have a second unit waiting, which hides the way of the letters.
  [[nodiscard]] bool full() const { return ranking_.begin()->first >= 2; }
  [[nodiscard]] std::size_t idlest() const { return ranking_.begin()->second; }

  void add(std::size_t rank, int units) {
    ranking_.erase({per_thread(rank), rank});
    units_[rank] += units;
    ranking_.emplace(per_thread(rank), rank);
  }

 private:
  [[nodiscard]] double per_thread(std::size_t rank) const {
    return static_cast<double>(units_[rank]) / (*threads_)[rank];
  }

  const std::vector<int>* threads_;
  std::vector<int> units_;
  std::set<std::pair<double, std::size_t>> ranking_;
};

/// The units that are dealt and not yet merged. A unit's ticket is its place in the lineup.
class Docket {
 public:
  [[nodiscard]] std::size_t size() const { return open_.size(); }

  std::int64_t add(Unit unit) {
    open_.emplace_back(unit, std::nullopt);
    return merged_ + static_cast<std::int64_t>(open_.size()) - 1;
  }

  void settle(std::int64_t ticket, Bytes result, const Merge& merge) {
    open_.at(static_cast<std::size_t>(ticket - merged_)).second = std::move(result);
    for (; !open_.empty() && open_.front().second; open_.pop_front(), ++merged_) {
      merge(open_.front().first, *open_.front().second);
    }
  }

 private:
  std::deque<std::pair<Unit, std::optional<Bytes>>> open_;
  std::int64_t merged_ = 0;
};

}  // namespace

class Leader::Gathered final : public Team {
 public:
  Gathered(Leader& leader, std::vector<int> threads, Interrupt& interrupt)
      : leader_(&leader), threads_(std::move(threads)), interrupt_(&interrupt) {}

  Record take_step(std::uint64_t name, const Work& work, const Lead& lead) override {
    Record record =
        lead([&](Lineup& lineup, const Merge& merge) { deal(name, lineup, work, merge); });
    leader_->send_to_all({Letter::Kind::record, to_bytes(record)});
    return record;
  }

  [[nodiscard]] int threads() const override {
    return std::accumulate(threads_.begin(), threads_.end(), 0);
  }

 private:
  void deal(std::uint64_t name, Lineup& lineup, const Work& work, const Merge& merge) {
    const std::size_t most_open = 8 * static_cast<std::size_t>(threads());
    Crew crew(threads_.front(), work, *interrupt_);
    Loads loads(threads_);
    Docket docket;
    Stopwatch silence;
    const auto settle = [&](std::size_t rank, std::int64_t ticket, Bytes result) {
      loads.add(rank, -1);
      docket.settle(ticket, std::move(result), merge);
      silence = {};
    };
    while (true) {
      pass_interrupt_on();
      for (std::optional<Unit> unit;
           !loads.full() && docket.size() < most_open && (unit = lineup.next());) {
        const std::size_t rank = loads.idlest();
        loads.add(rank, 1);
        if (rank == 0) {
          crew.start(docket.add(*unit), *unit);
        } else {
          leader_->post_->send(
              static_cast<int>(rank),
              to_bytes(Letter{Letter::Kind::unit, {}, docket.add(*unit), name, *unit}));
        }
      }
      if (docket.size() == 0) {
        return;
      }
      auto delivery = leader_->receive();
      if (delivery) {
        auto& [rank, letter] = *delivery;
        if (letter.interrupted) {
          interrupt_->raise();
        }
        settle(rank, letter.ticket, std::move(letter.body));
      }
      for (auto& [ticket, result] :
           crew.collect(delivery ? Seconds{0} : crew.nap(nap_after(silence)))) {
        settle(0, ticket, std::move(result));
      }
    }
  }

  void pass_interrupt_on() {
    if (interrupt_->raised() && !std::exchange(passed_on_, true)) {
      leader_->send_to_all({Letter::Kind::interrupt});
    }
  }

  Leader* leader_;
  /// By rank.
  std::vector<int> threads_;
  Interrupt* interrupt_;
  bool passed_on_ = false;
};

Leader::Leader(Post& post) : post_(&post), followers_(post.ranks() - 1) {}

Leader::~Leader() {
  send_to_all({Letter::Kind::dismissal});
  for (const Stopwatch silence; followers_ > 0;) {
    try {
      if (!receive()) {
        std::this_thread::sleep_for(nap_after(silence));
      }
    } catch (const std::runtime_error&) {
      // The study is over, and that follower's work was either merged or not needed.
    }
  }
}

std::unique_ptr<Team> Leader::gather(const Bytes& briefing, int threads, Interrupt& interrupt) {
  send_to_all({Letter::Kind::briefing, briefing});
  std::vector<int> all_threads(static_cast<std::size_t>(post_->ranks()), threads);
  const Stopwatch silence;
  for (int ready = 1; ready < post_->ranks();) {
    if (const auto delivery = receive()) {
      all_threads.at(delivery->first) = from_bytes<int>(delivery->second.body);
      ++ready;
    } else {
      std::this_thread::sleep_for(nap_after(silence));
    }
  }
  return std::make_unique<Gathered>(*this, std::move(all_threads), interrupt);
}

void Leader::send_to_all(const Letter& letter) {
  const Bytes bytes = to_bytes(letter);
  for (int rank = 1; rank < post_->ranks(); ++rank) {
    post_->send(rank, bytes);
  }
}

std::optional<std::pair<std::size_t, Letter>> Leader::receive() {
  const std::optional<Post::Delivery> delivery = post_->receive();
  if (!delivery) {
    return {};
  }
  auto letter = from_bytes<Letter>(delivery->bytes);
  if (letter.kind == Letter::Kind::failure || letter.kind == Letter::Kind::farewell) {
    --followers_;
    throw std::runtime_error("rank " + std::to_string(delivery->from) + ": " + letter.body);
  }
  return std::pair(static_cast<std::size_t>(delivery->from), std::move(letter));
}

}  // namespace fddisim
