#include "protocols/timed_token/model/holding.hpp"

#include <algorithm>

#include "protocols/timed_token/model/frames_in_flight.hpp"
#include "protocols/timed_token/model/jump.hpp"

namespace fddisim::mac {
namespace {

/// A station that holds the token. With `one_queue_each`, the loops over its queues compile away.
template <bool one_queue_each = false>
class TokenHolder {
 public:
  TokenHolder(State& state, int station)
      : state_(state),
        layout_(*state.layout),
        own_(state.at(station)),
        station_(station),
        first_queue_(first_queue_of(station)),
        end_queue_(one_queue_each ? first_queue_ + 1 : first_queue_of(station + 1)) {}

  bool capture(Ticks holding_time, Ticks until) {
    for (std::size_t queue = first_queue_; layout_.has_buffers && queue < end_queue_; ++queue) {
      admit(queue);  // it may never get to send
    }
    own_.holding_time = holding_time;
    own_.sync_time = layout_.station(station_).sync_allocation;
    const std::size_t queue = choose_queue();
    if (queue == end_queue_) {
      return false;
    }
    own_.mode = Mode::holding;
    state_.note(events::token_captured, station_, holding_time);
    if (wait(layout_.ring.token_time, until)) {
      // Only a higher queue can have become the choice meanwhile.
      send_frames(queue == first_queue_ ? queue : choose_queue(), until);
    }
    return true;
  }

  void go_on(Ticks until) { send_frames(choose_queue(), until); }

  void review_queues() {
    Ticks any = never;
    Ticks even_if_late = never;
    for (std::size_t queue = first_queue_; queue < end_queue_; ++queue) {
      const QueueLayout::Queue& kind = layout_.queues[queue];
      const Ticks arrival = state_.queues.head_arrival(queue);
      any = std::min(any, arrival);
      if (kind.access.synchronous || kind.buffered) {
        even_if_late = std::min(even_if_late, arrival);
      }
    }
    Timers& timers = state_.timers_of(station_);
    timers.wants_early_token = any;
    timers.wants_token = even_if_late;
  }

 private:
  [[nodiscard]] std::size_t first_queue_of(int station) const {
    const auto index = static_cast<std::size_t>(station);
    return one_queue_each ? index : layout_.first_queue[index];
  }

  void admit(std::size_t queue) {
    if (layout_.queues[queue].buffered) {
      state_.queues.admit(queue, state_.now, state_.records);
    }
  }

  bool may_start(std::size_t queue) {
    if (const Access access = layout_.queues[queue].access; !access.synchronous) {
      return own_.holding_time > layout_.ring.thresholds[static_cast<std::size_t>(access.priority)];
    }
    admit(queue);
    return state_.queues.head_length(queue, state_.records) <= own_.sync_time;
  }

  /// The highest queue whose first frame may start now, or else the end of the queues.
  std::size_t choose_queue() {
    std::size_t queue = first_queue_;
    while (queue < end_queue_ &&
           (state_.queues.head_arrival(queue) > state_.now || !may_start(queue))) {
      ++queue;
    }
    return queue;
  }

  /// Lets this time pass, or else leaves that to an event and returns false.
  bool wait(Ticks time, Ticks until) {
    const Ticks ready = state_.now + time;
    if (ready > until || ready >= state_.events.next_due()) [[unlikely]] {
      state_.schedule(ready, {Event::Kind::holder_ready, station_, own_.holds});
      return false;
    }
    state_.now = ready;
    return true;
  }

  void send_frames(std::size_t queue, Ticks until) {
    for (; queue != end_queue_; queue = choose_queue()) {
      if (!wait(start_frame(one_queue_each ? first_queue_ : queue), until)) {
        return;
      }
    }
    release();
  }

  /// Starts to send a queue's head, and returns its transmission time.
  Ticks start_frame(std::size_t queue) {
    State& state = state_;
    const Ticks now = state.now;
    const Flow& flow = state.queues.head_flow(queue);
    const int destination = flow.draw_destination(station_, layout_.size, state.random);
    const Queues::Sent frame = state.queues.send(
        queue, now, state.records,
        {flow.rule.on_delivery ? state.route->delay(station_, destination) : Ticks{0}, 1});
    (layout_.queues[queue].access.synchronous ? own_.sync_time : own_.holding_time) -= frame.length;
    const Ticks first_in_line{std::max((now - frame.wait).count(), state.served[queue].count())};
    Ticks& longest = state.records.row.peaks().access_delay;
    if (now - first_in_line > longest && first_in_line >= state.restored) {
      longest = now - first_in_line;
    }
    state.served[queue] = now + frame.length;
    if (state.lap != nullptr && now + frame.length >= state.early_until) [[unlikely]] {
      stop_jumping(state);
      set_earliest_alarm(state);
    }
    launch_frame(state, station_, destination, frame);
    return frame.length;
  }

  void release() {
    own_.mode = Mode::repeating;
    own_.sent_until = state_.now;
    if (state_.lap != nullptr) {
      state_.rotation.hold(state_.now - state_.rotation.time());
    }
    review_queues();
    state_.note(events::token_released, station_);
    pass_token(state_, station_);
  }

  State& state_;
  const MacLayout& layout_;
  Station& own_;
  int station_;
  std::size_t first_queue_;
  std::size_t end_queue_;
};

}  // namespace

[[gnu::flatten]] bool capture_token(State& state, int station, Ticks holding_time, Ticks until) {
  return state.layout->one_queue_each
             ? TokenHolder<true>(state, station).capture(holding_time, until)
             : TokenHolder(state, station).capture(holding_time, until);
}

void continue_holding(State& state, int station, std::uint32_t hold, Ticks until) {
  if (hold == state.at(station).holds) {
    TokenHolder(state, station).go_on(until);
  }
}

void review_queues(State& state, int station) { TokenHolder(state, station).review_queues(); }

}  // namespace fddisim::mac
