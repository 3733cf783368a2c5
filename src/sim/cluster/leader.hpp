#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "sim/cluster/letter.hpp"
#include "sim/cluster/post.hpp"
#include "sim/work/interrupt.hpp"
#include "sim/work/team.hpp"

namespace fddisim {

/// Rank 0 of several processes. It deals the units out, runs its share, merges all results, and
/// tells the others how each step came out. Its clock is the one that counts.
class Leader {
 public:
  explicit Leader(Post& post);
  Leader(const Leader&) = delete;
  Leader& operator=(const Leader&) = delete;
  /// Dismisses the followers, whatever they are doing, and waits until they have gone.
  ~Leader();

  /// Sends the followers a briefing, and waits until they are ready. From here on, the failure of
  /// one is thrown as a std::runtime_error.
  std::unique_ptr<Team> gather(const Bytes& briefing, int threads, Interrupt& interrupt);

 private:
  class Gathered;

  void send_to_all(const Letter& letter);
  /// The sender, and a letter that is no failure.
  std::optional<std::pair<std::size_t, Letter>> receive();

  Post* post_;
  int followers_;
};

}  // namespace fddisim
