#include "sim/cluster/follower.hpp"

#include <exception>
#include <thread>
#include <utility>

#include "sim/cluster/crew.hpp"

namespace fddisim {

class Follower::Joined final : public Team {
 public:
  Joined(Follower& follower, int threads, Interrupt& interrupt)
      : follower_(&follower), threads_(threads), interrupt_(&interrupt) {}

  Record take_step(std::uint64_t name, const Work& work, const Lead& /*lead*/) override {
    Crew crew(threads_, work, *interrupt_);
    for (Stopwatch silence;;) {
      const std::optional<Letter> letter = follower_->receive();
      if (letter && letter->kind == Letter::Kind::record) {
        auto record = from_bytes<Record>(letter->body);
        return record.name == name ? record : throw Misfit();
      }
      if (letter) {
        obey(*letter, name, crew);
        silence = {};
      }
      for (auto& [ticket, result] :
           crew.collect(letter ? Seconds{0} : crew.nap(nap_after(silence)))) {
        follower_->send({.kind = Letter::Kind::result,
                         .body = std::move(result),
                         .ticket = ticket,
                         .interrupted = interrupt_->raised()});
        silence = {};
      }
    }
  }

  [[nodiscard]] int threads() const override { return threads_; }

 private:
  void obey(const Letter& letter, std::uint64_t name, Crew& crew) {
    if (letter.kind == Letter::Kind::interrupt) {
      interrupt_->raise();
    } else if (letter.name == name) {
      crew.start(letter.ticket, letter.unit);
    } else {
      throw Misfit();
    }
  }

  Follower* follower_;
  int threads_;
  Interrupt* interrupt_;
};

void Follower::follow(const std::function<void(const Bytes& briefing)>& study) {
  bool failed = false;
  try {
    try {
      study(await().body);
    } catch (const std::exception& error) {
      failed = true;
      send({Letter::Kind::failure, error.what()});
    }
    while (true) {
      await();
    }
  } catch (const Dismissed&) {
    if (!failed) {
      send({Letter::Kind::farewell});
    }
  }
}

std::unique_ptr<Team> Follower::join(int threads, Interrupt& interrupt) {
  send({Letter::Kind::ready, to_bytes(threads)});
  return std::make_unique<Joined>(*this, threads, interrupt);
}

std::optional<Letter> Follower::receive() {
  const std::optional<Post::Delivery> delivery = post_->receive();
  if (!delivery) {
    return {};
  }
  auto letter = from_bytes<Letter>(delivery->bytes);
  if (letter.kind == Letter::Kind::dismissal) {
    throw Dismissed{};
  }
  return letter;
}

Letter Follower::await() {
  for (const Stopwatch silence;; std::this_thread::sleep_for(nap_after(silence))) {
    if (std::optional<Letter> letter = receive()) {
      return *std::move(letter);
    }
  }
}

}  // namespace fddisim
