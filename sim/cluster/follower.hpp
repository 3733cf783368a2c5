#pragma once

#include <functional>
#include <memory>

#include "sim/cluster/message.hpp"
#include "sim/cluster/transport.hpp"
#include "sim/work/executor.hpp"
#include "sim/work/interrupt.hpp"

namespace fddisim {

/// A process of a distributed run other than rank 0. It runs the same study as the Leader, executes
/// the work units that it is sent, and takes the result of each step from the leader.
class Follower {
 public:
  explicit Follower(Transport& transport) : transport_(&transport) {}

  /// Calls `study` if the leader sends a briefing, and returns when the leader has dismissed it.
  /// If the study throws, the leader is told why.
  void follow(const std::function<void(const Bytes& briefing)>& study);

  /// Tells the leader that this process is ready. `study` calls it after checking the briefing.
  std::unique_ptr<Executor> join(int threads, Interrupt& interrupt);

 private:
  class FollowerExecutor;
  /// Unwinds a study that the leader has given up.
  struct Dismissed {};

  void send(const Message& message) { transport_->send(0, to_bytes(message)); }
  /// The next message, if one has arrived. Throws Dismissed if it is a dismissal.
  std::optional<Message> receive();
  Message await();

  Transport* transport_;
};

}  // namespace fddisim
