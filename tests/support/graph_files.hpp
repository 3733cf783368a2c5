#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <string>

#include "config/network/graph_file.hpp"
#include "support/networks.hpp"

namespace fddisim::test::networks {

inline std::string changed(std::string text, const std::string& from, const std::string& to) {
  REQUIRE(contains(text, from));
  return text.replace(text.find(from), from.size(), to);
}

/// A graph file's links and figures, or its error.
inline std::string graph_text(const std::string& bytes, const std::string& name = "g") {
  try {
    const config::GraphFile file(bytes, name);
    std::string text;
    for (std::size_t index = 0; index < file.map()->links.size(); ++index) {
      const std::optional<Life>& life = file.lives().at(0).at(index);
      text +=
          name_of(Graph{file.map(), {}}, index) +
          (life ? fmt::format(" {:g} {:g}; ", life->at_start.down, life->failure.per_hour) : "; ");
    }
    return text;
  } catch (const config::InputError& error) {
    return error.what();
  }
}

/// A graph file's warnings, one in a line.
inline std::string graph_doubts(const std::string& bytes, std::optional<bool> directed = {}) {
  return fmt::format("{}", fmt::join(config::GraphFile(bytes, "g", directed).doubts(), "\n"));
}

}  // namespace fddisim::test::networks
