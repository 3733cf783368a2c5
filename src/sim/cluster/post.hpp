#pragma once

#include <optional>

#include "sim/work/bytes.hpp"

namespace fddisim {

/// Carries messages among the processes of a run, which are numbered from 0. Those from one
/// process to another arrive in order. No call waits for another process.
class Post {
 public:
  struct Delivery {
    int from;
    Bytes bytes;
  };

  virtual ~Post() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int ranks() const = 0;
  /// This one included.
  [[nodiscard]] virtual int ranks_on_machine() const { return ranks(); }
  virtual void send(int to, Bytes bytes) = 0;
  virtual std::optional<Delivery> receive() = 0;
};

}  // namespace fddisim
