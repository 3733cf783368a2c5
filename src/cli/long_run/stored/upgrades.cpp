#include "cli/long_run/stored/upgrades.hpp"

namespace fddisim::cli::stored {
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

}  // namespace

std::vector<Upgrade> upgrades_of(ResultKind kind) {
  const std::vector<Upgrade> of_rings = {
      {{"answered"}, [](const Json& point) { return point.at("converged"); }}};
  const std::vector<Upgrade> of_networks = {};
  return kind == ResultKind::ring ? of_rings : of_networks;
}

void upgrade(Json& result, const std::vector<Upgrade>& upgrades) {
  for (const Upgrade& own : upgrades) {
    fill_in(result, own, 0);
  }
}

}  // namespace fddisim::cli::stored
