#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "app/checkpoint/results.hpp"

namespace fddisim::app::stored {

/// How to fill in a field that an earlier version did not store, where its default would be wrong.
struct Upgrade {
  /// The names that lead from the result to the field. Each item of a list on the way gets the
  /// field, and a null on the way gets nothing.
  std::vector<std::string> path;
  /// The field's value, from the object that lacks it.
  nlohmann::json (*value)(const nlohmann::json& owner);
};

/// The upgrades for a kind of result, oldest first. They serve every format.
std::vector<Upgrade> upgrades_of(ResultKind kind);

/// Applies upgrades to a result. It leaves the fields that are there alone.
void upgrade(nlohmann::json& result, const std::vector<Upgrade>& upgrades);

}  // namespace fddisim::app::stored
