#include <bit>
#include <cmath>

#include "protocols/mstp/formulas/rotation.hpp"
#include "protocols/mstp/model/events.hpp"
#include "protocols/mstp/mstp_model.hpp"

namespace fddisim {

TraceStyle MstpModel::trace_style(Seconds octet) const {
  const auto packet = [octet, addresses = station_numbers()](const RingEvent& event) {
    if (event.kind != mstp::events::packet) {
      return std::string();
    }
    const auto own = std::bit_cast<mstp::Packet>(event.number);
    const auto octets =
        static_cast<int>(std::min(std::round(event.span / octet), 2.0 * mstp::wire::longest_frame));
    std::string frame = mstp::encode({own.type, number_of(addresses, event.station),
                                      own.destination, octets, own.is_reply, own.invoke_id});
    if (own.damaged_octet > 0) {
      frame[std::min<std::size_t>(own.damaged_octet, frame.size()) - 1] ^= 1;
    }
    return frame;
  };
  return {.packet = packet,
          .link_type = mstp::wire::link_type,
          .legend = {{"token", "token"},
                     {"arrival", "a frame is queued"},
                     {"async", "request or data"},
                     {"sync", "reply"},
                     {"claim", "poll for a manager"},
                     {"fault", "fault or miss"},
                     {"outage", "the bus stands still"}},
          .lead = nearest_tick(mstp::idle_rotation(ring).most),
          .snapshot_length = mstp::wire::longest_frame,
          .skips_stations = true};
}

}  // namespace fddisim
