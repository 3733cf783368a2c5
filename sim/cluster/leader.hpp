#pragma once

#include <memory>
#include <utility>

#include "sim/cluster/message.hpp"
#include "sim/cluster/transport.hpp"
#include "sim/work/executor.hpp"
#include "sim/work/interrupt.hpp"

namespace fddisim {

/// Rank 0 of a distributed run. It distributes the work units, runs its own share, merges all
/// results, and sends the result of each step to the followers. Time limits go by its clock.
class Leader {
 public:
  explicit Leader(Transport& transport);
  Leader(const Leader&) = delete;
  Leader& operator=(const Leader&) = delete;
  /// Dismisses the followers, whatever they are doing, and waits until they have gone.
  ~Leader();

  /// Sends the followers a briefing, and waits until they are ready. From here on, the failure of
  /// one is thrown as a std::runtime_error.
  std::unique_ptr<Executor> gather(const Bytes& briefing, int threads, Interrupt& interrupt);

 private:
  class LeaderExecutor;

  void send_to_all(const Message& message);
  /// The next message and its sender's rank, if one has arrived. Throws std::runtime_error if a
  /// follower reports a failure or leaves.
  std::optional<std::pair<std::size_t, Message>> receive();

  Transport* transport_;
  int followers_;
};

}  // namespace fddisim
