#pragma once

#include <memory>
#include <span>
#include <stdexcept>
#include <utility>
#include "models/faults.hpp"
#include "models/hardware.hpp"
#include "models/queues/queues.hpp"
#include "models/ring.hpp"

namespace fddisim {

/// One ring of any protocol that is run pass by pass: what traces and joined studies work on.
/// RecoveringRing explains the members.
class RunningRing {
 public:
  virtual ~RunningRing() = default;

  /// An exact copy, with the same future.
  [[nodiscard]] virtual std::unique_ptr<RunningRing> clone() const = 0;
  virtual void advance(Passes passes, TallyRow row) = 0;
  virtual void lose_token(Probability rarity) = 0;
  virtual void watch(const Observer* observer) = 0;
  [[nodiscard]] virtual Ticks now() const = 0;
  [[nodiscard]] virtual const Queues& queues() const = 0;

  virtual void start_wear() = 0;
  virtual void schedule_change(Ticks at, Part part, bool down) = 0;
  virtual void restart(const Damage& damage) = 0;
  [[nodiscard]] virtual bool in_one_piece() const = 0;
  [[nodiscard]] virtual bool carries_frames() const = 0;
  [[nodiscard]] virtual bool settled() const = 0;
  [[nodiscard]] virtual std::span<const ScriptedFault> armed() const = 0;
};

/// A base class that supplies the members from `start_wear` to `armed` for a ring that has neither
/// hardware nor a script. The reader refuses both for its protocol, so no part ever changes.
struct WithoutHardware {
  [[noreturn]] static void start_wear() { throw std::logic_error("this ring has no hardware"); }
  static void schedule_change(Ticks /*at*/, Part /*part*/, bool /*down*/) { start_wear(); }
  static void restart(const Damage& /*damage*/) { start_wear(); }
  static bool in_one_piece() { return true; }
  static bool carries_frames() { return true; }
  static bool settled() { return true; }
  static std::span<const ScriptedFault> armed() { return {}; }
};

template <Ring R>
class RunningRingOf final : public RunningRing {
 public:
  explicit RunningRingOf(R ring) : ring_(std::move(ring)) {}

  std::unique_ptr<RunningRing> clone() const override {
    return std::make_unique<RunningRingOf>(ring_);
  }
  void advance(Passes passes, TallyRow row) override { ring_.advance(passes, row); }
  void lose_token(Probability rarity) override { ring_.lose_token(rarity); }
  void watch(const Observer* observer) override { ring_.watch(observer); }
  Ticks now() const override { return ring_.now(); }
  const Queues& queues() const override { return ring_.queues(); }
  void start_wear() override { ring_.start_wear(); }
  void schedule_change(Ticks at, Part part, bool down) override {
    ring_.schedule_change(at, part, down);
  }
  void restart(const Damage& damage) override { ring_.restart(damage); }
  bool in_one_piece() const override { return ring_.in_one_piece(); }
  bool carries_frames() const override { return ring_.carries_frames(); }
  bool settled() const override { return ring_.settled(); }
  std::span<const ScriptedFault> armed() const override { return ring_.armed(); }

 private:
  R ring_;
};

}  // namespace fddisim
