#pragma once

#include <map>
#include <string>
#include <string_view>

namespace fddisim::config {

/// The commented experiment files that `init` prints, under each word that names them.
std::map<std::string, std::string_view> starters();

}  // namespace fddisim::config
