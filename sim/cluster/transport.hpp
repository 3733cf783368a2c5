#pragma once

#include <optional>

#include "sim/work/bytes.hpp"

namespace fddisim {

/// Carries messages among the processes of a run, which are numbered from 0. Messages from one
/// process to another arrive in order. No call waits for another process.
class Transport {
 public:
  struct Delivery {
    int from;
    Bytes bytes;
  };

  virtual ~Transport() = default;

  [[nodiscard]] virtual int rank() const = 0;
  [[nodiscard]] virtual int ranks() const = 0;
  /// The number of processes on this machine, including this one.
  [[nodiscard]] virtual int ranks_on_machine() const { return ranks(); }
  virtual void send(int to, Bytes bytes) = 0;
  virtual std::optional<Delivery> receive() = 0;
};

}  // namespace fddisim
