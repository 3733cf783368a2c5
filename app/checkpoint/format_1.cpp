#include "app/checkpoint/format_1.hpp"

#include <cstring>
#include <functional>
#include <utility>

#include "app/checkpoint/cbor.hpp"

// Format 1 has every value by position, in the byte order of the machine. This file describes that
// layout, and gives the values the names that format 2 began with. It is frozen: it uses none of
// the result types, and later changes to those belong in upgrades.cpp.

namespace fddisim::app::stored {
namespace format_1 {
namespace {

using Json = nlohmann::json;
/// Takes a value off the front of the bytes.
using Layout = std::function<Json(std::string_view&)>;

std::string_view take(std::string_view& in, std::uint64_t count) {
  if (count > in.size()) {
    throw FormatMismatch();
  }
  return std::exchange(in, in.substr(count)).substr(0, count);
}

template <class Number>
Number number(std::string_view& in) {
  Number value{};
  std::memcpy(&value, take(in, sizeof value).data(), sizeof value);
  return value;
}

constexpr auto real = number<double>;
constexpr auto int32 = number<std::int32_t>;
constexpr auto int64 = number<std::int64_t>;
constexpr auto uint64 = number<std::uint64_t>;

bool flag(std::string_view& in) { return number<std::uint8_t>(in) != 0; }

std::string text(std::string_view& in) { return std::string(take(in, uint64(in))); }

Layout one_of(std::vector<std::string> words) {
  return [words = std::move(words)](std::string_view& in) {
    const auto index = number<std::uint32_t>(in);
    return index < words.size() ? words[index] : throw FormatMismatch();
  };
}

Layout maybe(Layout value) {
  return [value = std::move(value)](std::string_view& in) { return flag(in) ? value(in) : Json(); };
}

Layout list(Layout item) {
  return [item = std::move(item)](std::string_view& in) {
    Json items = Json::array();
    for (std::uint64_t left = uint64(in); left > 0; --left) {
      items.push_back(item(in));
    }
    return items;
  };
}

struct Member {
  const char* name;
  Layout layout;
};

Layout object(std::initializer_list<Member> members) {
  return [all = std::vector(members)](std::string_view& in) {
    Json whole = Json::object();
    for (const auto& [name, layout] : all) {
      whole[name] = layout(in);
    }
    return whole;
  };
}

Json setting(std::string_view& in);

Layout settings() { return list(object({{"key", text}, {"value", setting}})); }

Json setting(std::string_view& in) {
  switch (uint64(in)) {
    case 0:
      return nullptr;
    case 1:
      return flag(in);
    case 2:
      return uint64(in);
    case 3:
      return real(in);
    case 4:
      return text(in);
    case 5:
      return list(setting)(in);
    case 6:
      return object({{"entries", settings()}})(in);
    default:
      throw FormatMismatch();
  }
}

Layout estimate() {
  return object({{"value", real}, {"low", real}, {"high", real}, {"standard_error", real}});
}

Layout checks() {
  return list(object({{"name", text}, {"expected", real}, {"simulated", real}, {"agrees", flag}}));
}

Layout gain() {
  return object({{"optimal_allocation", real}, {"speedup", real}, {"optimal_speedup", real}});
}

Layout finding() {
  const Layout extrapolation =
      object({{"token_loss", real}, {"estimate", estimate()}, {"gain", maybe(gain())}});
  const Layout cause =
      object({{"losses", int32}, {"or_more", flag}, {"split", flag}, {"estimate", estimate()}});
  return object({{"estimate", estimate()},
                 {"for_checks", estimate()},
                 {"error_free_for_checks", maybe(estimate())},
                 {"extrapolated", list(extrapolation)},
                 {"causes", list(cause)}});
}

Layout miss() {
  const Layout cause = one_of({"queueing", "token_loss", "queueing_or_token_loss",
                               "reconfiguration", "running_wrapped", "cut_off", "more_faults"});
  return object({{"flow", text},
                 {"deadline", maybe(int64)},
                 {"finding", finding()},
                 {"blame", list(object({{"cause", cause}, {"estimate", estimate()}}))}});
}

Layout mac() {
  return object(
      {{"longest", object({{"rotation", int64}, {"access_delay", int64}, {"outage", int64}})},
       {"mean_outage", estimate()},
       {"outages", list(object({{"from", int64}, {"to", int64}, {"share", estimate()}}))}});
}

Layout joined() {
  const Layout group = object({{"state", text},
                               {"faults", int32},
                               {"or_more", flag},
                               {"configurations", int64},
                               {"probability", real},
                               {"example", text},
                               {"bounded", flag}});
  return object({{"repairs_per_hour", real},
                 {"failures_per_hour", real},
                 {"unavailability", real},
                 {"simulated_unavailability", maybe(estimate())},
                 {"overlap", real},
                 {"groups", list(group)}});
}

Layout injection() {
  const Layout validation =
      object({{"affected", estimate()}, {"error_free", estimate()}, {"agrees", flag}});
  return object({{"measure", uint64},
                 {"affected_passes", int64},
                 {"faded", flag},
                 {"batches", int64},
                 {"allocation", real},
                 {"gain", gain()},
                 {"affected", estimate()},
                 {"error_free", estimate()},
                 {"last_fifth", estimate()},
                 {"validation", maybe(validation)}});
}

Layout strata() {
  const Layout stratum = object({{"losses", int32},
                                 {"or_more", flag},
                                 {"weight", real},
                                 {"batches", int64},
                                 {"passes", int64}});
  return object({{"affected_passes", int64}, {"faded", flag}, {"strata", list(stratum)}});
}

Layout outcome() {
  const Layout lost = maybe(object({{"dropped", estimate()}, {"destroyed", estimate()}}));
  const Layout flow = object({{"name", text},
                              {"mean_wait", estimate()},
                              {"frames_per_second", estimate()},
                              {"lost", lost}});
  const Layout rate =
      object({{"counter", object({{"group", text}, {"name", text}})}, {"per_second", estimate()}});
  return object({{"method", one_of({"auto", "direct", "injection", "strata", "splitting"})},
                 {"reason", text},
                 {"engine", one_of({"auto", "event", "vector"})},
                 {"passes", int64},
                 {"overhead_passes", int64},
                 {"warmup", int64},
                 {"misses", list(miss())},
                 {"mean_wait", finding()},
                 {"utilisation", estimate()},
                 {"rotation", estimate()},
                 {"lost", lost},
                 {"flows", list(flow)},
                 {"rates", list(rate)},
                 {"mac", maybe(mac())},
                 {"joined", maybe(joined())},
                 {"least_precise", estimate()},
                 {"target", maybe(object({{"miss", real}, {"deadline", estimate()}}))},
                 {"injection", maybe(injection())},
                 {"injection_miss", maybe(uint64)},
                 {"strata", maybe(strata())},
                 {"splitting", maybe(object({{"ensembles", int64}, {"passes", int64}}))},
                 {"checks", checks()}});
}

Layout ring_result() {
  const Layout capacity =
      object({{"offered", real}, {"limit", real}, {"station", int32}, {"station_offered", real}});
  return object({{"parameters", settings()},
                 {"token_loss", real},
                 {"confidence", real},
                 {"ttrt", int64},
                 {"capacity", capacity},
                 {"outcome", maybe(outcome())},
                 {"converged", flag},
                 {"warnings", list(text)},
                 {"seconds", real}});
}

Layout network_result() {
  const Layout standing =
      one_of({"exact", "approximation", "lower bound", "upper bound", "published variant"});
  const Layout chance = object({{"up", real}, {"down", real}});
  const Layout simulated =
      object({{"estimate", estimate()}, {"for_checks", estimate()}, {"trials", real}});
  const Layout figure = object({{"analytic", maybe(real)},
                                {"standing", standing},
                                {"exact", maybe(real)},
                                {"simulated", maybe(simulated)}});
  const Layout moment = object({{"time", maybe(real)},
                                {"chance", maybe(chance)},
                                {"unreliability", figure},
                                {"bounds", list(object({{"name", text}, {"chance", chance}}))},
                                {"stages", list(chance)}});
  const Layout importance =
      object({{"component", text}, {"birnbaum", real}, {"unreliability", real}});
  return object(
      {{"parameters", settings()},
       {"sweep_index", uint64},
       {"name", text},
       {"topology", text},
       {"method", text},
       {"standing", standing},
       {"confidence", real},
       {"connected", flag},
       {"moments", list(moment)},
       {"mttf", maybe(figure)},
       {"unavailability", maybe(figure)},
       {"importance", list(importance)},
       {"irregular", flag},
       {"facts", list(object({{"key", text}, {"label", text}, {"value", maybe(real)}}))},
       {"link_failures", list(object({{"fatal", real}, {"tolerable_sets", maybe(real)}}))},
       {"paths", list(object({{"count", real}, {"sets", list(list(uint64))}}))},
       {"engine", maybe(object({{"width", uint64}, {"states", uint64}}))},
       {"checks", checks()},
       {"converged", flag},
       {"warnings", list(text)},
       {"seconds", real}});
}

Json read_whole(const Layout& layout, std::string_view in) {
  Json value = layout(in);
  if (!in.empty()) {
    throw FormatMismatch();
  }
  return value;
}

Layout file() {
  const Layout record = object({{"name", uint64},
                                {"depth", int32},
                                {"time", real},
                                {"interrupted", flag},
                                {"result", text},
                                {"units_done", maybe(int64)}});
  return object({{"begun_by", text},
                 {"identity", list(object({{"name", text}, {"value", text}}))},
                 {"records", list(record)}});
}

}  // namespace
}  // namespace format_1

SavedRun read_format_1(std::string_view bytes) {
  const nlohmann::json file = format_1::read_whole(format_1::file(), bytes);
  SavedRun saved{file.at("begun_by"), {}};
  for (const nlohmann::json& entry : file.at("identity")) {
    saved.identity.emplace(entry.at("name"), entry.at("value"));
  }
  // Every reliability study has this setting, and no other study does.
  const format_1::Layout layout = saved.identity.contains("estimator.max_memory")
                                      ? format_1::network_result()
                                      : format_1::ring_result();
  for (const nlohmann::json& record : file.at("records")) {
    if (record.at("depth") == 0) {
      const std::string result = record.at("result");
      saved.finished.push_back({record.at("name"), Seconds(record.at("time").get<double>()),
                                cbor_of(format_1::read_whole(layout, result))});
    } else {
      saved.under_way += cbor_of(record);
    }
  }
  return saved;
}

}  // namespace fddisim::app::stored
