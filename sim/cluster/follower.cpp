#include "sim/cluster/follower.hpp"

#include <exception>
#include <thread>
#include <utility>

#include "sim/cluster/thread_pool.hpp"

namespace fddisim {

class Follower::FollowerExecutor final : public Executor {
 public:
  FollowerExecutor(Follower& follower, int threads, Interrupt& interrupt)
      : follower_(&follower), threads_(threads), interrupt_(&interrupt) {}

  Record take_step(std::uint64_t name, const Work& work, const Lead& /*lead*/) override {
    ThreadPool pool(threads_, work, *interrupt_);
    for (Stopwatch silence;;) {
      const std::optional<Message> message = follower_->receive();
      if (message && message->kind == Message::Kind::record) {
        auto record = from_bytes<Record>(message->body);
        return record.name == name ? record : throw FormatMismatch();
      }
      if (message) {
        handle(*message, name, pool);
        silence = {};
      }
      for (auto& [ticket, result] :
           pool.collect(message ? Seconds{0} : pool.poll_interval(idle_poll_interval(silence)))) {
        follower_->send({.kind = Message::Kind::result,
                         .body = std::move(result),
                         .ticket = ticket,
                         .interrupted = interrupt_->raised()});
        silence = {};
      }
    }
  }

  [[nodiscard]] int threads() const override { return threads_; }

 private:
  void handle(const Message& message, std::uint64_t name, ThreadPool& pool) {
    if (message.kind == Message::Kind::interrupt) {
      interrupt_->raise();
    } else if (message.name == name) {
      pool.start(message.ticket, message.unit);
    } else {
      throw FormatMismatch();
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
      send({Message::Kind::failure, error.what()});
    }
    while (true) {
      await();
    }
  } catch (const Dismissed&) {
    if (!failed) {
      send({Message::Kind::farewell});
    }
  }
}

std::unique_ptr<Executor> Follower::join(int threads, Interrupt& interrupt) {
  send({Message::Kind::ready, to_bytes(threads)});
  return std::make_unique<FollowerExecutor>(*this, threads, interrupt);
}

std::optional<Message> Follower::receive() {
  const std::optional<Transport::Delivery> delivery = transport_->receive();
  if (!delivery) {
    return {};
  }
  auto message = from_bytes<Message>(delivery->bytes);
  if (message.kind == Message::Kind::dismissal) {
    throw Dismissed{};
  }
  return message;
}

Message Follower::await() {
  for (const Stopwatch silence;; std::this_thread::sleep_for(idle_poll_interval(silence))) {
    if (std::optional<Message> message = receive()) {
      return *std::move(message);
    }
  }
}

}  // namespace fddisim
