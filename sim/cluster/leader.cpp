#include "sim/cluster/leader.hpp"

#include <deque>
#include <numeric>
#include <set>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "sim/cluster/thread_pool.hpp"

namespace fddisim {
namespace {

/// A second unit waiting for each thread hides the latency of the messages.
constexpr double most_units_per_thread = 2;

/// The number of units outstanding at each rank, for load balancing.
class RankLoads {
 public:
  explicit RankLoads(const std::vector<int>& threads) : threads_(&threads), units_(threads.size()) {
    for (std::size_t rank = 0; rank < threads.size(); ++rank) {
      ranking_.emplace(0, rank);
    }
  }

  /// Whether no rank has room for another unit.
  [[nodiscard]] bool full() const { return ranking_.begin()->first >= most_units_per_thread; }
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

/// Merges results in the order in which their units were issued. A unit's ticket is its position in
/// that order.
class ReorderBuffer {
 public:
  [[nodiscard]] std::size_t size() const { return open_.size(); }

  std::int64_t add(WorkUnit unit) {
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
  std::deque<std::pair<WorkUnit, std::optional<Bytes>>> open_;
  std::int64_t merged_ = 0;
};

}  // namespace

class Leader::LeaderExecutor final : public Executor {
 public:
  LeaderExecutor(Leader& leader, std::vector<int> threads, Interrupt& interrupt)
      : leader_(&leader), threads_(std::move(threads)), interrupt_(&interrupt) {}

  Record take_step(std::uint64_t name, const Work& work, const Lead& lead) override {
    Record record =
        lead([&](UnitQueue& queue, const Merge& merge) { deal(name, queue, work, merge); });
    leader_->send_to_all({Message::Kind::record, to_bytes(record)});
    return record;
  }

  [[nodiscard]] int threads() const override {
    return std::accumulate(threads_.begin(), threads_.end(), 0);
  }

 private:
  void deal(std::uint64_t name, UnitQueue& queue, const Work& work, const Merge& merge) {
    const std::size_t most_open = unmerged_units_per_thread * static_cast<std::size_t>(threads());
    ThreadPool pool(threads_.front(), work, *interrupt_);
    RankLoads loads(threads_);
    ReorderBuffer unmerged;
    Stopwatch silence;
    const auto settle = [&](std::size_t rank, std::int64_t ticket, Bytes result) {
      loads.add(rank, -1);
      unmerged.settle(ticket, std::move(result), merge);
      silence = {};
    };
    while (true) {
      pass_interrupt_on();
      for (std::optional<WorkUnit> unit;
           !loads.full() && unmerged.size() < most_open && (unit = queue.next());) {
        const std::size_t rank = loads.idlest();
        loads.add(rank, 1);
        if (rank == 0) {
          pool.start(unmerged.add(*unit), *unit);
        } else {
          leader_->transport_->send(
              static_cast<int>(rank),
              to_bytes(Message{Message::Kind::unit, {}, unmerged.add(*unit), name, *unit}));
        }
      }
      if (unmerged.size() == 0) {
        return;
      }
      auto delivery = leader_->receive();
      if (delivery) {
        auto& [rank, message] = *delivery;
        if (message.interrupted) {
          interrupt_->raise();
        }
        settle(rank, message.ticket, std::move(message.body));
      }
      for (auto& [ticket, result] :
           pool.collect(delivery ? Seconds{0} : pool.poll_interval(idle_poll_interval(silence)))) {
        settle(0, ticket, std::move(result));
      }
    }
  }

  void pass_interrupt_on() {
    if (interrupt_->raised() && !std::exchange(passed_on_, true)) {
      leader_->send_to_all({Message::Kind::interrupt});
    }
  }

  Leader* leader_;
  /// The number of threads of each rank.
  std::vector<int> threads_;
  Interrupt* interrupt_;
  bool passed_on_ = false;
};

Leader::Leader(Transport& transport) : transport_(&transport), followers_(transport.ranks() - 1) {}

Leader::~Leader() {
  send_to_all({Message::Kind::dismissal});
  for (const Stopwatch silence; followers_ > 0;) {
    try {
      if (!receive()) {
        std::this_thread::sleep_for(idle_poll_interval(silence));
      }
    } catch (const std::runtime_error&) {
      // The study is over, and that follower's work was either merged or not needed.
    }
  }
}

std::unique_ptr<Executor> Leader::gather(const Bytes& briefing, int threads, Interrupt& interrupt) {
  send_to_all({Message::Kind::briefing, briefing});
  std::vector<int> all_threads(static_cast<std::size_t>(transport_->ranks()), threads);
  const Stopwatch silence;
  for (int ready = 1; ready < transport_->ranks();) {
    if (const auto delivery = receive()) {
      all_threads.at(delivery->first) = from_bytes<int>(delivery->second.body);
      ++ready;
    } else {
      std::this_thread::sleep_for(idle_poll_interval(silence));
    }
  }
  return std::make_unique<LeaderExecutor>(*this, std::move(all_threads), interrupt);
}

void Leader::send_to_all(const Message& message) {
  const Bytes bytes = to_bytes(message);
  for (int rank = 1; rank < transport_->ranks(); ++rank) {
    transport_->send(rank, bytes);
  }
}

std::optional<std::pair<std::size_t, Message>> Leader::receive() {
  const std::optional<Transport::Delivery> delivery = transport_->receive();
  if (!delivery) {
    return {};
  }
  auto message = from_bytes<Message>(delivery->bytes);
  if (message.kind == Message::Kind::failure || message.kind == Message::Kind::farewell) {
    --followers_;
    throw std::runtime_error("rank " + std::to_string(delivery->from) + ": " + message.body);
  }
  return std::pair(static_cast<std::size_t>(delivery->from), std::move(message));
}

}  // namespace fddisim
