#pragma once

#include <functional>
#include <memory>

#include "sim/cluster/letter.hpp"
#include "sim/cluster/post.hpp"
#include "sim/work/interrupt.hpp"
#include "sim/work/team.hpp"

namespace fddisim {

/// Any other rank. It goes through the same study as the leader, runs the units that it is dealt,
/// and takes the leader's word for how each step came out.
class Follower {
 public:
  explicit Follower(Post& post) : post_(&post) {}

  /// Calls `study` if the leader sends a briefing, and returns when the leader has dismissed it.
  /// If the study throws, the leader is told why.
  void follow(const std::function<void(const Bytes& briefing)>& study);

  /// For `study` to call, once it has checked the briefing.
  std::unique_ptr<Team> join(int threads, Interrupt& interrupt);

 private:
  class Joined;
  /// Unwinds a study that the leader has given up.
  struct Dismissed {};

  void send(const Letter& letter) { post_->send(0, to_bytes(letter)); }
  /// Throws Dismissed.
  std::optional<Letter> receive();
  Letter await();

  Post* post_;
};

}  // namespace fddisim
