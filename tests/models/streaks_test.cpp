#include "models/queues/streaks.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <deque>
#include <random>

#include "support/study.hpp"

namespace fddisim::test {
namespace {

/// Feeds Streaks with random fates that come out of order, and keeps every frame for a recount.
class StreakTrial {
 public:
  explicit StreakTrial(int seed) : engine_(seed) {
    flow_.deadlines = {Ticks{30}, Ticks{70}};
    flow_.rule.in_a_row = 2 + seed % 4;
    capacity_ = 1 + seed % 5;
    arrivals_ = 30 + seed % 50;
  }

  void step() {
    ++now_;
    streaks_.forget_old(now_, flow_.rule.in_a_row);
    if (percent() < arrivals_) {
      arrive();
    } else if (!waiting_.empty()) {
      send();
    }
    if (last_sent_ && now_ <= safe_at_ && percent() < 10) {
      Fate& frame = fates_[*last_sent_];
      tell(serial_, {.number = ++news_, .lost = 1 - frame.lost});
      frame.lost = 1;
      last_sent_.reset();
    }
  }

  [[nodiscard]] double recount(std::size_t deadline) const {
    double sum = 0;
    for (std::size_t end = flow_.rule.in_a_row; end <= fates_.size(); ++end) {
      double chance = 1;
      for (std::size_t at = end - flow_.rule.in_a_row; at < end; ++at) {
        chance *= fates_[at].delay > flow_.deadlines[deadline] ? 1 : fates_[at].lost;
      }
      sum += chance;
    }
    return sum;
  }

  std::array<double, 2> counted{};
  /// The same, as the sum over ranges of seven pieces of news.
  std::array<double, 2> counted_by_range{};

 private:
  struct Fate {
    Ticks delay{0};
    double lost = 0;
  };

  int percent() { return static_cast<int>(engine_() % 100); }

  void arrive() {
    fates_.emplace_back();
    if (std::ssize(waiting_) < capacity_) {
      waiting_.push_back(fates_.size() - 1);
      streaks_.add_waiting();
    } else {
      fates_.back().lost = 1;
      tell(streaks_.add_newest(),
           {.number = ++news_, .lost = 1, .overflow = true, .safe_at = now_});
    }
  }

  void send() {
    last_sent_ = waiting_.front();
    waiting_.pop_front();
    Fate& frame = fates_[*last_sent_];
    frame = {Ticks{percent()}, percent() < 30 ? 0.25 : 0};
    serial_ = streaks_.take_waiting();
    safe_at_ = now_ + Ticks{3};
    tell(serial_, {.number = ++news_, .delay = frame.delay, .safe_at = safe_at_});
    tell(serial_, {.number = ++news_, .lost = frame.lost});
  }

  void tell(std::uint32_t serial, const Streaks::News& news) {
    for (std::uint64_t from = 0; from <= news_; from += 7) {
      Streaks(streaks_).apply(serial, news, flow_, {from, from + 7},
                              [&](std::size_t deadline, const Streaks::Gain& gain) {
                                counted_by_range.at(deadline) += gain.late + gain.overflow;
                              });
    }
    streaks_.apply(serial, news, flow_, {}, [&](std::size_t deadline, const Streaks::Gain& gain) {
      counted.at(deadline) += gain.all;
    });
  }

  std::mt19937 engine_;
  Flow flow_;
  int capacity_;
  int arrivals_;
  Streaks streaks_;
  std::vector<Fate> fates_;
  std::deque<std::size_t> waiting_;
  std::optional<std::size_t> last_sent_;
  std::uint32_t serial_ = 0;
  Ticks now_{0};
  Ticks safe_at_{0};
  std::uint64_t news_ = 0;
};

TEST_CASE("streaks that are counted as the news comes equal a recount, and each has one start") {
  for (int seed = 0; seed < (sanitized ? 20 : 100); ++seed) {
    CAPTURE(seed);
    StreakTrial trial(seed);
    for (int step = 0; step < 200; ++step) {
      trial.step();
    }
    REQUIRE(trial.recount(0) > 0);
    for (const std::size_t deadline : {0, 1}) {
      CHECK(trial.counted.at(deadline) == doctest::Approx(trial.recount(deadline)));
      CHECK(trial.counted_by_range.at(deadline) == doctest::Approx(trial.recount(deadline)));
    }
  }
}

}  // namespace
}  // namespace fddisim::test
