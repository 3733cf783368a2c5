#pragma once

#include "analysis/protocol/ring_model.hpp"

namespace fddisim {

/// A ring whose hardware can fail, as the joined study sees it.
class FailingRing {
 public:
  /// A FailingRing must outlive the rings that its factory makes.
  explicit FailingRing(RingPtr model);

  [[nodiscard]] const Hardware& hardware() const { return *network_.hardware; }
  [[nodiscard]] const RingFactory& factory() const { return factory_; }
  [[nodiscard]] const QueueLayout& layout() const { return *factory_.layout; }
  [[nodiscard]] Ticks latency() const { return network_.latency; }

  [[nodiscard]] Condition condition(const Damage& damage) const;
  /// The whole ring with another latency, to work out its scales and bounds.
  [[nodiscard]] RingPtr stretched(Ticks latency) const { return model_->with_latency(latency); }

 private:
  RingPtr model_;
  RingModel::Network network_;
  RingFactory factory_;
  std::function<Condition(const Damage&)> damage_rule_;
  /// The ring is overloaded at any latency beyond this.
  Ticks most_latency_ = never;
};

}  // namespace fddisim
