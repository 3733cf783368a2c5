#include "protocols/mstp/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <numeric>

#include "config/keys.hpp"
#include "config/ring/traffic_reader.hpp"
#include "config/units.hpp"
#include "protocols/mstp/doubts.hpp"
#include "protocols/mstp/faults_reader.hpp"
#include "protocols/mstp/formulas/rotation.hpp"
#include "protocols/mstp/mstp_model.hpp"

namespace fddisim::mstp {
namespace {

using config::Field;

/// Reads addresses from 0 to `highest`, in the order in which they are written.
std::vector<int> read_addresses(const Field& field, int highest, std::string_view refusal) {
  std::vector<int> all(static_cast<std::size_t>(highest) + 1);
  std::iota(all.begin(), all.end(), 0);
  config::Stations possible(all, all);
  possible.refusal = refusal;
  return read_stations(field, possible);
}

std::vector<int> read_managers(const Field& section) {
  const std::optional<Field> count = section.find("stations");
  if (count && !section.find("addresses")) {
    std::vector<int> addresses(count->whole(1, wire::highest_manager + 1));
    std::iota(addresses.begin(), addresses.end(), 0);
    return addresses;
  }
  std::vector<int> addresses =
      read_addresses(section["addresses"], wire::highest_manager,
                     "the address {} is out of range: managers have {}, and a node that only "
                     "answers belongs in ring.subordinates");
  if (count && count->whole() != addresses.size()) {
    count->fail(
        fmt::format("ring.addresses gives {} stations already; remove this", addresses.size()));
  }
  return addresses;
}

/// Reads the keys of `ring` that each node may have its own value of.
class NodeSettings {
 public:
  /// `written` has the managers' addresses, and then the subordinates'.
  NodeSettings(Field section, const config::Stations& stations, std::vector<int> written,
               std::size_t managers)
      : section_(std::move(section)),
        stations_(&stations),
        written_(std::move(written)),
        managers_(managers) {}

  /// Calls back with each station and its value. Those that a list or a map leaves out get the
  /// default.
  template <class Use>
  void read(std::string_view name, std::string_view default_of, const Use& use) const {
    const Field field = section_[name];
    const config::Node usual{
        config::Node::Kind::scalar, field.node().place,
        std::string(config::key_at(fmt::format("ring.{}", default_of))->fallback)};
    const std::vector<std::optional<Field>> values = values_of(field);
    for (std::size_t station = 0; station < values.size(); ++station) {
      use(station, values[station].value_or(field.part(usual)));
    }
  }

 private:
  [[nodiscard]] std::vector<std::optional<Field>> values_of(const Field& field) const {
    std::vector<std::optional<Field>> values(written_.size());
    if (field.is_list()) {
      const std::vector<Field> items = field.items();
      if (items.size() != managers_ && items.size() != written_.size()) {
        field.fail(
            fmt::format("the list has {} entries for {} addresses; give one for each, or a map "
                        "such as {{{}: ...}}. To try several values, use sweep",
                        items.size(), managers_, written_.front()));
      }
      for (std::size_t place = 0; place < items.size(); ++place) {
        values[static_cast<std::size_t>(stations_->numbered(written_[place]).value())] =
            items[place];
      }
      return values;
    }
    const auto names_shape = [](const config::Node& entry) {
      return !entry.key.empty() &&
             std::isalpha(static_cast<unsigned char>(entry.key.front())) != 0 && entry.key != "all";
    };
    if (std::ranges::any_of(field.node().children, names_shape)) {
      std::ranges::fill(values, field);
      return values;
    }
    return for_each_station(field, *stations_);
  }

  Field section_;
  const config::Stations* stations_;
  std::vector<int> written_;
  std::size_t managers_;
};

Ticks read_usage_delay(const Field& field, Ticks turnaround) {
  constexpr Ticks usual = std::chrono::milliseconds(2);
  if (field.is("auto") || field.is("turnaround")) {
    return field.is("auto") ? std::max(usual, turnaround) : turnaround;
  }
  return read_time(field, config::durations({}));
}

Distribution read_reply_delay(const Field& field) {
  const bool none = !field.is_map() && read_duration(field, {}) == Seconds{0};
  return none ? Distribution() : read_distribution(field, config::durations({}));
}

void read_settings(const Field& section, const NodeSettings& settings, Bus& bus) {
  const auto each = [&](std::string_view name, auto Node::*member, const auto& read) {
    settings.read(
        name, name == "max_master" ? "max_manager" : name,
        [&](std::size_t station, const Field& field) { bus.nodes[station].*member = read(field); });
  };
  const auto whole = [](const Field& field) { return static_cast<int>(field.whole()); };
  const auto time = [](const Field& field) { return read_time(field, config::durations({})); };
  const std::optional<Field> old_name = section.find("max_master");
  if (old_name && !section["max_manager"].is(config::key_at("ring.max_manager")->fallback)) {
    old_name->fail("this is another name for max_manager; keep one of the two");
  }
  each(old_name ? "max_master" : "max_manager", &Node::max_manager, whole);
  each("max_info_frames", &Node::max_info_frames, whole);
  each("usage_delay", &Node::usage_delay,
       [&](const Field& field) { return read_usage_delay(field, bus.turnaround()); });
  each("usage_timeout", &Node::usage_timeout, time);
  each("reply_delay", &Node::reply_delay, read_reply_delay);
  each("postpone_after", &Node::postpone_after, time);
  each("reply_timeout", &Node::reply_timeout, time);
  each("apdu_timeout", &Node::apdu_timeout, time);
  each("apdu_retries", &Node::apdu_retries, whole);
}

/// Gives the bus its nodes, and returns how the file names them.
config::Stations read_nodes(const Field& section, Bus& bus) {
  std::vector<int> written = read_managers(section);
  const std::size_t managers = written.size();
  if (const std::optional<Field> subordinates = section.find("subordinates")) {
    for (const int address : read_addresses(*subordinates, wire::broadcast - 1,
                                            "the address {} is out of range: nodes have {}")) {
      if (std::ranges::count(written, address) > 0) {
        subordinates->fail(
            fmt::format("{} is a manager's address too. For two nodes with one address, use "
                        "faults.duplicate_address",
                        address));
      }
      written.push_back(address);
    }
  }
  for (std::size_t place = 0; place < written.size(); ++place) {
    Node& node = bus.nodes.emplace_back();
    node.address = written[place];
    node.manager = place < managers;
  }
  std::ranges::sort(bus.nodes, {}, &Node::address);
  std::vector<int> addresses = written;
  std::ranges::sort(addresses);
  std::vector<int> all(addresses.size());
  std::iota(all.begin(), all.end(), 0);
  config::Stations stations(addresses, all);
  read_settings(section, NodeSettings(section, stations, written, managers), bus);
  return stations;
}

void check_senders(const Bus& bus, const std::vector<int>& senders, const Field& field,
                   const Flow& flow) {
  for (const Source& source : flow.sources) {
    const Node& node = bus.node(source.station);
    if (std::ranges::count(senders, source.station) == 0) {
      const std::string_view why = node.dead ? "is dead"
                                   : node.manager
                                       ? "never gets the token, because no manager polls that high"
                                       : "is a subordinate, which only answers";
      field["stations"].fail(
          fmt::format("node {} {}, so it cannot send; leave it out{}", node.address, why,
                      node.manager && !node.dead ? ", or raise ring.max_manager" : ""));
    }
  }
}

void read_reply(const Field& field, const Flow& flow, Bus& bus) {
  const std::optional<Field> reply = field.find("reply");
  if (!reply) {
    return;
  }
  if (bus.size() == 1) {
    reply->fail(
        "the bus has no other node to reply; add one to ring.addresses or ring.subordinates");
  }
  if (const std::optional<Field> on = field.find("deadline_on"); on && on->is("wait")) {
    on->fail("a request's deadline always runs until the end of its reply; remove this");
  }
  bus.replies[flow.name] =
      read_distribution(*reply, config::frame_sizes(8 / in_seconds(bus.octet)));
}

bool has_faults(const Bus& bus, const Field& root) {
  return bus.fault_chance().possible() || has_random_deaths(root) ||
         std::ranges::any_of(bus.nodes,
                             [](const Node& node) { return node.dead || node.duplicated; });
}

void read_flows(const Field& root, config::Stations stations, Bus& bus, Point& point) {
  point.octet = bus.octet;
  point.ttrt = nearest_tick(idle_rotation(bus).mean);
  const std::optional<Field> traffic = root.find("traffic");
  if (!traffic) {
    for (const std::string_view key : {"deadline", "target", "percentiles", "requirement",
                                       "by_station", "in_a_row", "deadline_on"}) {
      if (const std::optional<Field> question = root.find(key)) {
        question->fail("an idle bus has no frames to ask about; add traffic, or remove this");
      }
    }
    return;
  }
  std::vector<int> senders;
  std::ranges::transform(members_of(bus), std::back_inserter(senders), &Member::station);
  stations.all = senders;
  std::vector<std::string> with_requirement;
  const auto check_flow = [&](const Field& field, const Flow& flow) {
    check_senders(bus, senders, field, flow);
    read_reply(field, flow, bus);
    if (root.find("requirement") || field.find("requirement")) {
      with_requirement.push_back(flow.name);
    }
  };
  const auto time_of_failure = [&](const Flow& flow) {
    const bool asked = has_faults(bus, root) || std::ranges::count(with_requirement, flow.name) > 0;
    return bus.reply_to(flow) != nullptr && asked ? std::optional(bus.patience_of(flow))
                                                  : std::nullopt;
  };
  bus.flows = read_traffic(
      root,
      {stations, 8 / in_seconds(bus.octet), Ticks{0}, point.ttrt, check_flow, time_of_failure},
      point);
  for (Flow& flow : bus.flows) {
    flow.rule.on_delivery = flow.rule.on_delivery || bus.reply_to(flow) != nullptr;
  }
}

}  // namespace

RingPtr read_bus(const Field& root, Point& point) {
  const Field section = root["ring"];
  if (!section["ttrt"].is("auto")) {
    section["ttrt"].fail("MS/TP has no target rotation time; remove it");
  }
  const Field rate = section["rate"];
  Bus bus{Seconds(wire::octet_bits / read_bits_per_second(rate))};
  // Outside this range, an octet would be lost in the rounding of the clock, or outlast the
  // time-outs.
  if (bus.octet > slot_time || bus.octet < std::chrono::nanoseconds(100)) {
    rate.expected("a rate from 1000 bit/s to 100 Mbit/s");
  }
  const config::Stations stations = read_nodes(section, bus);
  read_standing_faults(root, stations, bus);
  read_flows(root, stations, bus, point);
  read_deaths_and_script(root, stations, bus);
  std::ranges::move(doubts_about(bus), std::back_inserter(point.warnings));
  return std::make_shared<MstpModel>(std::move(bus));
}

}  // namespace fddisim::mstp
