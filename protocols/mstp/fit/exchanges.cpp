#include "protocols/mstp/fit/exchanges.hpp"

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

namespace fddisim::mstp::fit {
namespace {

/// Five times the longest APDU time-out in common use. A later request is a new one.
constexpr Seconds longest_repeat_time{60};
/// Noise can make up one request to an address that nobody has.
constexpr std::size_t fewest_requests_to_dead = 2;

class ExchangeLog {
 public:
  explicit ExchangeLog(bool sole) : sole_(sole) {}

  void add(const Frame& frame) {
    if (!frame.readable) {
      return;
    }
    if (frame.cue == Cue::request) {
      add_answer(frame);
      return;
    }
    asked_.reset();
    // A sole manager passes no token, and polls between its visits.
    if (frame.is(sole_ ? FrameType::poll : FrameType::token)) {
      end_visit(frame.source);
    } else if (frame.type > FrameType::poll_reply && !frame.is(FrameType::postponed)) {
      add_data(frame);
    }
  }

  Exchanges take() { return std::move(found_); }

 private:
  /// A request that has no reply yet.
  struct Open {
    /// Its place in the source's `sent`.
    std::size_t index;
    Seconds last_try;
    int repeats = 0;
    bool postponed = false;
  };
  /// The source, the destination and the invoke id, which is -1 if there is none.
  using RequestKey = std::tuple<int, int, int>;
  using OpenRequests = std::map<RequestKey, Open>;

  void end_visit(int address) {
    if (std::exchange(last_passer_, address) == address && !sole_ && frames_in_visit_ == 0) {
      return;  // a second try
    }
    Sender& sender = found_.senders[address];
    const int frames = holder_ == address ? frames_in_visit_ : 0;
    sender.frames_by_visit.push_back(frames);
    sender.most_frames = std::max(sender.most_frames, frames);
    frames_in_visit_ = 0;
  }

  void add_data(const Frame& frame) {
    if (frame.message && frame.message->kind == Message::Kind::reply && close_late(frame)) {
      count_in_visit(frame);
      return;
    }
    // Most such frames are replies to a request that was damaged or missed.
    if (frame.cue == Cue::unknown && !frame.expects_reply()) {
      return;
    }
    count_in_visit(frame);
    Sender& sender = found_.senders[frame.source];
    if (frame.expects_reply()) {
      ++found_.responders[frame.destination].requests;
      if (add_request(frame, sender)) {
        return;
      }
    }
    sender.sent.push_back({.time = frame.time,
                           .destination = frame.destination,
                           .octets = frame.octets,
                           .request = frame.expects_reply(),
                           .visit = sender.frames_by_visit.size()});
  }

  void count_in_visit(const Frame& frame) {
    const bool same_visit =
        std::exchange(holder_, frame.source) == frame.source && frame.cue != Cue::unknown;
    frames_in_visit_ = (same_visit ? frames_in_visit_ : 0) + 1;
  }

  /// Returns whether the request repeats an earlier one.
  bool add_request(const Frame& frame, Sender& sender) {
    const bool confirmed = frame.message && frame.message->kind == Message::Kind::request;
    const int id = confirmed ? frame.message->invoke_id : -1;
    asked_ = {frame.source, frame.destination, id};
    const auto earlier = open_.find(*asked_);
    // Invoke ids wrap round, so the next in the node's order belongs to a new request.
    int& newest = newest_ids_[frame.source];
    if (confirmed && earlier != open_.end() && id != (newest + 1) % 256 &&
        frame.time - earlier->second.last_try < longest_repeat_time &&
        sender.sent[earlier->second.index].octets == frame.octets) {
      Open& open = earlier->second;
      sender.repeat_times.push_back(frame.time - std::exchange(open.last_try, frame.time));
      sender.most_repeats = std::max(sender.most_repeats, ++open.repeats);
      return true;
    }
    newest = id;
    open_.insert_or_assign(*asked_, Open{sender.sent.size(), frame.time});
    return false;
  }

  void add_answer(const Frame& frame) {
    const auto open = asked_ ? open_.find(*asked_) : open_.end();
    if (open == open_.end()) {
      return;
    }
    ++found_.responders[frame.source].answered;
    if (frame.is(FrameType::postponed)) {
      open->second.postponed = true;
    } else if (!frame.damaged) {
      close(open, frame);
    }
  }

  /// Returns whether a reply that was sent with the token belongs to an open request.
  bool close_late(const Frame& frame) {
    const auto open =
        open_.find({frame.destination, frame.source, frame.message.value_or(Message{}).invoke_id});
    if (open == open_.end() || !open->second.postponed || frame.expects_reply()) {
      return false;
    }
    found_.responders[frame.source].postponed_replies.push_back(frame.time - open->second.last_try);
    close(open, frame);
    return true;
  }

  void close(OpenRequests::iterator open, const Frame& reply) {
    found_.senders[std::get<0>(open->first)].sent[open->second.index].reply_octets = reply.octets;
    open_.erase(open);
  }

  bool sole_;
  Exchanges found_;
  OpenRequests open_;
  /// The request in the frame before.
  std::optional<RequestKey> asked_;
  std::map<int, int> newest_ids_;
  int holder_ = -1;
  int last_passer_ = -1;
  int frames_in_visit_ = 0;
};

void number_backlogs(Sender& sender) {
  std::size_t backlog = 0;
  std::size_t visit = 0;
  for (Sent& sent : sender.sent) {
    for (; visit < sent.visit; ++visit) {
      backlog += sender.frames_by_visit[visit] < sender.most_frames ? 1U : 0U;
    }
    sent.backlog = backlog;
  }
}

}  // namespace

Exchanges find_exchanges(const std::vector<Frame>& frames, const Ring& ring) {
  ExchangeLog log(ring.rotations == 0);
  for (std::size_t index = ring.first + 1; index <= ring.last; ++index) {
    log.add(frames[index]);
  }
  Exchanges found = log.take();
  for (auto& [address, sender] : found.senders) {
    number_backlogs(sender);
  }
  for (const auto& [address, responder] : found.responders) {
    if (ring.members.contains(address)) {
      continue;
    }
    if (responder.answered > 0) {
      found.subordinates.insert(address);
    } else if (responder.requests >= fewest_requests_to_dead) {
      found.dead.insert(address);
    }
  }
  return found;
}

}  // namespace fddisim::mstp::fit
