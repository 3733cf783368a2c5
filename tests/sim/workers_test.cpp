#include "sim/work/workers.hpp"

#include <doctest/doctest.h>

#include <atomic>
#include <deque>
#include <limits>
#include <map>
#include <mutex>
#include <string>
#include <thread>

#include "sim/cluster/follower.hpp"
#include "sim/cluster/leader.hpp"
#include "sim/work/threads.hpp"

namespace fddisim::test {
namespace {

/// Its sum shows which units were merged, and in which order.
std::string label_of(WorkUnit unit) {
  return static_cast<char>('a' + unit.kind) + std::to_string(unit.number);
}

/// Two stages whose later rounds depend on the earlier ones. Units notice an interrupt.
struct ToyStudy {
  std::string operator()(Workers& workers) {
    const auto work = [&](WorkUnit unit) {
      if (++units_run == interrupt_at) {
        interrupt.raise();
      }
      std::this_thread::sleep_for(std::chrono::microseconds(unit.number * 37 % 100));
      return workers.interrupted() ? std::string("cut") : label_of(unit);
    };
    std::string all;
    for (const std::uint64_t stage : {1, 2}) {
      all += workers.remember(StreamKey(stage), [&] {
        std::string own = workers.run_alone(StreamKey(9), [] { return std::string("pilot"); });
        for (int round = 0; round < 2; ++round) {
          const auto size = static_cast<std::int64_t>(own.size() % 7) + 3;
          for (const std::string& total : workers.run({StreamKey(stage), {size, 0, 2}}, work)) {
            own += total;
          }
        }
        return own;
      });
    }
    workers.finish();
    return all;
  }

  Interrupt interrupt;
  std::atomic<int> units_run = 0;
  int interrupt_at = 0;
};

/// Keeps every state that the journal has been in.
struct Hoarder final : JournalStore {
  [[nodiscard]] bool due() const override { return true; }
  void save(const std::vector<Record>& records) override { saved.push_back(records); }
  std::vector<std::vector<Record>> saved;
};

struct ToyRun {
  explicit ToyRun(std::vector<Record> past = {}, int interrupt_at = 0) {
    study.interrupt_at = interrupt_at;
    Workers workers(thread_executor(3), study.interrupt, Journal(std::move(past), &hoarder));
    result = study(workers);
  }
  ToyStudy study;
  Hoarder hoarder;
  std::string result;
};

/// Ranks as threads.
class ThreadTransport final : public Transport {
 public:
  struct Office {
    std::mutex mutex;
    std::vector<std::deque<Delivery>> boxes;
  };

  ThreadTransport(Office& office, int rank) : office_(&office), rank_(rank) {}
  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int ranks() const override { return static_cast<int>(office_->boxes.size()); }
  void send(int to, Bytes bytes) override {
    const std::scoped_lock lock(office_->mutex);
    office_->boxes.at(to).push_back({rank_, std::move(bytes)});
  }
  std::optional<Delivery> receive() override {
    const std::scoped_lock lock(office_->mutex);
    std::deque<Delivery>& box = office_->boxes.at(rank_);
    if (box.empty()) {
      return {};
    }
    Delivery first = box.front();
    box.pop_front();
    return first;
  }

 private:
  Office* office_;
  int rank_;
};

/// Runs `part(rank, workers)` on three ranks of two threads.
struct ToyCluster {
  void run(const std::function<void(int, Workers&)>& part, const std::vector<Record>& past = {}) {
    ThreadTransport::Office office{{}, std::vector<std::deque<Transport::Delivery>>(3)};
    std::vector<std::jthread> followers;
    for (const int rank : {1, 2}) {
      followers.emplace_back([&, rank] {
        ThreadTransport transport(office, rank);
        Follower follower(transport);
        follower.follow([&](const Bytes& briefing) {
          Interrupt& interrupt = studies.at(rank).interrupt;
          Workers workers(follower.join(2, interrupt), interrupt,
                          Journal(from_bytes<std::vector<Record>>(briefing)));
          part(rank, workers);
        });
      });
    }
    ThreadTransport transport(office, 0);
    Leader leader(transport);
    Interrupt& interrupt = studies[0].interrupt;
    Workers workers(leader.gather(to_bytes(past), 2, interrupt), interrupt,
                    Journal(past, &hoarder));
    part(0, workers);
  }

  void run_study(const std::vector<Record>& past = {}) {
    run([&](int rank, Workers& workers) { results.at(rank) = studies.at(rank)(workers); }, past);
  }

  std::array<ToyStudy, 3> studies;
  std::array<std::string, 3> results;
  Hoarder hoarder;
};

TEST_CASE("values come back from their bytes, and wrong lengths are refused") {
  struct Inner {
    Seconds time;
    std::array<int, 2> pair;
  };
  struct Outer {
    std::optional<Inner> inner;
    std::optional<double> nothing;
    std::map<int, std::vector<std::string>> names;
    Probability chance;
    double tiny;
    std::vector<std::variant<std::monostate, int, std::string_view>> either;
  };
  constexpr double tiny = std::numeric_limits<double>::denorm_min();
  const Outer sent{
      Inner{Seconds{1.5}, {3, 4}}, {}, {{7, {"", "x"}}}, Probability(0.1), tiny, {{}, 5, "name"}};
  const Bytes bytes = to_bytes(sent);
  const auto back = from_bytes<Outer>(bytes);
  CHECK(back.inner.value().time.count() == 1.5);
  CHECK(back.inner.value().pair[1] == 4);
  CHECK(!back.nothing);
  CHECK(back.names == sent.names);
  CHECK(back.chance.value() == 0.1);
  CHECK(back.tiny == tiny);
  CHECK(back.either == sent.either);
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    CHECK_THROWS_AS(from_bytes<Outer>(bytes.substr(0, size)), FormatMismatch);
  }
  CHECK_THROWS_AS(from_bytes<Outer>(bytes + "x"), FormatMismatch);
  CHECK_THROWS_AS(from_bytes<std::vector<double>>(to_bytes(std::uint64_t{1} << 60U)),
                  FormatMismatch);
}

TEST_CASE("a lineup keeps the mix of its kinds, and out of time starts only the first of each") {
  const auto labels = [](UnitQueue queue) {
    std::string all;
    while (const std::optional<WorkUnit> unit = queue.next()) {
      all += label_of(*unit);
    }
    return all;
  };
  Round round{StreamKey(1), {4, 0, 2}};
  CHECK(labels(UnitQueue(round)) == "a0c0a1a2c1a3");
  CHECK(labels(UnitQueue(round, 3)) == "a2c1a3");
  CHECK_THROWS_AS(UnitQueue(round, 7), FormatMismatch);
  round.out_of_time = [] { return true; };
  CHECK(labels(UnitQueue(round)) == "a0c0");
}

TEST_CASE("units merge in order however long each takes") {
  std::string in_order;
  for (int number = 0; number < 200; ++number) {
    in_order += label_of({0, number});
  }
  const auto work = [](WorkUnit unit) {
    std::this_thread::sleep_for(std::chrono::microseconds(unit.number * 37 % 500));
    return label_of(unit);
  };
  CHECK(Workers(7).run({StreamKey(1), {200}}, work).at(0) == in_order);
}

TEST_CASE("a study goes on from any state of its journal, and repeats no merged unit") {
  const ToyRun whole;
  int least_units = whole.study.units_run;
  REQUIRE(whole.hoarder.saved.size() > least_units);
  for (const std::vector<Record>& past : whole.hoarder.saved) {
    const ToyRun resumed(past);
    CHECK(resumed.result == whole.result);
    CHECK(resumed.study.units_run <= least_units);
    CHECK(resumed.study.units_run >= least_units - 1);
    least_units = resumed.study.units_run;
  }
  CHECK(least_units == 0);
  CHECK(whole.hoarder.saved.back().size() == 2);
}

TEST_CASE("units that an interrupt cut short stay out of the journal") {
  const ToyRun whole;
  for (int unit = 1; unit <= whole.study.units_run; ++unit) {
    const ToyRun cut({}, unit);
    CHECK(cut.result != whole.result);
    CHECK(ToyRun(cut.hoarder.saved.back()).result == whole.result);
  }
}

TEST_CASE("the journal of other work is refused") {
  std::vector<Record> past = ToyRun().hoarder.saved.at(4);
  ++past.back().name;
  CHECK_THROWS_AS(ToyRun{past}, FormatMismatch);
}

TEST_CASE("time stands still between steps, and goes on from the journal's") {
  Interrupt interrupt;
  Workers workers(thread_executor(1), interrupt, Journal({{StreamKey(0).hash(), 0, Seconds{50}}}));
  const Timer timer(workers);
  interrupt.raise();
  std::this_thread::sleep_for(std::chrono::milliseconds(2));
  CHECK(workers.time().count() == 50);
  CHECK(!workers.interrupted());
  CHECK(timer.total().count() >= 0.002);
  CHECK(workers.time().count() > 50);
  CHECK(workers.interrupted());
}

TEST_CASE("ranks share the units, and all get the result of one process") {
  const ToyRun alone;
  ToyCluster cluster;
  cluster.run_study();
  int units = 0;
  for (std::size_t rank = 0; rank < 3; ++rank) {
    CHECK(cluster.results.at(rank) == alone.result);
    CHECK(cluster.studies.at(rank).units_run > 0);
    units += cluster.studies.at(rank).units_run;
  }
  CHECK(units == alone.study.units_run);

  ToyCluster resumed;
  resumed.run_study(alone.hoarder.saved.at(5));
  CHECK(resumed.results[2] == alone.result);
}

TEST_CASE("an interrupt on any rank reaches all, and spoils no journal") {
  const ToyRun alone;
  for (std::size_t rank = 0; rank < 3; ++rank) {
    ToyCluster cluster;
    cluster.studies.at(rank).interrupt_at = 2;
    cluster.run_study();
    CHECK(cluster.results[0] != alone.result);
    CHECK(cluster.results[1] == cluster.results[0]);
    CHECK(cluster.results[2] == cluster.results[0]);
    CHECK(ToyRun(cluster.hoarder.saved.back()).result == alone.result);
  }
}

TEST_CASE("the failure of any rank ends them all, and names its cause") {
  const auto fail_on = [](int failing) {
    ToyCluster().run([&](int rank, Workers& workers) {
      workers.run({StreamKey(1), {50}}, [&](WorkUnit /*unit*/) {
        return rank == failing ? throw std::range_error("no") : 1;
      });
    });
  };
  CHECK_THROWS_WITH(fail_on(0), "no");
  CHECK_THROWS_WITH(fail_on(2), "rank 2: no");
  const auto go_astray = [](int rank, Workers& workers) {
    workers.run({StreamKey(rank == 1 ? 2 : 1), {50}}, label_of);
  };
  CHECK_THROWS_WITH(ToyCluster().run(go_astray),
                    "rank 1: the recorded work does not fit this study and this build");
}

}  // namespace
}  // namespace fddisim::test
