#include "app/checkpoint/upgrades.hpp"

namespace fddisim::app::stored {
namespace {

using Json = nlohmann::json;

void fill_in(Json& owner, const Upgrade& upgrade, std::size_t depth) {
  const std::string& name = upgrade.path.at(depth);
  if (owner.is_array()) {
    for (Json& item : owner) {
      fill_in(item, upgrade, depth);
    }
  } else if (depth + 1 < upgrade.path.size()) {
    if (owner.contains(name)) {
      fill_in(owner[name], upgrade, depth + 1);
    }
  } else if (owner.is_object() && !owner.contains(name)) {
    owner[name] = upgrade.value(owner);
  }
}

/// Earlier files have the protocol's own results in two fields, `rates` and `mac`.
Json own_results_of(const Json& outcome) {
  Json own = {{"estimates", Json::array()}};
  const auto add = [&](const std::string& name, const Json& estimate) {
    own["estimates"].push_back({{"name", name}, {"estimate", estimate}});
  };
  for (const Json& rate : outcome.at("rates")) {
    const Json& counter = rate.at("counter");
    add(counter.at("group").get<std::string>() + "_per_s." + counter.at("name").get<std::string>(),
        rate.at("per_second"));
  }
  if (const Json& mac = outcome.at("mac"); !mac.is_null()) {
    own["longest"] = mac.at("longest");
    add("mean outage", mac.at("mean_outage"));
    for (const Json& bin : mac.at("outages")) {
      add("outages from " + bin.at("from").dump(), bin.at("share"));
    }
  }
  return own;
}

Json unranked_spares(const Json& /*owner*/) {
  return {{"remark",
           "the checkpoint is from a version that did not compare them; run without it to do so"}};
}

}  // namespace

std::vector<Upgrade> upgrades_of(ResultKind kind) {
  if (kind == ResultKind::network) {
    return {{{"spares"}, unranked_spares}};
  }
  return {{{"answered"}, [](const Json& point) { return point.at("converged"); }},
          {{"outcome", "own"}, own_results_of},
          {{"outcome", "joined", "spares"}, unranked_spares}};
}

void upgrade(Json& result, const std::vector<Upgrade>& upgrades) {
  for (const Upgrade& own : upgrades) {
    fill_in(result, own, 0);
  }
}

}  // namespace fddisim::app::stored
