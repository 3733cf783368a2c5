#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <vector>

#include "protocols/mstp/fit/ring.hpp"

/// The data that each node sends when it has the token, and what becomes of its requests.
namespace fddisim::mstp::fit {

/// A frame that an application queued. Repeats and postponed replies follow from those.
struct Sent {
  Seconds time;
  int destination;
  int octets;
  bool request;
  /// 0 if no reply was seen.
  int reply_octets = 0;
  /// Frames with the same number left without the queue being seen empty between them.
  std::size_t backlog = 0;
  /// The number of the node's visit.
  std::size_t visit = 0;
};

struct Sender {
  std::vector<Sent> sent;
  /// For each visit, the frames of all kinds that count towards Max_Info_Frames.
  std::vector<int> frames_by_visit;
  int most_frames = 0;
  /// The time from each try of a request to the next, and the most repeats of one request.
  std::vector<Seconds> repeat_times;
  int most_repeats = 0;
};

struct Responder {
  std::size_t requests = 0;
  /// Those that it replied to or postponed.
  std::size_t answered = 0;
  /// From the end of each postponed request to the end of its reply.
  std::vector<Seconds> postponed_replies;
};

struct Exchanges {
  std::map<int, Sender> senders;
  std::map<int, Responder> responders;
  /// Nodes outside the ring that answer requests, and those that are asked but never heard.
  std::set<int> subordinates;
  std::set<int> dead;
};

/// Covers the ring's whole rotations, so that counts over `ring.span` are rates.
Exchanges find_exchanges(const std::vector<Frame>& frames, const Ring& ring);

}  // namespace fddisim::mstp::fit
